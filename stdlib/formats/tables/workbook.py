"""Excel and OpenDocument workbooks: read through python-calamine, and written through openpyxl.

A sheet is laid out as freely as a text file, so it is read as one, with a line for each row.
"""

import datetime
import io
import math
import re
import zipfile
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from windlang.stdlib.errors import WindlangError
from windlang.stdlib.formats.common.safe_writing import whole_file
from windlang.stdlib.formats.tables.delimited import heading_of
from windlang.stdlib.formats.tables.headings import heading_parts
from windlang.stdlib.formats.tables.options import LAYOUT_OPTIONS
from windlang.stdlib.formats.tables.request import Request, extra
from windlang.stdlib.formats.tables.text.cells import Separator
from windlang.stdlib.formats.tables.text.reader import read_text_table
from windlang.stdlib.formats.tables.text.source import Source
from windlang.stdlib.table import Column, Table, is_text, text_column

_KIND = "a workbook"
_CREATOR = "windlang"
_MOST_ROWS, _MOST_COLUMNS, _LONGEST_TEXT = 1_048_576, 16_384, 32_767  # Excel's limits
_INFINITE = {"Inf": math.inf, "-Inf": -math.inf}  # a sheet has no such number
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_UNCOMPUTED = re.compile(rb'<c (?![^>]*t="str")[^>]*+><f[^>]*+>[^<]*+</f>(?:<v ?/>|<v></v>)?</c>')
_PADDED_CODE = re.compile(r"0[0-9]++")


def read_workbook(request: Request) -> Table:
    calamine = extra("python_calamine", _KIND, request.path)
    with request.through_library(_KIND), request.path.open("rb") as file:
        book = calamine.CalamineWorkbook.from_filelike(file)
        names = [each.name for each in book.sheets_metadata if each.typ == calamine.SheetTypeEnum.WorkSheet]
        if request.options.sheet is None:
            names = [name for name in names if book.get_sheet_by_name(name).height]
        name = request.pick_sheet(names, "sheet")
        rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        is_ours = _look_inside(request)
    request.note(f"workbook, sheet {name}; a line is a row")
    is_plain = all(getattr(request.options, option) is None for option in LAYOUT_OPTIONS)
    if is_ours and is_plain and (table := _as_written(rows)) is not None:
        return table
    point = request.options.decimal or "."
    text = "".join("\t".join(_cell(value, point) for value in row) + "\n" for row in _without_padding(rows))
    source = Source(io.BytesIO(text.encode(errors="replace")), request.path, request.report)
    return read_text_table(source, request, Separator.TAB)


def write_workbook(table: Table, path: Path) -> None:
    """One sheet, with a row of `title [units]`. Text is never a formula, and a missing value is an empty cell."""
    openpyxl = extra("openpyxl", "writing a workbook", path)
    if len(table) >= _MOST_ROWS or len(table.columns) > _MOST_COLUMNS:
        message = f"a sheet holds {_MOST_ROWS - 1:,} rows of {_MOST_COLUMNS:,} channels, and this table is larger"
        raise WindlangError(message, "save it as .parquet or .csv")
    headings = [heading_of(title, units) for title, units, _ in table.channels()]
    columns = [column.tolist() for column in table.columns]
    texts = chain(headings, *(cells for at, cells in enumerate(columns) if is_text(table.columns[at])))
    if unfit := next((text for text in texts if len(text) > _LONGEST_TEXT or _UNWRITABLE.search(text)), None):
        raise WindlangError(f"{unfit[:40]!r} is too long for a cell, or has a control character", "save it as .parquet")
    book = openpyxl.Workbook(write_only=True)
    book.properties.creator = _CREATOR
    sheet = book.create_sheet("Data")
    sheet.freeze_panes = "A2"
    for number, heading in enumerate(headings, 1):
        sheet.column_dimensions[openpyxl.utils.get_column_letter(number)].width = min(max(len(heading) + 2, 12), 60)

    def typed(text: str, kind: str) -> Any:
        cell = openpyxl.cell.WriteOnlyCell(sheet, text)
        cell.data_type = kind
        return cell

    def cell_of(value: float | str) -> Any:
        if isinstance(value, str):
            return typed(value, "s") if value else None
        if not math.isfinite(value):
            return None if math.isnan(value) else "Inf" if value > 0 else "-Inf"
        # openpyxl writes 16 digits, and some floats need 17.
        return value if float(f"{value:.16g}") == value else typed(repr(value), "n")

    with whole_file(path) as file:
        for row in (headings, *zip(*columns, strict=True)):
            cells = list(map(cell_of, row))
            # A row of empty cells would not be stored.
            sheet.append(cells if any(cell is not None for cell in cells) else [typed("#N/A", "e")])
        book.save(file)


def _look_inside(request: Request) -> bool:
    """Whether windlang made the workbook. It warns of formulas without a result, which would read as empty cells."""
    if not zipfile.is_zipfile(request.path):
        return False
    with zipfile.ZipFile(request.path) as archive:
        sheets = (archive.read(name) for name in archive.namelist() if name.startswith("xl/worksheets/"))
        if any(b"</f>" in sheet and _UNCOMPUTED.search(sheet) for sheet in sheets):
            message = "this workbook has formulas that were never computed, and their cells are read as missing"
            request.warn(message, "open it in a spreadsheet, and save it again")
        has_facts = "docProps/core.xml" in archive.namelist()
        return has_facts and f">{_CREATOR}</dc:creator>".encode() in archive.read("docProps/core.xml")


def _as_written(rows: list[list[Any]]) -> Table | None:
    """The table in a sheet that is still as `write_workbook` left it, where text that looks like a number is text."""
    if not rows or not all(isinstance(heading, str) and heading for heading in rows[0]):
        return None
    channels: list[tuple[str, str, Column]] = []
    for heading, *cells in zip(*rows, strict=True):
        numbers = [_INFINITE.get(cell, cell) if cell != "" else math.nan for cell in cells]
        if all(type(number) in (float, int) for number in numbers):
            channels.append((*heading_parts(heading), np.array(numbers, float)))
        elif all(isinstance(cell, str) for cell in cells):
            channels.append((*heading_parts(heading), text_column(cells)))
        else:
            return None
    return Table.of(channels)


def _without_padding(rows: list[list[Any]]) -> list[list[Any]]:
    """A remark above or below the numbers has no further cells, as in a text file."""
    numbered = [at for at, row in enumerate(rows) if any(isinstance(cell, int | float) for cell in row)] or [0]
    return [
        row[:1] if not numbered[0] <= at <= numbered[-1] and _is_remark(row) else row for at, row in enumerate(rows)
    ]


def _is_remark(row: list[Any]) -> bool:
    return bool(row) and isinstance(row[0], str) and row[0][:1].isalpha() and all(cell == "" for cell in row[1:])


def _cell(value: Any, point: str) -> str:
    if isinstance(value, str):
        text = " ".join(value.split())
        text = f"'{text}'" if _PADDED_CODE.fullmatch(text) else text
        return '"' + text.replace('"', '""') + '"' if '"' in text or "#" in text or "!" in text else text
    if isinstance(value, datetime.timedelta):
        value = value.total_seconds()
    if isinstance(value, int | float):
        return repr(float(value)).removesuffix(".0").replace(".", point)
    return str(value)
