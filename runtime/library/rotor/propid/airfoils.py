"""The lines that give the blade its airfoils, and those that change them."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np

from windlang.lang.nodes import Form, Kind
from windlang.runtime.declare.declarations import keyword
from windlang.runtime.declare.parameters import FileName, Many, Number, Whole
from windlang.runtime.library.rotor.propid.blade import POSITION, read_rows
from windlang.runtime.library.rotor.propid.refused import not_established
from windlang.runtime.library.rotor.propid.rotor_lines import PolarChanges, RotorLines, change_lines
from windlang.runtime.library.rotor.propid.settings import KnownCode
from windlang.runtime.session.rows import Rows, RowsExhaustedError
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.errors import WindlangError, raise_all
from windlang.stdlib.formats.common.text import MissingFileError
from windlang.stdlib.rotor.geometry import Polar
from windlang.stdlib.rotor.propid.design_points import MissingInputError
from windlang.stdlib.rotor.propid.families import ADDED_ROW, Airfoil, AirfoilFiles, AirfoilMode, Node
from windlang.stdlib.rotor.propid.segment_tables import SegmentAirfoils, SegmentTable

_HEADING = (
    Whole("segment", at_least=1, about="a table starts with its segment and its numbers of lift and drag rows"),
    Whole("lift_rows", at_least=0, about="0 copies the table of the segment named next"),
    Whole("drag_rows", at_least=1, about="after 0 lift rows, the segment to copy"),
)
_ALPHA = Number("alpha", unit="deg", at_least=-180, at_most=180)
_CL, _CD = Number("cl", unit="-", at_least=-100, at_most=100), Number("cd", unit="-", at_least=-100, at_most=100)
_AIRFOIL = (
    Number("thickness", unit="-", at_least=0, at_most=100, about="it is the thickness over the chord"),
    Number("stall_angle", unit="deg", at_least=0, at_most=180),
    Number("stall_delay", unit="deg", at_least=0, at_most=180),
    Number("clmax", unit="-", at_least=-100, at_most=100, default=0.0),
    Number("insertion_angle", unit="deg", at_least=-180, at_most=180, default=0.0),
    Many(Number("unused", unit="-"), at_least=0),
)
_NODE = (POSITION, Whole("airfoil", at_least=1), Number("blend", unit="-", at_least=0, at_most=1, default=np.nan))
_CHANGE = Number("change", unit="-", at_least=-90, at_most=90)
_WITH_FILES = 'INCLUDE "family-rotor.in"\n'


@keyword(
    "AIRFOIL_MODE",
    KnownCode("mode", AirfoilMode, 2, *not_established("AIRFOIL_MODE 2, the formula airfoil,")),
    form=Form.BLOCK_WITH_FILES,
    example="NS_NSEC 2 1\nAIRFOIL_MODE 1\n1 2 2\n-4 0\n12 1.4\n-4 0.01\n12 0.03\n2 0 1",
)
def airfoil_block(workspace: Workspace, rows: Rows, mode: AirfoilMode) -> None:
    """Give the airfoils: tables for each segment, or polar files for AIRFOIL_FAMILY to blend.

    In mode 1 each segment has a row of its number and its counts of lift and drag rows, then those rows: alpha and
    cl, then alpha and cd. The row `5 0 4` gives segment 5 the tables of segment 4. The last angle of lift is the
    stall angle.

    In modes 3 and 4 the number of airfoils comes first. Each then has a row with its `.pd` file, and one with its
    thickness/chord, stall angle and stall delay, and for CORRIGAN_EXPN its clmax and insertion angle.
    """
    lines = workspace.get(RotorLines)
    if mode is AirfoilMode.TABLES:
        if lines.coming.added_angle:
            workspace.warn("BUMPALPHA changes only polar files, so it does nothing to these tables")
        change_lines(workspace, "AIRFOIL_MODE", sections=_segment_tables(workspace, rows, lines.count))
        return
    (count,) = rows.take(Whole("airfoils", at_least=1), what="the number of airfoils")
    read = list(_airfoil_files(workspace, rows, mode, count, lines.coming))
    raise_all(each for each in read if isinstance(each, WindlangError))
    airfoils = tuple(each for each in read if isinstance(each, Airfoil))
    files = AirfoilFiles(mode, airfoils, lines.coming.corrigan_exponent, lines.coming.added_angle)
    change_lines(workspace, "AIRFOIL_MODE", sections=files)


def _segment_tables(workspace: Workspace, rows: Rows, count: int) -> SegmentAirfoils:
    """With no count of segments yet, the block's own rows tell it."""
    tables: dict[int, SegmentTable] = {}
    errors: list[WindlangError] = []
    while len(tables) < count if count else rows.remaining or not tables:
        try:
            segment, lift_rows, drag_rows = rows.take(*_HEADING, what=f"the heading of table {len(tables) + 1}")
        except WindlangError as error:
            raise_all([*errors, error])
        if segment in tables or segment > (count or segment):
            fault = "has its table already" if segment in tables else f"is beyond the blade's {count}"
            raise_all([*errors, rows.error(f"segment {segment} {fault}", "check the counts above", "segment")])
        if lift_rows == 0 and drag_rows not in tables:
            raise_all([*errors, rows.error(f"segment {drag_rows} has no table yet to copy", "", "drag_rows")])
        heading, parts = rows.location(), []
        for what, size, coefficient in (("lift", lift_rows, _CL), ("drag", drag_rows, _CD)) if lift_rows else ():
            try:
                name = f"segment {segment}'s {what}"
                parts += list(read_rows(rows, size, name, _ALPHA, coefficient, rising=True, strictly=False).T)
            except WindlangError as error:
                errors.append(error)
                parts += [np.zeros(1), np.zeros(1)]
                if not rows.remaining:
                    raise_all(errors)
        tables[segment] = table = SegmentTable(*parts) if lift_rows else tables[drag_rows]
        if lift_rows and not table.lift_alpha[0] <= 0 <= table.lift_alpha[-1]:
            message = f"segment {segment}'s lift does not cover 0 degrees, where the PROPID model first reads it"
            workspace.warn(message, "add rows", heading)
        if lift_rows and (table.cd < 0).any():
            workspace.warn(f"segment {segment} has a negative drag coefficient", "check the counts of rows", heading)
    raise_all(errors)
    if max(tables) > len(tables):
        raise WindlangError(f"segment {min(set(range(1, len(tables) + 1)) - set(tables))} has no table")
    return SegmentAirfoils(tuple(table for _, table in sorted(tables.items())))


