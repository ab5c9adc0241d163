"""Reads a wind file of any kind. The ending .wnd is used for two of them, so the content decides."""

import codecs
import math
from contextlib import suppress
from numbers import Real
from os import PathLike, fspath
from pathlib import Path

from windlang.stdlib.errors import Location, Warn, WindlangError, python_warning
from windlang.stdlib.formats.common.text import Locate, decode, find_file, opened
from windlang.stdlib.formats.tables.fast_binary import is_outb
from windlang.stdlib.formats.wind import bladed, bts
from windlang.stdlib.formats.wind.field_marks import BLADED_MARKS, field_mark
from windlang.stdlib.formats.wind.uniform_wind import is_uniform, read_uniform, warn_for_inflowwind
from windlang.stdlib.wind.base import Wind
from windlang.stdlib.wind.uniform import UniformWind

_SNIFFED = 65_536  # bytes


def read_wind(
    path: str | PathLike[str],
    *,
    tower: bool = False,
    ref_height: float | None = None,
    ref_length: float | None = None,
    warn: Warn = python_warning,
    locate: Locate = find_file,
) -> Wind:
    """Read a uniform wind file, a TurbSim .bts, or a Bladed-style .wnd, which can also be named by its .sum.

    `tower` adds the .twr beside a Bladed-style field. `ref_height` and `ref_length` are the hub height and rotor
    diameter, in m, that a uniform file's shears refer to; they default to what its header says, if it does.
    """
    for name, size in (("ref_height", ref_height), ("ref_length", ref_length)):
        if size is not None and not (isinstance(size, Real) and 0 < size < math.inf):
            raise WindlangError(f"{name} must be a length above 0, not {size!r}", argument=name)
    found = find_file(fspath(path), Path())
    if found.suffix.lower() == ".sum":
        found = _field_of_summary(found, locate)
    mark = _binary_mark(found)
    if mark is None:
        if tower:
            warn(f"{found.name} is a uniform wind, so tower= is ignored")
        return read_uniform(found, ref_height, ref_length, warn, locate)
    if ref_height or ref_length:
        warn(f"{found.name} is a full field, so ref_height= and ref_length= are ignored")
    if mark in BLADED_MARKS:
        return bladed.read_bladed(found, tower, warn, locate)
    field = bts.read_bts(found)
    if tower and field.tower is None:
        warn(f"{found.name} has no tower points")
    return field


def check_wind(path: Path, warn: Warn, locate: Locate) -> None:
    """Read a wind, and say where InflowWind would not read it alike."""
    if isinstance(read_wind(path, warn=warn, locate=locate), UniformWind):
        warn_for_inflowwind(path, warn, locate)


def is_wind(path: Path) -> bool:
    """By the start of its content."""
    with suppress(OSError, WindlangError), path.open("rb") as file:
        return _binary_mark(path) is not None or is_uniform(decode(file.read(_SNIFFED), path), path)
    return False


def _field_of_summary(summary: Path, locate: Locate) -> Path:
    try:
        field = locate(summary.with_suffix(".wnd").name, summary.parent)
    except WindlangError as error:
        hint = "a summary belongs to the Bladed-style .wnd of the same name; a .bts needs none"
        raise WindlangError(error.message, hint, Location(summary)) from None
    if _binary_mark(field) not in BLADED_MARKS:
        message = f"{field.name} is not a Bladed-style field, so it has no use for a summary"
        raise WindlangError(message, f"read {field.name} itself", Location(summary))
    return field


def _binary_mark(path: Path) -> int | None:
    """The number that a full field starts with, or None for any other file."""
    with opened(path) as file:
        head = file.read(26)
    if is_outb(head):
        raise WindlangError("this holds FAST's results, not a wind", "LOAD or READ_TABLE reads it", Location(path))
    mark = field_mark(head)
    if mark is None and path.suffix.lower() == ".bts" and b"\0" in head and not head.startswith(codecs.BOM_UTF16_BE):
        first = int.from_bytes(head[:2], "little", signed=True)
        message = f"a TurbSim field starts with the number 7 or 8, and this file with {first}"
        raise WindlangError(message, "the file is damaged, or of another kind", Location(path))
    return mark
