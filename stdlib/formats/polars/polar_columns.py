"""A polar from a table's columns, as spreadsheets and CSV files hold it."""

import re

import numpy as np

from windlang.stdlib.errors import Location, Warn, WindlangError
from windlang.stdlib.formats.polars.polar_rows import polar_of, polar_table
from windlang.stdlib.rotor.geometry import Polar
from windlang.stdlib.table import Table

# A title counts by its letters alone, in any letter case and without a unit in brackets.
_TITLES = {
    "alpha": ("alpha", "alfa", "α", "aoa", "angle", "angleofattack", "alphadeg", "aoadeg", "alpharad", "aoarad"),
    "cl": ("cl", "lift", "liftcoefficient"),
    "cd": ("cd", "drag", "dragcoefficient"),
    "cm": ("cm", "moment", "momentcoefficient"),
    "reynolds": ("re", "reynolds", "reynoldsnumber"),
}
_LEAST_REYNOLDS = 100  # below which the column must be in millions


def polar_from_table(table: Table, name: str, place: Location | None, warn: Warn) -> Polar:
    """Columns are found by title: alpha, cl, cd, and perhaps cm and reynolds. Rows may stand in any order."""
    numbers = _column_numbers(table, place, warn)
    for number in numbers.values():
        column = table[number]
        if column.dtype.kind != "f" or not np.isfinite(column).all():
            row = 1 if column.dtype.kind != "f" else np.isfinite(column).argmin() + 1
            raise WindlangError(f"{table.titles[number - 1]} has no number in data row {row}", "fill or drop it", place)
    if not len(table):
        raise WindlangError("this polar has no rows", location=place)
    rows = np.column_stack([table[number] for quantity, number in numbers.items() if quantity != "reynolds"])
    if "rad" in (table.titles[numbers["alpha"] - 1] + table.units[numbers["alpha"] - 1]).lower().replace("grad", ""):
        rows[:, 0] = np.degrees(np.clip(rows[:, 0], -10, 10))
    reynolds = table[numbers["reynolds"]] if "reynolds" in numbers else np.zeros(len(table))
    if 0 < reynolds.max() < _LEAST_REYNOLDS:
        warn("these Reynolds numbers are read as millions", "give them in full", place)
        reynolds = reynolds * 1e6
    tables = []
    for number in np.unique(reynolds):
        own = rows[reynolds == number]
        if len(own) == 1 and len(rows) > 1:
            hint = "give each Reynolds number a whole table, or leave the column out"
            raise WindlangError(f"only one row has the Reynolds number {number:g}", hint, place)
        tables.append(polar_table(float(number), own[own[:, 0].argsort()], [place] * len(own), warn))
    return polar_of(tables, name, place)


def _column_numbers(table: Table, place: Location | None, warn: Warn) -> dict[str, int]:
    letters = [re.sub(r"[(\[].*|[\W_]", "", title).lower() for title in table.titles]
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
        hint = f"a polar needs columns titled alpha, cl and cd; these are {', '.join(table.titles[:12])}"
        raise WindlangError(f"there is no column for {' or '.join(missing)}", hint, place)
    return numbers
