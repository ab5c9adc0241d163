"""The pure declared functions as Python functions, each with a signature and a docstring from its declaration."""

import inspect
import keyword
from collections.abc import Callable
from typing import Any

from windlang.runtime import discovery
from windlang.runtime.declare import registry
from windlang.runtime.declare.parameters import Many, Named
from windlang.runtime.declare.registry import Declaration
from windlang.runtime.embed.expression import handed_over
from windlang.runtime.embed.host_functions import call_node
from windlang.runtime.embed.host_values import from_host, warn_of_other_indexes
from windlang.runtime.evaluate.calls import declared_call
from windlang.runtime.evaluate.context import Context
from windlang.runtime.help.entries import entry_of
from windlang.runtime.places import placed
from windlang.runtime.values.model import bare


def pure_functions() -> dict[str, Declaration]:
    """Those that reach no file and no state."""
    discovery.load_all()
    return {name: each for name, each in sorted(registry.FUNCTIONS.items()) if not each.needs_session}


def python_function(declared: Declaration) -> Callable[..., Any]:
    def function(*arguments: Any, **named: Any) -> Any:
        given = {_declared_name(name): value for name, value in named.items() if value is not None}
        node, values = call_node(declared.name, map(from_host, arguments), {k: from_host(v) for k, v in given.items()})
        context = Context()
        warn_of_other_indexes(zip(values, (*arguments, *given.values()), strict=True), context.warn)
        with placed(node.span):
            result = declared_call(declared, node)(context, list(values.values()))
        return handed_over(result, list(map(bare, values.values())))

    function.__name__ = function.__qualname__ = declared.name
    function.__module__ = "windlang.functions"
    function.__doc__ = _docstring(declared)
    function.__signature__ = _signature(declared)  # type: ignore[attr-defined]
    return function


def _python_name(name: str) -> str:
    return f"{name}_" if keyword.iskeyword(name) else name


def _declared_name(name: str) -> str:
    return name[:-1] if keyword.iskeyword(name[:-1]) and name.endswith("_") else name


def _signature(declared: Declaration) -> inspect.Signature:
    kinds = inspect.Parameter
    listed: list[inspect.Parameter] = []
    kind: Any = kinds.POSITIONAL_OR_KEYWORD
    for each in declared.parameters:
        if isinstance(each, Many):
            listed.append(
                kinds(_python_name(each.name), kinds.VAR_KEYWORD if isinstance(each, Named) else kinds.VAR_POSITIONAL)
            )
            kind = kinds.KEYWORD_ONLY
            continue
        if each.required and any(earlier.default is not kinds.empty for earlier in listed):
            kind = kinds.KEYWORD_ONLY
        default = (
            kinds.empty if each.required else each.default if isinstance(each.default, float | int | str) else None
        )
        listed.append(kinds(_python_name(each.name), kind, default=default))
    return inspect.Signature(sorted(listed, key=lambda each: each.kind))


def _docstring(declared: Declaration) -> str:
    lines = [
        f"{_python_name(each.name)}{f' ({each.unit})' if each.unit else ''}: {each.meaning or 'a value'}"
        for each in entry_of(declared).parameters
    ]
    return "\n".join([declared.description, "", *lines])
