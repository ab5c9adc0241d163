"""Decides which of the lines above the data hold its titles and units."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from windlang.stdlib.errors import listed
from windlang.stdlib.formats.tables.headings import (
    Headings,
    bare_units,
    holds_numbers,
    is_surely_units,
    is_units,
    looks_like_titles,
    title_and_units,
)
from windlang.stdlib.formats.tables.options import ReadOptions
from windlang.stdlib.formats.tables.text import cells
from windlang.stdlib.formats.tables.text.cells import COMMENT, Separator, unguarded
from windlang.stdlib.formats.tables.text.heading_line import HeadingLine
from windlang.stdlib.formats.tables.text.shape import Shape
from windlang.stdlib.formats.tables.text.source import Line, Source
from windlang.stdlib.series.stamps import is_stamp

_RULE = re.compile(r"(?=.*(?:--|==|__))[-=_+:|\s,;]*+")
_OPENS_LIKE_A_NUMBER = re.compile(r"[-+.]?\d")
_REMARK_HINT = "put quotes round a title that holds a blank, or name the line of the titles: header=3"
_WHICH_HINT = "header= and units_row= name the lines of titles and units, or 0 for none"
_MOST_COMMENTS_TRIED = 20


class Header(NamedTuple):
    titles: list[str]
    units: list[str]
    title_line: Line | None = None
    unit_line: Line | None = None
    further_lines: tuple[Line, ...] = ()  # that are known to belong to it

    @property
    def lines(self) -> list[Line]:
        return [line for line in (self.title_line, self.unit_line, *self.further_lines) if line]

    def fitted(self, width: int) -> Headings:
        return Headings(self.titles, self.units).fitted(width)


def find_header(source: Source, shape: Shape, above: list[Line], first_row: Line) -> Header:
    """The headings nearest the data: titles over units, or titles alone. Comments serve where no other line does."""
    joined = list(_unwrapped(above, shape.separator))
    lines = [HeadingLine(line, shape, first_row.text) for line in joined if has_words(line)]
    plain = [line for line in lines if not line.is_comment]
    starts = {line.offset for line in joined}
    further = [line for line in above if line.offset not in starts]
    if len(plain) == 4 and plain[0].line.text.lstrip('"').startswith("TOA5"):
        further.append(plain[3].line)  # a Campbell logger's fourth line says how each channel was averaged
        lines = plain = plain[:3]
    comments = lines[lines.index(plain[-1]) + 1 if plain else 0 :][-_MOST_COMMENTS_TRIED:]
    found = (
        _titles_and_units(source, lines[-2:])
        or _titles_and_units(source, plain[-2:])
        or _above_other_headings(source, plain)
        or (None if plain and looks_like_titles(plain[-1].titles()) else _commented(source, comments, only_sure=True))
        or _titles_alone(source, plain)
        or _commented(source, comments, only_sure=False)
        or _titles_and_units(source, plain[-3:-1])
        or _titles_alone(source, plain[-2:-1])
    )
    if found:
        return found._replace(further_lines=(*found.further_lines, *further))
    if plain:
        _report_misfit(source, plain[-1])
    elif hopeful := [line for line in comments if looks_like_titles(line.words()) and len(line.words()) > 1]:
        _warn_of_no_titles(source, hopeful[-1])
    return Header([], [])


def stated_header(
    source: Source, shape: Shape, top: list[Line], above: list[Line], first_row: Line, options: ReadOptions
) -> Header:
    """The headings where `header=` or `units_row=` names a line of `top`. The other is looked for next to it."""
    title_line, unit_line = (top[number - 1] if number else None for number in (options.header, options.units_row))
    lines = [HeadingLine(line, shape, first_row.text) for line in (*top, *above) if has_words(line)]
    if options.header is None:
        before = [each for each in lines if unit_line is None or each.line.offset < unit_line.offset]
        candidates = [*reversed(before[-2:]), *(each for each in lines[-1:] if each.line != unit_line)]
        title_line = next((each.line for each in candidates if each.titles()), None)
    elif title_line and options.units_row is None:
        below = next((each for each in lines if each.line.offset > title_line.offset), None)
        units = below.units(shape.width) or below.units(shape.filled) if below else []
        if below and 2 * sum(map(is_units, units)) >= sum(map(bool, units)) > 0 and not holds_numbers(units):
            unit_line = below.line
    titles, units = given_headings(shape, title_line, unit_line, first_row)
    for line, headings, noun in ((title_line, titles, "titles"), (unit_line, units, "units")):
        if line and not shape.filled <= len(headings) <= shape.width:
            hint = "lines count from 1 at the top of the file; put quotes round a title that holds a blank"
            raise source.error(line, f"this line has {len(headings)} {noun}, for {shape.filled} columns", hint)
    if title_line and not unit_line:
        titles, units = _parted(titles)
    return Header(titles, units, title_line, unit_line)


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


def _titles_and_units(source: Source, pair: list[HeadingLine]) -> Header | None:
    if len(pair) < 2:
        return None
    upper, lower = pair
    titles = upper.titles() or upper.surplus_titles(lower)
    units = lower.units(len(titles)) if titles else []
    if _bracketed(units) or (_are_units(units, titles) and not upper.lacks_mark):
        return _without_surplus(source, upper, Header(*_as_text(titles, units), upper.line, lower.line))
    # Two rows that are parted alike are seldom free text, so few known units are enough there.
    is_tabular = (upper.shape.separator.is_mark and not upper.lacks_mark) or (upper.is_comment and lower.is_comment)
    sure = 0 if holds_numbers(titles + units) or looks_like_titles(units) else sum(map(is_surely_units, units))
    if sure > (0 if is_tabular else 1):
        source.warn(lower.line, "this line is taken as the units, though few of them are known", _WHICH_HINT)
        return _without_surplus(source, upper, Header(*_as_text(titles, units), upper.line, lower.line))

    units = lower.words(of_units=True)
    if not _bracketed(units) or upper.is_comment or lower.is_comment:
        return None
    if titles := upper.titles():
        message = f"there are {len(units)} units for {len(titles)} titles, so the units are left out"
        source.warn(lower.line, message, "write (-) for a channel that has none")
        return Header(*_as_text(titles, []), upper.line, None, (lower.line,))
    counts = f"{len(upper.words())} titles and the next {len(units)} units, for {upper.shape.filled} columns"
    raise source.error(upper.line, f"this line has {counts}", _REMARK_HINT)


def _are_units(units: list[str], titles: list[str]) -> bool:
    """Whether a row without brackets holds units. Year, Day and V1 are units too, so the row above has a say."""
    filled = [cell for cell in units if cell]
    known, is_sure = sum(map(is_units, filled)), any(map(is_surely_units, filled))
    if not filled or 2 * known < len(filled) or holds_numbers(units):
        return False
    if looks_like_titles(titles):
        return True
    return not looks_like_titles(units) and (is_sure or (known == len(filled) and not holds_numbers(titles)))


def _above_other_headings(source: Source, plain: list[HeadingLine]) -> Header | None:
    """Sure titles with one or two more lines of words below them, such as each sensor's height or statistic."""
    if not plain or looks_like_titles(last := plain[-1].words()) or holds_numbers(last):
        return None
    for upper, lower in (pair for pair in (plain[-3:-1], plain[-4:-2]) if len(pair) == 2):
        titles = upper.titles()
        units = lower.units(len(titles)) if titles else []
        if _bracketed(units) or (_are_units(units, titles) and any(map(is_surely_units, units))):
            return _titles_and_units(source, [upper, lower])
    titles = plain[-2].titles() if len(plain) > 1 else []
    is_sure = looks_like_titles(titles) and not holds_numbers(titles) and not any(map(is_stamp, titles))
    return _titles_alone(source, plain[-2:-1]) if is_sure else None


