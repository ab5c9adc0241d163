"""PROPID's numbered result files. They have no headings and keep PROPID's units; fields can touch."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.codes import Coded
from windlang.stdlib.formats.common.fortran import NumberFormat, format_rows
from windlang.stdlib.rotor.propid.curves import extrapolated
from windlang.stdlib.rotor.propid.deck_rotor import DeckRotor
from windlang.stdlib.rotor.propid.design_points import Analysis
from windlang.stdlib.rotor.propid.families import FamilyAirfoils
from windlang.stdlib.rotor.propid.power_curve import PowerCap, capped_curves
from windlang.stdlib.rotor.propid.quantities import LocalQuantity, Results, RotorQuantity, ratio

_CURVES_IN_A_LINE = 24
_INCHES_IN_A_FOOT = 12


class CurveFile(Coded):
    TORQUE = 20, "torque against wind speed"
    RPM = 39, "rotor speed against wind speed"
    POWER = 40, "power against wind speed"
    CP = 45, "Cp against tip speed ratio"
    CP_OR_CT = 50, "Cp against wind speed; in PROPID 5, Ct against tip speed ratio"
    THRUST = 51, "thrust against wind speed"
    MERIT_AS_54 = 54, "figure of merit against wind speed, as 55"
    FIGURE_OF_MERIT = 55, "figure of merit against wind speed"


class SpanFile(Coded):
    LOSS = 19, "tip and hub loss along the blade"
    LOSS_AS_32 = 32, "tip and hub loss along the blade, as 19"
    POWER = 60, "power along the blade"
    CP = 65, "power coefficient along the blade"
    FIGURE_OF_MERIT = 70, "figure of merit along the blade"
    LIFT_TO_DRAG = 75, "lift over drag along the blade"
    REYNOLDS = 76, "Reynolds number along the blade"
    REYNOLDS_AS_77 = 77, "Reynolds number along the blade, as 76"
    ALPHA = 80, "angle of attack along the blade"
    CD = 84, "drag coefficient along the blade"
    CL = 85, "lift coefficient along the blade"
    CHORD_CL = 86, "chord/radius times lift coefficient along the blade"
    NORMAL_FORCE = 87, "normal force coefficient along the blade"
    CHORDWISE_FORCE = 88, "chordwise force coefficient along the blade"
    AXIAL_INDUCTION = 90, "axial induction along the blade"


class BladeFile(Coded):
    BLEND = 14, "the airfoil family's blend against r/R"
    RELATIVE_CHORD = 94, "chord/radius against r/R"
    CHORD = 95, "chord against radius (ft)"
    RELATIVE_THICKNESS = 96, "thickness/chord against radius (ft)"
    THICKNESS = 97, "thickness (in) against radius (ft)"
    TWIST = 99, "twist against radius (ft)"
    RELATIVE_TWIST = 100, "twist against r/R"


class PassFile(Coded):
    LOADING = 17, "each segment's loading, pass by pass"
    WANTED_INDUCTION = 18, "each segment's wanted axial induction, pass by pass"


class CurveStyle(NamedTuple):
    """The lines that change what the files of a 2D_SWEEP hold."""

    variable_speed: bool = False  # VS_MODE
    row_for_each_ratio: bool = False  # LCOL45
    cap: PowerCap = PowerCap()


def fixed(width: int, decimals: int) -> NumberFormat:
    return NumberFormat("F", width, decimals)


def table_text(first: Floats, first_format: NumberFormat, curves: Sequence[Floats] | Floats, each: NumberFormat) -> str:
    return format_rows([first, *curves], [first_format, *[each] * len(curves)]).text.decode("ascii")


def curve_text(file: CurveFile, analysis: Analysis, style: CurveStyle, version: int) -> str:
    """A row for each wind value, and a column for each curve."""
    first, curves = _curve_columns(file, analysis, style, version)
    lines = table_text(first, fixed(12, 4), curves, fixed(15, 4)).splitlines()
    width = 15 * _CURVES_IN_A_LINE
    cuts = [0, *range(12 + width, len(lines[0]), width), len(lines[0])]
    return "".join(f"{line[cuts[part] : cuts[part + 1]]}\n" for line in lines for part in range(len(cuts) - 1))


def _curve_columns(file: CurveFile, analysis: Analysis, style: CurveStyle, version: int) -> tuple[Floats, Floats]:
    sweep, solution = analysis.sweep, analysis.solution

    def total(quantity: RotorQuantity) -> Floats:
        return analysis.by_curve(Results(analysis.rotor, analysis.points, solution, slice(None)).total(quantity))

    ratios = sweep.wind if style.variable_speed else analysis.by_curve(solution.tip_speed_ratio)[-1]
    if len(sweep.speed) > 1 and not (sweep.follows_wind or style.variable_speed):
        ratios = np.append(0.0, ratios[1:])  # as PROPID writes a family of rotor speeds
    match file:
        case CurveFile.POWER | CurveFile.RPM:
            capped = capped_curves(analysis, style.cap)
            if file is CurveFile.POWER:
                return capped.wind, capped.power
            return (
                (capped.wind, capped.rpm)
                if sweep.follows_wind
                else (sweep.wind, analysis.by_curve(analysis.points.rpm))
            )
        case CurveFile.CP if style.row_for_each_ratio and sweep.follows_wind:
            return sweep.speed, total(RotorQuantity.CP)[:, 0].reshape(len(sweep.pitch), -1)
        case CurveFile.CP:
            return ratios, total(RotorQuantity.CP)
        case CurveFile.CP_OR_CT:
            return (ratios, analysis.by_curve(solution.ct)) if version == 5 else (sweep.wind, total(RotorQuantity.CP))
        case CurveFile.THRUST:
            return sweep.wind, np.where(total(RotorQuantity.POWER) > style.cap.power, 0, total(RotorQuantity.THRUST))
        case CurveFile.TORQUE:
            return sweep.wind, total(RotorQuantity.TORQUE)
        case _:
            return sweep.wind, total(RotorQuantity.FIGURE_OF_MERIT)


def span_text(file: SpanFile, analysis: Analysis, centres: Floats, *, with_reynolds: bool) -> str:
    """A row for each segment, and a column for each operating point."""
    elements = analysis.solution.elements
    if file in (SpanFile.REYNOLDS, SpanFile.REYNOLDS_AS_77):
        return table_text(centres, fixed(12, 4), elements.reynolds[-1:] * with_reynolds, fixed(17, 0))
    sin, cos = np.sin(np.radians(elements.alpha)), np.cos(np.radians(elements.alpha))
    others: dict[SpanFile, Callable[[], Floats]] = {
        SpanFile.LOSS: lambda: elements.loss,
        SpanFile.LOSS_AS_32: lambda: elements.loss,
        SpanFile.LIFT_TO_DRAG: lambda: ratio(elements.cl, elements.cd),
        SpanFile.CD: lambda: elements.cd,
        SpanFile.NORMAL_FORCE: lambda: elements.cl * cos + elements.cd * sin,
        SpanFile.CHORDWISE_FORCE: lambda: elements.cd * cos - elements.cl * sin,
    }
    results = Results(analysis.rotor, analysis.points, analysis.solution, slice(None))
    curves = others[file]() if file in others else results.local(LocalQuantity[file.name])
    wide = file in (SpanFile.POWER, SpanFile.CP, SpanFile.FIGURE_OF_MERIT, SpanFile.LIFT_TO_DRAG)
    return table_text(centres, fixed(7, 3), curves + 0.0, fixed(10 if wide else 8, 4))


def blade_text(file: BladeFile, deck_rotor: DeckRotor, family: FamilyAirfoils | None) -> str:
    """A row for each segment and, but in the file of blends, one for the tip. Only a family knows its thickness."""
    centres = deck_rotor.centres
    thickness = family.thickness if family else 0 * centres
    if file is BladeFile.BLEND:
        level, weight = (family.blend.level, family.blend.weight) if family else (0 * centres, 0 * centres)
        formats = [fixed(12, 4), fixed(17, 5), fixed(10, 5), fixed(10, 5)]
        return format_rows([centres, level, weight, thickness], formats).text.decode("ascii")
    positions = np.append(centres[centres < 1], 1.0)
    chord, twist, thickness = (
        extrapolated(positions, centres, each) for each in (deck_rotor.chord, deck_rotor.twist, thickness)
    )
    radius = positions * deck_rotor.radius
    first, second = {
        BladeFile.RELATIVE_CHORD: (positions, chord),
        BladeFile.CHORD: (radius, chord * deck_rotor.radius),
        BladeFile.RELATIVE_THICKNESS: (radius, thickness),
        BladeFile.THICKNESS: (radius, thickness * chord * deck_rotor.radius * _INCHES_IN_A_FOOT),
        BladeFile.TWIST: (radius, twist),
        BladeFile.RELATIVE_TWIST: (positions, twist),
    }[file]
    return table_text(first, fixed(12, 4), [second], fixed(12, 5))


def pass_text(values: Floats) -> str:
    """A numbered row for each pass, and a column for each segment."""
    return table_text(np.arange(1.0, len(values) + 1), fixed(7, 0), values.T, fixed(12, 6))


def energy_text(mean_winds: Floats, energies: Floats) -> str:
    """The content of gaep.dat."""
    return table_text(mean_winds, fixed(12, 2), [energies], fixed(22, 2))
