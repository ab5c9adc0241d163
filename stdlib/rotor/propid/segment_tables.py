"""AIRFOIL_MODE 1: a table of lift and one of drag for each segment, typed into the deck."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from windlang.stdlib.arrays import Floats, Ints
from windlang.stdlib.rotor import viterna
from windlang.stdlib.rotor.geometry import Polar, PolarTable, Rotor
from windlang.stdlib.rotor.polars import extended
from windlang.stdlib.rotor.propid import post_stall
from windlang.stdlib.rotor.propid.curves import Curves
from windlang.stdlib.rotor.propid.lookup import Doubt
from windlang.stdlib.rotor.propid.post_stall import PostStall

_JUST_PAST = 0.01  # degrees, within which a polar follows the jump to a flat plate


@dataclass(frozen=True, eq=False)
class SegmentTable:
    """Lift and drag, each against its own rising angles in degrees. The last angle of lift is the stall angle."""

    lift_alpha: Floats
    cl: Floats
    drag_alpha: Floats
    cd: Floats


@dataclass(frozen=True, eq=False)
class SegmentAirfoils:
    tables: tuple[SegmentTable, ...]
    post_stall: PostStall = PostStall.VITERNA

    @cached_property
    def curves(self) -> tuple[Curves, Curves]:
        """Lift, and drag."""
        lift = Curves([(table.lift_alpha, table.cl) for table in self.tables])
        return lift, Curves([(table.drag_alpha, table.cd) for table in self.tables])

    def polars(self, rotor: Rotor) -> tuple[Polar, ...]:
        """PROPID's values from the first row up to 90 degrees. What it gives below the first row is not physical."""
        broadside = post_stall.broadside_drag(rotor)
        return tuple(_polar(table, self.post_stall, broadside) for table in self.tables)


class SegmentLookup:
    uses_reynolds = False

    def __init__(self, airfoils: SegmentAirfoils, broadside: Sequence[float]) -> None:
        """`broadside` has each rotor's drag coefficient at 90 degrees."""
        self._lift, self._drag = airfoils.curves
        self._viterna = airfoils.post_stall is PostStall.VITERNA
        self._table = np.tile(np.arange(len(airfoils.tables)), len(broadside))
        self._broadside = np.repeat(broadside, len(airfoils.tables))
        self._lowest = self._lift.first[self._table]
        self.stall_angle = self._lift.last[self._table]
        self.lifts = np.array([table.cl.any() for table in airfoils.tables])[self._table]
        self._excess = viterna.lift_excess(self.stall_angle, self._lift.last_value[self._table], self._broadside)

    def lift(self, section: Ints, alpha: Floats, reynolds: Floats) -> Floats:
        cl = self._lift(self._table.take(section), alpha)
        (outside,) = ((alpha > self.stall_angle.take(section)) | (alpha < self._lowest.take(section))).nonzero()
        if len(outside):
            alpha, section = alpha.take(outside), section.take(outside)
            if self._viterna:
                cl[outside] = viterna.lift(alpha, self._broadside.take(section), self._excess.take(section))
            else:
                cl[outside] = post_stall.flat_plate(alpha)[0]
        return cl

    def drag(self, section: Ints, alpha: Floats, reynolds: Floats) -> Floats:
        table, drag = self._table[section], self._drag
        if self._viterna:
            broadside = self._broadside[section]
            beyond = viterna.drag(
                alpha, broadside, viterna.drag_excess(drag.last[table], drag.last_value[table], broadside)
            )
        else:
            beyond = post_stall.flat_plate(alpha)[1]
        return np.where((alpha < drag.first[table]) | (alpha > drag.last[table]), beyond, drag(table, alpha))

    def doubts(self, section: Ints, alpha: Floats, reynolds: Floats) -> Iterator[Doubt]:
        # An element that finds no balance across the jump ends a hair to either side of it.
        yield Doubt(
            self.lifts[section] & (alpha < self._lowest[section] + 1e-3),
            "some angles of attack are below their table, where PROPID's lift jumps to that of a stalled blade",
            "add rows for lower angles, or use ROTOR_MODEL bem",
        )


@lru_cache(maxsize=256)  # the rotors of a Jacobian mostly share their polars
def _polar(table: SegmentTable, model: PostStall, broadside: float) -> Polar:
    if not table.cl.any():
        return extended(Polar((PolarTable(0.0, table.drag_alpha, 0 * table.cd, table.cd),)), 0.0)
    ends = np.array([table.lift_alpha[-1], table.drag_alpha[-1]]) + _JUST_PAST
    alpha = post_stall.sample_angles(min(table.lift_alpha[0], 90.0), table.lift_alpha, table.drag_alpha, ends)
    lookup, section = SegmentLookup(SegmentAirfoils((table,), model), [broadside]), np.zeros(len(alpha), np.intp)
    cd = lookup.drag(section, np.maximum(alpha, table.drag_alpha[0]), alpha)
    whole = post_stall.whole_circle(PolarTable(0.0, alpha, lookup.lift(section, alpha, alpha), cd))
    return Polar((_with_rows_past_90(whole, table),))


def _with_rows_past_90(whole: PolarTable, table: SegmentTable) -> PolarTable:
    """A deck's table can itself reach round the circle."""
    reach = min(table.lift_alpha[-1], table.drag_alpha[-1])
    if reach <= 90:
        return whole
    alpha = np.unique(np.concatenate([whole.alpha, table.lift_alpha, table.drag_alpha]))
    own = (alpha > 90) & (alpha <= reach)
    cl = np.where(own, np.interp(alpha, table.lift_alpha, table.cl), np.interp(alpha, whole.alpha, whole.cl))
    cd = np.where(own, np.interp(alpha, table.drag_alpha, table.cd), np.interp(alpha, whole.alpha, whole.cd))
    return replace(whole, alpha=alpha, cl=cl, cd=cd)
