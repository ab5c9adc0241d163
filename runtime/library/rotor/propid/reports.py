"""PROPID 5's numbered report, on the screen and in file 82."""

import numpy as np

from windlang.runtime.declare.declarations import keyword
from windlang.runtime.declare.parameters import Code, Text
from windlang.runtime.library.rotor.propid.analyses import Latest, analyse
from windlang.runtime.library.rotor.propid.dialect import numbered_file
from windlang.runtime.library.rotor.propid.operating_points import Points
from windlang.runtime.library.rotor.propid.rotor_lines import RotorLines, current_rotor
from windlang.runtime.library.rotor.propid.specifications import POINT_NUMBERS, SEGMENT, WIND_RANGE
from windlang.runtime.library.rotor.propid.sweeps import AEROSTAR, POWER_CURVE
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.arrays import Floats, inclusive_range
from windlang.stdlib.codes import Coded
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.formats.propid.propid_report import (
    CLOSING,
    OPENING,
    SEPARATOR,
    Report,
    ReportLine,
    numbered,
    value_line,
)
from windlang.stdlib.rotor.propid.design_points import DUMMY, MissingInputError, Sweep, WindUnit, read_point, wind_speed
from windlang.stdlib.rotor.propid.quantities import (
    LocalQuantity,
    PeakQuantity,
    Results,
    RotorQuantity,
    ratio,
    tip_speed,
)
from windlang.stdlib.units import FOOT, MPH

_REPORT = 82
_POINT = f"{AEROSTAR}DP 1 50.3 2.5 16 2\n"


class Measure(Coded):
    RADIUS = 1, "blade radius (ft)"
    AREA = 2, "blade area (ft^2)"
    SOLIDITY = 3, "rotor solidity"
    ASPECT_RATIO = 4, "blade aspect ratio"


class Reported(Coded):
    """The codes of NEWT1IDP, but for the last."""

    POWER = 200, "power (kW)"
    FIGURE_OF_MERIT = 201, "figure of merit"
    THRUST = 202, "thrust (lb)"
    FLAP_MOMENT = 203, "moment (ft-lbs)"
    HALF_CP = 204, "half power coef"
    CP = 205, "power coef"
    TORQUE = 206, "torque (ft-lbs)"
    TIP_SPEED = 207, "tip speed (ft/s)"
    TIP_SPEED_RATIO = 208, "tip speed ratio"


_LOCAL_LABELS = dict(zip(LocalQuantity, ("cl", "a", "alpha", "FOM", "Cp", "power (kW)", "c*cl"), strict=True))
_PEAK_LABELS = dict(
    zip(PeakQuantity, ("power (kW)", "power wind (mph)", "power coef", "FOM", "torque (ft-lbs)"), strict=True)
)


def _write(workspace: Workspace, line: ReportLine) -> None:
    workspace.put(report := workspace.get(Report).with_line(line))
    workspace.write_output(numbered_file(workspace, _REPORT), report.text)
    if not workspace.checking:
        workspace.say(numbered(line.shown or line.text, report.lines))


def _write_value(workspace: Workspace, label: str, value: float, decimals: int = 3) -> None:
    _write(workspace, value_line(label, value, decimals))


@keyword("REPORT_START", example="REPORT_START")
def start(workspace: Workspace) -> None:
    """Open a part of the report. Report lines are numbered, shown, and written to file 82."""
    _write(workspace, OPENING)


@keyword("REPORT_END", example="REPORT_START\nREPORT_END")
def end(workspace: Workspace) -> None:
    """Close a part of the report."""
    _write(workspace, CLOSING)


@keyword("REPORT_SEPARATOR", example="REPORT_SEPARATOR")
def separator(workspace: Workspace) -> None:
    """Add a line of dashes to the report."""
    _write(workspace, SEPARATOR)


@keyword("REPORT_COMMENT", Text("text", rest_of_line=True, default=""), example='REPORT_COMMENT "At rated wind"')
def comment(workspace: Workspace, text: str) -> None:
    """Add a line of text to the report."""
    _write(workspace, ReportLine(text))


@keyword("REPORT_VERSION", example="REPORT_VERSION")
def program_version(workspace: Workspace) -> None:
    """Add the program's name and version to the report."""
    from importlib.metadata import distributions

    # A copy that is not installed has no version on record.
    versions = [each.version for each in distributions(name="windlang")]
    _write(workspace, ReportLine(" ".join(["windlang", *versions[:1]])))


