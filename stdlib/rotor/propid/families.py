"""AIRFOIL_MODE 3 and 4: polars from files, blended along the blade between the nodes of a family."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Bools, Floats, Ints
from windlang.stdlib.codes import Coded
from windlang.stdlib.rotor import viterna
from windlang.stdlib.rotor.geometry import Polar, PolarTable, Rotor
from windlang.stdlib.rotor.propid import post_stall, stall_delay
from windlang.stdlib.rotor.propid.curves import natural_spline
from windlang.stdlib.rotor.propid.lookup import Doubt, ReynoldsTables, reynolds_doubt

ADDED_ROW = -15.0  # degrees; PROPID starts every table here
_LOWEST_ANGLE = -10.0  # below which there is no lift, and a drag coefficient of 1
DRAG_ANCHOR = (27.5, 0.363)  # where Viterna's drag takes over, whatever the table holds
_LARGEST_SHIFT = 90.0  # degrees of stall delay


class AirfoilMode(Coded):
    TABLES = 1, "tables in the deck, one for each segment"
    LIFT_FIRST = 3, "polar files with the columns cl, cd, alpha"
    ANGLE_FIRST = 4, "polar files with the columns alpha, cl, cd"


class Airfoil(NamedTuple):
    """A polar file and its line in the deck. Angles are in degrees."""

    file: str
    polar: Polar
    thickness: float  # over the chord
    stall_angle: float
    stall_delay: float  # for which the lift stays level
    most_lift: float = 0.0  # this and the next are for Corrigan's model
    insertion_angle: float = 0.0


class Node(NamedTuple):
    position: float  # r/R
    airfoil: int  # from 1
    blend: float  # from 1 at the first node to 0 at the last


class AirfoilFiles(NamedTuple):
    """An AIRFOIL_MODE block, with the lines that change its polars."""

    mode: AirfoilMode
    airfoils: tuple[Airfoil, ...]
    corrigan_exponent: float | None = None
    added_angle: float = 0.0
    added_lift: float = 0.0
    added_drag: float = 0.0


class Blend(NamedTuple):
    """For each station: the spline's value, the node on its inner side, and the weight of the next node."""

    level: Floats
    inner: Ints
    weight: Floats

    def mix(self, at_nodes: Sequence[float] | Floats) -> Floats:
        values = np.asarray(at_nodes, dtype=np.float64)
        return values[self.inner] + self.weight * (values[self.inner + 1] - values[self.inner])


@dataclass(frozen=True, eq=False)
class FamilyAirfoils:
    files: AirfoilFiles
    nodes: tuple[Node, ...]
    centres: Floats  # r/R of each station, as if the hub cut none

    @cached_property
    def members(self) -> tuple[Airfoil, ...]:
        """The airfoil at each node."""
        return tuple(self.files.airfoils[node.airfoil - 1] for node in self.nodes)

    @cached_property
    def blend(self) -> Blend:
        position, _, blend = np.transpose(self.nodes)
        level = np.maximum(natural_spline(self.centres, position, blend), 0)
        inner = np.clip(np.searchsorted(position, self.centres - 1e-9) - 1, 0, len(position) - 2)
        return Blend(level, inner, (level - blend[inner]) / (blend[inner + 1] - blend[inner]))

    @property
    def thickness(self) -> Floats:
        return self.blend.mix([member.thickness for member in self.members])

    def wanted_shifts(self, rotor: Rotor) -> Floats:
        """Corrigan's shift at each node, in degrees, before negative ones are raised to 0."""
        if self.files.corrigan_exponent is None:
            return np.zeros(len(self.nodes))
        most_lift = np.array([member.most_lift + self.files.added_lift for member in self.members])
        positions, chord = np.array([node.position for node in self.nodes]), rotor.chord / rotor.tip_radius
        return stall_delay.angle_shifts(self.files.corrigan_exponent, most_lift, positions, self.centres, chord)

    def shifts(self, rotor: Rotor) -> tuple[float, ...]:
        return tuple(np.clip(self.wanted_shifts(rotor), 0, _LARGEST_SHIFT).tolist())

    def polars(self, rotor: Rotor) -> tuple[Polar, ...]:
        """PROPID's values from the first rows up to 90 degrees, with its gaps in drag bridged."""
        return _polars(self, self.shifts(rotor), post_stall.broadside_drag(rotor))

    def node_polars(self, shifts: Sequence[float]) -> list[Polar]:
        """Each node's polar as PROPID reads it: changed by the deck, led by the added row, and delayed."""
        return [
            Polar(tuple(stall_delay.delayed(table, member.insertion_angle, shift) for table in polar.tables))
            if shift
            else polar
            for member, polar, shift in zip(self.members, self._undelayed, shifts, strict=True)
        ]

    @cached_property
    def _undelayed(self) -> list[Polar]:
        return [Polar(tuple(_prepared(table, self.files) for table in each.polar.tables)) for each in self.members]


