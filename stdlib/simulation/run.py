"""Runs a turbine in a batch of winds, and notes where a run leaves the ground that the model stands on."""

from collections.abc import Callable, Iterator, Sequence
from enum import Enum
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Warn
from windlang.stdlib.simulation.channels import channels, views
from windlang.stdlib.simulation.disc_wind import DiscWind, disc_wind_of
from windlang.stdlib.simulation.load_table import TOP_SPEED
from windlang.stdlib.simulation.motion import Motion, State
from windlang.stdlib.simulation.stepping import STRETCH, Clock, Path, runaway, start_state, step_together
from windlang.stdlib.simulation.turbine import Turbine
from windlang.stdlib.simulation.vectors import ARRAYS
from windlang.stdlib.table import Table
from windlang.stdlib.units import RPM
from windlang.stdlib.wind.base import Wind

FEWEST_AS_ARRAYS = 10  # below this many runs, plain floats are faster

_DOUBTFUL = 0.05  # the weight of doubtful nodes in one reading of the load table
_BEYOND_TABLE = 0.02  # of the range of the generator's speeds


class Concern(Enum):
    """A warning and its hint."""

    DOUBTFUL = (
        "some loads are unreliable, since momentum theory breaks down or does not converge there",
        "this happens where a rotor turns too fast for the wind and stops it, or its blades twist without bound",
    )
    TOO_FAST = (
        f"the air passes the blade tips at over {TOP_SPEED:g} m/s, where the load table ends",
        "the loads there are scaled from the table's edge, and the air is taken as incompressible",
    )
    OFF_TORQUE_TABLE = ("the generator's speed leaves its torque table", "the torque at the table's end holds there")
    OVERTURNED = ("the tail turns past 180 degrees", "give its hinge a stop")


class Batch(NamedTuple):
    winds: Sequence[Wind]
    clock: Clock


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
            return [_run(turbine, motion, inflow, times, path) for inflow, path in zip(inflows, paths, strict=True)]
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


def _run(turbine: Turbine, motion: Motion, inflow: DiscWind, times: Floats, path: Path) -> Run:
    """Work the channels out from the states, with a stretch of rows as the arrays."""
    values, doubt, tip_air_speed = None, path.doubt, path.tip_air_speed
    for first in range(0, len(times), STRETCH):
        rows = slice(first, first + STRETCH)
        state, wind = State(*np.ascontiguousarray(path.states[:, rows])), inflow.at(times[rows])
        response = motion.respond(state, tuple(wind[:3]), tuple(wind[3:]), steady=inflow.steady and not turbine.free)
        titles, units, columns = zip(*channels(turbine, wind[:3], state, response), strict=True)
        if values is None:
            values = np.empty((len(titles), len(times)))
        for row, column in zip(values, columns, strict=True):
            row[rows] = column + 0.0
        doubt, tip_air_speed = max(doubt, response.loads.doubt.max()), max(tip_air_speed, response.tip_air_speed.max())
    if values is None or not np.isfinite(values).all():
        raise runaway(inflow.name)
    table = Table(("Time", *titles), ("s", *units), (times, *values), inflow.name, views(turbine))
    return Run(table, tuple(_concerns(turbine, Path(path.states, doubt, tip_air_speed))))


def _concerns(turbine: Turbine, path: Path) -> Iterator[Concern]:
    state, known = State(*path.states), turbine.drivetrain.generator_rpm
    if path.doubt > _DOUBTFUL:
        yield Concern.DOUBTFUL
    if path.tip_air_speed > TOP_SPEED:
        yield Concern.TOO_FAST
    if "speed" in turbine.free and known is not None:
        rpm, margin = state.speed * turbine.drivetrain.gear_ratio / RPM, _BEYOND_TABLE * (known[-1] - known[0])
        if rpm.min() < known[0] - margin or rpm.max() > known[-1] + margin:
            yield Concern.OFF_TORQUE_TABLE
    if np.abs(state.furl).max() > np.pi:
        yield Concern.OVERTURNED
