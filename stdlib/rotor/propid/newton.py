"""Newton's method for an inverse design, with PROPID's one-sided differences and its clamp on the whole step."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Location, WindlangError
from windlang.stdlib.rotor.geometry import Airfoils
from windlang.stdlib.rotor.propid.equations import Equation, Trials
from windlang.stdlib.rotor.propid.review import line_of
from windlang.stdlib.rotor.propid.variables import Design
from windlang.stdlib.rotor.solution import RotorModel

DEFAULT_TOLERANCE = 5e-5  # of a quantity's size, or of 1; the model's own noise is near 1e-6
_NOISE = 1e-5  # of the same: how far that noise can reach
_FIRST_RELATIVE_DIFFERENCE = 0.02  # PROPID's, for the variables of a NEWT2SDDP
_NO_EFFECT = 1e-11  # of a quantity's size
_SINGULAR = 1e-9  # the least singular value of a scaled Jacobian, over the largest


class Remarks(dict[str, str]):
    """Warnings that are held back, since only those about the final design are worth giving."""

    def __call__(self, message: str, hint: str = "", location: Location | None = None) -> None:
        self[message] = hint


class Iterate(NamedTuple):
    """One design on the way. Its trials are itself, and then itself with each variable moved by its difference."""

    number: int
    design: Design
    steps: Floats  # that led here
    values: Floats
    residues: Floats
    sizes: Floats  # of each quantity, and at least 1
    differences: Floats
    trials: Trials
    remarks: Remarks

    @property
    def is_within_noise(self) -> bool:
        return bool((np.abs(self.residues) < _NOISE * self.sizes).all())


class Tolerances(NamedTuple):
    """When a stage has converged: by each equation's own, or by the root of the summed squares over their count."""

    each: Floats  # 0 takes the default
    of_single: float = 0.0  # TOLSP1; it and the next take precedence
    of_relative: float = 0.0  # TOLSP2

    def excess(self, equations: Sequence[Equation], iterate: Iterate) -> Floats:
        """How far each equation is from done. All are below 1 at convergence."""
        misses = np.abs(iterate.residues)
        if not (self.of_single or self.of_relative):
            return misses / np.where(self.each > 0, self.each, DEFAULT_TOLERANCE * iterate.sizes)
        relative, excess = np.array([each.is_relative for each in equations]), np.zeros(len(misses))
        for kind, tolerance in ((~relative, self.of_single), (relative, self.of_relative)):
            if tolerance and misses[kind].any():
                shares = misses[kind] / misses[kind].max()
                excess[kind] = misses[kind] * np.linalg.norm(shares) / len(shares) / tolerance
        return excess


class Newton(NamedTuple):
    """Residues and steps are in PROPID's units. A design and all columns of its Jacobian come from one solve."""

    equations: Sequence[Equation]
    airfoils: Airfoils
    model: RotorModel

    def start(self, design: Design, *, with_jacobian: bool = True) -> Iterate:
        differences = [
            _FIRST_RELATIVE_DIFFERENCE if each.is_relative else each.variable.kind.first_difference
            for each in self.equations
        ]
        return self._evaluate(0, design, np.zeros(len(differences)), np.array(differences if with_jacobian else []))

    def advance(self, iterate: Iterate, clamp_factor: float = 1.0) -> Iterate:
        """One iteration. The whole step is scaled down until no variable passes its clamp."""
        steps = self._full_steps(iterate)
        clamps = np.array([each.clamp * clamp_factor or np.inf for each in self.equations])
        with np.errstate(all="ignore"):
            steps /= max(1.0, (np.abs(steps) / clamps).max())
            design = iterate.design
            for equation, step in zip(self.equations, steps.tolist(), strict=True):
                design = equation.variable.stepped(design, step)
        for at in np.argsort(steps):
            if fault := self.equations[at].variable.fault(design):
                hint = "the target may be out of reach: check it, or give the line a smaller clamp"
                raise self.failure(at, f"iteration {iterate.number + 1} gives {fault}", hint)
        differences = np.where(np.abs(steps) < 0.01, -0.1 * steps, -0.001)
        return self._evaluate(iterate.number + 1, design, steps, differences)

    def failure(self, at: int, what: str, hint: str) -> WindlangError:
        equation = self.equations[at]
        culprit = f"equation {at + 1}{line_of(equation)} adjusts {equation.variable} for the {equation}"
        return WindlangError(f"the design fails: {what}; {culprit}", hint)

    def _evaluate(self, number: int, design: Design, steps: Floats, differences: Floats) -> Iterate:
        designs, differences = [design], differences.copy()
        for at, difference in enumerate(differences.tolist()):
            variable = self.equations[at].variable
            differences[at] = np.copysign(max(abs(difference), variable.kind.least_difference), difference)
            if variable.fault(moved := variable.stepped(design, differences[at])):
                differences[at] *= -1
                moved = variable.stepped(design, differences[at])
            designs.append(moved)
        remarks = Remarks()
        trials = Trials(self.equations, designs, self.airfoils, self.model, remarks)
        values, bases = trials.values(0, remarks)
        targets = np.array([each.target for each in self.equations])
        if not (finite := np.isfinite(values)).all():
            raise self.failure(int(finite.argmin()), "a quantity has no value", "check its design points")
        sizes = np.maximum(np.maximum(np.abs(targets), np.abs(bases)), 1.0)
        return Iterate(number, design, steps, values, values - targets, sizes, differences, trials, remarks)

    def _full_steps(self, iterate: Iterate) -> Floats:
        moved = [iterate.trials.values(trial + 1, Remarks())[0] for trial in range(len(self.equations))]
        changes = np.nan_to_num(np.transpose(moved) - iterate.values[:, None])
        changes[np.abs(changes) <= _NO_EFFECT * np.abs(iterate.values)[:, None]] = 0
        singular = f"the Jacobian is singular at iteration {iterate.number + 1}"
        hint = "pair each target with a variable that acts on it: lift with twist or pitch, induction with chord"
        if not (felt := changes.any(axis=1)).all():
            stalled = f"{hint}; lift is level in stall, so start below it"
            raise self.failure(int(felt.argmin()), f"{singular}, since no variable moves one of the targets", stalled)
        if not (acts := changes.any(axis=0)).all():
            raise self.failure(int(acts.argmin()), f"{singular}, since one of the variables moves no target", hint)
        rows = np.abs(changes).max(axis=1)
        columns = np.abs(changes / rows[:, None]).max(axis=0)
        left, spread, right = np.linalg.svd(changes / rows[:, None] / columns)
        if spread[-1] < _SINGULAR * spread[0]:
            at = int(np.abs(right[-1]).round(6)[::-1].argmax())
            what = f"{singular}, since the variables cannot move the targets independently"
            raise self.failure(len(spread) - 1 - at, what, f"remove a line, or {hint}")
        with np.errstate(all="ignore"):
            return np.asarray(-right.T @ (left.T @ (iterate.residues / rows) / spread) / columns * iterate.differences)