def _prepared(table: PolarTable, files: AirfoilFiles) -> PolarTable:
    alpha = np.append(table.alpha[:-1] + files.added_angle, table.alpha[-1])
    rows = np.column_stack([alpha, table.cl + files.added_lift, table.cd + files.added_drag])
    if len(alpha) > 1 and alpha[-1] <= alpha[-2]:  # the rows before the last have been moved past it
        rows = rows[:-1]
    if alpha[0] > ADDED_ROW:
        rows = np.vstack([[ADDED_ROW, rows[0, 1] - stall_delay.LIFT_SLOPE * (alpha[0] - _LOWEST_ANGLE), 1.0], rows])
    return PolarTable(table.reynolds, *rows.T)


class FamilyLookup:
    """Both airfoils of a blend are read with its mixed stall angle and delay, and then mixed."""

    def __init__(self, family: FamilyAirfoils, shifts: Sequence[tuple[float, ...]], broadside: Sequence[float]) -> None:
        """`shifts` and `broadside` have an entry for each rotor."""
        distinct = {each: number for number, each in enumerate(dict.fromkeys(shifts))}
        blend, members = family.blend, family.members
        self._tables = ReynoldsTables([polar for each in distinct for polar in family.node_polars(each)])
        self._inner = np.concatenate([blend.inner + distinct[each] * len(members) for each in shifts])
        self._weight = np.tile(blend.weight, len(shifts))
        self._broadside = np.repeat(broadside, len(blend.inner))
        typed = np.array([member.stall_angle for member in members])
        self.stall_angle = np.concatenate([blend.mix(typed + each) for each in shifts])
        self.level_end = self.stall_angle + np.tile(blend.mix([each.stall_delay for each in members]), len(shifts))
        lifts = [any((table.cl + family.files.added_lift).any() for table in each.polar.tables) for each in members]
        self.lifts = np.tile(np.abs(blend.mix(lifts)) > 1e-6, len(shifts))
        self.uses_reynolds = self._tables.uses_reynolds

    def lift(self, section: Ints, alpha: Floats, reynolds: Floats) -> Floats:
        inner, attached = self._inner.take(section), np.minimum(alpha, self.stall_angle.take(section))
        cl = self._tables.lift(inner, attached, reynolds)
        cl += self._weight.take(section) * (self._tables.lift(inner + 1, attached, reynolds) - cl)
        (stalled,) = (alpha > self.level_end.take(section)).nonzero()
        if len(stalled):
            broadside = self._broadside[section[stalled]]
            excess = viterna.lift_excess(self.level_end[section[stalled]], cl[stalled], broadside)
            cl[stalled] = viterna.lift(alpha[stalled], broadside, excess)
        cl[alpha < _LOWEST_ANGLE] = 0
        return cl

    def drag(self, section: Ints, alpha: Floats, reynolds: Floats) -> Floats:
        inner, outer = (self._tables.drag(self._inner[section] + side, alpha, reynolds) for side in (0, 1))
        broadside = self._broadside[section]
        stalled = viterna.drag(alpha, broadside, viterna.drag_excess(*DRAG_ANCHOR, broadside))
        cd = np.where(alpha > DRAG_ANCHOR[0], stalled, inner + self._weight[section] * (outer - inner))
        return np.where(alpha < _LOWEST_ANGLE, 1.0, cd)

    def lacks_drag(self, section: Ints, alpha: Floats, reynolds: Floats) -> Bools:
        inner, weight = self._inner[section], self._weight[section]
        past = [self._tables.past_last_row(inner + side, alpha, reynolds) for side in (0, 1)]
        return ((past[0] & (weight < 1 - 1e-6)) | (past[1] & (weight > 1e-6))) & (alpha <= DRAG_ANCHOR[0])

    def doubts(self, section: Ints, alpha: Floats, reynolds: Floats) -> Iterator[Doubt]:
        yield Doubt(
            alpha < _LOWEST_ANGLE + 1e-3,
            "some angles of attack are below -10 degrees, where PROPID takes no lift and a drag coefficient of 1",
            "ROTOR_MODEL bem extends the polars to all angles",
        )
        yield Doubt(
            self.lacks_drag(section, alpha, reynolds),
            "some angles of attack are past their polar's last row, where PROPID takes no drag",
            "carry the polars on to 27.5 degrees",
        )
        inner, weight = self._inner[section], self._weight[section]
        outside = [self._tables.out_of_range(inner + side, reynolds) for side in (0, 1)]
        yield reynolds_doubt((outside[0] & (weight < 1 - 1e-6)) | (outside[1] & (weight > 1e-6)))


