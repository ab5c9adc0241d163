"""The NEWT lines, which say what a design has to reach and what it may change, and the lines that steer it."""

from collections.abc import Callable
from copy import copy
from typing import Any, NamedTuple

import numpy as np

from windlang.lang.nodes import Form
from windlang.runtime.declare.declarations import keyword
from windlang.runtime.declare.parameters import Code, Number, Whole
from windlang.runtime.library.rotor.propid.blade import read_rows
from windlang.runtime.library.rotor.propid.operating_points import FASTEST, Points
from windlang.runtime.library.rotor.propid.refused import not_established
from windlang.runtime.library.rotor.propid.rotor_lines import RotorLines, change_blade
from windlang.runtime.library.rotor.propid.sweeps import AEROSTAR
from windlang.runtime.session.rows import Rows
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.arrays import inclusive_range
from windlang.stdlib.codes import Coded
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.rotor.propid.curves import extrapolated
from windlang.stdlib.rotor.propid.design_points import DUMMY, PointNumbers
from windlang.stdlib.rotor.propid.equations import Condition, Equation, TargetQuantity
from windlang.stdlib.rotor.propid.quantities import LocalQuantity, PeakQuantity, RelativeQuantity, RotorQuantity
from windlang.stdlib.rotor.propid.variables import ALL_SEGMENTS, Adjusted, Variable

_OFFSET = 100  # the code for every segment at once


class Specifications(NamedTuple):
    equations: tuple[Equation, ...] = ()
    stage: int = 0  # IDES lines since the last RNEWT
    dry: bool = False
    most_iterations: int = 300
    single_tolerance: float = 0.0
    relative_tolerance: float = 0.0
    was_reset: bool = False


class VariableGroup(Coded):
    ROTOR = 1, "the rotor or a design point, by the next two codes"
    CHORD = 2, "the chord of the segment named next, or of all: 999 100"
    TWIST = 3, "the twist of the segment named next, or of all: 999 100"


class RotorVariable(Coded):
    SCALE = 1, "scale of the whole rotor"
    RPM = 2, "rotor speed of the design point named next"
    PITCH = 3, "pitch of the design point named next"
    WIND = 4, "wind of the design point named next"
    CONE = 5, "cone angle"
    DENSITY = 6, "air density"
    RADIUS = 7, "radius, keeping the chords in feet"


_ROTOR_VARIABLE_UNITS = {
    RotorVariable.RPM: "rpm",
    RotorVariable.PITCH: "deg",
    RotorVariable.WIND: "",
    RotorVariable.CONE: "deg",
    RotorVariable.DENSITY: "slug/ft^3",
    RotorVariable.RADIUS: "ft",
}


class Distribution(Coded):
    CHORD = 1, "each segment's chord"
    TWIST = 2, "each segment's twist"


class Schedule(Coded):
    INDEPENDENT = _OFFSET, "each on its own"


class _Item(Whole):
    def choices(self) -> dict[str, str]:
        listed = {str(int(each)): f"after 1: {each.meaning}; else segment {each:d}" for each in RotorVariable}
        return listed | {str(DUMMY): "after 2 or 3: all segments"}


class _Detail(Whole):
    def choices(self) -> dict[str, str]:
        return {str(DUMMY): "not used", str(_OFFSET): "after 999: all segments alike"}


class _Clamp(Number):
    """In the unit of its variable. A wind's is that of its design point, which the line does not show."""

    def unit_given(self, other: Callable[[str], Any]) -> str:
        if other("group") is VariableGroup.ROTOR:
            return _ROTOR_VARIABLE_UNITS.get(other("item"), "-")
        return "deg" if other("group") is VariableGroup.TWIST or other("variable") is Distribution.TWIST else "-"


POINT_NUMBERS = tuple(
    Whole(f"{name}_point", about=f"the design point that gives the {what}")
    for name, what in (("rpm", "rotor speed"), ("pitch", "pitch"), ("wind", "wind"))
)
WIND_RANGE = (
    Number("first", unit="mph", above=0, at_most=FASTEST),
    Number("last", unit="mph", above=0, at_most=FASTEST),
    Number("step", unit="mph"),
)
SEGMENT = Whole("segment", at_least=1)
_TARGET = Number("target", unit_from="quantity", at_least=-1e15, at_most=1e15)
_LIMITS = (
    _Clamp("clamp", unit="-", at_least=0, default=0.0, about="the largest step of the variable; 0 for no limit"),
    Number(
        "tolerance", unit_from="quantity", at_least=0, default=0.0, about="the residue that is small enough; 0 for none"
    ),
)
_VARIABLE = (
    Code("group", VariableGroup),
    _Item("item", at_least=1, about="after 1, the kind of variable; after 2 or 3, the segment"),
    _Detail("detail", about="the design point of a rotor speed, pitch or wind; 100 after 999; else 999"),
)
_START = f"{AEROSTAR}DP 1 50.3 2.5 16 2\n"


def _change(workspace: Workspace, **changes: Any) -> None:
    workspace.put(workspace.get(Specifications)._replace(**changes))


