"""The equations of motion of tower, nacelle, tail, shaft and blades, by Kane's method. SI, with angles in rad.

Forces are taken on the deflected structure, and the mass matrix on the undeflected one. Each blade's modes are
eliminated first, which leaves up to eight coordinates to solve together. Vectors are in the nacelle's frame unless
named otherwise. Six rows are a force and its moment about the rotor's centre, or that point's velocity and the spin.

Time steps are Newmark's: rates lie half a step behind the coordinates, and the structure's own springs and dampers are
implicit (beta = 1/4), so that no stiffness can make a step unstable.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.simulation.aeroelastic.beam import side_by_side
from windlang.stdlib.simulation.aeroelastic.blade_elements import BladeElements, DiscFlow
from windlang.stdlib.simulation.aeroelastic.blade_modes import BladeModes, BladePoints
from windlang.stdlib.simulation.aeroelastic.local_wind import LocalWinds
from windlang.stdlib.simulation.aeroelastic.tower_modes import TowerModes
from windlang.stdlib.simulation.motion import wake_factor
from windlang.stdlib.simulation.tail import NO_BODY, NO_FIN, Body, Fin, TailModel
from windlang.stdlib.simulation.turbine import Turbine
from windlang.stdlib.simulation.vectors import ARRAYS, Real, applied, crossed, crossing, direction, single

# The coordinates that follow the tower's modes.
# The generator's angle, over the gear ratio, is the azimuth less the shaft's twist.
YAW, AZIMUTH, TWIST, FURL = range(-4, 0)
# With three blades or more and no tail, only pitch and yaw change the mass matrix, and so slowly that it can be kept.
_MASS_KEPT = 4  # steps
_SETTLING = 0.7  # the share of a static deflection that one pass takes


@dataclass
class Coordinates:
    """One kind of them, with their rates half a step ago and their last accelerations."""

    value: Floats
    rate: Floats
    acceleration: Floats

    @classmethod
    def at_rest(cls, *shape: int) -> "Coordinates":
        return cls(*np.zeros((3, *shape)))

    def rate_now(self, step: float) -> Floats:
        return self.rate + 0.5 * step * self.acceleration

    def advance(self, acceleration: Floats, step: float) -> None:
        self.acceleration, self.rate = acceleration, self.rate + step * acceleration
        self.value = self.value + step * self.rate


class Loads(NamedTuple):
    """All that acts in one state if nothing accelerates, and the frames that it is given in."""

    to_ground: Floats  # turns the nacelle's frame into the ground's
    blade_axes: Floats  # by axis, component, blade and run
    partials: Floats  # the six rows for a unit rate of each coordinate up to the azimuth
    blade_partials: Floats  # the same in each blade's frame
    aerodynamic: Floats  # on each blade, in its frame
    on_blades: Floats  # the same with weight and motion, and then the net force on each mode
    on_nacelle: Floats  # with the hub and the tail
    direct: Floats  # the force on each coordinate that goes by neither of these
    drag: Floats
    hub_wind: Floats  # in the ground frame
    disc: DiscFlow
    tower_nearness: Floats
    fin: Fin
    tail: Body
    hinge_moment: Real


class Accelerations(NamedTuple):
    frame: Floats
    modes: Floats
    on_roots: Floats  # what each blade then puts on the hub, in its own frame
    friction: Real  # in the tail's hinge


class Dynamics:
    """One turbine in many runs. `spin` in rad/s is the speed for which the blades' modes are worked out."""

    def __init__(self, turbine: Turbine, winds: LocalWinds, step: float, spin: float) -> None:
        rotor, nacelle, drivetrain, free = turbine.rotor, turbine.nacelle, turbine.drivetrain, turbine.free
        self.turbine, self.step, self._winds, runs = turbine, step, winds, len(winds.hub_height)
        self.blade, self.tower = blade, tower = BladeModes(turbine, spin), TowerModes(turbine)
        self.elements = BladeElements(turbine, runs, step)
        # One set of points holds the elements, and then the masses.
        self._points = BladePoints._make(map(single, blade.points(np.r_[self.elements.radius, blade.lumps.radius])))
        self._nodes, self._lumps = slice(len(self.elements.radius)), slice(len(self.elements.radius), None)
        self._masses = single(blade.masses)[:, None, None]
        self._tail = TailModel(turbine, ARRAYS) if turbine.has_tail else None
        self.frame = Coordinates.at_rest(len(tower.mass) + 4, runs)
        self.frame.value[[YAW, FURL]] = np.radians([[turbine.start.yaw], [turbine.start.furl]])
        self.modes = Coordinates.at_rest(len(blade.stiffness), int(rotor.blades), runs)

        self.shaft, self.centre = np.array(nacelle.shaft)[:, None], np.array(nacelle.rotor_centre)[:, None]
        self._left = np.array(direction(nacelle.shaft_skew + 90, 0.0))[:, None, None]
        self._up = crossed(self.shaft[:, None], self._left)
        self._spacing = np.arange(rotor.blades)[:, None] * (2 * math.pi / rotor.blades)
        self._cos_cone, self._sin_cone = math.cos(math.radians(rotor.cone)), math.sin(math.radians(rotor.cone))
        self._swing, self._across_shaft = -crossing(nacelle.rotor_centre), -crossing(nacelle.shaft)
        self._wake = wake_factor(turbine) * self.shaft
        self._top_height = winds.hub_height - nacelle.rotor_centre[2]
        self._fixed_places = single(np.zeros((3, 1 + len(self.tower.heights), runs)))
        self._fixed_places[2, 0], self._fixed_places[2, 1:] = winds.hub_height, self.tower.heights[:, None]

        # The partials: the tower's are linear in the ground's x and y axes, and the yaw's and azimuth's constant.
        turning = np.vstack([-crossing(nacelle.rotor_centre), np.eye(3)])
        self._bending = np.einsum("ck,sj->kscj", tower.top, np.eye(6, 3))
        self._bending += np.einsum("ck,sj->kscj", tower.top_slope[::-1] * [[-1], [1]], turning)
        self._turning = np.array([turning[:, 2], np.r_[0.0, 0.0, 0.0, nacelle.shaft]])[:, :, None]
        self.nacelle_inertia = nacelle_inertia(turbine)

        twisting = "speed" in free and drivetrain.shaft_spring > 0
        moving = *[True] * len(tower.mass), "yaw" in free, "speed" in free, twisting, "furl" in free
        self._free, self._friction = np.flatnonzero(moving), turbine.hinge.hinge_friction * moving[FURL]
        self._springs = side_by_side(tower.stiffness, np.diag([nacelle.yaw_spring, 0, drivetrain.shaft_spring, 0]))
        self._dampers = side_by_side(tower.damping, np.diag([nacelle.yaw_damper, 0, drivetrain.shaft_damper, 0]))
        self._slack = np.zeros((len(moving), 1))
        self._slack[YAW] = math.radians(nacelle.yaw_neutral)

        generator = np.zeros(len(moving))
        generator[[AZIMUTH, TWIST]] = 1, -1
        own = side_by_side(tower.mass, np.diag([0, drivetrain.hub_inertia, 0, turbine.tail.tail_inertia]))
        self._own_mass = self._implicit(own, self._dampers, self._springs)[:, :, None]
        self._own_mass += (
            drivetrain.generator_inertia * drivetrain.gear_ratio**2 * np.outer(generator, generator)[:, :, None]
        )
        self._steps_taken, self._mass_kept = 0, _MASS_KEPT if rotor.blades >= 3 and not turbine.has_tail else 1
        # The angular momentum along the shaft that the hub and the generator have for a unit rate of each coordinate.
        self.flywheel = drivetrain.generator_inertia * drivetrain.gear_ratio * generator
        self.flywheel[AZIMUTH] += drivetrain.hub_inertia

        mass = blade.mass_matrix
        self._modal_inverse = np.asarray(
            np.linalg.inv(self._implicit(mass[6:, 6:], blade.damping, blade.stiffness)), np.float64
        )
        self._dragged = self._modal_inverse @ mass[6:, :6]  # how the modes lag behind their frame's acceleration
        self._blade_inertia = mass[:6, :6] - mass[:6, 6:] @ self._dragged

    def _implicit(self, mass: Floats, damping: Floats, stiffness: Floats) -> Floats:
        return mass + self.step / 2 * damping + self.step**2 / 4 * stiffness

    def loads(self, number: int, pitch: Floats, *, lagging: bool) -> Loads:
        """At the wind's loaded time of this `number`. It moves the induction on by a step, with or without its lag."""
        value, rate = self.frame.value, self.frame.rate_now(self.step)
        deflection, flexing = self.modes.value, self.modes.rate_now(self.step)
        to_ground = self._to_ground(value)
        outward, axes = self._blade_axes(value[AZIMUTH], pitch)

        # The partials, then the rotor's velocity and spin, then its accelerations if no coordinate has any.
        pairs = np.empty((len(value), 6, len(pitch)))
        partials, motion, acceleration = pairs[:-2], pairs[-2], pairs[-1]
        np.einsum("dsij,ijr->dsr", self._bending, to_ground[:2], out=partials[:-2])
        partials[-2:] = self._turning
        np.einsum("dsr,dr->sr", partials[:-1], rate[:AZIMUTH], out=motion)
        acceleration[:3] = crossed(motion[3:], applied(self._swing, motion[3:])) + self.turbine.gravity * to_ground[2]
        precession = applied(self._across_shaft, motion[3:])
        acceleration[3:] = precession * rate[AZIMUTH]
        motion[3:] += self.shaft * rate[AZIMUTH]
        on_axes = np.einsum("ijbr,vjr->vibr", axes, pairs.reshape(-1, 3, len(pitch)))
        velocity, spin, linear, angular = single(on_axes[-4:])[:, :, None]

        bending = single(deflection)
        bent, nodes, lumps = self._points.bend(bending, single(flexing)), self._nodes, self._lumps
        moving = crossed(spin, bent.place) + bent.velocity
        top = np.array([*applied(self.tower.top, value[:YAW]), self._top_height])
        centre = single(top + np.einsum("gjr,j->gr", to_ground, self.centre[:, 0]))
        ground_axes = single(np.einsum("gjr,ijbr->igbr", to_ground, axes))
        places = np.einsum("igbr,inbr->gnbr", ground_axes, bent.place[:, nodes]) + centre[:, None, None]
        hub_wind, tower_wind, wind = self._sample(number, places)
        mean_wind = np.add.reduce(wind.reshape(3, -1, len(pitch)), axis=1) / (wind[0].size // len(pitch))
        disc = self._disc_flow(np.einsum("gjr,gr->jr", to_ground, mean_wind) - motion[:3], outward)
        nearness = self.tower.disturb(wind, places)

        flow = np.einsum("igbr,gnbr->inbr", ground_axes, wind)
        flow -= moving[:, nodes] + velocity
        aerodynamic = self._points.resultants(
            bent, self._air_forces(flow, bending, single(pitch), disc, lagging), nodes
        )
        whirl = crossed(spin, moving[:, lumps] + bent.velocity[:, lumps]) + crossed(angular, bent.place[:, lumps])
        inertial = self._points.resultants(bent, (whirl + linear) * self._masses, lumps)
        on_blades = np.subtract(aerodynamic, inertial, dtype=np.float64)
        on_blades[6:] -= applied(self.blade.stiffness, deflection) + applied(self.blade.damping, self.modes.rate)

        on_nacelle = -self.turbine.gravity * applied(self.nacelle_inertia[:, :3], to_ground[2])
        on_nacelle[3:] -= precession * np.einsum("d,dr->r", self.flywheel, rate)
        direct = applied(self._springs, self._slack - value) - applied(self._dampers, self.frame.rate)
        drag = self.tower.drag(tower_wind, rate[:YAW])
        direct[:YAW] += self.tower.modal_force(drag)
        tail = self._tail_loads(np.einsum("gjr,gr->jr", to_ground, hub_wind), rate, on_nacelle, direct)
        frames = to_ground, axes, partials, on_axes[:-4].reshape(-1, 6, *outward.shape[1:])
        return Loads(*frames, aerodynamic[:6], on_blades, on_nacelle, direct, drag, hub_wind, disc, nearness, *tail)

    def _to_ground(self, value: Floats) -> Floats:
        """Yaw, then the small tilt of the tower's top."""
        cos, sin = np.cos(value[YAW]), np.sin(value[YAW])
        x, y = applied(self.tower.top_slope, value[:YAW])
        return np.array([[cos, -sin, x], [sin, cos, y], [-x * cos - y * sin, x * sin - y * cos, np.ones(len(x))]])

    def _blade_axes(self, azimuth: Floats, pitch: Floats) -> tuple[Floats, Floats]:
        """Each blade's direction in the plane of the disc, and its three axes."""
        cos, sin, shaft = np.cos(azimuth + self._spacing), np.sin(azimuth + self._spacing), self.shaft[:, None]
        outward, backward = cos * self._up - sin * self._left, cos * self._left + sin * self._up
        normal = self._cos_cone * shaft + self._sin_cone * outward
        along = self._cos_cone * outward - self._sin_cone * shaft
        cos, sin = np.cos(pitch), np.sin(pitch)
        return outward, np.array([cos * normal - sin * backward, sin * normal + cos * backward, along])

    def _sample(self, number: int, places: Floats) -> tuple[Floats, Floats, Floats]:
        """The wind at the hub's height, along the tower and at these places on the blades."""
        fixed, listed = self._fixed_places, places.reshape(3, -1, places.shape[-1])
        wind, count = self._winds.at(number, np.concatenate([fixed, listed], axis=1)), fixed.shape[1]
        return wind[:, 0].astype(np.float64), wind[:, 1:count], wind[:, count:].reshape(places.shape)

    def _disc_flow(self, wind: Floats, outward: Floats) -> DiscFlow:
        axial = np.add.reduce(wind * self.shaft)
        across = wind - axial * self.shaft
        cross = np.sqrt(np.add.reduce(across * across))
        return DiscFlow(single(axial), single(cross), single(np.einsum("jbr,jr->br", outward, across / (cross + 1e-9))))

    def _air_forces(self, flow: Floats, deflection: Floats, pitch: Floats, disc: DiscFlow, lagging: bool) -> Floats:
        """Turn the flow into the plane of each bent section, and the forces back, to the second order in its slope."""
        slope = np.einsum("ckn,kbr->cnbr", self._points.slope[:, :, self._nodes], deflection)
        pitch = pitch[None].repeat(deflection.shape[1], axis=0)  # numpy is slow to broadcast over a short last axis
        x, y = flow[:2] - slope * (flow[2] + 0.5 * (slope[0] * flow[0] + slope[1] * flow[1]))
        cos, sin = np.cos(pitch), np.sin(pitch)
        normal, backward = self.elements.forces(cos * x + sin * y, cos * y - sin * x, pitch, disc, lagging=lagging)
        forces = np.empty_like(flow)
        forces[0], forces[1] = cos * normal - sin * backward, sin * normal + cos * backward
        forces[2] = -(slope[0] * forces[0] + slope[1] * forces[1])
        forces[:2] += slope * (0.5 * forces[2])
        return forces

    def _tail_loads(self, wind: Floats, rate: Floats, on_nacelle: Floats, direct: Floats) -> tuple[Fin, Body, Real]:
        """Add the tail's loads to the last two arguments."""
        if self._tail is None:
            return NO_FIN, NO_BODY, 0.0
        furl, rates = self.frame.value[FURL], (rate[YAW], rate[FURL])
        cos, sin = np.cos(furl), np.sin(furl)
        fin = self._tail.fin(tuple(wind - self._wake * self.elements.mean_induced), cos, sin, *rates)
        body, hinge_moment = self._tail.body(cos, sin, *rates), self._tail.hinge_moment(furl, rate[FURL])
        force, moment = map(np.array, self._tail.on_tower_top(fin, cos, sin))
        on_nacelle[:3] += force
        on_nacelle[3:] += moment - crossed(self.centre, force)
        direct[YAW] += body.yaw_moment
        direct[FURL] += fin.furl_moment + body.furl_moment + hinge_moment
        return fin, body, hinge_moment

    def _generalised(self, loads: Loads, on_blades: Floats) -> Floats:
        forces = loads.direct.copy()
        forces[:TWIST] += np.add.reduce(np.einsum("dsbr,sbr->bdr", loads.blade_partials, on_blades))
        forces[:AZIMUTH] += np.einsum("dsr,sr->dr", loads.partials[:-1], loads.on_nacelle)
        return forces

    def accelerate(self, loads: Loads, drive_torque: Floats, drive_slope: Real) -> Accelerations:
        """The generator holds its end of the shaft back with a torque in N m, which grows by `drive_slope` a rad/s."""
        on_roots = loads.on_blades[:6] - applied(self._dragged.T, loads.on_blades[6:])
        modes = applied(self._modal_inverse, loads.on_blades[6:])
        friction: Real = 0.0
        if not self._free.size:
            return Accelerations(np.zeros(loads.direct.shape), modes, on_roots, friction)

        forces = self._generalised(loads, on_roots)
        forces[AZIMUTH] -= drive_torque
        forces[TWIST] += drive_torque
        momenta = np.einsum("st,dtbr->dsbr", self._blade_inertia, loads.blade_partials)
        if self._steps_taken % self._mass_kept == 0:
            self._compliance = self._inverse_mass(loads, momenta)
        frame = np.einsum("der,er->dr", self._compliance, forces)
        if isinstance(drive_slope, np.ndarray):  # the generator's damping is implicit too, by Sherman and Morrison
            yielding, share = self._compliance[AZIMUTH] - self._compliance[TWIST], self.step / 2 * drive_slope
            frame -= yielding * (
                share * (frame[AZIMUTH] - frame[TWIST]) / (1 + share * (yielding[AZIMUTH] - yielding[TWIST]))
            )
        if most := self._friction:
            # No more than stops the tail, so that it sticks and does not chatter.
            yielding = self._compliance[FURL]
            friction = np.clip((frame[FURL] + self.frame.rate[FURL] / self.step) / yielding[FURL], -most, most)
            frame -= friction * yielding
        on_roots -= np.einsum("dsbr,dr->sbr", momenta, frame[:TWIST])
        modes -= applied(self._dragged, np.einsum("dsbr,dr->sbr", loads.blade_partials, frame[:TWIST]))
        return Accelerations(frame, modes, on_roots, friction)

    def _inverse_mass(self, loads: Loads, momenta: Floats) -> Floats:
        """By two coordinates and run. It is 0 for those that are not free."""
        mass, carried = self._own_mass.repeat(momenta.shape[-1], axis=2), loads.partials[:-1]
        mass[:TWIST, :TWIST] += np.add.reduce(np.einsum("dsbr,esbr->bder", loads.blade_partials, momenta))
        mass[:AZIMUTH, :AZIMUTH] += np.einsum(
            "dsr,esr->der", carried, np.einsum("st,dtr->dsr", self.nacelle_inertia, carried)
        )
        spinning = np.einsum("djr,j->dr", carried[:, 3:], self.shaft[:, 0])[:, None] * self.flywheel[AZIMUTH:, None]
        mass[:AZIMUTH, AZIMUTH:] += spinning
        mass[AZIMUTH:, :AZIMUTH] += spinning.swapaxes(0, 1)
        mass[YAW, YAW] += loads.tail.yaw_inertia
        mass[YAW, FURL] = mass[FURL, YAW] = loads.tail.coupling
        inverse, free = np.zeros(mass.shape), np.ix_(self._free, self._free)
        inverse[free] = np.linalg.inv(mass[free].T).T
        return inverse

    def advance(self, accelerations: Accelerations) -> None:
        self._steps_taken += 1
        self.frame.advance(accelerations.frame, self.step)
        self.modes.advance(accelerations.modes, self.step)
        self.elements.turn(self.step * self.frame.rate[AZIMUTH])

    def settle(self, loads: Loads, drive_torque: Floats) -> None:
        """Move blades, tower, shaft and yaw drive towards where their springs carry these loads."""
        blade, springs = self.blade, np.diag(self._springs)
        stiffness = np.diag(blade.stiffness)[:, None] + blade.stiffening[:, None] * self.frame.rate[AZIMUTH] ** 2
        self.modes.value += _SETTLING * loads.on_blades[6:] / stiffness[:, None]
        forces = self._generalised(loads, loads.on_blades[:6])
        forces[TWIST] += drive_torque
        for coordinate in self._free:
            if springs[coordinate] and (coordinate != len(springs) + YAW or self.turbine.nacelle.yaw_drive):
                self.frame.value[coordinate] += _SETTLING * forces[coordinate] / springs[coordinate]


def nacelle_inertia(turbine: Turbine) -> Floats:
    """Six by six, about the rotor's centre. It leaves out the blades, and has the tail's mass on the yaw axis."""
    nacelle, centre = turbine.nacelle, np.array(turbine.nacelle.rotor_centre)
    masses = (
        (nacelle.nacelle_mass, np.array(nacelle.nacelle_centre) - centre),
        (nacelle.hub_mass, nacelle.hub_centre * np.array(nacelle.shaft)),
        (nacelle.yaw_bearing_mass + turbine.tail.tail_mass, -centre),
    )
    inertia = np.zeros((6, 6))
    for mass, place in masses:
        partial = np.hstack([np.eye(3), -crossing(tuple(place))])
        inertia += mass * partial.T @ partial
    inertia[5, 5] += max(
        nacelle.nacelle_inertia - nacelle.nacelle_mass * math.hypot(*nacelle.nacelle_centre[:2]) ** 2, 0
    )
    return inertia
