"""Writes CSV and TSV: one row of `title [units]`, and numbers in full precision."""

import codecs
import re
from pathlib import Path

from windlang.stdlib.errors import WindlangError
from windlang.stdlib.formats.common.safe_writing import whole_file
from windlang.stdlib.formats.tables.headings import title_and_units, units_in_title
from windlang.stdlib.formats.tables.text.cells import guarded
from windlang.stdlib.table import Column, Table, is_text

_NEEDS_QUOTES = re.compile(r'[,;|"“„#!]')
_CONTROL = re.compile(r"[\x00-\x1f]")
_VALUES_AT_ONCE = 100_000


def write_delimited(table: Table, path: Path, separator: str) -> None:
    if all(is_text(column) for column in table.columns):
        raise WindlangError("a data file needs a channel of numbers, and this table has none")
    is_alone = len(table.columns) == 1
    headings = [cell_of(heading_of(title, units), quote_blanks=is_alone) for title, units, _ in table.channels()]
    labels = {at: _labels(column) for at, column in enumerate(table.columns) if is_text(column)}
    header = separator.join(headings) + "\n"
    step = max(1, _VALUES_AT_ONCE // len(table.columns))
    with whole_file(path) as file:
        if not (header.isascii() and all("".join(cells).isascii() for cells in labels.values())):
            file.write(codecs.BOM_UTF8)  # without it, Excel assumes the local code page
        file.write(header.encode(errors="replace"))
        for rows in (slice(start, start + step) for start in range(0, len(table), step)):
            cells = [
                labels[at][rows] if at in labels else _numbers(each[rows]) for at, each in enumerate(table.columns)
            ]
            file.write(("\n".join(map(separator.join, zip(*cells, strict=True))) + "\n").encode(errors="replace"))


def cell_of(text: str, *, quote_blanks: bool = False) -> str:
    """Text as a cell that stays text in a spreadsheet, and reads back as it is."""
    if _CONTROL.search(text):
        raise WindlangError(f"{text[:40]!r} holds a tab, a line break or the like, which a data file cannot")
    cell = guarded(text.strip())
    needs_quotes = _NEEDS_QUOTES.search(cell) or (quote_blanks and not cell.isalnum())
    return '"' + cell.replace('"', '""') + '"' if needs_quotes else cell


def heading_of(title: str, units: str) -> str:
    """Empty brackets keep a title such as Load[X] or load_kN from being read as a title with units."""
    title = title.strip()
    if not units and not title.endswith((")", "]")) and not units_in_title(title):
        return title
    for bracketed in (f"[{units}]", f"({units})"):
        if title_and_units(f"{title or '_'} {bracketed}")[1] == bracketed:
            return f"{title} {bracketed}"
    raise WindlangError(f"the units {units[:40]} of {title[:40]} have unmatched brackets")


def _labels(column: Column) -> list[str]:
    cells = [cell_of(label) for label in column.tolist()]
    return cells if any(cells) else ["'"] * len(cells)  # all empty, it would read back as missing numbers


def _numbers(column: Column) -> list[str]:
    return [repr(value) if value == value else "NaN" for value in column.tolist()]
