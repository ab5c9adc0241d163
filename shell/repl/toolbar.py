"""The two lines under the prompt: the signature being typed, or else the current rotor and table."""

from typing import TypeAlias

from windlang.lang.nodes import Form
from windlang.runtime.declare import registry
from windlang.runtime.declare.parameters import Number, Parameter
from windlang.runtime.declare.registry import Declaration
from windlang.runtime.help.entries import entry_of
from windlang.shell.repl.completion import completions, entries_by_word
from windlang.shell.repl.cursor import Cursor, Frame, locate
from windlang.shell.repl.entries import Awaited
from windlang.shell.repl.scope import Scope, describe
from windlang.stdlib.errors import printable
from windlang.stdlib.plots.figure import axis_label

Line: TypeAlias = list[tuple[str, str]]  # styles and texts

CURRENT = "class:current"
_NAME = "bold"
_KEYS = "Tab completes, Ctrl-R searches, Ctrl-D leaves, :help says more"


def toolbar_lines(before: str, scope: Scope, waiting: Awaited | None, width: int) -> list[Line]:
    """`before` is the entry up to the cursor, and `waiting` what its earlier lines still need."""
    cursor = locate(before, scope)
    frame = cursor.call
    if cursor.starts_line and (typed := registry.KEYWORDS.get(cursor.word.upper())):
        lines = [_signature(Frame(typed), None, width), [("", typed.summary)]]
    elif frame.callee:
        lines = [_signature(frame, frame.parameter, width), [("", _about_argument(frame, cursor, before, scope))]]
    elif cursor.control_word:
        entry = next(entry for word, entry in entries_by_word() if word == cursor.control_word)
        lines = [[(_NAME, entry.signature)], [("", entry.summary)]]
    elif waiting:
        ending = "an empty line" if waiting.is_row else "two empty lines"
        lines = [[(CURRENT, waiting.what)], [("", f"Ctrl-C drops the entry; {ending} would end it here")]]
    else:
        lines = [_status(scope), [("", _about_word(cursor, before, scope) or _KEYS)]]
    return [_fitted(line, width) for line in lines]


def _fitted(line: Line, width: int) -> Line:
    """A line that is safe to show, and cut between two words if it is too long."""
    line = [(style, printable(text).replace("\n", " ")) for style, text in line]
    whole = "".join(text for _, text in line)
    if len(whole) <= width:
        return line
    kept, room = [], whole.rfind(" ", 0, max(width - len("..."), 0)) + 1
    for style, text in line:
        kept.append((style, text[:room]))
        room = max(room - len(text), 0)
    return [*kept, ("", "...")]


def _status(scope: Scope) -> Line:
    rotor = describe(scope.variables["rotor"]).removeprefix("a rotor: ") if "rotor" in scope.variables else "none"
    table = describe(scope.table).removeprefix("a table: ") if scope.table is not None else "none"
    return [(_NAME, "rotor "), ("", rotor), (_NAME, "   data "), ("", table)]


def _signature(frame: Frame, current: Parameter | None, width: int) -> Line:
    callee = frame.callee
    assert callee is not None
    is_keyword = isinstance(callee, Declaration) and not callee.is_function
    opening, closing = (" ", "") if is_keyword else ("(", ")")
    gap = " " if frame.takes_bare_values else ", "
    parts = [
        (CURRENT, axis_label(each.usage(named=False).strip("[]"), _unit(frame, each)))
        if each is current
        else ("", each.usage(named=not frame.takes_bare_values))
        for each in callee.parameters
    ]
    if isinstance(callee, Declaration) and callee.form is Form.CHANNEL:
        parts.insert(-1, ("", "="))
    # A long signature scrolls, to keep the current argument in sight.
    end = next((place + 1 for place, (style, _) in enumerate(parts) if style), 0)
    start, room = 0, width - len(callee.name) - len(" ..., ...")
    while start < end - 1 and sum(len(text) + len(gap) for _, text in parts[start:end]) > room:
        start += 1
    shown = [("", "..."), *parts[start:]] if start else parts
    arguments = [each for part in shown for each in (("", gap), part)][1:]
    return [(_NAME, callee.name), ("", opening), *arguments, ("", closing)]


def _unit(frame: Frame, parameter: Parameter) -> str:
    return "in the unit given last" if _unit_code(frame, parameter) else parameter.unit


def _unit_code(frame: Frame, parameter: Parameter | None) -> Parameter | None:
    """The parameter at the end of the line whose code is this one's unit."""
    name = parameter.unit_from if isinstance(parameter, Number) else ""
    return next((each for each in frame.callee.parameters if each.name == name), None) if frame.callee else None


def _about_argument(frame: Frame, cursor: Cursor, before: str, scope: Scope) -> str:
    callee, current = frame.callee, frame.parameter
    if current and (meaning := current.choices().get(cursor.word)):
        return f"{cursor.word} {meaning}"
    if about := _about_word(cursor, before, scope):
        return about
    if code := _unit_code(frame, current):
        return f"{code.name}: {', '.join(map(' '.join, code.choices().items()))}"
    if not isinstance(callee, Declaration):
        return "a function of this session"
    if current and current.about:
        return f"{current.name}: {entry_of(callee).parameters[callee.parameters.index(current)].meaning}"
    return callee.summary


def _about_word(cursor: Cursor, before: str, scope: Scope) -> str:
    """What a name means once it is typed in full, when the menu has closed."""
    if not cursor.word[:1].isalpha() or cursor.quote:
        return ""
    exact = (each for each in completions(before, scope, asked=False) if each.text == cursor.word)
    return next((f"{cursor.word}: {each.display_meta_text}" for each in exact if each.display_meta_text), "")
