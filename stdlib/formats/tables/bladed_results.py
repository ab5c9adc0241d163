"""Bladed's results. Each group of variables has a header, such as run.%04, and its numbers in run.$04."""

import re
from collections import Counter
from itertools import groupby
from pathlib import Path

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Location, WindlangError, listed
from windlang.stdlib.formats.common.numbers import parse_number
from windlang.stdlib.formats.common.text import find_file, read_bytes, read_text, sibling
from windlang.stdlib.formats.tables.known_rows import read_numbers
from windlang.stdlib.formats.tables.request import Request
from windlang.stdlib.table import Table

_DATA_SUFFIX = re.compile(r"\.\$([0-9]++|PJ)", re.IGNORECASE)
_KEY = re.compile(r"^([A-Z]{3,12})(?=\s|$)", re.MULTILINE)
_WORD = re.compile(r"'([^'\n]*+)'|(\S++)")
_STORED_AS = {"R*4": "<f4", "R*8": "<f8", "I*4": "<i4"}
# Bladed stores everything in SI, and gives a variable's dimension in these letters.
_DIMENSIONS = {"L": "m", "M": "kg", "T": "s", "A": "rad", "F": "N", "P": "W", "Q": "var", "V": "V", "I": "A", "1": "1"}
_KEYS = frozenset(
    "FILE ACCESS FORM RECL FORMAT HEADREC CONTENT CONFIG NDIMENS DIMENS GENLAB VARIAB VARUNIT VAROFFSET VARSCALE "  # noqa: SIM905
    "AXISLAB AXIUNIT AXIMETH AXIVAL AXITICK MIN STEP NVARS ULOADS".split()
)

_Entries = dict[str, list[str]]


def is_bladed(path: Path, head: bytes) -> bool:
    """Only its name tells a file of numbers, whose rows are not those of the table if the group has sections."""
    return bool(_DATA_SUFFIX.fullmatch(path.suffix)) or (head.lstrip().startswith(b"FILE") and b"NDIMENS" in head)


def header_beside(path: Path) -> Path | None:
    return sibling(path, path.suffix.replace("$", "%")) if _DATA_SUFFIX.fullmatch(path.suffix) else None


def read_bladed(request: Request) -> Table:
    """Read a group from either of its files, or every group of a run from its project file, run.$PJ."""
    path = request.path
    if path.suffix.upper() == ".$PJ":
        return _read_run(request)
    header = header_beside(path) if _DATA_SUFFIX.fullmatch(path.suffix) else path
    if header is None:
        message = f"these are Bladed results, which cannot be read without {path.stem}{path.suffix.replace('$', '%')}"
        raise request.error(message, "that file names the variables; copy it into the same folder")
    return _Group(header).read(request)


def _read_run(request: Request) -> Table:
    pattern = re.compile(re.escape(request.path.stem) + r"\.%([0-9]++)", re.IGNORECASE)
    numbered = [
        (int(found[1]), path) for path in request.path.parent.iterdir() if (found := pattern.fullmatch(path.name))
    ]
    tables = {path.name: _Group(path).read(request) for _, path in sorted(numbered)}
    axes = {name: table[1].tobytes() for name, table in tables.items() if table.titles[0] == "Time"}
    if not axes:
        raise request.error("this Bladed run has no results in time", f"expected files such as {request.path.stem}.%04")
    usual = Counter(axes.values()).most_common(1)[0][0]
    if others := [name for name in tables if axes.get(name) != usual]:
        request.warn(f"these groups do not have the run's times, and are left out: {listed(others)}", "read each alone")
    kept = [[*table.channels()] for name, table in tables.items() if name not in others]
    return Table.of([kept[0][0], *(channel for channels in kept for channel in channels[1:])])


