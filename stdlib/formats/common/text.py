"""Finds input files and decodes text, as people really name and save them. Every text reader starts here."""

import codecs
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import BufferedReader
from pathlib import Path
from typing import TypeAlias

from windlang.stdlib.errors import Location, WindlangError, suggest

# A name as typed, and the folder that it is relative to. A session passes its own, which also notes the input.
Locate: TypeAlias = Callable[[str, Path], Path]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class MissingFileError(WindlangError):
    """`check` excuses it where an earlier line of the run may yet write the file."""


def find_file(name: str, folder: Path) -> Path:
    """The file called `name`, even when that is typed with backslashes or in another letter case."""
    try:
        for typed in (name, name.replace("\\", "/")):
            path = folder / Path(typed).expanduser()
            if path.exists():
                break
        else:
            path = _in_any_case(path, name)
        if path.is_dir():
            raise WindlangError(f"{name or '.'} is a folder", "name a file in it")
    except (OSError, ValueError, RuntimeError) as error:
        raise WindlangError(f"cannot find {name[:200]}: {getattr(error, 'strerror', None) or error}") from None
    return path


def sibling(path: Path, suffix: str) -> Path | None:
    """The file beside this one that differs only in its extension, in either letter case."""
    return next(filter(Path.is_file, (path.with_suffix(each) for each in (suffix, suffix.upper()))), None)


def _in_any_case(path: Path, name: str) -> Path:
    found = Path(path.anchor)
    for part in path.parts[bool(path.anchor) :]:
        if not (found / part).exists():
            there = sorted(entry.name for entry in found.iterdir()) if found.is_dir() else []
            alike = [entry for entry in there if entry.casefold() == part.casefold()]
            if not alike:
                raise MissingFileError(f"cannot find {name}", suggest(part, there, f"looked for {path.absolute()}"))
            if len(alike) > 1:
                raise WindlangError(
                    f"{name} could be {' or '.join(alike)}", "type it in the letter case of the one meant"
                )
            part = alike[0]
        found /= part
    return found


def file_version(path: Path) -> tuple[int, int]:
    """What changes when a file does, as the key of a cache."""
    if not path.is_file():  # a pipe or a device has no version, and might never end
        raise WindlangError("this is no ordinary file", location=Location(path))
    status = path.stat()
    return status.st_mtime_ns, status.st_size


@contextmanager
def opened(path: Path) -> Iterator[BufferedReader]:
    try:
        with path.open("rb") as file:
            yield file
    except OSError as error:
        raise WindlangError(f"cannot read this file: {error.strerror}", location=Location(path)) from None


def read_bytes(path: Path) -> bytes:
    with opened(path) as file:
        return file.read()


def read_text(path: Path) -> str:
    return decode(read_bytes(path), path)


def decode(raw: bytes, path: Path | str) -> str:
    """Decode UTF-8, UTF-16, UTF-32 or Windows-1252 to text with LF line ends, no byte-order mark and no Ctrl-Z."""
    encoding = next((name for mark, name in _MARKS if raw.startswith(mark)), None) or _unmarked_encoding(raw)
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise WindlangError(f"this file is damaged {encoding} text", "save it as UTF-8", Location(path)) from None
        text = raw.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    text = normalise(text)
    if "\0" in text:
        raise WindlangError("this is not a text file", "it holds zero bytes, as binary files do", Location(path))
    return text


def normalise(text: str) -> str:
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    content, ctrl_z, rest = text.lstrip("\ufeff").partition("\x1a")
    return content + ctrl_z + rest if rest.strip("\x1a\0\n ") else content


def _unmarked_encoding(raw: bytes) -> str:
    """UTF-16 shows in mostly ASCII text as a zero in every other byte."""
    head = raw[:512]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > 0.4 * len(head) and min(even, odd) == 0:
        return "utf-16-le" if odd else "utf-16-be"
    return "utf-8"
