"""SAVE for winds, one by one and a folder at a time."""

from collections import Counter
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from windlang.runtime.declare.declarations import saves
from windlang.runtime.library.wind.load_cases import Conditions
from windlang.runtime.session.workspace import Workspace
from windlang.runtime.values.model import noun
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.formats.common.safe_writing import safe_name, write_text
from windlang.stdlib.wind.field import FullField
from windlang.stdlib.wind.turbulence import Record, Turbulence, load_case_grid, point_field, turbulent_field
from windlang.stdlib.wind.uniform import UniformWind

_SUFFIXES = (".wnd", ".hh", ".bts")


@saves(UniformWind, ".wnd", ".hh")
def save_uniform(workspace: Workspace, wind: UniformWind, path: Path) -> None:
    from windlang.stdlib.formats.wind.uniform_wind import uniform_text

    with workspace.writing(path):
        write_text(path, uniform_text(wind))
    if wind.periodic:
        message = f"{wind.name} repeats every {wind.duration:g} s, but {path.name} holds its last row from then on"
        workspace.warn(message, "a uniform file cannot repeat: make the duration as long as the run, or give ny=")


@saves(FullField, ".wnd")
def save_bladed(workspace: Workspace, field: FullField, path: Path) -> None:
    from windlang.stdlib.formats.wind.bladed import bladed_paths, write_bladed

    with ExitStack() as stack:
        for each in reversed(bladed_paths(field, path)):
            stack.enter_context(workspace.writing(each))
        write_bladed(field, path)


@saves(UniformWind, ".bts")
@saves(FullField, ".bts")
def save_bts(workspace: Workspace, wind: UniformWind | FullField, path: Path) -> None:
    from windlang.stdlib.formats.wind.bts import write_bts

    with workspace.writing(path):
        write_bts(wind if isinstance(wind, FullField) else point_field(wind), path)
    if isinstance(wind, UniformWind):
        workspace.warn(f"{path.name} has one point, so InflowWind has no wind for a blade", "give TURBULENCE ny=")


@saves(tuple, "")
def save_list(workspace: Workspace, winds: Sequence[Any], folder: Path) -> None:
    for wind in winds:
        if not isinstance(wind, UniformWind | FullField):
            hint = "TURBULENCE makes a wind of it" if isinstance(wind, Turbulence) else "save its items one by one"
            raise WindlangError(f"only a list of winds can be saved, and this one holds {noun(wind)}", hint)
    for wind, path in zip(winds, _claim_all(workspace, winds, folder), strict=True):
        (save_uniform if isinstance(wind, UniformWind) else save_bts)(workspace, wind, path)


@saves(Conditions, "")
def save_load_case(workspace: Workspace, case: Conditions, folder: Path) -> None:
    """Each turbulent condition becomes one ten-minute field, with its place in the case as its seed."""
    paths = _claim_all(workspace, case.members, folder)
    for seed, (member, path) in enumerate(zip(case.members, paths, strict=True), start=1):
        if isinstance(member, UniformWind):
            save_uniform(workspace, member, path)
            continue
        grid = load_case_grid(member.hub_height, case.diameter)
        progress = workspace.progress(f"turbulence {member.name}, {seed} of {len(paths)}")
        save_bts(
            workspace, turbulent_field(member, grid, Record(seed), limits=workspace.limits, progress=progress), path
        )
    if isinstance(case.members[0], Turbulence):
        message = f"{case.name} is saved with one seed for each speed, and a design needs several"
        workspace.warn(message, "loop over the case and the seeds with TURBULENCE(condition, seed=, ny=)")


def _claim_all(workspace: Workspace, winds: Sequence[UniformWind | FullField | Turbulence], folder: Path) -> list[Path]:
    """A file in the folder for each wind, under its name. Nothing is written unless all of them are free."""
    if folder.suffix.lower() in _SUFFIXES:
        raise WindlangError("several winds go to a folder, not to one file", "leave out the ending", argument="file")
    names = []
    for wind in winds:
        stem = wind.name.rpartition(".")[0] if wind.name.lower().endswith(_SUFFIXES) else wind.name
        names.append(safe_name(stem + (".wnd" if isinstance(wind, UniformWind) else ".bts")))
    for name, count in Counter(name.upper() for name in names).items():
        if count > 1:
            raise WindlangError(f"{count} of these winds would be saved as {name}", "save them one by one")
    return [workspace.claim(folder / name) for name in names]
