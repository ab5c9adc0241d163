"""Calls of declared functions, and what a script's own functions look like to the compiler."""

from collections.abc import Callable, Iterable, Sequence
from typing import Protocol

import numpy as np

from windlang.lang import nodes
from windlang.lang.source import Span
from windlang.runtime.declare import registry
from windlang.runtime.declare.binding import Given, bind_matched, match
from windlang.runtime.declare.registry import Declaration
from windlang.runtime.declare.results import OWN, result_unit
from windlang.runtime.evaluate.closures import Code, Frame
from windlang.runtime.evaluate.context import Context
from windlang.runtime.places import error_at, placed
from windlang.runtime.values.model import FunctionValue, Value, as_quantity, is_numeric, to_value
from windlang.runtime.values.quantity import Quantity, quantity
from windlang.runtime.values.timeline import NO_ORDER, Timeline, timed, timeline_of
from windlang.stdlib.errors import WindlangError, suggest
from windlang.stdlib.table import Table


class Script(Protocol):
    """The place in a script where an expression stands."""

    @property
    def context(self) -> Context: ...

    @property
    def own_functions(self) -> set[str]:
        """In capitals, every name that has ever stood for a function of the script's. It only grows."""

    def function(self, frame: Frame, name: str) -> FunctionValue | None: ...

    def call(self, node: nodes.Call, arguments: Sequence[Code], built_in: Code | None, *, needs_value: bool) -> Code:
        """Code that calls the script's function of this name, if there is one by then, and else `built_in`."""

    def note_channel(self, frame: Frame, span: Span) -> None:
        """A channel of the current table is being read."""


def declared_call(declared: Declaration, node: nodes.Call) -> Callable[[Context, Sequence[Value]], Value]:
    """Arguments are matched to parameters once, when the call is first made."""
    matched = None

    def call(context: Context, arguments: Sequence[Value]) -> Value:
        nonlocal matched
        given = [Given(name, value, span) for (name, _, span), value in zip(node.arguments, arguments, strict=True)]
        matched = matched or match(declared.parameters, given, node.span, declared.signature)
        bound = bind_matched(declared.parameters, matched, given, context.warn)
        result = context.invoke(declared.action, bound, node.span)
        if type(result) is not float and not (type(result) is tuple and declared.gives == OWN):
            with placed(node.span):
                result = to_value(result)
        return _with_unit_and_time(declared, result, bound.given)

    return call


def unknown_function(call: nodes.Call, known: Iterable[str]) -> WindlangError:
    name = call.function
    if keyword := registry.KEYWORDS.get(name.text.upper()):
        hint = f"{keyword.name} takes its values without brackets: {keyword.signature}"
        return error_at(name.span, f"{name.text} is a keyword, not a function", hint)
    return error_at(name.span, f"unknown function {name.text}", suggest(name.text, known, "HELP lists the functions"))


def _with_unit_and_time(declared: Declaration, result: Value, given: dict[str, Value]) -> Value:
    if isinstance(result, Table):
        return timed(result, _timeline(given, declared.keeps_rows, len(result))) if declared.keeps_rows else result
    if not is_numeric(result) or (declared.gives == OWN and not declared.keeps_rows):
        return result
    timeline = None
    if isinstance(result, np.ndarray):
        timeline = _timeline(given, declared.keeps_rows, len(result))
        if timeline is None and any(type(each) is Quantity and each.timeline for each in given.values()):
            timeline = NO_ORDER
    return quantity(result, result_unit(declared.gives, given), timeline)


def _timeline(given: dict[str, Value], names: str, rows: int) -> Timeline | None:
    """That of the first of the named arguments which has one, and is as long as the result."""
    for name in names.split():
        value = given.get(name, ())
        for each in value if type(value) is tuple else (value,):
            if isinstance(each, Table) and len(each) == rows:
                return timeline_of(each)
            if (found := as_quantity(each)).timeline and np.shape(found.magnitude) == (rows,):
                return found.timeline
    return None
