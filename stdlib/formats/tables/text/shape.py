"""Tells how a file's rows are laid out, and where they begin.

The last rows give the shape, since only there is a file sure to hold data and not free text.
"""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from windlang.stdlib.errors import Location, WindlangError
from windlang.stdlib.formats.tables.headings import looks_like_units
from windlang.stdlib.formats.tables.text import cells
from windlang.stdlib.formats.tables.text.cells import NUMBER, Separator, is_content, is_text, split_row
from windlang.stdlib.formats.tables.text.source import Line, Source

SAMPLE_ROWS = 12
_IN_QUOTES = re.compile(r'"[^"]*+"')
_DIGIT = re.compile(r"[0-9]")


class Shape(NamedTuple):
    separator: Separator
    width: int  # cells in a row
    filled: int  # the same, less the empty ones that end every sampled row
    text_columns: frozenset[int]
    sample: list[list[str]]  # the last rows, from the bottom up

    def numeric_cells(self, row: list[str]) -> list[str]:
        return [cell for column, cell in enumerate(row) if column not in self.text_columns]


def find_shape(source: Source, start: int = 0) -> Shape:
    lines = _last_rows(source, start)
    separator = _separator(lines)
    rows = [split_row(line, separator) for line in lines]
    counts = Counter(map(len, rows))
    width = max(counts, key=lambda count: (counts[count], count))
    rows = [row for row in rows if len(row) == width]
    text_columns = frozenset(column for column, values in enumerate(zip(*rows, strict=True)) if _mostly_text(values))
    return Shape(separator, width, max(len(trimmed(row)) for row in rows), text_columns, rows)


def find_first_row(source: Source, shape: Shape) -> tuple[list[Line], Line]:
    """The lines above the data, and its first row."""
    above: list[Line] = []
    for first in source.lines():
        if is_content(first.text) and _is_row(split_row(first.text, shape.separator), shape):
            break
        above.append(first)
    else:
        raise _no_data(source)
    # A faulty row at the top belongs to the data, where it is reported, and not to the free text.
    content = [line for line in above if is_content(line.text)]
    while content and _is_faulty_row(split_row(content[-1].text, shape.separator), shape, len(content) > 1):
        first = content.pop()
    return [line for line in above if line.offset < first.offset], first


def trimmed(row: list[str]) -> list[str]:
    end = len(row)
    while end and not row[end - 1]:
        end -= 1
    return row[:end]


def _last_rows(source: Source, start: int) -> list[str]:
    """The last unbroken run of lines with numbers, less those with far fewer than the last few have."""
    run: list[tuple[str, int]] = []
    for line in source.lines_backwards(start):
        if not is_content(line.text):
            continue
        numbers = len(cells.NUMBER_IN_LINE.findall(line.text))
        if numbers < 2:
            numbers = sum(bool(NUMBER.fullmatch(cell)) for cell in split_row(line.text, Separator.BLANKS)) or numbers
        if numbers:
            run.append((line.text, numbers))
        if len(run) == SAMPLE_ROWS or (run and not numbers):
            break
    if not run:
        raise _no_data(source)
    most = max(numbers for _, numbers in islice(run, 3))
    is_all_data = len(run) == SAMPLE_ROWS
    return [text for at, (text, numbers) in enumerate(run) if is_all_data or at == 0 or 2 * numbers >= most]


def _separator(lines: list[str]) -> Separator:
    unquoted = [_IN_QUOTES.sub("0", line) for line in lines]
    for separator in (separator for separator in Separator if separator.is_mark):
        rows = [split_row(line, separator) for line in unquoted if separator in line]
        rows = [row for row in rows if _is_well_split(row, separator)]
        if 2 * len(rows) >= len(lines) and not (separator is Separator.TAB and _is_aligned_by_tabs(rows)):
            return separator
    words = [word for line in unquoted for word in line.split() if "," in word]
    if any(cells.SEVERAL_NUMBERS.fullmatch(word) and not _is_one_number(word) for word in words) or "," in words:
        return Separator.BLANKS_OR_COMMAS
    return Separator.BLANKS


def _is_well_split(row: list[str], separator: Separator) -> bool:
    others = [cell for cell in row if not NUMBER.fullmatch(cell) or cell.endswith(",")]
    if separator is Separator.SEMICOLON or separator is Separator.TAB:
        others = [cell for cell in others if not cells.GROUPED_DIGITS.fullmatch(cell)]
    return len(others) < len(row) and not any(map(cells.SEVERAL_NUMBERS.fullmatch, others))


def _is_aligned_by_tabs(rows: list[list[str]]) -> bool:
    """Whether tabs only line the cells up: their number varies from row to row, and that of the cells does not."""
    return len(set(map(len, rows))) > 1 and len({sum(map(bool, row)) for row in rows}) == 1


def _is_one_number(word: str) -> bool:
    return not word.endswith(",") and bool(NUMBER.fullmatch(word) or cells.GROUPED_DIGITS.fullmatch(word))


def _mostly_text(column: Iterable[str]) -> bool:
    votes = [not NUMBER.fullmatch(cell) for cell in column if not cells.MISSING.fullmatch(cell)]
    return 2 * sum(votes) > len(votes)


def _is_row(row: list[str], shape: Shape) -> bool:
    if len(trimmed(row)) > shape.width or len(row) < shape.filled:
        return False
    # A column with nothing in the sample may yet be one of text, so it has no say.
    known = [
        cell
        for column, cell in enumerate(row[: shape.width])
        if column not in shape.text_columns and any(each[column] for each in shape.sample)
    ]
    return any(cell.strip("-") for cell in known) and not (any(map(is_text, known)) or _are_numbered_titles(row, shape))


def _are_numbered_titles(row: list[str], shape: Shape) -> bool:
    """Titles such as heights above a column of time stamps, or the numbers that pandas gives to columns."""
    if len(row) > 2 and row == ["", *map(str, range(len(row) - 1))]:
        return True
    stamped = 0 in shape.text_columns and all(each[0][:1].isdigit() for each in shape.sample if each != row)
    return stamped and bool(row[0]) and not _DIGIT.search(row[0]) and row not in shape.sample[:1]


def _is_faulty_row(row: list[str], shape: Shape, has_lines_above: bool) -> bool:
    numeric = shape.numeric_cells(row)
    numbers, texts = sum(bool(NUMBER.fullmatch(cell)) for cell in numeric), sum(map(is_text, numeric))
    if looks_like_units(row) and texts:
        return False
    if len(row) != shape.width:
        return numbers > texts
    if not numbers:
        return has_lines_above and bool(shape.text_columns) and not any(numeric) and not looks_like_units(row)
    return bool(NUMBER.fullmatch(row[0]))


def _no_data(source: Source) -> WindlangError:
    hint = "a data file has rows of numbers, parted by blanks, tabs, commas or semicolons"
    return WindlangError("this file has no rows of numbers", hint, Location(source.path))
