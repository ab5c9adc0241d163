"""Hands a wind to InflowWind: the keys that select it, and its file."""

import hashlib
import math
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, TypeAlias

import numpy as np

from windlang.stdlib.errors import Warn
from windlang.stdlib.formats.common.safe_writing import write_text
from windlang.stdlib.formats.wind.bts import write_bts
from windlang.stdlib.formats.wind.uniform_wind import uniform_text
from windlang.stdlib.limits import Limits
from windlang.stdlib.openfast.cover import Reach, check_duration, check_grid
from windlang.stdlib.openfast.keyed_file import number_text
from windlang.stdlib.wind.field import FullField, Grid
from windlang.stdlib.wind.turbulence import Record, Turbulence, load_case_grid, turbulent_field
from windlang.stdlib.wind.uniform import History, UniformWind

UNIFORM_FILE, FIELD_FILE = "wind.wnd", "wind.bts"

_SAME_HEIGHT = 0.02  # relative


class Seeded(NamedTuple):
    """A turbulent condition and the seed that picks its wind."""

    turbulence: Turbulence
    seed: int

    @property
    def name(self) -> str:
        return f"{self.turbulence.name}_seed{self.seed}"


class Recipe(NamedTuple):
    """A field that is made only where and when its run starts, so that a campaign holds none in memory."""

    turbulence: Turbulence
    grid: Grid
    record: Record
    limits: Limits


CaseWind: TypeAlias = float | UniformWind | FullField | Seeded  # a number is a steady speed in m/s at the hub
Source: TypeAlias = UniformWind | FullField | Recipe


class Inflow(NamedTuple):
    keys: dict[str, str]
    source: Source | None  # of the file, if there is one
    mean_speed: float  # m/s at the hub; nominal, so that the seeds of one condition share it
    start_speed: float


def inflow_for(wind: CaseWind, reach: Reach, yaw: float, duration: float, limits: Limits, warn: Warn) -> Inflow:
    """`yaw` is the nacelle's in degrees, and `duration` the run's in s."""
    if isinstance(wind, float):
        keys = {"WindType": "1", "HWindSpeed": number_text(wind), "RefHt": number_text(round(reach.hub_height, 3))}
        return Inflow(keys, None, wind, wind)
    height = (wind.turbulence if isinstance(wind, Seeded) else wind).hub_height
    if height and not math.isclose(height, reach.hub_height, rel_tol=_SAME_HEIGHT):
        warn(f"the wind was made for a hub at {height:g} m, and the model's is at {reach.hub_height:.4g} m")
    if isinstance(wind, UniformWind):
        return _uniform(wind, reach, duration, limits, warn)
    keys = {"WindType": "3", "FileName_BTS": f'"{FIELD_FILE}"'}
    if isinstance(wind, FullField):
        check_grid(wind.name, wind.grid, reach, yaw, has_tower=wind.tower is not None)
        check_duration(wind, reach, yaw, duration)
        return Inflow(keys, wind, round(wind.mean_speed, 2), wind.mean_speed)
    turbulence, record = wind.turbulence, Record(wind.seed, max(duration, Record().duration))
    grid = load_case_grid(turbulence.hub_height, reach.diameter)
    check_grid(wind.name, grid, reach, yaw, has_tower=True)
    return Inflow(keys, Recipe(turbulence, grid, record, limits), turbulence.speed, turbulence.speed)


def _uniform(wind: UniformWind, reach: Reach, duration: float, limits: Limits, warn: Warn) -> Inflow:
    history = wind.history
    if wind.ref_height is None and (history.exponent.any() or history.vertical_shear.any()):
        warn("the wind does not state the height that its shear refers to, so the model's hub height is taken")
    if wind.ref_length is None and (history.horizontal_shear.any() or history.vertical_shear.any()):
        warn("the wind does not state the length that its shear refers to, so the rotor's diameter is taken")
    wind = wind.for_rotor(round(reach.hub_height, 3), reach.diameter)
    assert wind.ref_height is not None and wind.ref_length is not None
    keys = {"WindType": "2", "FileName_Uni": f'"{UNIFORM_FILE}"'}
    keys |= {"RefHt_Uni": number_text(wind.ref_height), "RefLength": number_text(wind.ref_length)}
    first = history.at(np.zeros(1))
    start = abs(float(first.speed[0] + first.gust[0]))
    if wind.facts and not wind.periodic:  # a standard condition, which is named after the speed that it starts from
        if duration < (end := _last_change(history)):
            warn(f"the run ends at {duration:g} s, and the wind's transient at {end:g} s", "lengthen duration=")
        return Inflow(keys, wind, start, start)
    series = wind.hub_series()
    mean = round(float(np.linalg.norm([series[component].mean() for component in "uvw"])), 2)
    if wind.periodic:
        return Inflow(keys, _repeated(wind, duration, limits), mean, mean)
    if 0 < wind.duration < duration:
        warn(f"the wind ends at {wind.duration:g} s, and its last row holds until the run ends at {duration:g} s")
    return Inflow(keys, wind, float(round(mean)) if wind.duration else mean, start)


def _last_change(history: History) -> float:
    changes = np.flatnonzero(np.diff(np.array(history[1:])).any(axis=0))
    return float(history.time[changes[-1] + 1]) if changes.size else 0.0


def _repeated(wind: UniformWind, duration: float, limits: Limits) -> UniformWind:
    """InflowWind holds a uniform file's last row, so each period is written out."""
    periods = math.ceil(duration / wind.duration - 1e-9)
    if periods <= 1:
        return wind
    limits.check("array", periods * len(wind.history.time) * len(wind.history), "values")
    # Time gains a period with each turn, and so does a direction that has gone round the circle.
    turn, row = np.divmod(np.arange(periods * (len(wind.history.time) - 1) + 1), len(wind.history.time) - 1)
    return replace(wind, history=History(*(column[row] + turn * (column[-1] - column[0]) for column in wind.history)))


def digest_of(source: Source | None) -> str:
    """Differs whenever the file's velocities would."""
    digest = hashlib.sha256()
    if isinstance(source, UniformWind):
        digest.update(np.array(source.history).tobytes())
    elif isinstance(source, FullField):
        digest.update(repr((source.grid, source.time_step, source.mean_speed, source.hub_height)).encode())
        digest.update(bytes([source.periodic]))
        for packed in filter(None, (source.plane, source.tower)):
            for array in (*packed.stored, packed.scale, packed.offset):
                digest.update(array.tobytes())
    elif source:
        digest.update(repr((source.turbulence, source.grid, source.record)).encode())
    return digest.hexdigest()


def write_wind(source: Source, folder: Path) -> None:
    if isinstance(source, UniformWind):
        write_text(folder / UNIFORM_FILE, uniform_text(source))
    elif isinstance(source, FullField):
        write_bts(source, folder / FIELD_FILE)
    else:
        field = turbulent_field(source.turbulence, source.grid, source.record, limits=source.limits)
        write_bts(field, folder / FIELD_FILE)
