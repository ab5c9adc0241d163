"""Text files whose title row, unit row and first data row are known, as in a Crunch job."""

from itertools import islice
from pathlib import Path
from typing import NamedTuple

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Location, Warn, WindlangError, python_warning
from windlang.stdlib.formats.common.text import opened
from windlang.stdlib.formats.tables.headings import Headings, default_title
from windlang.stdlib.formats.tables.text.body import BodyReader
from windlang.stdlib.formats.tables.text.cells import is_content, split_row
from windlang.stdlib.formats.tables.text.header import given_headings
from windlang.stdlib.formats.tables.text.shape import find_shape
from windlang.stdlib.formats.tables.text.source import Source


class Columns(NamedTuple):
    """`values` has a contiguous row for each column. The units are as written, brackets included."""

    titles: tuple[str, ...]
    units: tuple[str, ...]
    values: Floats


def read_numbers(path: Path, warn: Warn) -> Floats:
    """A contiguous row for each column of a file that holds only numbers."""
    with opened(path) as file:
        source = Source(file, path, warn)
        shape = find_shape(source)
        first = next(line for line in source.lines() if is_content(line.text))
        values, labels, _ = BodyReader(source, shape, first, shape.filled).read()
        if labels:
            raise source.error(first, f"expected only numbers, but column {min(labels) + 1} holds text")
        return values


def read_columns(
    path: Path,
    *,
    title_row: int = 0,
    unit_row: int = 0,
    first_data_row: int = 1,
    count: int = 0,
    warn: Warn = python_warning,
) -> Columns:
    """Read the first `count` columns, or with 0 all that the rows have.

    Rows are line numbers from 1, and 0 is none: titles are then Chan001, Chan002... and units are empty.
    """
    with opened(path) as file:
        source = Source(file, path, warn)
        lines = source.lines()
        above = list(islice(lines, max(first_data_row - 1, title_row, unit_row)))
        first = next((line for line in lines if is_content(line.text)), None)
        if first is None:
            raise WindlangError(f"this file has no data from line {len(above) + 1} on", location=Location(path))
        shape = find_shape(source, first.offset)
        title_line, unit_line = (above[row - 1] if row else None for row in (title_row, unit_row))
        titles, units = given_headings(shape, title_line, unit_line, first)
        width = count or max(shape.filled, min(shape.width, len(titles)))
        if width > (found := max(shape.width, len(split_row(first.text, shape.separator)))):
            raise source.error(first, f"expected {width} values in this row, found {found}")
        if title_line and not count and len(titles) != width:
            hint = "the titles go to the columns in order; put quotes round a title that holds a blank"
            source.warn(title_line, f"there are {len(titles)} titles for {width} columns", hint)
        values = BodyReader(source, shape, first, width, list_directed=True).read().values
    titles, units = Headings(titles, units).fitted(width)
    return Columns(tuple(title or default_title(at) for at, title in enumerate(titles, 1)), tuple(units), values)
