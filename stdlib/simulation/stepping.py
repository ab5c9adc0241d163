"""Steps the equations of motion through time by the semi-implicit Euler method: rates first, then angles."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.simulation.disc_wind import DiscWind
from windlang.stdlib.simulation.motion import Motion, State
from windlang.stdlib.simulation.tail import TailModel
from windlang.stdlib.simulation.turbine import Turbine
from windlang.stdlib.simulation.vectors import ARRAYS, FLOATS
from windlang.stdlib.units import RPM

STRETCH = 2048  # steps whose wind is held in memory at once

# The step is chosen for the air's damping in a storm, so that it is the same in every wind.
STORM, _FAST_TIP = 50.0, 100.0  # m/s
LIFT_SLOPE = 2 * math.pi


class Clock(NamedTuple):
    rows: int
    output_step: float  # s
    steps_per_row: int

    @property
    def step(self) -> float:
        return self.output_step / self.steps_per_row

    @property
    def steps(self) -> int:
        return (self.rows - 1) * self.steps_per_row

    @property
    def times(self) -> Floats:
        return np.round(np.arange(self.rows) * self.output_step, 12)


class Path(NamedTuple):
    """One run's states, and the worst of what its loads rested on in any step."""

    states: Floats  # the fields of State by rows
    doubt: float = 0.0
    tip_air_speed: float = 0.0


def start_state(turbine: Turbine) -> State:
    start = turbine.start
    return State((start.rpm or 0.0) * RPM, math.radians(start.yaw), 0.0, math.radians(start.furl), 0.0)


def step_together(
    turbine: Turbine, inflows: Sequence[DiscWind], clock: Clock, advance: Callable[[int], None]
) -> list[Path]:
    """One run in plain floats, or several as arrays. `advance` hears how many steps were taken, over all runs."""
    alone, count, step = len(inflows) == 1, len(inflows), clock.step
    maths = FLOATS if alone else ARRAYS
    respond = Motion(turbine, step, maths).respond
    state = State(*(value if alone else np.full(count, value) for value in start_state(turbine)))
    states = np.empty((clock.rows, len(state)) if alone else (clock.rows, len(state), count))
    states[0] = state
    doubt = tip_air_speed = 0.0
    for first in range(0, clock.steps, STRETCH):
        time = np.arange(first, min(first + STRETCH, clock.steps), dtype=np.float64) * step
        winds = inflows[0].at(time).T.tolist() if alone else _side_by_side(inflows, time)
        for number, (u, v, w, by_x, by_y, by_z) in enumerate(winds, start=first + 1):
            response = respond(state, (u, v, w), (by_x, by_y, by_z))
            speed = state.speed + step * response.speed_acceleration
            yaw_rate = state.yaw_rate + step * response.yaw_acceleration
            furl_rate = state.furl_rate + step * response.furl_acceleration
            state = State(speed, state.yaw + step * yaw_rate, yaw_rate, state.furl + step * furl_rate, furl_rate)
            doubt = maths.most(doubt, response.loads.doubt)
            tip_air_speed = maths.most(tip_air_speed, response.tip_air_speed)
            if number % clock.steps_per_row == 0:
                states[number // clock.steps_per_row] = state
        if not (finite := np.isfinite(state).all(axis=0)).all():
            raise runaway(inflows[int(np.argmin(finite))].name)
        advance(len(time) * count)
    by_run = states.reshape(clock.rows, len(state), count).T
    return list(map(Path, by_run, np.broadcast_to(doubt, count), np.broadcast_to(tip_air_speed, count)))


def _side_by_side(inflows: Sequence[DiscWind], time: Floats) -> Floats:
    winds = np.empty((len(inflows), 6, len(time)))
    for wind, inflow in zip(winds, inflows, strict=True):
        wind[:] = inflow.at(time)
    return winds.T


def runaway(name: str) -> WindlangError:
    hint = "check the sizes and units of the turbine's values and the wind, or give a shorter step="
    return WindlangError(f"the run in {name} grows beyond any bound", hint)


@np.errstate(all="ignore")  # an inertia next to nothing gives a step of 0, which the caller refuses
def longest_step(turbine: Turbine) -> float:
    """The step in s that follows the turbine's stiffest spring and strongest damping: half of their time scale."""
    rotor, nacelle, hinge, drivetrain = turbine.rotor, turbine.nacelle, turbine.hinge, turbine.drivetrain
    inertias, free, rates = turbine.inertias, turbine.free, [1e-9]
    blade_lift = rotor.blades * rotor.density / 2 * LIFT_SLOPE * rotor.chord * rotor.width * rotor.radius**2
    fin_lift = rotor.density / 2 * LIFT_SLOPE * turbine.tail.fin_area * STORM
    if "speed" in free and drivetrain.generator_rpm is not None and drivetrain.generator_torque is not None:
        steepest = np.max(np.diff(drivetrain.generator_torque) / np.diff(drivetrain.generator_rpm * RPM))
        rates.append(max(steepest * drivetrain.gear_ratio**2, STORM * blade_lift.sum()) / inertias.rotor)

    angles = np.linspace(-math.pi, math.pi, 73)
    body = TailModel(turbine, ARRAYS).body(np.cos(angles), np.sin(angles), 0.0, 0.0)
    yaw_inertia, furl_inertia = inertias.nacelle + body.yaw_inertia, turbine.tail.tail_inertia
    # Where both move, each yields more easily than it would alone.
    ease = 1 - body.coupling**2 / (yaw_inertia * furl_inertia) if "yaw" in free and "furl" in free else np.ones(1)
    if "yaw" in free:
        # A disc that tilts turns its gyroscopic moment into damping, of up to half its angular momentum.
        disc = _FAST_TIP / 2 * (blade_lift.sum() + inertias.blades / rotor.tip_radius)
        inertia = np.min(yaw_inertia * ease)
        rates += [(disc + nacelle.yaw_damper) / inertia, math.sqrt(nacelle.yaw_spring / inertia)]
        rates.append(fin_lift * math.hypot(*turbine.tail.fin_centre[:2]) ** 2 / yaw_inertia.min())
    if "furl" in free:
        inertia = furl_inertia * ease.min()
        rates.append((hinge.hinge_damper + max(hinge.up_damper, hinge.down_damper)) / inertia)
        rates.append(math.sqrt((hinge.hinge_spring + max(hinge.up_spring, hinge.down_spring)) / inertia))
        rates.append(fin_lift * math.dist(turbine.tail.fin_centre, hinge.hinge_point) ** 2 / furl_inertia)
    return float(0.5 / max(rates))
