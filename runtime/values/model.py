"""The language's values: float, bool, str, read-only array, tuple (a list), Table, and the declared kinds."""

import re
from collections.abc import Iterable, Sequence
from numbers import Real
from typing import Any, TypeAlias

import numpy as np

from windlang.runtime.values import kinds
from windlang.stdlib.arrays import frozen
from windlang.stdlib.errors import WindlangError, suggest
from windlang.stdlib.table import Table

Value: TypeAlias = Any

_MOST_SHOWN_ITEMS = 60
_HUGE_WIDTH = re.compile(r"\d{4}")
_NOUNS = {float: "a number", bool: "a boolean", str: "a string", tuple: "a list", type(None): "no value"}


def to_value(thing: object) -> Value:
    """Turn what Python or a solver supplies into one of the language's values."""
    if thing is None or type(thing) in (float, bool, str):
        return thing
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
        return collect([to_value(item) for item in thing])
    if isinstance(thing, Table) or (not hasattr(thing, "__array__") and kinds.kind_of(thing)):
        return thing
    if hasattr(thing, "columns") and hasattr(thing, "items"):
        return Table.of((str(title), "", _from_array(np.asarray(values))) for title, values in thing.items())
    if hasattr(thing, "__array__"):
        return _from_array(np.asarray(thing))
    raise WindlangError(f"windlang has no value like a Python {type(thing).__name__}", "pass numbers or arrays of them")


def _from_array(array: np.ndarray[Any, Any]) -> Value:
    if array.dtype.kind == "O" and all(isinstance(item, Real | None) for item in array.flat):
        array = array.astype(np.float64)
    elif array.dtype.kind in "OMm":
        array = array.astype(str)
    if array.dtype.kind not in "fiubU":
        raise WindlangError(f"windlang has no arrays of {array.dtype}", "pass real numbers")
    array = array.astype(np.float64, copy=False) if array.dtype.kind in "fiu" else array
    return array.item() if array.ndim == 0 else frozen(array)


def collect(items: Sequence[Value]) -> Value:
    """An array if the items are all numbers or all booleans, and otherwise a list."""
    if {type(item) for item in items} in ({float}, {bool}, set()):
        return frozen(np.array(items))
    return tuple(items)


def is_numeric(value: Value) -> bool:
    return isinstance(value, float | bool) or (isinstance(value, np.ndarray) and value.dtype.kind != "U")


def noun(value: Value) -> str:
    """What a value is, for messages: "a number"."""
    if isinstance(value, np.ndarray):
        return {"U": "an array of strings", "b": "an array of booleans"}.get(value.dtype.kind, "an array")
    if type(value) in _NOUNS:
        return _NOUNS[type(value)]
    kind = kinds.kind_of(value)
    return kind.noun if kind else "something else"


def size_of(value: Value, lists: dict[int, int] | None = None) -> int:
    """How many numbers or characters a value holds. `lists` keeps one that recurs from being walked again."""
    if isinstance(value, np.ndarray):
        return value.size
    if isinstance(value, Table):
        return len(value) * len(value.columns)
    if type(value) is tuple:
        lists = {} if lists is None else lists
        if id(value) not in lists:
            lists[id(value)] = sum(size_of(item, lists) for item in value)
        return lists[id(value)]
    return len(value) if isinstance(value, str) else 1


def items_of(value: Value) -> Iterable[Value]:
    """What FOR runs over."""
    if isinstance(value, np.ndarray):
        return (to_value(item) for item in value)
    if type(value) is tuple:
        return value
    kind = kinds.kind_of(value)
    if kind and kind.items:
        return kind.items(value)
    hint = "RANGE(1, n) gives the numbers 1 to n" if isinstance(value, float) else "name one of its arrays"
    raise WindlangError(f"FOR needs an array or a list, not {noun(value)}", hint)


def truth(value: Value) -> bool:
    if not isinstance(value, bool):
        many = isinstance(value, np.ndarray)
        hint = "ALL(...) or ANY(...) makes one answer of an array" if many else "compare it: x != 0"
        raise WindlangError(f"expected TRUE or FALSE, found {noun(value)}", hint)
    return value


