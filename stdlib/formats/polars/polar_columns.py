"""A polar from a table's columns, as spreadsheets and CSV files hold it."""

import re

import numpy as np

from windlang.stdlib.errors import Location, Warn, WindlangError, listed
from windlang.stdlib.formats.polars.polar_rows import in_full, polar_of, polar_table
from windlang.stdlib.formats.tables.headings import title_and_units
from windlang.stdlib.rotor.geometry import Polar
from windlang.stdlib.table import Table
from windlang.stdlib.units.conversion import label_conversion
from windlang.stdlib.units.spelling import read_unit

# A title counts by its letters alone, in any letter case and without a unit in brackets.
_TITLES = {
    "alpha": ("alpha", "alfa", "α", "aoa", "angle", "angleofattack"),
    "cl": ("cl", "lift", "liftcoefficient"),
    "cd": ("cd", "drag", "dragcoefficient"),
    "cm": ("cm", "moment", "momentcoefficient"),
    "reynolds": ("re", "reynolds", "reynoldsnumber"),
}


def polar_from_table(table: Table, name: str, place: Location | None, warn: Warn, stated: float = 0.0) -> Polar:
    """Columns are found by title: alpha, cl, cd, and perhaps cm and reynolds. Rows may stand in any order.

    `stated` is the Reynolds number of a table that has no column for it.
    """
    numbers = _column_numbers(table, place, warn)
    for number in numbers.values():
        column = table[number]
        if column.dtype.kind != "f" or not np.isfinite(column).all():
            row = 1 if column.dtype.kind != "f" else np.isfinite(column).argmin() + 1
            raise WindlangError(f"{table.titles[number - 1]} has no number in data row {row}", "fill or drop it", place)
    if not len(table):
        raise WindlangError("this polar has no rows", location=place)
    rows = np.column_stack([table[number] for quantity, number in numbers.items() if quantity != "reynolds"])
    if convert := label_conversion(_angle_unit(table, numbers["alpha"]), "deg"):
        rows[:, 0] = convert(np.clip(rows[:, 0], -1e6, 1e6))
    reynolds = np.full(len(table), stated)
    if "reynolds" in numbers:
        reynolds = in_full(table[numbers["reynolds"]], place, warn)
    tables = []
    for number in np.unique(reynolds):
        own = rows[reynolds == number]
        if len(own) == 1 and len(rows) > 1:
            hint = "give each Reynolds number a whole table, or leave the column out"
            raise WindlangError(f"only one row has the Reynolds number {number:g}", hint, place)
        tables.append(polar_table(float(number), own[own[:, 0].argsort()], [place] * len(own), warn))
    return polar_of(tables, name, place)


def _name_and_unit(title: str) -> tuple[str, str]:
    """A title's letters, less the unit of an angle that ends it, as in `AoA (rad)` or alpha_deg."""
    letters = re.sub(r"[(\[].*|[\W_]", "", title).lower()
    for name in _TITLES["alpha"]:
        if letters.startswith(name) and _is_angle(ending := letters.removeprefix(name)):
            return name, ending
    return letters, title_and_units(title)[1]


def _is_angle(label: str) -> bool:
    return bool((unit := read_unit(label)) and unit.is_angle)


def _angle_unit(table: Table, number: int) -> str:
    return next(filter(_is_angle, (table.units[number - 1], _name_and_unit(table.titles[number - 1])[1])), "deg")


def _column_numbers(table: Table, place: Location | None, warn: Warn) -> dict[str, int]:
    letters = [_name_and_unit(title)[0] for title in table.titles]
    numbers = {}
    for quantity, titles in _TITLES.items():
        found = [number for number, title in enumerate(letters, start=1) if title in titles]
        if len(found) > 1:
            raise WindlangError(f"{len(found)} columns are titled as {quantity}", "keep one of them", place)
        if found:
            numbers[quantity] = found[0]
    if len(letters) in (3, 4) and all(re.fullmatch(r"(chan)?\d*", title) for title in letters):
        numbers = dict(zip(_TITLES, range(1, len(letters) + 1), strict=False))
        warn(f"the columns have no titles, so they are read as {', '.join(numbers)}", "add a row of titles", place)
    if missing := [quantity for quantity in ("alpha", "cl", "cd") if quantity not in numbers]:
        hint = f"a polar needs columns titled alpha, cl and cd; these are {listed(table.titles)}"
        raise WindlangError(f"there is no column for {' or '.join(missing)}", hint, place)
    return numbers
