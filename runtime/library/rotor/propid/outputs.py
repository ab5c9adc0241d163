"""The lines that write PROPID's numbered files, and its annual energy."""

import math
from typing import Any, NamedTuple

import numpy as np

from windlang.runtime.declare.declarations import keyword
from windlang.runtime.declare.parameters import Many, Number, Whole
from windlang.runtime.library.rotor.models import current_model
from windlang.runtime.library.rotor.propid.analyses import Latest
from windlang.runtime.library.rotor.propid.dialect import numbered_file, version
from windlang.runtime.library.rotor.propid.refused import not_established
from windlang.runtime.library.rotor.propid.rotor_lines import RotorLines
from windlang.runtime.library.rotor.propid.sweeps import POWER_CURVE, Sweeps
from windlang.runtime.session.workspace import Workspace
from windlang.runtime.values.model import Value
from windlang.stdlib.arrays import inclusive_range
from windlang.stdlib.errors import WindlangError, raise_all
from windlang.stdlib.formats.propid import propid_results
from windlang.stdlib.formats.propid.propid_results import BladeFile, CurveFile, CurveStyle, PassFile, SpanFile
from windlang.stdlib.rotor.propid.design_points import Analysis, MissingInputError, WindUnit
from windlang.stdlib.rotor.propid.families import AirfoilFiles, FamilyAirfoils
from windlang.stdlib.rotor.propid.lookup import unscaled
from windlang.stdlib.rotor.propid.power_curve import annual_energy, capped_curves
from windlang.stdlib.rotor.propid.segment_tables import SegmentAirfoils
from windlang.stdlib.table import Table
from windlang.stdlib.units import KILOWATT
from windlang.stdlib.weibull import time_above

_File = CurveFile | SpanFile | BladeFile | PassFile
_FILES: dict[int, _File] = {int(file): file for file in sorted([*CurveFile, *SpanFile, *BladeFile, *PassFile])}
_NOT_ESTABLISHED = (15, 25, 35, 36, 61)
_WRITTEN_BY = {11: "PRINT_INPUT or BE_DATA", 21: "DUMP_PROPID", 22: "DUMP_PROP93", 82: "the REPORT lines"}
_MOST_PASSES = 100
_NOTABLE_TIME = 0.01  # of the year


class FileNumber(Whole):
    def choices(self) -> dict[str, str]:
        return {str(number): file.meaning for number, file in _FILES.items()}

    def convert(self, value: Value) -> Any:
        if (number := super().convert(value)) in _NOT_ESTABLISHED:
            raise WindlangError(*not_established(f"file {number}"))
        return number


class WindClimate(NamedTuple):
    shape: float = 2.0
    gamma: float = math.sqrt(math.pi) / 2  # the gamma function of 1 + 1/shape, as the deck gives it


@keyword("WRITE_FILES", Many(FileNumber("file")), example=f"{POWER_CURVE}WRITE_FILES 40 45")
def write_files(workspace: Workspace, numbers: tuple[int, ...]) -> None:
    """Write results of the last sweeps, or the blade, to numbered files in PROPID's units.

    File 40 is FORT040.DAT, or ftn040.dat from a deck named *.in.
    """
    texts, errors = {}, {}
    for number in numbers:
        if number not in _FILES:
            hint = f"{_WRITTEN_BY[number]} writes it" if number in _WRITTEN_BY else "HELP WRITE_FILES lists the files"
            if not workspace.claims.wrote(workspace.output_path(numbered_file(workspace, number))):
                workspace.warn(f"WRITE_FILES has no file {number}, so it is passed over", hint)
            continue
        try:
            texts[number] = _text(workspace, _FILES[number])
        except WindlangError as error:
            errors[error.message] = error
    raise_all(errors.values())
    for number, text in texts.items():
        workspace.write_output(numbered_file(workspace, number), text)


def _text(workspace: Workspace, file: _File) -> str:
    sweeps = workspace.get(Sweeps)
    if isinstance(file, BladeFile):
        return _blade_text(workspace, file)
    if isinstance(file, PassFile):
        return _pass_text(workspace, file)
    if isinstance(file, SpanFile):
        spans = _needed(sweeps.spans, "1D_SWEEP")
        with_reynolds = not isinstance(unscaled(spans.rotor.airfoils)[0], SegmentAirfoils)
        if file in (SpanFile.REYNOLDS, SpanFile.REYNOLDS_AS_77) and not with_reynolds:
            workspace.warn(f"with AIRFOIL_MODE 1 file {file:d} holds 0, as in PROPID", "span.reynolds has the numbers")
        return _legible(
            workspace, file, propid_results.span_text(file, spans, sweeps.centres, with_reynolds=with_reynolds)
        )
    curves, style = _needed(sweeps.curves, "2D_SWEEP"), sweeps.style._replace(cap=sweeps.cap)
    _warn_of_curves(workspace, file, curves, style)
    return _legible(workspace, file, propid_results.curve_text(file, curves, style, version(workspace)))


def _warn_of_curves(workspace: Workspace, file: CurveFile, curves: Analysis, style: CurveStyle) -> None:
    """Where PROPID's file holds something other than it seems to."""
    sweep = curves.sweep
    over_ratio = file is CurveFile.CP or (file is CurveFile.CP_OR_CT and version(workspace) == 5)
    if file is CurveFile.CP and style.row_for_each_ratio and sweep.follows_wind:
        if len(sweep.wind) > 1:
            workspace.warn("with LCOL45, file 45 holds the first wind speed only")
    elif over_ratio and len(sweep.speed) > 1 and not style.variable_speed:
        message = f"as in PROPID, column 1 of file {file:d} holds the tip speed ratios of the last curve only"
        workspace.warn(message + ("" if sweep.follows_wind else ", and starts with 0"), "sweep.tsr has them all")
    elif file is CurveFile.THRUST and (curves.solution.power > style.cap.power * KILOWATT).any():
        message = "as in PROPID, file 51 holds a thrust of 0 where FIXPD caps the power"
        workspace.warn(message, "the thrust there depends on a control that is not modelled")


