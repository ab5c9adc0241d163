"""Tells whether a file's numbers have decimal points or decimal commas."""

import re
from itertools import islice

from windlang.stdlib.formats.tables.text.cells import GROUPED_DIGITS, NUMBER, Separator, is_content
from windlang.stdlib.formats.tables.text.shape import SAMPLE_ROWS, Shape
from windlang.stdlib.formats.tables.text.source import Line, Source

_HINT = 'say which: decimal="," or decimal="."; the other mark then parts thousands'
_CELL = rb'(?<![^\s;,|"])[-+]?%b(?![^\s;,|"])'
_THOUSANDS = re.compile(_CELL % rb"[1-9][0-9]{0,2}\.[0-9]{3}")
_SURE_POINT = re.compile(_CELL % rb"(?![1-9][0-9]{0,2}\.[0-9]{3}(?![0-9Ee]))[0-9]*+\.[0-9]++(?:[Ee][-+]?[0-9]++)?")
_HUNDREDS = re.compile(r"[-+]?[1-9][0-9]{2}")


def decimal_mark(source: Source, shape: Shape, first: Line) -> str:
    if shape.notation.decimal:
        return shape.notation.decimal
    content = (line for line in source.lines(first.offset) if is_content(line.text))
    rows = [shape.split(line.text) for line in islice(content, SAMPLE_ROWS)] + shape.sample
    sampled = [cell for row in rows for cell in shape.numeric_cells(row)]
    commas = [cell for cell in sampled if "," in cell and NUMBER.fullmatch(cell)]
    points = [cell for cell in sampled if "." in cell]
    if len(commas) > len(points):
        if shape.separator is not Separator.SEMICOLON and all(map(GROUPED_DIGITS.fullmatch, commas)):
            line = next((line for line in source.lines(first.offset) if commas[0] in line.text), first)
            message = f"the comma in {commas[0]} could be a decimal comma or a thousands separator"
            raise source.error(line, message, _HINT, commas[0])
        return ","
    if not (commas or points) and shape.separator is Separator.SEMICOLON:
        blocks = source.blocks(first.offset, source.size)
        if any(re.search(rb"[0-9],[0-9]", block) for _, block in blocks):
            return ","
    if not commas and all(map(GROUPED_DIGITS.fullmatch, points)) and _may_group_by_points(shape, rows):
        _warn_of_points(source, first)
    return "."


def _may_group_by_points(shape: Shape, rows: list[list[str]]) -> bool:
    """Semicolons come from countries that write 1.201 for 1201. Elsewhere it takes a column with 950 beside 1.201."""
    columns = zip(*(row for row in rows if len(row) == shape.width), strict=True)
    is_mixed = (any(map(_HUNDREDS.fullmatch, each)) and any(map(GROUPED_DIGITS.fullmatch, each)) for each in columns)
    return shape.separator is Separator.SEMICOLON or any(is_mixed)


def _warn_of_points(source: Source, first: Line) -> None:
    """Unless some number shows that points are decimal, as 0.5 does."""
    doubtful = None
    for offset, block in source.blocks(first.offset, source.size):
        if b"." in block and _SURE_POINT.search(block):
            return
        if doubtful is None and b"." in block and (found := _THOUSANDS.search(block)):
            start = block.rfind(b"\n", 0, found.start()) + 1
            doubtful = next(source.lines(offset + start)), found[0].decode()
    if doubtful:
        line, cell = doubtful
        source.warn(
            line, f"{cell} is read with a decimal point, but it could mean {cell.replace('.', '')}", _HINT, cell
        )
