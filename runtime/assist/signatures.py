"""The signature of what is being typed, with the current argument explained."""

from typing import NamedTuple

from windlang.lang.nodes import Form
from windlang.runtime.assist.completion import completions, entries_by_word
from windlang.runtime.assist.cursor import Cursor, OpenBracket
from windlang.runtime.assist.scope import Scope
from windlang.runtime.assist.units import unit_on_line
from windlang.runtime.declare import registry
from windlang.runtime.declare.parameters import Number, Parameter
from windlang.runtime.declare.registry import Declaration
from windlang.runtime.help.entries import parameter_entry
from windlang.stdlib.plots.figure import axis_label


class Signature(NamedTuple):
    """It reads: name, opening, the usages with `gap` between them, closing."""

    name: str
    opening: str = ""
    usages: tuple[str, ...] = ()
    gap: str = ""
    closing: str = ""
    current: int | None = None  # the usage being typed, which has its unit
    about: str = ""
    parameter: Parameter | None = None


def signature_at(cursor: Cursor, scope: Scope) -> Signature | None:
    frame = cursor.call
    if cursor.starts_line and (typed := registry.KEYWORDS.get(cursor.word.upper())):
        return _signature(OpenBracket(typed), None, typed.summary)
    if frame.callee:
        return _signature(frame, frame.parameter, _about_argument(frame, cursor, scope))
    if cursor.control_word:
        entry = next(entry for word, entry in entries_by_word() if word == cursor.control_word)
        return Signature(entry.signature, about=entry.summary)
    return None


def _signature(frame: OpenBracket, current: Parameter | None, about: str) -> Signature:
    callee = frame.callee
    assert callee is not None
    is_keyword = isinstance(callee, Declaration) and not callee.is_function
    opening, closing = (" ", "") if is_keyword else ("(", ")")
    parts = [
        (True, axis_label(each.usage(named=False).strip("[]"), _unit(frame, each)))
        if each is current
        else (False, each.usage(named=not frame.takes_bare_values))
        for each in callee.parameters
    ]
    if isinstance(callee, Declaration) and callee.form is Form.CHANNEL:
        parts.insert(-1, (False, "="))
    place = next((place for place, (is_current, _) in enumerate(parts) if is_current), None)
    usages = tuple(usage for _, usage in parts)
    return Signature(
        callee.name, opening, usages, " " if frame.takes_bare_values else ", ", closing, place, about, current
    )


def _unit(frame: OpenBracket, parameter: Parameter) -> str:
    if not frame.takes_bare_values:
        return parameter.shown_unit
    if _unit_code(frame, parameter):
        return "in the unit given last"
    earlier = dict(zip(frame.callee.parameters if frame.callee else (), frame.arguments, strict=False))
    return unit_on_line(parameter, earlier) or ""


def _unit_code(frame: OpenBracket, parameter: Parameter | None) -> Parameter | None:
    """The parameter at the end of the line whose code is this one's unit."""
    name = parameter.unit_from if isinstance(parameter, Number) else ""
    later = frame.callee.parameters[len(frame.arguments) :] if frame.callee else ()
    return next((each for each in later if each.name == name), None)


def _about_argument(frame: OpenBracket, cursor: Cursor, scope: Scope) -> str:
    callee, current = frame.callee, frame.parameter
    if current and (meaning := current.choices().get(cursor.word)):
        return f"{cursor.word} {meaning}"
    if about := about_word(cursor, scope):
        return about
    if code := _unit_code(frame, current):
        return f"{code.name}: {', '.join(map(' '.join, code.choices().items()))}"
    assert callee is not None
    if current and current.about:
        return f"{current.name}: {parameter_entry(current).meaning}"
    return callee.summary


def about_word(cursor: Cursor, scope: Scope) -> str:
    """What a name means once it is typed in full, when the menu has closed."""
    if not cursor.word[:1].isalpha() or cursor.quote:
        return ""
    exact = (each for each in completions(cursor, scope, asked=False) if each.text == cursor.word)
    return next((f"{cursor.word}: {each.meaning}" for each in exact if each.meaning), "")
