"""Remembers which files a run read and wrote, so that no output replaces an input or another input's output."""

import os
from pathlib import Path

from windlang.stdlib.errors import WindlangError


class FileClaims:
    def __init__(self) -> None:
        self._inputs: set[str] = set()  # in small letters, since some file systems ignore the case
        self._writers: dict[str, object] = {}

    def note_input(self, path: Path) -> None:
        if not self.wrote(path):
            self._inputs.add(_identity(path).casefold())

    def wrote(self, path: Path) -> bool:
        return _identity(path) in self._writers

    def claim(self, path: Path, writer: object) -> None:
        """Let `writer`, one of the inputs of a call, write this file."""
        identity = _identity(path)
        if identity.casefold() in self._inputs and identity not in self._writers and Path(identity).exists():
            raise WindlangError(
                f"{path} is an input of this run, so it is not overwritten", "choose another name or --out"
            )
        first = self._writers.setdefault(identity, writer)
        if first != writer:
            raise WindlangError(
                f"{first} and {writer} would both write {path}", "run them apart, each with its own --out"
            )


def _identity(path: Path) -> str:
    try:
        return os.path.normcase(os.path.realpath(path))
    except ValueError:
        raise WindlangError("a file name cannot hold a zero character") from None
