"""Runs the "disc" model in a batch of winds, and notes where a run leaves the ground that it stands on."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Bools, Floats
from windlang.stdlib.errors import Warn
from windlang.stdlib.simulation.channels import (
    Channel,
    Shaft,
    chosen,
    shaft_channels,
    tail_channels,
    views,
    wind_channels,
)
from windlang.stdlib.simulation.concerns import Concern
from windlang.stdlib.simulation.disc_wind import DiscWind, disc_wind_of
from windlang.stdlib.simulation.load_table import TOP_SPEED
from windlang.stdlib.simulation.motion import Motion, Response, State
from windlang.stdlib.simulation.stepping import STRETCH, Clock, Path, runaway, start_state, step_together
from windlang.stdlib.simulation.turbine import Turbine
from windlang.stdlib.simulation.vectors import ARRAYS
from windlang.stdlib.table import Table
from windlang.stdlib.units import RPM
from windlang.stdlib.wind.base import Wind

FEWEST_AS_ARRAYS = 10  # below this many runs, plain floats are faster

_DOUBTFUL = 0.05  # the weight of doubtful nodes in one reading of the load table
_BEYOND_TABLE = 0.02  # of the range of the generator's speeds


class Batch(NamedTuple):
    winds: Sequence[Wind]
    clock: Clock
    channels: Sequence[str] | None = None  # to keep; None is all
    dynamic_inflow: bool = False


class Run(NamedTuple):
    table: Table
    concerns: tuple[Concern, ...]


def run_batch(
    turbine: Turbine, batch: Batch, warn: Warn, advance: Callable[[int], None] = lambda steps: None
) -> list[Run]:
    """`advance` hears of each stretch of steps that was taken."""
    clock, times = batch.clock, batch.clock.times
    with np.errstate(all="ignore"):  # what is not finite is refused below
        inflows = [disc_wind_of(wind, turbine, times[-1], warn) for wind in batch.winds]
        try:
            paths = _paths(turbine, inflows, clock, advance)
            motion = Motion(turbine, clock.step, ARRAYS)
            return [_run(turbine, motion, inflow, batch, path) for inflow, path in zip(inflows, paths, strict=True)]
        except ArithmeticError:
            raise runaway(inflows[0].name) from None


def _paths(turbine: Turbine, inflows: list[DiscWind], clock: Clock, advance: Callable[[int], None]) -> Iterator[Path]:
    if not turbine.free:
        for _ in inflows:
            yield Path(np.broadcast_to(np.array(start_state(turbine))[:, None], (len(State._fields), clock.rows)))
            advance(clock.steps)
    elif len(inflows) >= FEWEST_AS_ARRAYS:
        yield from step_together(turbine, inflows, clock, advance)
    else:
        for inflow in inflows:
            yield from step_together(turbine, [inflow], clock, advance)


def _run(turbine: Turbine, motion: Motion, inflow: DiscWind, batch: Batch, path: Path) -> Run:
    """Work the channels out from the states, with a stretch of rows as the arrays."""
    times, values, doubt, tip_air_speed = batch.clock.times, None, path.doubt, path.tip_air_speed
    for first in range(0, len(times), STRETCH):
        rows = slice(first, first + STRETCH)
        state, wind = State(*np.ascontiguousarray(path.states[:, rows])), inflow.at(times[rows])
        response = motion.respond(state, tuple(wind[:3]), tuple(wind[3:]), steady=inflow.steady and not turbine.free)
        found = {title: (unit, column) for title, unit, column in _channels(turbine, wind[:3], state, response)}
        titles = chosen(list(found), batch.channels)
        if values is None:
            values = np.empty((len(titles), len(times)))
        for row, title in zip(values, titles, strict=True):
            row[rows] = found[title][1] + 0.0
        doubt, tip_air_speed = max(doubt, response.loads.doubt.max()), max(tip_air_speed, response.tip_air_speed.max())
    if values is None or not np.isfinite(values).all():
        raise runaway(inflow.name)
    units = (found[title][0] for title in titles)
    table = Table(("Time", *titles), ("s", *units), (times, *values), inflow.name, views(turbine, titles))
    return Run(table, tuple(_concerns(turbine, Path(path.states, doubt, tip_air_speed))))


def _channels(turbine: Turbine, wind: Floats, state: State, response: Response) -> Iterator[Channel]:
    drivetrain, loads, held = turbine.drivetrain, response.loads, response.drive_torque
    weight = (turbine.nacelle.hub_mass + turbine.rotor.blades * turbine.blades.blade_mass) * turbine.gravity
    thrust = loads.thrust - weight * turbine.nacelle.shaft[2]
    torque = held + drivetrain.generator_inertia * drivetrain.gear_ratio**2 * response.speed_acceleration
    shaft = Shaft(state.speed, thrust, torque, loads.thrust, loads.torque, state.speed, held)
    yield from wind_channels(wind, state.yaw)
    yield from shaft_channels(turbine, wind[0], shaft)
    if turbine.has_tail:
        furl = state.furl, state.furl_rate, response.furl_acceleration
        yield from tail_channels(*furl, response.hinge_moment, response.fin)


def leaves_torque_table(turbine: Turbine, speed: Floats) -> Bools:
    """For each of the rotor's speeds in rad/s."""
    known = turbine.drivetrain.generator_rpm
    if "speed" not in turbine.free or known is None or turbine.controller:
        return np.zeros(speed.shape, dtype=bool)
    rpm, margin = speed * turbine.drivetrain.gear_ratio / RPM, _BEYOND_TABLE * (known[-1] - known[0])
    return np.asarray((rpm < known[0] - margin) | (rpm > known[-1] + margin))


def _concerns(turbine: Turbine, path: Path) -> Iterator[Concern]:
    state = State(*path.states)
    if path.doubt > _DOUBTFUL:
        yield Concern.DOUBTFUL
    if path.tip_air_speed > TOP_SPEED:
        yield Concern.TOO_FAST
    if leaves_torque_table(turbine, state.speed).any():
        yield Concern.OFF_TORQUE_TABLE
    if np.abs(state.furl).max() > np.pi:
        yield Concern.OVERTURNED
