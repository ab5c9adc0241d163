"""Winds as values: reading, showing and sampling them."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from windlang.runtime.declare.declarations import checks, function, plots, value_kind
from windlang.runtime.declare.parameters import FileName, Flag, Instance, Number, Numbers
from windlang.runtime.evaluate.context import Context
from windlang.runtime.library.wind.iec_command import SAMPLE
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.table import Table
from windlang.stdlib.wind.base import Wind, velocity_table
from windlang.stdlib.wind.field import FullField
from windlang.stdlib.wind.picture import field_figure, uniform_figure
from windlang.stdlib.wind.uniform import UniformWind


def _hub_height(wind: Wind) -> float:
    if wind.hub_height is None:
        raise WindlangError(f"{wind.name} does not state its height", "read it with ref_height=, in m")
    return wind.hub_height


_FIELDS: dict[str, Callable[[Wind], object]] = {
    "name": lambda wind: wind.name,
    "duration": lambda wind: wind.duration,
    "hub_height": _hub_height,
    "hub": lambda wind: wind.hub_series(),
}
_GRID_FIELDS: dict[str, Callable[[FullField], object]] = {
    "mean_speed": lambda field: field.mean_speed,
    "step": lambda field: field.time_step,
    "periodic": lambda field: field.periodic,
    "y": lambda field: field.grid.y,
    "z": lambda field: field.grid.z,
}
_UNITS = {"duration": "s", "hub_height": "m"}
_GRID_UNITS = {"mean_speed": "m/s", "step": "s", "y": "m", "z": "m"}


@value_kind(Wind, "a wind", _FIELDS, units=_UNITS)
@value_kind(FullField, "a wind", {**_FIELDS, **_GRID_FIELDS}, units=_UNITS | _GRID_UNITS)
def show_wind(wind: Wind) -> list[str | Table]:
    return wind.summary()


plots(UniformWind)(uniform_figure)
plots(FullField)(field_figure)


@function(
    "READ_WIND",
    FileName("file"),
    Flag("tower", default=False, about="whether to read the .twr beside a Bladed-style field"),
    Number("ref_height", unit="m", above=0, default=None, about="the hub height that a uniform file was made for"),
    Number("ref_length", unit="m", above=0, default=None, about="the rotor diameter that a uniform file was made for"),
    needs_session=True,
    example=f'{SAMPLE}\nSAVE EOGr, "gust.wnd"\nPRINT READ_WIND("gust.wnd")',
)
def read(workspace: Workspace, name: str, tower: bool, ref_height: float | None, ref_length: float | None) -> Wind:
    """Read a uniform wind file, a Bladed-style .wnd with its .sum, or a TurbSim .bts. The content tells which.

    Every wind has the fields `name`, `duration`, `hub_height` and `hub`, a table of the wind at the hub against time.
    A full field also has `mean_speed`, `step`, `periodic`, and its grid's `y` and `z`.
    """
    from windlang.stdlib.formats.wind.wind_files import read_wind

    return read_wind(
        workspace.locate(name),
        tower=tower,
        ref_height=ref_height,
        ref_length=ref_length,
        warn=workspace.warn,
        locate=workspace.locate,
    )


@function(
    "VELOCITY",
    Instance("wind", Wind, "a wind"),
    Numbers("t", unit="s"),
    Numbers("x", unit="m", default=0.0, about="downwind"),
    Numbers("y", unit="m", default=0.0, about="to the left, looking downwind"),
    Numbers("z", unit="m", default=None, about="above the ground; the hub height unless given"),
    example=f"{SAMPLE}\nPRINT VELOCITY(EWSV+12.0, t=16, z=[10, 18, 26])",
    keeps_rows="t x y z",
)
def velocity(context: Context, wind: Wind, t: Floats, x: Floats, y: Floats, z: Floats | None) -> Table:
    """Sample a wind. The table has a row for each point: time, u, v, w, horizontal speed, direction, x, y and z."""
    if z is None and wind.hub_height is None and not (np.any(x) or np.any(y)):
        # At its reference point, a uniform wind is the same whatever its reference sizes are.
        wind, height = wind.for_rotor(1.0, 1.0), np.array(1.0)
        places = []
    else:
        height = np.asarray(_hub_height(wind) if z is None else z)
        places = [("x", x), ("y", y), ("z", height)]
    u, v, w = map(np.atleast_1d, wind.velocity(t, x, y, height, warn=context.warn))
    context.limits.check("array", 9 * len(u), "values")
    table = velocity_table(wind.name, np.broadcast_to(t, u.shape), u, v, w)
    for title, values in places:
        table = table.with_channel(title, "m", np.broadcast_to(values, u.shape))
    return table


def _is_wind(path: Path) -> bool:
    from windlang.stdlib.formats.wind.wind_files import is_wind

    return is_wind(path)


@checks(".wnd", ".sum", ".bts", ".hh", recognises=_is_wind)
def check_wind_file(workspace: Workspace, path: Path) -> None:
    from windlang.stdlib.formats.wind.wind_files import check_wind

    check_wind(path, workspace.warn, workspace.locate)
