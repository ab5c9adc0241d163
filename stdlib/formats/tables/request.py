"""What the reader of each format is handed."""

import importlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from windlang.stdlib.errors import Location, Warn, WindlangError, listed
from windlang.stdlib.formats.tables.options import ReadOptions


class Request(NamedTuple):
    path: Path
    options: ReadOptions
    report: Warn
    notes: list[str] | None = None  # gathers how the file was read, for `windlang check`
    headings_only: bool = False  # whether a reader may stop after the first rows

    def warn(self, message: str, hint: str = "", location: Location | None = None) -> None:
        self.report(message, hint, location or Location(self.path))

    def error(self, message: str, hint: str = "") -> WindlangError:
        return WindlangError(message, hint, Location(self.path))

    def note(self, text: str) -> None:
        if self.notes is not None:
            self.notes.append(text)

    def pick_sheet(self, names: list[str], noun: str) -> str:
        """The sheet or group that `sheet=` names, or else the first, with a warning if there are more."""
        wanted = self.options.sheet
        if not names:
            raise self.error(f"this file has no {noun} with data")
        if wanted is None:
            if names[1:]:
                message = f"only the {noun} {names[0]} is read, and not {listed(names[1:])}"
                self.warn(message, f'name the one you want: sheet="{names[0]}"')
            return names[0]
        for number, name in sorted(enumerate(names, 1), key=lambda each: each[1] != wanted):
            if wanted == number or (isinstance(wanted, str) and wanted.casefold() == name.casefold()):
                return name
        raise self.error(f"this file has no {noun} {wanted}", f"it has {listed(names)}")

    @contextmanager
    def through_library(self, kind: str) -> Iterator[None]:
        """Libraries meet a damaged file with errors of every class, and those in Rust with a panic."""
        try:
            yield
        except (WindlangError, KeyboardInterrupt, SystemExit):
            raise
        except BaseException as error:
            if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
                raise
            why = " ".join(str(error).split())[:200] or type(error).__name__
            raise self.error(f"this cannot be read as {kind}: {why}", "it may be damaged or cut short") from None


def extra(module: str, kind: str, path: Path) -> Any:
    """A library of the extra `formats`."""
    try:
        return importlib.import_module(module)
    except ImportError:
        message = f"{kind} needs {module.partition('.')[0]}, which is not installed"
        raise WindlangError(message, 'pip install "windlang[formats]"', Location(path)) from None