def field_of(value: Value, name: str) -> Value:
    """Only a table's channels and a kind's declared fields can be reached, never a Python attribute."""
    if isinstance(value, Table):
        return value[name]
    kind = kinds.kind_of(value)
    fields = kind.fields if kind else {}
    if name not in fields:
        listed = f"its fields are {', '.join(fields)}" if fields else "tables, rotors, winds and turbines have fields"
        raise WindlangError(f"{noun(value)} has no field {name}", suggest(name, fields, listed))
    return to_value(fields[name](value))


def item_of(value: Value, position: Value) -> Value:
    """`value[position]`, counting from 1. An array of positions or of booleans picks several items, or rows."""
    if isinstance(value, Table):
        if isinstance(position, str):
            return value[position]
        if isinstance(position, np.ndarray):
            return value.with_rows(_positions(position, len(value)))
        return value.columns[_positions(position, len(value.columns), "channel")]
    if not isinstance(value, np.ndarray) and type(value) is not tuple:
        kind = kinds.kind_of(value)
        if not (kind and kind.items):
            raise WindlangError(f"{noun(value)} has no items to pick", "only arrays, lists and tables do")
        value = tuple(kind.items(value))
    picked = _positions(position, len(value))
    if isinstance(value, tuple) and picked.ndim:
        return collect([value[at] for at in picked])
    return to_value(value[picked])


def _positions(position: Value, count: int, what: str = "item") -> np.ndarray[Any, Any]:
    if not is_numeric(position) or isinstance(position, bool) or np.ndim(position) > 1:
        raise WindlangError(f"expected a position, found {noun(position)}")
    asked = np.asarray(position)
    if asked.dtype.kind == "b":
        if len(asked) != count:
            raise WindlangError(f"this picks among {len(asked)} items, but there are {count}")
        return np.flatnonzero(asked)
    wrong = asked[(asked != np.floor(asked)) | (asked < 1) | (asked > count)]
    if wrong.size:
        raise WindlangError(f"there is no {what} {wrong[0]:.10g}", f"positions are whole numbers from 1 to {count}")
    return asked.astype(np.intp) - np.intp(1)


def text_of(value: Value, layout: str = "") -> str:
    """A value on one line. `layout` is a Python format such as .2f."""
    if isinstance(value, np.ndarray) or type(value) is tuple:
        half = _MOST_SHOWN_ITEMS // 6
        if len(value) <= _MOST_SHOWN_ITEMS:
            return f"[{_listed(value, layout)}]"
        return f"[{_listed(value[:half], layout)}, ..., {_listed(value[-half:], layout)}] ({len(value)} items)"
    if isinstance(value, bool):
        value = "TRUE" if value else "FALSE"
    elif not isinstance(value, float | str):
        value = getattr(value, "name", "") or noun(value)
    if not layout:
        return value if isinstance(value, str) else "NaN" if value != value else f"{value + 0.0:.10g}"
    try:
        if _HUGE_WIDTH.search(layout):
            raise ValueError(layout)
        whole = layout.endswith("d") and isinstance(value, float) and value.is_integer()
        return format(int(value) if whole else value, layout)
    except ValueError:
        hint = "formats look like .2f, 10.3e, .4g, >12, or 03d for a whole number"
        raise WindlangError(f"the format {layout} does not fit {text_of(value)}", hint) from None


def _listed(items: Iterable[Value], layout: str) -> str:
    return ", ".join(text_of(to_value(item), layout) for item in items)


def shown(value: Value) -> list[str | Table]:
    """A value as a user sees it: lines of text, and tables."""
    if isinstance(value, Table):
        return [value]
    if type(value) is tuple and any(isinstance(item, Table) for item in value):
        return [part for item in value for part in shown(item)]
    kind = None if type(value) in _NOUNS or isinstance(value, np.ndarray) else kinds.kind_of(value)
    return list(kind.show(value)) if kind else [text_of(value)]
