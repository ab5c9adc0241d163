"""Runs the session's model for sweeps, designs and reports, and keeps what later lines ask about."""

from typing import NamedTuple

import numpy as np

from windlang.runtime.declare.declarations import keyword
from windlang.runtime.library.rotor.models import ChosenModel, current_model
from windlang.runtime.library.rotor.propid.dialect import numbered_file
from windlang.runtime.library.rotor.propid.rotor_lines import RotorLines
from windlang.runtime.library.rotor.propid.settings import Switch, is_on, metres_warning
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.rotor.geometry import Rotor
from windlang.stdlib.rotor.propid.design_points import Analysis, Sweep
from windlang.stdlib.rotor.propid.quantities import Results, tip_speed
from windlang.stdlib.rotor.solution import Elements, Solution

_LISTING = 11
_USUAL_TIP_SPEEDS = (30.0, 81.0)  # m/s
_LISTED_NUMBERS = 15  # for each element


class Latest(NamedTuple):
    """The points that were last analysed, and the last that were a range of winds."""

    results: Results | None = None
    over_winds: Results | None = None


class Listing(NamedTuple):
    """File 11, which grows through a run."""

    lists_elements: bool = False
    text: str = ""


def analyse(workspace: Workspace, rotor: Rotor, sweep: Sweep, task: str) -> Analysis:
    """While checking, nothing is solved and every result is 0."""
    points = sweep.points(rotor)
    check_size(workspace, rotor, len(points.wind))
    if not sweep.follows_wind:
        check_tip_speed(workspace, float(points.rpm.max()))
    if workspace.checking:
        solution = _blank(rotor, len(points.wind))
    else:
        solution = current_model(workspace)(
            [rotor], points, warn=workspace.warn_once, progress=workspace.progress(task)
        )
        if not np.isfinite(solution.cp).all():
            workspace.warn_once("tsr, cp and ct have no meaning in still air, and are NaN there")
    note_results(workspace, [Results(rotor, points, solution, slice(None))])
    last_curve = Results(rotor, points, solution, slice(-len(sweep.wind), None))
    workspace.put(Latest(last_curve, last_curve if len(sweep.wind) > 1 else workspace.get(Latest).over_winds))
    return Analysis(rotor, sweep, points, solution)


def check_size(workspace: Workspace, rotor: Rotor, points: int) -> None:
    workspace.limits.check("sweep", points, "operating points")
    workspace.limits.check("array", points * len(rotor.radius) * rotor.sectors, "blade elements")


def check_tip_speed(workspace: Workspace, rpm: float) -> None:
    """A radius typed in metres gives a tip speed that is usual in m/s, and far too slow in ft/s."""
    lines = workspace.get(RotorLines)
    speed = tip_speed(lines.rotor, rpm)
    if "RD" in lines.given and _USUAL_TIP_SPEEDS[0] < speed < _USUAL_TIP_SPEEDS[1]:
        workspace.warn_once(*metres_warning(lines.deck_rotor.radius, "the tip is three times too slow for a turbine"))


def _blank(rotor: Rotor, count: int) -> Solution:
    zeros, by_station = np.zeros(count), np.broadcast_to(0.0, (count, len(rotor.radius)))
    return Solution(zeros, zeros, zeros, zeros, zeros, zeros, zeros, zeros, Elements(*[by_station] * 11))


def note_results(workspace: Workspace, results: list[Results]) -> None:
    """List the elements of some analyses, if BE_DATA asks for them."""
    if workspace.get(Listing).lists_elements and results:
        from windlang.stdlib.formats.propid.propid_listing import elements_text

        rotor = results[0].rotor
        if workspace.get(ChosenModel).name == "bem" and (rotor.cone or rotor.tilt or rotor.shear):
            message = "file 11 takes azimuths and loads per foot as the PROPID model defines them"
            workspace.warn_once(message, "with cone, tilt or shear they only approximate those of bem")
        count = sum(each.solution.elements.cl[each.rows].size for each in results)
        workspace.limits.check("array", count * _LISTED_NUMBERS, "numbers for BE_DATA")
        add_to_listing(workspace, "" if workspace.checking else "".join(map(elements_text, results)))


def add_to_listing(workspace: Workspace, text: str) -> None:
    listing = workspace.get(Listing)
    workspace.put(listing._replace(text=listing.text + text))
    workspace.write_output(numbered_file(workspace, _LISTING), listing.text + text)


@keyword("BE_DATA", Switch("switch"), example="BE_DATA 1")
def list_elements(workspace: Workspace, switch: float) -> None:
    """List every element of every later analysis in file 11, or stop doing so. A design makes many analyses."""
    workspace.put(workspace.get(Listing)._replace(lists_elements=is_on(workspace, switch)))
