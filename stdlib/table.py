"""Titled channels of equal length, with units."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from windlang.stdlib.arrays import frozen
from windlang.stdlib.errors import WindlangError, listed, suggest

if TYPE_CHECKING:
    import pandas

Column: TypeAlias = NDArray[Any]  # float64, or str for labels such as the channel names in a table of statistics

_MOST_PADDED_CHARACTERS = 10_000_000
_WITH_UNITS = re.compile(r"(.+?)[ _]*+[\[(](.*)[\])] *+[0-9]*+")
_BY_NUMBER = re.compile(r"Chan([0-9]{3,6})")


class View(NamedTuple):
    """One natural picture of a table, by channel titles.

    Each of `y` gets a panel, with a curve for each value of the `family` channel. A "matrix" has a row for each
    cell, and `y` names the vertical axis and then the colour. A "rose" has a row for each direction, and stacks `y`.
    """

    x: str
    y: tuple[str, ...]
    family: str | None = None
    style: Literal["line", "points", "bars", "matrix", "rose"] = "line"
    log_x: bool = False
    log_y: bool = False


class _ColumnsByTitle(dict[str, Column]):
    """`pandas.DataFrame(table)` takes titles from a dict alone, so a table passes for one that cannot be changed."""

    __eq__, __ne__, __hash__ = object.__eq__, object.__ne__, object.__hash__  # type: ignore[assignment]

    def keys(self) -> Any:
        return list(self)

    def values(self) -> Any:
        return [self[title] for title in self]

    def items(self) -> Any:
        return [(title, self[title]) for title in self]

    def get(self, title: str, default: Any = None) -> Any:
        return self[title] if title in self else default  # noqa: SIM401

    def _refuse(self, *arguments: Any, **named: Any) -> Any:
        raise TypeError("a Table cannot be changed")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse


if TYPE_CHECKING:
    _Base = object
else:
    _Base = _ColumnsByTitle


@dataclass(frozen=True, eq=False, repr=False)
class Table(_Base):
    """Channels are numbered from 1, and titles need not be unique. Units have no brackets round them."""

    titles: tuple[str, ...]
    units: tuple[str, ...]
    columns: tuple[Column, ...]
    name: str = ""  # the file or analysis that it came from
    views: tuple[View, ...] = ()  # none: every channel against the first
    timed_by: tuple[str, ...] = ()  # the titles that were named as the time; none: they are found by `find_clock`

    def __post_init__(self) -> None:
        columns = tuple(map(_column, self.columns))
        object.__setattr__(self, "columns", columns)
        for title, _, column in zip(self.titles, self.units, columns, strict=True):
            if len(column) != len(columns[0]):
                message = f"{title} has {len(column)} rows, but {self.titles[0]} has {len(columns[0])}"
                raise WindlangError(message, "the channels of a table are equally long")

    @classmethod
    def of(cls, channels: Iterable[tuple[str, str, ArrayLike]], name: str = "", views: Iterable[View] = ()) -> "Table":
        """Build a table from (title, units, values)."""
        every = list(channels)
        titles, units = tuple(channel[0] for channel in every), tuple(channel[1] for channel in every)
        return cls(titles, units, tuple(np.asarray(channel[2]) for channel in every), name, tuple(views))

    def __len__(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def __getitem__(self, channel: str | int) -> Column:
        column = self.columns[self.number(channel) - 1]
        return frozen(np.array(column.tolist(), str)) if column.dtype.kind == "T" else column

    def __contains__(self, title: object) -> bool:
        return title in self._numbers

    def __iter__(self) -> Iterator[str]:
        return iter(self.titles)

    def __repr__(self) -> str:
        return f"<Table {self.name + ': ' if self.name else ''}{len(self)} rows, {len(self.titles)} channels>"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), tuple(getattr(self, field.name) for field in fields(self))

    def _repr_html_(self) -> str:
        from windlang.stdlib.plots.html import table_html

        return table_html(self)

    @cached_property
    def _numbers(self) -> dict[str, list[int]]:
        numbers: dict[str, list[int]] = {}
        for number, title in enumerate(self.titles, start=1):
            numbers.setdefault(title, []).append(number)
        return numbers

    def matches(self, title: str) -> list[int]:
        """The numbers of the channels with this title: as written, or failing that in any letter case.

        Failing both, `power` finds power_kW, `P [kW]` finds P in kW, and Chan002 the second of titled channels.
        """
        if exact := self._numbers.get(title):
            return exact
        capitals, headings = title.upper(), list(enumerate(zip(self.titles, self.units, strict=True), 1))
        found = [number for number, (other, _) in headings if other.upper() == capitals]
        found = found or [number for number, heading in headings if _without_units(*heading).upper() == capitals]
        found = found or self._numbers.get(title.removeprefix("# "), [])
        if not found and (parts := _WITH_UNITS.fullmatch(title[:200])):
            found = [number for number, heading in headings if heading == parts.groups()]
        if not found and (counted := _BY_NUMBER.fullmatch(title)) and not any(map(_BY_NUMBER.fullmatch, self.titles)):
            found = [number for number, _ in headings if number == int(counted[1])]
        return found

    def number(self, channel: str | int) -> int:
        """The number of a channel that is given by title or by number."""
        if not isinstance(channel, str):
            if not 1 <= channel <= len(self.columns):
                raise WindlangError(f"there is no channel {channel}", f"the channels are 1 to {len(self.columns)}")
            return channel
        numbers = self.matches(channel)
        if not numbers:
            hint = suggest(channel, self.titles, f"the channels are {listed(self.titles)}")
            raise WindlangError(f"there is no channel titled {channel}", hint)
        if len(numbers) > 1:
            hint = "write " + " or ".join(f"C{number}" for number in numbers)
            raise WindlangError(f"{len(numbers)} channels are titled {channel}", hint)
        return numbers[0]

    def channels(self) -> Iterator[tuple[str, str, Column]]:
        return zip(self.titles, self.units, self.columns, strict=True)

    def with_channel(self, title: str, units: str, values: ArrayLike) -> "Table":
        """A table with one more channel. A single value fills it."""
        column = np.asarray(values)
        column = np.full(len(self), column) if column.ndim == 0 else column
        return replace(self, titles=(*self.titles, title), units=(*self.units, units), columns=(*self.columns, column))

    def with_channels(self, numbers: Iterable[int]) -> "Table":
        """A table of the channels with these numbers."""
        picked = Table.of(((self.titles[n - 1], self.units[n - 1], self.columns[n - 1]) for n in numbers), self.name)
        return replace(picked, timed_by=self.timed_by)

    def with_rows(self, rows: slice | NDArray[Any]) -> "Table":
        """A table of the rows that a slice, a mask or positions from 0 pick."""
        return replace(self, columns=tuple(column[rows] for column in self.columns))

    def to_pandas(self) -> "pandas.DataFrame":
        """A copy as a DataFrame, with the units in `attrs["units"]`. It needs pandas."""
        import pandas

        frame = pandas.DataFrame(dict(enumerate(self.columns)))
        frame.columns = list(self.titles)
        frame.attrs.update(units=list(self.units), titles=list(self.titles))
        return frame


def is_text(column: Column) -> bool:
    return column.dtype.kind in "UT"


def text_column(cells: list[str]) -> Column:
    """Strings as a channel. An array pads all to the longest, so where that would be huge they keep their lengths."""
    lengths = list(map(len, cells))
    is_huge = len(cells) * max(lengths, default=0) > max(_MOST_PADDED_CHARACTERS, 4 * sum(lengths))
    return np.array(cells, np.dtypes.StringDType() if is_huge else str)


def _without_units(title: str, units: str) -> str:
    endings = (f"_{units}", f" {units}", f"({units})", f"[{units}]") if units else ()
    return next((title.removesuffix(ending).rstrip(" _") for ending in endings if title.endswith(ending)), title)


def _column(values: ArrayLike) -> Column:
    column = np.asarray(values)
    if column.ndim != 1 or column.dtype.kind not in "fiubUT":
        raise WindlangError("a channel is a row of numbers, or of strings")
    return frozen(column if is_text(column) else column.astype(np.float64, copy=False))
