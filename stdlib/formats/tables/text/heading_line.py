"""Splits one line above the data into a title or a unit for each column."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from windlang.stdlib.formats.tables.text.cells import COMMENT, NUMBER, Separator, is_content, split
from windlang.stdlib.formats.tables.text.shape import Shape, trimmed
from windlang.stdlib.formats.tables.text.source import Line

_BRACKETED_OR_WORD = re.compile(r"\([^()]*+\)(?!\S)|\[[^\[\]]*+\](?!\S)|\S++")
_AFTER_UNITS = re.compile(r"(?<=[)\]])\s++")
_COLUMN_NUMBER = re.compile(r"(?<=[)\]\s])\(?+([0-9]++)\)?+")
_SPACED_TITLE = re.compile(r"\S++(?: \S++)*+")
_LONGEST_SPACED_TITLE = 40
_MOST_ALIGNED_TITLES = 500


@dataclass(frozen=True, eq=False)
class HeadingLine:
    """A line that may hold headings for rows of `shape`. A method gives nothing if the line cannot be what it asks."""

    line: Line
    shape: Shape
    first_row: str

    @property
    def is_comment(self) -> bool:
        return not is_content(self.line.text)

    @property
    def lacks_mark(self) -> bool:
        """Whether it is without the mark that parts the data, as free text is."""
        return self.shape.separator.is_mark and self.shape.separator not in self.line.text

    def words(self, *, of_units: bool = False) -> list[str]:
        """Its likeliest cells, however many they are."""
        return trimmed(next(self._readings(of_units)))

    def titles(self) -> list[str]:
        """One title for each column."""
        shape = self.shape
        for reading in map(self._spread, self._readings(of_units=False)):
            titles = trimmed(reading) if len(trimmed(reading)) >= shape.filled else reading[: shape.width]
            named = sum(map(bool, titles))
            lacks_only_first = 0 < named == len(titles) - 1 and not titles[0]  # as above the index of a DataFrame
            if shape.filled <= len(titles) <= shape.width and (2 * named > len(titles) or lacks_only_first):
                return titles
        return []

    def surplus_titles(self, below: "HeadingLine | None" = None) -> list[str]:
        """More titles than columns, where a mark, units `below` or alignment shows that they are no sentence."""
        titles = self.words()
        if len(titles) <= self.shape.width or self.is_comment:
            return []
        if self.shape.separator.is_mark and not self.lacks_mark:
            return titles
        if below:
            return titles if below.units(len(titles)) else []
        opens_with_time = titles[0].lower() == "time" and len(titles) < 2 * self.shape.width
        return self._over_columns() or (titles if opens_with_time else [])

    def units(self, count: int) -> list[str]:
        """The units of `count` titles."""
        for reading in map(self._spread, self._readings(of_units=True)):
            if len(trimmed(reading)) <= count <= len(reading) or len(reading) == self.shape.width:
                return reading[:count]
        return []

    def _spread(self, reading: list[str]) -> list[str]:
        """Where blanks part the cells, one heading stands over both the date and the time of day of a stamp."""
        shape = self.shape
        is_parted = not shape.separator.is_mark and len(shape.stamp_columns) == 2
        if (
            is_parted
            and len(reading) == shape.width - 1
            and (at := max(shape.stamp_columns)) - 1 in shape.stamp_columns
        ):
            return [*reading[:at], "", *reading[at:]]
        return reading

    def _readings(self, of_units: bool) -> Iterator[list[str]]:
        """The ways to split the line, the likeliest first."""
        text, separator = self.line.text, self.shape.separator
        marker = COMMENT.match(text)
        bare = text[marker.end() :] if marker else text
        if separator.is_mark and (separator in bare or not (marker or separator is Separator.TAB)):
            yield from (split(each, separator) for each in (bare, text))
            return
        if not of_units and (numbered := _numbered_titles(bare)):
            yield numbered
        if marker and "#" in marker[0] and " # " in bare:
            yield [title.strip() for title in bare.split(" # ")]  # as HAWC2 writes them
        if self.shape.width > 1 and '"' not in bare:
            listed = (split(bare, mark) for mark in (Separator.SEMICOLON, Separator.COMMA) if mark in bare)
            yield from (reading for reading in listed if not any(" " in cell for cell in reading))
        if of_units:
            yield split(bare, Separator.BLANKS) if '"' in bare else _BRACKETED_OR_WORD.findall(bare)
        else:
            yield _words_with_units(bare)
            if bare.rstrip().endswith((")", "]")):
                yield _AFTER_UNITS.split(bare.strip())
        if not separator.is_mark:
            yield self._cut_at_fields(bare.rjust(len(text)))
        spaced = _SPACED_TITLE.findall(bare)
        if (self.shape.width > 1 or not marker) and all(len(title) <= _LONGEST_SPACED_TITLE for title in spaced):
            yield spaced

    def _cut_at_fields(self, text: str) -> list[str]:
        """The line cut where the first row's fields end, if its words end there too."""
        row = self.first_row
        pitch, odd = divmod(len(row), self.shape.width)
        ends = [pitch * column for column in range(self.shape.width + 1)]
        if odd or not all(NUMBER.fullmatch(row[start:end].strip()) for start, end in pairwise(ends)):
            ends = [0, *(cell.end() for cell in re.finditer(r"\S+", row))]
        padded = text.ljust(ends[-1])
        parts = [padded[start:end] for start, end in pairwise(ends)]
        is_aligned = all(part.isspace() or (part[0] == " " and part[-1] != " ") for part in parts[1:])
        return [part.strip() for part in parts] if is_aligned and not text[ends[-1] :].strip() else []

    def _over_columns(self) -> list[str]:
        """Titles with wide gaps between them: those that stand over a column, and then the others."""
        spaced = list(_SPACED_TITLE.finditer(self.line.text))
        if self.shape.separator.is_mark or len(spaced) > _MOST_ALIGNED_TITLES:
            return []
        over = [
            [title for title in spaced if title.start() < cell.end() and cell.start() < title.end()]
            for cell in re.finditer(r"\S+", self.first_row)
        ]
        placed = [titles[0] for titles in over if len(titles) == 1]
        if len(set(placed)) != self.shape.width:
            return []
        return [title[0] for title in (*placed, *(title for title in spaced if title not in placed))]


def _numbered_titles(text: str) -> list[str]:
    """Titles with their units, where the number of its column follows each, as HAWCStab2 writes them."""
    titles: list[str] = []
    start = 0
    for number in _COLUMN_NUMBER.finditer(text):
        title = text[start : number.start()].strip()
        if title and number[1] == str(len(titles) + 1) and not text[number.end() :].lstrip().startswith(("[", "(")):
            titles.append(title)
            start = number.end()
    have_units = 2 * sum(title.endswith((")", "]")) for title in titles) > len(titles)
    return titles if have_units and not text[start:].strip() else []


def _words_with_units(text: str) -> list[str]:
    """Words, each with the bracketed units that follow it."""
    quoted = any(quote in text for quote in "\"'“‘")
    titles: list[str] = []
    for word in split(text, Separator.BLANKS) if quoted else _BRACKETED_OR_WORD.findall(text):
        if titles and word.startswith(("(", "[")) and not titles[-1].endswith((")", "]")):
            titles[-1] += f" {word}"
        else:
            titles.append(word)
    return titles