def _in_unit_of(quantity: Coded, parameter: Number) -> Number:
    """For a row of a block, whose quantity stands on the keyword's line."""
    fixed = copy(parameter)
    fixed.unit, fixed.unit_from = parameter.unit_given(lambda name: quantity), ""
    return fixed


def _variable(group: VariableGroup, item: int, detail: int) -> Variable:
    if group is not VariableGroup.ROTOR:
        if item == DUMMY and detail != _OFFSET:
            raise WindlangError("after 999, which stands for all segments, the code has to be 100", argument="detail")
        return Variable(Adjusted[group.name], ALL_SEGMENTS if item == DUMMY else item)
    if item in (8, 9):
        name = f"the iteration variable 1 {item} ({'TIPEFF' if item == 8 else 'CHORD_BASE'})"
        raise WindlangError(*not_established(name), argument="item")
    if item > max(RotorVariable):
        listed = "; ".join(f"{each:d} {each.meaning}" for each in RotorVariable)
        raise WindlangError(f"there is no iteration variable 1 {item}", f"the codes are {listed}", argument="item")
    kind = Adjusted[RotorVariable(item).name]
    return Variable(kind, detail) if Variable(kind).setting else Variable(kind)


def _add(workspace: Workspace, equations: list[Equation], wanted: str, adjusted: str) -> None:
    """Keep the equations of one line, and say in words what it asks for."""
    known, first = workspace.get(Specifications).equations, equations[0]
    _change(workspace, equations=(*known, *equations))
    if not workspace.checking:
        clamp = f", in steps of at most {first.clamp:g}" if first.clamp else ""
        tolerance = f", to within {first.tolerance:g}" if first.tolerance else ""
        workspace.say(f"Prescribed: {wanted}, {first.conditions_in_words}\n  Adjust {adjusted}{clamp}{tolerance}")


def _add_single(
    workspace: Workspace,
    quantity: TargetQuantity,
    target: float,
    rest: tuple[Any, ...],
    winds: tuple[float, ...] = (),
    segment: int = 0,
) -> None:
    """`rest` is what every NEWT1 line ends with."""
    rpm, pitch, wind, group, item, detail, clamp, tolerance = rest
    condition = Condition(PointNumbers(rpm, pitch, DUMMY if winds else wind), winds)
    variable = _variable(group, item, detail)
    equation = Equation(quantity, target, condition, variable, clamp, tolerance, segment, 0, workspace.location())
    _add(workspace, [equation], f"{equation} = {target:.10g}", str(variable))


@keyword(
    "NEWT1ISWP",
    Code("quantity", PeakQuantity),
    _TARGET,
    *WIND_RANGE,
    *POINT_NUMBERS,
    *_VARIABLE,
    *_LIMITS,
    example=f"{_START}NEWT1ISWP 300 70  8 40 1  1 1 999  2 999 100  .05 .1\nIDES",
)
def prescribe_peak(
    workspace: Workspace, quantity: PeakQuantity, target: float, first: float, last: float, step: float, *rest: Any
) -> None:
    """Prescribe a peak over a range of winds in mph, and free a variable to reach it. The wind point is not read."""
    winds = tuple(inclusive_range(first, last, step, workspace.limits, "sweep").tolist())
    _add_single(workspace, quantity, target, rest, winds=winds)


@keyword(
    "NEWT1IDP",
    Code("quantity", RotorQuantity),
    _TARGET,
    *POINT_NUMBERS,
    *_VARIABLE,
    *_LIMITS,
    example=f"{_START}NEWT1IDP 200 25  1 1 1  1 1 999  .2 .001\nIDES",
)
def prescribe_total(workspace: Workspace, quantity: RotorQuantity, target: float, *rest: Any) -> None:
    """Prescribe a quantity of the whole rotor at an operating point, and free a variable to reach it."""
    _add_single(workspace, quantity, target, rest)


@keyword(
    "NEWT1LDP",
    Code("quantity", LocalQuantity),
    SEGMENT,
    _TARGET,
    *POINT_NUMBERS,
    *_VARIABLE,
    *_LIMITS,
    example=f"{_START}NEWT1LDP 500 8 .9  1 1 1  1 3 1  2 .0001\nIDES",
)
def prescribe_local(workspace: Workspace, quantity: LocalQuantity, segment: int, target: float, *rest: Any) -> None:
    """Prescribe a quantity of one segment at an operating point, and free a variable to reach it."""
    _add_single(workspace, quantity, target, rest, segment=segment)


