"""Tells whether a file's numbers have decimal points or decimal commas."""

import re
from itertools import islice

from windlang.stdlib.formats.tables.text.cells import GROUPED_DIGITS, NUMBER, Separator, is_content
from windlang.stdlib.formats.tables.text.shape import SAMPLE_ROWS, Shape
from windlang.stdlib.formats.tables.text.source import Line, Source

_HINT = 'say which: decimal="," or decimal="."; the other mark then parts thousands'
_CELL = r'(?<![^\s;,|"])[-+]?{}(?![^\s;,|"])'
_GROUPED = "[1-9][0-9]{0,2}P[0-9]{3}"  # P stands for the mark
_SURE = rf"(?!{_GROUPED}(?![0-9Ee]))[0-9]*+P[0-9]++(?:[Ee][-+]?[0-9]++)?"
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
        if _has_hundreds_beside_groups(shape, rows):
            _warn_of_groups(source, first, ",")
        return ","
    if not (commas or points) and shape.separator is Separator.SEMICOLON:
        blocks = source.blocks(first.offset, source.size)
        if any(re.search(rb"[0-9],[0-9]", block) for _, block in blocks):
            return ","
    # Semicolons come from countries that write 1.201 for 1201.
    is_doubtful = not commas and all(map(GROUPED_DIGITS.fullmatch, points))
    if is_doubtful and (shape.separator is Separator.SEMICOLON or _has_hundreds_beside_groups(shape, rows)):
        _warn_of_groups(source, first, ".")
    return "."


def _has_hundreds_beside_groups(shape: Shape, rows: list[list[str]]) -> bool:
    """Whether a column has such as 950 beside 1.201."""
    columns = zip(*(row for row in rows if len(row) == shape.width), strict=True)
    return any(any(map(_HUNDREDS.fullmatch, each)) and any(map(GROUPED_DIGITS.fullmatch, each)) for each in columns)


def _warn_of_groups(source: Source, first: Line, mark: str) -> None:
    """Unless some number shows that the mark is decimal, as 0.5 does."""
    grouped, sure = (re.compile(_CELL.format(each.replace("P", f"[{mark}]")).encode()) for each in (_GROUPED, _SURE))
    doubtful = None
    for offset, block in source.blocks(first.offset, source.size):
        if mark.encode() not in block:
            continue
        if sure.search(block):
            return
        if doubtful is None and (found := grouped.search(block)):
            doubtful = next(source.lines(offset + block.rfind(b"\n", 0, found.start()) + 1)), found[0].decode()
    if doubtful:
        line, cell = doubtful
        message = f"{cell} is read with a decimal {'point' if mark == '.' else 'comma'}"
        source.warn(line, f"{message}, but it could mean {cell.replace(mark, '')}", _HINT, cell)
