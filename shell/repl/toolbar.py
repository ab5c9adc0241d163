"""The two lines under the prompt: the signature being typed, or else the current rotor and table."""

import re
from typing import TypeAlias

from windlang.runtime.assist.cursor import locate
from windlang.runtime.assist.scope import Scope, describe
from windlang.runtime.assist.signatures import Signature, about_word, signature_at
from windlang.shell.repl.entries import Awaited
from windlang.stdlib.errors import display_width, printable

Line: TypeAlias = list[tuple[str, str]]  # styles and texts

CURRENT = "class:current"
_NAME = "bold"
_KEYS = "Tab completes, Ctrl-R searches, Ctrl-D leaves, :help says more"


def toolbar_lines(before: str, scope: Scope, waiting: Awaited | None, width: int) -> list[Line]:
    """`before` is the entry up to the cursor, and `waiting` what its earlier lines still need."""
    cursor = locate(before, scope)
    if signature := signature_at(cursor, scope):
        lines = [_scrolled(signature, width), [("", signature.about)]]
    elif waiting:
        ending = "an empty line" if waiting.is_row else "two empty lines"
        lines = [[(CURRENT, waiting.what)], [("", f"Ctrl-C drops the entry; {ending} would end it here")]]
    else:
        lines = [_status(scope), [("", about_word(cursor, scope) or _KEYS)]]
    return [_fitted(line, width) for line in lines]


def _fitted(line: Line, width: int) -> Line:
    """A line that is safe to show, and cut between two words if it is too long."""
    line = [(style, printable(text).replace("\n", " ")) for style, text in line]
    whole = "".join(text for _, text in line)
    if display_width(whole) <= width:
        return line
    ends = (blank.end() for blank in re.finditer(" ", whole[: 4 * width]))
    kept, room = [], max((end for end in ends if display_width(whole[:end]) <= width - len("...")), default=0)
    for style, text in line:
        kept.append((style, text[:room]))
        room = max(room - len(text), 0)
    return [*kept, ("", "...")]


def _status(scope: Scope) -> Line:
    rotor = describe(scope.variables["rotor"]).removeprefix("a rotor: ") if "rotor" in scope.variables else "none"
    table = describe(scope.table).removeprefix("a table: ") if scope.table is not None else "none"
    return [(_NAME, "rotor "), ("", rotor), (_NAME, "   data "), ("", table)]


def _scrolled(signature: Signature, width: int) -> Line:
    """A long signature scrolls, to keep the current argument in sight."""
    name, opening, usages, gap, closing, current, *_ = signature
    parts = [(CURRENT if place == current else "", usage) for place, usage in enumerate(usages)]
    end = 0 if current is None else current + 1
    start, room = 0, width - len(name) - len(" ..., ...")
    while start < end - 1 and sum(display_width(text) + len(gap) for _, text in parts[start:end]) > room:
        start += 1
    shown = [("", "..."), *parts[start:]] if start else parts
    arguments = [each for part in shown for each in (("", gap), part)][1:]
    return [(_NAME, name), ("", opening), *arguments, ("", closing)]
