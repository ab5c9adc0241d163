"""The executor's local workers: plain child processes that read tasks from one pipe and write results to another.

The workers of multiprocessing and of loky import from the current folder as they start, so a user's own `signal.py`
would run. multiprocessing also cannot start them from inside a host's own pool, nor wait for over 63 on Windows.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO, Any, TypeVar

from windlang.stdlib.errors import WindlangError

_Result = TypeVar("_Result")
# The path is set before any import. On Ctrl-C it is the parent that stops the workers.
_START = (
    "import sys; sys.path[:] = sys.argv[1:]; import signal; signal.signal(signal.SIGINT, signal.SIG_IGN); "
    f"from {__name__} import serve; serve()"
)
_WAKING_SECONDS = 0.5  # to show progress, and since on Windows Ctrl-C cannot end a wait


class Processes:
    """Up to `count` workers. A thread for each passes its results on."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._workers: dict[subprocess.Popen[bytes], threading.Thread] = {}
        self._busy: dict[subprocess.Popen[bytes], int] = {}  # the position of the item that each is working on
        self._replies: SimpleQueue[tuple[Any, bytes | None]] = SimpleQueue()

    def map(
        self, task: Callable[[Any], _Result], items: Sequence[Any], waiting: Callable[[], None]
    ) -> Iterator[_Result]:
        """The results in order. Work runs at most two items a worker ahead of the caller."""
        if self._busy:  # an earlier map was left unfinished
            self.stop()
        while len(self._workers) < min(self._count, len(items)):
            self._start()
        finished: dict[int, bytes] = {}
        sent = 0
        for wanted in range(len(items)):
            while True:
                idle = [worker for worker in self._workers if worker not in self._busy]
                for worker in idle[: min(len(items), wanted + 2 * self._count) - sent]:
                    self._busy[worker] = sent
                    with suppress(OSError):  # its thread reports a worker that has died
                        _send(worker.stdin, (task, items[sent]))
                    sent += 1
                if wanted in finished:
                    break
                worker, reply = self._next_reply(waiting)
                finished[self._busy.pop(worker)] = reply
            yield pickle.loads(finished.pop(wanted))

    def stop(self) -> None:
        for worker in self._workers:
            worker.kill()
        for worker, listener in self._workers.items():
            assert worker.stdin is not None and worker.stdout is not None
            with suppress(OSError):
                worker.stdin.close()
            worker.wait()
            listener.join()
            worker.stdout.close()
        self._workers.clear()
        self._busy.clear()
        self._replies = SimpleQueue()

    def _next_reply(self, waiting: Callable[[], None]) -> tuple[Any, bytes]:
        while True:
            with suppress(Empty):
                worker, reply = self._replies.get(timeout=_WAKING_SECONDS)
                if reply is None:
                    hint = "it may have run out of memory: lower --jobs"
                    raise WindlangError("a worker process stopped before it had finished", hint)
                return worker, reply
            waiting()

    def _start(self) -> None:
        try:
            command = [sys.executable, "-c", _START, *_import_path()]
            # A session of its own keeps a terminal's Ctrl-C from a worker that is still starting.
            worker = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True)
        except OSError as error:
            raise WindlangError(f"cannot start a worker process: {error}", "lower --jobs") from None
        listener = threading.Thread(target=_listen, args=(worker.stdout, worker, self._replies), daemon=True)
        listener.start()
        self._workers[worker] = listener


def _import_path() -> list[str]:
    """This process's path without the current folder, unless windlang itself was found there."""
    here, home = Path.cwd().resolve(), Path(__file__).resolve().parents[2]
    folders = [Path(entry).resolve() for entry in sys.path if isinstance(entry, str)]
    return [str(folder) for folder in folders if folder != here or here / "windlang" == home]


def _send(pipe: IO[bytes] | None, message: object) -> None:
    assert pipe is not None
    pickle.dump(pickle.dumps(message), pipe)  # as bytes, so that a listener need import nothing
    pipe.flush()


def _listen(pipe: IO[bytes], sender: object, messages: "SimpleQueue[tuple[Any, bytes | None]]") -> None:
    """Pass on each message, and then None when the sender has gone."""
    try:
        with suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                messages.put((sender, pickle.load(pipe)))
    finally:
        messages.put((sender, None))


def serve() -> None:
    """A worker's life. It ends as soon as its parent does, even in the middle of a task."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)  # so that no task, nor a program that it starts, can use the pipes
    os.dup2(nowhere, 1)
    tasks: SimpleQueue[tuple[Any, bytes | None]] = SimpleQueue()

    def listen() -> None:
        _listen(requests, None, tasks)
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    while request := tasks.get()[1]:
        task, item = pickle.loads(request)
        result = task(item)
        with suppress(OSError):  # the parent has gone
            _send(replies, result)
        del task, item, result
