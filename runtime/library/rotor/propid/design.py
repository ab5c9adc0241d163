"""IDES: one stage of an inverse design, with its menu and its history."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from windlang.runtime.declare.declarations import keyword, variable
from windlang.runtime.library.rotor.models import current_model
from windlang.runtime.library.rotor.propid.analyses import (
    Latest,
    Listing,
    check_size,
    check_tip_speed,
    note_results,
)
from windlang.runtime.library.rotor.propid.dialect import in_deck, picture_name
from windlang.runtime.library.rotor.propid.dumps import DesignedCone
from windlang.runtime.library.rotor.propid.operating_points import Points
from windlang.runtime.library.rotor.propid.rotor_lines import RotorLines, change_blade, current_rotor
from windlang.runtime.library.rotor.propid.specifications import Specifications
from windlang.runtime.library.rotor.propid.sweeps import AEROSTAR
from windlang.runtime.session import events
from windlang.runtime.session.pictures import illustrate
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError, counted, raise_all
from windlang.stdlib.rotor.propid import review
from windlang.stdlib.rotor.propid.equations import Equation, needed_conditions
from windlang.stdlib.rotor.propid.newton import DEFAULT_TOLERANCE, Iterate, Newton, Tolerances
from windlang.stdlib.rotor.propid.quantities import Results
from windlang.stdlib.rotor.propid.variables import Adjusted, Design
from windlang.stdlib.table import Table, View

_MORE, _QUIT = 99, 999
_TRIES_IN_NOISE = 3  # iterations, after which the model is made quieter
_QUIET_TOLERANCE = 1e-9  # of the inductions
_MENU = """Select option:
    0  Stop iteration for the current stage
    #  Number of consecutive iterations
  999  Stop the run
   99  More options
>> """
_CLAMP_MENU = """Select option:
    0  Back
    1  Double the clamps
    2  Halve the clamps
