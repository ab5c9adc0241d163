"""Blade-element momentum theory in the form of NREL's CCBlade: the flow at each element, and the rotor's loads."""

from collections.abc import Sequence
from dataclasses import fields
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Bools, Floats, Ints
from windlang.stdlib.errors import Progress, Warn, WindlangError, no_progress, python_warning
from windlang.stdlib.rotor.bem_inflow import Annuli, solve_inflow
from windlang.stdlib.rotor.geometry import Rotor
from windlang.stdlib.rotor.losses import hub_loss_exponent, tip_loss_exponent
from windlang.stdlib.rotor.polar_lookup import PolarLookup
from windlang.stdlib.rotor.solution import Elements, OperatingPoints, Solution, joined
from windlang.stdlib.units import RPM

_BLOCK = 16384  # elements solved together, which keeps the work in the processor's cache
_FEWEST_SECTORS, _USUAL_SECTORS = 4, 8
_UNLOADED = np.array([float(field.name == "loss") for field in fields(Elements)])[:, None, None]
_NO_LOSS = 40.0  # an exponent at which Prandtl's factor is 1 to the last bit


class _Blades(NamedTuple):
    """The rotors of one solve, each on the first axis. Stations are on the last, and azimuths between them."""

    station: Ints  # its number among the polars
    radius: Floats
    chord: Floats
    twist: Floats
    area: Floats  # of one blade's element; 0 where it carries no load
    quarter_solidity: Floats
    tip_exponent: Floats
    hub_exponent: Floats
    blades: Floats
    swept_radius: Floats
    sin_cone: Floats
    cos_cone: Floats
    tilt: Floats  # radians
    hub_height: Floats
    shear: Floats
    density: Floats
    viscosity: Floats


