"""Reads the polars of all stations at once: exactly linear in the angle of attack and in the Reynolds number."""

from collections.abc import Sequence
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from windlang.stdlib.arrays import Floats, Ints
from windlang.stdlib.rotor.geometry import Polar, PolarTable

Complexes: TypeAlias = NDArray[np.complex128]

# All tables lie on one axis, in radians. Each covers three turns, so that a solver need not wrap its angles.
_TABLE_SPACING = 20.0
_CELLS_PER_RADIAN = 512  # at the least
_MOST_INDEXED = 250  # tables, whose index then takes 20 MB
_FEW = 500  # places, below which a search costs less than the index


class PolarLookup:
    """`polars` holds one polar for each station, reaching from -180 to 180 degrees.

    Outside a polar's range of Reynolds numbers its nearest table holds.
    """

    def __init__(self, polars: Sequence[Polar]) -> None:
        self._tables: list[PolarTable] = []
        first: dict[Polar, int] = {}
        for polar in polars:
            if polar not in first:
                first[polar] = len(self._tables)
                self._tables += polar.tables
        self._first_table = np.array([first[polar] for polar in polars])
        self._table_count = np.array([len(polar.tables) for polar in polars])
        self._reynolds = np.array([table.reynolds for table in self._tables], dtype=np.float64)
        self.uses_reynolds = bool(self._table_count.max() > 1)
        self._knots = np.concatenate(
            [
                (number + 0.5) * _TABLE_SPACING + np.radians(table.alpha + turn)
                for number, table in enumerate(self._tables)
                for turn in (-360, 0, 360)
            ]
        )
        self._values = np.concatenate([np.tile(table.cl + 1j * table.cd, 3) for table in self._tables])

    def __call__(self, alpha: Floats, reynolds: Floats) -> tuple[Floats, Floats]:
        """Lift and drag coefficients at `alpha` in degrees. The arrays broadcast, with stations on the last axis."""
        coefficients = self.at(*self.place(alpha, reynolds))
        return coefficients.real, coefficients.imag

    def moment(self, alpha: Floats, reynolds: Floats) -> Floats:
        """The same for the pitching moment coefficient, which is 0 where a table has none."""
        place, blend = self.place(alpha, reynolds)
        lower, upper = (np.interp(at, self._knots, self._moments) for at in (place, place + _TABLE_SPACING))
        return np.asarray(lower + blend * (upper - lower))

    def place(self, alpha: Floats, reynolds: Floats, stations: Ints | slice = slice(None)) -> tuple[Floats, Floats]:
        """Where angles in degrees lie on the axis of tables, and how much of the next table to blend in.

        A place may be moved by up to pi radians either way before it is read with `at`.
        """
        table, blend = self._first_table[stations], np.zeros(np.shape(reynolds))
        if self.uses_reynolds:
            last = table + self._table_count[stations] - 1
            for _ in range(self._table_count.max() - 1):
                table = table + ((table < last) & (reynolds >= self._reynolds[np.minimum(table + 1, last)]))
            lower, upper = self._reynolds[table], self._reynolds[np.minimum(table + 1, last)]
            blend = np.maximum(reynolds - lower, 0) / np.where(upper > lower, upper - lower, np.inf)
        return (table + 0.5) * _TABLE_SPACING + np.radians(alpha - 360 * np.rint(alpha / 360)), blend

    def at(self, place: Floats, blend: Floats) -> Complexes:
        """Lift plus i times drag, which one pass reads and one product turns into the rotor's axes."""
        lower = self._read(place)
        return lower + blend * (self._read(place + _TABLE_SPACING) - lower) if self.uses_reynolds else lower

    def with_slope(self, place: Floats, blend: Floats) -> tuple[Complexes, Complexes]:
        """The same, and its change for a radian. The last bit does not depend on how many places are read at once."""
        values, slopes = self._read_rows(place)
        if self.uses_reynolds:
            next_values, next_slopes = self._read_rows(place + _TABLE_SPACING)
            return values + blend * (next_values - values), slopes + blend * (next_slopes - slopes)
        return values, slopes

    def _read(self, place: Floats) -> Complexes:
        if place.size < _FEW or len(self._tables) > _MOST_INDEXED:
            return np.asarray(np.interp(place, self._knots, self._values))
        return self._read_rows(place)[0]

    def _read_rows(self, place: Floats) -> tuple[Complexes, Complexes]:
        # A uniform grid only finds the row. The values come from the table's own rows, so its kinks stay sharp.
        first_row, row_end, slopes = self._index
        with np.errstate(invalid="ignore"):  # a place that is NaN reads as NaN
            row = first_row.take((place * self._cells_per_radian).astype(np.intp), mode="clip")
        row += place >= row_end.take(row)
        crowded = place >= row_end.take(row)
        if crowded.any():
            row[crowded] = np.searchsorted(self._knots, place[crowded], side="right") - 1
        slope = slopes.take(row)
        return self._values.take(row) + slope * (place - self._knots.take(row)), slope

    @cached_property
    def _cells_per_radian(self) -> int:
        """Enough that a cell seldom holds two rows, within the index's memory. A power of two keeps its edges exact."""
        close = np.quantile(np.diff(self._knots), 0.1)
        cells = _CELLS_PER_RADIAN
        while cells * close < 1 and 2 * cells * len(self._tables) <= _CELLS_PER_RADIAN * _MOST_INDEXED:
            cells *= 2
        return cells

    @cached_property
    def _index(self) -> tuple[Ints, Floats, Complexes]:
        """The row in which each cell of the grid starts, and where each row ends and its slope."""
        cells = np.arange(len(self._tables) * _TABLE_SPACING * self._cells_per_radian) / self._cells_per_radian
        first_row = np.maximum(np.searchsorted(self._knots, cells, side="right") - 1, 0)
        lengths = np.diff(self._knots)
        slopes = np.diff(self._values) / np.where(lengths > 0, lengths, np.inf)
        return first_row, np.append(self._knots[1:], np.inf), np.append(slopes, 0)

    @cached_property
    def _moments(self) -> Floats:
        return np.concatenate([np.tile(0 * table.cl if table.cm is None else table.cm, 3) for table in self._tables])