>> """
_DEFAULT_IN_WORDS = f"the default tolerance, {DEFAULT_TOLERANCE:g} of each quantity's size (or of 1, if that is more)"


class LastDesign(NamedTuple):
    history: Table | None = None
    designs: int = 0


class _Stage:
    """Iterates, and shows and keeps what happens."""

    def __init__(self, workspace: Workspace, newton: Newton, first: Iterate) -> None:
        self.workspace, self.newton, self.iterate = workspace, newton, first
        self.analyses: list[Results] = []  # for BE_DATA
        self._rows: list[Floats] = []
        self._clamp_factor = 1.0
        self._record(f"Stage {workspace.get(Specifications).stage}, initial design")

    def advance(self) -> None:
        for trial in range(1, len(self.newton.equations) + 1):
            self._list(trial)
        self.iterate = self.newton.advance(self.iterate, self._clamp_factor)
        self._record(f"Iteration {self.iterate.number}")

    def converge(self, tolerances: Tolerances, most: int) -> None:
        progress, start = self.workspace.progress("IDES"), self.iterate.number
        in_noise = 0
        try:
            while (excess := tolerances.excess(self.newton.equations, self.iterate)).max() >= 1:
                if self.iterate.number - start >= most:
                    raise self._out_of_iterations(int(excess.argmax()), most)
                in_noise += self.iterate.is_within_noise
                if in_noise == _TRIES_IN_NOISE and self.iterate.is_within_noise:
                    self._quieten()
                progress(self.iterate.number - start, most)
                self.advance()
        finally:
            progress(most, most)
        count = self.iterate.number
        self.workspace.say(f"Converged after {counted(count, 'iteration')}")

    def offer_menu(self, *, can_iterate: bool = True) -> bool:
        """Follow the user's choices. False if the answers run out."""
        while (choice := self._choose(_MENU, range(_QUIT + 1))) is not None:
            if choice == 0:
                return True
            if choice == _QUIT:
                raise events.StopRun
            if not can_iterate:
                self.workspace.say("These lines only read values, so there is nothing to iterate")
            elif choice == _MORE:
                if change := self._choose(_CLAMP_MENU, range(3)):
                    self._clamp_factor *= 2 if change == 1 else 0.5
                    self.workspace.say(f"The clamps are now {self._clamp_factor:g} times those of the lines")
            else:
                for _ in range(choice):
                    self.advance()
        return False

    def history(self) -> Table:
        iteration, equation, value, residue, step = np.concatenate(self._rows, axis=1)
        titled = {"iteration": iteration, "equation": equation, "value": value, "residue": residue, "step": step}
        channels = [(title, "-", values) for title, values in (titled | {"miss": np.abs(residue)}).items()]
        return Table.of(channels, "Convergence", [View("iteration", ("miss",), "equation", log_y=True)])

    def _quieten(self) -> None:
        """A hundredth of a kW in 50 MW is less than the PROPID model's noise, in which Newton's method can circle."""
        model = current_model(self.workspace, element_tolerance=_QUIET_TOLERANCE)
        if model != self.newton.model:
            self.newton = self.newton._replace(model=model)
            self.workspace.say(f"The residues are down to the model's noise: going on with ATOL {_QUIET_TOLERANCE:g}")

    def _choose(self, menu: str, choices: range) -> int | None:
        while (answer := self.workspace.ask(events.Question(menu))) is not None:
            typed = answer.strip().removesuffix(".")
            if typed.isascii() and typed.isdigit() and len(typed) < 10 and int(typed) in choices:
                return int(typed)
            self.workspace.say(f"Answer with a whole number from 0 to {choices[-1]}")
        return None

    def _list(self, trial: int) -> None:
        if self.workspace.get(Listing).lists_elements:
            self.analyses += self.iterate.trials.results(trial).values()

    def _record(self, heading: str) -> None:
        iterate, count = self.iterate, len(self.newton.equations)
        numbers = np.full(count, iterate.number), np.arange(1, count + 1)
        self._rows.append(np.array([*numbers, iterate.values, iterate.residues, iterate.steps]))
        self._list(0)
        self.workspace.say("\n".join([heading, *self._lines()]))

    def _lines(self) -> Iterator[str]:
        iterate, names = self.iterate, [str(each) for each in self.newton.equations]
        width = max(map(len, names))
        for at, equation in enumerate(self.newton.equations):
            line = f"{at + 1:4d}  {names[at]:{width}} = {iterate.values[at]:10.5f}  residue {iterate.residues[at]:9.5f}"
            if iterate.number:
                layout = "9.2e" if equation.variable.kind is Adjusted.DENSITY else "9.5f"
                line += f"  step {iterate.steps[at]:{layout}}"
                line += f"  clamp {equation.clamp * self._clamp_factor:g}" if equation.clamp else ""
            yield line

    def _out_of_iterations(self, at: int, most: int) -> WindlangError:
        residues = [row[3, at] for row in self._rows[-3:]]
        if len(residues) == 1 or all(np.diff(np.abs(residues)) < 0):
            hint = "it is still closing in: raise ITERMAX, or the clamps"
        else:
            hint = "try smaller clamps, a wider tolerance or more stages, and check that the target can be reached"
        what = f"after ITERMAX = {most} iterations it has not converged, and a residue is still {residues[-1]:.5g}"
        return self.newton.failure(at, what, hint)


@keyword("IDES", example=f"{AEROSTAR}DP 1 50.3 2.5 999 2\nNEWT1ISWP 300 70  8 40 1  1 1 1  2 999 100  .05 .1\nIDES")
def design_stage(workspace: Workspace) -> None:
    """Change the rotor, by Newton's method, until it meets every NEWT line so far.

    Without any tolerance it asks how many iterations to make, and with nobody to ask it converges on its own. A design
    that fails leaves the rotor as it was.
    """
    specifications = workspace.get(Specifications)
    workspace.put(specifications := specifications._replace(stage=specifications.stage + 1))
    equations = sorted(specifications.equations, key=lambda each: each.is_relative)
    if not equations:
        return
    design = _reviewed(workspace, equations, dry=specifications.dry)
    if specifications.dry:
        return
    only_reads = review.only_reads(equations)
    if only_reads:
        message = "these lines repeat a variable with targets of 0, so IDES only shows their values"
        workspace.warn(message, "the REPORT lines read values too")
    tolerances = _tolerances(workspace, specifications, equations)
    if workspace.checking:
        return
    newton = Newton(equations, workspace.get(RotorLines).airfoils, current_model(workspace))
    stage = _Stage(workspace, newton, newton.start(design, with_jacobian=not only_reads))
    if tolerances is None and not stage.offer_menu(can_iterate=not only_reads) and not only_reads:
        workspace.say(f"No tolerance is given and there is nobody to ask: iterating to {_DEFAULT_IN_WORDS}")
        tolerances = Tolerances(np.zeros(len(equations)))
    if tolerances is not None and not only_reads:
        stage.converge(tolerances, specifications.most_iterations)
    _keep(workspace, stage, design)


