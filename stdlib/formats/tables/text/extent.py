"""Where a file's rows begin and end. A doubtful line at either end stays a row, unless a warning says otherwise."""

import re
from collections.abc import Callable
from itertools import islice, pairwise, takewhile

from windlang.stdlib.formats.tables.headings import is_units, looks_like_units
from windlang.stdlib.formats.tables.text.cells import NUMBER, is_content, is_text, value_of
from windlang.stdlib.formats.tables.text.shape import MOST_CLOSING_LINES, SAMPLE_ROWS, Shape, no_data, trimmed
from windlang.stdlib.formats.tables.text.source import Line, Source

_DIGIT = re.compile(r"[0-9]")
_OPENS_LIKE_A_NUMBER = re.compile(r"[-+−]?\.?[0-9]|[-+]$")
_WHOLE_PART = re.compile(r"^[-+]?[0-9]*+")
_AS_PATTERN = str.maketrans("123456789-", "000000000+")
_SUMMARY = re.compile(
    r"(?i)\b(?:(?:sub)?totals?|sum|mean|average|avg|median|min(?:imum)?|max(?:imum)?|std|count|summe|gesamt|mittelwert)"
)


def find_first_row(
    source: Source, shape: Shape, start: int = 0, *, seeks_titles: bool = True
) -> tuple[list[Line], Line]:
    """The lines from `start` up to the data, and its first row."""
    above: list[Line] = []
    content: list[Line] = []
    for first in source.lines(start):
        if is_content(first.text):
            row = shape.split(first.text)
            if _is_row(row, shape) and not (seeks_titles and _are_numbered_titles(row, shape, content)):
                break
            content.append(first)
        above.append(first)
    else:
        raise no_data(source)
    # A faulty row at the top belongs to the data, where it is reported, and not to the free text.
    while content and _is_faulty_row(shape.split(content[-1].text), shape, content[-2:-1], seeks_titles=seeks_titles):
        first = content.pop()
    return [line for line in above if line.offset < first.offset], first


def could_be_titles(row: list[str], shape: Shape) -> bool:
    """Whether a first row has rising whole numbers, as heights are, over columns that have fractions."""
    numbers = [cell for cell in shape.numeric_cells(row) if cell]
    if len(numbers) < 2 or not all(cell.isascii() and cell.isdigit() for cell in numbers):
        return False
    below = [cell for each in shape.sample if each != row for cell in shape.numeric_cells(each) if cell]
    rise = all(value_of(first) < value_of(second) for first, second in pairwise(numbers))
    return rise and len(shape.sample) > 3 and 2 * sum(cell.isdigit() for cell in below) < len(below)


def could_be_heights(row: list[str], below: list[str], shape: Shape) -> bool:
    """Whether a first row is a further heading, such as each sensor's height: whole numbers far from the next row's."""
    pairs = list(zip(shape.numeric_cells(row), shape.numeric_cells(below), strict=False))
    if len(pairs) < 2 or shape.text_columns or not all(top.isdigit() and value_of(top) > 1 for top, _ in pairs):
        return False
    are_far = [not cell.isdigit() and abs(value_of(cell) / value_of(top) - 1) > 0.5 for top, cell in pairs]
    return 2 * sum(are_far) > len(pairs)


def end_of_rows(source: Source, shape: Shape, first: Line, width: int, split: Callable[[Line], list[str]]) -> int:
    """The offset up to which rows are read: before any closing lines, and before a last row that was cut short."""
    content = (line for line in source.lines_backwards(first.offset) if is_content(line.text))
    tail, stop = [*islice(content, MOST_CLOSING_LINES + SAMPLE_ROWS)] or [first], source.size
    closing = list(takewhile(lambda line: _is_closing(split(line), shape), tail[:-1]))
    if 0 < len(closing) <= MOST_CLOSING_LINES and len(tail) - len(closing) >= min(len(closing), 3):
        what = "line is not data, and is" if len(closing) == 1 else f"{len(closing)} lines are not data, and are"
        source.warn(closing[-1], f"the last {what} left out")
        tail, stop = tail[len(closing) :], closing[-1].offset
    last, *earlier = tail[:SAMPLE_ROWS]
    row = split(last)
    may_be_cut = not last.ended and len(row) == width and width - 1 not in shape.text_columns
    if earlier and (len(row) < width or (may_be_cut and _ends_early(row[-1], [split(line)[-1] for line in earlier]))):
        source.warn(last, "the last row is cut short, and is left out")
        return last.offset
    return stop