@keyword("REPORT_SPECIAL", example="REPORT_SPECIAL")
def special(workspace: Workspace) -> None:
    """Add an empty line to the report, in place of PROPID's own, whose content is not documented."""
    workspace.warn("what PROPID reports for REPORT_SPECIAL is not known, so its line is left empty")
    _write(workspace, ReportLine(""))


def _measures(workspace: Workspace) -> dict[Measure, float]:
    blade = workspace.get(RotorLines).deck_rotor
    return dict(zip(Measure, (blade.radius, blade.blade_area, blade.solidity, blade.aspect_ratio), strict=True))


@keyword("REPORT_GEOMETRY", Code("measure", Measure), example=f"{AEROSTAR}REPORT_GEOMETRY 3")
def geometry(workspace: Workspace, measure: Measure) -> None:
    """Report a measure of the blade. Its area counts every segment, inside the hub too."""
    if measure is Measure.SOLIDITY:
        current_rotor(workspace)
    _write_value(workspace, measure.meaning, _measures(workspace)[measure])


@keyword("SUMMARY_INFO", example=f"{AEROSTAR}SUMMARY_INFO")
def summary(workspace: Workspace) -> None:
    """Show the rotor's main measures and its design points."""
    rotor = current_rotor(workspace)
    values = {"number of blades": rotor.blades, "cone angle (deg)": rotor.cone}
    values |= {measure.meaning: value for measure, value in _measures(workspace).items()}
    lines = [f"Summary {rotor.name}".rstrip(), *(f"  {label:20}{value:12.6g}" for label, value in values.items())]
    for number, (rpm, pitch, wind, unit) in sorted(workspace.get(Points).by_number.items()):
        lines.append(f"  design point {number}: {rpm:g} rpm, pitch {pitch:g} deg, wind {wind:g} {unit.meaning}")
    if not workspace.checking:
        workspace.say("\n".join(lines))


@keyword("REPORT_DP", *POINT_NUMBERS, example=f"{_POINT}REPORT_DP 1 1 1")
def design_point(workspace: Workspace, rpm: int, pitch: int, wind: int) -> None:
    """Report the rotor speed, pitch and wind of design points."""
    points = workspace.get(Points).by_number
    if missing := [number for number in (rpm, pitch, wind) if number not in points]:
        raise MissingInputError(f"there is no design point {missing[0]}", "a DP line gives one", "DP")
    _write_value(workspace, f"blade rpm   ({rpm:6d})", points[rpm].rpm)
    _write_value(workspace, f"blade pitch ({pitch:6d}) (deg)", points[pitch].pitch)
    _write_value(workspace, f"blade xj    ({wind:6d})", points[wind].wind)


@keyword("REPORT_DP_LAST", example=f"{POWER_CURVE}REPORT_DP_LAST")
def last_point(workspace: Workspace) -> None:
    """Report the rotor speed, pitch and wind of the last point that was analysed."""
    point = _latest(workspace.get(Latest).results).last_point()
    _write_value(workspace, "blade rpm", point.rpm[0])
    _write_value(workspace, "blade pitch (deg)", point.pitch[0])
    _write_value(workspace, "wind speed (mph)", point.wind[0] / MPH)


def _latest(results: Results | None, what: str = "an analysis") -> Results:
    if results is None:
        needs = "REPORT_1IDP", "REPORT_1LDP", "REPORT_1ISWP", "1D_SWEEP", "2D_SWEEP", "IDES"
        raise MissingInputError(f"this needs {what} before it", "a sweep or a REPORT_1 line makes one", *needs)
    return results


def _analyse(workspace: Workspace, rpm: int, pitch: int, wind: int, winds: Floats | None = None) -> None:
    points, unit = workspace.get(Points).by_number, WindUnit.MILES_PER_HOUR
    if winds is None:
        winds, unit = np.array([read_point(points, wind, "wind")]), points[wind].unit
    pitches, speeds = np.array([read_point(points, pitch, "pitch")]), np.array([read_point(points, rpm, "rpm")])
    analyse(workspace, current_rotor(workspace), Sweep(winds, unit, pitches, speeds), "report")


