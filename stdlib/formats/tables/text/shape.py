"""Tells how a file's rows are laid out.

The last rows give the shape, since only there is a file sure to hold data and not free text.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import chain, islice, takewhile
from typing import NamedTuple

from windlang.stdlib.errors import Location, WindlangError
from windlang.stdlib.formats.tables.text import cells
from windlang.stdlib.formats.tables.text.cells import NUMBER, Notation, Separator, is_content, is_text
from windlang.stdlib.formats.tables.text.source import Source
from windlang.stdlib.series.stamps import is_stamp

SAMPLE_ROWS = 12
MOST_CLOSING_LINES = 60
_IN_QUOTES = re.compile(r'"[^"]*+"')
_OPENS_WITH_DIGIT = re.compile(r"""[\s"',;]*+[-+−]?\.?[0-9]""")
_UNSTATED = Notation()


class Shape(NamedTuple):
    separator: Separator
    width: int  # cells in a row
    filled: int  # the same, less the empty ones that end every sampled row
    text_columns: frozenset[int]
    stamp_columns: frozenset[int]  # those of the text columns that hold dates or times of day
    sample: list[list[str]]  # the last rows, from the bottom up
    notation: Notation

    @property
    def lead(self) -> int:
        """The first column that holds anything."""
        return next((column for column in range(self.width) if any(row[column] for row in self.sample)), 0)

    def split(self, text: str) -> list[str]:
        return self.notation.split(text, self.separator)

    def numeric_cells(self, row: list[str]) -> list[str]:
        return [cell for column, cell in enumerate(row) if column not in self.text_columns]

    def is_stamped(self, row: list[str]) -> bool:
        return any(is_stamp(row[column]) for column in self.stamp_columns if column < len(row))


def find_shape(
    source: Source, start: int = 0, notation: Notation = _UNSTATED, separator: Separator | None = None
) -> Shape:
    lines = _last_rows(source, start, notation)
    separator = separator or _separator(lines, notation)
    rows = [notation.split(line, separator) for line in lines]
    counts = Counter(map(len, rows))
    width = max(counts, key=lambda count: (counts[count], count))
    rows = [row for row in rows if len(row) == width]
    columns = list(zip(*rows, strict=True))
    texts = frozenset(at for at, column in enumerate(columns) if _mostly(is_text, column))
    stamps = frozenset(at for at in texts if _mostly(is_stamp, columns[at]))
    return Shape(separator, width, max(len(trimmed(row)) for row in rows), texts, stamps, rows, notation)


def trimmed(row: list[str]) -> list[str]:
    end = len(row)
    while end and not row[end - 1]:
        end -= 1
    return row[:end]


def _last_rows(source: Source, start: int, notation: Notation) -> list[str]:
    """The last unbroken run of lines with numbers, less those with far fewer than the last few have."""
    content = (line.text for line in source.lines_backwards(start) if is_content(line.text))
    tail = list(islice(content, MOST_CLOSING_LINES))
    # Words below rows that open with digits are a closing remark, though they may hold a date or a count.
    closing = list(takewhile(lambda text: not _OPENS_WITH_DIGIT.match(text), tail))
    rows = list(takewhile(_OPENS_WITH_DIGIT.match, tail[len(closing) :][:SAMPLE_ROWS]))
    if closing and len(rows) > min(
        max(sum(bool(_count_numbers(text, notation)) for text in closing), 1), SAMPLE_ROWS - 1
    ):
        tail = tail[len(closing) :] if _count_numbers(rows[0], notation) else tail
    run: list[tuple[str, int]] = []
    for text in chain(tail, content):
        if numbers := _count_numbers(text, notation):
            run.append((text, numbers))
        if len(run) == SAMPLE_ROWS or (run and not numbers):
            break
    if not run:
        raise no_data(source)
    most = max(numbers for _, numbers in islice(run, 3))
    is_all_data = len(run) == SAMPLE_ROWS
    return [text for at, (text, numbers) in enumerate(run) if is_all_data or at == 0 or 2 * numbers >= most]


def _count_numbers(text: str, notation: Notation) -> int:
    numbers = len(cells.NUMBER_IN_LINE.findall(text))
    if numbers < 2:
        words = notation.split(text.replace(";", " "), Separator.BLANKS)
        return sum(bool(NUMBER.fullmatch(word)) for word in words) or numbers
    return numbers


def _separator(lines: list[str], notation: Notation) -> Separator:
    unquoted = [_IN_QUOTES.sub("0", line) for line in lines]
    commas_are_decimal = notation.decimal == "," and unquoted == lines
    for separator in (separator for separator in Separator if separator.is_mark):
        if separator is Separator.COMMA and commas_are_decimal:
            continue
        rows = [notation.split(line, separator) for line in unquoted if separator in line]
        rows = [row for row in rows if _is_well_split(row, separator)]
        if 2 * len(rows) >= len(lines) and not (separator is Separator.TAB and _is_aligned_by_tabs(rows)):
            return separator
    words = [word for line in unquoted for word in line.split() if "," in word and not commas_are_decimal]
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


def _mostly(holds: Callable[[str], bool], column: Iterable[str]) -> bool:
    votes = [holds(cell) for cell in column if not cells.MISSING.fullmatch(cell)]
    return 2 * sum(votes) > len(votes)


def no_data(source: Source) -> WindlangError:
    hint = "a data file has rows of numbers, parted by blanks, tabs, commas or semicolons"
    return WindlangError("this file has no rows of numbers", hint, Location(source.path))
