"""Finds the faults of a design before it is iterated. PROPID's manual leaves these to the user."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence

from windlang.stdlib.errors import WindlangError
from windlang.stdlib.rotor.geometry import Rotor
from windlang.stdlib.rotor.propid.deck_rotor import DeckRotor
from windlang.stdlib.rotor.propid.design_points import read_point
from windlang.stdlib.rotor.propid.equations import Equation
from windlang.stdlib.rotor.propid.quantities import LocalQuantity, RelativeQuantity, RotorQuantity
from windlang.stdlib.rotor.propid.variables import Design


def only_reads(equations: Sequence[Equation]) -> bool:
    """Whether this is the manual's trick of reading values off targets of 0 that repeat a variable."""
    uses = Counter(each.variable for each in equations)
    repeats = [each for each in equations if uses[each.variable] > 1]
    return bool(repeats) and not any(each.target for each in repeats)


def faults(equations: Sequence[Equation], design: Design, rotor: Rotor) -> list[WindlangError]:
    """At most one of a kind for each line, placed at that line."""
    found = [(each, fault) for each in equations for fault in _places(each, design)]
    if not only_reads(equations):
        found += [(each, fault) for each in equations for fault in _variable_places(each, design)]
        found += _repeats(equations)
        found += _unreachable_lift(equations, rotor)
    distinct: dict[tuple[str, str], WindlangError] = {}
    for equation, fault in found:
        fault.location = equation.location
        distinct.setdefault((str(equation.location), fault.hint), fault)
    return list(distinct.values())


def line_of(equation: Equation) -> str:
    return f" (line {equation.location.line})" if equation.location else ""


def _places(equation: Equation, design: Design) -> Iterator[WindlangError]:
    for setting, number in equation.reads.items():
        try:
            if read_point(design.points, number, setting) == 0 and setting == "wind":
                yield WindlangError(f"design point {number} has no wind", "put a wind above 0 on its DP line")
        except WindlangError as error:
            yield error
    for segment in filter(None, (equation.segment, equation.reference)):
        yield from _unloaded(segment, design.blade)


def _variable_places(equation: Equation, design: Design) -> Iterator[WindlangError]:
    variable = equation.variable
    if variable.setting:
        try:
            read_point(design.points, variable.number, variable.setting)
        except WindlangError as error:
            yield error
    if variable.segment:
        yield from _unloaded(variable.segment, design.blade)
    if equation.segment and equation.segment == equation.reference:
        message = f"segment {equation.segment} is prescribed relative to itself"
        yield WindlangError(message, "give one NEWT2SDDP for each side of the reference segment")


def _unloaded(segment: int, blade: DeckRotor) -> Iterator[WindlangError]:
    count = len(blade.chord)
    if segment > count:
        yield WindlangError(f"there is no segment {segment}", f"the blade has {count}")
    elif not blade.outside_hub[segment - 1]:
        yield WindlangError(f"segment {segment} is inside the hub, so it carries no load", "choose one further out")
    elif not blade.included[segment - 1]:
        span = f"{max(blade.first_segment, 1)} to {blade.last_segment or count}"
        yield WindlangError(f"segment {segment} is outside IS1..IS2, so it carries no load", f"choose among {span}")


def _repeats(equations: Sequence[Equation]) -> Iterator[tuple[Equation, WindlangError]]:
    variables: dict[Hashable, Equation] = {}
    targets: dict[Hashable, Equation] = {}
    for each in equations:
        if (first := variables.setdefault(each.variable, each)) is not each:
            message = f"the variable is used twice: {each.variable} is already adjusted for the {first}{line_of(first)}"
            yield each, WindlangError(message, "each target needs a variable of its own; RNEWT drops the earlier ones")
        quantity = RotorQuantity.CP if each.quantity is RotorQuantity.HALF_CP else each.quantity
        target = quantity, each.segment, each.reference, each.condition.winds, *each.reads.items()
        if (first := targets.setdefault(target, each)) is not each:
            message = f"the target is used twice: the {each} is already prescribed{line_of(first)}"
            yield each, WindlangError(message, "remove one of the lines; RNEWT drops the earlier ones")


def _unreachable_lift(equations: Sequence[Equation], rotor: Rotor) -> Iterator[tuple[Equation, WindlangError]]:
    """A relative lift coefficient is known beforehand where its reference segment's is prescribed."""
    absolute = {(each.condition, each.segment): each.target for each in equations if each.quantity is LocalQuantity.CL}
    if not absolute:
        return
    most = [max(float(table.cl.max()) for table in polar.tables) for polar in rotor.airfoils.polars(rotor)]
    for each in equations:
        base = absolute.get((each.condition, each.reference)) if each.quantity is RelativeQuantity.CL else None
        if (each.quantity is LocalQuantity.CL or base is not None) and each.segment <= len(most):
            cl, limit = each.target + (base or 0.0), most[each.segment - 1]
            if cl > limit:
                message = f"a lift coefficient of {cl:g} is above the maximum of segment {each.segment}, {limit:.4g}"
                yield (
                    each,
                    WindlangError(message, "stay about 0.2 below the maximum, since stall gives a second solution"),
                )
