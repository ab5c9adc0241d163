"""Reports the lines at the top of a file that are left out, or kept, though they could be something else."""

from itertools import groupby, islice

from windlang.stdlib.formats.tables.text.cells import MISSING, NUMBER, Separator, is_content
from windlang.stdlib.formats.tables.text.extent import could_be_heights, could_be_titles
from windlang.stdlib.formats.tables.text.header import Header, has_words
from windlang.stdlib.formats.tables.text.shape import Shape, trimmed
from windlang.stdlib.formats.tables.text.source import Line, Source
from windlang.stdlib.series.stamps import is_stamp

_FEWEST_LIKE_LINES = 3  # fewer lines of labels and numbers are settings, not a table


def report_remarks(source: Source, shape: Shape, header: Header, above: list[Line]) -> None:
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


def report_first_row(source: Source, shape: Shape, header: Header, first: Line) -> None:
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
