"""Operators and row-by-row functions on values that know their unit and time."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, cast

import numpy as np

from windlang.lang.source import Span
from windlang.runtime.evaluate import operators
from windlang.runtime.evaluate.context import Context
from windlang.runtime.places import error_at, excerpt, location_of
from windlang.runtime.values.fitting import conversion_to, converted, fitted, in_one_time, in_one_unit
from windlang.runtime.values.model import Value, as_quantity, is_numeric
from windlang.runtime.values.quantity import UNKNOWN, Magnitude, Quantity, ValueUnit, labelled, quantity
from windlang.runtime.values.unit_algebra import PURE_NUMBER, multiplied, raised, range_of
from windlang.stdlib.units.conversion import conversion
from windlang.stdlib.units.spelling import stated_unit
from windlang.stdlib.units.unit import ONE, difference


class Operator(NamedTuple):
    """One operator of an expression, and where it and its operands stand."""

    symbol: str
    span: Span
    spans: tuple[Span, Span]
    is_last: bool = True  # of a product, inside which even a single number remembers that its unit is unknown
    states_unit: bool = False  # one operand is written like 1[mph], so the other is no conversion


class Operands(NamedTuple):
    """What a rule on units makes of the operands: the numbers to compute with, and the result's unit."""

    magnitudes: Sequence[Magnitude]
    unit: ValueUnit | None


UnitRule = Callable[[Context, Sequence[Quantity], Sequence[Span]], Operands]


def binary(context: Context, operator: Operator, left: Value, right: Value) -> Value:
    symbol, span = operator.symbol, operator.span
    if type(left) is not Quantity and type(right) is not Quantity:
        return operators.binary(context, symbol, left, right, span)
    pair = as_quantity(left), as_quantity(right)
    magnitudes: Sequence[Magnitude] = pair[0].magnitude, pair[1].magnitude
    unit = None
    if symbol not in ("AND", "OR") and is_numeric(magnitudes[0]) and is_numeric(magnitudes[1]):
        if symbol in "+-*/" and not operator.states_unit and (pair[0].unit is None or pair[1].unit is None):
            pair = _as_fraction(pair[0]), _as_fraction(pair[1])
        if symbol in "*/":
            magnitudes, unit = _product(context, operator, *pair)
        elif symbol == "^":
            magnitudes, unit = of_power(context, pair, operator.spans)
        elif symbol in "+-":
            magnitudes, unit = _sum(context, operator, *pair)
        else:
            magnitudes = alike(context, pair, operator.spans).magnitudes
    result = cast(Magnitude, operators.binary(context, symbol, magnitudes[0], magnitudes[1], span))
    if unit is UNKNOWN and not operator.is_last and type(result) is float:
        return Quantity(result, unit)
    if unit and unit.stated and symbol in "*/":
        result, unit = _reduced(result, unit)
    title = pair[0].title if unit and unit.label and pair[1].unit and pair[1].unit.replaces else ""  # as power/KW
    has_time = pair[0].timeline or pair[1].timeline
    return quantity(result, unit, in_one_time(pair, operator.spans, context.warn) if has_time else None, title)


def unary(symbol: str, value: Value, span: Span) -> Value:
    if type(value) is not Quantity:
        return operators.unary(symbol, value, span)
    unit = value.unit._replace(replaces=None) if value.unit and value.unit.replaces else value.unit
    return quantity(cast(Magnitude, operators.unary(symbol, value.magnitude, span)), unit, value.timeline)


def elementwise(
    context: Context,
    name: str,
    function: Callable[..., Any],
    rule: UnitRule,
    values: Sequence[Value],
    spans: Sequence[Span],
) -> Value:
    """Apply the function of the call under way row by row, with its rule on units."""
    assert context.span is not None
    if Quantity not in map(type, values):
        return operators.elementwise(context, name, function, values, context.span)
    members = list(map(as_quantity, values))
    found = Operands([each.magnitude for each in members], None)
    if all(map(is_numeric, found.magnitudes)):
        found = rule(context, members, spans)
    result = operators.elementwise(context, name, function, found.magnitudes, context.span)
    return quantity(cast(Magnitude, result), found.unit, in_one_time(members, spans, context.warn))


# Rules on units


def alike(context: Context, values: Sequence[Quantity], spans: Sequence[Span]) -> Operands:
    """All are in one unit, which the result has."""
    return Operands(*in_one_unit(values, spans, context.warn))


def of_first(context: Context, values: Sequence[Quantity], spans: Sequence[Span]) -> Operands:
    return Operands([each.magnitude for each in values], alike(context, values[:1], spans[:1]).unit)


def of_difference(context: Context, values: Sequence[Quantity], spans: Sequence[Span]) -> Operands:
    magnitudes, unit = alike(context, values, spans)
    return Operands(magnitudes, range_of(unit))


def of_power(context: Context, values: Sequence[Quantity], spans: Sequence[Span]) -> Operands:
    base, exponent = values[0], _pure(values[1])
    if isinstance(exponent, np.ndarray):
        return Operands((base.magnitude, exponent), base.unit and (base.unit if base.unit.unit is ONE else UNKNOWN))
    return Operands((base.magnitude, exponent), raised(base.unit, exponent))


