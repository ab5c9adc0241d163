"""A rotor's loads in skewed flow, as means over a revolution, by blade-element momentum theory.

Reference: H. Glauert (1926), ARC R&M 1111, for momentum in skewed flow; D. M. Pitt and D. A. Peters (1981), Vertica 5,
for the skewed wake; M. L. Buhl (2005), NREL/TP-500-36834, for the turbulent wake.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Bools, Floats
from windlang.stdlib.errors import WindlangError, no_warning
from windlang.stdlib.rotor import bem
from windlang.stdlib.rotor.geometry import Polar, Rotor
from windlang.stdlib.rotor.losses import hub_loss_exponent, prandtl_factor, tip_loss_exponent
from windlang.stdlib.rotor.polar_lookup import PolarLookup
from windlang.stdlib.rotor.solution import OperatingPoints
from windlang.stdlib.simulation.vectors import Real
from windlang.stdlib.units import RPM

_AZIMUTHS = np.arange(8)[:, None] * (math.pi / 4)  # from the direction of the cross flow
_SIN, _COS = np.sin(_AZIMUTHS), np.cos(_AZIMUTHS)
WAKE_SKEW = 15 * math.pi / 32
_MOST_PASSES = 200
_WILDEST_GUESS = 0.5  # induction
STOPPED = 0.95  # the induction at which the wind through an annulus has all but stopped
MOST_BLOCKED = 0.1  # the share of the disc where it may have
# As shares of the speed of the air past the tip:
_SETTLED, _UNSETTLED = 2e-6, 5e-4  # the last correction to the induced velocities
_PROBE = 1e-3  # the change of axial flow over which damping is measured


class DiscLoads(NamedTuple):
    """In SI. `along` is the direction of the cross flow in the disc, and `across` is the shaft times that."""

    thrust: Real
    force_along: Real
    force_across: Real
    torque: Real
    moment_along: Real
    moment_across: Real
    induced: Real  # the mean axial induced velocity
    frozen_damping: Real  # the moment on the disc for a unit gradient of axial flow, if the inflow stays as it is
    damping: Real  # the same once the inflow has answered
    doubt: Real  # 1 where momentum theory has broken down or did not converge, else 0


class _Forces(NamedTuple):
    """On one blade, per length: flows by azimuths by stations."""

    normal: Floats
    tangential: Floats


def loaded_stations(
    rotor: Rotor, torsion_stiffness: float, cm: float | None
) -> tuple[Bools, list[Floats], PolarLookup]:
    """Which stations carry a load, and of those the exponents of each of Prandtl's losses, and the polars."""
    exponents = [tip_loss_exponent(rotor.blades, rotor.radius, rotor.tip_radius)] if rotor.tip_loss else []
    exponents += [hub_loss_exponent(rotor.blades, rotor.radius, rotor.hub_radius)] if rotor.hub_loss else []
    loaded = np.all([rotor.width > 0, rotor.radius > 0, rotor.chord > 0, *(each > 0 for each in exponents)], axis=0)
    if not loaded.any():
        raise WindlangError("no station of this rotor carries a load")
    polars = [polar for polar, used in zip(rotor.airfoils.polars(rotor), loaded, strict=True) if used]
    lookup = PolarLookup(_with_moments(polars, cm) if torsion_stiffness else polars)
    return loaded, [exponent[loaded] for exponent in exponents], lookup


