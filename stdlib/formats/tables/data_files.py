"""Reads and writes a table as a data file of any format."""

from dataclasses import replace
from enum import Enum
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from windlang.stdlib.errors import Location, Warn, WindlangError, no_warning, python_warning
from windlang.stdlib.formats.common.text import find_file, opened, read_bytes
from windlang.stdlib.formats.tables import bladed_results, doubts, hawc2
from windlang.stdlib.formats.tables.delimited import write_delimited
from windlang.stdlib.formats.tables.fast_binary import is_outb, parse_outb, write_outb
from windlang.stdlib.formats.tables.fast_text import write_out
from windlang.stdlib.formats.tables.options import LAYOUT_OPTIONS, NO_OPTIONS, ReadOptions
from windlang.stdlib.formats.tables.request import Request
from windlang.stdlib.formats.tables.stated import as_stated
from windlang.stdlib.formats.tables.text.reader import read_text_table
from windlang.stdlib.formats.tables.text.source import Source
from windlang.stdlib.formats.wind.field_marks import field_mark
from windlang.stdlib.series.clocks import find_clock
from windlang.stdlib.table import Table

_HEAD_BYTES = 4096
_REFUSED = {
    b"PK\x03\x04": "a zip archive",
    b"\x1f\x8b": "a gzip archive",
    b"\x89HDF": "an HDF5 file",
    b"CDF\x01": "a NetCDF file",
    b"CDF\x02": "a NetCDF file",
    b"MATLAB 5.0": "a MATLAB file",
    b"TDSh": "the index of a TDMS file",
}
_SAVED_AS = ".csv, .tsv, .out, .outb, .parquet, .xlsx"


class Format(Enum):
    TEXT = "a text file"
    FAST_BINARY = "a FAST binary file"
    HAWC2 = "HAWC2's results"
    BLADED = "Bladed's results"
    WORKBOOK = "a workbook"
    PARQUET = "a Parquet file"
    TDMS = "a TDMS file"


def read_table(path: str | PathLike[str], *, warn: Warn = python_warning, **options: Any) -> Table:
    """Read text in columns, FAST's, HAWC2's or Bladed's results, a workbook, Parquet or TDMS.

    The content tells the format. Missing values are NaN, and a column of labels or time stamps is an array of strings.
    Whatever is left out or guessed is reported to `warn`, by default as a `WindlangWarning`. The options overrule a
    guess, as they do for LOAD: header, units_row, skip, decimal, missing, time, dayfirst and sheet.
    """
    return read_data(find_file(fspath(path), Path()), ReadOptions.of(**options), warn)


def read_data(path: Path, options: ReadOptions, warn: Warn, notes: list[str] | None = None) -> Table:
    """`notes` gathers how the file was read."""
    request, kind = Request(path, options, warn, notes), format_of(path)
    table = as_stated(replace(_read(kind, request), name=path.name), options, request.warn)
    clock = find_clock(table)
    if clock:
        doubts.warn_of_guessed_time(table, clock, request)
        doubts.warn_of_unstamped_rows(table, clock, request)
    doubts.warn_of_invalid_channels(table, request)
    if kind in (Format.TEXT, Format.WORKBOOK):
        doubts.warn_of_total(table, request)
    if kind not in (Format.FAST_BINARY, Format.HAWC2, Format.BLADED) and options.missing != ():
        doubts.warn_of_missing_marks(table, clock, request)
    return table


def read_headings(path: Path, options: ReadOptions = NO_OPTIONS) -> Table:
    """A file's titles and units, with no rows and no warnings. Of a text file only the start is read."""
    request = Request(path, options, no_warning, headings_only=True)
    table = replace(_read(format_of(path), request).with_rows(slice(0)), name=path.name)
    return as_stated(table, ReadOptions(time=options.time), request.warn)


def format_of(path: Path) -> Format:
    """By a file's first bytes. Only files that hold bare numbers are told by their names."""
    head = b""
    if path.is_file() or not path.exists():  # what is read from a pipe is gone
        with opened(path) as file:
            head = file.read(_HEAD_BYTES)
    if bladed_results.is_bladed(path, head):
        return Format.BLADED
    if hawc2.is_sel(head) or hawc2.sel_beside(path):
        return Format.HAWC2
    if is_outb(head):
        return Format.FAST_BINARY
    if head.startswith(b"\xd0\xcf\x11\xe0") or (head.startswith(b"PK\x03\x04") and _is_workbook(path)):
        return Format.WORKBOOK
    if head.startswith((b"PAR1", b"TDSm")) and b"\0" in head:
        return Format.PARQUET if head.startswith(b"PAR1") else Format.TDMS
    if field_mark(head) and not head.startswith(b"\xfe\xff"):  # which is more often text in UTF-16
        hint = "READ_WIND reads it, and its field .hub is a table"
        raise WindlangError("this is a wind file: a full field of TurbSim or Bladed", hint, Location(path))
    for signature, kind in _REFUSED.items():
        if head.startswith(signature):
            raise WindlangError(f"this is {kind}", "unpack it, or save the data as CSV", Location(path))
    return Format.TEXT


def companion(path: Path) -> Path | None:
    """The other file of a pair, for HAWC2's .dat and Bladed's .$04, which hold only the numbers."""
    return hawc2.sel_beside(path) or bladed_results.header_beside(path)


def write_table(table: Table, path: Path, *, warn: Warn = python_warning) -> None:
    """Write a table with its units, in the format that the extension names."""
    match path.suffix.lower():
        case ".csv":
            write_delimited(table, path, ",")
        case ".tsv":
            write_delimited(table, path, "\t")
        case ".out":
            write_out(table, path)
        case ".outb":
            write_outb(table, path, warn)
        case ".parquet":
            from windlang.stdlib.formats.tables.parquet import write_parquet

            write_parquet(table, path)
        case ".xlsx":
            from windlang.stdlib.formats.tables.workbook import write_workbook

            write_workbook(table, path)
        case _:
            raise WindlangError(f"a table cannot be saved as {path.name}", f"it can be saved as {_SAVED_AS}")
    if not len(table):
        warn(f"the table has no rows, so {path.name} holds only its titles")


def _read(kind: Format, request: Request) -> Table:
    path = request.path
    request.options.refuse(kind.value, *(() if kind in (Format.TEXT, Format.WORKBOOK) else LAYOUT_OPTIONS))
    request.options.refuse(kind.value, *(() if kind in (Format.WORKBOOK, Format.TDMS) else ("sheet",)))
    match kind:
        case Format.TEXT:
            with opened(path) as file:
                if is_outb(file.peek()):  # from a pipe
                    return parse_outb(file.read(), path, request.report).table()
                return read_text_table(Source(file, path, request.report), request)
        case Format.FAST_BINARY:
            request.note("FAST binary output")
            return parse_outb(read_bytes(path), path, request.report).table()
        case Format.HAWC2:
            return hawc2.read_hawc2(request)
        case Format.BLADED:
            return bladed_results.read_bladed(request)
        case Format.WORKBOOK:
            from windlang.stdlib.formats.tables.workbook import read_workbook

            return read_workbook(request)
        case Format.PARQUET:
            from windlang.stdlib.formats.tables.parquet import read_parquet

            return read_parquet(request)
        case Format.TDMS:
            from windlang.stdlib.formats.tables.tdms import read_tdms

            return read_tdms(request)


def _is_workbook(path: Path) -> bool:
    import zipfile

    try:
        with zipfile.ZipFile(path) as archive:
            return any(name.startswith("xl/") or name == "content.xml" for name in archive.namelist())
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
        return path.suffix.lower().startswith((".xls", ".ods"))
