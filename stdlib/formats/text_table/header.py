"""Finds the titles and units among the lines above the data."""

import re
from collections.abc import Iterator
from itertools import pairwise

from windlang.stdlib.formats.headings import Headings, holds_numbers, is_units, looks_like_units, title_and_units
from windlang.stdlib.formats.text_table import cells
from windlang.stdlib.formats.text_table.cells import COMMENT, NUMBER, Separator, is_content, split, unguarded
from windlang.stdlib.formats.text_table.shape import Shape, trimmed
from windlang.stdlib.formats.text_table.source import Line, Source

_RULE = re.compile(r"(?=.*(?:--|==|__))[-=_+:|\s,;]*+")
_BRACKETED_OR_WORD = re.compile(r"\([^()]*+\)(?!\S)|\[[^\[\]]*+\](?!\S)|\S++")
_SPACED_TITLE = re.compile(r"\S++(?: \S++)*+")
_LONGEST_SPACED_TITLE = 40
_MOST_ALIGNED_TITLES = 500
_AFTER_UNITS = re.compile(r"(?<=[)\]])\s++")
_REMARK_HINT = "put quotes round a title that holds a blank, and # before a line that is a remark"


class Header:
    """Reads lines as titles or units for rows of one shape."""

    def __init__(self, source: Source, shape: Shape, first_row: Line) -> None:
        self._source = source
        self._shape = shape
        self._first_row = first_row

    def find(self, above: list[Line]) -> Headings:
        lines = [line for line in _unwrapped(above, self._shape.separator) if _has_words(line)]
        plain = [line for line in lines if is_content(line.text)]
        if len(plain) == 4 and plain[0].text.lstrip('"').startswith("TOA5"):
            lines = plain = plain[:3]  # a Campbell logger's fourth line says how each channel was averaged
        self._check_free_text(plain[:-1])
        found = self._with_units_row(lines[-2:]) or self._with_units_row(plain[-2:]) or self._titles_only(lines, plain)
        return found or Headings([], [])

    def at(self, title_line: Line | None, unit_line: Line | None) -> Headings:
        """The headings on lines that are known to hold them, however many they are."""
        titles: list[str] = []
        units: list[str] = []
        if title_line:
            header = self._for_given(title_line)
            titles = header._titles(title_line) or header._surplus_titles(title_line) or header._words(title_line)
        if unit_line:
            header = self._for_given(unit_line)
            units = header._units(unit_line, len(titles) or self._shape.width) or header._words(
                unit_line, of_units=True
            )
        return Headings([*map(unguarded, titles)], [*map(unguarded, units)])

    def _for_given(self, line: Line) -> "Header":
        """A line that is known to hold headings may part them by blanks, whatever parts the data."""
        shape = self._shape._replace(separator=Separator.BLANKS) if self._is_spaced(line) else self._shape
        return Header(self._source, shape, self._first_row)

    def _words(self, line: Line, of_units: bool = False) -> list[str]:
        return trimmed(next(self._readings(line.text, of_units)))

    def _with_units_row(self, lines: list[Line]) -> Headings | None:
        if len(lines) < 2:
            return None
        title_line, unit_line = lines
        titles = self._titles(title_line) or self._surplus_titles(title_line, unit_line)
        units = self._units(unit_line, len(titles)) if titles else []
        has_symbol = any(is_units(cell) and len(cell) > 1 for cell in units)
        is_certain = self._shape.separator.is_mark and has_symbol and not holds_numbers(units)
        if not (looks_like_units(units) or is_certain) or (self._is_spaced(title_line) and not _bracketed(units)):
            return self._with_unmatched_units(title_line, unit_line)
        return self._fitted(title_line, Headings([*map(unguarded, titles)], [*map(unguarded, units)]))

    def _with_unmatched_units(self, title_line: Line, unit_line: Line) -> Headings | None:
        """Bracketed units that do not pair off with the line above them."""
        units = self._words(unit_line, of_units=True)
        if not _bracketed(units) or not (is_content(title_line.text) and is_content(unit_line.text)):
            return None
        if titles := self._titles(title_line):
            message = f"there are {len(units)} units for {len(titles)} titles, so the units are left out"
            self._source.warn(unit_line, message, "write (-) for a channel that has none")
            return Headings([*map(unguarded, titles)], [])
        count = len(self._words(title_line))
        message = f"this line has {count} titles and the next {len(units)} units, for {self._shape.filled} columns"
        raise self._source.error(title_line, message, _REMARK_HINT)

    def _titles_only(self, lines: list[Line], plain: list[Line]) -> Headings | None:
        for line in (*plain[-1:], *lines[-1:]):
            if titles := self._titles(line) or (self._surplus_titles(line) if line in plain else []):
                self._check_titles(line, titles, plain[-2] if line in plain[1:] else None)
                return self._parted(line, titles)
        if len(plain) > 1 and (found := self._with_units_row(plain[-3:-1])):
            self._source.warn(plain[-1], "this line is neither titles, units nor data, and is left out")
            return found
        if len(plain) > 1 and (titles := self._titles(plain[-2])):
            self._source.warn(plain[-1], "this line is neither titles, units nor data, and is left out")
            return self._parted(plain[-2], titles)
        if plain:
            self._report_misfit(plain[-1])
        return None

    def _parted(self, line: Line, headings: list[str]) -> Headings:
        if _bracketed(headings):
            return self._fitted(line, Headings([""] * len(headings), headings))
        pairs = [title_and_units(unguarded(heading)) for heading in headings]
        return self._fitted(line, Headings([title for title, _ in pairs], [units for _, units in pairs]))

    def _fitted(self, line: Line, headings: Headings) -> Headings:
        width = self._shape.width
        if surplus := headings.titles[width:]:
            message = f"there are {len(headings.titles)} titles for {width} columns, so these are left out: "
            hint = "check that the other titles belong to the columns that got them"
            self._source.warn(line, message + ", ".join(surplus[:12]), hint)
        return headings.fitted(min(width, len(headings.titles)))

    def _titles(self, line: Line) -> list[str]:
        """The line as one title for each column, or nothing if it cannot be that."""
        for reading in self._readings(line.text):
            titles = trimmed(reading) if len(trimmed(reading)) >= self._shape.filled else reading[: self._shape.width]
            named = sum(map(bool, titles))
            is_named = 2 * named > len(titles) or (named and named == len(titles) - 1 and not titles[0])
            if self._shape.filled <= len(titles) <= self._shape.width and is_named:
                return titles
        return []

    def _surplus_titles(self, line: Line, unit_line: Line | None = None) -> list[str]:
        """More titles than columns, where something shows that they are not the words of a sentence."""
        titles = self._words(line)
        if len(titles) <= self._shape.width or not is_content(line.text):
            return []
        if self._shape.separator.is_mark and not self._is_spaced(line):
            return titles
        if unit_line:
            return titles if self._units(unit_line, len(titles)) else []
        opens_with_time = titles[0].lower() == "time" and len(titles) < 2 * self._shape.width
        return self._above_numbers(line.text) or (titles if opens_with_time else [])

    def _above_numbers(self, text: str) -> list[str]:
        """Titles with wide gaps between them: those that stand over a column, and then the others."""
        spaced = list(_SPACED_TITLE.finditer(text))
        if self._shape.separator.is_mark or len(spaced) > _MOST_ALIGNED_TITLES:
            return []
        over = [
            [title for title in spaced if title.start() < cell.end() and cell.start() < title.end()]
            for cell in re.finditer(r"\S+", self._first_row.text)
        ]
        placed = [titles[0] for titles in over if len(titles) == 1]
        if len(set(placed)) != self._shape.width:
            return []
        return [title[0] for title in (*placed, *(title for title in spaced if title not in placed))]

    def _units(self, line: Line, count: int) -> list[str]:
        """The line as units for `count` titles, or nothing if it cannot be that."""
        for reading in self._readings(line.text, of_units=True):
            if len(trimmed(reading)) <= count <= len(reading) or len(reading) == self._shape.width:
                return reading[:count]
        return []

    def _readings(self, text: str, of_units: bool = False) -> Iterator[list[str]]:
        """The ways to split a line, the likeliest first."""
        separator, marker = self._shape.separator, COMMENT.match(text)
        bare = text[marker.end() :] if marker else text
        if separator.is_mark and (separator in bare or not (marker or separator is Separator.TAB)):
            yield from (split(each, separator) for each in (bare, text))
            return
        if separator is not Separator.BLANKS or '"' not in bare:
            marks = (Separator.SEMICOLON, Separator.COMMA) if self._shape.width > 1 else ()
            listed = (split(bare, mark) for mark in marks if mark in bare)
            yield from (reading for reading in listed if not any(" " in cell for cell in reading))
        if of_units:
            yield split(bare, Separator.BLANKS) if '"' in bare else _BRACKETED_OR_WORD.findall(bare)
        else:
            yield _words_with_units(bare)
            yield _AFTER_UNITS.split(bare.strip()) if bare.rstrip().endswith((")", "]")) else []
        if not separator.is_mark:
            yield self._under_fields(bare.rjust(len(text)))
        spaced = _SPACED_TITLE.findall(bare)
        if (self._shape.width > 1 or not marker) and all(len(title) <= _LONGEST_SPACED_TITLE for title in spaced):
            yield spaced

    def _under_fields(self, text: str) -> list[str]:
        """The line cut where the first row's fields end, if its words end there too."""
        row = self._first_row.text
        pitch, odd = divmod(len(row), self._shape.width)
        ends = [pitch * column for column in range(self._shape.width + 1)]
        if odd or not all(NUMBER.fullmatch(row[start:end].strip()) for start, end in pairwise(ends)):
            ends = [0, *(cell.end() for cell in re.finditer(r"\S+", row))]
        parts = [text.ljust(ends[-1])[start:end] for start, end in pairwise(ends)]
        is_aligned = all(part.isspace() or (part[0] == " " and part[-1] != " ") for part in parts[1:])
        return [part.strip() for part in parts] if is_aligned and not text[ends[-1] :].strip() else []

    def _is_spaced(self, line: Line) -> bool:
        """Whether a line lacks the mark that parts the data, as free text does."""
        return self._shape.separator.is_mark and self._shape.separator not in line.text

    def _check_titles(self, line: Line, titles: list[str], line_above: Line | None) -> None:
        rival = bool(line_above and self._titles(line_above))
        if "1" in titles or holds_numbers(titles):
            if rival:
                text = next(filter(cells.is_text, self._shape.numeric_cells(titles)), titles[0])
                hint = "mend it, or put # before the line above if this one holds the titles"
                raise self._source.error(line, f"expected a number, found {text[:40]!r}", hint, text)
            self._source.warn(line, "this line holds numbers, but is taken as the titles", "if it is data, mend it")
        elif rival and self._shape.separator.is_mark:
            hint = "put units in brackets, and # before a line that is a remark"
            self._source.warn(line, "this line is taken as the titles, though the one above could be too", hint)
        elif self._is_spaced(line) and is_content(line.text):
            self._source.warn(line, "the words of this line are taken as titles", "if it is a remark, put # before it")

    def _check_free_text(self, lines: list[Line]) -> None:
        for line in lines:
            row = trimmed(split(line.text, self._shape.separator))
            if len(row) > 1 and all(map(NUMBER.fullmatch, row)):
                message = "this row of numbers stands above the table and is left out, as are any more like it"
                self._source.warn(line, message, "keep each table in a file of its own")
                return

    def _report_misfit(self, line: Line) -> None:
        shape = self._shape
        words = self._words(line)
        is_whole = all(cell.lstrip("-+").isdigit() for row in shape.sample for cell in row[-1:])
        if shape.separator is Separator.COMMA and shape.width == 2 and is_whole and "," not in line.text:
            message = "the rows below could be two columns, or one column with decimal commas"
            raise self._source.error(line, message, "give each column a title, or use decimal points")
        if len(words) > 1 and shape.separator.is_mark and not self._is_spaced(line):
            hint = "give each column a title, or put # before a line that is a remark"
            hint += "; decimal commas need semicolons between the cells" * (shape.separator is Separator.COMMA)
            raise self._source.error(line, f"there are {len(words)} titles for {shape.filled} columns", hint)
        message = f"this line does not give one title to each of {shape.filled} columns, so they are Chan001 and so on"
        self._source.warn(line, message, _REMARK_HINT)


def _unwrapped(lines: list[Line], separator: Separator) -> Iterator[Line]:
    """Join the lines of a row whose quoted titles hold line breaks, as wrapped ones in a spreadsheet do."""
    row: list[Line] = []
    for line in lines:
        if row or (separator.is_mark and cells.has_open_quote(line.text, separator)):
            row.append(line)
            if len(row) > 1 and line.text.count('"') % 2:
                yield row[0]._replace(text=" ".join(each.text for each in row))
                row = []
        else:
            yield line
    yield from row


def _has_words(line: Line) -> bool:
    marker = COMMENT.match(line.text)
    text = line.text[marker.end() :] if marker else line.text
    return not (cells.BLANK_ROW.fullmatch(text) or _RULE.fullmatch(text))


def _bracketed(units: list[str]) -> bool:
    in_brackets = sum(cell.startswith(("(", "[")) and is_units(cell) for cell in units)
    return 2 * in_brackets > len(units) and not holds_numbers(units)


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
