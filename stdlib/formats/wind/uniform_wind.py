"""Uniform (hub-height) wind files, as IECWind and TurbSim write them and InflowWind reads them."""

import codecs
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats, frozen
from windlang.stdlib.errors import Location, Warn, WindlangError, no_warning
from windlang.stdlib.formats.common.includes import included_lines
from windlang.stdlib.formats.common.numbers import is_number, parse_number
from windlang.stdlib.formats.common.text import Locate, read_bytes
from windlang.stdlib.wind.base import Fact
from windlang.stdlib.wind.iec import IECWIND_FEET_PER_METRE
from windlang.stdlib.wind.uniform import History, UniformWind

_COLUMNS = (
    ("Time", "s"),
    ("Speed", "m/s"),
    ("Direction", "deg"),
    ("VertSpeed", "m/s"),
    ("HorizShr", "-"),
    ("Exponent", "-"),
    ("VertShr", "-"),
    ("Gust", "m/s"),
    ("Upflow", "deg"),
)
_LAYOUT = "a row is time, speed, direction, vertical speed, horizontal shear, exponent, vertical shear, gust [upflow]"
_ENGLISH_UNITS = {"m": "ft", "m/s": "ft/s"}
_LARGEST = 1e10

_COMMENT = re.compile("[!#%]")
_REMARK = re.compile(r"(?!nan|inf)[^-+.*0-9]", re.IGNORECASE)
_SEPARATOR = re.compile(r"\s*,\s*|\s+")
_DECIMAL_COMMA = re.compile(r"[-+]?[0-9]+,[0-9]+(?:[ed][-+]?[0-9]+)?", re.IGNORECASE)
_REPEATED = re.compile(r"(?<![^\s,])([1-9])\*([-+.0-9][^\s,]*)")  # Fortran's 3*0 for three zeros
_SIZE = r"([0-9]{1,6}(?:\.[0-9]*)?) ?(m|ft)\b"
_HEIGHT = re.compile(rf"(?<![0-9.]){_SIZE} hub-height yields|reference height \(hub\) = {_SIZE}", re.IGNORECASE)
_LENGTH = re.compile(rf"rotor diameter\)? = {{1,9}}{_SIZE}", re.IGNORECASE)


class _Line(NamedTuple):
    location: Location
    cells: list[str]


def read_uniform(
    path: Path, ref_height: float | None, ref_length: float | None, warn: Warn, locate: Locate
) -> UniformWind:
    """The sizes, in m, that are not given come from the header, if IECWind or windlang wrote it."""
    lines = list(included_lines(path, None, locate))
    rows = list(_data_lines(lines, warn))
    if not rows:
        raise WindlangError("this file has no rows of wind", _LAYOUT, Location(path))
    width = 9 if _has_upflow(rows[0]) else 8
    if width == 8 and (longer := next(filter(_has_upflow, rows), None)):
        warn("a ninth column is ignored, because the first row has eight", "give upflow in every row", longer.location)
    if wide := next((row for row in rows if len(row.cells) > 9 and all(map(is_number, row.cells[:10]))), None):
        message = f"a uniform wind has 8 or 9 columns, and the rest of these {len(wide.cells)} are ignored"
        warn(message, f"if this is another table, such as TurbSim's .dat, use READ_TABLE; {_LAYOUT}", wide.location)
    columns = np.zeros((9, len(rows)))
    columns[:width] = np.transpose([_numbers(row, width) for row in rows])
    _check_times(columns[0], rows, warn)
    columns[2] = np.unwrap(columns[2], period=360)

    header = "\n".join(line.text for line in lines[: lines.index(rows[0].location)])
    if "(ft/s)" in header.lower():
        message = "the header says ft/s, but the speeds are taken as m/s, as InflowWind takes them"
        warn(message, "make the file again in SI units", Location(path))
    height, length = ref_height or _stated(_HEIGHT, header), ref_length or _stated(_LENGTH, header)
    return UniformWind(path.name, History(*frozen(columns)), height, length)


def is_uniform(text: str, path: Path) -> bool:
    """Whether the first line that is no comment is a row of a uniform wind."""
    lines = (Location(path, text=line) for line in text.split("\n") if not line.lstrip().startswith("@"))
    with suppress(WindlangError):
        cells = next(filter(None, map(_cells, lines)), [])
        return len(list(takewhile(is_number, cells))) in (8, 9)
    return False


def _data_lines(lines: list[Location], warn: Warn) -> Iterator[_Line]:
    started = warned = False
    for location in lines:
        if not (cells := _cells(location)):
            continue
        if started or is_number(cells[0]) or sum(map(is_number, cells)) > 4:
            started = True
            yield _Line(location, cells)
        elif not warned:
            warned = True
            warn("this is taken as a title, but InflowWind would refuse it", "start the line with !", location)


def _content(line: Location) -> str:
    return _COMMENT.split(line.text, maxsplit=1)[0].strip()


def _cells(line: Location) -> list[str]:
    text = _content(line).replace('"', "").replace("\u2212", "-").strip().rstrip(",; \t")
    text = _REPEATED.sub(lambda found: " ".join([found[2]] * int(found[1])), text) if "*" in text else text
    if ";" in text:
        return [cell.strip() for cell in text.replace(",", ".").split(";")]
    if not _has_decimal_commas(text):
        return _SEPARATOR.split(text) if "," in text else text.split()
    if any("." in word for word in text.split()[:8]):
        raise WindlangError("this row has both decimal points and commas", "write every number with a point", line)
    return text.replace(",", ".").split()