def _airfoil_files(
    workspace: Workspace, rows: Rows, mode: AirfoilMode, count: int, coming: PolarChanges
) -> Iterator[Airfoil | WindlangError]:
    for number in range(1, count + 1):
        start = rows.position
        try:
            yield _airfoil(workspace, rows, mode, f"airfoil {number} of {count}", coming)
        except WindlangError as error:
            yield error
            if isinstance(error, RowsExhaustedError):
                return
            rows.position = start + 2


def _airfoil(workspace: Workspace, rows: Rows, mode: AirfoilMode, which: str, coming: PolarChanges) -> Airfoil:
    (file,) = rows.take(FileName("file", rest_of_line=True), what=f"the file of {which}")
    try:
        polar = _read_polar(workspace, file, mode)
    except WindlangError as error:
        error.location = error.location or rows.location("file")
        raise
    *numbers, unused = rows.take(*_AIRFOIL, what=f"the numbers of {which}")
    airfoil = Airfoil(file, polar, *numbers)
    if unused:
        message = "the numbers after the fifth feed a stall model that is not supported, and are not used"
        workspace.warn(message, "PROPID too needs a keyword to use them", rows.location("unused"))
    if airfoil.stall_angle > min(table.alpha[-1] for table in polar.tables):
        message = f"the stall angle is past the last row of {file}, whose lift is held from there"
        workspace.warn(message, "", rows.location("stall_angle"))
    if coming.corrigan_exponent is None:
        return airfoil
    if not (airfoil.most_lift and airfoil.insertion_angle):
        raise rows.error("Corrigan's stall delay needs this airfoil's clmax and insertion angle", "add both, not 0")
    if airfoil.insertion_angle < 0:
        workspace.warn("the insertion angle is negative", "", rows.location("insertion_angle"))
    elif airfoil.insertion_angle > min(table.alpha[-1] for table in polar.tables):
        message = f"the insertion angle is past the last row of {file}, so only the stall angle is delayed"
        workspace.warn(message, "", rows.location("insertion_angle"))
    return airfoil


def _polar_path(workspace: Workspace, file: str) -> Path:
    """PROPID looks in the working folder, so a deck in another folder can name its polars from there."""
    try:
        return workspace.locate(file)
    except MissingFileError:
        if workspace.origin.kind is Kind.PROPID:
            with suppress(MissingFileError):
                return workspace.locate(file, Path())
        raise


def _read_polar(workspace: Workspace, file: str, mode: AirfoilMode) -> Polar:
    from windlang.stdlib.formats.polars.propid_polar import read_propid_polar

    angle_first = mode is AirfoilMode.ANGLE_FIRST
    polar = read_propid_polar(_polar_path(workspace, file), angle_first=angle_first, warn=workspace.warn)
    if min(table.alpha[0] for table in polar.tables) < ADDED_ROW:
        hint = "cut the table there, or build the rotor with ROTOR and READ_POLAR, which use all angles"
        raise WindlangError(f"{file} has angles of attack below {ADDED_ROW:g} degrees, which PROPID refuses", hint)
    return polar


