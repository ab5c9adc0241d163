"""The polar files that XFOIL accumulates, and XFLR5's, which copy their layout."""

import re

import numpy as np

from windlang.stdlib.errors import Location, Warn, WindlangError
from windlang.stdlib.formats.common.nrel_input import InputFile, Line
from windlang.stdlib.formats.polars.polar_rows import polar_table
from windlang.stdlib.rotor.geometry import Polar

_NAME = re.compile(r"polar for:\s*(.*)", re.IGNORECASE)
_REYNOLDS = re.compile(r"\bRe\s*=\s*(\d{1,12}(?:\.\d*)?)\s*[ed]\s*\+?(\d{1,2})\b", re.IGNORECASE)
_VARYING_REYNOLDS = re.compile(r"Reynolds number\s*~", re.IGNORECASE)


def is_xfoil(file: InputFile) -> bool:
    return _heading(file) is not None


def _titles(line: Line) -> list[str]:
    return [word.text.lower() for word in line.words]


def _heading(file: InputFile) -> int | None:
    """The position of the line of titles, which has a rule of dashes under it."""
    for position, (line, under) in enumerate(zip(file.lines, file.lines[1:], strict=False)):
        if _titles(line)[:3] == ["alpha", "cl", "cd"] and under.first.text.startswith("--"):
            return position
    return None


def read_xfoil(file: InputFile, warn: Warn) -> Polar:
    """Rows may stand in any order. Where XFOIL ran an angle twice, the later run counts."""
    heading = _heading(file) or 0
    header = "\n".join(line.first.location.text for line in file.lines[:heading])
    titles, rows = _titles(file.lines[heading]), file.lines[heading + 2 :]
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
    reynolds, name = _REYNOLDS.search(header), _NAME.search(header)
    ordered, places = zip(*(latest[angle] for angle in sorted(latest)), strict=True)
    table = polar_table(float(f"{reynolds[1]}e{reynolds[2]}") if reynolds else 0.0, np.array(ordered), places, warn)
    return Polar((table,), name[1].strip() if name else file.path.stem)
