"""The air's force on each element of each blade, and the induced velocities that follow it through time.

Each element has its own momentum balance, of which every time step takes one Newton step. Arrays are by element, blade
and run, in SI with angles in rad. They are in single precision, since nothing here is summed over time.

Reference: M. L. Buhl (2005), NREL/TP-500-36834, for the turbulent wake; D. M. Pitt and D. A. Peters (1981), Vertica 5,
for the skewed wake; S. Øye's dynamic inflow, as in H. Snel and J. G. Schepers (1995), ECN-C--94-107.
"""

import math
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.rotor.losses import prandtl_factor
from windlang.stdlib.simulation.disc import MOST_BLOCKED, STOPPED, WAKE_SKEW, loaded_stations
from windlang.stdlib.simulation.turbine import Turbine
from windlang.stdlib.simulation.vectors import applied, single

_TINY = 1e-9  # m/s, which keeps 0/0 at 0 in still air
_NO_LOSS = 15.0  # an exponent beyond which Prandtl's factor is 1 in single precision
_OUTER = 0.5  # of the tip radius, beyond which stall is watched


class DiscFlow(NamedTuple):
    """The mean wind that the moving rotor meets."""

    axial: Floats
    cross: Floats
    downstream: Floats  # by blade: the cosine of its angle from the side to which the cross flow blows


