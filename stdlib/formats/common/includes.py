"""OpenFAST's way to put one text file into another: a line `@name` stands for the lines of that file."""

import re
from collections.abc import Iterator
from pathlib import Path

from windlang.stdlib.errors import Location, WindlangError
from windlang.stdlib.formats.common.text import Locate, read_text

# An airfoil's outline is included by its NumCoords line. Nothing needs it, and copies of a model often lack the file.
_INCLUDE = re.compile(r"""\s*@(?!.*\bNumCoords\b)\s*(?:["'“‘]([^"'”’]*)["'”’]|([^\s,!#%]+))""", re.IGNORECASE)
_MOST_FILES = 100


def included_lines(path: Path, text: str | None, locate: Locate | None) -> Iterator[Location]:
    """Each line with its place. `text` is the file's if it is read already. Without `locate`, nothing is included."""
    files = 0

    def lines(path: Path, text: str, including: tuple[Path, ...]) -> Iterator[Location]:
        nonlocal files
        for number, line in enumerate(text.split("\n"), start=1):
            place = Location(path, number, text=line)
            if locate is None or "@" not in line or not (found := _INCLUDE.match(line)):
                yield place
                continue
            try:
                other = locate((found[1] or found[2] or "").strip(), path.parent)
            except WindlangError as error:
                error.location = error.location or place
                raise
            if other.resolve() in including:
                raise WindlangError(f"{other.name} includes itself", "remove this line", place)
            if (files := files + 1) > _MOST_FILES:
                raise WindlangError(f"over {_MOST_FILES} files are included", "join some of them", place)
            yield from lines(other, read_text(other), (*including, other.resolve()))

    return lines(path, read_text(path) if text is None else text, (path.resolve(),))