def _reviewed(workspace: Workspace, equations: Sequence[Equation], *, dry: bool) -> Design:
    """The design to start from. A dry run only warns of its faults, since later lines may yet mend them."""
    rotor = current_rotor(workspace)
    design = Design(workspace.get(RotorLines).deck_rotor, workspace.get(Points).by_number)
    faults = review.faults(equations, design, rotor)
    for fault in faults if dry else ():
        workspace.warn(fault.message, fault.hint, fault.location)
    raise_all([] if dry else faults)
    check_size(
        workspace, rotor, (len(equations) + 1) * sum(len(each.winds) or 1 for each in needed_conditions(equations))
    )
    if not faults:
        check_tip_speed(workspace, max(design.points[each.condition.numbers.rpm].rpm for each in equations))
    if rotor.shear or rotor.tilt:
        message = f"a design with {'wind shear' if rotor.shear else 'shaft tilt'} sees local values in one sector only"
        workspace.warn(message, "design with WEXP 0, SH 0 and one sector, and analyse with them afterwards")
    return design


def _tolerances(workspace: Workspace, given: Specifications, equations: Sequence[Equation]) -> Tolerances | None:
    own = np.array([each.tolerance for each in equations])
    if given.single_tolerance or given.relative_tolerance:
        kinds = {2 if each.is_relative else 1 for each in equations}
        for kind, tolerance in ((1, given.single_tolerance), (2, given.relative_tolerance)):
            if kind in kinds and not tolerance:
                workspace.warn(f"without TOLSP{kind} the NEWT{kind} lines need not converge", f"add TOLSP{kind}")
    elif not own.any():
        return None
    elif not own.all():
        lacking = equations[int(own.argmin())]
        workspace.warn(
            f"some lines have a tolerance but this one has none: it gets {_DEFAULT_IN_WORDS}", "", lacking.location
        )
    return Tolerances(own, given.single_tolerance, given.relative_tolerance)


def _keep(workspace: Workspace, stage: _Stage, start: Design) -> None:
    iterate = stage.iterate
    for message, hint in iterate.remarks.items():
        workspace.warn_once(message, hint)
    note_results(workspace, stage.analyses)
    if iterate.number:
        change_blade(workspace, iterate.design.blade)
        workspace.put(Points(iterate.design.points))
    if iterate.design.blade.cone != start.blade.cone:
        workspace.put(DesignedCone(moved=True))
    for condition, results in iterate.trials.results(0).items():
        workspace.put(Latest(results, results if condition.winds else workspace.get(Latest).over_winds))
    last = LastDesign(stage.history(), workspace.get(LastDesign).designs + 1)
    workspace.put(last)
    if in_deck(workspace) and iterate.number:
        illustrate(workspace, picture_name(workspace, f"convergence{last.designs}"), last.history)
        illustrate(workspace, picture_name(workspace, "blade"), current_rotor(workspace))


@variable("convergence", renewed_by="IDES")
def last_history(workspace: Workspace) -> Table:
    """The last IDES, a row for each equation at each iteration, in the units of the NEWT lines.

    Its channels are iteration, equation, value, residue, step and miss, which is the residue's size.
    """
    history = workspace.get(LastDesign).history
    if history is None:
        raise WindlangError("there is no design yet", "NEWT lines and IDES make one")
    return history
