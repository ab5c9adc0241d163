"""Reads a file whose lines have their meaning by position, and keeps their faults so that one pass finds them all."""

from collections.abc import Iterator
from contextlib import contextmanager

from windlang.runtime.places import location_of
from windlang.runtime.session.rows import Rows, RowsExhaustedError
from windlang.stdlib.errors import Location, WindlangError


class LostPlaceError(WindlangError):
    """A fault after which no line's meaning is known."""


class PositionalLines:
    """Each old program adds its own way to take values from a line, and notes their places by name."""

    def __init__(self, rows: Rows) -> None:
        self.rows = rows
        self.errors: list[WindlangError] = []
        self._locations: dict[str, Location] = {}

    def skip(self, what: str, count: int = 1) -> None:
        for _ in range(count):
            self.rows.next(what)

    def location(self, name: str) -> Location:
        """The place of the value last read as `name`."""
        return self._locations.get(name) or location_of(self.rows.span)

    def error(self, name: str, message: str, hint: str = "") -> WindlangError:
        return WindlangError(message, hint, self.location(name), argument=name)

    def refuse(self, name: str, message: str, hint: str = "") -> None:
        self.errors.append(self.error(name, message, hint))

    @contextmanager
    def noting(self) -> Iterator[None]:
        """Keep a fault that leaves the next line's meaning known."""
        try:
            yield
        except (LostPlaceError, RowsExhaustedError):
            raise
        except WindlangError as error:
            self.errors.append(error)
