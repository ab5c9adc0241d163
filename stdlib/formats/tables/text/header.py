"""Decides which of the lines above the data hold its titles and units."""

import re
from collections.abc import Iterator

from windlang.stdlib.formats.tables.headings import Headings, holds_numbers, is_units, looks_like_units, title_and_units
from windlang.stdlib.formats.tables.text import cells
from windlang.stdlib.formats.tables.text.cells import COMMENT, NUMBER, Separator, split, unguarded
from windlang.stdlib.formats.tables.text.heading_line import HeadingLine
from windlang.stdlib.formats.tables.text.shape import Shape, trimmed
from windlang.stdlib.formats.tables.text.source import Line, Source

_RULE = re.compile(r"(?=.*(?:--|==|__))[-=_+:|\s,;]*+")
_OPENS_LIKE_A_NUMBER = re.compile(r"[-+.]?\d")
_REMARK_HINT = "put quotes round a title that holds a blank, and # before a line that is a remark"


def find_headings(source: Source, shape: Shape, above: list[Line], first_row: Line) -> Headings:
    """The headings nearest the data: titles over units, or titles alone. Comments serve where no other line does."""
    worded = filter(_has_words, _unwrapped(above, shape.separator))
    lines = [HeadingLine(line, shape, first_row.text) for line in worded]
    plain = [line for line in lines if not line.is_comment]
    if len(plain) == 4 and plain[0].line.text.lstrip('"').startswith("TOA5"):
        lines = plain = plain[:3]  # a Campbell logger's fourth line says how each channel was averaged
    _warn_of_numbers(source, plain[:-1])
    found = (
        _titles_and_units(source, lines[-2:])
        or _titles_and_units(source, plain[-2:])
        or _titles_alone(source, plain)
        or _titles_alone(source, [line for line in lines[-1:] if line.is_comment])
    )
    if found or not plain:
        return found or Headings([], [])
    if found := _titles_and_units(source, plain[-3:-1]) or _titles_alone(source, plain[-2:-1]):
        source.warn(plain[-1].line, "this line is neither titles, units nor data, and is left out")
        return found
    _report_misfit(source, plain[-1])
    return Headings([], [])


def given_headings(shape: Shape, title_line: Line | None, unit_line: Line | None, first_row: Line) -> Headings:
    """The headings on lines that are known to hold them, however many they are."""

    def heading(line: Line) -> HeadingLine:
        """Blanks may part it, whatever parts the data."""
        by_blanks = shape.separator.is_mark and shape.separator not in line.text
        return HeadingLine(line, shape._replace(separator=Separator.BLANKS) if by_blanks else shape, first_row.text)

    titles: list[str] = []
    units: list[str] = []
    if title_line:
        line = heading(title_line)
        titles = line.titles() or line.surplus_titles() or line.words()
    if unit_line:
        line = heading(unit_line)
        units = line.units(len(titles) or shape.width) or line.words(of_units=True)
    return _as_text(titles, units)


def _titles_and_units(source: Source, pair: list[HeadingLine]) -> Headings | None:
    if len(pair) < 2:
        return None
    upper, lower = pair
    titles = upper.titles() or upper.surplus_titles(lower)
    units = lower.units(len(titles)) if titles else []
    # Two rows that a mark parts alike are seldom free text, so one known symbol is enough there.
    has_symbol = any(is_units(cell) and len(cell) > 1 for cell in units) and not holds_numbers(units)
    are_units = looks_like_units(units) or (upper.shape.separator.is_mark and has_symbol)
    if are_units and (_bracketed(units) or not upper.lacks_mark):
        return _without_surplus(source, upper, _as_text(titles, units))

    units = lower.words(of_units=True)
    if not _bracketed(units) or upper.is_comment or lower.is_comment:
        return None
    if titles := upper.titles():
        message = f"there are {len(units)} units for {len(titles)} titles, so the units are left out"
        source.warn(lower.line, message, "write (-) for a channel that has none")
        return _as_text(titles, [])
    counts = f"{len(upper.words())} titles and the next {len(units)} units, for {upper.shape.filled} columns"
    raise source.error(upper.line, f"this line has {counts}", _REMARK_HINT)


def _titles_alone(source: Source, lines: list[HeadingLine]) -> Headings | None:
    """The last of the lines as titles, each of which may end in its units."""
    titles = lines[-1].titles() or lines[-1].surplus_titles() if lines else []
    if not titles:
        return None
    _check_titles(source, lines[-1], titles, has_rival=len(lines) > 1 and bool(lines[-2].titles()))
    are_only_units = _bracketed(titles)
    pairs = [("", each) if are_only_units else title_and_units(unguarded(each)) for each in titles]
    return _without_surplus(source, lines[-1], Headings([title for title, _ in pairs], [units for _, units in pairs]))


def _as_text(titles: list[str], units: list[str]) -> Headings:
    return Headings([*map(unguarded, titles)], [*map(unguarded, units)])


def _without_surplus(source: Source, heading: HeadingLine, found: Headings) -> Headings:
    width = heading.shape.width
    if surplus := found.titles[width:]:
        message = f"there are {len(found.titles)} titles for {width} columns, so these are left out: "
        hint = "check that the other titles belong to the columns that got them"
        source.warn(heading.line, message + ", ".join(surplus[:12]), hint)
    return found.fitted(min(width, len(found.titles)))


def _check_titles(source: Source, heading: HeadingLine, titles: list[str], *, has_rival: bool) -> None:
    """Speak up where the line could be a faulty row or a remark. It has a rival if the line above fits as well."""
    line = heading.line
    if "1" in titles or holds_numbers(titles) or (has_rival and all(map(_OPENS_LIKE_A_NUMBER.match, titles))):
        if has_rival:
            text = next(filter(cells.is_text, heading.shape.numeric_cells(titles)), titles[0])
            hint = "mend it, or put # before the line above if this one holds the titles"
            raise source.error(line, f"expected a number, found {text[:40]!r}", hint, text)
        source.warn(line, "this line holds numbers, but is taken as the titles", "if it is data, mend it")
    elif has_rival and heading.shape.separator.is_mark:
        hint = "put units in brackets, and # before a line that is a remark"
        source.warn(line, "this line is taken as the titles, though the one above could be too", hint)
    elif heading.lacks_mark and not heading.is_comment:
        source.warn(line, "the words of this line are taken as titles", "if it is a remark, put # before it")


def _warn_of_numbers(source: Source, free_text: list[HeadingLine]) -> None:
    for each in free_text:
        row = trimmed(split(each.line.text, each.shape.separator))
        if len(row) > 1 and all(map(NUMBER.fullmatch, row)):
            message = "this row of numbers stands above the table and is left out, as are any more like it"
            source.warn(each.line, message, "keep each table in a file of its own")
            return


def _report_misfit(source: Source, heading: HeadingLine) -> None:
    line, shape, count = heading.line, heading.shape, len(heading.words())
    by_commas = shape.separator is Separator.COMMA
    if by_commas and shape.width == 2 and heading.lacks_mark and all(row[1].isdigit() for row in shape.sample):
        message = "the rows below could be two columns, or one column with decimal commas"
        raise source.error(line, message, "give each column a title, or use decimal points")
    if count > 1 and shape.separator.is_mark and not heading.lacks_mark:
        hint = "give each column a title, or put # before a line that is a remark"
        if by_commas:
            hint += "; decimal commas need semicolons between the cells"
        raise source.error(line, f"there are {count} titles for {shape.filled} columns", hint)
    message = f"this line does not give one title to each of {shape.filled} columns, so they are Chan001 and so on"
    source.warn(line, message, _REMARK_HINT)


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
