"""What a table that was read without fault may still get wrong, whatever its format. Each draws a warning."""

import math
import re
from contextlib import suppress

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError, listed
from windlang.stdlib.formats.tables.request import Request
from windlang.stdlib.series.clocks import Clock
from windlang.stdlib.table import Table, is_text

# Runs of one digit, the ends of 16 and 32 bits, Campbell's -6999 and 7999, TMY's -9900, and fill values near 1e37.
_MISSING_MARK = re.compile(
    r"-?(?:99+(?:\.9+)?|9\.9+e\+\d\d|8888+|7777+|[67]999|3276[78]|6553[45]|214748364[78]|429496729[45]|[0-9.]+e\+3[0-8])"
    r"|-9900+|-999\.25|-?1e\+20"
)
_SMALLEST_MARK = 99
_FEWEST_ROWS = 8  # in fewer, one large value is no outlier
_TOTAL = re.compile(r"(?i)|.*(?:total|sum|summe|gesamt|mean|average|avg|mittelwert)\b.*")


def warn_of_missing_marks(table: Table, clock: Clock | None, request: Request) -> None:
    """Values such as 9999 that stand far outside the rest of their channel."""
    places: dict[float, list[str]] = {}
    for number, (title, _, values) in enumerate(table.channels(), 1):
        if values.dtype.kind == "f" and len(values) > 2 and not (clock and number in clock.numbers):
            for mark in _missing_marks(values):
                count = np.count_nonzero(values == mark)
                places.setdefault(mark, []).append(f"{title} ({count:,} of {len(values):,} rows)")
    marks = list(map(_as_typed, (*(request.options.missing or ()), *places)))
    remedy = marks[0] if len(marks) == 1 else f"[{', '.join(marks)}]"
    for mark, titles in places.items():
        message = f"{_as_typed(mark)} looks like a mark for a missing value, but is read as a number"
        hint = f"read the file with missing={remedy}, or with missing=[] if these are real values"
        request.warn(f"{message} in {listed(titles)}", hint)


def warn_of_invalid_channels(table: Table, request: Request) -> None:
    if invalid := [title for title, units, _ in table.channels() if units.upper() == "INVALID"]:
        message = f"the simulation could not compute these channels, so their zeros mean nothing: {listed(invalid)}"
        request.warn(message, "their unit is INVALID; ask for outputs that the model has")


def warn_of_guessed_time(table: Table, clock: Clock, request: Request) -> None:
    """Stamps that cannot be read draw no warning here. They are an error where the time is needed."""
    if not clock.may_guess or table.timed_by:
        return
    with suppress(WindlangError):
        if guess := clock.read().guess:
            titles = [table.titles[number - 1] for number in clock.numbers]
            hint = f"time={_as_typed(titles[0]) if len(titles) == 1 else titles} confirms it"
            if not is_text(table[clock.numbers[0]]):
                hint += f', and time="{titles[0]} [s]" states another unit'
            request.warn(guess, hint)


def warn_of_unstamped_rows(table: Table, clock: Clock, request: Request) -> None:
    """Such a row may be a subtotal, or further headings."""
    title, values = table.titles[clock.numbers[0] - 1], table.columns[clock.numbers[0] - 1]
    if values.dtype.kind != "U" or not len(values):
        return
    codes = np.ascontiguousarray(values).view(np.uint32).reshape(len(values), -1)
    rows = np.flatnonzero(~(codes - ord("0") < 10).any(axis=1))
    if 0 < 4 * len(rows) <= len(values):
        label = repr(str(values[rows[0]])[:40]) if values[rows[0]] else "an empty cell"
        message = f"{title} has no stamp in {len(rows):,} of its rows; the first is row {rows[0] + 1}, with {label}"
        request.warn(message, "they are read as data; skip= leaves out lines that are not")


@np.errstate(all="ignore")
def warn_of_total(table: Table, request: Request) -> None:
    """A last row that holds the sum or the mean of a channel. Unless its label says so, it must do that exactly."""
    label = table.columns[0][-1] if len(table) > 3 else 0.0
    is_named = bool(_TOTAL.fullmatch(label[:40]) if isinstance(label, str) else np.isnan(label))
    if not is_named and not (isinstance(label, str) and len(table) >= _FEWEST_ROWS):
        return
    earlier = table.columns[0][:-1]
    if (earlier == label if isinstance(label, str) else np.isnan(earlier)).any():
        return  # other rows have that label, or lack one, too
    for title, _, values in table.channels():
        if is_text(values) or len(rest := values[:-1][~np.isnan(values[:-1])]) < 3:
            continue
        for name, summary in (("sum", rest.sum()), ("mean", rest.mean() if is_named and np.ptp(rest) else np.nan)):
            is_close = np.isclose(summary, values[-1], rtol=1e-3 if is_named else 1e-9, atol=0)
            if is_close and summary and (is_named or abs(summary) > 2 * np.abs(rest).max()):
                message = f"the last row is read as data, but its {title} is the {name} of the rest"
                request.warn(message, "skip=[-1] leaves out the last line")
                return


def _as_typed(mark: float | str) -> str:
    return f'"{mark}"' if isinstance(mark, str) else repr(mark).removesuffix(".0")


def _missing_marks(values: Floats) -> list[float]:
    """From each end, since a channel may have two marks there, such as 999 and 9999."""
    marks: list[float] = []
    for extreme in (np.maximum.reduce, np.minimum.reduce):
        rest = values
        doubtful: list[float] = []
        while len(rest) and len(doubtful) < 3:
            end = float(extreme(rest))
            if not math.isfinite(end):
                rest = rest[np.isfinite(rest)]
                continue
            if not _looks_like_mark(end):
                break
            rest = rest[(rest != end) & np.isfinite(rest)]
            doubtful.append(end)
            if _stands_apart(end, values, rest):
                marks += doubtful
    return list(dict.fromkeys(marks))


def _looks_like_mark(value: float) -> bool:
    if abs(value) < _SMALLEST_MARK:
        return False
    # Seven digits, since a mark may have been stored in single precision.
    digits = f"{value:.0f}" if value.is_integer() and abs(value) < 1e10 else f"{value:.7g}"
    return _MISSING_MARK.fullmatch(digits) is not None


def _stands_apart(mark: float, values: Floats, rest: Floats) -> bool:
    """99 is often a real value, so it takes more than 999 does. A sensor that never worked has nothing else."""
    if not len(rest):
        return abs(mark) >= 999
    low, high = float(rest.min()), float(rest.max())
    gap = max(mark - high, low - mark)
    if abs(mark) >= 999:
        return gap > max(abs(mark) / 2, (high - low) / 10)
    return gap > max(abs(mark) / 2, high - low) and len(values) >= _FEWEST_ROWS
