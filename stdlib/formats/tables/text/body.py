"""Reads the rows of data: a block at a time where they are plain numbers, and cell by cell where they are not."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError, counted
from windlang.stdlib.formats.tables.text import cells
from windlang.stdlib.formats.tables.text.blocks import parse_block
from windlang.stdlib.formats.tables.text.cells import NUMBER, Separator, is_content, split_row
from windlang.stdlib.formats.tables.text.decimal_mark import decimal_mark
from windlang.stdlib.formats.tables.text.extent import end_of_rows
from windlang.stdlib.formats.tables.text.shape import Shape, trimmed
from windlang.stdlib.formats.tables.text.source import Line, Source

_SIMPLE_NUMBERS = re.compile(r"[-+.0-9Ee]*+")
_STAMP_CELL = rb'"?+([0-9]{1,4}+(?::|[-/.][0-9]{1,2}+[-/.])[-+0-9/.:TZ ]*+(?<! ))"?+'
_GROUPING_HINT = 'decimal="," or decimal="." makes the other mark part thousands'


class Body(NamedTuple):
    values: Floats  # a contiguous row for each column
    labels: dict[int, list[str]]  # the columns of text, whose rows of `values` mean nothing
    stop: int  # the offset at which the rows end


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
        self._decimal = decimal_mark(source, shape, first)
        self._labels: dict[int, list[str]] = {}
        self._strays: dict[int, tuple[Line, str]] = {}  # the first text in each column of numbers
        self._stray_counts: Counter[int] = Counter()
        self._asterisks: list[tuple[Line, str]] = []
        self._commented: list[Line] = []  # comments that could be rows whose label starts with #
        self._headings: set[str] = set()
        self._repeated: list[Line] = []

    def read(self, above: Iterable[Line] = ()) -> Body:
        """The lines `above` the rows may come again among them, as where files were joined."""
        self._headings = {line.text for line in above}
        stop = end_of_rows(self._source, self._shape, self._first, self._width, self._split)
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
        if self._repeated:
            message = f"the headings come again among the rows, on {counted(len(self._repeated), 'line')} left out"
            self._source.warn(self._repeated[0], message, "the rows on both sides are read as one table")
        return Body(values, self._labels, stop)

    def _read_blocks(self, stop: int, text_columns: set[int]) -> Floats:
        self._labels = {column: [] for column in text_columns}
        self._strays, self._stray_counts, self._asterisks, self._commented = {}, Counter(), [], []
        self._repeated = []
        values, rows, start = np.empty((self._width, 0)), 0, self._first.offset
        for offset, block in self._source.blocks(start, stop):
            part = self._after_stamps(block) if text_columns else self._quickly(block, self._width)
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

    def _quickly(self, block: bytes, width: int) -> Floats | None:
        if self._shape.notation.missing and any(mark.encode() in block for mark in self._shape.notation.missing):
            return None
        if self._decimal == ",":
            if b"." in block or self._shape.separator is Separator.COMMA:
                return None
            block = block.replace(b",", b".")
        part = parse_block(block, self._shape.separator)
        if part is None or len(part) < width:
            return None
        return part[:width] if self._list_directed or np.isnan(part[width:]).all() else None

    def _after_stamps(self, block: bytes) -> Floats | None:
        """A logger's rows, which are plain numbers once the stamps that open them are cut off."""
        count, separator = len(self._labels), self._shape.separator
        if (
            block.count(b'"') % 2
            or not separator.is_mark
            or count >= self._width
            or set(self._labels) != set(range(count))
        ):
            return None
        pieces = re.split(b"\n" + count * (_STAMP_CELL + re.escape(separator.encode())), b"\n" + block)
        rests = pieces[count + 1 :: count + 1]
        part = None if pieces[0] else self._quickly(b"\n".join(rests), self._width - count)
        if part is None or not part.shape[1] == len(rests) == block.count(b"\n") + (not block.endswith(b"\n")):
            return None
        for column, labels in self._labels.items():
            labels += map(bytes.decode, pieces[column + 1 :: count + 1])
            self._stray_counts[column] += len(rests)
        return np.concatenate([np.full((count, len(rests)), np.nan), part])

    def _cell_by_cell(self, lines: Iterable[Line]) -> Floats:
        kept = []
        for line in lines:
            if line.text in self._headings and is_content(line.text):
                self._repeated.append(line)
            elif is_content(line.text):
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
        row = self._shape.split(line.text)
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
            raise self._source.error(line, message, f"use one decimal mark throughout; {_GROUPING_HINT}", cell)
        if cell.startswith("*"):
            self._asterisks.append((line, cell))
        return cells.value_of(cell)

    def _not_a_number(self, line: Line, cell: str) -> WindlangError:
        marks_a_gap = f'mend it, or if it stands for a missing value, read the file with missing="{cell[:40]}"'
        hint = "mend it, or write NaN for a missing value" if self._list_directed else marks_a_gap
        hint = _GROUPING_HINT if cells.GROUPED_DIGITS.fullmatch(cell) else hint
        return self._source.error(line, f"expected a number, found {cell[:40]!r}", hint, cell)
