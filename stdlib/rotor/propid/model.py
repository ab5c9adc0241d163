"""PROPID's rotor model: the loads of its elements, their sums, and warnings of its oddities."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Bools, Floats
from windlang.stdlib.errors import Progress, Warn, WindlangError, no_progress, python_warning
from windlang.stdlib.rotor.geometry import Rotor
from windlang.stdlib.rotor.propid.families import FamilyAirfoils
from windlang.stdlib.rotor.propid.grid import Grid, Setup, prepare, sector_azimuths
from windlang.stdlib.rotor.propid.iteration import settle, settle_alike, trace
from windlang.stdlib.rotor.propid.lookup import Doubt, unscaled
from windlang.stdlib.rotor.propid.momentum import BrakeModel, Options, TipMode
from windlang.stdlib.rotor.solution import Elements, OperatingPoints, Solution, joined
from windlang.stdlib.units import FOOT, POUND_FORCE, RPM

# PROPID takes a horsepower, 550 ft lb/s, as 746 W, so its power is 0.04 % above torque times speed.
POWER_ROUNDING = 746 / (550 * FOOT * POUND_FORCE)
_CHUNK = 65_536  # elements set up at a time, which bounds the memory of a large sweep
_NOTICEABLE = 0.01  # the share of a result from which an oddity is reported
_USE_BEM = "ROTOR_MODEL bem does not"


class PropidModel(NamedTuple):
    """A `RotorModel` that gives PROPID's numbers, and warns where an oddity of theirs moves one by over 1 %.

    Units are those of `Rotor` and `Solution`. Drag never enters the inductions. In still air every result is 0.
    """

    options: Options = Options()

    def __call__(
        self,
        rotors: Sequence[Rotor],
        points: OperatingPoints,
        *,
        warn: Warn = python_warning,
        progress: Progress = no_progress,
    ) -> Solution:
        _refuse_unknown_flow(rotors[0], points)
        count = len(points.wind)
        size = max(1, _CHUNK // (len(rotors[0].radius) * len(sector_azimuths(rotors[0]))))
        parts, remarks = [], dict(_rotor_remarks(rotors[0], points))
        with np.errstate(all="ignore"):  # branches that are not taken hold NaN; the totals are checked below
            setup = prepare(rotors, self.options)
            for start in range(0, max(count, 1), size):
                grid = Grid(rotors, points, slice(start, start + size), setup)
                parts.append(_solve(grid, setup, remarks))
                if count > size:
                    progress(min(start + size, count), count)
        solution = joined(parts)
        if not np.isfinite([solution.power, solution.thrust, solution.flap_moment, solution.cp]).all():
            raise WindlangError("the rotor's loads are too large to compute", "check the sizes and units of the inputs")
        for message, hint in remarks.items():
            warn(message, hint)
        return solution

    def passes(self, rotor: Rotor, point: OperatingPoints, most: int) -> tuple[Floats, Floats]:
        """The loading and the wanted axial induction of one point's last sector, by pass and station."""
        with np.errstate(all="ignore"):
            setup = prepare([rotor], self.options)
            grid = Grid([rotor], point, slice(1), setup)
            rows = [
                [grid.spread(np.where(moving, values, 0))[:, -1, 0] for values in (flow.loading, flow.wanted[0])]
                for flow, moving in islice(trace(setup.momentum, grid.annuli), most)
            ]
        loading, wanted = np.array(rows).swapaxes(0, 1)
        return loading, wanted


def _refuse_unknown_flow(rotor: Rotor, points: OperatingPoints) -> None:
    if points.yaw.any():
        raise WindlangError("the PROPID model has no yaw", "write ROTOR_MODEL bem first")
    if (points.wind < 0).any() or (points.rpm < 0).any():
        raise WindlangError("the PROPID model takes no negative wind or rotor speed")
    if rotor.shear and (rotor.hub_height or 0) <= rotor.radius.max():
        raise WindlangError("wind shear needs a hub height above the tip radius", "HH is the height over the radius")


def _rotor_remarks(rotor: Rotor, points: OperatingPoints) -> Iterator[tuple[str, str]]:
    # PROPID divides by cos(cone) in the solidity and again in the torque, where the lever arm should multiply by it.
    excess = float(np.cos(np.radians(rotor.cone))) ** -3 - 1
    if excess > _NOTICEABLE:
        yield (
            f"the PROPID model overstates the power of a rotor coned {rotor.cone:.3g} degrees by {excess:.1%}",
            _USE_BEM,
        )
    if not points.wind.all():
        yield "the PROPID model has no answer in still air, so those rows hold 0", "start the wind above 0"
    airfoils = unscaled(rotor.airfoils)[0]
    if not isinstance(airfoils, FamilyAirfoils):
        return
    if (airfoils.wanted_shifts(rotor) < 0).any():
        yield "Corrigan's model would hasten stall at some nodes of the family, so they are not shifted", ""
    weight = airfoils.blend.weight
    if (beyond := (np.maximum(-weight, weight - 1) > _NOTICEABLE) & (rotor.width > 0)).any():
        yield (
            f"the family's spline gives segment {beyond.argmax() + 1} a weight of {weight[beyond][0]:.3g}, "
            "so its coefficients lie beyond those of both its airfoils",
            "let the blends fall more evenly from r/R = 0; file 14 lists the weights",
        )