def _commented(source: Source, comments: list[HeadingLine], *, only_sure: bool) -> Header | None:
    """Titles among comments, where any remark may have a word for each column by chance."""
    fitting = [at for at, line in enumerate(comments) if line.titles()]
    if only_sure:
        fitting = [at for at in fitting if looks_like_titles(comments[at].titles())]
    for at in reversed(fitting):
        if found := _titles_and_units(source, comments[at : at + 2]):
            return found
    if not fitting:
        return None
    line = comments[fitting[-1]]
    if not only_sure and (len(fitting) > 1 or line is not comments[-1]):
        if line.shape.width == 1:
            return _titles_alone(source, [line]) if line is comments[-1] else None
        source.warn(line.line, "of several comments, this one is taken as the titles", _WHICH_HINT)
    elif line not in comments[-2:] and _bracketed(comments[-1].units(line.shape.filled)):
        message = "this line is taken as the titles, though they may go on in the next"
        source.warn(line.line, message, _WHICH_HINT)
        return _titles_and_units(source, [line, comments[-1]])
    return _titles_alone(source, [line])


def _titles_alone(source: Source, lines: list[HeadingLine]) -> Header | None:
    """The last of the lines as titles, each of which may end in its units."""
    titles = lines[-1].titles() or lines[-1].surplus_titles() if lines else []
    if not titles:
        return None
    _check_titles(source, lines[-1], titles, rival=lines[-2].titles() if len(lines) > 1 else [])
    if _bracketed(titles) and not any(is_units(bare_units(title)) for title in titles):
        titles = list(map(bare_units, titles))
    elif _bracketed(titles):
        return _without_surplus(source, lines[-1], Header([""] * len(titles), titles, None, lines[-1].line))
    return _without_surplus(source, lines[-1], Header(*_parted([*map(unguarded, titles)]), lines[-1].line))


