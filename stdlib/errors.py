"""The one exception that faulty input raises, and the callbacks through which a computation speaks up."""

import warnings
from collections.abc import Callable, Iterable, Sequence
from os import PathLike
from typing import NamedTuple, Protocol, TypeAlias

_LONGEST_SHOWN_LINE = 160
_MOST_SHOWN_CALLS = 8


class Location(NamedTuple):
    """A place in a file. Lines and columns count from 1; `text` is the whole line."""

    path: str | PathLike[str]
    line: int | None = None
    column: int | None = None
    width: int = 1
    text: str = ""

    def __str__(self) -> str:
        return ":".join(str(part) for part in (self.path, self.line, self.column) if part is not None)


class WindlangError(Exception):
    """A fault in the input, with its place and what to do about it.

    A solver need not know the place: the runtime fills in the statement or call that reached it, or the
    one `argument` that is named. `calls` is the chain that led there, innermost first, and `others` holds
    further faults that were found in the same pass.
    """

    needs: tuple[
        str, ...
    ] = ()  # keywords that would have supplied what is missing; `check` drops follow-on errors by it

    def __init__(self, message: str, hint: str = "", location: Location | None = None, *, argument: str = "") -> None:
        super().__init__(message)
        self.message = message
        self.hint = hint
        self.location = location
        self.argument = argument
        self.calls: list[tuple[str, Location]] = []
        self.others: list[WindlangError] = []

    @property
    def path(self) -> str | None:
        return str(self.location.path) if self.location else None

    @property
    def line(self) -> int | None:
        return self.location.line if self.location else None

    @property
    def column(self) -> int | None:
        return self.location.column if self.location else None

    def __str__(self) -> str:
        return "\n".join(
            render("error", error.message, error.hint, error.location, error.calls) for error in (self, *self.others)
        )


class StrictError(WindlangError):
    """A warning, where the user asked that any should fail the run."""

    def __init__(self, message: str, hint: str = "", location: Location | None = None) -> None:
        super().__init__(message, hint, location)
        self.message = f"{message} (a warning, which --strict makes an error)"


class WindlangWarning(UserWarning):
    """What a warning becomes where there is no session to report it."""


def raise_all(errors: Iterable[WindlangError]) -> None:
    """Raise the first of these errors, if there is one, carrying the rest."""
    every = [each for error in errors for each in (error, *error.others)]
    if every:
        for error in every:
            error.others = []
        every[0].others = every[1:]
        raise every[0]


class Warn(Protocol):
    def __call__(self, message: str, hint: str = "", location: Location | None = None) -> None: ...


Progress: TypeAlias = Callable[[int, int], None]  # steps done, steps in all


def python_warning(message: str, hint: str = "", location: Location | None = None) -> None:
    """The default `Warn`, so that a caller who passes none still hears of it."""
    text = (f"{location}: " if location else "") + message + (f" ({hint})" if hint else "")
    warnings.warn(text, WindlangWarning, stacklevel=2)


def no_warning(message: str, hint: str = "", location: Location | None = None) -> None:
    """The `Warn` of a trial or a repeat, where another pass says what there is to say."""


def no_progress(done: int, total: int) -> None:
    """The default `Progress`."""


def suggest(word: str, known: Iterable[str], otherwise: str = "") -> str:
    """A hint that names the nearest known word, in any letter case, or `otherwise` if none is close."""
    import difflib

    by_capitals = {name.upper(): name for name in reversed(list(known))}
    close = difflib.get_close_matches(word[:100].upper(), by_capitals, n=1, cutoff=0.65)
    return f"did you mean {by_capitals[close[0]]}?" if close else otherwise


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: Sequence[str], most: int = 12) -> str:
    """Names for a message, which says how many more there are."""
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")


def printable(text: str) -> str:
    """Text from a user or a file, with anything that a terminal would obey made visible."""
    if text.isprintable():
        return text
    return "".join(mark if mark.isprintable() or mark in "\n\t\xa0" else ascii(mark)[1:-1] for mark in text)


def display_width(text: str) -> int:
    """The columns that text takes on a terminal: none for an accent that is a mark of its own, two for a wide sign."""
    if text.isascii():
        return len(text)
    from unicodedata import category, east_asian_width, normalize

    # macOS stores Hangul syllables in parts too, which are no marks.
    shown = (mark for mark in normalize("NFC", text) if category(mark) not in ("Mn", "Me", "Cf"))
    return sum(1 + (east_asian_width(mark) in "WF") for mark in shown)


def render(
    severity: str, message: str, hint: str, location: Location | None, calls: Iterable[tuple[str, Location]] = ()
) -> str:
    """Draw an error or warning: place and message, the line with a caret, the chain of calls, and the hint."""
    lines = [f"{location}: {severity}: {message}" if location else f"{severity}: {message}"]
    if location and location.text.strip():
        lines += _excerpt(location)
    chain = [f"  {how} at {where}" for how, where in calls]
    if len(chain) > _MOST_SHOWN_CALLS:
        half = _MOST_SHOWN_CALLS // 2
        chain[half:-half] = [f"  ... {len(chain) - _MOST_SHOWN_CALLS} more calls"]
    return printable("\n".join(lines + chain + ([f"hint: {hint}"] if hint else [])))


def _excerpt(location: Location) -> list[str]:
    at = (location.column or 1) - 1
    start = max(0, at - _LONGEST_SHOWN_LINE // 2) if len(location.text) > _LONGEST_SHOWN_LINE else 0
    stop = start + _LONGEST_SHOWN_LINE

    def drawn(end: int) -> str:
        return printable(("..." if start else "") + location.text[start : min(end, stop)]).expandtabs()

    shown = f"    {drawn(stop)}{'...' if len(location.text) > stop else ''}"
    if location.column is None:
        return [shown]
    indent = display_width(drawn(at))
    return [shown, f"    {' ' * indent}{'^' * max(1, display_width(drawn(at + location.width)) - indent)}"]
