"""Steps a batch of runs of the "blades" model through time, as one array."""

import math
from collections.abc import Callable

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Warn
from windlang.stdlib.simulation.aeroelastic.dynamics import AZIMUTH, TWIST, Dynamics, Loads
from windlang.stdlib.simulation.aeroelastic.load_channels import Snapshot
from windlang.stdlib.simulation.aeroelastic.local_wind import LocalWinds, local_winds
from windlang.stdlib.simulation.aeroelastic.planning import STRETCH, working_speed
from windlang.stdlib.simulation.aeroelastic.results import Results
from windlang.stdlib.simulation.aeroelastic.validity import Watch
from windlang.stdlib.simulation.controller import ControlLoop
from windlang.stdlib.simulation.operating_point import OperatingPoint, operating_point
from windlang.stdlib.simulation.run import Batch, Run
from windlang.stdlib.simulation.turbine import Turbine
from windlang.stdlib.simulation.vectors import Real, single, yawed
from windlang.stdlib.units import RPM

_SETTLING_PASSES = 40
_SPELL = 64  # steps whose states are held at once, which keeps them near the processor. It divides STRETCH.
_SPEED_PROBE = 1e-3  # rpm, over which the slope of a generator's table is taken


class Simulation:
    """A batch of runs at one moment. The wind must be loaded, and its first time is the start."""

    def __init__(self, turbine: Turbine, winds: LocalWinds, step: float) -> None:
        self._turbine, self._free, self._under_way = turbine, turbine.free, False
        self.dynamics = dynamics = Dynamics(turbine, winds, step, working_speed(turbine))
        axial = _axial_wind(turbine, winds)
        rpm, pitch = np.transpose([_start(turbine, wind) for wind in axial.tolist()])
        dynamics.frame.rate[AZIMUTH], self.pitch = rpm * RPM, np.radians(pitch)
        self._control = self._table = None
        if "speed" in self._free and turbine.controller:
            self._control = ControlLoop(
                turbine.controller, turbine.drivetrain.generator_efficiency, step, rpm, self.pitch
            )
        elif "speed" in self._free:
            self._table = turbine.drivetrain.load_table()
        dynamics.elements.start_from(axial)
        for _ in range(_SETTLING_PASSES):
            dynamics.settle(dynamics.loads(0, self.pitch, lagging=False), self._generator()[0])

    def step(self, number: int, *, dynamic_inflow: bool) -> tuple[Loads, Snapshot]:
        """Move on from the wind's loaded time of this number, and return what was so at that time."""
        dynamics = self.dynamics
        loads = dynamics.loads(number, self.pitch, lagging=dynamic_inflow)
        torque, slope = self._generator()
        found = dynamics.accelerate(loads, torque, slope)
        torque = torque + slope * dynamics.step / 2 * (found.frame[AZIMUTH] - found.frame[TWIST])
        if not self._under_way:  # the start's rates are those of this moment, and not of half a step ago
            dynamics.frame.rate -= dynamics.step / 2 * found.frame
            dynamics.modes.rate -= dynamics.step / 2 * found.modes
            self._under_way = True
        snapshot = Snapshot.of(dynamics, loads, found, self.pitch, torque)
        dynamics.advance(found)
        if self._control:
            rate = dynamics.frame.rate_now(dynamics.step)
            self._control.update((rate[AZIMUTH] - rate[TWIST]) / RPM, pitching="pitch" in self._free)
            self.pitch = self._control.pitch
        return loads, snapshot

    def _generator(self) -> tuple[Floats, Real]:
        """The torque in N m with which it holds the rotor back, and how much that grows for a rad/s."""
        if self._control:
            return self._control.torque / self._turbine.drivetrain.gearbox_efficiency, 0.0
        if self._table is None:
            return np.zeros(len(self.pitch)), 0.0
        rpm = (self.dynamics.frame.rate[AZIMUTH] - self.dynamics.frame.rate[TWIST]) / RPM
        torque = np.interp(rpm, *self._table)
        return torque, (np.interp(rpm + _SPEED_PROBE, *self._table) - torque) / (_SPEED_PROBE * RPM)


def _axial_wind(turbine: Turbine, winds: LocalWinds) -> Floats:
    """Along the shaft at the start, as a mean round the ring where a rotor makes most of its torque."""
    angles, radius = np.arange(12)[:, None] * (math.pi / 6), 0.7 * turbine.rotor.tip_radius
    places = np.broadcast_arrays(0.0, radius * np.sin(angles), winds.hub_height + radius * np.cos(angles))
    yaw = math.radians(turbine.start.yaw)
    wind = yawed(tuple(winds.at(0, single(places)).mean(axis=1, dtype=np.float64)), math.cos(yaw), math.sin(yaw))
    return np.asarray(sum(part * share for part, share in zip(wind, turbine.nacelle.shaft, strict=True)))


def _start(turbine: Turbine, wind: float) -> OperatingPoint:
    start, free = turbine.start, turbine.free
    rpm = None if start.steady and "speed" in free else start.rpm
    pitch = start.pitch if "pitch" in free else turbine.blades.pitch
    if rpm is None or pitch is None:
        steady = operating_point(turbine, wind)
        return OperatingPoint(steady.rpm if rpm is None else rpm, steady.pitch if pitch is None else pitch)
    return OperatingPoint(rpm, pitch)


def run_batch(
    turbine: Turbine, batch: Batch, warn: Warn, advance: Callable[[int], None] = lambda steps: None
) -> list[Run]:
    """`advance` hears of each stretch of steps that was taken."""
    clock, times, count = batch.clock, batch.clock.times, len(batch.winds)
    # numpy sums over a lone run in another order, and a run must not depend on its company.
    company = list(batch.winds) * (2 if count == 1 else 1)
    winds, results = local_winds(company, turbine, times[-1]), Results(batch)
    with np.errstate(all="ignore"):  # what is not finite is refused below
        for first in range(0, clock.steps + 1, _SPELL):
            if first % STRETCH == 0:
                winds.load(np.arange(first, min(first + STRETCH, clock.steps + 1), dtype=np.float64) * clock.step)
            if not first:
                simulation = Simulation(turbine, winds, clock.step)
                watch = Watch(simulation.dynamics, [wind.name for wind in company])
            rows, numbers = [], range(first, min(first + _SPELL, clock.steps + 1))
            for number in numbers:
                loads, snapshot = simulation.step(number % STRETCH, dynamic_inflow=batch.dynamic_inflow)
                watch.note(number, loads, snapshot)
                if number % clock.steps_per_row == 0:
                    rows.append(snapshot)
            watch.judge()
            if rows:
                results.add(simulation.dynamics, rows)
            advance((len(numbers) - (not first)) * count)
    return [Run(results.table(turbine, run), watch.concerns_of(run)) for run in range(count)]
