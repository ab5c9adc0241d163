"""The language's values, what Python's become, and their text."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain, groupby
from numbers import Real
from typing import Any, NewType, TypeAlias, TypeGuard, cast

import numpy as np
from numpy.typing import NDArray

from windlang.lang.source import Span
from windlang.runtime.values import kinds
from windlang.runtime.values.fitting import conversion_to, converted
from windlang.runtime.values.quantity import Magnitude, Quantity, ValueUnit, quantity
from windlang.runtime.values.timeline import untimed
from windlang.stdlib.arrays import frozen
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.table import Table

Declared = NewType("Declared", object)  # a rotor, a wind, or another kind that the library declares


class FunctionValue:
    """What DEF makes, as far as a value needs to know."""

    name: str
    names: list[str]  # of its parameters

    def call(self, arguments: "Sequence[Value]", span: Span) -> "Value | None":
        raise NotImplementedError


# Arrays are read-only, and a tuple is a list.
Value: TypeAlias = float | bool | str | NDArray[Any] | Quantity | tuple["Value", ...] | Table | FunctionValue | Declared

_MOST_SHOWN_ITEMS = 60
_ITEMS_AT_ONCE = 65_536
_HUGE_WIDTH = re.compile(r"\d{4}")
_NOUNS = {float: "a number", bool: "a boolean", str: "a string", tuple: "a list", type(None): "no value"}


def to_value(thing: object) -> Value:
    """Turn what Python or a solver supplies into one of the language's values."""
    if type(thing) in (float, bool, str, Quantity) or isinstance(thing, Table | FunctionValue):
        return cast(Value, thing)
    if isinstance(thing, np.ndarray) and hasattr(thing, "mask"):  # naming np.ma would import it
        return to_value(np.where(thing.mask, np.nan, np.asarray(thing)))
    if isinstance(thing, np.ndarray | np.generic):
        return _from_array(np.asarray(thing))
    if isinstance(thing, Real):
        try:
            return float(thing)
        except OverflowError:
            raise WindlangError("this number is too large") from None
    if type(thing) in (list, tuple, range):
        assert isinstance(thing, Iterable)
        return collect([np.nan if item is None else to_value(item) for item in thing])
    if hasattr(thing, "__array__"):
        return _from_array(np.asarray(thing))
    if kinds.kind_of(thing):
        return Declared(thing)
    raise WindlangError(f"windlang has no value like a Python {type(thing).__name__}", "pass numbers or arrays of them")


def _from_array(array: NDArray[Any]) -> Value:
    if array.dtype.kind == "O" and all(isinstance(item, Real | None) for item in array.flat):
        array = array.astype(np.float64)
    elif array.dtype.kind in "OMm":
        array = array.astype(str)
    if array.dtype.kind not in "fiubU":
        raise WindlangError(f"windlang has no arrays of {array.dtype}", "pass real numbers")
    array = array.astype(np.float64, copy=False) if array.dtype.kind in "fiu" else array
    return cast(Value, array.item()) if array.ndim == 0 else frozen(array)


def bare(value: Value) -> Value:
    """A number or an array without its unit and time. Any other value stays as it is."""
    return value.magnitude if type(value) is Quantity else value


def plain(value: Value) -> Any:
    """A value as Python gets it, with no unit or time anywhere in it."""
    if type(value) is tuple:
        items = list(map(plain, value))
        return collect(items) if Quantity in map(type, value) else tuple(items)
    return untimed(value) if isinstance(value, Table) else bare(value)


def as_quantity(value: Value) -> Quantity:
    """For the rules on units and time. Whether the value is a number at all is checked where it is used."""
    return value if type(value) is Quantity else Quantity(cast(Magnitude, value), None)


def collect(items: Sequence[Value]) -> Value:
    """An array if the items are all numbers or all booleans, and otherwise a list."""
    if items and not isinstance(bare(items[0]), float | bool):
        return tuple(items)
    types = set(map(type, items))
    if types in ({float}, {bool}, set()):
        return frozen(np.array(items))
    if types <= {float, Quantity}:
        members = list(map(as_quantity, items)) if float in types else cast(list[Quantity], items)
        if {type(each.magnitude) for each in members} == {float}:
            return _numbers_with_units(members)
    return tuple(items)


def _numbers_with_units(items: list[Quantity]) -> Value:
    """Numbers need not be alike to be listed, so unlike units draw no warning. Stated ones are never dropped."""
    units = [unit for unit, _ in groupby([item.unit for item in items])]  # hashing each one is slow
    units = list(dict.fromkeys(units))
    lead = min(filter(None, units), key=lambda unit: unit.stated)
    values = frozen(np.array([item.magnitude for item in items]))
    if not any(unit and unit.stated for unit in units):
        return quantity(values, lead._replace(replaces=None) if all(_is_alike(each, lead) for each in units) else None)
    ways = {unit: lead.unit and conversion_to(unit, lead.unit) for unit in units if unit and unit != lead}
    if not all(
        way and (way.changes_nothing or (unit.stated and unit.certain and lead.certain)) for unit, way in ways.items()
    ):
        return tuple(quantity(item.magnitude, item.unit) for item in items)
    fitted = [
        converted(item.magnitude, way) if item.unit and (way := ways.get(item.unit)) else item.magnitude
        for item in items
    ]
    return Quantity(frozen(np.array(fitted)), lead)


