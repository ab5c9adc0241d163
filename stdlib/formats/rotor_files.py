"""Reads a rotor from a file of any family. The content tells which."""

import re
from pathlib import Path

from windlang.stdlib.errors import Warn, WindlangError
from windlang.stdlib.formats.aerodyn.aerodyn_rotor import read_rotor
from windlang.stdlib.formats.common.text import Locate, read_text
from windlang.stdlib.rotor.geometry import Rotor
from windlang.stdlib.rotor.mounting import Mounting

_WINDIO = re.compile(r"^(components|windIO_version):", re.MULTILINE)


def read_any_rotor(path: Path, given: Mounting, structure: Path | None, *, locate: Locate, warn: Warn) -> Rotor:
    if path.suffix.lower() not in (".yaml", ".yml") and not _WINDIO.search(read_text(path)):
        return read_rotor(path, given, structure, locate=locate, warn=warn)
    if structure:
        raise WindlangError("a windIO turbine has its own structure", "leave this out", argument="structure")
    from windlang.stdlib.formats.windio.windio_rotor import read_windio

    return read_windio(path, given, locate=locate, warn=warn)
