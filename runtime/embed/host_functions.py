"""A host program's own functions, as declarations, and its calls of windlang's, as trees."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeAlias

from windlang.lang import nodes
from windlang.lang.builder import CHANNEL_NUMBER
from windlang.lang.lines import CONTROL_WORDS, OPERATOR_WORDS
from windlang.lang.source import Source, Span
from windlang.runtime.declare.parameters import ANY_UNIT, Many, Named, Parameter
from windlang.runtime.declare.registry import Declaration
from windlang.runtime.declare.results import OWN
from windlang.runtime.embed.host_values import from_host
from windlang.runtime.evaluate.context import Context
from windlang.runtime.values.model import Value, as_quantity, plain
from windlang.stdlib.errors import WindlangError

HostFunctions: TypeAlias = Mapping[str, Callable[..., Any]]


class _PlainValue(Parameter):
    """Python gets no units, so a stated one would be dropped in silence."""

    def convert(self, value: Value) -> Any:
        if (unit := as_quantity(value).unit) and unit.stated and unit.certain:
            raise WindlangError(
                "a function of the host program takes plain numbers", "divide by its unit, as in x/1[m]"
            )
        return plain(value)


def declared_functions(functions: HostFunctions | None) -> dict[str, Declaration]:
    declared: dict[str, Declaration] = {}
    for name, function in (functions or {}).items():
        is_name = isinstance(name, str) and name.isidentifier() and not CHANNEL_NUMBER.fullmatch(name)
        if not is_name or name.upper() in (*CONTROL_WORDS, *OPERATOR_WORDS) or name.upper() in declared:
            hint = "a name is letters, digits and _, is no word of the language, and is the same in any letter case"
            raise WindlangError(f"{name!r} cannot name a function", hint)
        if not callable(function):
            raise WindlangError(f"the function {name} cannot be called: it is a {type(function).__name__}")
        declared[name.upper()] = _declaration(name, function)
    return declared


def _declaration(name: str, function: Callable[..., Any]) -> Declaration:
    def action(context: Context, values: tuple[Any, ...], named: dict[str, Any]) -> Value:
        try:
            result = function(*values, **named)
        except WindlangError:
            raise
        except Exception as error:
            raise WindlangError(f"{name} failed: {type(error).__name__}: {error}") from error
        if result is None:
            raise WindlangError(f"{name} gives no value", "return a number, an array or a string")
        return from_host(result.copy() if hasattr(result, "shape") and hasattr(result, "copy") else result)

    value, named = (_PlainValue(each, unit=ANY_UNIT, keeps_units=True) for each in ("value", "name"))
    parameters = Many(value, at_least=0), Named(named, at_least=0)
    options: dict[str, Any] = {"is_function": True, "needs_session": False, "gives": OWN}
    return Declaration(name, parameters, action, inspect.getdoc(function) or "", "", **options)


def call_node(name: str, values: Iterable[Value], named: Mapping[str, Value]) -> tuple[nodes.Call, dict[str, Value]]:
    """A call from Python as a tree, with the variables that it reads. Its text gives errors something to point at."""
    given = [*((None, value) for value in values), *named.items()]
    variables = {f"argument_{number}": value for number, (_, value) in enumerate(given, start=1)}
    texts = [f"{key}=..." if key else variable for (key, _), variable in zip(given, variables, strict=True)]
    source, start, arguments = Source(f"{name}({', '.join(texts)})", "<call>"), len(name) + 1, []
    for (key, _), variable, text in zip(given, variables, texts, strict=True):
        span, start = Span(source, start, start + len(text)), start + len(text) + 2
        arguments.append(nodes.Argument(key, nodes.Name(variable, span), span))
    return nodes.Call(nodes.Word(name, Span(source, 0, len(name))), tuple(arguments), source.whole), variables