def _is_alike(unit: ValueUnit | None, lead: ValueUnit) -> bool:
    way = unit and unit.unit and unit.certain and lead.unit and conversion_to(unit, lead.unit)
    return unit == lead or bool(way and way.changes_nothing)


def is_numeric(value: Value) -> TypeGuard[Magnitude]:
    return isinstance(value, float | bool) or (isinstance(value, np.ndarray) and value.dtype.kind != "U")


def noun(value: object) -> str:
    """What a value is, for messages: "a number"."""
    value = value.magnitude if isinstance(value, Quantity) else value
    if isinstance(value, np.ndarray):
        return {"U": "an array of strings", "b": "an array of booleans"}.get(value.dtype.kind, "an array")
    if type(value) in _NOUNS:
        return _NOUNS[type(value)]
    kind = kinds.kind_of(value)
    return kind.noun if kind else "a function" if isinstance(value, FunctionValue) else "something else"


def size_of(value: Value, lists: dict[int, int] | None = None) -> int:
    """How many numbers or characters a value holds. `lists` keeps one that recurs from being walked again."""
    value = bare(value)
    if isinstance(value, np.ndarray):
        return value.size * (max(value.itemsize // 4, 1) if value.dtype.kind == "U" else 1)
    if isinstance(value, Table):
        return sum(map(size_of, value.columns))
    if type(value) is tuple:
        lists = {} if lists is None else lists
        if id(value) not in lists:
            lists[id(value)] = sum(size_of(item, lists) for item in value)
        return lists[id(value)]
    return len(value) if isinstance(value, str) else 1


def items_of(value: Value) -> Iterable[Value]:
    """What FOR runs over."""
    if type(value) is Quantity and isinstance(value.magnitude, np.ndarray):
        items = items_of(value.magnitude)
        return (quantity(cast(Magnitude, item), value.unit) for item in items) if value.unit else items
    if isinstance(value, np.ndarray):
        if value.ndim > 1:
            return iter(value)
        starts = range(0, len(value), _ITEMS_AT_ONCE)
        return chain.from_iterable(value[start : start + _ITEMS_AT_ONCE].tolist() for start in starts)
    if type(value) is tuple:
        return value
    kind = kinds.kind_of(value)
    if kind and kind.items:
        return kind.items(value)
    hint = "RANGE(1, n) gives the numbers 1 to n" if isinstance(bare(value), float) else "name one of its arrays"
    raise WindlangError(f"FOR needs an array or a list, not {noun(value)}", hint)


def truth(value: Value | None) -> bool:
    if not isinstance(value, bool):
        many = value is not None and isinstance(bare(value), np.ndarray)
        hint = "ALL(...) or ANY(...) makes one answer of an array" if many else "compare it: x != 0"
        raise WindlangError(f"expected TRUE or FALSE, found {noun(value)}", hint)
    return value


def text_of(value: Value, layout: str = "") -> str:
    """A value on one line, without its unit. `layout` is a Python format such as .2f."""
    value = bare(value)
    if isinstance(value, np.ndarray) or type(value) is tuple:
        half = _MOST_SHOWN_ITEMS // 6
        if len(value) <= _MOST_SHOWN_ITEMS:
            return f"[{_listed(value, layout)}]"
        return f"[{_listed(value[:half], layout)}, ..., {_listed(value[-half:], layout)}] ({len(value)} items)"
    if isinstance(value, bool):
        value = "TRUE" if value else "FALSE"
    elif not isinstance(value, float | str):
        value = str(getattr(value, "name", "") or noun(value))
    if not layout:
        return value if isinstance(value, str) else "NaN" if value != value else f"{value + 0.0:.10g}"
    try:
        if _HUGE_WIDTH.search(layout):
            raise ValueError(layout)
        whole = layout.endswith("d") and isinstance(value, float) and value.is_integer()
        return format(int(float(value)) if whole else value, layout)
    except ValueError:
        hint = "formats look like .2f, 10.3e, .4g, >12, or 03d for a whole number"
        raise WindlangError(f"the format {layout} does not fit {text_of(value)}", hint) from None


def _listed(items: Iterable[Value], layout: str) -> str:
    return ", ".join(text_of(to_value(item), layout) for item in items)


def shown(value: Value) -> list[str | Table]:
    """A value as a user sees it: lines of text, and tables."""
    value = bare(value)
    if isinstance(value, Table):
        return [untimed(value)]
    if type(value) is tuple and any(isinstance(item, Table) for item in value):
        return [part for item in value for part in shown(item)]
    kind = None if type(value) in _NOUNS or isinstance(value, np.ndarray) else kinds.kind_of(value)
    return list(kind.show(value)) if kind else [text_of(value)]
