"""What can be typed at the cursor, each with its meaning."""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from windlang.lang.lines import CONTROL_WORDS
from windlang.lang.nodes import Form, Kind
from windlang.runtime.assist.cursor import Cursor, OpenBracket
from windlang.runtime.assist.scope import Scope, describe
from windlang.runtime.assist.tokens import Role
from windlang.runtime.declare import registry
from windlang.runtime.declare.parameters import Choice, FileName, Many, Parameter
from windlang.runtime.declare.registry import Declaration
from windlang.runtime.help.entries import Entry, all_entries
from windlang.runtime.help.topics import AREAS
from windlang.runtime.values import kinds
from windlang.stdlib.errors import printable
from windlang.stdlib.plots.figure import axis_label
from windlang.stdlib.table import Table
from windlang.stdlib.units.conversion import label_conversion
from windlang.stdlib.units.spelling import read_unit
from windlang.stdlib.units.symbols import SYMBOLS

_CHANNEL_START = re.compile(r"[cC]\d+|C")
_NEW_NAMES = re.compile(r"(?i)\bFOR\s+(\w+)\s+IN\b|\bDEF\s+\w+\s*\(([^)]*)\)|(?:^|\n)\s*(\w+)\s*=(?!=)")
_WORDS_IN_EXPRESSIONS = ("AND", "OR", "NOT", "IN", "FOR", "IF")
_ROLES = {"Functions": Role.BUILT_IN_FUNCTION, "Names": Role.BUILT_IN_NAME}
_MOST_FILES = 500


class Completion(NamedTuple):
    text: str
    replaces: int  # characters before the cursor
    label: str
    meaning: str = ""
    role: Role = Role.TEXT

    def continues(self, before: str) -> bool:
        """Whether it only adds to what is typed."""
        return self.text.startswith(before[len(before) - self.replaces :])


def completions(cursor: Cursor, scope: Scope, *, asked: bool = True) -> list[Completion]:
    """Unless `asked` with a key, long lists wait for a first letter."""
    return ranked(_language(cursor, scope, asked), cursor.before)


def ranked(found: Iterable[Completion], before: str) -> list[Completion]:
    """Each text once. Those that match in letter case come first."""
    unique: dict[str, Completion] = {}
    for each in found:
        unique.setdefault(each.text, each)
    return sorted(unique.values(), key=lambda each: not each.continues(before))


@cache
def entries_by_word() -> list[tuple[str, Entry]]:
    pairs = ((word, entry) for entry in all_entries() for word in entry.words if re.fullmatch(r"\w+", word))
    return sorted(pairs, key=lambda pair: pair[0])


def offer(word: str, name: str, meaning: str = "", text: str = "", role: Role = Role.TEXT) -> Iterator[Completion]:
    """`name` if it starts with `word` in any letter case. `text` is what to insert, if not the name itself."""
    if name.upper().startswith(word.upper()) and name.isprintable():
        yield Completion(text or name, len(word), name, printable(" ".join(meaning.split())), role)


def _language(cursor: Cursor, scope: Scope, asked: bool) -> Iterator[Completion]:
    word, frame = cursor.word, cursor.frames[-1]
    if cursor.in_comment:
        return
    takes_file = isinstance(_single(frame.parameter), FileName)
    if cursor.quote:
        yield from _in_string(cursor, scope, asked)
    elif cursor.in_unit:
        yield from _units(word, frame.parameter)
    elif cursor.owner is not None:
        yield from _fields(word, scope.follow(cursor.owner))
    elif isinstance(frame.callee, Declaration) and frame.callee.form is Form.WORD:
        yield from topics(word) if word or asked else ()
    elif not frame.begun and (choices := list(_choices(word, frame))):
        yield from choices
    elif not (word or asked):
        return
    elif scope.kind is not Kind.SCRIPT:
        yield from paths(word, scope.folder) if takes_file else _in_old_file(cursor, scope)
    else:
        if not frame.begun and takes_file:
            yield from paths(word, scope.folder, opening='"', closing='"')
        if not (frame.begun or frame.name or frame.takes_bare_values):
            yield from _argument_names(word, frame)
        if word or not takes_file:
            yield from _names(cursor, scope)


