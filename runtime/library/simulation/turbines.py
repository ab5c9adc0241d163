"""TURBINE."""

import math
from collections import defaultdict
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

from windlang.runtime.declare.declarations import checks, function
from windlang.runtime.library.simulation.settings import (
    AIR,
    CONTROLLER,
    FLEXIBLE_PARTS,
    HOLDERS,
    LOCK,
    PARTS,
    ROTOR,
    LoadModel,
    TurbineOrFile,
)
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.errors import Warn
from windlang.stdlib.rotor.geometry import Rotor
from windlang.stdlib.simulation.structure import check_beam
from windlang.stdlib.simulation.turbine import BLADES, Turbine

_SOURCE = TurbineOrFile("source", default=None, about="a file is the .fst of an OpenFAST or a FAST 7 model")
_MODEL = LoadModel(_SOURCE)
_FLEXIBLE = (CONTROLLER, *chain(*FLEXIBLE_PARTS.values()))
_SETTINGS = (*chain(*PARTS.values()), *AIR, LOCK, _MODEL, ROTOR, *_FLEXIBLE)
# The modes that a file gave for a stiffness no longer hold once it, or the mass, has changed.
_DIRECTIONS = {"structure": ("flap", "edge"), "tower": ("fore_aft", "side")}
_SAME_LENGTH = 0.01  # as a share


@function(
    "TURBINE",
    _SOURCE,
    *_SETTINGS,
    example='INCLUDE "swrt/turbines.wind"\nPRINT TURBINE(swrt_a, shaft_offset=0.09, lock="furl")',
    needs_session=True,
)
def make_turbine(workspace: Workspace, source: str | Rotor | Turbine | None, *values: Any) -> Turbine:
    """A turbine for SIMULATE: read from a .fst file, or built round a rotor. Named values replace its own.

    The speed is free once there is a generator table, the yaw once there is a nacelle_inertia, and the furl once
    there is a tail_inertia. Places are [x, y, z] from the tower top: downwind, to the left looking downwind, and up.
    An OpenFAST model, a controller or any of the values after it make the model "blades"; otherwise it is "disc".
    """
    changes: dict[str, Any] = {each.name: value for each, value in zip(_SETTINGS, values, strict=True)}
    if source is None and changes["rotor"] is not None and changes["model"] in (None, *_MODEL.words):
        source, changes["rotor"] = changes["rotor"], None
    first, model = _MODEL.sort_out(source, changes["model"])
    changes["model"] = model = model or (BLADES if any(changes[each.name] is not None for each in _FLEXIBLE) else None)
    turbine = _read(workspace, workspace.locate(first), model) if isinstance(first, str) else first
    if changes["rotor"] is not None:
        turbine = _with_rotor(changed(turbine, {}), changes["rotor"], workspace.warn)
    turbine = changed(turbine, changes)
    turbine.check()
    return turbine


def changed(model: Rotor | Turbine, changes: dict[str, Any]) -> Turbine:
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
    if "structure" in parts and turbine.structure.blade_mass_density is not None:
        from windlang.stdlib.simulation.aeroelastic.blade_modes import summed_up

        check_beam(turbine.structure)
        stated = {name: value for name, value in given.items() if HOLDERS.get(name) == "blades"}
        turbine = replace(turbine, blades=summed_up(turbine)._replace(**stated))
    return turbine


def _with_rotor(turbine: Turbine, rotor: Rotor, warn: Warn) -> Turbine:
    from windlang.stdlib.simulation.aeroelastic.blade_modes import summed_up

    old = turbine.rotor
    kept = {name: getattr(old, name) for name in ("cone", "tilt", "hub_height", "density", "viscosity")}
    turbine = replace(turbine, rotor=replace(rotor, **kept))
    length, old_length = (each.tip_radius - each.hub_radius for each in (rotor, old))
    stretches = turbine.structure.blade_mass_density is not None
    if turbine.blades.blade_mass and not math.isclose(length, old_length, rel_tol=_SAME_LENGTH):
        fate = "its mass and stiffness are stretched to fit" if stretches else "its mass and inertia stay as they are"
        warn(f"this blade is {length:.4g} m long, and the turbine's {old_length:.4g} m: {fate}", "give it its own")
    return replace(turbine, blades=summed_up(turbine)) if stretches else turbine


def _by_part(turbine: Turbine, given: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """The values for each part that changes, with those that follow from them."""
    parts: dict[str, dict[str, Any]] = defaultdict(dict)
    for name in given.keys() & HOLDERS.keys():
        parts[HOLDERS[name]][name] = given[name]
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
