"""Fits the arguments of a call or a keyword's line to the units that its parameters declare."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from windlang.lang.source import Span
from windlang.runtime.declare.parameters import ANY_UNIT, Parameter
from windlang.runtime.places import error_at, placed
from windlang.runtime.values.fitting import fitted, in_one_time, in_one_unit
from windlang.runtime.values.model import Value, as_quantity, bare, is_numeric
from windlang.runtime.values.quantity import Quantity, labelled
from windlang.stdlib.errors import Warn, WindlangError


def fit_arguments(
    parameters: Sequence[Parameter],
    matched: Sequence[Parameter],
    values: list[Value],
    spans: Sequence[Span],
    warn: Warn,
) -> list[Value]:
    """`values` with those that the user stated converted. `matched` has the parameter of each."""
    values = list(values)
    own = [at for at, parameter in enumerate(matched) if not parameter.keeps_units]
    for at in own:
        parameter = matched[at]
        if isinstance(value := values[at], Quantity):
            with placed(spans[at]):
                values[at] = parameter.prepare(value)
        if isinstance(values[at], Quantity | tuple) and not parameter.like and parameter.unit != ANY_UNIT:
            label = parameter.unit_given(lambda name: _value_of(name, parameters, matched, values))
            values[at] = _fitted(values[at], spans[at], parameter.name, label, warn)
    for lead in {matched[at].like for at in own} - {""}:
        _fit_alike([at for at in own if lead in (matched[at].name, matched[at].like)], values, spans, warn)
    rows = [at for at in own if matched[at].shares_rows]
    in_one_time([as_quantity(values[at]) for at in rows], [spans[at] for at in rows], warn)
    return values


def _value_of(name: str, parameters: Sequence[Parameter], matched: Sequence[Parameter], values: list[Value]) -> Any:
    """What another parameter makes of its argument. A fault in that is reported in its turn."""
    for parameter, value in zip(matched, values, strict=True):
        if parameter.name == name:
            with suppress(WindlangError):
                return parameter.convert(bare(value))
            return None
    return next((each.default for each in parameters if each.name == name), None)


def _fitted(value: Value, span: Span, name: str, label: str, warn: Warn) -> Value:
    if type(value) is tuple:
        return (
            tuple(_fitted(item, span, name, label, warn) for item in value) if Quantity in map(type, value) else value
        )
    if not isinstance(value, Quantity) or not value.unit:
        return value
    target = labelled(label)
    if target and target.unit:
        return Quantity(fitted(value, span, target.unit, name, warn).magnitude, target, value.timeline, value.title)
    if value.unit.stated and value.unit.certain:
        raise error_at(span, f"{name} takes a plain number here, with no unit", f"HELP says what {name} is in")
    return value


def _fit_alike(group: list[int], values: list[Value], spans: Sequence[Span], warn: Warn) -> None:
    """Arguments that share one unit, whichever it is."""
    if not all(is_numeric(bare(values[at])) for at in group):
        for at in group:
            if (unit := as_quantity(values[at]).unit) and unit.stated:
                hint = "leave the unit out, or give one channel in place of the table"
                raise error_at(spans[at], "this is read in the unit of each channel, so it cannot be converted", hint)
        return
    members = [as_quantity(values[at]) for at in group]
    magnitudes, unit = in_one_unit(members, [spans[at] for at in group], warn)
    for at, member, magnitude in zip(group, members, magnitudes, strict=True):
        # A limit that was taken from another channel does not label one that has no unit.
        keeps_own = member.timeline is not None and not (member.unit and member.unit.stated)
        values[at] = Quantity(magnitude, member.unit if keeps_own else unit, member.timeline, member.title)
