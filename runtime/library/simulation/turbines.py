"""TURBINE, and turbines as values."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from windlang.runtime.declare.declarations import checks, function, plots, value_kind
from windlang.runtime.library.simulation.settings import AIR, LOCK, PARTS, START, TurbineOrFile
from windlang.runtime.session.workspace import Workspace
from windlang.runtime.values.model import Value
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.plots.figure import Curve, Figure, Panel
from windlang.stdlib.rotor.geometry import Rotor
from windlang.stdlib.simulation.turbine import Turbine

_SETTINGS = (*(parameter for parameters in PARTS.values() for parameter in parameters), *AIR, LOCK)


@function(
    "TURBINE",
    TurbineOrFile("model", about="a file is the .fst of a FAST 7 model"),
    *_SETTINGS,
    example='INCLUDE "swrt/turbines.wind"\nPRINT TURBINE(swrt_a, shaft_offset=0.09, lock="furl")',
    needs_session=True,
)
def make_turbine(workspace: Workspace, model: str | Rotor | Turbine, *values: Value) -> Turbine:
    """A turbine for SIMULATE: read from a FAST 7 model, or built round a rotor. Named values replace the model's.

    The speed is free once there is a generator table, the yaw once there is a nacelle_inertia, and the furl once
    there is a tail_inertia. Places are [x, y, z] from the tower top: downwind, to the left looking downwind, and up.
    """
    turbine = _read(workspace, workspace.locate(model)) if isinstance(model, str) else model
    changes = {each.name: value for each, value in zip(_SETTINGS, values, strict=True)}
    turbine = changed(turbine, changes)
    turbine.check()
    return turbine


def changed(model: Rotor | Turbine, changes: dict[str, Value]) -> Turbine:
    """The turbine with the named values that are not None."""
    turbine = Turbine.holding(model) if isinstance(model, Rotor) else model
    given = {name: value for name, value in changes.items() if value is not None}
    parts: dict[str, Any] = {
        part: getattr(turbine, part)._replace(**{each.name: given[each.name] for each in listed if each.name in given})
        for part, listed in PARTS.items()
    }
    air = {each.name: given[each.name] for each in AIR if each.name in given}
    if "shaft_tilt" in given:
        air["tilt"] = 0.0 - given["shaft_tilt"]
    rotor = replace(turbine.rotor, **air) if air else turbine.rotor
    return replace(turbine, rotor=rotor, locked=given.get(LOCK.name, turbine.locked), **parts)


def _read(workspace: Workspace, path: Path) -> Turbine:
    from windlang.stdlib.formats.fast.fast_model import read_model

    return read_model(path, locate=workspace.locate, warn=workspace.warn)


@checks(".fst")
def check_model(workspace: Workspace, path: Path) -> None:
    from windlang.stdlib.formats.fast.fast_model import read_own_wind

    turbine = _read(workspace, path)
    turbine.check()
    if turbine.wind_file:
        read_own_wind(turbine, locate=workspace.locate, warn=workspace.warn)


def _field(part: str, name: str) -> Callable[[Turbine], object]:
    def read(turbine: Turbine) -> object:
        value = getattr(getattr(turbine, part), name)
        if value is None:
            raise WindlangError(f"this turbine has no {name}")
        return value

    return read


_FIELDS = {
    "name": lambda turbine: turbine.name,
    "rotor": lambda turbine: turbine.rotor,
    "free": lambda turbine: turbine.free,
    "duration": lambda turbine: turbine.duration or np.nan,
    **{each.name: _field(part, each.name) for part, listed in (*PARTS.items(), ("rotor", AIR)) for each in listed},
}


@value_kind(Turbine, "a turbine", _FIELDS)
def show_turbine(turbine: Turbine) -> Iterator[str]:
    rotor, blades, tail, inertias = turbine.rotor, turbine.blades, turbine.tail, turbine.inertias
    yield (
        f"{turbine.name or 'Turbine'}: {rotor.blades:.4g} blades, tip radius {rotor.tip_radius:.5g} m, "
        f"pitch {blades.pitch:.4g} deg, air density {rotor.density:.4g} kg/m^3"
    )
    yield f"  free to move: {', '.join(turbine.free) or 'nothing'}"
    starts = ((each, getattr(turbine.start, each.name)) for each in START)
    yield "  starts from: " + ", ".join(f"{each.name} {value:.4g}" for each, value in starts if value is not None)
    yield f"  inertia: {inertias.rotor:.5g} kg m^2 about the shaft, {inertias.nacelle:.5g} about the yaw axis"
    if turbine.has_tail:
        hinged = f", {tail.tail_inertia:.5g} kg m^2 about its hinge" if tail.tail_inertia else ""
        yield f"  tail: {tail.tail_mass:.4g} kg{hinged}, with a fin of {tail.fin_area:.4g} m^2"
    options = {
        f"blade flap at {blades.flap_frequency:.3g} Hz": blades.flap_frequency,
        f"elastic twist with GJ {blades.torsion_stiffness:.4g} N m^2": blades.torsion_stiffness,
        "inflow that answers moments": blades.inflow_moments,
        "wake growth": tail.wake_growth,
    }
    yield f"  options: {', '.join(name for name, used in options.items() if used) or 'none'}"
    if turbine.wind_file:
        yield f"  runs for {turbine.duration:g} s in {turbine.wind_file[0]}"


@plots(Turbine)
def plot_turbine(turbine: Turbine) -> Figure:
    speeds, torques = turbine.drivetrain.generator_rpm, turbine.drivetrain.generator_torque
    if speeds is None or torques is None:
        raise WindlangError("this turbine has no generator table to draw", "PLOT its rotor instead")
    panel = Panel("generator speed (rpm)", "generator torque (N m)", (Curve(speeds, torques),))
    return Figure(turbine.name or "Turbine", (panel,))