class _Group:
    def __init__(self, header: Path) -> None:
        self._header = header
        self._entries: _Entries = {}
        self._axes: list[_Entries] = []  # the sections, if there are any, and then the rows
        text = read_text(header)
        keys = [key for key in _KEY.finditer(text) if key[1] in _KEYS]
        for key, end in zip(keys, [*(key.start() for key in keys[1:]), len(text)], strict=False):
            if key[1] in ("NVARS", "ULOADS"):
                break  # statistics follow
            if key[1] == "AXISLAB":
                self._axes.append({})
            is_of_axis = self._axes and key[1].startswith(("AXI", "MIN", "STEP"))
            words = [word[word.lastindex or 0].strip() for word in _WORD.finditer(text, key.end(), end)]
            (self._axes[-1] if is_of_axis else self._entries)[key[1]] = words

    def read(self, request: Request) -> Table:
        sizes = self._numbers(self._entries, "DIMENS")
        if len(sizes) not in (2, 3) or len(self._axes) != len(sizes) - 1:
            raise self._error("DIMENS must give 2 or 3 sizes, with an AXISLAB for each but the first")
        if (sizes % 1).any() or (sizes[:-1] < 1).any() or not ((sizes >= 0) & (sizes < 2**31)).all():
            raise self._error("DIMENS must be whole numbers above 0")
        count, sections, rows = int(sizes[0]), int(sizes[1]) if len(sizes) == 3 else 1, int(sizes[-1])
        names, units = (self._words(self._entries, key, count) for key in ("VARIAB", "VARUNIT"))
        for key, neutral in (("VAROFFSET", 0), ("VARSCALE", 1), ("HEADREC", 0)):
            if key in self._entries and (self._numbers(self._entries, key) != neutral).any():
                raise self._error(f"a {key} other than {neutral} is not supported")
        values = self._values(request, count * sections, rows)
        if len(sizes) == 3:
            _, axis_units, places = self._axis(self._axes[0], sections)
            labels = [each if isinstance(each, str) else f"{round(each, 2)}{axis_units}" for each in places.tolist()]
            names, units = [f"{label}-{name}" for label in labels for name in names], units * sections
        channels = zip(names, map(_units, units), values, strict=True)
        return Table.of([self._axis(self._axes[-1], values.shape[1]), *channels])

    def _values(self, request: Request, width: int, rows: int) -> Floats:
        """A row for each channel. A run that was stopped counts 0 rows, and has as many as were written."""
        suffix = self._header.suffix
        name = (
            self._header.stem + suffix.replace("%", "$") if "%" in suffix else self._words(self._entries, "FILE", 1)[0]
        )
        data = find_file(Path(name).name, self._header.parent)
        request.note(
            f"Bladed results: {' '.join(self._entries.get('GENLAB', ()))}, in {self._header.name} and {data.name}"
        )
        if self._words(self._entries, "ACCESS", 1) == ["S"]:
            stored = read_numbers(data, request.report).T.ravel()
        else:
            layout = _STORED_AS.get(self._words(self._entries, "FORMAT", 1)[0])
            if layout is None:
                raise self._error(f"FORMAT must be {' or '.join(_STORED_AS)}")
            raw = read_bytes(data)
            stored = np.frombuffer(raw, layout, len(raw) // np.dtype(layout).itemsize)
        if not rows:
            rows = len(stored) // width
            request.warn(
                f"{self._header.name} counts no rows, so the {rows:,} that are there are read",
                "the run may have failed",
            )
            stored = stored[: rows * width]
        if len(stored) != rows * width or not rows:
            message = (
                f"{self._header.name} promises {rows:,} rows of {width} values, but there are {len(stored):,} values"
            )
            raise WindlangError(message, "this file is cut short, or its header is of another run", Location(data))
        with np.errstate(invalid="ignore"):
            return stored.reshape(rows, width).T.astype(np.float64, order="C")

    def _axis(self, axis: _Entries, count: int) -> tuple[str, str, Floats]:
        title, units = " ".join(axis["AXISLAB"]), _units("".join(axis.get("AXIUNIT", ())))
        if "AXITICK" in axis:
            return title, "", np.array(self._words(axis, "AXITICK", count))
        if "AXIVAL" in axis:
            return title, units, self._numbers(axis, "AXIVAL", count)
        return title, units, self._numbers(axis, "MIN", 1) + self._numbers(axis, "STEP", 1) * np.arange(count)

    def _words(self, entries: _Entries, key: str, count: int | None = None) -> list[str]:
        if key not in entries:
            raise self._error(f"{key} is missing")
        if count is not None and len(entries[key]) != count:
            raise self._error(f"{key} has {len(entries[key])} values, not {count}")
        return entries[key]

    def _numbers(self, entries: _Entries, key: str, count: int | None = None) -> Floats:
        numbers = np.array([parse_number(word) for word in self._words(entries, key, count)])
        if not (np.abs(numbers) < 1e100).all():
            raise self._error(f"{key} must be followed by numbers")
        return numbers

    def _error(self, why: str) -> WindlangError:
        return WindlangError(f"cannot read this Bladed header: {why}", location=Location(self._header))


def _units(dimension: str) -> str:
    """FL is Nm, and L/TT is m/s^2. N is a pure number, and letters that are not known stay as they are."""
    if dimension == "N":
        return "-"
    if not set(dimension) <= {*_DIMENSIONS, "/"}:
        return f"Bladed {dimension}"
    parts: list[str] = []
    for letters in dimension.split("/"):
        powers = [(_DIMENSIONS[letter], len([*alike])) for letter, alike in groupby(letters)]
        factors = [symbol if power == 1 else f"{symbol}^{power}" for symbol, power in powers]
        product = "-".join(factors).replace("N-m", "Nm")
        parts.append(f"({product})" if parts and "-" in product else product)
    return "/".join(parts)
