"""Airfoil tables as given by the user, and their extension to the whole circle of angles."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.rotor import viterna
from windlang.stdlib.rotor.geometry import Polar, PolarTable, Rotor

_BACKWARD_LIFT = 0.7  # the share of its lift that a cambered airfoil keeps upside down or trailing edge first
_LONGEST_ASPECT_RATIO = 50.0  # beyond which a plate's drag is that of an endless one
_LATEST_STALL = 20.0  # degrees
_ATTACHED_SLOPE = 0.055  # of the lift, per degree: half of thin-airfoil theory's
_ANCHOR_RANGE = (1.0, 80.0)  # degrees; Viterna's curves are singular when anchored at 0 or 90


@dataclass(frozen=True, eq=False)
class TabulatedAirfoils:
    """One polar for each station, used as it stands within its own range of angles."""

    stations: tuple[Polar, ...]

    def polars(self, rotor: Rotor) -> tuple[Polar, ...]:
        aspect_ratio = blade_aspect_ratio(rotor.radius, rotor.chord, rotor.tip_radius)
        whole = {polar: extended(polar, aspect_ratio) for polar in set(self.stations)}
        return tuple(whole[polar] for polar in self.stations)


def blade_aspect_ratio(radius: Floats, chord: Floats, tip_radius: float) -> float:
    """The tip radius over the chord at 75 % of it."""
    outer_chord = float(np.interp(0.75 * tip_radius, radius, chord))
    return tip_radius / outer_chord if outer_chord > 0 else _LONGEST_ASPECT_RATIO


def extended(polar: Polar, aspect_ratio: float) -> Polar:
    """The polar with every table reaching from -180 to 180 degrees. Its own rows are kept as they are.

    The blade's `aspect_ratio` sets the drag at 90 degrees. Viterna's curves are mirrored as in NREL's AirfoilPrep.
    """
    if all(map(_is_whole, polar.tables)):
        return polar
    most_drag = viterna.broadside_drag(min(aspect_ratio, _LONGEST_ASPECT_RATIO))
    return replace(polar, tables=tuple(_extended_table(table, most_drag) for table in polar.tables))


def blended(tables: Sequence[PolarTable], weights: Sequence[float], reynolds: float) -> PolarTable:
    """The weighted sum of tables, at every angle that one of them has within the range that all of them cover."""
    used = [(table, weight) for table, weight in zip(tables, weights, strict=True) if weight]
    alpha = np.unique(np.concatenate([table.alpha for table, _ in used]))
    lowest, highest = max(table.alpha[0] for table, _ in used), min(table.alpha[-1] for table, _ in used)
    alpha = alpha[(alpha >= lowest) & (alpha <= highest)]
    if not alpha.size:
        raise WindlangError("tables that are to be blended have no angle of attack in common")

    def summed(name: str) -> Floats:
        given = ((table, weight) for table, weight in used if getattr(table, name) is not None)
        columns = (weight * np.interp(alpha, table.alpha, getattr(table, name)) for table, weight in given)
        return np.asarray(sum(columns))

    has_moment = any(table.cm is not None for table, _ in used)
    return PolarTable(reynolds, alpha, summed("cl"), summed("cd"), summed("cm") if has_moment else None)


def linear_weights(at: float, points: Sequence[float]) -> list[float]:
    """Each rising point's share in linear interpolation. Beyond the points, the nearest has it all."""
    return [float(np.interp(at, points, row)) for row in np.eye(len(points))]


def table_at(polar: Polar, reynolds: float) -> PolarTable:
    """Linear in the Reynolds number, as the solvers read a polar."""
    return blended(polar.tables, linear_weights(reynolds, [table.reynolds for table in polar.tables]), reynolds)


