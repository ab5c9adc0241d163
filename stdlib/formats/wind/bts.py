"""TurbSim's binary full-field file, .bts."""

import struct
from pathlib import Path

import numpy as np

from windlang.stdlib.formats.common.safe_writing import whole_file
from windlang.stdlib.formats.wind.binary_field import as_int16, open_field, single
from windlang.stdlib.formats.wind.field_marks import NOT_PERIODIC, PERIODIC
from windlang.stdlib.wind.field import FullField, Grid, Packed

_HEADER = "h4i6f6fi"
_SPAN = 65_500  # of the integers, with room for rounding


def read_bts(path: Path) -> FullField:
    with open_field(path) as file:
        kind, nz, ny, tower_points, steps, dz, dy, time_step, speed, hub, bottom, *scaling, text = file.take(_HEADER)
        points = file.count("points across", ny) * file.count("points upward", nz)
        grid = Grid(
            ny,
            nz,
            file.spacing("spacing across", dy, ny),
            file.spacing("spacing upward", dz, nz),
            file.finite("height of the grid's bottom", bottom),
        )
        slopes, offsets = np.array(scaling[0::2]), np.array(scaling[1::2])
        if not (np.isfinite(scaling).all() and (np.abs(slopes) * 1e9 > 32768 + np.abs(offsets)).all()):
            raise file.error("the header's scaling gives no velocities that a wind can have")
        file.skip(text)
        stored = file.data(file.count("steps", steps), points + file.count("tower points", tower_points, 0), 3)
        scale, offset = 1 / slopes, -offsets / slopes
        return FullField(
            path.name,
            grid,
            file.positive("time step", time_step),
            file.positive("mean speed", speed),
            file.positive("hub height", hub),
            kind == PERIODIC,
            Packed(stored[:, :points].reshape(steps, nz, ny, 3), scale, offset),
            Packed(stored[:, points:], scale, offset) if tower_points else None,
            "TurbSim full field",
        )


def write_bts(field: FullField, path: Path) -> None:
    """Each component is spread over the whole range of the integers."""
    lowest, highest = field.extremes()
    middle = (lowest + highest) / 2
    # The floor keeps the offset of a steady component within single precision.
    slopes = single(_SPAN / np.maximum(highest - lowest, np.maximum(1e-2 * np.abs(middle), 1e-3)))
    offsets = single(-slopes * middle)
    grid, text = field.grid, f"Written by windlang: {field.origin}".encode("ascii", "replace")
    header = struct.pack(
        f"<{_HEADER}",
        PERIODIC if field.periodic else NOT_PERIODIC,
        *(grid.nz, grid.ny, field.tower_points, field.steps),
        *(grid.dz, grid.dy, field.time_step, field.mean_speed, field.hub_height, grid.bottom),
        *np.column_stack([slopes, offsets]).flat,
        len(text),
    )
    with whole_file(path) as file:
        file.write(header + text)
        for block in field.blocks():
            file.write(as_int16(block * slopes + offsets))