def _legible(workspace: Workspace, file: _File, text: str) -> str:
    if "*" in text:
        workspace.warn(f"some values do not fit the columns of file {file:d}, and show as asterisks")
    return text


def _needed(analysis: Analysis | None, sweep: str) -> Analysis:
    if analysis is None:
        raise MissingInputError(f"this needs the results of a {sweep}", "put one before this line", sweep)
    return analysis


def _blade_text(workspace: Workspace, file: BladeFile) -> str:
    lines = workspace.get(RotorLines)
    family = None
    if file in (BladeFile.BLEND, BladeFile.RELATIVE_THICKNESS, BladeFile.THICKNESS):
        airfoils = unscaled(lines.airfoils)[0] if isinstance(lines.sections, AirfoilFiles) else None
        family = airfoils if isinstance(airfoils, FamilyAirfoils) else None
        if family is None:
            workspace.warn(f"file {file:d} holds 0, since only a family of airfoils has blends and thicknesses")
    return propid_results.blade_text(file, lines.deck_rotor, family)


def _pass_text(workspace: Workspace, file: PassFile) -> str:
    from windlang.stdlib.rotor.propid.model import PropidModel

    results, model = workspace.get(Latest).results, current_model(workspace)
    if results is None:
        raise MissingInputError("this needs the results of a sweep", "put one before this line", "1D_SWEEP", "2D_SWEEP")
    if not isinstance(model, PropidModel):
        raise WindlangError(f"file {file:d} lists the passes of the PROPID model", "ROTOR_MODEL bem makes none")
    if workspace.checking:
        return ""
    loading, wanted = model.passes(results.rotor, results.last_point(), _MOST_PASSES)
    return propid_results.pass_text(loading if file is PassFile.LOADING else wanted)


@keyword(
    "RKR_GAMMA",
    Number("shape", unit="-", at_least=0.1, at_most=100),
    Number("gamma", unit="-", above=0, at_most=1e7, about="the gamma function of 1 + 1/shape"),
    example="RKR_GAMMA 2.3 0.8859",
)
def wind_climate(workspace: Workspace, shape: float, gamma: float) -> None:
    """Set the Weibull distribution of GAEP. The default is Rayleigh's, of shape 2."""
    if not math.isclose(gamma, exact := math.gamma(1 + 1 / shape), rel_tol=0.005):
        message = f"the gamma function of 1 + 1/{shape:g} is {exact:.4f}, so {gamma:g} gives other mean winds"
        workspace.warn(message, "it is used as typed", workspace.location("gamma"))
    workspace.put(WindClimate(shape, gamma))


@keyword(
    "GAEP",
    Number("first", unit="mph", above=0),
    Number("last", unit="mph", above=0),
    Number("step", unit="mph"),
    Number("cut_out", unit="mph", above=0),
    Number("efficiency", unit="-", above=0, at_most=1, default=1.0),
    example=f"{POWER_CURVE}GAEP 12 18 2 40",
)
def gross_energy(
    workspace: Workspace, first: float, last: float, step: float, cut_out: float, efficiency: float
) -> None:
    """Show the energy of a year in kWh, from the last power curve, for a range of mean winds, and write gaep.dat."""
    sweeps = workspace.get(Sweeps)
    analysis = _needed(sweeps.curves, "2D_SWEEP")
    means, curves = inclusive_range(first, last, step, workspace.limits, "sweep"), capped_curves(analysis, sweeps.cap)
    workspace.limits.check("array", len(means) * len(curves.wind), "values")
    if len(curves.wind) < 2 or curves.wind[0] > curves.wind[-1]:
        raise WindlangError("GAEP needs a power curve over rising winds", "give the 2D_SWEEP such a WIND_SWEEP")
    if analysis.sweep.unit is not WindUnit.MILES_PER_HOUR:
        message = f"the sweep's winds are in {analysis.sweep.unit.meaning}, but as in PROPID they are taken as mph"
        workspace.warn(message, "give the mean winds and the cut-out in the sweep's unit")
    if len(curves.power) > 1:
        workspace.warn(f"GAEP takes only the last of the sweep's {len(curves.power)} curves")
    shape, gamma = workspace.get(WindClimate)
    scales = means / gamma
    lacking = time_above(curves.wind[-1], scales.max(), shape) - time_above(cut_out, scales.max(), shape)
    if lacking > _NOTABLE_TIME and curves.power[-1, -1] > 0:
        message = f"the power curve ends at {curves.wind[-1]:g}, so {lacking:.0%} of the year below the cut-out is lost"
        workspace.warn(message, "carry the WIND_SWEEP on to the cut-out")
    energy = efficiency * np.array(
        [annual_energy(curves.wind, curves.power[-1], cut_out, scale, shape) for scale in scales]
    )
    workspace.write_output("gaep.dat", propid_results.energy_text(means, energy))
    if not workspace.checking:
        workspace.show(Table.of([("mean_wind", "mph", means), ("energy", "kWh", energy)], "GAEP"))
