"""What keywords and a script's functions work on: state, files, events and questions."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np

from windlang.lang.nodes import Argument, Kind
from windlang.runtime.declare import registry
from windlang.runtime.evaluate.context import Context, UserFunction
from windlang.runtime.session import events
from windlang.runtime.session.file_claims import FileClaims
from windlang.runtime.session.readings import Reading
from windlang.runtime.session.state import State
from windlang.runtime.values.model import Value, shown
from windlang.stdlib.errors import Location, Progress, WindlangError, suggest
from windlang.stdlib.formats.common.safe_writing import safe_name, write_text
from windlang.stdlib.formats.common.text import find_file
from windlang.stdlib.limits import DEFAULT_LIMITS, Limits
from windlang.stdlib.table import Table

_Slot = TypeVar("_Slot")


class Settings(NamedTuple):
    out: Path = Path()
    jobs: int = 1
    cluster: str | None = None
    propid_version: int | None = None
    plots: bool = False
    limits: Limits = DEFAULT_LIMITS


class Origin(NamedTuple):
    """The file whose statement is running. Text that was typed has no path."""

    path: Path | None = None
    kind: Kind = Kind.SCRIPT
    included: bool = False  # whether an INCLUDE led here; a file that only names a deck is none

    @property
    def folder(self) -> Path:
        return self.path.parent if self.path else Path()


class CurrentTable(NamedTuple):
    table: Table | None = None


class SkipUnknownWords(NamedTuple):
    """Whether a deck's unknown keyword only warns."""

    skip: bool = False


class Draws(NamedTuple):
    """How often RAND was read. Seeding from it makes a script repeatable, and lets undo take a draw back."""

    made: int = 0


class Workspace(Context):
    def __init__(self, settings: Settings, listener: events.Listener, ask: events.Ask) -> None:
        self.state = State()
        super().__init__(limits=settings.limits)
        self.variables = self.state.variables
        self.settings = settings
        self.emit = listener
        self.ask = ask
        self.origin = Origin()
        self.checking = False  # `windlang check`: validate, but solve and write nothing
        self.claims = FileClaims()
        self.writer = "the session"  # who claims the outputs
        self.rows: int | None = None  # the length of the channel being defined
        self.written_arguments: tuple[Argument, ...] = ()  # of the command under way, as typed: PLOT names axes by them
        self.failures: list[WindlangError] = []
        self.warned: set[events.Notice] = set()  # so that a loop does not repeat itself
        self.readings: list[Reading] | None = None  # an editor's dry run collects them here
        self.skim: Callable[[Path], Table] | None = None  # and has LOAD read only the titles, with this
        self.include: Callable[[Path], None]  # set by the interpreter

    # State

    def get(self, slot: type[_Slot]) -> _Slot:
        """An area's state: an immutable record whose defaults are those of a new session."""
        found: _Slot | None = self.state.slots.get(slot)
        return slot() if found is None else found

    def put(self, record: object) -> None:
        """Replace an area's state. It is undone with the statement if that fails."""
        self.state.set(self.state.slots, type(record), record)

    @property
    def table(self) -> Table | None:
        return self.get(CurrentTable).table

    def assign(self, name: str, value: Value) -> None:
        built_in = registry.VARIABLES.get(name)
        if built_in and built_in.assign:
            built_in.assign(self, value)
        else:
            self.state.set(self.state.variables, name, value)

    def lookup(self, name: str) -> Value:
        built_in = registry.VARIABLES.get(name)
        return built_in.read(self) if built_in and built_in.assign else super().lookup(name)

    def user_function(self, name: str) -> UserFunction | None:
        return self.state.functions.get(name)

    def function_names(self) -> Iterable[str]:
        return [*(function.name for function in self.state.functions.values()), *registry.FUNCTIONS]

    def uniform(self) -> Value:
        made = self.get(Draws).made
        self.put(Draws(made + 1))
        return np.random.default_rng(made).random(self.rows)

    def _built_in(self, name: str) -> Callable[[Any], Any] | None:
        found = registry.VARIABLES.get(name)
        return found.read if found else None

    def _how_to_give(self, name: str) -> str:
        if name[0] == "C" and name[1:].isdigit():
            return 'LOAD a table first: LOAD "run.outb"'
        return suggest(name, registry.KEYWORDS, f"assign it first: {name} = ...")

    # Events

    def say(self, text: str) -> None:
        self.emit(events.Text(text))

    def show(self, value: Value) -> None:
        for part in shown(value):
            self.emit(events.Text(part) if isinstance(part, str) else events.TableShown(part))

    def warn(self, message: str, hint: str = "", location: Location | None = None) -> None:
        notice = events.Notice(message, hint, location or self.location())
        if notice not in self.warned:
            self.warned.add(notice)
            self.emit(notice)

    def fail(self, error: WindlangError) -> None:
        """Report an error and go on, as for one bad file of many. The run as a whole then fails."""
        error.location = error.location or self.location()
        self.failures.append(error)
        self.emit(events.Failure(error))

    def progress(self, task: str) -> Progress:
        return lambda done, total: self.emit(events.Advance(task, done, total))

    # Files

    def locate(self, name: str, folder: Path | None = None) -> Path:
        """Find an input, by default beside the running file. A file that this session saved comes first."""
        if folder is None and "\0" not in name:
            saved = self.save_path(name)
            if self.claims.wrote(saved) and saved.is_file():
                return saved
        path = find_file(name, self.origin.folder if folder is None else folder)
        self.claims.note_input(path)
        return path

    def save_path(self, name: str) -> Path:
        """Where a path that the user gave to SAVE or PLOT leads. Unlike a title, it may name any folder."""
        path = Path(name.replace("\\", "/"))
        return self.settings.out / (Path.home().joinpath(*path.parts[1:]) if path.parts[:1] == ("~",) else path)

    def output_path(self, name: str) -> Path:
        """Where an output goes whose name comes from inside an input. It cannot leave the output folder."""
        return self.settings.out / safe_name(name)

    def claim(self, path: Path) -> Path:
        """Refuse a path that is an input of this run, or the output of another input."""
        self.claims.claim(path, self.writer)
        return path

    @contextmanager
    def writing(self, path: Path) -> Iterator[Path]:
        """Claim a file, let the caller write it with `whole_file`, and report it."""
        is_linked = self.claim(path).is_file() and path.stat().st_nlink > 1
        yield path
        if is_linked:
            self.warn(f"{path} had other names (hard links), and they keep the old content")
        self.emit(events.Written(path))

    def write_output(self, name: str, text: str, *, encoding: str = "utf-8", newline: str = "\n") -> None:
        """Write a text file into the output folder; while checking, only claim it."""
        path = self.claim(self.output_path(name))
        if not self.checking:
            with self.writing(path):
                write_text(path, text, encoding=encoding, newline=newline)


def workspace_of(context: Context) -> Workspace:
    """The session, for a pure function that was handed a value which only a session can make."""
    if not isinstance(context, Workspace):
        raise WindlangError("this needs a session", "use a script or windlang.Session")
    return context
