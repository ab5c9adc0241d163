"""2D_SWEEP and 1D_SWEEP, and the tables `sweep` and `span` that they leave."""

from typing import Any, NamedTuple

import numpy as np

from windlang.runtime.declare.declarations import keyword, variable
from windlang.runtime.declare.parameters import Number
from windlang.runtime.library.rotor.propid.analyses import analyse
from windlang.runtime.library.rotor.propid.dialect import in_deck, picture_name
from windlang.runtime.library.rotor.propid.operating_points import take_sweep
from windlang.runtime.library.rotor.propid.rotor_lines import RotorLines, current_rotor
from windlang.runtime.session.pictures import illustrate
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError, raise_all
from windlang.stdlib.formats.propid.propid_results import CurveStyle
from windlang.stdlib.rotor.propid import sweep_tables
from windlang.stdlib.rotor.propid.design_points import Analysis
from windlang.stdlib.rotor.propid.power_curve import PowerCap
from windlang.stdlib.table import Table

AEROSTAR = 'INCLUDE "aerostar-rotor.ipt"\n'
POWER_CURVE = f"{AEROSTAR}RPM_FIXED 50.3\nPITCH_FIXED 2.5\nWIND_SWEEP 8 40 4 2\n2D_SWEEP\n"


class Sweeps(NamedTuple):
    style: CurveStyle = CurveStyle()
    curves: Analysis | None = None
    cap: PowerCap = PowerCap()  # as it was when the curves were made
    spans: Analysis | None = None
    centres: Floats = np.zeros(0)  # of the segments that the spans were made with
    made: int = 0


def _change_style(workspace: Workspace, **changes: Any) -> None:
    sweeps = workspace.get(Sweeps)
    workspace.put(sweeps._replace(style=sweeps.style._replace(**changes)))


def _run(workspace: Workspace, name: str) -> Analysis:
    errors = []
    try:
        rotor = current_rotor(workspace)
    except WindlangError as error:
        errors.append(error)
    try:
        sweep = take_sweep(workspace, along_span=name == "1D_SWEEP")
    except WindlangError as error:
        errors.append(error)
    raise_all(errors)
    last, count = workspace.get(RotorLines).deck_rotor.last_segment, len(rotor.radius)
    if 0 < last < count:
        workspace.warn_once(f"IS2 is {last}, so the blade carries no load from there to segment {count}")
    return analyse(workspace, rotor, sweep, name)


@keyword("2D_SWEEP", example=f"{POWER_CURVE}PRINT sweep")
def sweep_curves(workspace: Workspace) -> None:
    """Compute power, thrust and torque over the winds of WIND_SWEEP, with a curve for each pitch or rotor speed.

    The results go to the table `sweep`, and wait for WRITE_FILES. A deck shows them.
    """
    analysis, sweeps = _run(workspace, "2D_SWEEP"), workspace.get(Sweeps)
    workspace.put(sweeps._replace(curves=analysis, cap=sweeps.style.cap, made=sweeps.made + 1))
    if in_deck(workspace):
        workspace.show(sweep_tables.shown_curves(analysis, sweeps.style.cap))
        _illustrate(workspace, "sweep", last_sweep(workspace), analysis)


@keyword("1D_SWEEP", example=f"{AEROSTAR}RPM_FIXED 50.3\nPITCH_FIXED 2.5\nWIND_FIXED 16 2\n1D_SWEEP\nPRINT span")
def sweep_span(workspace: Workspace) -> None:
    """Compute the flow along the blade, at one operating point or over one range of pitch, rotor speed or wind.

    The results go to the table `span`, and wait for WRITE_FILES. A deck shows them.
    """
    analysis, sweeps = _run(workspace, "1D_SWEEP"), workspace.get(Sweeps)
    centres = workspace.get(RotorLines).deck_rotor.centres
    workspace.put(sweeps._replace(spans=analysis, centres=centres, made=sweeps.made + 1))
    if in_deck(workspace):
        workspace.show(sweep_tables.shown_spans(analysis, centres))
        _illustrate(workspace, "span", last_span(workspace), analysis)


def _illustrate(workspace: Workspace, name: str, table: Table, analysis: Analysis) -> None:
    illustrate(workspace, picture_name(workspace, f"{name}{workspace.get(Sweeps).made}"), table)
    illustrate(workspace, picture_name(workspace, "blade"), analysis.rotor)


@variable("sweep", renewed_by="2D_SWEEP")
def last_sweep(workspace: Workspace) -> Table:
    """The last 2D_SWEEP in SI, a row for each point: wind, rpm, pitch, tsr, power, thrust, torque, cp and ct."""
    sweeps = workspace.get(Sweeps)
    if sweeps.curves is None:
        raise WindlangError("there is no sweep yet", "2D_SWEEP makes it")
    return sweep_tables.curves_table(sweeps.curves, sweeps.cap)


@variable("span", renewed_by="1D_SWEEP")
def last_span(workspace: Workspace) -> Table:
    """The last 1D_SWEEP in SI, a row for each segment of each point.

    Its channels are wind, rpm, pitch, segment, radius, chord, twist, alpha, cl, cd, axial_induction, swirl_induction,
    reynolds and power. The power is that of one blade's segment.
    """
    spans = workspace.get(Sweeps).spans
    if spans is None:
        raise WindlangError("there is no span yet", "1D_SWEEP makes it")
    return sweep_tables.spans_table(spans)


@keyword("VS_MODE", example="VS_MODE\nTSR_SWEEP 7 7 0")
def variable_speed(workspace: Workspace) -> None:
    """Write files 45 and 50 against the wind speed, as suits a TSR_SWEEP."""
    _change_style(workspace, variable_speed=True)


@keyword("LCOL45", example="LCOL45\nTSR_SWEEP 2 12 0.5")
def row_for_each_ratio(workspace: Workspace) -> None:
    """Write file 45 with a row for each tip speed ratio of a TSR_SWEEP, at its first wind speed."""
    _change_style(workspace, row_for_each_ratio=True)


@keyword(
    "FIXPD",
    Number("power", unit="kW", above=0),
    Number("corner", unit="-", default=0.0, about="other than 0, it adds a row where the curve meets the cap"),
    example=f"FIXPD 65 1\n{POWER_CURVE}PRINT MAX(sweep.power) / KW",
)
def cap_power(workspace: Workspace, power: float, corner: float) -> None:
    """Cap the power of later 2D_SWEEPs, as pitch control would. Thrust, torque and Cp are not computed anew.

    File 51 holds 0 where the power is capped.
    """
    _change_style(workspace, cap=PowerCap(power, corner != 0))
