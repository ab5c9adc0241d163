"""The argument of the functions that take one run or many: an array, a table, a list of tables or files."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from windlang.runtime.declare.parameters import ANY_UNIT, Array, Numbers, Parameter
from windlang.runtime.evaluate.context import Context
from windlang.runtime.library.series.timing import own_times, times_of
from windlang.runtime.session.workspace import workspace_of
from windlang.runtime.values.model import Value, items_of
from windlang.runtime.values.timeline import NO_ORDER, TimedTable, timeline_of
from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Warn, WindlangError
from windlang.stdlib.formats.tables.options import NO_OPTIONS, ReadOptions
from windlang.stdlib.limits import Limits
from windlang.stdlib.series.batch import Batch, DataFile
from windlang.stdlib.series.file_set import FileSet
from windlang.stdlib.series.like_channels import ChannelCheck
from windlang.stdlib.series.runs import Channel, Run
from windlang.stdlib.table import Table
from windlang.stdlib.units.conversion import same_unit

_Result = TypeVar("_Result")
_FREE_REPEATS = 100
_LEAST_WORK = 1_000  # values that take about as long as starting on a channel

SAMPLE = """t = RANGE(0, 60, 0.05)
LOAD TABLE(Time=t, Azimuth=MOD(73*t, 360), Flap=5 + 2*SIND(73*t) + SIN(0.3*t), units=["s", "deg", "kN-m"])"""


class Series(Numbers):
    expected = "an array, a table, a list of tables or FILES(...)"

    def convert(self, value: Value) -> Any:
        if isinstance(value, str) or (isinstance(value, np.ndarray) and value.dtype.kind == "U"):
            return tuple(np.ravel(value).tolist()) or super().convert(value)
        if isinstance(value, np.ndarray):
            return super().convert(value)
        if type(value) is tuple and {type(item) for item in value} in ({Table}, {str}):
            return value
        if not isinstance(value, Table | FileSet):
            raise self.refuse(value)
        return value


class Channels(Parameter):
    """Titles or numbers of channels, as a tuple."""

    expected = "a channel's title or number, or a list of them"

    def __init__(self, name: str, **options: Any) -> None:
        super().__init__(name, unit="-", **options)

    def convert(self, value: Value) -> Any:
        picks: tuple[Any, ...] = tuple(items_of(value)) if isinstance(value, np.ndarray | tuple) else (value,)
        if not picks or not all(isinstance(each, str) or (type(each) is float and each.is_integer()) for each in picks):
            raise self.refuse(value, hint="put a title in quotes")
        return tuple(each if isinstance(each, str) else int(each) for each in picks)


SERIES = Series("x", unit=ANY_UNIT, missing=True)
SAMPLES = Array("x", unit=ANY_UNIT, missing=True)
CHANNELS = Channels("channels", default=None, about="by default all")


def heading_of(context: Context, argument: str = "x") -> tuple[str, str]:
    """The title and units of an array that the call under way was given. With no title it has the argument's name."""
    value = context.argument(argument)
    return value.title or argument, value.label


def run_of(context: Context, samples: Floats, time: Floats | None, *, needs_time: bool, argument: str = "x") -> Run:
    """An array as a run. Without `time` it has its own, which only where it `needs_time` may be at fault."""
    if time is None and needs_time:
        time = own_times(context, len(samples), argument)
        if time is None and context.argument(argument).timeline is NO_ORDER:
            time = times_of(context, None, len(samples), argument)  # its error tells why there is none
    elif time is None:
        with suppress(WindlangError):
            times = own_times(context, len(samples), argument, is_needed=False)
            time = times if times is not None and (times[1:] > times[:-1]).all() else None
    title, units = heading_of(context, argument)
    return Run(Table.of([(title, units, samples)]), time)


