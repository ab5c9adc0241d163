"""One input file of an OpenFAST model, whose values can be replaced by key while all else stays as it is."""

import re
from collections.abc import Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import NamedTuple, TypeAlias

from windlang.stdlib.errors import Location, WindlangError
from windlang.stdlib.formats.common.nrel_input import InputFile, Word
from windlang.stdlib.formats.common.numbers import is_number

Edits: TypeAlias = dict[Location, str]  # new text, by the place of the text that it replaces

_KEY = re.compile(r"[A-Za-z]\w*(\(\d+\))?")
_KEY_IN_COMMENT = re.compile(r"\s*!\s*([A-Za-z]\w*)")  # ROSCO writes `value ! Key`
_REMARK = re.compile(r"\s*[-!]")
_FLAG = re.compile(r"\.?(t|f|true|false)\.?", re.IGNORECASE)
_SUFFIX = re.compile(r"\w\.[A-Za-z]\w*$")
_NUMBERS_ONLY = re.compile(r"^[-+.,\deE \t]+$", re.MULTILINE)
_RULE = re.compile(r"\s*(--|==)")
_INCLUDE = re.compile(r"""\s*@\s*("[^"]*"|'[^']*'|[^\s!]+)""")
# The modules for water and moorings start their list with a rule alone.
_CHANNEL_LIST = re.compile(
    r"""^(?:[ \t]*OutList|-+ *(?:S[DS]OutList|OUTPUT CHANNELS|OUTPUTS *-)(?!.*\n.*SumPrint))"""
    r""".*\n((?:.*\n)*?)[ \t]*["']?END""",
    re.IGNORECASE | re.MULTILINE,
)
_LISTED = re.compile(r"""^[ \t]*("[^"\n]*"|'[^'\n]*'|\S+)""", re.MULTILINE)


class Setting(NamedTuple):
    """A line's values. The key is empty on a line that continues a list or is a row of a table."""

    key: str
    values: tuple[Word, ...]

    @property
    def location(self) -> Location:
        first, last = self.values[0].location, self.values[-1].location
        return first._replace(width=(last.column or 1) + last.width - (first.column or 1))

    @property
    def text(self) -> str:
        return self.values[0].text


class KeyedFile:
    def __init__(self, path: Path, text: str) -> None:
        self.path = path
        self.text = text
        self.settings = list(self._settings())
        self._by_key: dict[str, list[Setting]] = {}
        for setting in self.settings:
            for key in {setting.key.upper(), setting.key.upper().partition("(")[0]}:
                self._by_key.setdefault(key, []).append(setting)

    @cached_property
    def input(self) -> InputFile:
        """The same file, for reading numbers and tables."""
        return InputFile(self.path, self.text)

    def called(self, key: str) -> list[Setting]:
        """BlPitch stands for BlPitch(1), BlPitch(2) and BlPitch(3)."""
        return self._by_key.get(key.upper(), [])

    def optional(self, key: str, otherwise: float = 0.0) -> float:
        """A number that not every version or module has."""
        found = self.called(key)
        return found[0].values[0].number(key) if found else otherwise

    def edits(self, key: str, value: str) -> Edits:
        if not (found := self.called(key)):
            hint = f"expected a line with its value and then the name {key}, as in OpenFAST 4.1 to 5.0"
            raise WindlangError(f"{key} is missing", hint, Location(self.path))
        return dict.fromkeys((setting.location for setting in found), value)

    def edited(self, edits: Edits) -> "KeyedFile":
        return KeyedFile(self.path, spliced(self.path, self.text, edits))

    def channels(self) -> list[str]:
        """The output channels that the file lists, in capitals."""
        found = _CHANNEL_LIST.search(self.text)
        lines = _LISTED.finditer(found[1].upper()) if found else ()
        return [name for line in lines for name in re.findall(r"-?\w+", line[0])]

    def end_of_channels(self) -> Location | None:
        """Where one more line of that list would go."""
        found = _CHANNEL_LIST.search(self.text)
        return Location(self.path, self.text.count("\n", 0, found.end(1)) + 1, 1, 0) if found else None

    def _settings(self) -> Iterator[Setting]:
        titles = 2 if _RULE.match(self.text) else 0
        # Tables are most of a model's words. They hold no key, nor do the lists of channels.
        text = _CHANNEL_LIST.sub(lambda found: "\n" * found[0].count("\n") + "!", _NUMBERS_ONLY.sub("", self.text))
        for line in InputFile(self.path, text).lines_after(titles):
            place = line.first.location
            if found := _INCLUDE.match(place.text):
                name = place._replace(column=found.start(1) + 1, width=len(found[1]))
                yield Setting("", (Word(found[1].strip("\"'"), name),))
            elif not _RULE.match(place.text) and (setting := _setting(line.words)):
                yield setting


def _setting(words: tuple[Word, ...]) -> Setting | None:
    count = next((at for at, word in enumerate(words) if at and not _is_value(word)), len(words))
    if count == len(words):
        found = _KEY_IN_COMMENT.match(_after(words[-1]))
        return Setting(found[1] if found else "", words)
    # Two bare words are a table's heading, unless a remark follows.
    if _KEY.fullmatch(words[count].text) and (_is_value(words[0]) or _REMARK.match(_after(words[count]))):
        return Setting(words[count].text, words[:count])
    return Setting("", words[:count]) if _is_value(words[0]) else None


def _after(word: Word) -> str:
    return word.location.text[(word.location.column or 1) - 1 + word.location.width :]


def _is_value(word: Word) -> bool:
    return word.is_number or is_quoted(word) or is_flag(word.text) or is_default(word.text) or has_suffix(word.text)


def is_quoted(word: Word) -> bool:
    return word.location.width > len(word.text)


def is_flag(text: str) -> bool:
    return _FLAG.fullmatch(text) is not None


def is_default(text: str) -> bool:
    return text.strip("\"'").upper() == "DEFAULT"


def has_suffix(text: str) -> bool:
    return _SUFFIX.search(text) is not None and not is_number(text)


def number_text(value: float) -> str:
    return f"{value + 0.0:.10g}"


def spliced(path: Path, text: str, edits: Mapping[Location, str]) -> str:
    """The text of the file at `path`, with those of the edits that belong to it. Columns stay aligned if they can."""
    own = [place for place in edits if place.path == path]
    if not own:
        return text
    lines = text.split("\n")
    for place in sorted(own, key=lambda place: place.column or 1, reverse=True):
        row, start, new = (place.line or 1) - 1, (place.column or 1) - 1, edits[place]
        rest = lines[row][start + place.width :]
        spare = min(max(len(new) - place.width, 0), max(len(rest) - len(rest.lstrip(" ")) - 1, 0))
        lines[row] = lines[row][:start] + new.ljust(place.width) + rest[spare:]
    return "\n".join(lines)
