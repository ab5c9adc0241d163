"""TURBINE, and turbines as values."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from windlang.runtime.declare.declarations import checks, function, plots, value_kind
from windlang.runtime.library.simulation.controllers import plot_controller
from windlang.runtime.library.simulation.settings import (
    AIR,
    CONTROLLER,
    FLEXIBLE_PARTS,
    LOCK,
    PARTS,
    START,
    LoadModel,
    TurbineOrFile,
)
from windlang.runtime.session.workspace import Workspace
from windlang.runtime.values.model import Value
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.plots.figure import Curve, Figure, Panel
from windlang.stdlib.rotor.geometry import Rotor
from windlang.stdlib.simulation.structure import check_beam
from windlang.stdlib.simulation.turbine import BLADES, Turbine

_SOURCE = TurbineOrFile("source", default=None, about="a file is the .fst of an OpenFAST or a FAST 7 model")
_MODEL = LoadModel(_SOURCE)
_FLEXIBLE = (CONTROLLER, *chain(*FLEXIBLE_PARTS.values()))
_SETTINGS = (*chain(*PARTS.values()), *AIR, LOCK, _MODEL, *_FLEXIBLE)
_HOLDERS = {each.name: part for part, listed in (*PARTS.items(), *FLEXIBLE_PARTS.items()) for each in listed}
# The modes that a file gave for a stiffness no longer hold once it, or the mass, has changed.
_DIRECTIONS = {"structure": ("flap", "edge"), "tower": ("fore_aft", "side")}


@function(
    "TURBINE",
    _SOURCE,
    *_SETTINGS,
    example='INCLUDE "swrt/turbines.wind"\nPRINT TURBINE(swrt_a, shaft_offset=0.09, lock="furl")',
    needs_session=True,
)
def make_turbine(workspace: Workspace, source: str | Rotor | Turbine | None, *values: Value) -> Turbine:
    """A turbine for SIMULATE: read from a .fst file, or built round a rotor. Named values replace its own.

    The speed is free once there is a generator table, the yaw once there is a nacelle_inertia, and the furl once
    there is a tail_inertia. Places are [x, y, z] from the tower top: downwind, to the left looking downwind, and up.
    An OpenFAST model, a controller or any of the values after it make the model "blades"; otherwise it is "disc".
    """
    changes = {each.name: value for each, value in zip(_SETTINGS, values, strict=True)}
    first, model = _MODEL.sort_out(source, changes["model"])
    changes["model"] = model = model or (BLADES if any(changes[each.name] is not None for each in _FLEXIBLE) else None)
    turbine = _read(workspace, workspace.locate(first), model) if isinstance(first, str) else first
    turbine = changed(turbine, changes)
    turbine.check()
    return turbine


def changed(model: Rotor | Turbine, changes: dict[str, Value]) -> Turbine:
    """The turbine with the named values that are not None."""
    turbine = Turbine.holding(model) if isinstance(model, Rotor) else model
    given = {name: value for name, value in changes.items() if value is not None}
    parts: dict[str, Any] = {name: given[name] for name in ("model", "controller") if name in given}
    for part, values in _by_part(turbine, given).items():
        parts[part] = getattr(turbine, part)._replace(**values)
    air = {each.name: given[each.name] for each in AIR if each.name in given}
    if "shaft_tilt" in given:
        air["tilt"] = 0.0 - given["shaft_tilt"]
    rotor = replace(turbine.rotor, **air) if air else turbine.rotor
    turbine = replace(turbine, rotor=rotor, locked=given.get(LOCK.name, turbine.locked), **parts)
    if "structure" in parts:
        from windlang.stdlib.simulation.aeroelastic.blade_modes import summed_up

        check_beam(turbine.structure)
        stated = {name: value for name, value in given.items() if _HOLDERS.get(name) == "blades"}
        turbine = replace(turbine, blades=summed_up(turbine)._replace(**stated))
    return turbine


def _by_part(turbine: Turbine, given: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """The values for each part that changes, with those that follow from them."""
    parts: dict[str, dict[str, Any]] = defaultdict(dict)
    for name in given.keys() & _HOLDERS.keys():
        parts[_HOLDERS[name]][name] = given[name]
    if "rpm" in given:
        parts["start"]["steady"] = False
    if "pitch" in given:
        parts["start"]["pitch"] = given["pitch"]
    if "yaw" in given and turbine.nacelle.yaw_drive:
        parts["nacelle"].setdefault("yaw_neutral", given["yaw"])
    if "fore_aft_stiffness" in given and turbine.tower.fore_aft_stiffness is turbine.tower.side_stiffness:
        parts["tower"].setdefault("side_stiffness", given["fore_aft_stiffness"])
    for part in parts.keys() & _DIRECTIONS.keys():
        values = parts[part]
        reweighed = any(name.endswith(("_mass_density", "_stations")) for name in values)
        for way in _DIRECTIONS[part]:
            second = getattr(getattr(turbine, part), f"second_{way}", None)
            if reweighed or f"{way}_stiffness" in values:
                values[f"{way}_shape"], second = None, second and second._replace(shape=None)
            if second:
                values[f"second_{way}"] = second._replace(damping=None) if f"{way}_damping" in values else second
    return parts


def _read(workspace: Workspace, path: Path, model: str | None = None) -> Turbine:
    from windlang.stdlib.formats.fast.fast_model import read_model

    return read_model(path, model, locate=workspace.locate, warn=workspace.warn)


@checks(".fst")
def check_model(workspace: Workspace, path: Path) -> None:
    from windlang.stdlib.formats.fast.own_wind import read_own_wind

    turbine = _read(workspace, path)
    turbine.check()
    if turbine.wind_file or turbine.inflow_file:
        read_own_wind(turbine, locate=workspace.locate, warn=workspace.warn)


def _field(part: str, name: str) -> Callable[[Turbine], object]:
    def read(turbine: Turbine) -> object:
        value = getattr(getattr(turbine, part) if part else turbine, name)
        if value is None:
            raise WindlangError(f"this turbine has no {name}")
        return value

    return read


def _frequency(mode: str) -> Callable[[Turbine], object]:
    def read(turbine: Turbine) -> object:
        from windlang.stdlib.simulation.aeroelastic.frequencies import natural_frequencies

        return natural_frequencies(turbine)[mode]

    return read


_FIELDS = {
    "name": lambda turbine: turbine.name,
    "rotor": lambda turbine: turbine.rotor,
    "free": lambda turbine: turbine.free,
    "duration": lambda turbine: turbine.duration or np.nan,
    **{f"{mode}_frequency": _frequency(mode) for mode in ("edge", "fore_aft", "side")},
    **{name: _field("", name) for name in ("model", "controller")},
    **{name: _field(part, name) for name, part in _HOLDERS.items()},
    **{each.name: _field("rotor", each.name) for each in AIR},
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
    places = [f"{each.name} {value:.4g}" for each, value in starts if value is not None]
    if turbine.model == BLADES and "speed" in turbine.free and (turbine.start.steady or turbine.start.rpm is None):
        places = ["its operating point", *places[-2:]]
    yield f"  starts from: {', '.join(places)}"
    yield f"  inertia: {inertias.rotor:.5g} kg m^2 about the shaft, {inertias.nacelle:.5g} about the yaw axis"
    if turbine.has_tail:
        hinged = f", {tail.tail_inertia:.5g} kg m^2 about its hinge" if tail.tail_inertia else ""
        yield f"  tail: {tail.tail_mass:.4g} kg{hinged}, with a fin of {tail.fin_area:.4g} m^2"
    yield from _show_structure(turbine) if turbine.model == BLADES else _show_options(turbine)
    if turbine.wind_file:
        yield f"  runs for {turbine.duration:g} s in {turbine.wind_file[0]}"


def _show_structure(turbine: Turbine) -> Iterator[str]:
    from windlang.stdlib.simulation.aeroelastic.frequencies import natural_frequencies

    masses = f"{turbine.blades.blade_mass:.6g} kg a blade, {turbine.total_top_mass:.6g} kg on the tower's top"
    yield f'  model "blades": {masses}'
    if modes := [f"{name} {hertz:.4g}" for name, hertz in natural_frequencies(turbine).items() if hertz]:
        yield f"  modes at rest, in Hz: {', '.join(modes).replace('_', '-')}"
    if controller := turbine.controller:
        yield f"  controller: {controller.rated_power / 1000:.5g} kW at {controller.rated_rpm:.4g} rpm"


def _show_options(turbine: Turbine) -> Iterator[str]:
    blades, tail = turbine.blades, turbine.tail
    options = {
        f"blade flap at {blades.flap_frequency:.3g} Hz": blades.flap_frequency,
        f"elastic twist with GJ {blades.torsion_stiffness:.4g} N m^2": blades.torsion_stiffness,
        "inflow that answers moments": blades.inflow_moments,
        "wake growth": tail.wake_growth,
    }
    yield f"  options: {', '.join(name for name, used in options.items() if used) or 'none'}"


@plots(Turbine)
def plot_turbine(turbine: Turbine) -> Figure:
    if turbine.controller:
        return plot_controller(turbine.controller, turbine.drivetrain.generator_efficiency)
    speeds, torques = turbine.drivetrain.generator_rpm, turbine.drivetrain.generator_torque
    if speeds is None or torques is None:
        raise WindlangError("this turbine has no generator table to draw", "PLOT its rotor instead")
    panel = Panel("generator speed (rpm)", "generator torque (N m)", (Curve(speeds, torques),))
    return Figure(turbine.name or "Turbine", (panel,))
