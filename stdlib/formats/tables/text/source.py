"""A text file as lines and as blocks of bytes, so that a large one is never decoded or held whole."""

import codecs
import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import BinaryIO, NamedTuple

from windlang.stdlib.errors import Location, Warn, WindlangError
from windlang.stdlib.formats.common.text import decode

_HEAD_BYTES = 1 << 14
_BLOCK_BYTES = 1 << 19
_LONE_CR = re.compile(rb"\r[^\n]")
_LINE_END = b"\r\n\x1a\0"


class Line(NamedTuple):
    offset: int  # in bytes
    text: str
    ended: bool = True  # False for a last line with no line end


class Source:
    def __init__(self, file: BinaryIO, path: Path, warn: Warn) -> None:
        self.path = path
        self._warn = warn
        head = file.read(_HEAD_BYTES)
        is_wide = b"\0" in head or head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        if is_wide or _LONE_CR.search(head) or not file.seekable():
            file = io.BytesIO(decode(head + file.read(), path).encode())
        self._file = file
        self.size = file.seek(0, io.SEEK_END)

    def blank_out(self, numbers: Iterable[int]) -> None:
        """Make these lines empty, which keeps the numbers of the rest. They count from 1, or from -1 at the end."""
        self._file.seek(0)
        lines = self._file.read().rstrip(_LINE_END + b" \t").splitlines()
        for number in numbers:
            if abs(number) > len(lines):
                raise self._too_short(abs(number), len(lines))
            lines[number - (number > 0)] = b""
        self._file = io.BytesIO(b"\n".join([*lines, b""]))
        self.size = self._file.seek(0, io.SEEK_END)

    def cut_after(self, size: int) -> None:
        """Take only the whole lines in about so many bytes."""
        if size < self.size:
            self.size = len(next(self.blocks(0, self.size, size))[1])

    def top(self, count: int) -> tuple[list[Line], int]:
        """The first lines, and the offset of the next."""
        lines = list(islice(self.lines(), count + 1))
        if len(lines) <= count and count:
            raise self._too_short(count + 1, len(lines))
        return lines[:count], lines[count].offset if count else 0

    def _too_short(self, wanted: int, count: int) -> WindlangError:
        return WindlangError(f"this file has {count} lines, so there is no line {wanted}", "", Location(self.path))

    def blocks(self, start: int, stop: int, size: int = 0) -> Iterator[tuple[int, bytes]]:
        """Whole lines between two offsets, about `size` bytes at a time, each block with its offset."""
        while start < stop:
            self._file.seek(start)
            block = self._file.read(min(size or _BLOCK_BYTES, stop - start))
            if not block:
                raise WindlangError("this file shrank while it was read", location=Location(self.path))
            if not block.endswith(b"\n"):
                block += self._file.readline(stop - start - len(block))
            yield start, block
            start += len(block)

    def lines_of(self, offset: int, block: bytes) -> Iterator[Line]:
        for raw in block.splitlines(keepends=True):
            content = raw.rstrip(_LINE_END)
            text = content.decode() if content.isascii() else decode(content, self.path)
            yield Line(offset, text, raw.endswith((b"\n", b"\r")))
            offset += len(raw)

    def lines(self, start: int = 0) -> Iterator[Line]:
        for offset, block in self.blocks(start, self.size, _HEAD_BYTES):
            yield from self.lines_of(offset, block)

    def lines_backwards(self, start: int = 0) -> Iterator[Line]:
        """From the last line up to the one at `start`."""
        stop, size = self.size, _HEAD_BYTES
        while stop > start:
            offset = max(start, stop - size)
            self._file.seek(offset)
            block = self._file.read(stop - offset)
            skipped = 0 if offset == start else block.find(b"\n") + 1 or len(block)
            yield from reversed(list(self.lines_of(offset + skipped, block[skipped:])))
            stop, size = offset + skipped, size * 2

    def location(self, line: Line, cell: str = "") -> Location:
        """The place of a line, or of a cell in it. Lines are counted only now, as most files need no message."""
        blocks = (block for _, block in self.blocks(0, line.offset))
        number = 1 + sum(block.count(b"\n") + block.count(b"\r") - block.count(b"\r\n") for block in blocks)
        found = re.search(rf"(?<![\w.+-]){re.escape(cell)}(?![\w.])", line.text) if 0 < len(cell) < 200 else None
        return Location(self.path, number, found.start() + 1 if found else None, len(cell) or 1, line.text)

    def error(self, line: Line, message: str, hint: str = "", cell: str = "") -> WindlangError:
        return WindlangError(message, hint, self.location(line, cell))

    def warn(self, line: Line, message: str, hint: str = "", cell: str = "") -> None:
        self._warn(message, hint, self.location(line, cell))