def _has_decimal_commas(text: str) -> bool:
    """Where blanks already separate a whole row, a comma between digits is a decimal mark."""
    words = list(takewhile(lambda word: not _REMARK.match(word), text.split())) if "," in text else []
    others = [word for word in words[:9] if not is_number(word)]
    return len(words) >= 8 and bool(others) and all(map(_DECIMAL_COMMA.fullmatch, others))


def warn_for_inflowwind(path: Path, warn: Warn, locate: Locate) -> None:
    """Say what InflowWind would refuse or misread in a uniform file that windlang takes."""
    raw, hint = read_bytes(path), "SAVE READ_WIND(...) writes a copy that it reads"
    if raw.startswith(codecs.BOM_UTF8) or b"\0" in raw or b"\x1a" in raw:
        warn("InflowWind cannot read UTF-16, a byte-order mark or a Ctrl-Z", hint, Location(path))
    rows = [row.location for row in _data_lines(list(included_lines(path, None, locate)), no_warning)]
    habits: dict[str, Callable[[str], object]] = {
        "decimal commas": _has_decimal_commas,
        "semicolons": lambda text: ";" in text,
        "quotes round its numbers": lambda text: re.search(r'"[-+.0-9]', text),
        "characters beyond ASCII among its numbers": lambda text: re.match(r"[-+.,0-9eEdD \t]*[\u2212\xa0]", text),
    }
    for habit, shows in habits.items():
        if row := next((row for row in rows if shows(_content(row))), None):
            warn(f"InflowWind misreads or refuses a row with {habit}", hint, row)


def _has_upflow(row: _Line) -> bool:
    return len(row.cells) > 8 and not _REMARK.match(row.cells[8])


def _numbers(row: _Line, width: int) -> list[float]:
    numbers: list[float] = []
    for (title, _), cell in zip(_COLUMNS[:width], row.cells, strict=False):
        value = parse_number(cell)
        if not abs(value) < _LARGEST:
            found = repr(cell[:40]) if cell else "an empty cell"
            at = row.location.text.find(cell) if cell else -1
            location = row.location._replace(column=at + 1, width=len(cell)) if at >= 0 else row.location
            message = f"column {len(numbers) + 1} ({title}) needs a number of a wind's size, not {found}"
            raise WindlangError(message, "a wind can have no gaps; a comment starts with !", location)
        numbers.append(value)
    if len(numbers) < width:
        hint = "the first row has an upflow, so every row needs one" if len(numbers) == 8 else _LAYOUT
        raise WindlangError(f"expected {width} numbers in this row, found {len(numbers)}", hint, row.location)
    return numbers


def _check_times(time: Floats, rows: list[_Line], warn: Warn) -> None:
    if (stalled := np.flatnonzero(np.diff(time) <= 0)).size:
        at = stalled[0] + 1
        message = f"the time {time[at]:g} s does not come after {time[at - 1]:g} s"
        raise WindlangError(message, "times must rise from row to row", rows[at].location)
    if len(time) > 1 and time[0] > 0:
        warn(f"the wind starts at {time[0]:g} s, so this row also holds before then", "", rows[0].location)


def _stated(pattern: re.Pattern[str], header: str) -> float | None:
    found = pattern.search(header)
    if found is None:
        return None
    size, unit = filter(None, found.groups())
    return float(size) / (IECWIND_FEET_PER_METRE if unit.lower() == "ft" else 1.0) or None


def uniform_text(wind: UniformWind, *, decimals: int = 6, english: bool = False) -> str:
    """The content of a uniform file. IECWind's have 3 decimals, and in `english` units they are in ft and ft/s."""

    def converted(fact: Fact) -> Fact:
        if english and fact.unit in _ENGLISH_UNITS:
            return Fact(fact.label, fact.value * IECWIND_FEET_PER_METRE, _ENGLISH_UNITS[fact.unit])
        return fact

    # Older readers know eight columns only.
    scales = [converted(Fact(title, 1.0, unit)) for title, unit in _COLUMNS[: 9 if wind.history.upflow.any() else 8]]
    header = [f"{wind.name}: {wind.notes[0]}, written by windlang", *wind.notes[1:]]
    header += [str(converted(fact)) for fact in (*wind.reference_facts(), *wind.facts)]
    header = [" ".join(line.split()) for line in header]
    header += ["\t".join(scale.label for scale in scales), "\t".join(f"({scale.unit})" for scale in scales)]

    places = [_time_decimals(wind.history.time, decimals), *[decimals] * (len(scales) - 1)]
    columns = [
        (np.round(column * scale.value, digits) + 0.0).tolist()
        for column, scale, digits in zip(wind.history, scales, places, strict=False)
    ]
    layout = "\t".join(f"%{6 + digits}.{digits}f" for digits in places)
    return "\n".join([*(f"! {line}" for line in header), *(layout % row for row in zip(*columns, strict=True)), ""])


def _time_decimals(time: Floats, decimals: int) -> int:
    """As many decimals as it takes for the written times to rise."""
    for digits in range(decimals, 16):
        if (np.diff(np.round(time, digits)) > 0).all():
            return digits
    raise WindlangError("the rows of this wind are too close in time to be written")