def _is_row(row: list[str], shape: Shape) -> bool:
    if len(trimmed(row)) > shape.width or len(row) < shape.filled:
        return False
    # A column with nothing in the sample may yet be one of text, so it has no say.
    known = [
        cell
        for column, cell in enumerate(row[: shape.width])
        if column not in shape.text_columns and any(each[column] for each in shape.sample)
    ]
    if any(map(is_text, known)):
        return False
    return any(cell.strip("-") for cell in known) or (any(known) and shape.is_stamped(row))


def _are_numbered_titles(row: list[str], shape: Shape, above: list[Line]) -> bool:
    """Titles such as heights above a column of time stamps, or the numbers that pandas gives to columns."""
    if len(row) > 2 and row == ["", *map(str, range(len(row) - 1))]:
        return True
    if row in shape.sample[:1] or not all(each[0] for each in shape.sample if each != row):
        return False
    labels = [each[0] for each in shape.sample if each != row and 0 in shape.text_columns]
    stamped = 0 in shape.stamp_columns or (len(labels) > 2 and all(label[:1].isdigit() for label in labels))
    if not row[0]:
        return not _has_width(above[-1:], shape) and (stamped or could_be_titles(row, shape))
    return stamped and is_text(row[0]) and not _DIGIT.search(row[0])


def _is_faulty_row(row: list[str], shape: Shape, above: list[Line], *, seeks_titles: bool) -> bool:
    numbers, texts = _numbers_and_texts(row, shape)
    if texts and looks_like_units(row):
        return False
    if len(row) != shape.width:
        return numbers > texts
    if shape.is_stamped(row) or NUMBER.fullmatch(row[0]):
        return True
    is_labelled = shape.lead in shape.text_columns - shape.stamp_columns
    if numbers:
        return not seeks_titles or (is_labelled and texts > 0 and _has_width(above, shape))
    if texts or not shape.text_columns or (seeks_titles and not above):
        return False
    # With nothing but dashes, only its label tells a row from units.
    return not looks_like_units(row) or (is_labelled and is_text(row[shape.lead]) and not is_units(row[shape.lead]))


def _has_width(lines: list[Line], shape: Shape) -> bool:
    return any(shape.filled <= len(trimmed(shape.split(line.text))) <= shape.width for line in lines)


def _is_closing(row: list[str], shape: Shape) -> bool:
    """Whether a line at the end is a sentence or a summary, such as a total, and so no row, not even a faulty one."""
    numbers, texts = _numbers_and_texts(row, shape)
    label, fits = next(filter(None, row), ""), len(row) == shape.width
    if label.startswith("*") and texts and not any(map(_DIGIT.search, row)):
        return True  # a banner, and not values that were too wide
    if shape.is_stamped(row) and (fits or texts <= numbers):
        return False
    if shape.lead in shape.stamp_columns and is_text(label) and not _OPENS_LIKE_A_NUMBER.match(label):
        return not fits or texts > 0 or bool(_SUMMARY.search(label))
    if shape.lead not in shape.text_columns and is_text(label) and not _OPENS_LIKE_A_NUMBER.match(label):
        return not fits or is_text(row[shape.lead])
    if not fits:
        return texts > numbers or (not numbers and not _OPENS_LIKE_A_NUMBER.match(label))
    return shape.lead in shape.text_columns - shape.stamp_columns and texts > 1 and not numbers


def _numbers_and_texts(row: list[str], shape: Shape) -> tuple[int, int]:
    numeric = shape.numeric_cells(row)
    return sum(bool(NUMBER.fullmatch(cell)) for cell in numeric), sum(map(is_text, numeric))


def _ends_early(last: str, earlier: list[str]) -> bool:
    """Whether the last cell of a row with no line end stops within its number, to judge by the cells above it."""
    if (last and is_text(last) and NUMBER.fullmatch(last + "0")) or last == "-":
        return True
    patterns = set(map(_pattern, earlier))
    usual = patterns.pop()
    is_regular = not patterns and len(earlier) >= (2 if "E" in usual.upper() else SAMPLE_ROWS - 1)
    return is_regular and bool(last) and _pattern(last) != usual and usual.startswith(_pattern(last))


def _pattern(cell: str) -> str:
    """What follows a number's whole part, with its digits and signs made alike: .000E+00."""
    return _WHOLE_PART.sub("", cell).translate(_AS_PATTERN)