class Disc:
    """A rotor at a pitch in degrees. A `torsion_stiffness` in N m^2 lets its blades twist under their own moment."""

    def __init__(self, rotor: Rotor, pitch: float, torsion_stiffness: float = 0.0, cm: float | None = None) -> None:
        loaded, self._exponents, self._polars = loaded_stations(rotor, torsion_stiffness, cm)
        self._rotor, self._loaded = replace(rotor, tilt=0.0, shear=0.0), loaded
        self._pitch, self._stiffness = pitch, torsion_stiffness
        self._radius, self._width, self._chord = rotor.radius[loaded], rotor.width[loaded], rotor.chord[loaded]
        self._angle = pitch + rotor.twist[loaded]
        self._sin_cone, self._cos_cone = math.sin(math.radians(rotor.cone)), math.cos(math.radians(rotor.cone))

    def solve(self, axial: Floats, cross: Floats, spin: Floats) -> DiscLoads:
        """The loads in flows of `axial` and `cross` speed in m/s (the latter from 0 up), at a `spin` in rad/s."""
        axial, cross, spin = axial[:, None, None], cross[:, None, None], spin[:, None, None]
        rotor, radius = self._rotor, self._radius
        through, motion = axial * self._cos_cone, spin * radius * self._cos_cone
        undisturbed = np.sqrt(through**2 + cross**2 + motion**2)
        reynolds, scale = undisturbed * self._chord / rotor.viscosity, undisturbed.max(axis=2, keepdims=True)
        lift_slope = 3 * rotor.blades * rotor.density * self._chord * undisturbed  # bounds how fast forces change
        place, blend = self._polars.place(-self._angle, reynolds)
        normal_wind, tangential_wind = through + cross * self._sin_cone * _COS, motion + cross * _SIN
        weights = radius * self._width / np.sum(radius * self._width)

        induction, swirl_induction = self._first_guess(axial.ravel(), spin.ravel())
        induced, swirl, twist = induction * through, swirl_induction * motion, np.zeros(undisturbed.shape)
        caution, last_change = np.ones(undisturbed.shape), np.zeros(undisturbed.shape)
        for passes in range(_MOST_PASSES):
            mean_induced = np.sum(induced * weights, axis=2, keepdims=True)
            skew = WAKE_SKEW * np.tan(np.arctan2(cross, np.abs(through - mean_induced)) / 2)
            normal = normal_wind - induced * (1 + skew * (radius / rotor.tip_radius) * _COS)
            tangential = tangential_wind + swirl
            forces = self._forces(normal, tangential, place - twist, blend)
            flux = self._mass_flux(through, cross, motion + swirl, induced)
            change = (rotor.blades * _mean(forces.normal) - flux * induced) / (flux + lift_slope)
            swirling = (rotor.blades * _mean(forces.tangential) - flux * swirl) / (flux + 0.3 * lift_slope)
            twisting = self._twist(normal, tangential, twist, reynolds) - twist if self._stiffness else 0 * twist
            error = np.max((np.abs(change) + rotor.swirl * np.abs(swirling)) / scale + np.abs(twisting), axis=2)
            if error.max() < _SETTLED or passes == _MOST_PASSES - 1:
                break
            # An annulus that swings across a cliff in its polar closes in on it with ever shorter steps.
            caution = np.where(change * last_change < -0.5 * last_change**2, caution / 2, np.minimum(1.2 * caution, 1))
            last_change = change
            induced = induced + 0.8 * caution * change
            swirl = swirl + 0.5 * caution * rotor.swirl * swirling
            twist = np.clip(twist + 0.8 * caution * twisting, -1, 1)

        probe = _PROBE * scale
        above, below = (self._forces(normal + step, tangential, place - twist, blend) for step in (probe, -probe))
        slope = _mean(above.normal - below.normal) / (2 * probe)
        relief = flux / np.maximum(flux + rotor.blades * np.maximum(slope, 0), 1e-30)
        stopped = (induced * through > STOPPED * through**2) & (np.abs(induced) > cross)
        blocked = np.sum(weights * stopped, axis=(1, 2))
        return DiscLoads(
            *self._resultants(forces),
            self._cos_cone * mean_induced.ravel(),
            self._total(slope * radius**2 / 2),
            self._total(slope * relief * radius**2 / 2),
            1.0 * ~((error.ravel() < _UNSETTLED) & (blocked < MOST_BLOCKED)),
        )

    def _first_guess(self, axial: Floats, spin: Floats) -> tuple[Floats, Floats]:
        """The BEM model's inductions in the axial flow, so that both models pick the same of several solutions."""
        still = np.zeros(len(axial))
        points = OperatingPoints(axial, spin / RPM, still + self._pitch, still, still.astype(np.intp))
        elements = bem.solve([self._rotor], points, warn=no_warning).elements
        inductions = np.array([elements.axial_induction, elements.swirl_induction])[:, :, None, self._loaded]
        return tuple(np.clip(np.nan_to_num(inductions), -_WILDEST_GUESS, _WILDEST_GUESS))

    def _forces(self, normal: Floats, tangential: Floats, place: Floats, blend: Floats) -> _Forces:
        coefficients = self._polars.at(place + np.arctan2(normal, tangential), blend)
        lift, drag = coefficients.real, coefficients.imag
        factor = 0.5 * self._rotor.density * self._chord * np.sqrt(normal * normal + tangential * tangential)
        return _Forces(factor * (lift * tangential + drag * normal), factor * (lift * normal - drag * tangential))

    def _mass_flux(self, through: Floats, cross: Floats, motion: Floats, induced: Floats) -> Floats:
        """An annulus's force per length for a unit induced velocity, in kg/(m s)."""
        slowed = through - induced
        sin_inflow = np.sin(np.arctan2(slowed, motion))
        loss = math.prod((prandtl_factor(exponent, sin_inflow) for exponent in self._exponents), start=np.ones(1))
        turbulent = induced * through > 0.4 * through**2
        parabola = 8 / 9 * through**2 + (4 * loss - 40 / 9) * through * induced + (50 / 9 - 4 * loss) * induced**2
        speed = np.where(turbulent, parabola / (4 * loss * np.where(turbulent, induced, 1)), slowed)
        return np.asarray(4 * math.pi * self._rotor.density * self._radius * loss * np.sqrt(speed**2 + cross**2))

    def _twist(self, normal: Floats, tangential: Floats, twist: Floats, reynolds: Floats) -> Floats:
        """The elastic twist towards feather, in rad, of a blade that is clamped at the hub."""
        cm = self._polars.moment(np.degrees(np.arctan2(normal, tangential) - twist) - self._angle, reynolds)
        pressure = 0.5 * self._rotor.density * (normal * normal + tangential * tangential)
        moments = -_mean(pressure * cm) * self._chord**2 * self._width
        outboard = np.cumsum(moments[..., ::-1], axis=2)[..., ::-1]
        return np.cumsum(outboard * np.diff(self._radius, prepend=self._rotor.hub_radius), axis=2) / self._stiffness

    def _resultants(self, forces: _Forces) -> tuple[Floats, Floats, Floats, Floats, Floats, Floats]:
        """The force and the moment on the disc. A positive cone leans the blades upwind."""
        normal, tangential = forces
        outward, tilting = normal * self._sin_cone, tangential * self._sin_cone
        return (
            self._total(normal * self._cos_cone),
            self._total(outward * _COS - tangential * _SIN),
            self._total(outward * _SIN + tangential * _COS),
            self._total(self._radius * tangential * self._cos_cone),
            self._total(self._radius * (tilting * _COS + normal * _SIN)),
            self._total(self._radius * (tilting * _SIN - normal * _COS)),
        )

    def _total(self, per_length: Floats) -> Floats:
        return np.asarray(self._rotor.blades * np.sum(_mean(per_length) * self._width, axis=(1, 2)))


def _mean(values: Floats) -> Floats:
    """Over the azimuths."""
    return np.asarray(np.add.reduce(values, axis=1, keepdims=True) / values.shape[1])


def _with_moments(polars: list[Polar], cm: float | None) -> list[Polar]:
    """The polars, with `cm` standing in where a table has no pitching moment."""

    def filled(polar: Polar) -> Polar:
        if all(table.cm is not None for table in polar.tables):
            return polar
        if cm is None:
            message = f"elastic twist needs the pitching moment, which {polar.name or 'an airfoil'} lacks"
            raise WindlangError(message, "give cm= to stand in for it")
        tables = (replace(each, cm=np.full(len(each.cl), cm)) if each.cm is None else each for each in polar.tables)
        return replace(polar, tables=tuple(tables))

    distinct = {polar: filled(polar) for polar in polars}
    return [distinct[polar] for polar in polars]
