"""The Bladed-style binary full field, .wnd, with its summary, .sum, and its tower points, .twr."""

import math
import struct
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Location, Warn, WindlangError
from windlang.stdlib.formats.common.safe_writing import whole_file
from windlang.stdlib.formats.common.text import Locate
from windlang.stdlib.formats.wind.binary_field import FieldFile, as_int16, open_field, single
from windlang.stdlib.formats.wind.bladed_summary import Summary, read_summary, summary_text
from windlang.stdlib.formats.wind.field_marks import NEW_HEADER
from windlang.stdlib.wind.field import FullField, Grid, Packed

_COUNTS_A_SIGMA = 1000  # an integer of the data is a thousandth of the standard deviation that the TI states
_COMPONENTS = {1: 1, 2: 1, 3: 3, 5: 3}  # by turbulence model, where the header does not count them
_IMPROVED_VON_KARMAN = 4  # TurbSim writes this model whatever the spectrum, as only its header holds intensities
_MODEL_BYTES = {7: 8, 8: 64}  # that end the headers of the general Kaimal and the Mann model
_GRID = "3fif12x8x2i"
_TOWER_HEADER = "3f2i4f"


class _Header(NamedTuple):
    components: int
    dz: float
    dy: float
    dx: float
    half_steps: int
    speed: float
    nz: int
    ny: int
    intensities: tuple[float, ...] = (0.0, 0.0, 0.0)


def read_bladed(path: Path, tower: bool, warn: Warn, locate: Locate) -> FullField:
    with open_field(path) as file:
        (first,) = file.take("h")
        header = _new_header(file, Location(path), warn) if first == NEW_HEADER else _old_header(file, -first)
        ny, nz = file.count("points across", header.ny), file.count("points upward", header.nz)
        dy, dz = file.spacing("spacing across", header.dy, ny), file.spacing("spacing upward", header.dz, nz)
        speed = file.positive("mean speed", header.speed)
        time_step = file.positive("time step", header.dx / speed)
        # The header counts pairs of steps, so only the file's length shows an odd one.
        steps = 2 * file.count("pairs of steps", header.half_steps, 0)
        steps += file.steps_held(nz, ny, header.components) > steps
        stored = file.data(file.count("steps", steps), nz, ny, header.components)

    hint = (
        "the two belong together. A file that Bladed itself made has no summary, "
        "and holds unscaled turbulence for a scaling file, which windlang does not read"
    )
    summary = read_summary(_beside(path, ".sum", hint, locate), warn)
    if abs(summary.mean_speed - speed) > 0.1 + 1e-6:
        message = f"UBAR is {summary.mean_speed:g} m/s, but {path.name} has a mean speed of {speed:g} m/s"
        raise WindlangError(message, "the two files may come from different runs", summary.speed_location)
    grid = Grid(ny, nz, dy, dz, summary.hub_height - summary.height_offset - (nz - 1) * dz / 2)
    if grid.bottom < 0:
        warn(f"the grid reaches {-grid.bottom:g} m below the ground", "check the summary's heights", Location(path))
    intensities = [
        own if own > 0 else other for own, other in zip(header.intensities, summary.intensities, strict=True)
    ]
    plane = _packed(stored[:, :, ::-1] if summary.clockwise else stored, speed, intensities, summary)
    below = None
    if tower:
        tower_path = _beside(path, ".twr", "leave out tower= to read the grid alone", locate)
        below = _read_tower(tower_path, header, grid, steps, summary, warn)
    origin = "Bladed-style full field"
    return FullField(path.name, grid, time_step, speed, summary.hub_height, summary.periodic, plane, below, origin)


def _beside(path: Path, suffix: str, hint: str, locate: Locate) -> Path:
    name = path.with_suffix(suffix).name
    try:
        return locate(name, path.parent)
    except WindlangError:
        raise WindlangError(f"this field needs {name} beside it", hint, Location(path)) from None


