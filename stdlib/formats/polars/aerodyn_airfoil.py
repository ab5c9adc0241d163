"""AeroDyn's airfoil files: those of versions 13 and 14, which go by position, and those of 15, which go by name."""

import re
from itertools import takewhile

import numpy as np

from windlang.stdlib.codes import Coded
from windlang.stdlib.errors import Location, Warn, WindlangError
from windlang.stdlib.formats.common.nrel_input import InputFile, Line
from windlang.stdlib.formats.polars.polar_rows import polar_of, polar_table
from windlang.stdlib.rotor.geometry import Polar, PolarTable
from windlang.stdlib.rotor.polars import blended, linear_weights

_MILLION = 1e6
_MOST_MILLIONS = 1000  # a greater Reynolds number was typed in full
_TITLE_LINES = 2
_HEADER_LINES = 11  # the tables' Reynolds numbers, and ten constants of dynamic stall
_FEWEST_HEADER_LINES = 8  # in AirfoilPrep's variant
_SEMICOLON_ROW = re.compile(r"\d\s*;\s*[-+−]?\d")
_WHAT = "the airfoil table"


def is_airfoil(file: InputFile) -> bool:
    """The older layout has a count of tables after its titles, and a header of numbers where a table has rows."""
    body = _after_titles(file)
    if "NumAlf" in file:
        return True
    has_count = len(body) > 3 and body[0].leading_numbers == 1 and body[1].first.is_number
    return has_count and not _SEMICOLON_ROW.search(body[0].first.location.text)


class TableChoice(Coded):
    """How a main file chooses among an airfoil's tables, by the numbers of AFTabMod."""

    FIRST = 1, "the first table"
    REYNOLDS = 2, "by Reynolds number"
    CONTROL = 3, "by the setting of a flap"


def read_airfoil(
    file: InputFile, warn: Warn, *, choice: TableChoice | None = None, columns: tuple[int, ...] | None = None
) -> Polar:
    """Read either layout. Without a main file's `choice`, the tables show what tells them apart.

    `columns` are version 15's places, from 0, of the angle, lift, drag and perhaps moment; by default they are in
    that order.
    """
    tables = _named_tables(file, columns, warn) if "NumAlf" in file else _positional_tables(file, warn)
    settings = [file.lines[at].first for at in sorted(file.find_all("UserProp") + file.find_all("Ctrl"))][: len(tables)]
    if choice is None and len({table.reynolds for table in tables}) == 1 < len({word.text for word in settings}):
        message = "these tables are for settings of a flap, and it is taken at rest"
        warn(message, "that is UserProp 0", Location(file.path))
        choice = TableChoice.CONTROL
    if choice is TableChoice.FIRST and len(tables) > 1:
        message = f"only the first of these {len(tables)} tables is used"
        warn(message, "the AeroDyn file does not choose tables by Reynolds number", Location(file.path))
        tables = tables[:1]
    if choice is TableChoice.CONTROL and len(tables) > 1:
        controls = [word.number("UserProp") for word in settings]
        if len(controls) < len(tables) or (np.diff(controls) <= 0).any():
            raise WindlangError("each table needs a UserProp above the one before", "", Location(file.path))
        tables = [blended(tables, linear_weights(0.0, controls), tables[0].reynolds)]
    return polar_of(tables, file.path.stem, Location(file.path))


def _table(reynolds: float, rows: list[Line], width: int, columns: list[int], warn: Warn) -> PolarTable:
    values = np.array([row.numbers(width, _WHAT) for row in rows])
    reynolds *= _MILLION if reynolds < _MOST_MILLIONS else 1
    return polar_table(reynolds, values[:, columns], [row.first.location for row in rows], warn)


def _named_tables(file: InputFile, columns: tuple[int, ...] | None, warn: Warn) -> list[PolarTable]:
    count, starts = file.whole("NumTabs", at_least=1), file.find_all("NumAlf")
    if len(starts) < count:
        raise file.word("NumTabs").error(f"this promises {count} tables, but the file holds {len(starts)}")
    if len(starts) > count:
        message = f"NumTabs is {count}, so only that many of the file's {len(starts)} tables are used, as in OpenFAST"
        warn(message, f"set it to {len(starts)} to use them all", file.word("NumTabs").location)
    tables = []
    for before, start in zip([-1, *starts], starts[:count], strict=False):
        reynolds = [file.lines[position] for position in file.find_all("Re") if before < position < start]
        if not reynolds:
            raise file.lines[start].first.error("this table has no line for Re")
        rows = file.table(start, "rows")
        used = list(columns or range(4 if rows[0].leading_numbers > 3 else 3))
        tables.append(_table(reynolds[-1].numbers(1, "Re")[0], rows, max(used) + 1, used, warn))
        if surplus := file.row_after(rows[-1], 3):
            warn(f"NumAlf is {len(rows)}, so the rows from here on are left out", "", surplus.location)
    return tables


def _after_titles(file: InputFile) -> list[Line]:
    body = file.lines_after(_TITLE_LINES)
    # AirfoilPrep's variant has a third title, and its tables follow one another, each closed by EOT.
    return body[1:] if body and not body[0].first.is_number else body


def _positional_tables(file: InputFile, warn: Warn) -> list[PolarTable]:
    body = _after_titles(file)
    if not body or not body[0].first.is_number:
        hint = "after the title lines, expected the number of tables"
        raise WindlangError("this is not an AeroDyn airfoil file", hint, Location(file.path))
    count = body[0].first.whole("the number of tables", at_least=1)
    groups: list[list[Line]] = [[]]
    for line in body[1:]:
        if line.first.text.upper() == "EOT":
            groups.append([])
        else:
            groups[-1].append(line)
    if len(groups) <= 2 and not any(line.first.is_number for group in groups[1:] for line in group):
        return _side_by_side(groups[0], count, body[0], warn)
    groups = [group for group in groups if group]
    if len(groups) != count:
        raise body[0].first.error(f"this promises {count} tables, but the file holds {len(groups)}")
    return [table for group in groups for table in _side_by_side(group, 1, body[0], warn)]


def _side_by_side(lines: list[Line], count: int, counter: Line, warn: Warn) -> list[PolarTable]:
    """Tables that share one column of angles, under their header lines."""
    for line in lines:
        line.refuse_decimal_comma()
    header = list(takewhile(lambda line: line.leading_numbers <= 2 * count, lines[:_HEADER_LINES]))
    rows = lines[len(header) :]
    if len(header) < _FEWEST_HEADER_LINES or not rows or header[0].leading_numbers < count:
        hint = "expected a line of Reynolds numbers, the stall constants, then rows of angle, lift and drag"
        raise counter.first.error(f"no table follows that fits a count of {count}", hint)
    reynolds = header[0].numbers(count, "Reynolds numbers")
    widest = max(rows, key=lambda row: row.leading_numbers)
    width = widest.leading_numbers
    if width not in (1 + 2 * count, 1 + 3 * count):
        hint = "a row holds the angle, then lift, drag and perhaps moment for each table"
        raise widest.first.error(f"a row of {width} values does not fit a count of {count} tables", hint)
    each = (width - 1) // count
    return [
        _table(reynolds[number], rows, width, [0, *range(1 + number * each, 1 + (number + 1) * each)], warn)
        for number in range(count)
    ]