def _single(parameter: Parameter | None) -> Parameter | None:
    return parameter and parameter.single


def _choices(word: str, frame: OpenBracket) -> Iterator[Completion]:
    parameter = _single(frame.parameter)
    for choice, meaning in parameter.choices().items() if parameter else ():
        quoted = isinstance(parameter, Choice) and not frame.takes_bare_values and not choice.isdigit()
        if choice.upper().startswith(word.upper()):
            label = f"{choice} {meaning}".rstrip()
            yield Completion(f'"{choice}"' if quoted else choice, len(word), label, role=Role.CODE)


def _units(typed: str, parameter: Parameter | None) -> Iterator[Completion]:
    """Those that fit the parameter, if it has a unit. After an operator, as in kg/m, any symbol may follow."""
    word = re.split(r"[-*/·\s(]", typed)[-1]
    symbols = [name for name, unit in SYMBOLS.items() if name == str(unit)]
    if word == typed and parameter and parameter.unit != "-" and read_unit(parameter.unit):
        symbols = [name for name in (parameter.unit, *symbols) if label_conversion(name, parameter.unit)]
    for name in symbols:
        yield from offer(word, name, role=Role.CODE)


def _argument_names(word: str, frame: OpenBracket) -> Iterator[Completion]:
    parameters = frame.callee.parameters if frame.callee else ()
    unnamed = len(frame.arguments) - len(frame.names)
    for place, parameter in enumerate(parameters):
        filled = place < unnamed and not any(isinstance(each, Many) for each in parameters[:place])
        if not (filled or isinstance(parameter, Many) or parameter.name in frame.names):
            meaning = "; ".join(filter(None, (parameter.shown_unit, parameter.about)))
            yield from offer(word, f"{parameter.name}=", meaning, role=Role.PARAMETER)


def _names(cursor: Cursor, scope: Scope) -> Iterator[Completion]:
    word = cursor.word
    if word[:1].isdigit() and not (cursor.starts_line and word[1:2].isalpha()):
        return  # a number, unless it is the start of 2D_SWEEP
    for name, note in scope.notes.items():
        yield from offer(word, name, note, role=Role.VARIABLE)
    for name, value in scope.variables.items():
        if name not in scope.notes and name.upper().startswith(word.upper()):
            yield from offer(word, name, describe(value), role=Role.VARIABLE)
    yield from _channels(word, scope)
    for function in scope.functions.values():
        yield from offer(word, function.name, function.signature, role=Role.FUNCTION)
    yield from _conditions(word, scope)
    bare = cursor.frames[-1].takes_bare_values and not cursor.frames[-1].name

    def fits(name: str, entry: Entry) -> bool:
        if entry.group == "Syntax":
            return name in CONTROL_WORDS if cursor.starts_line else name in _WORDS_IN_EXPRESSIONS and not bare
        return {"Names": True, "Functions": not bare}.get(entry.group, cursor.starts_line)

    yield from _declared(word, fits)
    # A loop's variable and a DEF's parameters exist only in the text so far.
    for header in _NEW_NAMES.findall(cursor.before):
        for name in re.findall(r"(?:^|,)\s*(\w+)", "".join(header)):
            yield from offer(word, name, "in this entry", role=Role.VARIABLE)


def _in_old_file(cursor: Cursor, scope: Scope) -> Iterator[Completion]:
    """A deck's keywords, an IECWind input's conditions, and what one of Crunch's equations can hold."""
    word = cursor.word
    if scope.kind is Kind.PROPID and cursor.starts_line and cursor.before.rpartition("\n")[2] == word:
        yield from _declared(word, lambda name, entry: entry.group == "Keywords")
    elif scope.kind is Kind.IECWIND and cursor.starts_line:
        yield from _conditions(word, scope)
    elif scope.kind is Kind.CRUNCH and cursor.frames[1:] and not word[:1].isdigit():
        known = {name for name, each in registry.FUNCTIONS.items() if each.elementwise}
        known |= {name for name, each in registry.VARIABLES.items() if each.constant}
        yield from _channels(word, scope)
        yield from _declared(word, lambda name, entry: name in known)


