"""Reads a table from a data file of any format."""

import re
from os import PathLike, fspath
from pathlib import Path

from windlang.stdlib.errors import Location, Warn, WindlangError, python_warning
from windlang.stdlib.formats.columns import read_columns
from windlang.stdlib.formats.headings import bare_units
from windlang.stdlib.formats.outb import is_outb, parse_outb
from windlang.stdlib.formats.text import decode, find_file, read_bytes
from windlang.stdlib.table import Table


def read_table(path: str | PathLike[str], *, warn: Warn = python_warning) -> Table:
    """Read FAST `.out` or `.outb`, CSV, TSV or plain columns. The content tells the format, not the name."""
    found = find_file(fspath(path), Path())
    raw = read_bytes(found)
    if is_outb(raw):
        return parse_outb(raw, found, warn).table(found.name)
    lines = decode(raw, found).split("\n")
    first = next((at for at, line in enumerate(lines, 1) if re.fullmatch(r"[\s,]*[-+.\d][-+.\deEdD\s,]*", line)), 0)
    if not first:
        raise WindlangError("this file has no data", location=Location(found))
    unit_row = first - 1 if first > 2 and lines[first - 2].lstrip().startswith("(") else 0
    title_row = (unit_row or first) - 1
    titles, units, values = read_columns(found, title_row=title_row, unit_row=unit_row, first_data_row=first, warn=warn)
    return Table(titles, tuple(map(bare_units, units)), tuple(values), found.name)
