"""Progress bars, for work that has taken over a second, on a terminal."""

import time
from collections.abc import Callable
from typing import TYPE_CHECKING

from windlang.runtime.session.events import Advance
from windlang.shell.streams import Stream

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID

_PATIENCE = 1.0  # s


class ProgressBars:
    def __init__(self, stream: Stream, clock: Callable[[], float] = time.monotonic) -> None:
        self._stream = stream
        self._clock = clock
        self._started: dict[str, float] = {}
        self._bars: dict[str, TaskID] = {}
        self._progress: Progress | None = None

    def advance(self, event: Advance) -> None:
        if not self._stream.is_terminal:
            return
        if event.done >= event.total:
            self._started.pop(event.task, None)
            if self._progress and event.task in self._bars:
                self._progress.remove_task(self._bars.pop(event.task))
        elif self._clock() - self._started.setdefault(event.task, self._clock()) >= _PATIENCE:
            progress = self._progress = self._progress or self._start()
            if event.task not in self._bars:
                title = self._stream.fit(event.task)
                self._bars[event.task] = progress.add_task(title, total=event.total, completed=event.done)
            progress.update(self._bars[event.task], completed=event.done, total=event.total)

    def hide(self) -> None:
        """Make way for other output. The bars come back with the next advance."""
        if self._progress:
            self._progress.stop()
            self._progress = None
            self._bars.clear()

    def finish(self) -> None:
        self.hide()
        self._started.clear()

    def _start(self) -> "Progress":
        from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeRemainingColumn

        columns = TextColumn("{task.description}", markup=False), BarColumn(), MofNCompleteColumn()
        progress = Progress(
            *columns,
            TimeRemainingColumn(),
            console=self._stream.console,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        progress.start()
        return progress
