"""What happens where a value meets another unit: a stated one is converted, and any other draws a warning."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from windlang.lang.source import Span
from windlang.runtime.places import error_at, excerpt, location_of
from windlang.runtime.values.quantity import UNKNOWN, Magnitude, Quantity, ValueUnit
from windlang.runtime.values.timeline import Timeline
from windlang.stdlib.errors import Warn
from windlang.stdlib.units.conversion import Conversion, conversion
from windlang.stdlib.units.spelling import read_unit
from windlang.stdlib.units.unit import ONE, Unit

_UNCHANGED = Conversion()


class Fitted(NamedTuple):
    magnitude: Magnitude
    fits: bool = True


def conversion_to(own: ValueUnit, target: Unit) -> Conversion | None:
    """How a value would be converted without being asked. A ratio passes for an angle, as a sine labelled deg does."""
    unit = own.unit
    if unit is None or unit is target:
        return _UNCHANGED
    if _is_simple_angle(unit) != _is_simple_angle(target) and not (unit.angle and target.angle):
        return _UNCHANGED if unit is ONE or (target is ONE and (unit.size == 1 or not own.stated)) else None
    if own.from_constant and _is_rate_of(target, unit):
        return _UNCHANGED  # 30*FT may be ft/s in m/s
    return conversion(unit, target)


def fitted(value: Quantity, span: Span, target: Unit, other: str | Span, warn: Warn) -> Fitted:
    """The magnitude to use where the parameter or expression `other` is in the unit `target`."""
    own, magnitude = value.unit, value.magnitude
    found = conversion_to(own, target) if own else _UNCHANGED
    if own is None or (found.changes_nothing if found else not own.certain):
        return Fitted(magnitude)
    if own.stated and own.certain and found:
        return Fitted(converted(magnitude, found))
    written, name = excerpt(span), other if isinstance(other, str) else excerpt(other)
    if own.stated and found:
        message = f"{written} has a bare factor, and is taken to be still in {own.unit} and converted to {target}"
        warn(message, "give a pure number its unit, as in 2[-]*x, or CONVERT the result", location_of(span))
        return Fitted(converted(magnitude, found))
    message = f"{written} {_in_words(own.unit)}, but {name} {_in_words(target)}"
    hint = f'write CONVERT({written}, "{target}")' if found else why_not(own.unit, target)
    if own.stated:
        raise error_at(span, message, hint)
    if not own.certain:
        hint = "FT, MPH, KW and LBF are those units in SI: multiplying by one gives SI, and dividing by it leaves SI"
    warn(message, hint, location_of(span))
    return Fitted(magnitude, fits=False)


def for_channel(value: Quantity, span: Span, title: str, label: str, warn: Warn) -> tuple[Magnitude, str]:
    """The values and label of a new channel. Without a label of its own, it takes that of the value."""
    target = read_unit(label)
    if target is None:
        return value.magnitude, label or value.label
    return fitted(value, span, target, f"the channel {title}", warn).magnitude, label


def in_one_unit(
    values: Sequence[Quantity], spans: Sequence[Span], warn: Warn
) -> tuple[list[Magnitude], ValueUnit | None]:
    """Values that are added, compared or joined, and the unit that they then share. A stated one gives way."""
    units = [value.unit for value in values]
    known = [at for at, unit in enumerate(units) if unit and unit.unit]
    if not known:
        labels = set(units) - {None}
        return [value.magnitude for value in values], UNKNOWN if len(labels) > 1 else next(iter(labels), None)
    first = known[0] if len(known) == 1 else min(known, key=lambda at: _readiness(units[at]))
    lead = units[first]
    assert lead and lead.unit
    found = [fitted(value, span, lead.unit, spans[first], warn) for value, span in zip(values, spans, strict=True)]
    shared = lead._replace(replaces=None) if lead.replaces else lead
    return [each.magnitude for each in found], shared if all(each.fits for each in found) else UNKNOWN


def in_one_time(values: Sequence[Quantity], spans: Sequence[Span], warn: Warn) -> Timeline | None:
    """The time of arrays that are combined row by row: that of the first which has one."""
    lead: Timeline | None = None
    for value, span in zip(values, spans, strict=True):
        if value.timeline is None:
            continue
        if lead is None:
            lead, first, where = value.timeline, value, span
        elif np.shape(value.magnitude) == np.shape(first.magnitude):
            warn_of_other_times(value.timeline, span, lead, where, warn)
    return lead


def warn_of_other_times(timeline: Timeline, span: Span, lead: Timeline, other: str | Span, warn: Warn) -> None:
    if apart := timeline.first_difference(lead):
        row, ours, theirs = apart
        name = other if isinstance(other, str) else excerpt(other)
        message = f"{excerpt(span)} and {name} have different times: row {row} is at {ours:.10g} s and {theirs:.10g} s"
        warn(message, "they are combined row by row; INTERP(t, its_time, x) gives x at the times t", location_of(span))


def converted(magnitude: Magnitude, how: Conversion) -> Magnitude:
    if isinstance(magnitude, float):
        return how(magnitude)
    with np.errstate(over="ignore"):
        result = how(magnitude.astype(np.float64, copy=False))
    result.flags.writeable = False
    return result


def _readiness(unit: ValueUnit | None) -> tuple[bool, bool, bool]:
    """Sorts first the unit that others are fitted to."""
    assert unit
    return not unit.certain, unit.stated, unit.from_constant


def _is_simple_angle(unit: Unit) -> bool:
    return unit.is_angle and len(unit.symbols) == 1


def _is_rate_of(target: Unit, unit: Unit) -> bool:
    symbols = dict(unit.symbols)
    alike = target.dimension._replace(time=0) == unit.dimension._replace(time=0)
    return (
        alike
        and not symbols.keys().isdisjoint(("m", "ft"))
        and "s" not in symbols
        and math.isclose(unit.size, target.size)
    )


def _in_words(unit: Unit | None) -> str:
    return "is a pure number" if unit is ONE else f"is in {unit}"


def why_not(unit: Unit | None, target: Unit | None) -> str:
    if unit and target and unit.dimension == target.dimension and unit.dimension.time == -1:
        return 'a rate can count turns or radians: say which with CONVERT(x, "Hz") or CONVERT(x, "rad/s")'
    return "these units do not measure the same thing"
