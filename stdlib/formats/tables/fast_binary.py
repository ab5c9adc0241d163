"""FAST's binary output, `.outb`, in the four layouts of OpenFAST's NWTC Library."""

import struct
from dataclasses import dataclass
from enum import IntEnum
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Location, Warn, WindlangError, listed, python_warning
from windlang.stdlib.formats.common.safe_writing import whole_file
from windlang.stdlib.formats.tables.fast_text import check_numbers_only
from windlang.stdlib.formats.tables.headings import bare_units
from windlang.stdlib.series.time_base import MOST_STRAY_IN_STEPS, unpacked_times
from windlang.stdlib.table import Table

_USUAL_NAME_LENGTH = 10
_LONGEST_NAME = 2**15 - 1
_ROWS_IN_CACHE = 4096
_PACKED_SPAN = 65_000  # of 65,535, which leaves room for a rounded offset
_PACKED_TIME_SPAN = 2**31 - 2
_LARGEST_PACKED = 1e30
_DESCRIPTION = b"Written by windlang."


class FileId(IntEnum):
    PACKED_TIMES = 1
    PACKED = 2
    UNPACKED = 3
    LONG_NAMES = 4


@dataclass(frozen=True, eq=False)
class BinaryOutput:
    """A file as it is stored. A value is (stored - offset) / scale.

    `titles` and `units` start with time's, and the units are as written, brackets included. `stored` has a row
    for each time and a column for each further channel: int16, or float64 with scales of 1 and offsets of 0.
    A channel that cannot be unpacked has a scale of NaN.
    """

    titles: tuple[str, ...]
    units: tuple[str, ...]
    time: Floats
    stored: NDArray[Any]
    scales: Floats
    offsets: Floats

    def values(self) -> Floats:
        """A contiguous row for each channel, time first."""
        values = np.empty((len(self.titles), len(self.time)))
        values[0] = self.time
        for start in range(0, len(self.time), _ROWS_IN_CACHE):
            block = values[1:, start : start + _ROWS_IN_CACHE]
            block[...] = self.stored[start : start + _ROWS_IN_CACHE].T
            if self.stored.dtype.kind == "i":
                block -= self.offsets[:, None]
                block /= self.scales[:, None]
        return values

    def table(self, name: str = "") -> Table:
        return Table(self.titles, tuple(map(bare_units, self.units)), tuple(self.values()), name)


class _Cursor:
    def __init__(self, raw: bytes, path: Path) -> None:
        self.raw = raw
        self.path = path
        self.position = 0

    @property
    def left(self) -> int:
        return len(self.raw) - self.position

    def take(self, dtype: str, count: int, what: str) -> NDArray[Any]:
        """A view of the next values. It checks their size first, so a false count allocates nothing."""
        size = np.dtype(dtype).itemsize * count
        if size > self.left:
            raise self.damaged(f"{what} would take {size:,} bytes, and {self.left:,} are left")
        self.position += size
        return np.frombuffer(self.raw, dtype, count, self.position - size)

    def count(self, dtype: str, what: str, at_least: int = 0) -> int:
        count = int(self.take(dtype, 1, what)[0])
        if count < at_least:
            raise self.damaged(f"{what} is {count:,}")
        return count

    def names(self, count: int, length: int, what: str) -> tuple[str, ...]:
        return tuple(_decoded(name).strip(" \0") for name in self.take(f"S{length}", count, what).tolist())

    def damaged(self, why: str) -> WindlangError:
        hint = "the run or the copy may have stopped before the end"
        return WindlangError(f"this FAST binary file is cut short or damaged: {why}", hint, Location(self.path))


def is_outb(raw: bytes) -> bool:
    """Whether a file starts with one of the ids. No text does, in any encoding."""
    return len(raw) >= 2 and 1 <= raw[0] <= len(FileId) and raw[1] == 0


def parse_outb(raw: bytes, path: Path, warn: Warn = python_warning) -> BinaryOutput:
    if not is_outb(raw):
        raise WindlangError("this is not a FAST binary file", "one starts with an id from 1 to 4", Location(path))
    cursor = _Cursor(raw, path)
    file_id = FileId(cursor.count("<i2", "the id"))
    length = cursor.count("<i2", "the length of names", 1) if file_id is FileId.LONG_NAMES else _USUAL_NAME_LENGTH
    channels = cursor.count("<i4", "the number of channels")
    rows = cursor.count("<i4", "the number of rows")
    timing = cursor.take("<f8", 2, "the time step")
    packed = file_id is not FileId.UNPACKED
    packing = cursor.take("<f4", 2 * channels if packed else 0, f"the scales of {channels:,} channels")
    cursor.take("u1", cursor.count("<i4", "the length of the description"), "the description")
    titles = cursor.names(channels + 1, length, f"the titles of {channels:,} channels")
    units = cursor.names(channels + 1, length, "the units")
    packed_times = cursor.take("<i4", rows, f"{rows:,} times") if file_id is FileId.PACKED_TIMES else None
    stored = cursor.take("<i2" if packed else "<f8", rows * channels, f"{rows:,} rows").reshape(rows, channels)
    if not channels:
        raise cursor.damaged("it has no channel but time")

    with np.errstate(all="ignore"):
        if packed_times is None:
            time = timing[0] + timing[1] * np.arange(rows)
        else:
            time = (unpacked_times(packed_times.astype(np.float64)) - timing[1]) / timing[0]
        scales, offsets = (
            packing.astype(np.float64).reshape(2, -1) if packed else (np.ones(channels), np.zeros(channels))
        )
    if not np.isfinite(time).all():
        raise cursor.damaged("its times are not numbers")
    if (time[1:] <= time[:-1]).any():
        warn("the times in this file do not rise from row to row", "they may have been packed wrongly", Location(path))
    lost = ~np.isfinite(scales) | ~np.isfinite(offsets) | (scales == 0)
    if lost.any():
        names = listed([titles[1 + at] for at in np.flatnonzero(lost)])
        hint = "the program that wrote the file had a NaN or an infinity in them"
        warn(f"these channels have no usable scale, so all their values are missing: {names}", hint, Location(path))
    if cursor.left >= stored.itemsize * channels:
        warn(f"{cursor.left:,} bytes after the {rows:,} rows that the header counts are ignored", "", Location(path))
    return BinaryOutput(titles, units, time, stored, np.where(lost, np.nan, scales), np.where(lost, 0.0, offsets))


