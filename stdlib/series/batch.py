"""Analyses many data files one at a time, for Crunch jobs and script functions alike, so memory follows one file."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path, PureWindowsPath
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from windlang.stdlib.errors import Location, Progress, Warn, WindlangError

if TYPE_CHECKING:
    from windlang.stdlib.parallel.executor import Executor

_Data = TypeVar("_Data")
_Result = TypeVar("_Result")


class DataFile(NamedTuple):
    name: str  # as typed
    path: Path
    position: int  # in the list that it came from

    @property
    def root(self) -> str:
        return PureWindowsPath(self.name).stem


class Batch(Generic[_Data]):
    """Files that `read` reads afresh in each pass. One that is bad goes to `fail`, and is left out from then on."""

    def __init__(
        self,
        files: Sequence[DataFile],
        read: Callable[[DataFile, Warn], _Data],
        executor: "Executor",
        *,
        warn: Warn,
        fail: Callable[[WindlangError], None],
        progress: Callable[[str], Progress],
    ) -> None:
        self.files = list(files)
        self.warn = warn
        self._read = read
        self._executor = executor
        self._fail = fail
        self._progress = progress

    def map(
        self, name: str, analyse: Callable[[_Data, Warn], _Result], check: Callable[[_Result], None] | None = None
    ) -> Iterator[tuple[DataFile, _Result]]:
        """Each good file with its result. `analyse` runs on a worker and must pickle; `check` runs here, in order."""
        files, self.files = self.files, []
        task, progress = partial(_on_file, self._read, analyse), self._progress(name)
        for file, result in self._executor.map(task, files, warn=self.warn, fail=self._fail, progress=progress):
            try:
                if check:
                    check(result)
            except WindlangError as error:
                error.location = Location(file.path)
                self._fail(error)
            else:
                self.files.append(file)
                yield file, result

    def again(self, name: str, analyse: Callable[[_Data, Warn], _Result]) -> Iterator[tuple[DataFile, _Result]]:
        """A later pass that must have every file of the pass before, so that one which fails now spoils the whole."""
        task = partial(_on_file, self._read, analyse)
        return self._executor.map(task, self.files, warn=self.warn, progress=self._progress(name))


def _on_file(
    read: Callable[[DataFile, Warn], _Data], analyse: Callable[[_Data, Warn], _Result], file: DataFile, warn: Warn
) -> _Result:
    with _about_file(file.path, warn) as warn:
        return analyse(read(file, warn), warn)


@contextmanager
def _about_file(path: Path, warn: Warn) -> Iterator[Warn]:
    """Make the errors and warnings inside name this file, also those whose place is elsewhere, such as an equation."""
    here = Location(path)

    def naming(message: str, location: Location | None) -> str:
        return message if location is None or str(location.path) == str(path) else f"in {path}, {message}"

    def warn_of_file(message: str, hint: str = "", location: Location | None = None) -> None:
        warn(naming(message, location), hint, location or here)

    try:
        yield warn_of_file
    except WindlangError as error:
        error.message, error.location = naming(error.message, error.location), error.location or here
        raise
    except MemoryError:
        raise WindlangError("there is not enough memory for this file", location=here) from None