@keyword(
    "AIRFOIL_FAMILY",
    Whole("nodes", at_least=2),
    form=Form.BLOCK,
    example=f"{_WITH_FILES}AIRFOIL_FAMILY 2\n0 1 1\n1 2 0\nUSE_AIRFOIL_FAMILY 2",
)
def airfoil_family(workspace: Workspace, rows: Rows, count: int) -> None:
    """Place airfoils along the blade, in rows of r/R, airfoil number and blend. Families are numbered from 1.

    The blend goes from 1 at the first node to 0 at the last, which is at r/R = 1. Its spline says how far each
    segment has gone from one airfoil to the next. Without that column the airfoils blend evenly with the radius.
    """
    position, airfoil, blend = read_rows(rows, count, "AIRFOIL_FAMILY", *_NODE, rising=True).T
    if np.isnan(blend).all():
        workspace.warn("this family has no blends, so its airfoils blend evenly with the radius")
        blend = (1 - position) / (1 - position[0])
    if position[-1] != 1:
        raise rows.error("the last node of a family has to be at r/R = 1", parameter="position")
    if blend[0] != 1 or blend[-1] != 0 or not (np.abs(np.diff([position, blend])) > 1e-9).all():
        raise WindlangError("the blends of a family have to start at 1, change from row to row, and end at 0")
    nodes = tuple(map(Node, position.tolist(), map(int, airfoil), blend.tolist()))
    change_lines(workspace, "AIRFOIL_FAMILY", families=(*workspace.get(RotorLines).families, nodes))


@keyword("USE_AIRFOIL_FAMILY", Whole("family", at_least=1), example=f"{_WITH_FILES}USE_AIRFOIL_FAMILY 1")
def use_family(workspace: Workspace, family: int) -> None:
    """Give the blade the airfoils of an AIRFOIL_FAMILY."""
    lines = workspace.get(RotorLines)
    if family > len(lines.families):
        hint = f"AIRFOIL_FAMILY has given {len(lines.families)}"
        raise MissingInputError(f"there is no family {family}", hint, "AIRFOIL_FAMILY")
    if lines.sections is not None and not isinstance(lines.sections, AirfoilFiles):
        workspace.warn("a family blends the polar files of AIRFOIL_MODE 3 or 4, and this blade has none")
    change_lines(workspace, "USE_AIRFOIL_FAMILY", family=family)


@keyword("CORRIGAN_EXPN", Number("exponent", unit="-", at_least=-10, at_most=10), example="CORRIGAN_EXPN 1")
def stall_delay(workspace: Workspace, exponent: float) -> None:
    """Delay stall on the rotating blade by Corrigan's model. It goes before AIRFOIL_MODE 3 or 4."""
    coming = workspace.get(RotorLines).coming._replace(corrigan_exponent=exponent, corrigan_line=workspace.location())
    change_lines(workspace, "CORRIGAN_EXPN", coming=coming)


@keyword("BUMPALPHA", Number("change", unit="deg", at_least=-90, at_most=90), example="BUMPALPHA 0.5")
def bump_angles(workspace: Workspace, change: float) -> None:
    """Add to the angles of the polar files that the next AIRFOIL_MODE reads, but for each table's last row."""
    lines = workspace.get(RotorLines)
    if lines.sections is not None and change != lines.coming.added_angle:
        workspace.warn("BUMPALPHA does nothing to airfoils that are read already", "put it before AIRFOIL_MODE")
    change_lines(workspace, "BUMPALPHA", coming=lines.coming._replace(added_angle=change))


@keyword("BUMPCL", _CHANGE, example=f"{_WITH_FILES}BUMPCL -0.05")
def bump_lift(workspace: Workspace, change: float) -> None:
    """Add to every lift coefficient of the polar files that AIRFOIL_MODE has read, and to their clmax."""
    if files := _files_to_change(workspace, "BUMPCL"):
        change_lines(workspace, "BUMPCL", sections=files._replace(added_lift=files.added_lift + change))


@keyword("BUMPCD", _CHANGE, example=f"{_WITH_FILES}BUMPCD 0.002")
def bump_drag(workspace: Workspace, change: float) -> None:
    """Add to every drag coefficient of the polar files that AIRFOIL_MODE has read."""
    if files := _files_to_change(workspace, "BUMPCD"):
        change_lines(workspace, "BUMPCD", sections=files._replace(added_drag=files.added_drag + change))


def _files_to_change(workspace: Workspace, name: str) -> AirfoilFiles | None:
    sections = workspace.get(RotorLines).sections
    if isinstance(sections, AirfoilFiles):
        return sections
    workspace.warn(f"{name} does nothing here", "it changes the polar files of an AIRFOIL_MODE 3 or 4 above it")
    return None


@keyword("CDFAC", Number("factor", unit="-", at_least=0, at_most=1000), example="CDFAC 1.2")
def drag_factor(workspace: Workspace, factor: float) -> None:
    """Multiply every drag coefficient, in stall too."""
    change_lines(workspace, "CDFAC", drag_factor=factor)
