"""A host program's numbers, arrays and frames as values. None of their libraries is imported."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np

from windlang.runtime.values.model import Value, as_quantity, collect, is_numeric, to_value
from windlang.runtime.values.quantity import Quantity, ValueUnit, labelled, quantity
from windlang.runtime.values.timeline import Timeline, timed
from windlang.stdlib.errors import Warn, WindlangError
from windlang.stdlib.table import Table
from windlang.stdlib.units.spelling import read_unit

_LIBRARIES = ("pandas", "polars", "pyarrow", "xarray", "pint")


class HostFrame:
    """Titled columns of any library, each of which is converted only when it is asked for."""

    def __init__(
        self, titles: Iterable[object], column: Callable[[int], Any], index: Any = None, units: Sequence[str] = ()
    ) -> None:
        self.titles = tuple(map(str, titles))
        self.index = index  # a pandas index, if the rows have one
        self._column = column
        self._units = units if len(units) == len(self.titles) else ("",) * len(self.titles)
        self.timeline = Timeline(self._time_table)

    def channel(self, at: int) -> Value:
        try:
            value = as_quantity(_numbers(self._column(at)))
        except WindlangError as error:
            raise WindlangError(f"in the column {self.titles[at]}: {error.message}", error.hint) from None
        return quantity(value.magnitude, value.unit or labelled(self._units[at]), self.timeline, self.titles[at])

    @cached_property
    def table(self) -> Table:
        """All the columns. An index of times is their time, but no channel, so that C1 stays the first column."""
        return timed(self._table_of(range(len(self.titles))), _timeline_of_index(self.index))

    def _table_of(self, positions: Iterable[int]) -> Table:
        channels = (as_quantity(self.channel(at)) for at in positions)
        return Table.of((each.title, each.label, each.magnitude) for each in channels)

    def _time_table(self) -> Table:
        from windlang.stdlib.series.time_base import find_time

        titled = Table.of((title, unit, ()) for title, unit in zip(self.titles, self._units, strict=True))
        if found := find_time(titled):
            return self._table_of([found[0] - 1])
        if timeline := _timeline_of_index(self.index):
            return timeline.table
        kinds = (
            str(getattr(column, "dtype", None) or column.type) for column in map(self._column, range(len(self.titles)))
        )
        return self._table_of(at for at, kind in enumerate(kinds) if kind.lower().startswith(("date", "timestamp")))


def frame_of(data: Any) -> HostFrame | None:
    """None if it is nothing with titled columns."""
    match _library(data):
        case "pandas" if hasattr(data, "columns"):
            labels = data.columns.tolist()
            by_label = data.columns.is_unique and data.columns.nlevels == 1
            pick = (lambda at: data[labels[at]]) if by_label else (lambda at: data.iloc[:, at])
            units = data.attrs.get("units", ())
            # pandas keeps attrs through a selection of columns, after which a list of units would be out of step.
            is_current = isinstance(units, list) and data.attrs.get("titles") == labels
            return HostFrame(labels, pick, data.index, units if is_current else ())
        case "polars" if hasattr(data, "get_column"):
            return HostFrame(data.columns, data.to_series)
        case "polars" if hasattr(data, "collect"):
            return HostFrame(
                names := data.collect_schema().names(), lambda at: data.select(names[at]).collect().to_series()
            )
        case "pyarrow" if hasattr(data, "column_names"):
            return HostFrame(data.column_names, data.column)
        case "xarray" if hasattr(data, "data_vars"):
            names = [*data.data_vars, *data.coords]
            return HostFrame(names, lambda at: data[names[at]], _index_of(data))
    if isinstance(data, np.ndarray) and (fields := data.dtype.names):
        return HostFrame(fields, lambda at: data[fields[at]])
    if hasattr(data, "columns") and hasattr(data, "items") and not isinstance(data, Table):
        titles, columns = zip(*data.items(), strict=True) if len(data.columns) else ((), ())
        return HostFrame(titles, columns.__getitem__)
    return None


def from_host(thing: Any) -> Value:
    """Like `to_value`, with the units of pint and xarray, the time of an index, and frames as tables."""
    if type(thing) in (list, tuple):
        return collect([np.nan if item is None else from_host(item) for item in thing])
    if frame := frame_of(thing):
        return frame.table
    if not _library(thing):
        return to_value(thing)
    value, name = as_quantity(_numbers(thing)), getattr(thing, "name", None)
    return quantity(
        value.magnitude, value.unit, _timeline_of_index(_index_of(thing)), name if isinstance(name, str) else ""
    )


def warn_of_other_indexes(things: Iterable[tuple[str, Any]], warn: Warn) -> None:
    """pandas and xarray would line such rows up by their labels."""
    indexed = [(name, index) for name, thing in things if (index := _index_of(thing)) is not None]
    for name, index in indexed[1:]:
        if len(index) == len(indexed[0][1]) and not index.equals(indexed[0][1]):
            message = f"{indexed[0][0]} and {name} have different indexes, and are combined by position"
            warn(message, "align them first, or pass their values as arrays")


def _library(thing: object) -> str:
    """A subclass counts as its base, as a GeoDataFrame does."""
    roots = (base.__module__.partition(".")[0] for base in type(thing).__mro__)
    return next((root for root in roots if root in _LIBRARIES), "")


def _index_of(thing: Any) -> Any:
    if isinstance(thing, HostFrame):
        return thing.index
    match _library(thing):
        case "pandas":
            return getattr(thing, "index", None)
        case "xarray" if len(thing.sizes) == 1:
            return thing.indexes.get(next(iter(thing.sizes)))
    return None


def _timeline_of_index(index: Any) -> Timeline | None:
    if index is None or not len(index):
        return None
    if getattr(index.dtype, "kind", "") in ("M", "m"):
        return Timeline(lambda: Table.of([("Time", "s", (index - index[0]).total_seconds())]))
    if isinstance(index.name, str) and getattr(index.dtype, "kind", "") in ("f", "i"):
        from windlang.stdlib.series.time_base import find_time

        if find_time(table := Table.of([(index.name, "", index)])):
            return Timeline(table)
    return None


def _numbers(thing: Any) -> Value:
    """One array or number of any library, with its unit."""
    match _library(thing):
        case "pint":
            return _with_pint_unit(thing)
        case "xarray":
            value = as_quantity(_numbers(thing.data))
            return quantity(value.magnitude, value.unit or labelled(str(thing.attrs.get("units", ""))))
        case "pandas" if hasattr(thing, "dtype"):
            if isinstance(thing.dtype, np.dtype):
                return to_value(thing.to_numpy())
            if hasattr(thing.dtype, "units"):  # pint-pandas
                return _with_pint_unit(thing.array.quantity)
            if thing.dtype.kind in "fiu" or (thing.dtype.kind == "b" and thing.isna().any()):
                return to_value(thing.to_numpy(dtype=np.float64, na_value=np.nan))
    return to_value(thing)


def _with_pint_unit(thing: Any) -> Value:
    """A unit that is not in the table is taken in SI. pint's own size settles whether a symbol was read rightly."""
    for measured in (thing, thing.to_base_units()):
        label = format(measured.units, "~P") or "-"
        unit, values = read_unit(label), to_value(measured.magnitude)
        with suppress(TypeError):
            one = (type(measured)(1.0, measured.units)).to_base_units().magnitude
            if unit and is_numeric(values) and np.isclose(one, unit.size + unit.offset, rtol=1e-6, atol=0):
                return Quantity(values, ValueUnit(unit, label, stated=True))
    raise WindlangError(f"windlang has no unit like {thing.units}", "pass the magnitude")
