"""The executor's connection to a Dask cluster. Whatever goes wrong with it ends in a plain error, and soon."""

import logging
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, wait
from contextlib import ExitStack, suppress
from typing import Any, TypeVar

from windlang.stdlib.errors import WindlangError

_Result = TypeVar("_Result")

_ANSWER_SECONDS = 15  # that the scheduler may take
_WORKERLESS_SECONDS = 40  # a worker may be starting, or restarting
_POLLING_SECONDS = 1.0
_CLOSING_SECONDS = 3
_ADDRESS_HINT = "give the address of a Dask scheduler, such as tcp://host:8786"


class Cluster:
    """`opened` closes the connection."""

    def __init__(self, address: str, opened: ExitStack) -> None:
        try:
            import distributed
        except ImportError:
            raise WindlangError("a cluster needs Dask", 'install it: pip install "windlang[cluster]"') from None

        self._address = address
        self._threads = 0
        self._heartbeats: set[float] = set()
        self._last_heard = time.monotonic()
        if address.lower().startswith(("http://", "https://")):
            raise self._error("that is the address of a web page, such as the dashboard", _ADDRESS_HINT)
        # Dask logs a lost connection with tracebacks, and the error here says it already.
        for log in map(logging.getLogger, ("distributed", "distributed.client")):
            opened.callback(log.setLevel, log.level)
            log.setLevel(logging.CRITICAL + 1)
        # A client that failed to connect or to close would try again when it is collected, and print a traceback.
        client_type = type("Client", (distributed.Client,), {"__del__": lambda _: None})
        try:
            self._client = client_type(address, timeout=_ANSWER_SECONDS, set_as_default=False)
        except Exception as error:
            raise self._error(str(error) or "it does not answer", _ADDRESS_HINT) from None
        opened.callback(self._close)

    def map(
        self, task: Callable[[Any], _Result], items: Sequence[Any], waiting: Callable[[], None]
    ) -> Iterator[_Result]:
        """The results in order. Work runs at most two items a thread ahead of the caller."""
        unsent = deque(items)
        in_flight: deque[Any] = deque()
        self._last_heard = time.monotonic()
        self._check_workers()
        while unsent or in_flight:
            try:
                while unsent and len(in_flight) < 2 * max(self._threads, 1):
                    in_flight.append(self._client.submit(task, unsent.popleft(), pure=False))
            except Exception as error:
                raise self._failure(error) from None
            yield self._result(in_flight.popleft(), waiting)

    def _result(self, future: Any, waiting: Callable[[], None]) -> Any:
        """Watch the cluster while a thread waits. A timeout on the wait itself would cut off a long transfer."""
        arrived: Future[Any] = Future()

        def fetch() -> None:
            try:
                arrived.set_result(future.result())
            except BaseException as error:  # Dask's CancelledError is no Exception in every version
                arrived.set_exception(error)

        threading.Thread(target=fetch, daemon=True).start()
        while not wait([arrived], _POLLING_SECONDS).done:
            waiting()
            self._check_workers()
        if failure := arrived.exception():
            raise self._failure(failure)
        self._last_heard = time.monotonic()
        return arrived.result()

    def _check_workers(self) -> None:
        client = self._client
        try:
            workers = client.sync(client.scheduler.identity, callback_timeout=_ANSWER_SECONDS)["workers"].values()
        except Exception:  # which kind depends on how far the client has got in closing
            raise self._lost_scheduler() from None
        self._threads = sum(worker["nthreads"] for worker in workers)
        # The scheduler lists a worker whose machine has gone for minutes more, but hears nothing new from it.
        heartbeats = {worker["last_seen"] for worker in workers}
        if heartbeats - self._heartbeats:
            self._last_heard = time.monotonic()
        self._heartbeats = heartbeats
        if time.monotonic() - self._last_heard > _WORKERLESS_SECONDS:
            hint = "start its workers; if they have died, their logs say why"
            raise self._error(f"it has had no living worker for {_WORKERLESS_SECONDS} s", hint)

    def _failure(self, error: BaseException) -> WindlangError:
        if self._client.status != "running":
            return self._lost_scheduler()
        self._check_workers()  # the client may not have noticed yet that the scheduler is the cause
        hint = "its workers need the same versions of Python and windlang, and enough memory"
        return self._error(f"{type(error).__name__}: {error}", hint)

    def _lost_scheduler(self) -> WindlangError:
        return self._error("its scheduler has stopped answering", "start it again, or check the network")

    def _error(self, reason: str, hint: str) -> WindlangError:
        return WindlangError(f"cannot use the cluster at {self._address}: {reason}", hint)

    def _close(self) -> None:
        with suppress(Exception):  # a dead scheduler cannot be told
            self._client.close(timeout=_CLOSING_SECONDS)
