"""Reads columns of text. Every line is titles, units, a row or a remark, and a doubtful remark is reported."""

import re
from itertools import groupby, islice
from pathlib import Path

import numpy as np

from windlang.stdlib.errors import counted, python_warning
from windlang.stdlib.formats.tables.headings import bare_units, default_title, heading_parts
from windlang.stdlib.formats.tables.request import Request
from windlang.stdlib.formats.tables.text.body import Body, BodyReader
from windlang.stdlib.formats.tables.text.cells import MISSING, NUMBER, Notation, Separator, is_content
from windlang.stdlib.formats.tables.text.extent import could_be_heights, could_be_titles, find_first_row
from windlang.stdlib.formats.tables.text.header import Header, find_header, has_words, stated_header
from windlang.stdlib.formats.tables.text.shape import SAMPLE_ROWS, Shape, find_shape, trimmed
from windlang.stdlib.formats.tables.text.source import Line, Source, opened
from windlang.stdlib.series.stamps import is_stamp
from windlang.stdlib.table import Table, text_column
from windlang.stdlib.units.spelling import read_unit

_FEWEST_LIKE_LINES = 3  # fewer lines of labels and numbers are settings, not a table
_BYTES_FOR_HEADINGS = 1 << 16
_MOST_NOTES = 12
_LINES_TO_TELL = 200
_CODE = re.compile(r"=|\w\(|[])]\s*$|\d [-+*/^] \d")


def read_text_table(source: Source, request: Request, separator: Separator | None = None) -> Table:
    options = request.options
    if isinstance(options.skip, tuple):
        source.blank_out(options.skip)
    if request.headings_only:
        source.cut_after(_BYTES_FOR_HEADINGS)
    skipped = options.skip if isinstance(options.skip, int) else 0
    top, start = source.top(max(skipped, options.header or 0, options.units_row or 0))
    marks = frozenset(mark for mark in options.missing or () if isinstance(mark, str) and mark)
    shape = find_shape(source, start, Notation(options.decimal, marks), separator)
    seeks_titles = options.header is None and not options.units_row
    above, first = find_first_row(source, shape, start, seeks_titles=seeks_titles)
    if options.header is None and options.units_row is None:
        header = find_header(source, shape, above, first)
    else:
        header = stated_header(source, shape, top, above, first, options)
    _report_remarks(source, shape, header, above)
    if seeks_titles and not options.skip:
        _report_first_row(source, shape, header, first)
    body = BodyReader(source, shape, first, len(header.titles) or shape.width).read(top + above)
    if request.notes is not None:
        _note_lines(source, request, shape, header, first, body)
    return _table(shape, header, body)


def ends_of_table(path: Path) -> tuple[str, str] | None:
    """The first lines and the last of a file that ends in rows. The caller tells by them if it is a program."""
    with opened(path) as file:
        source = Source(file, path, python_warning)
        shape = find_shape(source)
        top = [line.text for line in islice(source.lines(), _LINES_TO_TELL)]
        tail = list(islice((line.text for line in source.lines_backwards() if is_content(line.text)), SAMPLE_ROWS))
    rows = [text for text in tail if shape.split(text) in shape.sample]
    is_code = not shape.stamp_columns and any(map(_CODE.search, (tail[0], *rows)))
    return None if is_code or (len(rows) < 3 and 2 * len(rows) < len(tail)) else ("\n".join(top), "\n".join(tail))


def _table(shape: Shape, header: Header, body: Body) -> Table:
    channels = []
    for at, (values, title, units) in enumerate(zip(body.values, *header.fitted(len(body.values)), strict=True)):
        # Spreadsheets leave empty columns beside a table. Without titles, those in front keep the others' numbers.
        if not title and (header.titles or at >= shape.filled) and at not in body.labels and np.isnan(values).all():
            continue
        column = text_column(body.labels[at]) if at in body.labels else values
        if units in ("", "-") and at not in body.labels and read_unit(in_title := heading_parts(title)[1]):
            units = in_title
        channels.append((title or default_title(at + 1), bare_units(units), column))
    return Table.of(channels)