class BladeElements:
    """`step` is the time in s between calls of `forces`."""

    def __init__(self, turbine: Turbine, runs: int, step: float) -> None:
        rotor, blades = turbine.rotor, turbine.blades
        loaded, exponents, self._polars = loaded_stations(rotor, blades.torsion_stiffness, blades.cm)
        self._rotor, self._step, self._skew_momentum = rotor, step, blades.skew_momentum
        self.radius, shape = rotor.radius[loaded], (int(loaded.sum()), int(rotor.blades), runs)

        def spread(values: Floats) -> Floats:
            """numpy is faster on whole arrays than on broadcast ones."""
            return np.ascontiguousarray(np.broadcast_to(single(values)[:, None, None], shape))

        chord, width, share = rotor.chord[loaded], rotor.width[loaded], self.radius / rotor.tip_radius
        annulus = 2 * math.pi * self.radius * math.cos(math.radians(rotor.cone)) * width
        self._half_density_area = spread(0.5 * rotor.density * chord * width)
        self._momentum = spread(2 * rotor.density * annulus / rotor.blades)
        self._chord, self._twist, self._share = spread(chord), spread(rotor.twist[loaded]), spread(share)
        nearest = (np.flatnonzero(exponent <= max(_NO_LOSS, exponent.min())) for exponent in exponents)
        reaches = [slice(near[0], near[-1] + 1) for near in nearest]
        self._exponents = [(near, spread(each)[near]) for near, each in zip(reaches, exponents, strict=True)]
        self._slow_share = spread(0.39 - 0.26 * share**2)
        self._weights = single(annulus / annulus.sum() / rotor.blades)
        outer = chord * width * (share >= min(_OUTER, share.max()))
        self._outer_weights = single(outer / outer.sum() / rotor.blades)
        self._stations = np.arange(shape[0])[:, None, None]
        self._tables = self._polars.place(-self._twist, np.zeros(shape), self._stations)
        self._compliance = None
        if blades.torsion_stiffness:
            self._compliance = (
                np.minimum.outer(self.radius, self.radius) - rotor.hub_radius
            ) / blades.torsion_stiffness

        # Axial and swirl velocities: those that balance momentum now, Øye's inner state, and those that have arrived.
        self._balanced, self._lagged = single(np.zeros((2, *shape))), single(np.zeros((4, *shape)))
        self._inner, self._arrived = self._lagged[:2], self._lagged[2:]
        self._harmonic = None
        if blades.inflow_moments and rotor.blades >= 3:  # fewer cannot tell a gradient's direction
            azimuths = np.arange(rotor.blades) * (2 * math.pi / rotor.blades)
            apart = np.subtract.outer(azimuths, azimuths)[:, :, None]
            self._harmonic = 2 / rotor.blades * np.array([np.cos(apart), np.sin(apart)])
        self._elastic_twist = single(np.zeros(shape))
        self.mean_induced = single(np.zeros(runs))

    def start_from(self, normal: Floats) -> None:
        """A first guess at the induction, in a flow of this `normal` speed."""
        self._balanced[0] = self._arrived[0] = 0.2 * normal

    def turn(self, angle: Floats) -> None:
        """The blades move on by this angle. The inflow's gradient across the disc stays where it is, if it can."""
        if self._harmonic is not None:
            in_phase, ahead = self._harmonic
            shift = single((np.cos(angle) - 1) * in_phase - np.sin(angle) * ahead)
            self._lagged += np.einsum("abr,snbr->snar", shift, self._lagged)

    def forces(self, normal: Floats, tangential: Floats, pitch: Floats, disc: DiscFlow, *, lagging: bool) -> Floats:
        """Downwind and against the motion, in N, where the air has these speeds before induction."""
        induction = np.minimum(np.maximum(self.mean_induced * disc.axial / (disc.axial**2 + _TINY), 0), 1)
        wake_angle = np.minimum((1 + 0.6 * induction) * np.arctan2(disc.cross, np.abs(disc.axial)), math.pi / 2)
        skew = 1 + self._share * (WAKE_SKEW * np.tan(wake_angle / 2) * disc.downstream)
        through, across = normal - skew * self._arrived[0], tangential + self._arrived[1]
        speed = np.sqrt(through * through + across * across) + _TINY
        angle = np.arctan2(through, across) - pitch - self._elastic_twist
        if self._polars.uses_reynolds:
            reynolds = np.sqrt(normal * normal + tangential * tangential) * self._chord / self._rotor.viscosity
            self._tables = self._polars.place(-self._twist, reynolds, self._stations)
        coefficients, slopes = self._polars.with_slope(self._tables[0] + angle, self._tables[1])
        lift, drag, lift_slope = single(coefficients.real), single(coefficients.imag), single(slopes.real)
        factor = self._half_density_area * speed

        balanced = self._balanced
        flux = self._mass_flux(normal, tangential, disc.cross)
        response = factor * np.maximum(lift_slope, 0)  # how fast the force falls as the induction grows
        thrust = factor * (lift * across + drag * through) + response * (normal - through - balanced[0])
        balanced[0] += (thrust - flux * balanced[0]) / (flux + response + factor)
        if self._rotor.swirl:
            balanced[1] += (factor * (lift * through - drag * across) - flux * balanced[1]) / (flux + 2 * factor)
        self._lag(induction, disc, lagging)

        # The forces belong to the new induction, so that it does not trail them by a step.
        change = normal - skew * self._arrived[0] - through
        through += change
        lift += lift_slope * change * across / (speed * speed)
        self.mean_induced, self._last_flow = _over_rotor(self._weights, self._arrived[0]), (normal, angle, disc.cross)
        if self._compliance is not None:
            self._twist_elastically(angle, speed, self._compliance)
        return np.array([factor * (lift * across + drag * through), factor * (drag * across - lift * through)])

    def _mass_flux(self, normal: Floats, tangential: Floats, cross: Floats) -> Floats:
        """An element's force for a unit induced velocity, in kg/s."""
        induced, size = self._balanced[0] * np.sign(normal), np.abs(normal)
        slowed, turning = size - induced, tangential + self._balanced[1]
        sin_inflow = slowed / (np.sqrt(slowed * slowed + turning * turning) + _TINY)
        loss = np.ones_like(slowed)
        for near, exponent in self._exponents:
            loss[near] *= prandtl_factor(exponent, sin_inflow[near])
        excess = np.maximum(induced - 0.4 * size, 0)
        speed = loss * slowed + 25 / 18 * excess * excess / (np.abs(induced) + _TINY)
        if self._skew_momentum:
            speed = np.sqrt(speed * speed + (loss * cross) ** 2)
        return np.asarray(self._momentum * speed)

    def _lag(self, induction: Floats, disc: DiscFlow, lagging: bool) -> None:
        if not lagging:
            np.copyto(self._arrived, self._balanced)
            np.multiply(self._balanced, 0.4, out=self._inner)
            return
        wind = np.sqrt(disc.axial**2 + disc.cross**2) + _TINY
        steps = 1.1 * self._rotor.tip_radius / (wind * (1 - 1.3 * np.minimum(induction, 0.5)) * self._step)
        self._inner += (0.4 * self._balanced - self._inner) / (steps + 1)
        self._arrived += (self._inner + 0.6 * self._balanced - self._arrived) / (self._slow_share * steps + 1)

    def stall_and_blockage(self) -> tuple[Floats, Floats]:
        """The outer blades' last mean angle of attack in degrees, and the blocked area over the most allowed."""
        (normal, angle, cross), induced = self._last_flow, self._balanced[0]
        stopped = (induced * normal > STOPPED * normal * normal) & (np.abs(induced) > cross)
        alpha = np.abs(np.degrees(angle) - self._twist)
        return _over_rotor(self._outer_weights, alpha), _over_rotor(self._weights, single(stopped)) / MOST_BLOCKED

    def _twist_elastically(self, angle: Floats, speed: Floats, compliance: Floats) -> None:
        reynolds = speed * self._chord / self._rotor.viscosity
        cm = self._polars.moment((np.degrees(angle) - self._twist).T, reynolds.T).T
        moments = self._half_density_area * speed * speed * self._chord * np.ascontiguousarray(cm)
        self._elastic_twist += 0.5 * (-applied(compliance, moments) - self._elastic_twist)


def _over_rotor(weights: Floats, values: Floats) -> Floats:
    return np.asarray(np.add.reduce(np.einsum("n,nbr->br", weights, values)))