def _old_header(file: FieldFile, components: int) -> _Header:
    dz, dy, dx, half_steps, speed, nz, ny = file.take("5h10x2h" + "12x" * (components == 3))
    return _Header(components, dz / 1000, dy / 1000, dx / 1000, half_steps, speed / 10, nz // 1000, ny // 1000)


def _new_header(file: FieldFile, location: Location, warn: Warn) -> _Header:
    (model,) = file.take("h")
    intensities = [0.0, 0.0, 0.0]
    if model == _IMPROVED_VON_KARMAN:
        components, *intensities = file.take("i12x3f")
    elif model in _MODEL_BYTES:
        (components,) = file.take("4xi")
    else:
        components = _COMPONENTS.get(model, 3)
        if model not in _COMPONENTS:
            warn(f"the header names turbulence model {model}, which is unknown", "it is read like model 3", location)
    if components not in (1, 2, 3):
        raise file.error(f"the header gives {components} as the number of components")
    grid = file.take(f"{_GRID}{24 * (components == 3) + _MODEL_BYTES.get(model, 0)}x")
    checked = tuple(file.finite("turbulence intensity", intensity) for intensity in intensities)
    return _Header(components, *grid)._replace(intensities=checked)


def _scaling(speed: float, intensities: Floats) -> tuple[Floats, Floats]:
    return speed * intensities / (100 * _COUNTS_A_SIGMA), np.array([speed, 0.0, 0.0])


def _packed(stored: NDArray[Any], speed: float, intensities: list[float], summary: Summary) -> Packed:
    signs = np.array([1, -1 if summary.left_handed else 1, 1])
    return Packed(stored, *_scaling(speed, signs * np.array(intensities)))


def _read_tower(path: Path, field: _Header, grid: Grid, steps: int, summary: Summary, warn: Warn) -> Packed:
    with open_field(path) as file:
        dz, dx, top, own_steps, points, speed, *intensities = file.take(_TOWER_HEADER)
        for what, own, other, tolerance in (
            ("number of components", 3, field.components, 0),
            ("number of steps", own_steps, steps, 0),
            ("spacing upward", dz, grid.dz, 1e-4),
            ("spacing downwind", dx, field.dx, 1e-4),
            ("height of the grid's bottom", top, grid.bottom, 1e-4),
            ("mean speed", speed, field.speed, 1e-4),
        ):
            if not math.isclose(own, other, rel_tol=tolerance):
                message = f"the {what} is {own:g} for the tower, but {other:g} for the field"
                raise file.error(message, "the two files may come from different runs")
        stored = file.data(steps, file.count("tower points", points), 3)
        intensities = [file.finite("turbulence intensity", intensity) for intensity in intensities]
    if summary.left_handed:
        message = "the left-hand rule negates v on the tower too, which InflowWind leaves out"
        warn(message, "below the grid, InflowWind's v has the opposite sign to this and to the .bts", Location(path))
    return _packed(stored, field.speed, intensities, summary)


def bladed_paths(field: FullField, path: Path) -> list[Path]:
    """The files that `write_bladed` writes."""
    return [path, path.with_suffix(".sum"), *([path.with_suffix(".twr")] if field.tower else [])]


def write_bladed(field: FullField, path: Path) -> None:
    """Write a field with TurbSim's header, its summary, and any tower points."""
    grid, speed = field.grid, float(np.float32(field.mean_speed))
    intensities = _intensities(field)
    scale, offset = _scaling(speed, intensities)
    dx, points = speed * field.time_step, grid.ny * grid.nz
    height_offset = field.hub_height - (grid.bottom + grid.top) / 2
    summary = Summary(field.hub_height, field.mean_speed, tuple(intensities), height_offset, field.periodic)
    with ExitStack() as stack:
        # None of the files takes its place before all are written.
        plane_file, summary_file, *tower_files = (
            stack.enter_context(whole_file(each)) for each in bladed_paths(field, path)
        )
        summary_file.write(summary_text(summary).encode())
        latitude, roughness = 0.0, 0.03  # no reader uses them
        model = (NEW_HEADER, _IMPROVED_VON_KARMAN, 3, latitude, roughness, (grid.bottom + grid.top) / 2, *intensities)
        plane_file.write(struct.pack("<2hi6f", *model))
        plane_file.write(struct.pack(f"<{_GRID}24x", grid.dz, grid.dy, dx, field.steps // 2, speed, grid.nz, grid.ny))
        for file in tower_files:
            sizes = (grid.dz, dx, grid.bottom, field.steps, field.tower_points)
            file.write(struct.pack(f"<{_TOWER_HEADER}", *sizes, speed, *intensities))
        for block in field.blocks():
            counts = (block - offset) / scale
            plane_file.write(as_int16(counts[:, :points]))
            for file in tower_files:
                file.write(as_int16(counts[:, points:]))
        for file in (plane_file, summary_file, *tower_files):
            file.flush()


def _intensities(field: FullField) -> Floats:
    """Those measured at the hub, in percent, raised where the field's extremes would not fit the integers."""
    hub, (lowest, highest) = field.hub_series(), field.extremes()
    mean = np.array([field.mean_speed, 0.0, 0.0])
    widest = np.maximum(highest - mean, mean - lowest)
    deviations = np.maximum([hub[name].std() for name in "uvw"], widest * _COUNTS_A_SIGMA / 32_000)
    return single(np.maximum(np.ceil(1e6 * deviations / field.mean_speed), 1) / 1e4)
