"""Reads a wind file of any kind."""

import math
from numbers import Real
from os import PathLike, fspath
from pathlib import Path

from windlang.stdlib.errors import Warn, WindlangError, python_warning
from windlang.stdlib.formats.text import Locate, find_file
from windlang.stdlib.formats.uniform_wind import read_uniform
from windlang.stdlib.wind.base import Wind


def read_wind(
    path: str | PathLike[str],
    *,
    tower: bool = False,
    ref_height: float | None = None,
    ref_length: float | None = None,
    warn: Warn = python_warning,
    locate: Locate = find_file,
) -> Wind:
    """Read a wind file."""
    for name, size in (("ref_height", ref_height), ("ref_length", ref_length)):
        if size is not None and not (isinstance(size, Real) and 0 < size < math.inf):
            raise WindlangError(f"{name} must be a length above 0, not {size!r}", argument=name)
    return read_uniform(find_file(fspath(path), Path()), ref_height, ref_length, warn)
