"""PROPID's `.pd` polar files: two lines of text, then a table for each Reynolds number."""

import math
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Location, Warn, WindlangError, python_warning
from windlang.stdlib.formats.common.numbers import is_number, parse_number
from windlang.stdlib.formats.common.text import read_text
from windlang.stdlib.formats.polars.polar_rows import polar_of, polar_table
from windlang.stdlib.rotor.geometry import Polar

_TITLE_LINES, _ROW_LENGTH = 2, 3
_FIELD = re.compile(r"[^\s,]+")
_STEP_WIDTH = 1e-6  # degrees
_LIFT_FIRST = [2, 0, 1]  # where a row of cl, cd, alpha has alpha, cl and cd


class _Lines:
    """The lines that hold data. Any text may follow a line's numbers."""

    def __init__(self, path: Path) -> None:
        self.place = Location(path)
        self._rest = self._data(path)

    def _data(self, path: Path) -> Iterator[Location]:
        for number, text in enumerate(read_text(path).split("\n")[_TITLE_LINES:], _TITLE_LINES + 1):
            if text.strip() and text.lstrip()[0] not in "!#":
                yield Location(path, number, len(text) - len(text.lstrip()) + 1, len(text.strip()), text)

    def more(self) -> Location | None:
        return next((place for place in self._rest if is_number(place.text.split()[0])), None)

    def numbers(self, count: int, what: str, *, alone: bool = False) -> list[float]:
        """Where a number stands `alone`, a whole row in its place shows that a count is wrong."""
        place = next(self._rest, None)
        if place is None:
            raise WindlangError(f"the file ends where {what} should follow", "is a count too large?", self.place)
        self.place = place
        text = re.split("[!#]", place.text.replace("−", "-"))[0]
        values = []
        for field in _FIELD.findall(text):
            if not is_number(field):
                break
            values.append(parse_number(field))
        if len(values) < count or not all(map(math.isfinite, values)) or (alone and len(values) >= _ROW_LENGTH):
            hint = "a .pd file has two title lines, the number of tables, and for each its Re, its row count and rows"
            raise WindlangError(f"expected {what}", hint, place)
        if len(values) > count and "," in text and "." not in text:
            raise WindlangError(f"expected {what}", "a decimal comma splits a number in two, so use a point", place)
        return values[:count]

    def count(self, what: str) -> int:
        (value,) = self.numbers(1, what, alone=True)
        if not value.is_integer() or value < 1:
            raise WindlangError(f"{what} must be a whole number from 1 up, not {value:g}", location=self.place)
        return int(value)


def read_propid_polar(path: Path, *, angle_first: bool | None = None, warn: Warn = python_warning) -> Polar:
    """Read rows of alpha, cl, cd, or of cl, cd, alpha. Without `angle_first` the numbers show which."""
    lines, tables = _Lines(path), []
    for _ in range(lines.count("the number of tables")):
        (reynolds,) = lines.numbers(1, "a Reynolds number", alone=True)
        if reynolds < 0:
            raise WindlangError("a Reynolds number cannot be negative", location=lines.place)
        read = [
            (lines.numbers(_ROW_LENGTH, "a row of three numbers"), lines.place)
            for _ in range(lines.count("a row count"))
        ]
        rows, places = np.array([row for row, _ in read]), [place for _, place in read]
        seen = _shows_angle_first(rows)
        if angle_first is None:
            angle_first = seen is not False
        elif seen is not None and seen != angle_first:
            order, mode = ("alpha, cl, cd", 4) if seen else ("cl, cd, alpha", 3)
            raise WindlangError(f"the columns of this table are {order}", f"that is AIRFOIL_MODE {mode}", places[0])
        tables.append(polar_table(reynolds, _with_steps(rows if angle_first else rows[:, _LIFT_FIRST]), places, warn))
    if surplus := lines.more():
        warn("the last table has all its rows before this one, so the rest is ignored", "check the counts", surplus)
    return polar_of(tables, path.stem, Location(path))


def _with_steps(rows: Floats) -> Floats:
    """Real files give an angle twice where computed drag meets that of deep stall. It becomes a steep ramp."""
    stepped = rows.copy()
    for row in np.flatnonzero(rows[1:, 0] == rows[:-1, 0]) + 1:
        stepped[row, 0] = stepped[row - 1, 0] + _STEP_WIDTH
    return stepped


def _shows_angle_first(rows: Floats) -> bool | None:
    """Angles span many units, and coefficients few."""
    first, last = rows[:, 0].max() / 2 - rows[:, 0].min() / 2, rows[:, 2].max() / 2 - rows[:, 2].min() / 2
    return None if (first > 2) == (last > 2) else bool(first > last)
