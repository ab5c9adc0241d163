"""What can be typed at the cursor, each with its meaning."""

import os
import re
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from windlang.lang.lines import CONTROL_WORDS
from windlang.lang.nodes import Form
from windlang.runtime.assist.cursor import Cursor, Frame, locate
from windlang.runtime.assist.scope import Scope, describe
from windlang.runtime.declare.parameters import Choice, FileName, Many, Parameter
from windlang.runtime.declare.registry import Declaration
from windlang.runtime.help.entries import Entry, all_entries
from windlang.runtime.help.topics import AREAS
from windlang.runtime.values import kinds
from windlang.stdlib.errors import printable
from windlang.stdlib.plots.figure import axis_label
from windlang.stdlib.table import Table

_CHANNEL_START = re.compile(r"[cC]\d+|C")
_WORDS_IN_EXPRESSIONS = ("AND", "OR", "NOT", "IN", "FOR", "IF")
_MOST_FILES = 500


class Completion(NamedTuple):
    text: str
    replaces: int  # characters before the cursor
    label: str
    meaning: str = ""

    def continues(self, before: str) -> bool:
        """Whether it only adds to what is typed."""
        return self.text.startswith(before[len(before) - self.replaces :])


def completions(before: str, scope: Scope, *, asked: bool = True) -> list[Completion]:
    """`before` is the text up to the cursor. Unless `asked` with a key, long lists wait for a first letter."""
    return ranked(_language(before, scope, asked), before)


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


def offer(word: str, name: str, meaning: str = "", text: str = "") -> Iterator[Completion]:
    """`name` if it starts with `word` in any letter case. `text` is what to insert, if not the name itself."""
    if name.upper().startswith(word.upper()) and name.isprintable():
        yield Completion(text or name, len(word), name, printable(" ".join(meaning.split())))


def _language(before: str, scope: Scope, asked: bool) -> Iterator[Completion]:
    cursor = locate(before, scope)
    word, frame = cursor.word, cursor.frames[-1]
    if cursor.in_comment:
        return
    if cursor.quote:
        yield from _in_string(cursor, scope, asked)
    elif cursor.owner is not None:
        yield from _fields(word, scope.follow(cursor.owner))
    elif isinstance(frame.callee, Declaration) and frame.callee.form is Form.WORD:
        yield from topics(word) if word or asked else ()
    elif not frame.begun and (choices := list(_choices(word, frame))):
        yield from choices
    elif word or asked:
        if not frame.begun and isinstance(_single(frame.parameter), FileName):
            yield from paths(word, opening='"', closing='"')
        if not (frame.begun or frame.name or frame.takes_bare_values):
            yield from _argument_names(word, frame)
        if word or not isinstance(_single(frame.parameter), FileName):
            yield from _names(cursor, scope, before)


def _single(parameter: Parameter | None) -> Parameter | None:
    return parameter.each if isinstance(parameter, Many) else parameter


def _choices(word: str, frame: Frame) -> Iterator[Completion]:
    parameter = _single(frame.parameter)
    for choice, meaning in parameter.choices().items() if parameter else ():
        quoted = isinstance(parameter, Choice) and not frame.takes_bare_values and not choice.isdigit()
        if choice.upper().startswith(word.upper()):
            yield Completion(f'"{choice}"' if quoted else choice, len(word), f"{choice} {meaning}".rstrip())


def _argument_names(word: str, frame: Frame) -> Iterator[Completion]:
    parameters = frame.callee.parameters if frame.callee else ()
    unnamed = len(frame.arguments) - len(frame.names)
    for place, parameter in enumerate(parameters):
        filled = place < unnamed and not any(isinstance(each, Many) for each in parameters[:place])
        if not (filled or isinstance(parameter, Many) or parameter.name in frame.names):
            yield from offer(word, f"{parameter.name}=", "; ".join(filter(None, (parameter.unit, parameter.about))))


