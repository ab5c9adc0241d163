"""The polar files that XFOIL accumulates, and those of XFLR5 and QBlade, which copy their layout."""

import re

import numpy as np

from windlang.stdlib.errors import Location, Warn, WindlangError
from windlang.stdlib.formats.common.nrel_input import InputFile, Line
from windlang.stdlib.formats.polars.polar_rows import polar_table, stated_reynolds
from windlang.stdlib.rotor.geometry import Polar

_NAME = re.compile(r"polar for:\s*(.*)", re.IGNORECASE)
_TITLES = re.compile(r'^[" ]*alpha[",; ]+cl[",; ]+cd\b', re.IGNORECASE | re.MULTILINE)
_VARYING_REYNOLDS = re.compile(r"Reynolds number\s*~", re.IGNORECASE)


def as_exported(text: str) -> str:
    """Such a file's text without the quotes, semicolons and decimal commas that a spreadsheet saves it with."""
    if not (_NAME.search(text) and _TITLES.search(text)):
        return text
    lines = text.replace('"', " ").split("\n")
    return "\n".join(line.replace(",", ".").replace(";", " ") if ";" in line else line for line in lines)


def is_xfoil(file: InputFile) -> bool:
    return _heading(file) is not None


def _titles(line: Line) -> list[str]:
    return [word.text.lower() for word in line.words]


def _is_rule(line: Line) -> bool:
    return line.first.text.startswith("--")


def _above(file: InputFile, position: int) -> str:
    return "\n".join(line.first.location.text for line in file.lines[:position])


def _heading(file: InputFile) -> int | None:
    """The position of the line of titles, which has a rule of dashes under it except in a CSV export."""
    for position, (line, under) in enumerate(zip(file.lines, file.lines[1:], strict=False)):
        if _titles(line)[:3] == ["alpha", "cl", "cd"] and (_is_rule(under) or _NAME.search(_above(file, position))):
            return position
    return None


def read_xfoil(file: InputFile, warn: Warn) -> Polar:
    """Rows may stand in any order. Where XFOIL ran an angle twice, the later run counts."""
    heading = _heading(file) or 0
    header, titles = _above(file, heading), _titles(file.lines[heading])
    rows = file.lines[heading + 1 + _is_rule(file.lines[heading + 1]) :]
    if not rows:
        raise WindlangError("this polar has no rows", "XFOIL writes only the angles that converge", Location(file.path))
    columns = [0, 1, 2, *([titles.index("cm")] if "cm" in titles else [])]
    latest: dict[float, tuple[list[float], Location]] = {}
    for row in rows:
        values = row.numbers(columns[-1] + 1, "the polar")
        if values[0] in latest and not np.allclose(values[1:3], latest[values[0]][0][1:3], rtol=0.02, atol=1e-3):
            warn(f"the runs at {values[0]:g} degrees differ, and the last is used", "", row.first.location)
        latest[values[0]] = [values[column] for column in columns], row.first.location
    if _VARYING_REYNOLDS.search(header):
        warn("the Reynolds number of this polar varies with the lift", "it is taken as fixed", Location(file.path))
    reynolds, name = stated_reynolds(header, Location(file.path), warn), _NAME.search(header)
    ordered, places = zip(*(latest[angle] for angle in sorted(latest)), strict=True)
    table = polar_table(reynolds, np.array(ordered), places, warn)
    return Polar((table,), name[1].strip(" \t,;") if name else file.path.stem)
