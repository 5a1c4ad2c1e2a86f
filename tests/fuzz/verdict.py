"""What counts as a finding: anything but finite values, or a refusal that says why."""

import dataclasses
import signal
import traceback
import warnings
from pathlib import Path

import numpy as np
from pydantic import BaseModel

from seafall import InputError

MOST_CPU_S = 10
MOST_MESSAGE_LETTERS = 5000


class Hang(BaseException):
    """No reader's `except Exception` can take it for a damaged file."""


def finding(read, file):
    """What is wrong and where, the same for all files with one fault; or None."""
    before = signal.signal(signal.SIGVTALRM, _give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, MOST_CPU_S)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", RuntimeWarning)
            return next(_not_finite(read(file), "result"), None)
    except InputError as error:
        return _poor_refusal(error)
    except (Exception, Hang) as error:
        return f"{type(error).__name__} in {_origin(error)}"
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)


def _give_up(*_):
    raise Hang


def _origin(error):
    frames = traceback.extract_tb(error.__traceback__)
    last = ([frame for frame in frames if "seafall" in Path(frame.filename).parts] or frames)[-1]
    return f"{Path(last.filename).name}, {last.name}"


def _poor_refusal(error):
    if isinstance(error.__cause__, MemoryError):
        return f"MemoryError in {_origin(error.__cause__)}"
    if not error.problems or not all(problem.message.strip() for problem in error.problems):
        return f"a refusal without a cause in {_origin(error)}"
    if any(len(str(problem)) > MOST_MESSAGE_LETTERS for problem in error.problems):
        return f"a refusal too long to read in {_origin(error)}"
    if any("\ud800" <= letter <= "\udfff" for letter in set(str(error))):
        return f"a refusal that cannot be printed in {_origin(error)}"
    return None


def _not_finite(value, place):
    if isinstance(value, BaseModel) or dataclasses.is_dataclass(value):
        for name, part in vars(value).items():
            yield from _not_finite(part, f"{type(value).__name__}.{name}")
    elif isinstance(value, dict | list | tuple):
        for part in value.values() if isinstance(value, dict) else value:
            yield from _not_finite(part, place)
    elif isinstance(value, float | np.ndarray) and not np.isfinite(value).all():
        yield f"NaN or infinity in {place}"