def _report_remarks(source: Source, shape: Shape, header: Header, above: list[Line]) -> None:
    """Free text may stand above the headings. Below them, or where it looks like data, it is not dropped in silence."""
    used = [line.offset for line in header.lines]
    remarks = [line for line in above if line.offset not in used and is_content(line.text) and has_words(line)]
    if between := [line for line in remarks if used and line.offset > min(used)]:
        count = "this line is" if len(between) == 1 else f"this line and {len(between) - 1} more are"
        hint = "header= and units_row= name the lines of titles and units, and skip= those to pass over"
        source.warn(between[0], f"{count} neither titles, units nor data, and left out", hint)
    rows = _rows_among([line for line in remarks if not between or line.offset < between[0].offset], shape, header)
    if rows:
        count = (
            "this line looks like a row" if len(rows) == 1 else f"this line and {len(rows) - 1:,} more look like rows"
        )
        message = f"{count} of data above the table, and {'is' if len(rows) == 1 else 'are'} left out"
        source.warn(rows[0], message, "keep each table in a file of its own, or pass over these lines with skip=")


def _report_first_row(source: Source, shape: Shape, header: Header, first: Line) -> None:
    rows = [shape.split(line.text) for line in islice(source.lines(first.offset), 2)]
    if not header.titles and could_be_titles(rows[0], shape):
        hint = f"say which: header={source.location(first).line}, or header=0 for no titles"
        source.warn(first, "this line is read as a row, but its whole numbers could be titles", hint)
    elif header.title_line and could_be_heights(rows[0], rows[-1], shape):
        titles, row = source.location(header.title_line).line, source.location(first).line
        hint = f"skip=[{row}] leaves it out, and header={titles} keeps it"
        source.warn(first, "this line is read as a row, but its whole numbers could be headings, such as heights", hint)


def _rows_among(remarks: list[Line], shape: Shape, header: Header) -> list[Line]:
    """Lines of numbers and stamps, and runs of lines that have labels and numbers in the same places."""
    found: list[Line] = []
    # Settings have a label and one number each, and are told from a table by their lack of its titles.
    has_titles = len(header.titles) > 1 and any(shape.split(line.text)[:1] == header.titles[:1] for line in remarks)
    for kinds, alike in groupby(remarks, key=lambda line: _kinds_of_cells(line, shape)):
        lines, numbers = list(alike), kinds.count("0")
        is_plain = numbers and len(kinds) > 1 and ("a" not in kinds or kinds[0] == "t")
        if is_plain or (len(lines) >= _FEWEST_LIKE_LINES and (numbers + has_titles > 1 or kinds[:1] in ("0", "t"))):
            found += lines
    return found


def _kinds_of_cells(line: Line, shape: Shape) -> str:
    """A letter for each cell: 0 for a number, t for a stamp, - for none and a for other text."""
    marks = (mark for mark in (shape.separator, *Separator) if mark.is_mark and mark in line.text)
    row = trimmed(shape.notation.split(line.text, next(marks, Separator.BLANKS)))
    return "".join(
        "0" if NUMBER.fullmatch(cell) else "-" if MISSING.fullmatch(cell) else "t" if is_stamp(cell) else "a"
        for cell in row
    )


def _note_lines(source: Source, request: Request, shape: Shape, header: Header, first: Line, body: Body) -> None:
    roles = {line.offset: "remark" for line in header.lines}
    roles |= {line.offset: role for line, role in ((header.unit_line, "units"), (header.title_line, "titles")) if line}

    def role_of(line: Line) -> str:
        if line.offset in roles:
            return roles[line.offset]
        if first.offset <= line.offset < body.stop:
            return "rows"
        return "remark" if line.text.strip() else "blank"

    if not request.notes:
        request.note(f"text, with cells parted by {shape.separator.name.lower().replace('_', ' ').removesuffix('s')}s")
    notes, number = [], 1
    for role, lines in groupby(source.lines(), key=role_of):
        text, count = next(lines).text, 1 + sum(1 for _ in lines)  # noqa: B031
        span = f"line {number}" if count == 1 else f"lines {number}-{number + count - 1}"
        if role == "rows":
            others = count - body.values.shape[1]
            role = counted(count - others, "row") + (f", among {others} blank lines or remarks" if others else "")
        elif role == "remark":
            role = f"remark: {' '.join(text.split())[:60]}"
        notes += [] if role == "blank" else [f"{span}: {role}"]
        number += count
    for note in notes if len(notes) <= _MOST_NOTES else [*notes[:4], "...", *notes[5 - _MOST_NOTES :]]:
        request.note(note)
    if not header.titles:
        request.note("no titles")