@keyword("REPORT_IDP", Code("quantity", Reported), example=f"{POWER_CURVE}REPORT_IDP 202")
def last_total(workspace: Workspace, quantity: Reported) -> None:
    """Report a quantity of the whole rotor at the last point that was analysed."""
    results = _latest(workspace.get(Latest).results)
    if quantity is Reported.TIP_SPEED_RATIO:
        values = ratio(results.total(RotorQuantity.TIP_SPEED) * FOOT, results.points.wind[results.rows])
    else:
        values = results.total(RotorQuantity(quantity))
    coefficient = quantity in (Reported.CP, Reported.HALF_CP, Reported.FIGURE_OF_MERIT)
    _write_value(workspace, quantity.meaning, values[-1], 5 if coefficient else 3)


@keyword("REPORT_1IDP", Code("quantity", Reported), *POINT_NUMBERS, example=f"{_POINT}REPORT_1IDP 200 1 1 1")
def total(workspace: Workspace, quantity: Reported, rpm: int, pitch: int, wind: int) -> None:
    """Analyse the rotor at design points, and report a quantity of the whole rotor. Code 208 leaves cone out."""
    points = workspace.get(Points).by_number
    can_analyse = pitch in points and wind in points and DUMMY not in (points[pitch].pitch, points[wind].wind)
    if can_analyse or quantity not in (Reported.TIP_SPEED, Reported.TIP_SPEED_RATIO):
        _analyse(workspace, rpm, pitch, wind)
        last_total(workspace, quantity)
        return
    rotor, speed = current_rotor(workspace), read_point(points, rpm, "rpm")
    value = np.array([tip_speed(rotor, speed)])
    if quantity is Reported.TIP_SPEED_RATIO:
        typed = np.array([read_point(points, wind, "wind")])
        value = ratio(value * FOOT, wind_speed(typed, points[wind].unit, rotor, speed))
    _write_value(workspace, quantity.meaning, value[0])


@keyword("REPORT_LDP", Code("quantity", LocalQuantity), SEGMENT, example=f"{POWER_CURVE}REPORT_LDP 501 8")
def last_local(workspace: Workspace, quantity: LocalQuantity, segment: int) -> None:
    """Report a quantity of one segment at the last point that was analysed."""
    values = _latest(workspace.get(Latest).results).local(quantity)[-1]
    if segment > len(values):
        raise WindlangError(f"there is no segment {segment}", f"the blade has {len(values)}", argument="segment")
    _write_value(workspace, f"local {_LOCAL_LABELS[quantity]:11}({segment:6d})", values[segment - 1])


@keyword(
    "REPORT_1LDP", Code("quantity", LocalQuantity), SEGMENT, *POINT_NUMBERS, example=f"{_POINT}REPORT_1LDP 500 8 1 1 1"
)
def local(workspace: Workspace, quantity: LocalQuantity, segment: int, rpm: int, pitch: int, wind: int) -> None:
    """Analyse the rotor at design points, and report a quantity of one segment."""
    _analyse(workspace, rpm, pitch, wind)
    last_local(workspace, quantity, segment)


@keyword("REPORT_ISWP", Code("quantity", PeakQuantity), example=f"{POWER_CURVE}REPORT_ISWP 302")
def last_peak(workspace: Workspace, quantity: PeakQuantity) -> None:
    """Report a peak of the last range of winds that was analysed."""
    results = _latest(workspace.get(Latest).over_winds, "an analysis of a range of winds")
    value = 0.0 if workspace.checking else results.peak(quantity, workspace.warn)
    coefficient = quantity in (PeakQuantity.CP, PeakQuantity.FIGURE_OF_MERIT)
    _write_value(workspace, f"peak {_PEAK_LABELS[quantity]}", value, 5 if coefficient else 3)


@keyword(
    "REPORT_1ISWP",
    Code("quantity", PeakQuantity),
    *WIND_RANGE,
    *POINT_NUMBERS,
    example=f"{_POINT}REPORT_1ISWP 300 8 40 1  1 1 999",
)
def peak(
    workspace: Workspace,
    quantity: PeakQuantity,
    first: float,
    last: float,
    step: float,
    rpm: int,
    pitch: int,
    wind: int,
) -> None:
    """Analyse the rotor over a range of winds in mph, and report a peak. The wind point is not read."""
    _analyse(workspace, rpm, pitch, wind, inclusive_range(first, last, step, workspace.limits, "sweep"))
    results = workspace.get(Latest).results
    workspace.put(Latest(results, results))
    last_peak(workspace, quantity)