@lru_cache(maxsize=8)  # the rotors of a Jacobian mostly share their polars
def _polars(family: FamilyAirfoils, shifts: tuple[float, ...], broadside: float) -> tuple[Polar, ...]:
    lookup, nodes = FamilyLookup(family, [shifts], [broadside]), family.node_polars(shifts)
    polars = []
    for station, (inner, weight) in enumerate(zip(family.blend.inner, family.blend.weight, strict=True)):
        used = [node for node, share in ((inner, 1 - weight), (inner + 1, weight)) if abs(share) > 1e-6]
        tables = [table for node in used for table in nodes[node].tables]
        first_row = max(table.alpha[0] for node in used for table in family.members[node].polar.tables)
        lowest = min(max(first_row + family.files.added_angle, _LOWEST_ANGLE), 0.0)
        corners = np.array([lookup.stall_angle[station], lookup.level_end[station], DRAG_ANCHOR[0] + 0.01])
        alpha = post_stall.sample_angles(lowest, corners, *(table.alpha for table in tables))
        sampled = (_sampled(lookup, station, alpha, each) for each in sorted({table.reynolds for table in tables}))
        name = " + ".join(dict.fromkeys(family.members[node].polar.name for node in used))
        polars.append(Polar(tuple(sampled), name))
    return tuple(polars)


def _sampled(lookup: FamilyLookup, station: int, alpha: Floats, reynolds: float) -> PolarTable:
    if not lookup.lifts[station]:  # a cylinder, which PROPID reads at 0 degrees only
        cd = lookup.drag(np.full(2, station), np.zeros(2), np.full(2, reynolds))
        return PolarTable(reynolds, np.array([-180.0, 180.0]), np.zeros(2), cd)
    asked = np.full(len(alpha), station), alpha, np.full(len(alpha), reynolds)
    table, known = PolarTable(reynolds, alpha, lookup.lift(*asked), lookup.drag(*asked)), ~lookup.lacks_drag(*asked)
    return post_stall.whole_circle(replace(table, cd=np.interp(alpha, alpha[known], table.cd[known])))
