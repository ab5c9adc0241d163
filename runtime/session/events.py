"""What a run tells its host, and what it asks."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from windlang.stdlib.errors import Location, WindlangError, render
from windlang.stdlib.table import Table

if TYPE_CHECKING:
    from windlang.stdlib.plots.figure import Figure


class Text(NamedTuple):
    text: str


class Account(Text):
    """How a data file was read, which is the one result that `check` shows."""


class TableShown(NamedTuple):
    table: Table


class Picture(NamedTuple):
    figure: "Figure"


class Notice(NamedTuple):
    """A warning."""

    message: str
    hint: str = ""
    location: Location | None = None

    def __str__(self) -> str:
        return render("warning", self.message, self.hint, self.location)


class Failure(NamedTuple):
    """An error that the run goes on after, such as one bad file of many. The run as a whole has failed."""

    error: WindlangError


class Advance(NamedTuple):
    """Progress. The task is over when `done` reaches `total`."""

    task: str
    done: int
    total: int


class Written(NamedTuple):
    path: Path


class Beep(NamedTuple):
    pass


class Question(NamedTuple):
    """`terminal_only` keeps a question from using up a line of piped input."""

    prompt: str
    terminal_only: bool = False


Event: TypeAlias = Text | TableShown | Picture | Notice | Failure | Advance | Written | Beep
Listener: TypeAlias = Callable[[Event], None]
Ask: TypeAlias = Callable[[Question], str | None]  # None: there is nobody to ask


class StopRun(Exception):
    """The user chose to stop. It is not an error, and the statement under way is undone."""
