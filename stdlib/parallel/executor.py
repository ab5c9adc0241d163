"""Runs one task on many items: in this process, in local processes or on a Dask cluster, with the same results."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple, Self, TypeVar

from windlang.stdlib.errors import Location, Progress, Warn, WindlangError, no_progress, python_warning

if TYPE_CHECKING:
    from windlang.stdlib.parallel.cluster import Cluster
    from windlang.stdlib.parallel.processes import Processes

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


class _Outcome(NamedTuple):
    result: Any
    error: WindlangError | None
    warnings: list[tuple[str, str, Location | None]]


def _raise(error: WindlangError) -> None:
    raise error


class Executor:
    """Use it in a `with` block: workers start when first needed, and end with the block, whatever ends that.

    `jobs` above 1 asks for so many local processes. `cluster` is the address of a Dask scheduler, whose workers need
    windlang and must see files under the same absolute paths.
    """

    def __init__(self, jobs: int = 1, cluster: str | None = None) -> None:
        self._jobs = jobs
        self._address = cluster
        self._opened = ExitStack()
        self._processes: Processes | None = None
        self._cluster: Cluster | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._processes = self._cluster = None
        self._opened.close()

    def map(
        self,
        task: Callable[[_Item, Warn], _Result],
        items: Sequence[_Item],
        *,
        warn: Warn = python_warning,
        fail: Callable[[WindlangError], None] = _raise,
        progress: Progress = no_progress,
    ) -> Iterator[tuple[_Item, _Result]]:
        """Yield each item with `task(item, warn)`, in the items' order, holding only a few results at a time.

        The task (a module's function, or a `partial` of one), the items and the results must pickle. An item whose
        task raises a WindlangError goes to `fail` and is left out; if `fail` returns, the rest go on. While workers
        are busy, `progress` hears the same count again every second or so.
        """
        done = 0

        def report() -> None:
            progress(done, len(items))

        report()
        for outcome in self._outcomes(partial(_attempt, task), items, report):
            for warning in outcome.warnings:
                warn(*warning)
            if outcome.error is None:
                yield items[done], outcome.result
            else:
                fail(outcome.error)
            done += 1
            report()

    def _outcomes(
        self, attempt: Callable[[Any], _Outcome], items: Sequence[Any], waiting: Callable[[], None]
    ) -> Iterable[_Outcome]:
        if self._address and items:
            from windlang.stdlib.parallel.cluster import Cluster

            self._cluster = self._cluster or Cluster(self._address, self._opened)
            return self._cluster.map(attempt, items, waiting)
        if min(self._jobs, len(items)) <= 1:
            return map(attempt, items)
        if self._processes is None:
            from windlang.stdlib.parallel.processes import Processes

            self._processes = Processes(self._jobs)
            self._opened.callback(self._processes.stop)
        return self._processes.map(attempt, items, waiting)


def _attempt(task: Callable[[Any, Warn], Any], item: object) -> _Outcome:
    """Run the task, keeping what it says so that it is heard in order wherever it ran."""
    warnings: list[tuple[str, str, Location | None]] = []

    def warn(message: str, hint: str = "", location: Location | None = None) -> None:
        warnings.append((message, hint, location))

    try:
        return _Outcome(task(item, warn), None, warnings)
    except WindlangError as error:
        # The frames of its traceback and of its cause would keep the item's data alive.
        error.__context__ = error.__cause__ = None
        return _Outcome(None, error.with_traceback(None), warnings)
