"""Text files whose title row, unit row and first data row are known, as in a Crunch job."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Location, Warn, WindlangError, python_warning
from windlang.stdlib.formats.text import read_text


class Columns(NamedTuple):
    """`values` has a contiguous row for each column. The units are as written, brackets included."""

    titles: tuple[str, ...]
    units: tuple[str, ...]
    values: Floats


def read_columns(
    path: Path,
    *,
    title_row: int = 0,
    unit_row: int = 0,
    first_data_row: int = 1,
    count: int = 0,
    warn: Warn = python_warning,
) -> Columns:
    """Read the first `count` columns, or with 0 all that the first data row has.

    Rows are line numbers from 1, and 0 is none: titles are then Chan001, Chan002... and units are empty.
    """
    lines = read_text(path).split("\n")

    def words(line: str) -> list[str]:
        return re.findall(r"[^\s,\"']+", line)

    numbered = [(at, words(line)) for at, line in enumerate(lines, 1) if at >= first_data_row and line.strip()]
    if not numbered:
        raise WindlangError("this file has no data", location=Location(path))
    count = count or len(numbered[0][1])
    rows = []
    for at, cells in numbered:
        where = Location(path, at, text=lines[at - 1])
        if len(cells) < count:
            if at != numbered[-1][0] or not rows:
                raise WindlangError(f"this row has {len(cells)} values, not {count}", location=where)
            warn("the last row is cut short, and is left out", location=where)
            break
        try:
            rows.append([float(cell.upper().replace("D", "E")) for cell in cells[:count]])
        except ValueError:
            raise WindlangError("this row holds something that is not a number", location=where) from None
    titles = words(lines[title_row - 1])[:count] if title_row else []
    units = words(lines[unit_row - 1])[:count] if unit_row else []
    titles += [f"Chan{number:03d}" for number in range(len(titles) + 1, count + 1)]
    return Columns(tuple(titles), (*units, *[""] * (count - len(units))), np.array(rows).T.copy())
