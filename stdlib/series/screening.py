"""Checks on what goes into an analysis of several channels at once."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

import numpy as np

from windlang.stdlib.arrays import Bools, Floats
from windlang.stdlib.errors import Warn, WindlangError

_LARGEST_VALUE = 1e150  # whose square still fits a float


def is_present(samples: Floats) -> Bools:
    """Which samples are finite. Those too large to be squared and summed are refused."""
    finite = np.isfinite(samples)
    if np.abs(samples).max(where=finite, initial=0) > _LARGEST_VALUE:
        raise WindlangError(f"values beyond {_LARGEST_VALUE:g} are too large to analyse")
    return finite


def complete_rows(channels: Mapping[str, Floats], warn: Warn, at_least: int = 1) -> Bools:
    """The rows in which no channel is missing, with a warning that counts the others."""
    (first, samples), *others = channels.items()
    for name, values in others:
        if len(values) != len(samples):
            raise WindlangError(f"{name} has {len(values)} values, but {first} has {len(samples)}", argument=name)
    complete: Bools = np.logical_and.reduce([is_present(values) for values in channels.values()])
    kept = int(np.count_nonzero(complete))
    if kept < at_least:
        raise WindlangError(f"this needs at least {at_least} rows with no missing value, and there are {kept}")
    if kept < len(complete):
        left_out = f"{len(complete) - kept} of {len(complete)} rows"
        warn(f"{left_out} have missing values and are left out, the first being row {np.argmin(complete) + 1}")
    return complete


@contextmanager
def overflow_refused() -> Iterator[None]:
    """Also a decorator. Missing values pass through arithmetic quietly within it."""
    try:
        with np.errstate(all="ignore", over="raise", divide="raise"):
            yield
    except (FloatingPointError, OverflowError):
        raise WindlangError("the result overflows", "the values are too large, or their steps too small") from None


def refuse_outside(values: Floats, low: float, high: float, argument: str, what: str) -> None:
    """Refuse a finite value that cannot be a `what`, which is most often a logger's code for a missing one."""
    if (outside := np.isfinite(values) & ((values < low) | (values > high))).any():
        row = int(outside.argmax())
        message = f"{argument} is {values[row]:g} in row {row + 1}, which is no {what}"
        hint = f"if that stands for a missing value, read the file with missing={values[row]:g}"
        raise WindlangError(message, hint, argument=argument)
