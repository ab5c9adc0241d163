"""The executor's local worker processes.

The standard pools each lack something: `multiprocessing.Pool` waits for ever on a worker that died, and
`ProcessPoolExecutor` cannot stop a running task and leaves its workers behind when the parent is killed.
"""

import multiprocessing
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess
from types import ModuleType
from typing import Any, TypeVar

from windlang.stdlib.errors import WindlangError

_Result = TypeVar("_Result")
_STARTING = threading.Lock()


class Processes:
    """Up to `count` workers, spawned as on Windows, each at the end of its own pipe."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._workers: dict[Any, BaseProcess] = {}  # by their pipes
        self._busy: dict[Any, int] = {}  # the position of the item that each is working on

    def map(self, task: Callable[[Any], _Result], items: Sequence[Any]) -> Iterator[_Result]:
        """The results in order. Work runs at most two items a worker ahead of the caller."""
        if self._busy:  # an earlier map was left unfinished
            self.stop()
        while len(self._workers) < min(self._count, len(items)):
            self._start()
        finished: dict[int, _Result] = {}
        sent = 0
        for wanted in range(len(items)):
            try:
                while True:
                    idle = [pipe for pipe in self._workers if pipe not in self._busy]
                    for pipe in idle[: min(len(items), wanted + 2 * self._count) - sent]:
                        pipe.send((task, items[sent]))
                        self._busy[pipe] = sent
                        sent += 1
                    if wanted in finished:
                        break
                    ready: list[Any] = wait(list(self._busy))
                    for pipe in ready:
                        finished[self._busy.pop(pipe)] = pipe.recv()
            except (EOFError, OSError):
                hint = "it may have run out of memory: lower --jobs"
                raise WindlangError("a worker process stopped before it had finished", hint) from None
            yield finished.pop(wanted)

    def stop(self) -> None:
        for process in self._workers.values():
            process.kill()
        for pipe, process in self._workers.items():
            process.join()
            pipe.close()
        self._workers.clear()
        self._busy.clear()

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")
        ours, theirs = context.Pipe()
        process = context.Process(target=_serve, args=(theirs,), daemon=True)
        try:
            with _main_hidden(), _interrupts_ignored():
                process.start()
        except OSError as error:
            raise WindlangError(f"cannot start a worker process: {error}", "lower --jobs") from None
        self._workers[ours] = process
        theirs.close()


@contextmanager
def _main_hidden() -> Iterator[None]:
    """A spawned process runs the host's main script again if it can find it. No task needs that."""
    with _STARTING:
        main = sys.modules["__main__"]
        sys.modules["__main__"] = ModuleType("__main__")
        try:
            yield
        finally:
            sys.modules["__main__"] = main


@contextmanager
def _interrupts_ignored() -> Iterator[None]:
    """A worker inherits this, so that Ctrl-C while it is still importing prints no traceback."""
    handler = signal.getsignal(signal.SIGINT)
    if handler is None or threading.current_thread() is not threading.main_thread():
        yield
        return
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


def _serve(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # on Ctrl-C the parent stops the workers
    with suppress(EOFError, ConnectionError):  # the parent has gone
        while True:
            task, item = pipe.recv()
            pipe.send(task(item))