def _solve(grid: Grid, setup: Setup, remarks: dict[str, str]) -> Solution:
    """Solve a grid, and add to `remarks` the messages and hints that it calls for."""
    annuli, momentum, lookup = grid.annuli, setup.momentum, setup.momentum.lookup
    inductions, at_zero, symmetric, done = (settle_alike if len(setup.airfoils) > 1 else settle)(momentum, annuli)
    if not done.all():
        station, _, point = np.argwhere(grid.loaded)[done.argmin()]
        where = f"segment {station + 1} at {grid.wind[point]:.4g} m/s and {grid.speed[point] / RPM:.4g} rpm"
        raise WindlangError(f"the PROPID model finds no balance for {where}", "check its airfoil, or ROTOR_MODEL bem")
    flow = momentum.flow(annuli, inductions, at_zero)
    motion = annuli.speed_ratio * (1 + inductions[1])
    reynolds = annuli.reynolds_scale * np.sqrt((1 - inductions[0]) ** 2 + motion**2)
    cd = setup.drag_factor * lookup.drag(annuli.section, flow.alpha, reynolds)
    pressure = grid.pick(grid.solidity * grid.wind_ratio**2)
    pressure *= ((1 - inductions[0]) * grid.pick(grid.cos_cone)) ** 2 + motion**2
    tangent = np.tan(flow.inflow_angle)
    pressure /= np.sqrt(1 + tangent**2)
    ct = grid.spread(pressure * (flow.cl + cd * tangent))
    cq = grid.spread(pressure * (flow.cl * tangent - cd)) * (grid.position / grid.cos_cone)
    axial = grid.spread(inductions[0])
    doubts = [
        *lookup.doubts(annuli.section, flow.alpha, reynolds),
        *_own_doubts(inductions[0], momentum.options, symmetric),
    ]
    remarks.update(_element_remarks(grid, doubts, ct, cq))

    def total(values: Floats) -> Floats:
        return np.asarray(values.sum(axis=(0, 1)))

    def last(values: Floats) -> Floats:
        return np.ascontiguousarray(values[:, -1].T)

    force = 0.5 * grid.density * grid.wind**2 * np.pi * grid.tip_radius**2
    felt = grid.weight * grid.wind_ratio**2  # the coefficients hold the local wind already
    torque = cq * felt * (force * grid.tip_radius)
    power = torque * (grid.speed * POWER_ROUNDING)
    taken = total(ct * (1 - axial) * felt)
    elements = Elements(
        alpha=last(grid.spread(flow.alpha)),
        inflow_angle=last(grid.spread(np.degrees(flow.inflow_angle))),
        cl=last(grid.spread(flow.cl)),
        cd=last(grid.spread(cd)),
        axial_induction=last(axial),
        swirl_induction=last(grid.spread(inductions[1])),
        loss=last(grid.spread(flow.loss, 1.0)),
        reynolds=last(grid.spread(reynolds)),
        power=last(power / grid.blades),
        cp=last(cq * grid.tip_speed_ratio),
        ct=last(ct),
    )
    return Solution(
        tip_speed_ratio=grid.tip_speed_ratio,
        power=total(power),
        thrust=total(ct * felt) * force,
        torque=total(torque),
        flap_moment=total(ct * felt * grid.position) * force * grid.tip_radius / grid.blades,
        cp=total(cq * grid.weight) * grid.tip_speed_ratio,
        ct=total(ct * grid.weight),
        figure_of_merit=np.where(taken != 0, total(cq * felt) * grid.tip_speed_ratio / taken, 0),
        elements=elements,
    )


def _own_doubts(axial_induction: Floats, options: Options, symmetric: Bools) -> Iterator[Doubt]:
    yield Doubt(
        (np.abs(1 - axial_induction) < 1e-3)
        & (options.brake is BrakeModel.CLASSICAL or options.tip_mode is TipMode.PRANDTL),
        "at some points the PROPID model stops the wind altogether (a = 1), which no real rotor does",
        "IBR 1 with TIPMODE 1 avoids it, and so does ROTOR_MODEL bem",
    )
    yield Doubt(
        symmetric,
        "an airfoil has no lift at 0 degrees: it gets its lift here, so the results differ from PROPID's",
        "PROPID gives such an airfoil no lift at any angle",
    )


def _element_remarks(grid: Grid, doubts: list[Doubt], ct: Floats, cq: Floats) -> Iterator[tuple[str, str]]:
    """The oddities that touch over 1 % of some point's disc or torque."""
    area, torque = grid.weight * grid.loaded, np.abs(cq) * grid.weight

    def matters(part: Floats, whole: Floats) -> bool:
        return bool((np.abs(part.sum(axis=(0, 1))) > _NOTICEABLE * whole.sum(axis=(0, 1))).any())

    for elements, message, hint in doubts:
        if elements.any() and any(matters(grid.spread(elements) * whole, whole) for whole in (area, torque)):
            yield message, hint
    twice = grid.weight * (grid.wind_ratio**2 - 1)
    if twice.any() and (matters(cq * twice, torque) or matters(ct * twice, np.abs(ct) * grid.weight)):
        yield "the PROPID model counts wind shear twice, which moves power or thrust by over 1 %", _USE_BEM
