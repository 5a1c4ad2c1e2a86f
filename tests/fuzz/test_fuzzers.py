import math
import warnings
from random import Random

import numpy as np
import pytest

from fuzz import verdict
from fuzz.mutations import mutated
from fuzz.targets import targets
from seafall import InputError

TARGETS = targets()


@pytest.mark.parametrize("name", TARGETS)
def test_a_fuzzer_starts_from_good_files_and_changes_them(name, tmp_path):
    target = TARGETS[name]
    file = tmp_path / target.file_name
    for seed in target.seeds:
        file.write_bytes(seed)
        assert target.read(file)
        assert verdict.finding(target.read, file) is None
        assert len({mutated(seed, file.name, Random(number), bytes) for number in range(8)}) > 3


def refuse(message):
    raise InputError.at("key", message)


@pytest.mark.parametrize(
    ("read", "found"),
    [
        (lambda _: 1 / 0, "ZeroDivisionError"),
        (lambda _: [{"mass_kg": math.inf}], "NaN or infinity"),
        (lambda _: (np.array([1, np.nan]),), "NaN or infinity"),
        (lambda _: warnings.warn("overflow", RuntimeWarning, stacklevel=1), "RuntimeWarning"),
        (lambda _: [None for _ in iter(int, 1) if False], "Hang"),
        (lambda _: refuse(" "), "without a cause"),
        (lambda _: refuse("x" * 10_000), "too long"),
        (lambda _: refuse("\ud800"), "cannot be printed"),
    ],
)
def test_each_kind_of_finding_is_seen(read, found, monkeypatch):
    monkeypatch.setattr(verdict, "MOST_CPU_S", 1)
    assert found in verdict.finding(read, None)