def _parted(headings: list[str]) -> Headings:
    pairs = [title_and_units(heading) for heading in headings]
    return Headings([title for title, _ in pairs], [units for _, units in pairs])


def _as_text(titles: list[str], units: list[str]) -> Headings:
    return Headings([*map(unguarded, titles)], [*map(unguarded, units)])


def _without_surplus(source: Source, heading: HeadingLine, found: Header) -> Header:
    width = heading.shape.width
    if surplus := found.titles[width:]:
        message = f"there are {len(found.titles)} titles for {width} columns, so these are left out: "
        hint = "check that the other titles belong to the columns that got them"
        source.warn(heading.line, message + listed(surplus), hint)
    titles, units = found.fitted(min(width, len(found.titles)))
    return found._replace(titles=titles, units=units)


def _check_titles(source: Source, heading: HeadingLine, titles: list[str], *, rival: list[str]) -> None:
    """Speak up where the line could be a faulty row or a remark. It has a rival if the line above fits as well."""
    line = heading.line
    if "1" in titles or holds_numbers(titles) or (rival and all(map(_OPENS_LIKE_A_NUMBER.match, titles))):
        if rival:
            text = next(filter(cells.is_text, heading.shape.numeric_cells(titles)), titles[0])
            hint = f"mend it, or if this line holds the titles, say so: header={source.location(line).line}"
            raise source.error(line, f"expected a number, found {text[:40]!r}", hint, text)
        hint = f"header={source.location(line).line} confirms it, and header=0 makes it data"
        source.warn(line, "this line holds numbers, but is taken as the titles", hint)
    elif rival and not (looks_like_titles(titles) and (holds_numbers(rival) or not heading.shape.separator.is_mark)):
        source.warn(line, "this line is taken as the titles, though the one above could be too", _WHICH_HINT)
    elif 2 * sum(map(is_surely_units, titles)) > max(len(titles), 2) and not _bracketed(titles):
        source.warn(line, "this line is taken as the titles, though it looks like units", _WHICH_HINT)
    elif heading.lacks_mark and not heading.is_comment:
        source.warn(line, "the words of this line are taken as titles", "if it is a remark, give header=0")


def _report_misfit(source: Source, heading: HeadingLine) -> None:
    line, shape, count = heading.line, heading.shape, len(heading.words())
    by_commas = shape.separator is Separator.COMMA
    if by_commas and shape.width == 2 and heading.lacks_mark and all(row[1].isdigit() for row in shape.sample):
        message = "the rows below could be two columns, or one column with decimal commas"
        raise source.error(line, message, 'give each column a title, or read the file with decimal=","')
    if count > 1 and shape.separator.is_mark and not heading.lacks_mark:
        hint = "give each column a title, or put # before a line that is a remark"
        if by_commas:
            hint += "; decimal commas need semicolons between the cells"
        raise source.error(line, f"there are {count} titles for {shape.filled} columns", hint)
    _warn_of_no_titles(source, heading)


def _warn_of_no_titles(source: Source, heading: HeadingLine) -> None:
    count = heading.shape.filled
    message = f"this line does not give one title to each of {count} columns, so they are Chan001 and so on"
    source.warn(heading.line, message, _REMARK_HINT)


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


def has_words(line: Line) -> bool:
    marker = COMMENT.match(line.text)
    text = line.text[marker.end() :] if marker else line.text
    return not (cells.BLANK_ROW.fullmatch(text) or _RULE.fullmatch(text))


def _bracketed(units: list[str]) -> bool:
    in_brackets = sum(cell.startswith(("(", "[")) and is_units(cell) for cell in units)
    return 2 * in_brackets > len(units) and not holds_numbers(units)
