"""Reads and writes a table as a data file of any format."""

from collections.abc import Iterator
from os import PathLike, fspath
from pathlib import Path

import numpy as np

from windlang.stdlib.errors import Location, Warn, WindlangError, python_warning
from windlang.stdlib.formats.common.text import find_file
from windlang.stdlib.formats.tables.delimited import write_delimited
from windlang.stdlib.formats.tables.fast_binary import is_outb, parse_outb, write_outb
from windlang.stdlib.formats.tables.fast_text import write_out
from windlang.stdlib.formats.tables.headings import bare_units, default_title
from windlang.stdlib.formats.tables.text.body import BodyReader
from windlang.stdlib.formats.tables.text.header import find_headings
from windlang.stdlib.formats.tables.text.shape import find_first_row, find_shape
from windlang.stdlib.formats.tables.text.source import Source, opened
from windlang.stdlib.table import Column, Table

_OTHER_FORMATS = {
    b"PK\x03\x04": "a zip archive or a workbook",
    b"\xd0\xcf\x11\xe0": "an Excel workbook",
    b"\x1f\x8b": "a gzip archive",
    b"\x89HDF": "an HDF5 file",
    b"MATLAB 5.0": "a MATLAB file",
}


def read_table(path: str | PathLike[str], *, warn: Warn = python_warning) -> Table:
    """Read FAST `.out` or `.outb`, CSV, TSV or plain columns. The content tells the format, not the name.

    Missing values are NaN, and a column of labels or time stamps is an array of strings. Whatever is left out of
    the table is reported to `warn`, by default as a `WindlangWarning`.
    """
    found = find_file(fspath(path), Path())
    with opened(found) as file:
        head = file.peek()
        if is_outb(head):
            return parse_outb(file.read(), found, warn).table(found.name)
        for signature, kind in _OTHER_FORMATS.items():
            if head.startswith(signature):
                raise WindlangError(f"this is {kind}", "unpack it, or save the data as CSV", Location(found))
        return Table.of(_text_channels(Source(file, found, warn)), found.name)


def write_table(table: Table, path: Path, *, warn: Warn = python_warning) -> None:
    """Write a table with its units, in the format that the extension names: .csv, .tsv, .out or .outb."""
    match path.suffix.lower():
        case ".csv":
            write_delimited(table, path, ",")
        case ".tsv":
            write_delimited(table, path, "\t")
        case ".out":
            write_out(table, path)
        case ".outb":
            write_outb(table, path, warn)
        case _:
            raise WindlangError(f"a table cannot be saved as {path.name}", "it can be saved as .csv, .tsv, .out, .outb")
    if not len(table):
        warn(f"the table has no rows, so {path.name} holds only its titles")


def _text_channels(source: Source) -> Iterator[tuple[str, str, Column]]:
    shape = find_shape(source)
    above, first = find_first_row(source, shape)
    found = find_headings(source, shape, above, first)
    values, labels = BodyReader(source, shape, first, len(found.titles) or shape.width).read()
    for at, (column, title, units) in enumerate(zip(values, *found.fitted(len(values)), strict=True)):
        # Spreadsheets leave empty columns beside a table. Without titles, those in front keep the others' numbers.
        if not title and (found.titles or at >= shape.filled) and at not in labels and np.isnan(column).all():
            continue
        yield title or default_title(at + 1), bare_units(units), np.array(labels[at]) if at in labels else column
