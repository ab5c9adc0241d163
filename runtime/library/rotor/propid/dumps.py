"""The lines that write the rotor itself out: as a piece of a deck, for PROP93, and as a listing."""

from typing import NamedTuple

from windlang.runtime.declare.declarations import keyword
from windlang.runtime.declare.parameters import Whole
from windlang.runtime.library.rotor.propid.analyses import Latest, add_to_listing
from windlang.runtime.library.rotor.propid.dialect import numbered_file
from windlang.runtime.library.rotor.propid.operating_points import Points
from windlang.runtime.library.rotor.propid.rotor_lines import RotorLines, current_rotor
from windlang.runtime.library.rotor.propid.sweeps import AEROSTAR
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.rotor.propid.design_points import read_point
from windlang.stdlib.rotor.propid.families import AirfoilFiles
from windlang.stdlib.rotor.propid.segment_tables import SegmentAirfoils

_DECK, _PROP93 = 21, 22
_AS_AERODYN = 'SAVE rotor, "blade.dat" writes any rotor as AeroDyn files'


class DesignedCone(NamedTuple):
    """Whether a design has moved the cone, which a dump then has to hold."""

    moved: bool = False


def _segmented_lines(workspace: Workspace) -> RotorLines:
    current_rotor(workspace)
    lines = workspace.get(RotorLines)
    if lines.deck_rotor.stations:
        raise WindlangError("PROPID's files need equal segments, and this rotor has stations of its own", _AS_AERODYN)
    return lines


@keyword("DUMP_PROPID", example=f"{AEROSTAR}DUMP_PROPID")
def dump_deck(workspace: Workspace) -> None:
    """Write the blade, its airfoils and the design points to file 21, as lines to paste back into the deck."""
    from windlang.stdlib.formats.propid import propid_dump

    lines = _segmented_lines(workspace)
    if isinstance(lines.sections, SegmentAirfoils):
        airfoils = [f"AIRFOIL_MODE{1:5d}", *propid_dump.table_lines(lines.sections.tables)]
    elif isinstance(lines.sections, AirfoilFiles):
        airfoils = list(propid_dump.family_lines(lines.sections, lines.families, lines.family))
    else:
        raise WindlangError("this rotor's airfoils come from no AIRFOIL_MODE, so no deck can give them", _AS_AERODYN)
    airfoils += [f"CDFAC {lines.drag_factor:.10g}"] if lines.drag_factor != 1 else []
    points, with_cone = workspace.get(Points).by_number, workspace.get(DesignedCone).moved
    text = propid_dump.deck_text(lines.deck_rotor, airfoils, points, with_cone=with_cone)
    workspace.write_output(numbered_file(workspace, _DECK), text)


@keyword("DUMP_PROP93", Whole("point"), example=f"{AEROSTAR}DP 1 50.3 2.5 16 2\nDUMP_PROP93 1")
def dump_prop93(workspace: Workspace, number: int) -> None:
    """Write the rotor at a design point to file 22, as an input for the PROP93 program."""
    from windlang.stdlib.formats.propid import propid_dump

    lines, points = _segmented_lines(workspace), workspace.get(Points).by_number
    read_point(points, number, "rpm")
    blade, airfoils, brake = lines.deck_rotor, propid_dump.tables_for_prop(lines.rotor), lines.model_options.brake
    if not isinstance(lines.sections, SegmentAirfoils):
        workspace.warn("PROP93 takes short tables, so file 22 samples each polar at one Reynolds number")
    if blade.tilt or not all((blade.tip_loss, blade.hub_loss, blade.swirl, brake, airfoils.post_stall)):
        hint = "its third line holds LTIP, LHUB, IBR, ISTL and SH, and its fourth starts with USEAP"
        workspace.warn("the order of the switches in file 22 is not documented, so check it against PROP93", hint)
    text = propid_dump.prop93_text(blade, airfoils, brake, points[number])
    workspace.write_output(numbered_file(workspace, _PROP93), text)


@keyword("PRINT_INPUT", example=f"{AEROSTAR}PRINT_INPUT")
def print_input(workspace: Workspace) -> None:
    """List the rotor's settings, blade and airfoil tables in file 11."""
    from windlang.stdlib.formats.propid.propid_dump import tables_for_prop
    from windlang.stdlib.formats.propid.propid_listing import input_text

    airfoils, lines = tables_for_prop(current_rotor(workspace)), workspace.get(RotorLines)
    latest = workspace.get(Latest).results
    rpm = float(latest.last_point().rpm[0]) if latest else 0.0
    add_to_listing(workspace, input_text(lines.deck_rotor, airfoils, lines.model_options.brake, rpm))
