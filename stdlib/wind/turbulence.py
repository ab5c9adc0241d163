"""Turbulent winds with the Kaimal spectrum and the coherence of IEC 61400-1, by Veers's method.

Reference: P. S. Veers (1988), Three-Dimensional Wind Simulation, SAND88-0152. The constants are TurbSim's.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from windlang.stdlib.arrays import Floats, Ints, frozen
from windlang.stdlib.errors import Progress, WindlangError, no_progress
from windlang.stdlib.limits import DEFAULT_LIMITS, Limits
from windlang.stdlib.wind.base import Fact
from windlang.stdlib.wind.field import FullField, Grid, Packed
from windlang.stdlib.wind.iec import EXTREME_EXPONENT, IecTurbine, speed_text, turbulence_scale
from windlang.stdlib.wind.uniform import History, UniformWind

_SIGMA_RATIOS = (1.0, 0.8, 0.5)  # of u, v and w
_LENGTH_RATIOS = (8.1, 2.7, 0.66)  # to the turbulence scale
_NEGLIGIBLE_COHERENCE = 1e-8  # below the single precision of a field
_VALUES_A_BLOCK = 1_000_000
_POINTS_A_SIDE = 15
_MOST_TOWER_POINTS = 40  # below the lowest, the wind falls linearly to nothing at the ground


@dataclass(frozen=True)
class Turbulence:
    """The statistics of a turbulent wind, before a seed picks one."""

    name: str
    model: str  # in words
    speed: float  # m/s, the mean at the hub
    sigma: float  # m/s, the standard deviation of u
    hub_height: float  # m
    exponent: float  # of the mean profile
    inflow: float = 0.0  # degrees by which the mean wind slopes upward
    edition: int = 3
    diameter: float | None = None  # m, of the rotor that it was made for

    @property
    def facts(self) -> tuple[Fact, ...]:
        return (
            Fact("mean hub speed", self.speed, "m/s"),
            Fact("standard deviation", self.sigma, "m/s"),
            Fact("turbulence intensity", 100 * self.sigma / self.speed, "%"),
            Fact("power-law exponent", self.exponent),
        )

    def spectrum(self, component: int, frequency: Floats) -> Floats:
        """The one-sided density in (m/s)²/Hz. Components are numbered from 0."""
        passage = _LENGTH_RATIOS[component] * turbulence_scale(self.hub_height, self.edition) / self.speed
        return 4 * (_SIGMA_RATIOS[component] * self.sigma) ** 2 * passage / (1 + 6 * frequency * passage) ** (5 / 3)

    def coherence_decay(self, frequency: Floats) -> Floats:
        """The coherence of u at points r metres apart is exp(-r times this). The standard gives v and w none."""
        decrement, length_ratio = (8.8, 3.5) if self.edition == 2 else (12.0, 8.1)
        length = length_ratio * turbulence_scale(self.hub_height, self.edition)
        return decrement * np.hypot(frequency / self.speed, 0.12 / length)


def operating_turbulence(turbine: IecTurbine, model: str, speed: float) -> Turbulence:
    """NTM or ETM at a mean hub speed in m/s."""
    if model == "ETM":
        words, sigma = "extreme turbulence model", turbine.extreme_turbulence(speed)
    else:
        words, sigma = "normal turbulence model", turbine.normal_turbulence(speed)
    if sigma < 0:
        raise WindlangError(f"{model} has no turbulence at {speed:g} m/s", "check the turbine's annual mean speed")
    site = (turbine.hub_height, turbine.shear, turbine.inflow, turbine.edition, turbine.diameter)
    return Turbulence(model + speed_text(speed), words, speed, sigma, *site)


def extreme_wind_turbulence(turbine: IecTurbine, years: int) -> Turbulence:
    """The turbulent EWM that recurs every 50 years or every year."""
    if turbine.edition == 2:
        raise WindlangError("edition 2 has no turbulent extreme wind", "write IEC edition=3, or use EWM50 or EWM01")
    speed = turbine.extreme_mean(years)
    site = (turbine.hub_height, EXTREME_EXPONENT, turbine.inflow, turbine.edition, turbine.diameter)
    return Turbulence(f"EWM{years:02}", f"{years}-year turbulent extreme wind", speed, 0.11 * speed, *site)


class Record(NamedTuple):
    """Which of the possible winds to make, and for how long."""

    seed: int = 1
    duration: float = 600.0  # s
    step: float = 0.05  # s
    scaled: bool = True  # whether the spectrum is raised to make up for the frequencies that the record lacks

    @property
    def steps(self) -> int:
        return int(np.ceil(self.duration / self.step - 1e-6))


def centred_grid(hub_height: float, ny: int, nz: int, width: float, height: float) -> Grid:
    """A grid round the hub. A row or column of one point has no extent."""
    bottom = hub_height - height / 2 if nz > 1 else hub_height
    if bottom <= 0:
        hint = f"keep the height under {2 * hub_height:g} m, twice the hub's"
        raise WindlangError(f"a grid {height:g} m high reaches the ground", hint, argument="height")
    return Grid(ny, nz, width / (ny - 1) if ny > 1 else 1.0, height / (nz - 1) if nz > 1 else 1.0, bottom)


def rotor_cover(hub_height: float, diameter: float) -> float:
    """The side of a grid that covers a rotor: a tenth more than its diameter, or half of the way to the ground."""
    return min(1.1 * diameter, hub_height + diameter / 2)


def load_case_grid(hub_height: float, diameter: float) -> Grid:
    """The grid of the field that stands for a turbulent condition of a load case."""
    side = rotor_cover(hub_height, diameter)
    return centred_grid(hub_height, _POINTS_A_SIDE, _POINTS_A_SIDE, side, side)


def _points_below(grid: Grid) -> int:
    """How many more rows the grid would have above the ground."""
    return min(int(max(grid.bottom / grid.dz - 0.01, 0)), _MOST_TOWER_POINTS) if grid.nz > 1 else 0


def turbulent_field(
    turbulence: Turbulence,
    grid: Grid,
    record: Record,
    *,
    limits: Limits = DEFAULT_LIMITS,
    progress: Progress = no_progress,
) -> FullField:
    """A periodic field whose mean follows the power law, with tower points from its grid down to the ground."""
    points = grid.ny * grid.nz
    limits.check("grid", points, "grid points")
    limits.check("array", 3 * points * record.duration / record.step, "values")
    if record.steps < 4:
        raise WindlangError("a turbulent wind needs at least 4 steps", "shorten the step", argument="duration")
    frequency = np.arange(1, (record.steps + 1) // 2, dtype=np.float64) / (record.steps * record.step)
    below, middle = _points_below(grid), grid.ny // 2
    rows, columns = np.divmod(np.arange(points), grid.ny)
    # The first point of the factorisation keeps its spectrum exactly, so the hub goes first. The tower's points
    # come last, where they change nothing on the grid. They go on down its middle column.
    order = np.argsort(np.hypot(grid.y[columns], grid.z[rows] - turbulence.hub_height).round(9), kind="stable")
    rows, columns = np.append(rows[order], -1 - np.arange(below)), np.append(columns[order], np.full(below, middle))
    order = np.append(order, points + np.arange(below))
    mean = turbulence.speed * ((grid.bottom + grid.dz * rows) / turbulence.hub_height) ** turbulence.exponent
    inflow = np.radians(turbulence.inflow)

    stored = np.empty((record.steps, len(order), 3), np.float32)
    for component, share in enumerate((np.cos(inflow), 0.0, np.sin(inflow))):
        phases = np.random.default_rng([record.seed, component]).uniform(0, 2 * np.pi, (len(order), len(frequency)))
        waves = np.exp(1j * phases)
        if component == 0 and points > 1:
            _correlate(waves, turbulence.coherence_decay(frequency), _Separations.of(grid, rows, columns), progress)
        waves *= _amplitudes(turbulence, component, frequency, record) * record.steps / 2
        series = np.fft.irfft(np.pad(waves, ((0, 0), (1, 0))), record.steps)
        stored[:, order, component] = (series + share * mean[:, None]).T
    plane = np.ascontiguousarray(stored[:, :points]).reshape(-1, grid.nz, grid.ny, 3)
    tower = stored[:, [middle, *range(points, len(order))]]
    return FullField(
        f"{turbulence.name}_seed{record.seed}",
        grid,
        record.step,
        turbulence.speed,
        turbulence.hub_height,
        periodic=True,
        plane=Packed(frozen(plane), np.ones(3), np.zeros(3)),
        tower=Packed(frozen(tower), np.ones(3), np.zeros(3)) if grid.nz > 1 else None,
        origin=f"Kaimal turbulence, {turbulence.model}, {turbulence.facts[1]}",
    )


def _amplitudes(turbulence: Turbulence, component: int, frequency: Floats, record: Record) -> Floats:
    variances = turbulence.spectrum(component, frequency) / (record.steps * record.step)
    if record.scaled and (resolved := variances.sum()) > 0:
        variances *= (_SIGMA_RATIOS[component] * turbulence.sigma) ** 2 / resolved
    return np.sqrt(2 * variances)


class _Separations(NamedTuple):
    """A regular grid has only as many distinct offsets as points, so their coherence is computed once each."""

    distances: Floats  # m, of each offset
    of_pairs: Ints  # the offset between each two points

    @classmethod
    def of(cls, grid: Grid, rows: Ints, columns: Ints) -> "_Separations":
        distances = np.hypot(*np.meshgrid(grid.dy * np.arange(grid.ny), grid.dz * np.arange(np.ptp(rows) + 1))).ravel()
        return cls(distances, np.abs(rows[:, None] - rows) * grid.ny + np.abs(columns[:, None] - columns))


def _correlate(waves: NDArray[np.complex128], decay: Floats, separations: _Separations, progress: Progress) -> None:
    """Mix the independent waves of each point (rows) and frequency (columns), in place."""
    # At higher frequencies even neighbours are independent, and the factor would be the identity.
    coherent = int(np.count_nonzero(decay * separations.distances[1:].min() < -np.log(_NEGLIGIBLE_COHERENCE)))
    count = max(1, _VALUES_A_BLOCK // separations.of_pairs.size)
    for first in range(0, coherent, count):
        block = slice(first, min(first + count, coherent))
        coherence = np.exp(-np.minimum(decay[block, None] * separations.distances, 50))  # subnormal numbers are slow
        try:
            factor = np.linalg.cholesky(np.take(coherence, separations.of_pairs, axis=1))
        except np.linalg.LinAlgError:
            raise WindlangError("the points of this grid are too close to tell apart", "widen it") from None
        mixed = factor @ np.stack([waves[:, block].real.T, waves[:, block].imag.T], axis=-1)
        waves[:, block] = (mixed[..., 0] + 1j * mixed[..., 1]).T
        progress(block.stop, coherent)


def hub_wind(field: FullField, turbulence: Turbulence) -> UniformWind:
    """A periodic field's hub series as a uniform wind, so that it covers a rotor of any size."""
    hub = field.hub_series()
    closed = np.append(np.arange(field.steps), 0)
    history = History.of(
        field.time_step * np.arange(field.steps + 1),
        speed=hub["speed"][closed],
        direction=np.unwrap(hub["direction"][closed], period=360),
        vertical_speed=hub["w"][closed],
        exponent=turbulence.exponent,
    )
    return UniformWind(field.name, history, field.hub_height, None, (field.origin,), periodic=True)


def point_field(wind: UniformWind) -> FullField:
    """The reverse of `hub_wind`: a field of one point."""
    if not wind.periodic or wind.ref_height is None:
        raise WindlangError(f"{wind.name} is a uniform wind, which has no grid to save", "save it as .wnd or .hh")
    hub = wind.hub_series()
    stored = np.column_stack([hub[name] for name in "uvw"]).reshape(-1, 1, 1, 3)
    grid, speed = Grid(1, 1, 1.0, 1.0, wind.ref_height), float(np.linalg.norm(stored.mean(axis=0)))
    plane = Packed(stored, np.ones(3), np.zeros(3))
    return FullField(
        wind.name, grid, wind.duration / len(hub), speed, wind.ref_height, True, plane, None, wind.notes[0]
    )