def _names(cursor: Cursor, scope: Scope, before: str) -> Iterator[Completion]:
    word = cursor.word
    if word[:1].isdigit() and not (cursor.starts_line and word[1:2].isalpha()):
        return  # a number, unless it is the start of 2D_SWEEP
    for name, value in scope.variables.items():
        yield from offer(word, name, describe(value))
    if scope.table is not None:
        yield from _channels(word, scope.table, scope)
    for function in scope.functions.values():
        yield from offer(word, function.name, function.signature)
    for name, meaning in scope.conditions.items():
        yield from offer(word, name, meaning)
    bare = cursor.frames[-1].takes_bare_values and not cursor.frames[-1].name
    for name, entry in entries_by_word():
        if entry.group == "Syntax":
            fits = name in CONTROL_WORDS if cursor.starts_line else name in _WORDS_IN_EXPRESSIONS and not bare
        else:
            fits = {"Names": True, "Functions": not bare}.get(entry.group, cursor.starts_line)
        if fits:
            yield from offer(word, name, entry.summary)
    # A loop's variable and a DEF's parameters exist only in the text so far.
    for header in re.findall(r"(?i)\bFOR\s+(\w+)\s+IN\b|\bDEF\s+\w+\s*\(([^)]*)\)|(?:^|\n)\s*(\w+)\s*=(?!=)", before):
        for name in re.findall(r"(?:^|,)\s*(\w+)", "".join(header)):
            yield from offer(word, name, "in this entry")


def _channels(word: str, table: Table, scope: Scope) -> Iterator[Completion]:
    for number, (title, units, _) in enumerate(table.channels(), start=1):
        if _CHANNEL_START.fullmatch(word):
            yield from offer(word, f"C{number}", axis_label(title, units))
        reachable = title.isidentifier() and title not in scope.variables and table.titles.count(title) == 1
        yield from offer(word, title, axis_label(f"C{number}", units), title if reachable else f"C{number}")


def _fields(word: str, owner: object) -> Iterator[Completion]:
    if isinstance(owner, Table):
        for each in _titles(word, owner):
            if each.text.isidentifier():
                yield each
            else:
                yield each._replace(text=f'["{each.text}"]', replaces=each.replaces + 1)
    elif owner is not None and (kind := kinds.kind_of(owner)):
        for name in kind.fields:
            yield from offer(word, name)


def _titles(word: str, table: Table, closing: str = "") -> Iterator[Completion]:
    for number, (title, units, _) in enumerate(table.channels(), start=1):
        yield from offer(word, title, axis_label(f"channel {number}", units), title + closing)


def _in_string(cursor: Cursor, scope: Scope, asked: bool) -> Iterable[Completion]:
    word, quote, call = cursor.word, cursor.quote, cursor.call
    parameter = _single(call.parameter)
    if isinstance(indexed := scope.follow(cursor.frames[-1].indexed), Table):
        return _titles(word, indexed, f"{quote}]")
    if isinstance(parameter, FileName):
        return paths(word, closing=quote)
    known = dict(parameter.choices()) if parameter else {}
    known |= scope.conditions if call.callee and call.callee.name == "CONDITION" else {}
    if known:
        return (each for name, meaning in known.items() for each in offer(word, name, meaning, name + quote))
    if isinstance(table := scope.follow(call.arguments[:1]), Table) and call is not cursor.frames[0]:
        return _titles(word, table, quote)
    return paths(word, closing=quote) if asked else ()


def paths(typed: str, opening: str = "", closing: str = "") -> Iterator[Completion]:
    cut = max(typed.rfind("/"), typed.rfind("\\")) + 1
    folder, start = typed[:cut], typed[cut:]
    try:
        with os.scandir(Path(folder.replace("\\", "/")).expanduser()) as listing:
            found = {each.name: each.is_dir() for each in listing if each.name.upper().startswith(start.upper())}
    except (OSError, ValueError, RuntimeError):
        return
    for name in sorted(name for name in found if start or not name.startswith((".", "__")))[:_MOST_FILES]:
        if found[name]:
            yield from offer(start, f"{name}/", text=f"{opening}{name}/")
        else:
            yield from offer(start, name, text=f"{opening}{name}{closing}")


def topics(word: str) -> Iterator[Completion]:
    for area in AREAS:
        yield from offer(word, area.name, area.title)
    for name, entry in entries_by_word():
        yield from offer(word, name, entry.summary)