def blended_polar(polars: Sequence[Polar], weights: Sequence[float], name: str = "") -> Polar:
    """The weighted sum of polars, at every Reynolds number that makes a difference to one of them."""
    used = [(polar, weight) for polar, weight in zip(polars, weights, strict=True) if weight]
    if len(distinct := dict.fromkeys(polar for polar, _ in used)) == 1:
        return used[0][0]
    numbers = {table.reynolds for polar in distinct if len(polar.tables) > 1 for table in polar.tables}
    tables = (
        blended([table_at(polar, reynolds) for polar, _ in used], [weight for _, weight in used], reynolds)
        for reynolds in sorted(numbers) or [used[0][0].tables[0].reynolds]
    )
    return Polar(tuple(tables), name or " + ".join(f"{weight:.0%} {polar.name}" for polar, weight in used))


def ends_before_stall(table: PolarTable) -> bool:
    """Whether the lift still climbs steeply at the last row, where the extension lets it stall."""
    if len(table.alpha) < 2 or table.alpha[-1] >= _LATEST_STALL:
        return False
    return bool(table.cl[-1] - table.cl[-2] > _ATTACHED_SLOPE * (table.alpha[-1] - table.alpha[-2]))


def _is_whole(table: PolarTable) -> bool:
    return bool(table.alpha[0] <= -180 and table.alpha[-1] >= 180)


def _extended_table(table: PolarTable, most_drag: float) -> PolarTable:
    if _is_whole(table):
        return table
    alpha, cl, cd = table.alpha, table.cl, table.cd
    if len(alpha) == 1 or not cl.any():  # a cylinder, which is the same from every side
        below, above = np.array([[-180, cl[0], cd[0]]]), np.array([[180, cl[-1], cd[-1]]])
    else:
        most_drag, least_drag = max(most_drag, cd.max()), cd.min()
        above = _stalled(alpha[-1], cl[-1], cd[-1], most_drag, least_drag, lift_share=1.0)
        if -alpha[0] >= min(alpha[-1], _ANCHOR_RANGE[1]):
            below = _stalled(-alpha[0], -cl[0], cd[0], most_drag, least_drag, lift_share=1.0)
        else:  # the table stops short of negative stall, so that is taken from the positive one
            below = _stalled(alpha[-1], cl[-1], cd[-1], most_drag, least_drag, lift_share=_BACKWARD_LIFT)
        below = below[::-1] * (-1, -1, 1)
    below, above = below[below[:, 0] < alpha[0]], above[above[:, 0] > alpha[-1]]
    rows = np.concatenate([below, np.column_stack([alpha, cl, cd]), above])
    # Viterna gives no pitching moment, so it fades to nothing at 180 degrees.
    cm = None if table.cm is None else np.interp(rows[:, 0], [-180, *alpha, 180], [0, *table.cm, 0])
    if cm is not None:
        cm[len(below) : len(below) + len(alpha)] = table.cm
    return PolarTable(table.reynolds, rows[:, 0], rows[:, 1], rows[:, 2], cm)


def _stalled(angle: float, cl: float, cd: float, most_drag: float, least_drag: float, lift_share: float) -> Floats:
    """Rows of angle, lift and drag from an anchor in stall up to 180 degrees."""
    if angle > _ANCHOR_RANGE[1]:
        angle, lift_excess, drag_excess = 10.0, 0.0, least_drag  # a plain flat plate
    else:
        angle = max(angle, _ANCHOR_RANGE[0])
        lift_excess = float(viterna.lift_excess(angle, cl, most_drag))
        drag_excess = float(viterna.drag_excess(angle, cd, most_drag))
    angles = np.concatenate([[angle], np.arange(np.floor(angle) + 1, 91)])
    lift = viterna.lift(angles, most_drag, lift_excess)
    drag = np.maximum(viterna.drag(angles, most_drag, drag_excess), least_drag)
    forward = np.column_stack([angles, lift_share * lift, drag])
    backward = np.column_stack([180 - angles, -_BACKWARD_LIFT * lift, drag])[-2::-1]
    return np.concatenate([forward, backward, [[180, 0, least_drag]]])
