"""What the binary formats of full fields share: a little-endian header, then 16-bit integers."""

import math
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from windlang.stdlib.arrays import Floats, frozen
from windlang.stdlib.errors import Location, WindlangError
from windlang.stdlib.formats.common.text import opened

_INT16 = np.dtype("<i2")
_SMALLEST_MAPPED = 32 * 2**20  # bytes. A smaller file is read at once, and so is not kept open.
_SMALLEST, _LARGEST = 1e-6, 1e7  # of a spacing, time step or speed


class FieldFile:
    """Reads a header field by field, and refuses what no real field has."""

    def __init__(self, path: Path, file: BinaryIO) -> None:
        self._path = path
        self._file = file
        self._size = path.stat().st_size

    def error(self, message: str, hint: str = "the file is damaged, or of another kind") -> WindlangError:
        return WindlangError(message, hint, Location(self._path))

    def take(self, layout: str) -> tuple[Any, ...]:
        """The next values, by a `struct` layout."""
        size = struct.calcsize(f"<{layout}")
        raw = self._file.read(size)
        if len(raw) < size:
            raise self.error("this file ends inside its header", "it may have been cut short when it was copied")
        return struct.unpack(f"<{layout}", raw)

    def skip(self, size: int) -> None:
        if not 0 <= size <= self._size - self._file.tell():
            raise self.error(f"the header claims {size:,} bytes of text, which the file does not hold")
        self._file.seek(size, 1)

    def count(self, what: str, value: int, at_least: int = 1) -> int:
        if value < at_least:
            raise self.error(f"the header gives {value} as the number of {what}")
        return value

    def finite(self, what: str, value: float) -> float:
        if not abs(value) < _LARGEST:
            raise self.error(f"the header gives {value:g} as the {what}")
        return value

    def positive(self, what: str, value: float) -> float:
        if not _SMALLEST < value < _LARGEST:
            raise self.error(f"the header gives {value:g} as the {what}")
        return value

    def spacing(self, what: str, value: float, points: int) -> float:
        """A single point has no spacing, and some writers leave a zero there."""
        return 1.0 if points == 1 and value == 0 else self.positive(what, value)

    def steps_held(self, *step_shape: int) -> int:
        return (self._size - self._file.tell()) // (_INT16.itemsize * math.prod(step_shape))

    def data(self, steps: int, *step_shape: int) -> NDArray[np.int16]:
        """The integers after the header. A large file is mapped, so that only the parts in use are in memory."""
        if (held := self.steps_held(*step_shape)) < steps:
            message = (
                f"the header claims {steps:,} steps of {math.prod(step_shape):,} values, but the file holds {held:,}"
            )
            raise self.error(message, "it may have been cut short when it was written or copied")
        shape = (steps, *step_shape)
        if self._size < _SMALLEST_MAPPED:
            return frozen(np.fromfile(self._file, _INT16, math.prod(shape)).reshape(shape))
        return np.asarray(np.memmap(self._file, _INT16, "r", self._file.tell(), shape))


@contextmanager
def open_field(path: Path) -> Iterator[FieldFile]:
    with opened(path) as file:
        yield FieldFile(path, file)


def as_int16(values: Floats) -> bytes:
    return np.rint(values).astype(_INT16).tobytes()


def single(values: Floats) -> Floats:
    """Values as a header will hold them, so that the data are scaled by what a reader will see."""
    return values.astype(np.float32).astype(np.float64)
