"""Reads an airfoil's polar from a file of any format."""

import re
from itertools import takewhile
from pathlib import Path

from windlang.stdlib.errors import Location, Warn, python_warning
from windlang.stdlib.formats.common.nrel_input import InputFile
from windlang.stdlib.formats.common.text import Locate, find_file, read_text
from windlang.stdlib.formats.polars.aerodyn_airfoil import is_airfoil, read_airfoil
from windlang.stdlib.formats.polars.polar_columns import polar_from_table
from windlang.stdlib.formats.polars.polar_rows import stated_reynolds
from windlang.stdlib.formats.polars.propid_polar import read_propid_polar
from windlang.stdlib.formats.polars.qblade import is_qblade, read_qblade
from windlang.stdlib.formats.polars.xfoil import as_exported, is_xfoil, read_xfoil
from windlang.stdlib.formats.tables.data_files import read_table
from windlang.stdlib.rotor.geometry import Polar

_ROW = re.compile(r"(?=.*\d)[-+−.,;\"\s\deE]+$")


def read_polar(path: Path, *, locate: Locate = find_file, warn: Warn = python_warning) -> Polar:
    """Read PROPID's, AeroDyn's, XFOIL's or QBlade's format, or plain columns. The content tells which."""
    text = read_text(path)
    file = InputFile(path, as_exported(text), locate=locate if "NUMTABS" in text.upper() else None)
    if is_xfoil(file):
        return read_xfoil(file, warn)
    if is_qblade(file):
        return read_qblade(file, warn)
    if "NumAlf" not in file and (path.suffix.lower() == ".pd" or _starts_as_propid(file)):
        return read_propid_polar(path, warn=warn)
    if is_airfoil(file):
        return read_airfoil(file, warn)
    header = "\n".join(takewhile(lambda line: not _ROW.match(line), text.split("\n")))
    reynolds = stated_reynolds(header, Location(path), warn)
    return polar_from_table(read_table(path, warn=warn), path.stem, Location(path), warn, reynolds)


def _starts_as_propid(file: InputFile) -> bool:
    """Under two titles: the number of tables, a Reynolds number, the number of rows, and a row."""
    return [line.leading_numbers for line in file.lines_after(2)[:4]] == [1, 1, 1, 3]