def _declared(word: str, fits: Callable[[str, Entry], bool]) -> Iterator[Completion]:
    for name, entry in entries_by_word():
        if name.upper().startswith(word.upper()) and fits(name, entry):
            yield from offer(word, name, entry.summary, role=_ROLES.get(entry.group, Role.KEYWORD))


def _conditions(word: str, scope: Scope, closing: str = "") -> Iterator[Completion]:
    for name, meaning in scope.conditions.items():
        yield from offer(word, name, meaning, name + closing, Role.CONDITION)


def _channels(word: str, scope: Scope) -> Iterator[Completion]:
    titles, units = (scope.table.titles, scope.table.units) if scope.table is not None else ((), ())
    for number, (title, unit) in enumerate(zip(titles, units, strict=True), start=1):
        if _CHANNEL_START.fullmatch(word):
            yield from offer(word, f"C{number}", axis_label(title, unit), role=Role.CHANNEL)
        if title.upper().startswith(word.upper()):
            text = _reference(title, number, scope) if titles.count(title) == 1 else f"C{number}"
            yield from offer(word, title, axis_label(f"C{number}", unit), text, Role.CHANNEL)


def _reference(title: str, number: int, scope: Scope) -> str:
    """How to write a channel. Should a run meet another table, a title fails where a number would mislead."""
    if scope.kind is not Kind.SCRIPT:
        return f"C{number}"
    if title.isidentifier() and title not in scope.variables and title not in scope.notes:
        return title
    return f"C{number}" if scope.has_run or not set(title).isdisjoint('"{}') else f'data["{title}"]'


def _fields(word: str, owner: object) -> Iterator[Completion]:
    if isinstance(owner, Table):
        for each in _titles(word, owner):
            if each.text.isidentifier():
                yield each
            else:
                yield each._replace(text=f'["{each.text}"]', replaces=each.replaces + 1)
    elif owner is not None and (kind := kinds.kind_of(owner)):
        for name in kind.fields:
            yield from offer(word, name, role=Role.CHANNEL)


def _titles(word: str, table: Table, closing: str = "") -> Iterator[Completion]:
    for number, (title, units, _) in enumerate(table.channels(), start=1):
        yield from offer(word, title, axis_label(f"channel {number}", units), title + closing, Role.CHANNEL)


def _in_string(cursor: Cursor, scope: Scope, asked: bool) -> Iterable[Completion]:
    word, quote, call = cursor.word, cursor.quote, cursor.call
    parameter = _single(call.parameter)
    if isinstance(indexed := scope.follow(cursor.frames[-1].indexed), Table):
        return _titles(word, indexed, f"{quote}]")
    if isinstance(parameter, FileName):
        return paths(word, scope.folder, closing=quote)
    if known := parameter.choices().items() if parameter else ():
        return (each for name, meaning in known for each in offer(word, name, meaning, name + quote, Role.CODE))
    if call.callee and call.callee.name == "CONDITION" and scope.conditions:
        return _conditions(word, scope, quote)
    if isinstance(table := scope.follow(call.arguments[:1]), Table) and call is not cursor.frames[0]:
        return _titles(word, table, quote)
    return paths(word, scope.folder, closing=quote) if asked else ()


def paths(typed: str, base: Path, opening: str = "", closing: str = "") -> Iterator[Completion]:
    cut = max(typed.rfind("/"), typed.rfind("\\")) + 1
    folder, start = typed[:cut], typed[cut:]
    try:
        with os.scandir(base / Path(folder.replace("\\", "/")).expanduser()) as listing:
            found = {each.name: each.is_dir() for each in listing if each.name.upper().startswith(start.upper())}
    except (OSError, ValueError, RuntimeError):
        return
    for name in sorted(name for name in found if start or not name.startswith((".", "__")))[:_MOST_FILES]:
        if found[name]:
            yield from offer(start, f"{name}/", text=f"{opening}{name}/", role=Role.FOLDER)
        else:
            yield from offer(start, name, text=f"{opening}{name}{closing}", role=Role.FILE)


def topics(word: str) -> Iterator[Completion]:
    for area in AREAS:
        yield from offer(word, area.name, area.title)
    for name, entry in entries_by_word():
        yield from offer(word, name, entry.summary)
