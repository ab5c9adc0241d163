"""Checks the rows that any airfoil file holds, and makes a polar of them."""

import re
from collections.abc import Sequence

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Location, Warn, WindlangError, listed
from windlang.stdlib.formats.common.numbers import is_number
from windlang.stdlib.rotor.geometry import Polar, PolarTable

_LARGEST_COEFFICIENT = 100.0
_STEEPEST_LIFT = 1.5  # per degree; thin-airfoil theory gives 0.11, or 6.3 if the angles are in radians
_LEAST_REYNOLDS = 100
_STATED_REYNOLDS = re.compile(
    r"""\b(?:re|reynolds)(?:[ _]?(?:number|no\.?))?[ \t"=:,;]++
        (?P<digits>\d{1,12}(?:(?:[,.' ]\d{3}){2,3}|[.,]\d*|[' ]\d{3}\b)?|\.\d+)
        (?:[ ]*(?:(?:[ed]|[x*×][ ]*10\^)[ ]*\+?(?P<power>\d{1,2})|(?P<word>millions?|mio|m|k))\b(?![ ]*=))?""",
    re.IGNORECASE | re.VERBOSE,
)
_THOUSANDS = re.compile(r"[1-9]\d{1,2}[,.' ]\d{3}|\d+(?:[,.' ]\d{3}){2,}")  # 1.500 is more likely in millions


def polar_table(reynolds: float, rows: Floats, places: Sequence[Location | None], warn: Warn) -> PolarTable:
    """`rows` holds the angle of attack in degrees, cl, cd and perhaps cm. A row that is repeated counts once."""
    alpha = rows[:, 0]
    repeated = np.append(False, (rows[1:] == rows[:-1]).all(axis=1))
    faults = (
        (np.abs(alpha) > 180.001, "this angle of attack is beyond 180 degrees", "angles run from -180 to 180"),
        (
            np.append(False, alpha[1:] <= alpha[:-1]) & ~repeated,
            "the angle of attack {0:g} does not rise from the one before",
            "give each angle once, in rising order",
        ),
        (
            (np.abs(rows[:, 1:]) > _LARGEST_COEFFICIENT).any(axis=1),
            "a coefficient at {0:g} degrees is too large for any airfoil",
            "check the decimal point and the order of the columns",
        ),
    )
    for faulty, message, hint in faults:
        if faulty.any():
            raise WindlangError(message.format(alpha[faulty.argmax()]), hint, places[int(faulty.argmax())])
    # Tables that were extended by a program often dip just below 0 near 180 degrees, where it does no harm.
    if (pulling := (rows[:, 2] < 0) & (np.abs(alpha) < 90)).any():
        at = int(pulling.argmax())
        warn(f"the drag coefficient at {alpha[at]:g} degrees is negative", "check the order of the columns", places[at])
    alpha, cl, cd, *cm = rows[~repeated].T
    if np.abs(alpha).max() < 3.2 and (np.diff(cl) > _STEEPEST_LIFT * np.diff(alpha)).any():
        raise WindlangError("these angles of attack look like radians", "give them in degrees", places[0])
    return PolarTable(reynolds, np.clip(alpha, -180, 180), cl, cd, cm[0] if cm else None)


def stated_reynolds(header: str, place: Location | None, warn: Warn) -> float:
    """The Reynolds number that the text above a table gives, or else 0."""
    found = _STATED_REYNOLDS.search(header)
    if found is None:
        return 0.0
    power = found["power"] or {"m": 6, "k": 3}.get((found["word"] or " ")[0].lower())
    digits = found["digits"]
    digits = re.sub(r"\D", "", digits) if power is None and _THOUSANDS.fullmatch(digits) else digits.replace(",", ".")
    if not is_number(digits):
        raise WindlangError(f"cannot read the Reynolds number in {found[0]!r}", "write it as 500000 or 5e5", place)
    return float(in_full(np.array([float(f"{digits}e{power or 0}")]), place, warn)[0])


def in_full(reynolds: Floats, place: Location | None, warn: Warn) -> Floats:
    """Reynolds numbers too small for any airfoil are in millions."""
    if not 0 < reynolds.max() < _LEAST_REYNOLDS:
        return reynolds
    warn("these Reynolds numbers are read as millions", "give them in full", place)
    return reynolds * 1e6


def polar_of(tables: Sequence[PolarTable], name: str, place: Location | None) -> Polar:
    """Put tables in the order of their Reynolds numbers, which must differ."""
    ordered = sorted(tables, key=lambda table: table.reynolds)
    numbers = [table.reynolds for table in ordered]
    if len(numbers) > 1 and (numbers[0] <= 0 or len(set(numbers)) < len(numbers)):
        message = "each table of a polar needs its own Reynolds number, above 0"
        raise WindlangError(message, "these have " + listed([f"{number:g}" for number in numbers]), place)
    return Polar(tuple(ordered), name)
