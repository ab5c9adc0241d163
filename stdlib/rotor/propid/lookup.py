"""How the PROPID model reads airfoils: what it asks of them, and tables between Reynolds numbers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol

import numpy as np

from windlang.stdlib.arrays import Bools, Floats, Ints
from windlang.stdlib.rotor.geometry import Airfoils, Polar, Rotor
from windlang.stdlib.rotor.propid.curves import Curves

_REYNOLDS_RANGE = (10.0, 1e10)
_HIGHEST_STALL = 30.0  # degrees; a peak of lift beyond it is a stalled plate's


class Doubt(NamedTuple):
    """Elements whose coefficients deserve a warning, if they carry enough of the load."""

    elements: Bools
    message: str
    hint: str


class Lookup(Protocol):
    """The airfoils of several rotors. A section is one station of one rotor, counted rotor by rotor.

    The arguments are arrays of one length, with angles of attack in degrees from -270 to 270.
    """

    stall_angle: Floats  # for each section
    lifts: Bools  # for each section: whether it has any lift at all, as a cylinder has not
    uses_reynolds: bool

    def lift(self, section: Ints, alpha: Floats, reynolds: Floats) -> Floats: ...

    def drag(self, section: Ints, alpha: Floats, reynolds: Floats) -> Floats: ...

    def doubts(self, section: Ints, alpha: Floats, reynolds: Floats) -> Iterator[Doubt]: ...


@dataclass(frozen=True, eq=False)
class ScaledDrag:
    """Airfoils with every drag coefficient multiplied."""

    airfoils: Airfoils
    factor: float

    def polars(self, rotor: Rotor) -> tuple[Polar, ...]:
        return tuple(
            replace(polar, tables=tuple(replace(table, cd=table.cd * self.factor) for table in polar.tables))
            for polar in self.airfoils.polars(rotor)
        )


def unscaled(airfoils: Airfoils) -> tuple[Airfoils, float]:
    """The airfoils themselves, and the factor on their drag."""
    return (airfoils.airfoils, airfoils.factor) if isinstance(airfoils, ScaledDrag) else (airfoils, 1.0)


class ReynoldsTables:
    """Polars read PROPID's way: cl is linear in Re, and ln cd in ln ln Re. Beyond them the nearest table stands."""

    def __init__(self, polars: Sequence[Polar]) -> None:
        tables = [table for polar in polars for table in polar.tables]
        self._lift = Curves([(table.alpha, table.cl) for table in tables])
        self._drag = Curves([(table.alpha, table.cd) for table in tables])
        self._reynolds = np.clip([table.reynolds for table in tables], *_REYNOLDS_RANGE)
        counts = np.array([len(polar.tables) for polar in polars])
        self._last = np.cumsum(counts) - 1
        self._first = self._last - counts + 1
        numbers = [np.arange(first, last + 1) for first, last in zip(self._first, self._last, strict=True)]
        self._place = Curves([(self._reynolds[own], own * 1.0) for own in numbers], 2 * _REYNOLDS_RANGE[1])
        self.uses_reynolds = len(tables) > len(polars)
        self.lifts = np.array([any(table.cl.any() for table in polar.tables) for polar in polars])

    def _between(self, polar: Ints, reynolds: Floats) -> tuple[Ints, Ints, Floats]:
        """The tables on either side, and how far along Re is from one to the other."""
        place = self._place(polar, np.fmin(reynolds, _REYNOLDS_RANGE[1]))
        lower = place.astype(np.intp)
        return lower, np.minimum(lower + 1, self._last[polar]), place - lower

    def lift(self, polar: Ints, alpha: Floats, reynolds: Floats) -> Floats:
        if not self.uses_reynolds:
            return self._lift(polar, alpha)
        lower, upper, along = self._between(polar, reynolds)
        low = self._lift(lower, alpha)
        return low + along * (self._lift(upper, alpha) - low)

    def drag(self, polar: Ints, alpha: Floats, reynolds: Floats) -> Floats:
        """It is 0 past a table's last row."""
        lower, upper, along = self._between(polar, reynolds)
        low, high = (self._drag(table, alpha) * (alpha <= self._drag.last[table] + 1e-9) for table in (lower, upper))
        here, start, end = np.log(np.log([np.maximum(reynolds, 10), self._reynolds[lower], self._reynolds[upper]]))
        along = np.where(along > 0, np.clip((here - start) / np.maximum(end - start, 1e-300), 0, 1), 0)
        cd: Floats = np.where(along > 0, np.maximum(low, 0) ** (1 - along) * np.maximum(high, 0) ** along, low)
        return cd

    def past_last_row(self, polar: Ints, alpha: Floats, reynolds: Floats) -> Bools:
        lower, upper, along = self._between(polar, reynolds)
        return np.asarray(
            (alpha > self._drag.last[lower] + 1e-9) | ((along > 0) & (alpha > self._drag.last[upper] + 1e-9))
        )

    def out_of_range(self, polar: Ints, reynolds: Floats) -> Bools:
        """A lone table is meant for every Reynolds number, so only a polar with several has a range."""
        first, last = self._first[polar], self._last[polar]
        return np.asarray((first < last) & ((reynolds < self._reynolds[first]) | (reynolds > self._reynolds[last])))


def reynolds_doubt(elements: Bools) -> Doubt:
    message = "some Reynolds numbers lie outside those of their airfoil's tables, so the nearest table is used"
    return Doubt(elements, message, "span.reynolds shows them after a 1D_SWEEP")


class PolarsLookup:
    """Airfoils that no deck describes. Each stalls where its lift peaks."""

    def __init__(self, rotors: Sequence[Rotor]) -> None:
        polars = [polar for rotor in rotors for polar in unscaled(rotor.airfoils)[0].polars(rotor)]
        self._tables = ReynoldsTables(polars)
        self.uses_reynolds, self.lifts = self._tables.uses_reynolds, self._tables.lifts
        self.stall_angle = np.array([_peak_angle(polar) for polar in polars])

    def lift(self, section: Ints, alpha: Floats, reynolds: Floats) -> Floats:
        return self._tables.lift(section, (alpha + 180) % 360 - 180, reynolds)

    def drag(self, section: Ints, alpha: Floats, reynolds: Floats) -> Floats:
        return self._tables.drag(section, (alpha + 180) % 360 - 180, reynolds)

    def doubts(self, section: Ints, alpha: Floats, reynolds: Floats) -> Iterator[Doubt]:
        yield reynolds_doubt(self._tables.out_of_range(section, reynolds))


def _peak_angle(polar: Polar) -> float:
    table = polar.tables[len(polar.tables) // 2]
    angles = np.append(table.alpha[(table.alpha >= 0) & (table.alpha < _HIGHEST_STALL)], _HIGHEST_STALL)
    cl = np.interp(angles, table.alpha, table.cl)
    return float(angles[cl == cl.max()][-1])