def solve(
    rotors: Sequence[Rotor],
    points: OperatingPoints,
    *,
    warn: Warn = python_warning,
    progress: Progress = no_progress,
) -> Solution:
    """Solve every element of every point, with tip and hub loss, Buhl's correction and drag in the inductions.

    Units are those of `Rotor` and `Solution`. Cp and Ct refer to the coned disc and the wind at the hub, and are NaN
    in still air. A parked rotor has no induction. Yaw and tilt change each element's wind, but do not skew the wake.

    Reference: S. A. Ning (2014), Wind Energy 17; S. A. Ning (2013), CCBlade Documentation, NREL/TP-5000-58819.
    """
    blades, polars = _prepare(tuple(rotors))
    count, sectors = len(points.wind), _sectors(rotors, points)
    size = max(1, _BLOCK // (sectors * len(rotors[0].radius)))
    blocks, unsolved = [], 0
    with np.errstate(all="ignore"):  # a finished or unloaded element divides 0 by 0, and is then passed over
        for start in range(0, max(count, 1), size):
            rows = slice(start, start + size)
            own = blades if len(rotors) == 1 else _Blades._make(values[points.rotor[rows]] for values in blades)
            block, failures = _solve_block(own, polars, rotors[0].swirl, points, rows, sectors)
            blocks.append(block)
            unsolved += failures
            if count > size:
                progress(min(start + size, count), count)
    if unsolved:
        message = "some blade elements have no momentum balance, and are taken without induction"
        warn(message, "this happens far from a turbine's working range, or with polars that have no drag")
    if np.count_nonzero(points.wind) < count:
        warn("the tip-speed ratio, Cp and Ct have no meaning in still air, and are NaN there")
    solution = joined(blocks)
    if np.count_nonzero(np.isfinite(solution.power + solution.thrust)) < count:
        raise WindlangError("the rotor's loads are too large to compute", "check the sizes and units of the inputs")
    return solution


@lru_cache(maxsize=8)  # rotors never change, and a script's loop solves the same one again and again
def _prepare(rotors: tuple[Rotor, ...]) -> tuple[_Blades, PolarLookup]:
    with np.errstate(all="ignore"):
        each = [_blade(rotor, number) for number, rotor in enumerate(rotors)]
    blades = _Blades(*(np.array(values).reshape(len(rotors), 1, -1) for values in zip(*each, strict=True)))
    return blades, PolarLookup([polar for rotor in rotors for polar in rotor.airfoils.polars(rotor)])


def _blade(rotor: Rotor, number: int) -> tuple[float | Floats | Ints, ...]:
    """One rotor's entries of `_Blades`."""
    if rotor.shear and (rotor.hub_height is None or rotor.hub_height <= rotor.tip_radius):
        raise WindlangError("wind shear needs a hub height above the tip radius", "give the hub height, or no shear")
    radius, cone = rotor.radius, np.radians(rotor.cone)
    tip = tip_loss_exponent(rotor.blades, radius, rotor.tip_radius) if rotor.tip_loss else np.inf
    hub = hub_loss_exponent(rotor.blades, radius, rotor.hub_radius) if rotor.hub_loss else np.inf
    loaded = (rotor.width > 0) & (radius > 0) & (np.minimum(tip, hub) > 0)
    return (
        number * len(radius) + np.arange(len(radius)),
        radius,
        rotor.chord,
        rotor.twist,
        np.where(loaded, rotor.chord * rotor.width, 0),
        np.where(loaded, rotor.blades * rotor.chord / (8 * np.pi * radius), 0),
        np.where(loaded, np.minimum(tip, _NO_LOSS), _NO_LOSS),
        np.where(loaded, np.minimum(hub, _NO_LOSS), _NO_LOSS),
        rotor.blades,
        rotor.tip_radius * np.cos(cone),
        np.sin(cone),
        np.cos(cone),
        np.radians(rotor.tilt),
        rotor.hub_height if rotor.shear and rotor.hub_height else np.inf,
        rotor.shear,
        rotor.density,
        rotor.viscosity,
    )


def _sectors(rotors: Sequence[Rotor], points: OperatingPoints) -> int:
    if not (any(rotor.tilt or rotor.shear for rotor in rotors) or np.count_nonzero(points.yaw)):
        return 1
    return rotors[0].sectors if rotors[0].sectors >= _FEWEST_SECTORS else _USUAL_SECTORS


def _flow(blades: _Blades, wind: Floats, speed: Floats, yaw: Floats, sectors: int) -> tuple[Floats, Floats]:
    """The air's speed without induction, in m/s: normal to each element's path, and against its motion."""
    motion = speed * (blades.radius * blades.cos_cone)
    if sectors == 1:
        return wind * blades.cos_cone, motion
    azimuth = np.arange(sectors)[:, None] * (2 * np.pi / sectors)  # from the top
    sin_azimuth, cos_azimuth = np.sin(azimuth), np.cos(azimuth)
    sin_tilt, cos_tilt = np.sin(blades.tilt), np.cos(blades.tilt)
    sin_yaw, cos_yaw = np.sin(np.radians(yaw)), np.cos(np.radians(yaw))
    height = blades.radius * (blades.cos_cone * cos_azimuth * cos_tilt + blades.sin_cone * sin_tilt)
    wind = wind * (1 + height / blades.hub_height) ** blades.shear
    outward = cos_yaw * sin_tilt * cos_azimuth + sin_yaw * sin_azimuth
    normal = outward * blades.sin_cone + cos_yaw * cos_tilt * blades.cos_cone
    return wind * normal, motion + wind * (cos_yaw * sin_tilt * sin_azimuth - sin_yaw * cos_azimuth)


class _State(NamedTuple):
    """Solved elements, as arrays of points by azimuths by stations."""

    inflow: Floats  # radians
    cl: Floats
    cd: Floats
    normal: Floats
    tangential: Floats
    axial_induction: Floats
    swirl_induction: Floats
    loss: Floats
    speed: Floats  # of the air past the element, in m/s
    unsolved: Bools


def _solve_elements(
    blades: _Blades, polars: PolarLookup, swirl: bool, axial: Floats, across: Floats, angle: Floats, turns: Bools
) -> _State:
    """`angle` is that of the chord from the plane of rotation, in degrees; `turns` is false for a parked rotor."""
    undisturbed = np.sqrt(axial * axial + across * across)
    shape = undisturbed.shape
    flat = np.empty((7, *shape))  # filling its rows broadcasts each of the arrays of `Annuli`
    flat[0] = np.abs(axial) / undisturbed
    flat[1] = across / undisturbed
    flat[2] = blades.quarter_solidity * turns
    flat[3], flat[4] = blades.tip_exponent, blades.hub_exponent
    flat[5], flat[6] = polars.place(-angle, undisturbed * (blades.chord / blades.viscosity), blades.station)
    flat = flat.reshape(7, -1)
    side = None
    if np.count_nonzero(axial <= 0):
        side = np.broadcast_to(np.where(axial < 0, -1.0, 1.0), shape).ravel()
    annuli = Annuli(polars, swirl, side, flat[0], flat[1], flat[2], flat[3:5], flat[5], flat[6])
    if np.count_nonzero(still := undisturbed.ravel() == 0):
        annuli.axial[still], annuli.tangential[still], annuli.quarter_solidity[still] = 1, 0, 0
    inflow, unsolved = solve_inflow(annuli)
    annuli.quarter_solidity[unsolved] = 0
    state = annuli.balance(inflow)
    slowing, normal = state.slowing, state.normal
    if np.count_nonzero(braking := inflow < 0):
        slowing = np.where(braking, annuli.balance(inflow, brake=True).slowing, slowing)
    # The flow through the disc and that across it each give the speed. Their least-squares mean is never 0 / 0.
    through, turning = state.sin * slowing, state.turning
    speed = (annuli.axial * through + annuli.tangential * turning) / (through * through + turning * turning)
    if side is not None:
        inflow, normal = side * inflow, side * normal
    lift, drag = state.coefficients.real, state.coefficients.imag
    swirling = np.where(annuli.tangential != 0, state.cos / turning - 1, 0)
    results = (inflow, lift, drag, normal, state.tangential, 1 - 1 / slowing, swirling, state.loss)
    return _State._make(values.reshape(shape) for values in (*results, speed * undisturbed.ravel(), unsolved))


def _solve_block(
    blades: _Blades, polars: PolarLookup, swirl: bool, points: OperatingPoints, rows: slice, sectors: int
) -> tuple[Solution, int]:
    wind, rotor_speed = points.wind[rows, None, None], points.rpm[rows, None, None] * RPM
    axial, across = _flow(blades, wind, rotor_speed, points.yaw[rows, None, None], sectors)
    angle = points.pitch[rows, None, None] + blades.twist
    state = _solve_elements(blades, polars, swirl, axial, across, angle, rotor_speed != 0)

    force = state.speed * state.speed * (0.5 * blades.density * blades.area)
    normal_force = force * state.normal
    torques = force * state.tangential * (blades.radius * blades.cos_cone)
    thrusts = normal_force * blades.cos_cone

    def total(values: Floats) -> Floats:
        return np.add.reduce(values, axis=(1, 2), keepdims=True) * (blades.blades / sectors)

    thrust, torque = total(thrusts), total(torques)
    power = torque * rotor_speed
    wind = np.where(wind == 0, np.nan, wind)
    pressure = 0.5 * blades.density * wind * wind
    disc_force = pressure * (np.pi * blades.swept_radius**2)
    totals = {
        "tip_speed_ratio": rotor_speed * blades.swept_radius / wind,
        "power": power,
        "thrust": thrust,
        "torque": torque,
        "flap_moment": total(normal_force * blades.radius) / blades.blades,
        "cp": power / (disc_force * wind),
        "ct": thrust / disc_force,
        "figure_of_merit": power / total(normal_force * axial * (1 - state.axial_induction)),
    }
    annulus_force = pressure * (blades.area * blades.cos_cone**2 / (4 * blades.quarter_solidity))  # one blade's share
    powers, inflow = torques * rotor_speed, np.degrees(state.inflow)
    alpha = inflow - angle
    columns = (
        alpha - 360 * np.rint(alpha / 360),
        inflow,
        state.cl,
        state.cd,
        state.axial_induction,
        state.swirl_induction,
        state.loss,
        state.speed * (blades.chord / blades.viscosity),
        powers,
        powers / (annulus_force * wind),
        thrusts / annulus_force,
    )
    elements = Elements(*np.where(blades.area[:, 0] != 0, np.array(columns)[:, :, -1], _UNLOADED))
    solution = Solution(**{name: values.ravel() for name, values in totals.items()}, elements=elements)
    return solution, int(np.count_nonzero(state.unsolved))
