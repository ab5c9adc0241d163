"""Reads an airfoil's polar from a file of any format."""

from pathlib import Path

from windlang.stdlib.errors import Location, Warn, python_warning
from windlang.stdlib.formats.aerodyn_airfoil import is_airfoil, read_airfoil
from windlang.stdlib.formats.nrel_input import InputFile
from windlang.stdlib.formats.polar_columns import polar_from_table
from windlang.stdlib.formats.tables import read_table
from windlang.stdlib.formats.xfoil import is_xfoil, read_xfoil
from windlang.stdlib.rotor.geometry import Polar


def read_polar(path: Path, *, warn: Warn = python_warning) -> Polar:
    """PROPID's files are told by the suffix `.pd`; AeroDyn's, XFOIL's and plain columns by their content."""
    file = InputFile(path)
    if is_xfoil(file):
        return read_xfoil(file, warn)
    if is_airfoil(file):
        return read_airfoil(file, warn)
    return polar_from_table(read_table(path, warn=warn), path.stem, Location(path), warn)
