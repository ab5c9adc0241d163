"""The layout that FAST's and AeroDyn's input files share: a value, its name and a comment on each line, and tables."""

import math
import re
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from windlang.stdlib.errors import Location, WindlangError
from windlang.stdlib.formats.common.includes import included_lines
from windlang.stdlib.formats.common.numbers import is_number, parse_number
from windlang.stdlib.formats.common.text import Locate

_WORD = re.compile(r"""["“”]([^"“”]*)["“”]|['‘’]([^'‘’]*)['‘’](?![^\s,])|([!#%])|([-+.0-9eEdD]+(?=[#%])|[^\s,!]+)""")
_COMMENT_GROUP = 3
_DECIMAL_COMMA = re.compile(r"(?<!\S)[+-]?\d+,\d+([ed][+-]?\d+)?(?!\S)", re.IGNORECASE)
_LARGEST = 1e30
_TITLE_LINES = 2


class Word(NamedTuple):
    """A word without its quotes, and where it stands."""

    text: str
    location: Location

    @property
    def is_number(self) -> bool:
        return is_number(self.text)

    def error(self, message: str, hint: str = "") -> WindlangError:
        return WindlangError(message, hint, self.location)

    def number(self, what: str, *, above: float = -math.inf, at_least: float = -math.inf) -> float:
        value = parse_number(self.text)
        if not abs(value) < _LARGEST:
            raise self.error(f"{what} must be a number, not {self.text[:40]!r}")
        if value <= above or value < at_least:
            bound = f"above {above:g}" if value <= above else f"at least {at_least:g}"
            raise self.error(f"{what} must be {bound}, not {value:g}")
        return value

    def whole(self, what: str, *, at_least: int = 0) -> int:
        value = self.number(what, at_least=at_least)
        if not value.is_integer():
            raise self.error(f"{what} must be a whole number, not {value:g}")
        return int(value)

    def flag(self, what: str) -> bool:
        spelled = self.text.strip(".").upper()
        if spelled not in ("T", "TRUE", "F", "FALSE"):
            raise self.error(f"{what} must be True or False, not {self.text[:40]!r}")
        return spelled[0] == "T"

    def file(self, locate: Locate) -> Path:
        """The file that this word names, relative to the one that holds it."""
        try:
            return locate(self.text.strip(), Path(self.location.path).parent)
        except WindlangError as error:
            error.location = error.location or self.location
            raise


class Line(NamedTuple):
    """A line that holds at least one word."""

    words: tuple[Word, ...]

    @property
    def first(self) -> Word:
        return self.words[0]

    @property
    def leading_numbers(self) -> int:
        return sum(1 for _ in takewhile(lambda word: word.is_number, self.words))

    def numbers(self, count: int, what: str) -> list[float]:
        """The first `count` values of a row of `what`."""
        self.refuse_decimal_comma()
        if len(self.words) < count:
            raise self.words[-1].error(f"a row of {what} needs {count} values, and this has {len(self.words)}")
        return [word.number(f"value {place} of this row of {what}") for place, word in enumerate(self.words[:count], 1)]

    def refuse_decimal_comma(self) -> None:
        """A comma parts values here, so 1,5 would otherwise be read as 1."""
        place = self.first.location
        last = self.words[max(self.leading_numbers, 1) - 1].location
        found = _DECIMAL_COMMA.search(place.text)
        if found and found.start() < (last.column or 0):
            location = place._replace(column=found.start() + 1, width=len(found[0]))
            raise WindlangError(f"{found[0]} has a decimal comma", "write a decimal point", location)


class InputFile:
    """A file's lines, less blank ones and comments. Settings are found by name, in any letter case.

    With `locate`, a line `@name` stands for the lines of that file, as in OpenFAST.
    """

    def __init__(self, path: Path, text: str | None = None, *, locate: Locate | None = None) -> None:
        self.path = path
        self.lines: list[Line] = []
        self._named: dict[str, list[int]] = {}
        for place in included_lines(path, text, locate):
            words = tuple(
                Word(found[found.lastindex or 0], place._replace(column=found.start() + 1, width=len(found[0])))
                for found in takewhile(lambda found: not found[_COMMENT_GROUP], _WORD.finditer(place.text))
            )
            if words:
                name = next((word.text for word in words[1:] if not word.is_number), "")
                self._named.setdefault(name.upper().rstrip(":-"), []).append(len(self.lines))
                self.lines.append(Line(words))

    def __contains__(self, name: str) -> bool:
        return name.upper() in self._named

    def lines_after(self, titles: int) -> list[Line]:
        """The lines below that many lines of free text, which may be blank."""
        return [line for line in self.lines if (line.first.location.line or 0) > titles]

    def find_all(self, name: str) -> list[int]:
        """The positions in `lines` of the settings with this name."""
        return self._named.get(name.upper(), [])

    def find(self, *names: str) -> int:
        """The position in `lines` of a setting, which other versions of the format may know by further names."""
        for name in names:
            if name in self:
                # A title may have the name as its second word.
                below = (at for at in self.find_all(name) if (self.lines[at].first.location.line or 0) > _TITLE_LINES)
                return next(below, self.find_all(name)[0])
        hint = f"expected a line with its value and then the name {names[0]}"
        raise WindlangError(f"{names[0]} is missing", hint, Location(self.path))

    def word(self, *names: str) -> Word:
        """A setting's value."""
        line = self.lines[self.find(*names)]
        line.refuse_decimal_comma()
        return line.first

    def number(self, name: str, *, above: float = -math.inf, at_least: float = -math.inf) -> float:
        return self.word(name).number(name, above=above, at_least=at_least)

    def whole(self, name: str, *, at_least: int = 0) -> int:
        return self.word(name).whole(name, at_least=at_least)

    def flag(self, name: str) -> bool:
        return self.word(name).flag(name)

    def counted(self, position: int, what: str, *, first: int | None = None, at_least: int = 1) -> list[Line]:
        """The lines that the setting at `position` counts. They start at `first`, or else right after it."""
        counter = self.lines[position].first
        count = counter.whole(f"the number of {what}", at_least=at_least)
        lines = self.lines[position + 1 if first is None else first :][:count]
        if len(lines) < count:
            raise counter.error(f"this promises {count} {what}, but the file ends after {len(lines)}")
        return lines

    def table(self, position: int, what: str, *, at_least: int = 1) -> list[Line]:
        """The same for rows of numbers, which may stand under a line of names and one of units."""
        first = position + 1
        while first < min(position + 3, len(self.lines)) and not self.lines[first].first.is_number:
            first += 1
        return self.counted(position, what, first=first, at_least=at_least)

    def row_after(self, line: Line, width: int) -> Word | None:
        """The start of the next line, if that is one more row of `width` numbers."""
        following = self.lines[self.lines.index(line) + 1 :][:1]
        return following[0].first if following and following[0].leading_numbers >= width else None