class Runs:
    """The runs that a `Series` argument stands for. A file that fails is reported, and left out from then on.

    `results` is how many the call asks of each run, if it lists channels or cases.
    """

    def __init__(
        self,
        context: Context,
        name: str,
        series: Any,
        time: Floats | None,
        results: int = 0,
        *,
        needs_time: bool = False,
    ) -> None:
        self.is_many = isinstance(series, tuple | FileSet)
        self._context = context
        self._name = name
        self._time = time
        self._first: Sequence[Channel] | None = None
        self._tables: Sequence[Table] = ()
        if isinstance(series, tuple) and isinstance(series[0], str):
            series = FileSet("", series, tuple(map(workspace_of(context).locate, series)))
        self._file_set = series if isinstance(series, FileSet) else None
        speeds = self._file_set and self._file_set.wind_speeds
        self.wind_speeds = np.array(speeds) if speeds else None  # in m/s, if the runs know theirs
        if self._file_set:
            self.names = self._file_set.names
            cluster = workspace_of(context).settings.cluster
            paths = [path.absolute() if cluster else path for path in self._file_set.paths]
            self._files = list(map(DataFile, self.names, paths, range(len(paths))))
        else:
            if isinstance(series, np.ndarray):
                series, self._time = run_of(context, series, time, needs_time=needs_time)
            self._tables = series if self.is_many else [series]
            self.names = tuple(table.name or f"run {number}" for number, table in enumerate(self._tables, 1))
            if len(set(self.names)) < len(self.names):
                self.names = tuple(f"{name} ({number})" for number, name in enumerate(self.names, 1))
        _check_work(context.limits, self._tables, results)

    def map(
        self, analyse: Callable[[Run, Warn], _Result], pooled: Callable[[_Result], Sequence[Channel]] | None = None
    ) -> Iterator[tuple[int, _Result]]:
        """Each run's position in `names`, and what `analyse`, which must pickle, makes of it.

        `pooled` gives the channels of a result that must be like those of the first run.
        """

        def check(found: _Result) -> None:
            if pooled:
                self._first = self._first or pooled(found)
                ChannelCheck().apply(pooled(found), self._first, self._context.warn)

        return self._of_files(analyse, check) if self._file_set else self._of_tables(analyse, check)

    def labels(self, rows: Sequence[tuple[int | None, Channel]]) -> list[tuple[str, str, ArrayLike]]:
        """The channels of a result that say which run and channel each row is about. A pooled row has no run."""
        runs = [self.names[position] for position, _ in rows if position is not None and self.is_many]
        titles, units = [channel.title for _, channel in rows], [channel.units for _, channel in rows]
        return [*([("file", "", runs)] if runs else []), ("channel", "", titles), ("units", "", units)]

    def _of_tables(
        self, analyse: Callable[[Run, Warn], _Result], check: Callable[[_Result], None]
    ) -> Iterator[tuple[int, _Result]]:
        for position, table in enumerate(self._tables):
            naming = f"in {self.names[position]}, " if self.is_many else ""
            try:
                check(
                    found := analyse(Run(table, self._time_of(table)), partial(_warn_after, self._context.warn, naming))
                )
            except WindlangError as error:
                error.message = naming + error.message
                raise
            yield position, found

    def _time_of(self, table: Table) -> Floats | None:
        """A table that was made row by row from channels has their time, and no channel for it."""
        return timeline_of(table).seconds() if self._time is None and type(table) is TimedTable else self._time

    def _of_files(
        self, analyse: Callable[[Run, Warn], _Result], check: Callable[[_Result], None]
    ) -> Iterator[tuple[int, _Result]]:
        from windlang.stdlib.parallel.executor import Executor

        options = self._file_set.options if self._file_set else NO_OPTIONS
        workspace, read = workspace_of(self._context), partial(_read_run, self._time, options)
        with Executor(workspace.settings.jobs, workspace.settings.cluster) as executor:
            batch = Batch(
                self._files, read, executor, warn=workspace.warn, fail=workspace.fail, progress=workspace.progress
            )
            yield from ((file.position, found) for file, found in batch.map(self._name, analyse, check))
        self._files = batch.files
        if not self._files:
            raise WindlangError(f"{self._name} could use none of the files")


def shared_units(channels: Iterable[Channel]) -> str:
    """The units of a result's channel whose rows are about these, if they all have the same."""
    first, *others = dict.fromkeys(channel.units for channel in channels) or [""]
    return first if all(same_unit(first, other) for other in others) else ""


def _check_work(limits: Limits, tables: Sequence[Table], results: int) -> None:
    """Naming a channel or a table over and over makes a small input into long work, so each time counts as a copy."""
    sizes = [(len(table), len(table.titles)) for table in tables] or [(0, 0)]
    repeats = max(len(tables) - len(set(map(id, tables))), results - min(channels for _, channels in sizes))
    if repeats > _FREE_REPEATS:
        limits.check("array", sum(max(rows, _LEAST_WORK) * (results or channels) for rows, channels in sizes), "values")


def _read_run(time: Floats | None, options: ReadOptions, file: DataFile, warn: Warn) -> Run:
    from windlang.stdlib.formats.tables.data_files import read_data

    return Run(read_data(file.path, options, warn), time)


def _warn_after(warn: Warn, naming: str, message: str, *rest: Any) -> None:
    warn(naming + message, *rest)
