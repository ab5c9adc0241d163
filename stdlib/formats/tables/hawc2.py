"""HAWC2's results: a `.sel` file lists the channels, and a `.dat` file holds them as text or as scaled integers."""

import re
from pathlib import Path

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Location, WindlangError
from windlang.stdlib.formats.common.numbers import parse_number
from windlang.stdlib.formats.common.text import find_file, read_bytes, read_text, sibling
from windlang.stdlib.formats.tables.headings import bare_units, default_title
from windlang.stdlib.formats.tables.known_rows import read_numbers
from windlang.stdlib.formats.tables.request import Request
from windlang.stdlib.series.time_base import unpacked_times
from windlang.stdlib.table import Table

_SIZES = re.compile(r"(?im)^[ \t]*+Scans[ \t]++Channels[ \t]++Time.*+\n\s*+([0-9]{1,9})\s++([0-9]{1,6})\s++\S++(.*+)")
_NUMBERED = re.compile(r"\s*+([0-9]{1,6})[ \t]")
_NAME_WIDTH, _UNITS_WIDTH = 31, 11


def is_sel(head: bytes) -> bool:
    return b"Scans" in head and _SIZES.search(head.decode("latin-1")) is not None


def sel_beside(path: Path) -> Path | None:
    """The list of channels that belongs to a .dat file."""
    sel = sibling(path, ".sel") if path.suffix.lower() == ".dat" else None
    return sel if sel and is_sel(read_bytes(sel)[:4096]) else None


def read_hawc2(request: Request) -> Table:
    """Read the pair from either of its files."""
    sel = sel_beside(request.path) or request.path
    text = read_text(sel)
    sizes = _SIZES.search(text)
    if not sizes or not int(sizes[2]):
        raise WindlangError("this HAWC2 file does not give its numbers of scans and channels", location=Location(sel))
    rows, count, is_binary = int(sizes[1]), int(sizes[2]), "BINARY" in sizes[3].upper()
    listing, _, factors = text[sizes.end() :].partition("Scale factors:")
    headings = _headings(listing, count, sel, is_bhawc="BHAWC" in text[:100].upper())
    data = request.path if sel != request.path else find_file(f"{sel.stem}.dat", sel.parent)
    request.note(
        f"HAWC2 results: the channels of {sel.name}, with {'binary' if is_binary else 'text'} data in {data.name}"
    )
    for number, (title, _, description) in enumerate(headings, 1):
        if description != title:
            request.note(f"C{number}: {description}")
    if is_binary:
        values = _unpacked(data, rows, _scales(factors, count, sel), has_time=headings[0][0] == "Time")
    else:
        values = read_numbers(data, request.report)
        if len(values) != count:
            raise WindlangError(f"{sel.name} lists {count} channels, but there are {len(values)}", "", Location(data))
        if values.shape[1] != rows:
            request.warn(
                f"{sel.name} counts {rows:,} rows, but there are {values.shape[1]:,}", "the run may have failed"
            )
    return Table.of((title, units, column) for (title, units, _), column in zip(headings, values, strict=True))


def _headings(listing: str, count: int, sel: Path, *, is_bhawc: bool) -> list[tuple[str, str, str]]:
    """Each channel's title, units and description."""
    found: list[tuple[str, str, str]] = []
    for line in listing.split("\n"):
        if (number := _NUMBERED.match(line)) and int(number[1]) == len(found) + 1:
            # Versions differ in the width of the number, so the fields are measured from where the name starts.
            rest = line[number.end() :].strip()
            title, units = rest[:_NAME_WIDTH], rest[_NAME_WIDTH:][:_UNITS_WIDTH]
            description = rest[_NAME_WIDTH + _UNITS_WIDTH :]
            if is_bhawc:
                *words, units = re.split(r"\s{2,}+|\t", rest)
                title, description = "".join(words[-1:]), " ".join(words[:-1])
            found.append(
                (title.strip() or default_title(len(found) + 1), bare_units(units), " ".join(description.split()))
            )
    if len(found) != count:
        raise WindlangError(f"this HAWC2 file counts {count} channels, but lists {len(found)}", "", Location(sel))
    return found


def _scales(factors: str, count: int, sel: Path) -> Floats:
    scales = np.array([parse_number(word) for word in factors.split()])
    if len(scales) != count or not (np.abs(scales) < 1e300).all():
        message = f"this HAWC2 file should end with a scale factor for each of its {count} channels"
        raise WindlangError(message, "a run that failed leaves them out, or writes NaN", Location(sel))
    return scales


def _unpacked(data: Path, rows: int, scales: Floats, *, has_time: bool) -> Floats:
    raw = read_bytes(data)
    if len(raw) != 2 * rows * len(scales):
        message = f"{rows:,} rows of {len(scales)} channels take {2 * rows * len(scales):,} bytes, not {len(raw):,}"
        raise WindlangError(message, "this file is cut short, or its .sel file is of another run", Location(data))
    values = np.frombuffer(raw, "<i2").reshape(len(scales), rows).astype(np.float64)
    if has_time:
        values[0] = unpacked_times(values[0])
    values *= scales[:, None]
    return values
