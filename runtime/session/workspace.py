"""What keywords and a script's functions work on: state, files, events and questions."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from types import MappingProxyType
from typing import Any, NamedTuple, TypeVar

import numpy as np

from windlang.lang.nodes import Argument, Kind
from windlang.runtime.declare import registry
from windlang.runtime.declare.registry import Declaration
from windlang.runtime.evaluate.context import Context
from windlang.runtime.session import events
from windlang.runtime.session.file_claims import FileClaims
from windlang.runtime.session.readings import Reading
from windlang.runtime.session.state import State
from windlang.runtime.values.echo import echoed
from windlang.runtime.values.model import FunctionValue, Value, shown, to_value
from windlang.stdlib.errors import Location, Progress, StrictError, WindlangError, suggest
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
    strict: bool = False
    functions: Mapping[str, Declaration] = MappingProxyType({})  # a host program's, by name in capitals


class Origin(NamedTuple):
    """The file whose statement is running. Text that was typed has no path."""

    path: Path | None = None
    kind: Kind = Kind.SCRIPT
    included: bool = False  # whether an INCLUDE led here; a file that only names a deck is none

    @property
    def folder(self) -> Path:
        return self.path.parent if self.path else Path()


class Caller(NamedTuple):
    """The file that called a DEF of another file, and the strings and lists that it passed."""

    origin: Origin
    passed: list[Value]

    def names(self, file_name: str) -> bool:
        items = (item for each in self.passed for item in (each if type(each) is tuple else (each,)))
        return any(isinstance(item, str) and item and file_name.startswith(item) for item in items)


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
        self.depth = 0  # of calls and INCLUDEs
        self.callers: list[Caller] = []
        self.preset: dict[str, str] = {}  # what --set gave as text, which an assignment would silently override
        self.shows_units = False  # whether a value typed alone is shown as the REPL does
        self.checking = False  # `windlang check`: validate, but solve and write nothing
        self.claims = FileClaims()
        self.writer = "the session"  # who claims the outputs
        self.rows: int | None = None  # the length of the channel being defined
        self.written_arguments: tuple[Argument, ...] = ()  # of the command under way, as typed: PLOT names axes by them
        self.failures: list[WindlangError] = []
        self.refused: StrictError | None = None  # kept in case the code that warned goes on after an error
        self.warned: set[events.Notice] = set()  # so that a loop does not repeat itself
        self.readings: list[Reading] | None = None  # an editor's dry run collects them here
        self.skim: Callable[[Path], Table] | None = None  # and has LOAD read only the titles, with this
        self.include: Callable[[Path], None]  # set by the interpreter
        self.note_function: Callable[[str], None]  # likewise; a variable of this name now holds a function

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
        current: CurrentTable | None = self.state.slots.get(CurrentTable)
        return current.table if current else None

    @table.setter
    def table(self, table: Table | None) -> None:
        self.put(CurrentTable(table))
        if hidden := [title for title in table or () if title in self.state.variables]:
            self.warn(f"variables hide these channels: {', '.join(hidden)}", f"write data.{hidden[0]} for the channel")

    def assign(self, name: str, value: Value) -> None:
        built_in = registry.VARIABLES.get(name)
        if built_in and built_in.assign:
            built_in.assign(self, value)
            return
        self.state.set(self.state.variables, name, value)
        if isinstance(value, FunctionValue):
            self.note_function(name)

    def lookup(self, name: str) -> Value:
        built_in = registry.VARIABLES.get(name)
        return to_value(built_in.read(self)) if built_in and built_in.assign else super().lookup(name)

    def uniform(self) -> Value:
        made = self.get(Draws).made
        self.put(Draws(made + 1))
        return np.random.default_rng(made).random(self.rows)

    def _built_in(self, name: str) -> Callable[[Any], Any] | None:
        found = registry.VARIABLES.get(name)
        return found.read if found else None

    def _constant_in_any_case(self, name: str) -> None:
        """A script writes constants in capitals, so that e and pi stay free for its own use."""

    def _how_to_give(self, name: str) -> str:
        if name[0] == "C" and name[1:].isdigit():
            return 'LOAD a table first: LOAD "run.outb"'
        return suggest(name, registry.KEYWORDS, f"assign it first: {name} = ...")

    # Events

    def say(self, text: str) -> None:
        self.emit(events.Text(text))

    def show(self, value: object) -> None:
        self._show(shown(to_value(value)))

    def echo(self, value: Value) -> None:
        """Show a value that stands alone on its line."""
        self._show(echoed(value) if self.shows_units and not self.depth else shown(value))

    def _show(self, parts: list[str | Table]) -> None:
        for part in parts:
            self.emit(events.Text(part) if isinstance(part, str) else events.TableShown(part))

    def warn(self, message: str, hint: str = "", location: Location | None = None) -> None:
        notice = events.Notice(message, hint, location or self.location())
        if self.settings.strict:
            error = StrictError(message, hint, notice.location)
            self.refused = self.refused or error
            raise error
        if notice not in self.warned:
            self.warned.add(notice)
            self.emit(notice)

    def warn_once(self, message: str, hint: str = "", location: Location | None = None) -> None:
        """The same for what many lines would repeat. It is said at the first that it concerns."""
        if all(notice.message != message for notice in self.warned):
            self.warn(message, hint, location)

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
        path = find_file(name, folder or self.folder_of(name, lambda folder: _holds(folder, name)))
        self.claims.note_input(path)
        return path

    def folder_of(self, name: str, holds: Callable[[Path], bool]) -> Path:
        """Where a name is looked for. One that was passed to a DEF of another folder means the caller's file."""
        own = self.origin.folder
        others = [caller for caller in self.callers if caller.origin.folder != own and holds(caller.origin.folder)]
        if not others:
            return own
        passing = next((caller for caller in others if caller.names(name)), None)
        if passing or not holds(own):
            return (passing or others[0]).origin.folder
        if self.span and name not in self.span.source.text and not Path(name).is_absolute():
            message = f"{name} is read from {own}, though {others[0].origin.folder} has one too"
            self.warn(message, "pass the name to the function as an argument to mean the caller's file")
        return own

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


def _holds(folder: Path, name: str) -> bool:
    try:
        find_file(name, folder)
    except WindlangError:
        return False
    return True
