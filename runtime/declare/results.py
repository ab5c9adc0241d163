"""What a function declares of its result's unit."""

from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeAlias

from windlang.runtime.values.model import Value
from windlang.runtime.values.quantity import Quantity, ValueUnit, labelled

OWN = "own"  # the action gives its result a unit itself, or the result has none that can be known
COUNT = "count"  # a plain number, such as a length or a position


class Like(NamedTuple):
    """The unit of an argument, or what `change` makes of that."""

    parameter: str
    change: Callable[[ValueUnit | None], ValueUnit | None] | None = None


Gives: TypeAlias = str | Like | None  # a string is OWN, COUNT or a unit


def result_unit(gives: Gives, given: Mapping[str, Value]) -> ValueUnit | None:
    if isinstance(gives, Like):
        argument = given.get(gives.parameter)
        unit = argument.unit if isinstance(argument, Quantity) else None
        unit = unit._replace(replaces=None) if unit and unit.replaces else unit
        return gives.change(unit) if gives.change else unit
    return None if gives in (None, OWN, COUNT) else labelled(gives or "")
