"""How data files spell titles and units."""

import re
from typing import NamedTuple

from windlang.stdlib.formats.tables.text.cells import NUMBER

_OPENING = {")": "(", "]": "["}
_SYMBOLS = (
    r"[kMGmcµμuh]?(?:m|s|g|N|Nm|W|Wh|VA|VAr|var|V|A|Pa|Hz|J|bar|rad)|K|C|F|[°º][CF]?|%|-|h|d|kn|kt|TS|RN|"
    r"(?i:sec(?:ond)?s?|min(?:ute)?s?|hrs?|hours?|days?|deg(?:ree)?s?[ _]?[CF]?|rpm|rps|revs?|met(?:er|re)s?|ft|feet|"
    r"in|mph|kph|knots?|lb[fm]?s?|kips?|psi|volts?|amps?|watts?|percent|pct|p\.?u\.?|counts?|cyc(?:les)?|mb|"
    r"strain|ustrain|none|unitless|invalid|kw|mw|kwh|knm|nm|hz)"
)
_FACTOR = rf"\(?(?:{_SYMBOLS})\)?(?:(?:\^|\*\*)?-?[0-9]|[²³])?\)?"
_UNITS = re.compile(rf"(?:1/)?{_FACTOR}(?:[-/*·. ]{_FACTOR}){{0,5}}")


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


def looks_like_units(cells: list[str]) -> bool:
    """Whether at least half of a row's cells are in brackets or made of the usual symbols, and none is a number."""
    filled = [cell for cell in cells if cell and cell != "1"]
    return 2 * sum(map(is_units, filled)) >= len(filled) > 0 and not holds_numbers(cells)


def holds_numbers(cells: list[str]) -> bool:
    """Whether a row has a number other than the unit 1, even one in brackets, as accountants write those below 0."""
    return any(NUMBER.fullmatch(bare) for bare in map(bare_units, cells) if bare != "1")


def is_units(cell: str) -> bool:
    return _last_group(cell) == 0 or bool(_UNITS.fullmatch(cell))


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
