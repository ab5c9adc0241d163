"""Runs one task on many items: in this process, in local processes or on a Dask cluster, with the same results."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple, Self, TypeVar

from windlang.stdlib.errors import Location, Progress, Warn, WindlangError, no_progress, python_warning

if TYPE_CHECKING:
    from windlang.stdlib.parallel.processes import Processes

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

_CONNECTION_SECONDS = 10
_WORKER_SECONDS = 120  # a cluster that grows on demand may have no worker yet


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
        self._cluster = cluster
        self._opened = ExitStack()
        self._processes: Processes | None = None
        self._client: Any = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._processes = self._client = None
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
        task raises a WindlangError goes to `fail` and is left out; if `fail` returns, the rest go on.
        """
        progress(0, len(items))
        for done, outcome in enumerate(self._outcomes(partial(_attempt, task), items)):
            for warning in outcome.warnings:
                warn(*warning)
            if outcome.error is None:
                yield items[done], outcome.result
            else:
                fail(outcome.error)
            progress(done + 1, len(items))

    def _outcomes(self, attempt: Callable[[Any], _Outcome], items: Sequence[Any]) -> Iterable[_Outcome]:
        if self._cluster and items:
            return self._on_cluster(attempt, items)
        if min(self._jobs, len(items)) <= 1:
            return map(attempt, items)
        if self._processes is None:
            from windlang.stdlib.parallel.processes import Processes

            self._processes = Processes(self._jobs)
            self._opened.callback(self._processes.stop)
        return self._processes.map(attempt, items)

    def _on_cluster(self, attempt: Callable[[Any], _Outcome], items: Sequence[Any]) -> Iterator[_Outcome]:
        client = self._client = self._client or self._connect()
        futures = (client.submit(attempt, item, pure=False) for item in items)
        in_flight = deque(islice(futures, 2 * max(1, sum(client.nthreads().values()))))
        while in_flight:
            try:
                outcome: _Outcome = in_flight.popleft().result()
            except Exception as error:
                hint = "its workers need the same versions of Python and windlang, and enough memory"
                raise WindlangError(f"the cluster failed: {type(error).__name__}: {error}", hint) from error
            in_flight.extend(islice(futures, 1))
            yield outcome

    def _connect(self) -> Any:
        try:
            from distributed import Client
        except ImportError:
            raise WindlangError("a cluster needs Dask", 'install it: pip install "windlang[cluster]"') from None
        try:
            client = Client(self._cluster, timeout=_CONNECTION_SECONDS, set_as_default=False)
            self._opened.callback(client.close)
            client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except (OSError, ValueError) as error:
            hint = "give the address of a Dask scheduler that has workers, such as tcp://host:8786"
            raise WindlangError(f"cannot use the cluster at {self._cluster}: {error}", hint) from None
        return client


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
