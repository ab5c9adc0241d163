"""QBlade's `.plr` files: one column of angles, and beside it the columns of each Reynolds number."""

import re
from itertools import takewhile

import numpy as np

from windlang.stdlib.errors import Location, Warn, WindlangError
from windlang.stdlib.formats.common.nrel_input import InputFile
from windlang.stdlib.formats.polars.polar_rows import polar_of, polar_table
from windlang.stdlib.rotor.geometry import Polar

_NAME = re.compile(r"(.*)\bPOLARNAME\b", re.IGNORECASE)


def is_qblade(file: InputFile) -> bool:
    return _name(file) is not None


def _name(file: InputFile) -> str | None:
    found = (_NAME.match(line.first.location.text) for line in file.lines)
    return next((each[1].strip() for each in found if each), None)


def _starting_with(file: InputFile, word: str) -> int:
    for position, line in enumerate(file.lines):
        if line.first.text.upper() == word:
            return position
    raise WindlangError(f"this QBlade polar has no line that starts with {word}", location=Location(file.path))


def read_qblade(file: InputFile, warn: Warn) -> Polar:
    listed, heading = file.lines[_starting_with(file, "REYNOLDS")], _starting_with(file, "AOA")
    reynolds = [word.number("Re", at_least=0) for word in takewhile(lambda word: word.is_number, listed.words[1:])]
    titles, rows = [word.text.upper() for word in file.lines[heading].words], file.lines[heading + 1 :]
    lift, drag, moment = ([at for at, title in enumerate(titles) if title == name] for name in ("CL", "CD", "CM"))
    if not 0 < len(reynolds) == len(lift) == len(drag) or len(moment) not in (0, len(lift)):
        message = f"these {len(reynolds)} Reynolds numbers do not fit the {len(lift)} columns titled CL"
        raise listed.first.error(message, "each has its own CL, CD and CM")
    if not rows:
        raise WindlangError("this polar has no rows", location=Location(file.path))
    values = np.array([row.numbers(len(titles), "the polar") for row in rows])
    places = [row.first.location for row in rows]
    tables = [
        polar_table(number, values[:, [0, lift[at], drag[at], *moment[at : at + 1]]], places, warn)
        for at, number in enumerate(reynolds)
    ]
    return polar_of(tables, _name(file) or file.path.stem, Location(file.path))
