"""Reads the rows of data: a block at a time where they are plain numbers, and cell by cell where they are not."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.formats.tables.text import cells
from windlang.stdlib.formats.tables.text.blocks import parse_block
from windlang.stdlib.formats.tables.text.cells import NUMBER, Separator, is_content, split_row
from windlang.stdlib.formats.tables.text.shape import SAMPLE_ROWS, Shape, trimmed
from windlang.stdlib.formats.tables.text.source import Line, Source

_SIMPLE_NUMBERS = re.compile(r"[-+.0-9Ee]*+")
_WHOLE_PART = re.compile(r"^[-+]?[0-9]*+")
_AS_PATTERN = str.maketrans("123456789-", "000000000+")
_GROUPING_HINT = "save the numbers without thousands separators"


class Body(NamedTuple):
    values: Floats  # a contiguous row for each column
    labels: dict[int, list[str]]  # the columns of text, whose rows of `values` mean nothing


class BodyReader:
    """Reads `width` columns from `first` on.

    A `list_directed` reader follows Fortran: it ignores further cells, and it takes no column of text.
    """

    def __init__(self, source: Source, shape: Shape, first: Line, width: int, *, list_directed: bool = False) -> None:
        self._source = source
        self._shape = shape
        self._first = first
        self._width = width
        self._list_directed = list_directed
        self._decimal = self._decimal_mark()
        self._labels: dict[int, list[str]] = {}
        self._strays: dict[int, tuple[Line, str]] = {}  # the first text in each column of numbers
        self._stray_counts: Counter[int] = Counter()
        self._asterisks: list[tuple[Line, str]] = []
        self._commented: list[Line] = []  # comments that could be rows whose label starts with #

    def read(self) -> Body:
        stop = self._end_of_rows()
        guessed = set() if self._list_directed else {at for at in self._shape.text_columns if at < self._width}
        values = self._read_blocks(stop, guessed)
        # The sample can mislead, so the whole column decides: it is text if it holds more text than numbers.
        found = {at for at, count in self._stray_counts.items() if count > np.count_nonzero(~np.isnan(values[at]))}
        faults = [stray for at, stray in self._strays.items() if at not in found or self._list_directed]
        if faults:
            raise self._not_a_number(*min(faults))
        if found != guessed:
            values = self._read_blocks(stop, found)
        for line, cell in self._strays.values():
            if cells.GROUPED_DIGITS.fullmatch(cell):
                raise self._not_a_number(line, cell)
        if self._asterisks:
            line, cell = min(self._asterisks)
            message = f"asterisks stand for {len(self._asterisks)} values, which are read as missing"
            self._source.warn(line, message, "they were too wide for the format that wrote them", cell)
        if self._commented:
            message = f"{len(self._commented)} lines that could be rows are left out as comments"
            self._source.warn(self._commented[0], message, "if they are data, put their labels in quotes")
        return Body(values, self._labels)

    def _read_blocks(self, stop: int, text_columns: set[int]) -> Floats:
        self._labels = {column: [] for column in text_columns}
        self._strays, self._stray_counts, self._asterisks, self._commented = {}, Counter(), [], []
        values, rows, start = np.empty((self._width, 0)), 0, self._first.offset
        for offset, block in self._source.blocks(start, stop):
            part = None if text_columns else self._quickly(block)
            if part is None:
                part = self._cell_by_cell(self._source.lines_of(offset, block))
            needed = rows + part.shape[1]
            if needed > values.shape[1]:
                share_read = (offset + len(block) - start) / (stop - start)
                room = needed if share_read == 1 else min(int(1.05 * needed / share_read), 200 * needed)
                values, earlier = np.empty((self._width, room)), values
                values[:, :rows] = earlier[:, :rows]
            values[:, rows:needed], rows = part, needed
        return values[:, :rows]

    def _quickly(self, block: bytes) -> Floats | None:
        if self._decimal == ",":
            if b"." in block or self._shape.separator is Separator.COMMA:
                return None
            block = block.replace(b",", b".")
        part = parse_block(block, self._shape.separator)
        if part is None or len(part) < self._width:
            return None
        return part[: self._width] if self._list_directed or np.isnan(part[self._width :]).all() else None

    def _cell_by_cell(self, lines: Iterable[Line]) -> Floats:
        kept = []
        for line in lines:
            if is_content(line.text):
                kept.append(line)
            elif 0 in self._labels and len(row := self._split(line)) == self._width and any(map(NUMBER.fullmatch, row)):
                self._commented.append(line)
        values = np.empty((self._width, len(kept)))
        for column, texts in enumerate(zip(*map(self._row, kept), strict=True)):
            values[column] = self._numbers(column, texts, kept)
            if column in self._labels:
                self._labels[column] += map(cells.unguarded, texts)
        return values

    def _split(self, line: Line) -> list[str]:
        row = split_row(line.text, self._shape.separator)
        if len(row) < self._width and all(row) and not self._shape.text_columns:
            # One row may be parted by blanks where the others have tabs.
            mixed = self._list_directed and self._decimal == "."
            words = split_row(line.text, Separator.BLANKS_OR_COMMAS if mixed else Separator.BLANKS)
            if len(words) >= self._width and all(map(NUMBER.fullmatch, words)):
                return words
        return row

    def _row(self, line: Line) -> list[str]:
        row = self._split(line)
        if '"' in line.text and cells.has_open_quote(line.text, self._shape.separator):
            raise self._source.error(line, "a quote is not closed in this row", "a cell cannot hold a line break")
        if len(row) < self._width or (any(row[self._width :]) and not self._list_directed):
            count = len(row) if len(row) < self._width else len(trimmed(row))
            hint = "mend the row, or put # before it"
            if count < self._width:
                hint += "; write NaN for a missing value"
            elif self._shape.separator is Separator.COMMA:
                hint += "; a comma inside a number splits it in two"
            raise self._source.error(line, f"expected {self._width} values in this row, found {count}", hint)
        return row[: self._width]

    def _numbers(self, column: int, texts: Sequence[str], lines: list[Line]) -> list[float]:
        if self._decimal == "." and _SIMPLE_NUMBERS.fullmatch("".join(texts)):
            try:
                return list(map(float, texts))
            except ValueError:
                pass  # an empty cell, or a fault that is named below
        return [self._number(column, cell, line) for cell, line in zip(texts, lines, strict=True)]

    def _number(self, column: int, cell: str, line: Line) -> float:
        if not NUMBER.fullmatch(cell):
            if not cells.MISSING.fullmatch(cell):
                self._strays.setdefault(column, (line, cell))
                self._stray_counts[column] += 1
            return np.nan
        if column in self._labels:
            return cells.value_of(cell)
        if ("," if self._decimal == "." else ".") in cell:
            marks = "points" if self._decimal == "." else "commas"
            message = f"{cell[:40]} is unclear, as other numbers in this file have decimal {marks}"
            raise self._source.error(line, message, f"use one decimal mark throughout, and {_GROUPING_HINT}", cell)
        if cell.startswith("*"):
            self._asterisks.append((line, cell))
        return cells.value_of(cell)

    def _not_a_number(self, line: Line, cell: str) -> WindlangError:
        hint = _GROUPING_HINT if cells.GROUPED_DIGITS.fullmatch(cell) else "mend it, or write NaN for a missing value"
        return self._source.error(line, f"expected a number, found {cell[:40]!r}", hint, cell)

    def _decimal_mark(self) -> str:
        separator = self._shape.separator
        content = (line for line in self._source.lines(self._first.offset) if is_content(line.text))
        top = [split_row(line.text, separator) for line in islice(content, SAMPLE_ROWS)]
        sampled = [cell for row in top + self._shape.sample for cell in self._shape.numeric_cells(row)]
        commas = [cell for cell in sampled if "," in cell and NUMBER.fullmatch(cell)]
        points = [cell for cell in sampled if "." in cell]
        if not (commas or points) and separator is Separator.SEMICOLON:
            blocks = self._source.blocks(self._first.offset, self._source.size)
            return "," if any(re.search(rb"[0-9],[0-9]", block) for _, block in blocks) else "."
        if len(commas) <= len(points):
            return "."
        if separator is not Separator.SEMICOLON and all(map(cells.GROUPED_DIGITS.fullmatch, commas)):
            line = next(line for line in self._source.lines(self._first.offset) if commas[0] in line.text)
            message = f"the comma in {commas[0]} could be a decimal comma or a thousands separator"
            raise self._source.error(line, message, f"use decimal points, and {_GROUPING_HINT}", commas[0])
        return ","

    def _end_of_rows(self) -> int:
        """The offset up to which rows are read: the end of the file, or the start of a last row that was cut short."""
        content = (line for line in self._source.lines_backwards(self._first.offset) if is_content(line.text))
        last, *earlier = [*islice(content, SAMPLE_ROWS)] or [self._first]
        row = self._split(last)
        if not earlier or not (len(row) < self._width or (not last.ended and self._ends_early(row, earlier))):
            return self._source.size
        is_row = any(map(NUMBER.fullmatch, row))
        self._source.warn(last, f"the last {'row is cut short' if is_row else 'line is not data'}, and is left out")
        return last.offset

    def _ends_early(self, row: list[str], earlier: list[Line]) -> bool:
        """Whether a row with no line end stops within its last number."""
        if len(row) > self._width or self._width - 1 in self._shape.text_columns:
            return False
        if (row[-1] and cells.is_text(row[-1]) and NUMBER.fullmatch(row[-1] + "0")) or row[-1] == "-":
            return True
        patterns = {_pattern(self._split(line)[-1]) for line in earlier}
        usual, last = patterns.pop(), _pattern(row[-1])
        has_exponent = "E" in usual.upper()
        is_regular = not patterns and len(earlier) >= (2 if has_exponent else SAMPLE_ROWS - 1)
        return is_regular and bool(row[-1]) and last != usual and usual.startswith(last)


def _pattern(cell: str) -> str:
    """What follows a number's whole part, with its digits and signs made alike: .000E+00."""
    return _WHOLE_PART.sub("", cell).translate(_AS_PATTERN)
