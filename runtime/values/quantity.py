"""A number or an array that knows its unit, its title and its time. One that knows none of them stays plain."""

from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

from numpy.typing import NDArray

from windlang.runtime.values.timeline import Timeline, timeline_of
from windlang.stdlib.table import Table
from windlang.stdlib.units.spelling import read_unit, stated_unit
from windlang.stdlib.units.unit import Unit

Magnitude: TypeAlias = float | NDArray[Any]


class ValueUnit(NamedTuple):
    """What is known of a value's unit."""

    unit: Unit | None  # None where the label cannot be read
    label: str  # as it was written, for axes and files; empty unless the unit is certain
    stated: bool = False  # by the user, which allows converting the value
    certain: bool = True  # not so after a bare factor, which may have been a conversion
    replaces: Unit | None = None  # FT and its like are factors from this unit to `unit`
    from_constant: bool = False  # a bare number was multiplied by such a factor

    def changed_to(self, unit: Unit) -> "ValueUnit":
        return self._replace(unit=unit, label=str(unit) if self.certain else "", replaces=None)


UNKNOWN = ValueUnit(None, "")  # of what had a unit before some arithmetic


class Quantity:
    __slots__ = ("magnitude", "timeline", "title", "unit")

    def __init__(
        self, magnitude: Magnitude, unit: ValueUnit | None, timeline: Timeline | None = None, title: str = ""
    ) -> None:
        self.magnitude = magnitude
        self.unit = unit
        self.timeline = timeline
        self.title = title  # of the channel that it is, or is a part of

    @property
    def label(self) -> str:
        return self.unit.label if self.unit else ""


def quantity(
    magnitude: Magnitude, unit: ValueUnit | None, timeline: Timeline | None = None, title: str = ""
) -> Quantity | Magnitude:
    """A `Quantity`, unless there is nothing to know."""
    if isinstance(magnitude, float | bool | str):
        is_plain = unit is None or unit is UNKNOWN or type(magnitude) is not float
        return magnitude if is_plain else Quantity(magnitude, unit, None, title)
    return magnitude if unit is None and timeline is None else Quantity(magnitude, unit, timeline, title)


@lru_cache(maxsize=2048)
def labelled(label: str) -> ValueUnit | None:
    """The unit of a file's label or a declared result, which never changes a number."""
    return ValueUnit(read_unit(label), label) if label.strip() else None


def stated(label: str) -> ValueUnit:
    return ValueUnit(stated_unit(label), label.strip(), stated=True)


def channel_of(table: Table, channel: str | int) -> Quantity:
    at = table.number(channel) - 1
    column = table[at + 1]
    unit = labelled(table.units[at]) if column.dtype.kind == "f" else None
    return Quantity(column, unit, timeline_of(table), table.titles[at])
