"""The natural picture of a wind: its speed and its direction, since u alone falls when a wind turns."""

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.plots.figure import Curve, Figure, Panel
from windlang.stdlib.table import Table
from windlang.stdlib.wind.field import FullField
from windlang.stdlib.wind.uniform import UniformWind

_SPEED = "horizontal speed (m/s)"


def field_figure(field: FullField) -> Figure:
    return Figure(field.name, _against_time(field.hub_series()))


def uniform_figure(wind: UniformWind) -> Figure:
    history = wind.history
    changes = np.flatnonzero(np.diff(history[1:]).any(axis=0))
    if not changes.size:
        return Figure(wind.name, (*_profile(wind), *_against_time(wind.at_hub(np.array([0.0, wind.duration or 10.0])))))
    time = history.time[: changes[-1] + 2]
    # Show that the last row holds, but not for so long that a transient is squeezed.
    time = time if wind.periodic else np.append(time, time[-1] + 0.1 * (time[-1] - time[0]))
    return Figure(wind.name, _against_time(wind.at_hub(time), _at_tips(wind, time)))


def _against_time(hub: Table, elsewhere: tuple[Curve, ...] = ()) -> tuple[Panel, ...]:
    speeds = (Curve(hub["time"], hub["speed"], "hub" if elsewhere else ""), *elsewhere)
    directions = (Curve(hub["time"], hub["direction"]),)
    return Panel("time (s)", _SPEED, speeds), Panel("time (s)", "direction (deg)", directions)


def _horizontal_speed(wind: UniformWind, time: float | Floats, y: float, z: float | Floats) -> Floats:
    u, v, _ = wind.velocity(time, 0.0, y, z)
    return np.hypot(u, v)


def _at_tips(wind: UniformWind, time: Floats) -> tuple[Curve, ...]:
    """A linear shear does not show at the hub."""
    if wind.ref_height is None or wind.ref_length is None:
        return ()
    hub, radius = wind.ref_height, wind.ref_length / 2
    places: dict[str, tuple[float, float]] = {}
    if wind.history.vertical_shear.any():
        places |= {"top": (0.0, hub + radius), "bottom": (0.0, hub - radius)}
    if wind.history.horizontal_shear.any():
        places |= {"left": (radius, hub), "right": (-radius, hub)}
    return tuple(Curve(time, _horizontal_speed(wind, time, y, z), label) for label, (y, z) in places.items())


def _profile(wind: UniformWind) -> tuple[Panel, ...]:
    if wind.ref_height is None or wind.ref_length is None:
        return ()
    heights = np.linspace(0.0, wind.ref_height + wind.ref_length / 2, 101)[1:]
    return (Panel(_SPEED, "height (m)", (Curve(_horizontal_speed(wind, 0.0, 0.0, heights), heights),)),)