def write_outb(table: Table, path: Path, warn: Warn = python_warning) -> None:
    """Write a table whose first channel is time: in full precision where a layout allows it, and else packed."""
    check_numbers_only(table, ".outb")
    time = table.columns[0]
    if len(table.columns) < 2 or not np.isfinite(time).all() or (time[1:] <= time[:-1]).any():
        hint = 'SELECT the time first: SELECT(table, "Time", ...); or save it as .csv'
        raise WindlangError("a .outb file needs a rising time as its first channel, and one more channel", hint)
    names = [*map(_encoded, table.titles), *(_encoded(f"({units})") for units in table.units)]
    length = max(_USUAL_NAME_LENGTH, *map(len, names))
    first, step, stray = _grid(time)
    file_id = _layout(table, is_even=stray <= MOST_STRAY_IN_STEPS * step, length=length)
    values = np.array(table.columns[1:])
    if file_id is FileId.UNPACKED:
        packing, stored = b"", values.astype("<f8")
    else:
        why = f"names over {_USUAL_NAME_LENGTH} characters" if file_id is FileId.LONG_NAMES else "uneven times"
        packing, stored = _packed(values, table.titles[1:], why)
        warn(f"a .outb file with {why} keeps values to 16 bits, or 1/65,000 of their range", "a .out file keeps all")
    timing, times = (first, step), b""
    if file_id is FileId.PACKED_TIMES:
        scale = _PACKED_TIME_SPAN / (time[-1] - first)
        timing, times = (scale, -first * scale), np.rint((time - first) * scale).astype("<i4").tobytes()
    elif stray > 1e-6 * step:
        warn(f"a .outb file has even steps, which moves the times by up to {stray:.3g}", "a .out file keeps them")
    header = struct.pack("<h", file_id) + (struct.pack("<h", length) if file_id is FileId.LONG_NAMES else b"")
    header += struct.pack("<2i2d", len(values), len(time), *timing) + packing
    header += struct.pack("<i", len(_DESCRIPTION)) + _DESCRIPTION + b"".join(name.ljust(length) for name in names)
    with whole_file(path) as file:
        file.write(header + times)
        file.write(stored.T.tobytes())


def _grid(time: Floats) -> tuple[float, float, float]:
    """The first time, the mean step, and how far a time strays from even steps."""
    if len(time) < 2:
        return float(time.sum()), 0.0, 0.0
    step = (float(time[-1]) - float(time[0])) / (len(time) - 1)
    if not 1e-100 < step < 1e100:
        raise WindlangError(f"a .outb file cannot hold a time step of {step:g}", "save it as .out or .csv")
    return float(time[0]), step, float(np.abs(time[0] + step * np.arange(len(time)) - time).max())


def _layout(table: Table, *, is_even: bool, length: int) -> FileId:
    if length == _USUAL_NAME_LENGTH:
        return FileId.UNPACKED if is_even else FileId.PACKED_TIMES
    if is_even and length <= _LONGEST_NAME:
        return FileId.LONG_NAMES
    longest = max((*table.titles, *table.units), key=len)[:40]
    why = "is too long" if is_even else f"is over {_USUAL_NAME_LENGTH} characters, and the times are uneven"
    raise WindlangError(f"no .outb layout holds this table: the name {longest} {why}", "save it as .out or .csv")


def _packed(values: Floats, titles: tuple[str, ...], why: str) -> tuple[bytes, NDArray[np.int16]]:
    """The scales and offsets as bytes, and the 16-bit values."""
    if (unfit := ~(np.abs(values) < _LARGEST_PACKED).all(axis=1)).any():
        message = f"{titles[np.argmax(unfit)]} has missing or huge values, which a .outb file with {why} cannot hold"
        raise WindlangError(message, "save it as .out or .csv")
    low, high = (values.min(axis=1), values.max(axis=1)) if values.size else np.zeros((2, len(values)))
    middle = (low + high) / 2
    # An offset has only 32 bits, so a narrow range far from zero cannot fill all the steps.
    spans = np.maximum(np.maximum(high - low, np.abs(middle) * 2.0**-15), 1 / _LARGEST_PACKED)
    scales = (_PACKED_SPAN / spans).astype("<f4")
    offsets = (-middle * scales).astype("<f4")
    return scales.tobytes() + offsets.tobytes(), np.rint(values * scales[:, None] + offsets[:, None]).astype("<i2")


def _encoded(name: str) -> bytes:
    """In Latin-1, as FAST writes, unless that would not read back."""
    latin = name.encode("latin-1", errors="replace")
    return latin if _decoded(latin) == name else name.encode(errors="replace")


def _decoded(name: bytes) -> str:
    try:
        return name.decode("utf-8")
    except UnicodeDecodeError:
        return name.decode("cp1252", errors="replace")
