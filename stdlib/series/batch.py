"""What the analyses of many files share."""

from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike

from windlang.stdlib.errors import Location, Warn, WindlangError


@contextmanager
def about_file(path: str | PathLike[str], warn: Warn) -> Iterator[Warn]:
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