@keyword(
    "NEWT2SDDP",
    Code("quantity", RelativeQuantity),
    Whole("first", at_least=1, about="the innermost segment"),
    Whole("last", at_least=1, about="the outermost segment"),
    Whole("reference", at_least=1, about="the segment whose value is taken from the others'"),
    Whole("nodes", at_least=1, about="the number of rows of targets"),
    form=Form.BLOCK,
    example=f"{_START}NEWT2SDDP 100 9 10 8 2\n1 -.03\n2 -.06\n1 1 1  2 100  2 .0001\nIDES",
)
def prescribe_distribution(
    workspace: Workspace, rows: Rows, quantity: RelativeQuantity, first: int, last: int, reference: int, nodes: int
) -> None:
    """Prescribe a quantity along some segments, relative to another segment, and free their chords or twists.

    Rows of position and target follow, where position 1 is the first segment; targets between and beyond them lie on
    straight lines. The last row holds the design points of rotor speed, pitch and wind, then 1 for chord or 2 for
    twist, 100, and optionally a clamp and a tolerance.
    """
    if last < first:
        raise WindlangError(f"the last segment, {last}, is inboard of the first", argument="last")
    if last > (count := workspace.get(RotorLines).count) > 0:
        raise WindlangError(f"there is no segment {last}", f"the blade has {count}", argument="last")
    workspace.limits.check("array", float(last - first + 1) ** 2, "entries in a Jacobian")
    position = Number("position", unit="-", at_least=-1e6, at_most=1e6)
    wanted_value, allowed_residue = (_in_unit_of(quantity, each) for each in (_TARGET, _LIMITS[1]))
    positions, typed = read_rows(rows, nodes, "NEWT2SDDP's targets", position, wanted_value, rising=True).T
    closing = (*POINT_NUMBERS, Code("variable", Distribution), Code("schedule", Schedule), _LIMITS[0], allowed_residue)
    rpm, pitch, wind, adjusted, _, clamp, tolerance = rows.take(*closing, what="the closing row")
    with np.errstate(all="ignore"):
        targets = extrapolated(np.arange(1.0, last - first + 2), positions, typed)
    if not (np.abs(targets) < 1e15).all():
        raise WindlangError("these targets are too steep to carry on to every segment", "check their positions")
    condition, kind, line = Condition(PointNumbers(rpm, pitch, wind)), Adjusted[adjusted.name], workspace.location()
    equations = [
        Equation(quantity, target, condition, Variable(kind, segment), clamp, tolerance, segment, reference, line)
        for segment, target in enumerate(targets.tolist(), first)
    ]
    listed = ", ".join(f"{round(target, 10) + 0.0:g}" for target in targets)
    wanted = f"{quantity.meaning} of segments {first} to {last}, against segment {reference}, = {listed}"
    _add(workspace, equations, wanted, f"{kind.noun} of each of them")


@keyword("RNEWT", example="RNEWT")
def reset(workspace: Workspace) -> None:
    """Drop every NEWT line so far. The rotor stays as it was designed."""
    _change(workspace, equations=(), stage=0, was_reset=True)


@keyword("DRY", example="DRY\nIDES\nDRY")
def toggle_dry_run(workspace: Workspace) -> None:
    """Make IDES only check the NEWT lines, until the next DRY."""
    dry = not workspace.get(Specifications).dry
    _change(workspace, dry=dry)
    if not workspace.checking:
        workspace.say(f"Dry run {'on: IDES does not iterate' if dry else 'off'}")


@keyword("ITERMAX", Whole("iterations", at_least=0, at_most=100_000), example="ITERMAX 30")
def most_iterations(workspace: Workspace, iterations: int) -> None:
    """Set the number of iterations after which a design that has not converged fails. The default is 300."""
    _change(workspace, most_iterations=iterations)


@keyword("TOLSP1", Number("tolerance", unit="-", at_least=0), example="TOLSP1 0.001")
def single_tolerance(workspace: Workspace, tolerance: float) -> None:
    """Set one tolerance for all NEWT1 lines, in place of their own: on SQRT(SUM(residue^2)) over their count."""
    _change(workspace, single_tolerance=tolerance)


@keyword("TOLSP2", Number("tolerance", unit="-", at_least=0), example="TOLSP2 0.001")
def relative_tolerance(workspace: Workspace, tolerance: float) -> None:
    """Set one tolerance for all NEWT2 equations, in place of their own: on SQRT(SUM(residue^2)) over their count."""
    _change(workspace, relative_tolerance=tolerance)


@keyword(
    "ZERO_TWIST", Number("position", unit="-", at_least=0, at_most=1, about="r/R"), example=f"{_START}ZERO_TWIST 0.75"
)
def zero_twist(workspace: Workspace, position: float) -> None:
    """Move the twist at an r/R into the pitch of every design point, which leaves the blade's angles as they are."""
    blade, points = workspace.get(RotorLines).deck_rotor, workspace.get(Points).by_number
    twist = blade.twist_at(position)
    moved = {number: each._replace(pitch=each.pitch + twist) for number, each in points.items() if each.pitch != DUMMY}
    change_blade(workspace, blade._replace(twist=blade.twist - twist))
    workspace.put(Points({**points, **moved}))
    if workspace.get(Specifications).was_reset and moved:
        message = "ZERO_TWIST after RNEWT corrects the pitch of the design points, so the results differ from PROPID's"
        workspace.warn(message, "after RNEWT, PROPID changes the twist but forgets the pitch")
