"""Parts of a value: fields, items and rows. Each keeps its unit, and rows keep their times."""

from typing import cast

import numpy as np

from windlang.runtime.values import kinds
from windlang.runtime.values.model import Value, bare, collect, is_numeric, noun, to_value
from windlang.runtime.values.quantity import Magnitude, Quantity, channel_of, labelled, quantity
from windlang.stdlib.arrays import Ints, is_whole
from windlang.stdlib.errors import WindlangError, suggest
from windlang.stdlib.table import Table


def field_of(value: Value, name: str) -> Value:
    """Only a table's channels and a kind's declared fields can be reached, never a Python attribute."""
    if isinstance(value, Table):
        return channel_of(value, name)
    kind = kinds.kind_of(value)
    fields = kind.fields if kind else {}
    if kind is None or name not in fields:
        listed = f"its fields are {', '.join(fields)}" if fields else "tables, rotors, winds and turbines have fields"
        raise WindlangError(f"{noun(value)} has no field {name}", suggest(name, fields, listed))
    found = fields[name](value)
    if found is None:
        raise WindlangError(f"this {noun(value).partition(' ')[2]} has no {name}")
    field = to_value(found)
    return quantity(field, labelled(kind.units.get(name, "")), None, name) if is_numeric(field) else field


def item_of(value: Value, position: Value) -> Value:
    """`value[position]`, counting from 1. An array of positions or of booleans picks several items, or rows."""
    position = bare(position)
    if isinstance(value, Table) and isinstance(position, str):
        return channel_of(value, position)
    if isinstance(value, Table) and not isinstance(position, np.ndarray):
        return channel_of(value, int(_positions(position, len(value.columns), "channel")) + 1)
    value = _listed(value)
    return _picked(value, _positions(position, _length(value)))


def slice_of(value: Value, first: Value | None, last: Value | None) -> Value:
    """`value[first:last]` with both ends included: items, or the rows of a table."""
    value = _listed(value)
    count, what = _length(value), "row" if isinstance(value, Table) else "item"
    start, stop = (_end(end, default) for end, default in ((first, 1), (last, count)))
    if stop < start - 1:
        raise WindlangError(f"{start}:{stop} runs backwards", f"RANGE({start}, {stop}, -1) picks in that order")
    if start < 1 or stop > count:
        raise WindlangError(f"there is no {what} {start if start < 1 else stop}", f"they are 1 to {count}")
    return _picked(value, np.arange(start - 1, stop))


def _listed(value: Value) -> Value:
    if isinstance(bare(value), np.ndarray | tuple | Table):
        return value
    kind = kinds.kind_of(value)
    if not (kind and kind.items):
        hint = "a unit follows a written number, as in x*1[mph]" if noun(value) == "a number" else ""
        raise WindlangError(f"{noun(value)} has no items to pick", hint or "only arrays, lists and tables do")
    return tuple(kind.items(value))


def _length(value: Value) -> int:
    return len(cast(Table, bare(value)))


def _picked(value: Value, picked: Ints) -> Value:
    if isinstance(value, Table):
        return value.with_rows(picked)
    if isinstance(value, Quantity):
        part = cast(Magnitude, _picked(value.magnitude, picked))
        timeline = value.timeline.picked(picked) if value.timeline and picked.ndim else None
        return quantity(part, value.unit, timeline, value.title)
    if isinstance(value, tuple):
        return collect([value[at] for at in picked.tolist()]) if picked.ndim else value[int(picked)]
    assert isinstance(value, np.ndarray)
    return to_value(value[picked])


def _end(end: Value | None, default: int) -> int:
    if end is None:
        return default
    number = bare(end)
    if type(number) is not float or not is_whole(number):
        found = f"{number:.15g}" if type(number) is float else noun(number)
        raise WindlangError(f"a range of positions has whole numbers at its ends, not {found}", "NINT rounds a number")
    if isinstance(end, Quantity) and end.unit and end.unit.stated:
        raise WindlangError("a position has no unit", "pick by a condition: x[Time >= 30[s] AND Time <= 60[s]]")
    return round(number)


def _positions(position: Value, count: int, what: str = "item") -> Ints:
    if not is_numeric(position) or isinstance(position, bool) or np.ndim(position) > 1:
        raise WindlangError(f"expected a position, found {noun(position)}")
    asked = np.asarray(position)
    if asked.dtype.kind == "b":
        if len(asked) != count:
            raise WindlangError(f"this picks among {len(asked)} items, but there are {count}")
        return np.flatnonzero(asked)
    whole = np.rint(asked)
    wrong = asked[~is_whole(asked) | (whole < 1) | (whole > count)]
    if wrong.size:
        raise WindlangError(f"there is no {what} {wrong[0]:.15g}", f"positions are whole numbers from 1 to {count}")
    return cast(Ints, whole.astype(np.intp) - np.intp(1))
