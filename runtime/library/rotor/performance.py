"""PERFORMANCE: a rotor over arrays of operating points."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np

from windlang.runtime.declare.declarations import function, saves
from windlang.runtime.declare.parameters import Choice, Flag, Instance, Numbers
from windlang.runtime.library.rotor.models import current_model
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.formats.common.safe_writing import write_text
from windlang.stdlib.rotor.geometry import Rotor
from windlang.stdlib.rotor.performance import performance
from windlang.stdlib.rotor.solution import OperatingPoints
from windlang.stdlib.table import Table, View
from windlang.stdlib.units import RPM

_FASTEST = 1e6  # far beyond any wind or rotor speed, and keeps their powers finite


@function(
    "PERFORMANCE",
    Instance("rotor", Rotor, "a rotor"),
    Numbers("wind", unit="m/s", at_least=0, at_most=_FASTEST, about="at the hub; yaw=180 is a wind from behind"),
    Numbers("rpm", unit="rpm", at_least=-_FASTEST, at_most=_FASTEST, default=None),
    Numbers("pitch", unit="deg", at_least=-360, at_most=360, default=0.0, about="positive towards feather"),
    Numbers("yaw", unit="deg", at_least=-360, at_most=360, default=None),
    Numbers("tsr", unit="-", at_least=0, at_most=_FASTEST, default=None, about="the tip-speed ratio, in place of rpm"),
    Flag("grid", default=False, about="every combination of the arrays, not their rows side by side"),
    Choice("model", "propid", "bem", default=None, about="in place of the session's ROTOR_MODEL"),
    example='INCLUDE "aerostar-rotor.ipt"\nPRINT PERFORMANCE(rotor, wind=RANGE(5, 15, 2), rpm=50.3, pitch=2.5)',
    needs_session=True,
    keeps_rows="wind rpm tsr pitch yaw",
)
def rotor_performance(
    workspace: Workspace,
    rotor: Rotor,
    wind: Floats,
    rpm: Floats | None,
    pitch: Floats | float,
    yaw: Floats | None,
    tsr: Floats | None,
    grid: bool,
    model: str | None,
) -> Table:
    """A rotor's power, thrust and torque at operating points, as a table with the channels of `sweep`.

    Arrays of one length pair up row by row, and a single value serves every row. With grid=TRUE every combination
    gets a row: wind changes fastest, then rpm or tsr, then pitch, then yaw. SAVE writes a grid of tsr and pitch to a
    .txt file as ROSCO's table of Cp, Ct and Cq.
    """
    if (rpm is None) == (tsr is None):
        raise WindlangError("give the rotor's speed once: as rpm= or as tsr=")
    listed = {"wind": wind, "rpm": rpm, "tsr": tsr, "pitch": pitch, "yaw": yaw}
    given = {name: np.asarray(values) for name, values in listed.items() if values is not None}
    rows = _grid(workspace, given) if grid else _side_by_side(workspace, given)
    zeros = np.zeros(len(rows["wind"]))
    if tsr is not None:
        rows["rpm"] = rows["tsr"] * rows["wind"] / (rotor.tip_radius * math.cos(math.radians(rotor.cone)) * RPM)
    points = OperatingPoints(rows["wind"], rows["rpm"], rows["pitch"], rows.get("yaw", zeros), zeros.astype(np.intp))
    solve, progress = current_model(workspace, model), workspace.progress("PERFORMANCE")
    table = performance(rotor, points, solve, _views(given, grid), warn=workspace.warn, progress=progress)
    if tsr is not None:  # as typed and not as computed back, so that rows can be picked by it
        columns = (rows["tsr"] if title == "tsr" else values for title, _, values in table.channels())
        table = replace(table, columns=tuple(columns))
    return table if yaw is None else table.with_channel("yaw", "deg", points.yaw)


@saves(Table, ".txt")
def save_for_rosco(workspace: Workspace, surface: Table, path: Path) -> None:
    from windlang.stdlib.formats.rosco.performance_table import rosco_text

    text = rosco_text(surface)
    with workspace.writing(path):
        write_text(path, text)


def _grid(workspace: Workspace, given: dict[str, Floats]) -> dict[str, Floats]:
    workspace.limits.check("sweep", math.prod(values.size for values in given.values()), "operating points")
    slowest_first = np.meshgrid(*reversed(given.values()), indexing="ij")
    return {name: values.ravel() for name, values in zip(reversed(given), slowest_first, strict=True)}


def _side_by_side(workspace: Workspace, given: dict[str, Floats]) -> dict[str, Floats]:
    lengths = {name: values.size for name, values in given.items() if values.size != 1}
    if len(set(lengths.values())) > 1:
        listed = " and ".join(f"{name} has {length}" for name, length in lengths.items())
        hint = "arrays pair up row by row; grid=TRUE gives every combination"
        raise WindlangError(f"the arrays differ in length: {listed} values", hint)
    count = max(lengths.values(), default=1)
    workspace.limits.check("sweep", count, "operating points")
    return {name: np.full(count, values) for name, values in given.items()}


def _views(given: dict[str, Floats], grid: bool) -> tuple[View, ...]:
    """Against the first thing that varies; in a grid, with a curve for each value of the second."""
    varying = [name for name, values in given.items() if values.size > 1] or ["wind"]
    results = ("cp", "ct") if varying[0] == "tsr" else ("power", "thrust")
    family = varying[1] if grid and len(varying) > 1 else None
    return (View(varying[0], results, family, "points" if grid and len(varying) > 2 else "line"),)
