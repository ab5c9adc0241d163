"""Matches what was written to a declaration's parameters, so that an error points at the value at fault."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from windlang.lang.source import Span
from windlang.runtime.declare.parameters import Many, Named, Parameter
from windlang.runtime.places import error_at, place
from windlang.runtime.values.model import Value
from windlang.stdlib.errors import WindlangError, suggest


class Given(NamedTuple):
    name: str | None
    value: Value
    span: Span


class Bound(NamedTuple):
    """One converted value for each parameter, and where those that were given stand."""

    values: list[Any]
    spans: dict[str, Span]


def match(parameters: Sequence[Parameter], given: Sequence[Given], span: Span, usage: str) -> list[Parameter]:
    """The parameter that each given value goes to. It looks at no value, so `check` can call it too."""
    hint = f"write {usage}" if usage else ""
    by_name = {parameter.name.lower(): parameter for parameter in parameters if not isinstance(parameter, Many)}
    any_name = next((parameter for parameter in parameters if isinstance(parameter, Named)), None)
    unnamed = [parameter for parameter in parameters if parameter is not any_name]
    matched: list[Parameter] = []
    seen: set[str] = set()
    after_named = False
    for name, _, at in given:
        if name is None:
            if after_named:
                raise error_at(at, "an unnamed value cannot follow a named one", hint)
            if not unnamed:
                raise error_at(at, "this is one value too many", hint)
            parameter = unnamed[0] if isinstance(unnamed[0], Many) else unnamed.pop(0)
        else:
            after_named = True
            exact = next((each for each in by_name.values() if each.name == name), None)
            found = exact or any_name or by_name.get(name.lower())
            if found is None:
                raise error_at(at, f"there is no argument called {name}", suggest(name, by_name, hint))
            parameter = found
        if parameter is any_name or not isinstance(parameter, Many):
            key = name if parameter is any_name and name else parameter.name
            if key in seen:
                raise error_at(at, f"{key} is given twice", hint)
            seen.add(key)
        matched.append(parameter)
    missing = [
        each.name
        for each in parameters
        if (matched.count(each) < each.at_least if isinstance(each, Many) else each.required and each.name not in seen)
    ]
    if missing:
        raise error_at(span, f"{', '.join(missing)} {'is' if len(missing) == 1 else 'are'} missing", hint)
    return matched


def convert(parameter: Parameter, given: Given) -> Any:
    try:
        return parameter.convert(given.value)
    except WindlangError as error:
        raise place(error, given.span) from None


def bind(parameters: Sequence[Parameter], given: Sequence[Given], span: Span, usage: str) -> Bound:
    return bind_matched(parameters, match(parameters, given, span, usage), given)


def bind_matched(parameters: Sequence[Parameter], matched: Sequence[Parameter], given: Sequence[Given]) -> Bound:
    values: dict[Parameter, Any] = {
        each: {} if isinstance(each, Named) else [] if isinstance(each, Many) else each.default for each in parameters
    }
    spans: dict[str, Span] = {}
    for parameter, one in zip(matched, given, strict=True):
        value = convert(parameter, one)
        spans.setdefault(parameter.name, one.span)
        if isinstance(parameter, Named):
            values[parameter][one.name] = value
        elif isinstance(parameter, Many):
            values[parameter].append(value)
        else:
            values[parameter] = value
    gathered = [tuple(value) if type(each) is Many else value for each, value in values.items()]
    return Bound(gathered, spans)
