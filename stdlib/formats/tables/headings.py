"""How data files spell titles and units."""

import re
from typing import NamedTuple

from windlang.stdlib.formats.tables.text.cells import NUMBER
from windlang.stdlib.units.conversion import label_conversion
from windlang.stdlib.units.spelling import read_unit

_OPENING = {")": "(", "]": "[", "）": "（"}
# What a row of units may hold besides the units that can be converted: FAST's and loggers' marks, and layouts of dates.
_OTHER_LABELS = re.compile(
    r"TS|RN|(?i:invalid|counts?|cyc(?:les)?|p\.?u\.?|strain|g|lbs?|mw|kn|utc|mo|dy|mn|hhmm)"
    r"|(?i:(?:[ymdhs]{2,4}+[-/.: T]?){2,6})"
)
_AS_OFTEN_A_TITLE = re.compile(r".[0-9]?|Min|(?i:years?|days?|hour|minute|second|in|var|none)")
_OPENS_TITLES = re.compile(r"(?i)(?:date|time|stamp|zeit|datum|[ _/]|and)++|year|yy(?:yy)?")
_ENDING = re.compile(r"(.+?)(?: / | in |_|,? )((?:(?:m|deg|rad|km|kg|W)[_ ](?:per[_ ])?(?:s2?|m[23]|h|C|F))|[^\s_]++)")
# An ending such as _m or _min may be anything, so it is a unit only after a word for what that unit measures.
_MEASURED_IN = {
    "s": "time|^t$|duration|period|elapsed|zeit",
    "m": "height|length|radius|chord|depth|distance|elevation|altitude|deflection|displacement|diameter|span",
    "N": "force|thrust|load|lift|drag|tension",
    "W": "power",
    "V": "volt",
    "A": "^current$",
    "K": "temp",
    "Pa": "press",
}
_UNCLEAR_ENDING = re.compile(
    r"[^%°]|.[-0-9]++|(?i:min|in|ms|mi|mm|mb|var|sec|second|hr|hour|days?|yr|years?|none|amp|rev|hp|kt|bar|ns|us)"
)


class Headings(NamedTuple):
    """One title and one unit for each column. Either may be empty, and units keep the brackets of a units row."""

    titles: list[str]
    units: list[str]

    def fitted(self, width: int) -> "Headings":
        """Cut, or filled with empty ones, to `width` columns."""
        return Headings((self.titles + [""] * width)[:width], (self.units + [""] * width)[:width])


def default_title(number: int) -> str:
    """Crunch's name for a column that has none."""
    return f"Chan{number:03d}"


def bare_units(units: str) -> str:
    """Units without the brackets round them: (m/s) is m/s, but (m/s)/(rad) stays."""
    units = units.strip()
    return units[1:-1].strip() if _last_group(units) == 0 else units


def title_and_units(heading: str) -> tuple[str, str]:
    """Part `Speed (m/s)`, `Speed [m/s]` or `Speed_[m/s]`. The units keep their brackets."""
    start = _last_group(heading)
    if start <= 0:
        return heading, ""
    title = heading[:start]
    return title.rstrip() if title.endswith(" ") else title.removesuffix("_"), heading[start:]


def heading_parts(heading: str) -> tuple[str, str]:
    """The title and the bare units of a heading that is all there is to tell them."""
    title, units = title_and_units(heading)
    return title, bare_units(units) if units else units_in_title(title)


def units_in_title(title: str) -> str:
    """The units that end a title such as power_kW, WS_m_s or `Speed in m/s`, or nothing unless they are sure."""
    found = _ENDING.fullmatch(title) if len(title) < 100 else None
    if not found:
        return ""
    units, last_word = re.sub(r"[_ ](?:per[_ ])?(?![CF])", "/", found[2]), re.split(r"[_ ]", found[1])[-1]
    units = units.replace("_", "").replace(" ", "")
    if not read_unit(units) or units in ("-", "1", "in") or is_surely_units(last_word):
        return ""  # kN_m could be a moment or a load on a length
    if not _UNCLEAR_ENDING.fullmatch(units):
        return units
    measured = (unit for unit, words in _MEASURED_IN.items() if re.search(words, last_word, re.IGNORECASE))
    return units if any(label_conversion(units, unit) for unit in measured) else ""


def looks_like_titles(cells: list[str]) -> bool:
    """Whether a row opens with a word for the time, or most of its cells end in their units."""
    with_units = sum(bool(read_unit(heading_parts(cell)[1])) for cell in cells)
    return bool(cells) and (
        _OPENS_TITLES.fullmatch(title_and_units(cells[0])[0]) is not None or 2 * with_units > len(cells)
    )


def looks_like_units(cells: list[str]) -> bool:
    """Whether at least half of a row's cells are in brackets or made of the usual symbols, and none is a number."""
    filled = [cell for cell in cells if cell and cell != "1"]
    return 2 * sum(map(is_units, filled)) >= len(filled) > 0 and not holds_numbers(cells)


def holds_numbers(cells: list[str]) -> bool:
    """Whether a row has a number other than the unit 1, even one in brackets, as accountants write those below 0."""
    return any(NUMBER.fullmatch(bare) for bare in map(bare_units, cells) if bare != "1")


def is_units(cell: str) -> bool:
    return _last_group(cell) == 0 or read_unit(cell) is not None or _OTHER_LABELS.fullmatch(cell) is not None


def is_surely_units(cell: str) -> bool:
    """Whether a cell holds units that are seldom a title, as V1 and Hour are."""
    return is_units(cell) and not _AS_OFTEN_A_TITLE.fullmatch(cell)


def _last_group(text: str) -> int:
    """Where the bracket opens that closes at the end of the text, or -1."""
    if text[-1:] not in _OPENING:
        return -1
    depth = 0
    for position in range(len(text) - 1, -1, -1):
        depth += (text[position] == text[-1]) - (text[position] == _OPENING[text[-1]])
        if depth == 0:
            return position
    return -1
