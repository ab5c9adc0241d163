"""The lines that give the blade its chord and twist."""

from collections.abc import Callable
from typing import Any

import numpy as np

from windlang.lang.nodes import Form
from windlang.runtime.declare.declarations import keyword
from windlang.runtime.declare.parameters import Number, Parameter, Whole
from windlang.runtime.library.rotor.propid.rotor_lines import RotorLines, change_lines, change_settings
from windlang.runtime.session.rows import Rows, RowsExhaustedError
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError, raise_all

_CHORD = Number("chord", unit="-", at_least=0, at_most=100, about="it is the chord over the rotor's radius")
_TWIST = Number("twist", unit="deg", at_least=-360, at_most=360)
_ADDED_CHORD = Number("chord", unit="-", at_least=-100, at_most=100, about="it is a fraction of the rotor's radius")
POSITION = Number("position", unit="-", at_least=0, at_most=1, about="it is r/R, the radius over the rotor's")
_WIDEST_USUAL_CHORD = 0.6


def read_rows(
    rows: Rows, count: int, what: str, *parameters: Parameter, rising: bool = False, strictly: bool = True
) -> Floats:
    """Read `count` rows of numbers, and report all their faults at once. `rising` is asked of the first column."""
    read: list[list[Any]] = []
    errors: list[WindlangError] = []
    out_of_order: Callable[[float, float], bool] = float.__le__ if strictly else float.__lt__
    for number in range(1, count + 1):
        try:
            values = rows.take(*parameters, what=f"row {number} of {count} of {what}")
        except RowsExhaustedError as error:
            raise_all([*errors, error])
        except WindlangError as error:
            errors.append(error)
            continue
        if rising and read and out_of_order(values[0], read[-1][0]):
            name = parameters[0].name
            errors.append(rows.error(f"the {name} {values[0]:g} does not rise from the row before", "", name))
        read.append(values)
    raise_all(errors)
    return np.array(read, dtype=np.float64)


@keyword("CH_TW", form=Form.BLOCK, example="NS_NSEC 3 1\nCH_TW\n0.14 12\n0.10 4\n0.07 0")
def chord_and_twist(workspace: Workspace, rows: Rows) -> None:
    """Give the blade: a row for each segment, from the root, with its chord over the radius and its twist in degrees.

    Twist is positive towards feather, and is added to the pitch as it stands.
    """
    lines = workspace.get(RotorLines)
    chord, twist = read_rows(rows, lines.segments or max(len(rows.remaining), 1), "CH_TW", _CHORD, _TWIST).T
    if chord.max() > _WIDEST_USUAL_CHORD:
        workspace.warn(f"a chord is {chord.max():g} times the rotor's radius", "CH_TW takes chord/radius, not a length")
    if lines.shapes.chord is not None or lines.shapes.twist is not None:
        workspace.warn("an earlier CHORD_RELATIVE or TWIST_RELATIVE still replaces its column of CH_TW")
    change_settings(workspace, "CH_TW", chord=chord, twist=twist)


@keyword("CHORD_BASE", _ADDED_CHORD, example="CHORD_BASE 0.05")
def base_chord(workspace: Workspace, chord: float) -> None:
    """Set the chord, over the radius, to which CHORD_RELATIVE adds."""
    change_lines(workspace, "CHORD_BASE", shapes=workspace.get(RotorLines).shapes._replace(base_chord=chord))


@keyword(
    "CHORD_RELATIVE",
    Whole("nodes", at_least=1),
    form=Form.BLOCK,
    example="CHORD_BASE 0.05\nCHORD_RELATIVE 3\n0 0.09\n0.5 0.05\n1 0",
)
def chord_spline(workspace: Workspace, rows: Rows, nodes: int) -> None:
    """Replace the chords of CH_TW by CHORD_BASE plus a natural cubic spline through rows of r/R and chord/radius."""
    spline = read_rows(rows, nodes, "CHORD_RELATIVE", POSITION, _ADDED_CHORD, rising=True).T
    change_lines(workspace, "CHORD_RELATIVE", shapes=workspace.get(RotorLines).shapes._replace(chord=spline))


@keyword("TWIST_RELATIVE", Whole("nodes", at_least=1), form=Form.BLOCK, example="TWIST_RELATIVE 3\n0 20\n0.75 0\n1 -1")
def twist_spline(workspace: Workspace, rows: Rows, nodes: int) -> None:
    """Replace the twist of CH_TW by a natural cubic spline through rows of r/R and twist in degrees."""
    spline = read_rows(rows, nodes, "TWIST_RELATIVE", POSITION, _TWIST, rising=True).T
    change_lines(workspace, "TWIST_RELATIVE", shapes=workspace.get(RotorLines).shapes._replace(twist=spline))
