"""Scenarios from files and from plain data."""

import glob
from os import PathLike
from pathlib import Path

from pydantic import ValidationError

from seafall.errors import InputError
from seafall.scenario.files import with_paths
from seafall.scenario.messages import problem_from
from seafall.scenario.model import Scenario
from seafall.scenario.syntax import parse_document

MAX_FILE_BYTES = 2_000_000


def parse_scenario(document: object) -> Scenario:
    """A scenario from the mappings and lists of its file. Raises `InputError` with every fault."""
    try:
        return Scenario.model_validate(document)
    except ValidationError as error:
        raise InputError(problem_from(entry) for entry in error.errors()) from None


def load_scenario(path: str | PathLike[str]) -> Scenario:
    """Read a YAML or JSON scenario. Its ocean files are looked for relative to it."""
    file = Path(path)
    scenario, folder = parse_scenario(read_document(file)), file.absolute().parent
    return with_paths(scenario, lambda reference: [_anchored(pattern, folder) for pattern in reference.paths])


def read_document(file: Path) -> object:
    """The mappings and lists of a YAML or JSON file."""
    try:
        with file.open("rb") as stream:
            content = stream.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError.at("", f"cannot read {file}: {error.strerror}") from None
    if len(content) > MAX_FILE_BYTES:
        raise InputError.at("", f"{file} is over {MAX_FILE_BYTES // 10**6} MB, too large to be a scenario")
    return parse_document(content, is_json=file.suffix.lower() == ".json")


def _anchored(pattern: str, folder: Path) -> str:
    """The pattern from the root. Brackets in the names of real folders and files are no wildcards."""
    pattern = pattern.replace("\\", "/")
    if (folder / pattern).is_file():
        return str(folder / pattern)
    return str(Path(glob.escape(str(folder))) / pattern)
