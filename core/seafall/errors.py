"""The errors that a user can cause or must hear of."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import NamedTuple, Self


class Problem(NamedTuple):
    """One fault. `path` is the key at fault, such as `discharges[0].outlet.depth_m`, or empty."""

    path: str
    message: str

    def __str__(self) -> str:
        return f"{self.path}: {self.message}" if self.path else self.message


class InputError(ValueError):
    """Input that cannot be run, with every fault that was found in `problems`."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))

    @classmethod
    def at(cls, path: str, message: str) -> Self:
        return cls([Problem(path, message)])


class MembersFailedError(RuntimeError):
    """Some members of an ensemble failed. Those that finished are kept."""

    def __init__(self, failures: Iterable[str]) -> None:
        advice = "The others are kept. Run the ensemble again into the same folder to retry only these."
        super().__init__("\n  ".join(["These members failed:", *failures]) + f"\n{advice}")


class NoSuchViewError(LookupError):
    """The run has no such map, frame or figure."""


def suggest(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or all of them when none is near."""
    by_folded = {name.casefold(): name for name in known}
    nearest = get_close_matches(word.casefold(), by_folded, n=1)
    if nearest:
        return f"Did you mean {by_folded[nearest[0]]}?"
    return f"Known here: {', '.join(by_folded.values())}."