def of_root(context: Context, values: Sequence[Quantity], spans: Sequence[Span]) -> Operands:
    """The square root, or the root that a second value names."""
    magnitudes = [values[0].magnitude, *map(_pure, values[1:])]
    degree = magnitudes[1] if values[1:] else 2.0
    return Operands(magnitudes, raised(values[0].unit, 1 / degree) if isinstance(degree, float) and degree else UNKNOWN)


def of_pure_number(result: str) -> UnitRule:
    """The logarithm of a height is how fits are made, so a unit here draws no warning."""
    return lambda context, values, spans: Operands([_pure(values[0])], labelled(result) or UNKNOWN)


def of_direction(result: str) -> UnitRule:
    return lambda context, values, spans: Operands(alike(context, values, spans).magnitudes, labelled(result))


def of_angle(name: str, label: str) -> UnitRule:
    """SIN(Time) makes a test signal, so only another unit of angle draws a warning."""

    def rule(context: Context, values: Sequence[Quantity], spans: Sequence[Span]) -> Operands:
        angle, own = values[0], values[0].unit
        if not (own and own.unit and (own.unit.is_angle or own.stated)):
            return Operands([angle.magnitude], PURE_NUMBER)
        return Operands(
            [fitted(angle, spans[0], stated_unit(label), f"the angle of {name}", context.warn)[0]], PURE_NUMBER
        )

    return rule


def _pure(value: Quantity) -> Magnitude:
    """5[%] is 0.05 where a pure number belongs."""
    way = value.unit and value.unit.stated and conversion_to(value.unit, ONE)
    return converted(value.magnitude, way) if way else value.magnitude


def _as_fraction(value: Quantity) -> Quantity:
    """Beside a bare number 5[%] is 0.05, as in 200*(1 + 5[%])."""
    own = value.unit
    if not (own and own.stated and own.unit) or own.unit.angle or any(own.unit.dimension) or own.unit is ONE:
        return value
    return Quantity(_pure(value), own.changed_to(ONE), value.timeline)


def _sum(context: Context, operator: Operator, left: Quantity, right: Quantity) -> Operands:
    pair = left, right
    first, second = (each.unit and each.unit.unit for each in pair)
    if not ((first and first.is_temperature) or (second and second.is_temperature)):
        return alike(context, pair, operator.spans)
    if not (first and second):  # the bare number may be 273.15
        return Operands((left.magnitude, right.magnitude), UNKNOWN)
    if first.is_temperature != second.is_temperature:
        at, scale = (0, first) if first.is_temperature else (1, second)
        change = fitted(pair[1 - at], operator.spans[1 - at], difference(scale), "a change of that", context.warn)
        magnitudes = (left.magnitude, change.magnitude) if at == 0 else (change.magnitude, right.magnitude)
        return Operands(magnitudes, pair[at].unit if change.fits else UNKNOWN)
    is_stated = any(each.unit and each.unit.stated for each in pair)
    if is_stated and first is not second and (operator.symbol == "+" or not (first.offset and second.offset)):
        message = f"{excerpt(operator.span)} does not say whether each is a temperature or a change of one"
        raise error_at(operator.span, message, "write a change as 5[delta_degC], or CONVERT one to the other's unit")
    return (of_difference if operator.symbol == "-" else alike)(context, pair, operator.spans)


def _product(context: Context, operator: Operator, left: Quantity, right: Quantity) -> Operands:
    if operator.states_unit:
        left, right = (
            each if each.unit and each.unit.unit else Quantity(each.magnitude, PURE_NUMBER) for each in (left, right)
        )
    magnitudes, units = [left.magnitude, right.magnitude], [_factor_unit(left), _factor_unit(right)]
    for at in (1, 0):
        own, other = units[at], units[1 - at]
        if own and own.stated and own.certain and own.unit and other and other.unit and not other.replaces:
            way = conversion(own.unit, other.unit) if own.unit.angle == other.unit.angle else None
            if way and any(own.unit.dimension) and not way.shift:
                magnitudes[at], units[at] = converted(magnitudes[at], way), own.changed_to(other.unit)
                break
    found = multiplied(units[0], units[1], 1 if operator.symbol == "*" else -1)
    if found.converted_twice:
        at = 0 if right.unit and right.unit.replaces else 1
        value, factor = (excerpt(operator.spans[each]) for each in (at, 1 - at))
        message = f"{value} is already in {(left, right)[at].label}, so {operator.symbol} {factor} converts it twice"
        context.warn(message, "UNIT tells a value's unit, and CONVERT changes it", location_of(operator.span))
    return Operands(magnitudes, found.unit)


def _factor_unit(value: Quantity) -> ValueUnit | None:
    """A condition is 0 or 1, and so never a conversion."""
    magnitude = value.magnitude
    is_condition = type(magnitude) is bool or (isinstance(magnitude, np.ndarray) and magnitude.dtype.kind == "b")
    return PURE_NUMBER if is_condition else value.unit


def _reduced(magnitude: Magnitude, own: ValueUnit) -> tuple[Magnitude, ValueUnit]:
    """Stated units that cancel leave a pure number, or radians: 50[rpm]*2[s] is not 100."""
    unit = own.unit
    if not unit or len(unit.symbols) < 2 or any(unit.dimension) or unit.angle not in (0, 1) or not own.certain:
        return magnitude, own
    target = stated_unit("rad") if unit.angle else ONE
    way = conversion(unit, target)
    assert way is not None
    return converted(magnitude, way), own.changed_to(target)
