"""Matches what was written to a declaration's parameters, so that an error points at the value at fault."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from windlang.lang.source import Span
from windlang.runtime.declare.argument_units import fit_arguments
from windlang.runtime.declare.parameters import Many, Named, Parameter
from windlang.runtime.places import error_at, place
from windlang.runtime.values.model import Value, bare, collect
from windlang.runtime.values.quantity import Quantity
from windlang.stdlib.errors import Warn, WindlangError, suggest


class Given(NamedTuple):
    name: str | None
    value: Value | None
    span: Span


class Bound(NamedTuple):
    """One converted value for each parameter, and of those that were given the place, unit and time."""

    values: list[Any]
    spans: dict[str, Span]
    given: dict[str, Value]  # a tuple for a parameter that takes many
    spans_of_many: list[Span]  # of each value of such a parameter


def match(parameters: Sequence[Parameter], given: Sequence[Given], span: Span, usage: str) -> list[Parameter]:
    """The parameter that each given value goes to. It looks at no value, so `check` can call it too."""
    hint = f"write {usage}" if usage else ""
    by_name: dict[str, Parameter] = {}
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
            by_name = by_name or {each.name.lower(): each for each in parameters if not isinstance(each, Many)}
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
        if given.value is None:
            raise parameter.refuse(None)
        return parameter.convert(given.value if parameter.keeps_units else _without_units(given.value))
    except WindlangError as error:
        raise place(error, given.span) from None


def bind(parameters: Sequence[Parameter], given: Sequence[Given], span: Span, usage: str, warn: Warn) -> Bound:
    return bind_matched(parameters, match(parameters, given, span, usage), given, warn)


def bind_matched(
    parameters: Sequence[Parameter], matched: Sequence[Parameter], given: Sequence[Given], warn: Warn
) -> Bound:
    for one in given:
        if type(one.value) in (Quantity, tuple):
            given = _in_their_units(parameters, matched, given, warn)
            break
    values: dict[Parameter, Any] = {each: each.default for each in parameters}
    spans: dict[str, Span] = {}
    written: dict[str, Any] = {}
    spans_of_many = []
    for parameter, one in zip(matched, given, strict=True):
        value, name = convert(parameter, one), parameter.name
        if not isinstance(parameter, Many):
            values[parameter], spans[name], written[name] = value, one.span, one.value
            continue
        if name not in spans:
            values[parameter], spans[name], written[name] = [], one.span, []
        values[parameter].append((one.name, value) if isinstance(parameter, Named) else value)
        written[name].append(one.value)
        spans_of_many.append(one.span)
    for each in parameters:
        if isinstance(each, Many):
            values[each] = dict(values[each]) if isinstance(each, Named) else tuple(values[each])
            written[each.name] = tuple(written.get(each.name, ()))
    return Bound(list(values.values()), spans, written, spans_of_many)


def _in_their_units(
    parameters: Sequence[Parameter], matched: Sequence[Parameter], given: Sequence[Given], warn: Warn
) -> Sequence[Given]:
    values = [one.value for one in given if one.value is not None]
    if len(values) < len(given):
        return given  # `convert` refuses it
    values = fit_arguments(parameters, matched, values, [_without_name(one) for one in given], warn)
    return [Given(one.name, value, one.span) for one, value in zip(given, values, strict=True)]


def _without_name(given: Given) -> Span:
    """Where the value of `wind=x` stands, which is what a warning quotes."""
    name, equals, value = given.span.text.partition("=")
    return (
        given.span._replace(start=given.span.end - len(value.lstrip()))
        if equals and name.strip() == given.name
        else given.span
    )


def _without_units(value: Value) -> Value:
    if type(value) is tuple and Quantity in map(type, value):
        return collect(list(map(bare, value)))
    return value.magnitude if type(value) is Quantity else value
