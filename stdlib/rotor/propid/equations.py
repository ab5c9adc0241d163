"""The equations of an inverse design, and their values for many trial rotors from one solve."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Location, Warn
from windlang.stdlib.rotor.geometry import Airfoils, Rotor
from windlang.stdlib.rotor.propid.design_points import SETTING_NAMES, PointNumbers, Setting, WindUnit, wind_speed
from windlang.stdlib.rotor.propid.quantities import (
    LocalQuantity,
    PeakQuantity,
    RelativeQuantity,
    Results,
    RotorQuantity,
    tip_speed,
)
from windlang.stdlib.rotor.propid.variables import Design, Variable
from windlang.stdlib.rotor.solution import OperatingPoints, RotorModel

TargetQuantity: TypeAlias = RotorQuantity | PeakQuantity | LocalQuantity | RelativeQuantity


class Condition(NamedTuple):
    """Where an equation holds: at design points, or with `winds` (mph) in place of theirs."""

    numbers: PointNumbers
    winds: tuple[float, ...] = ()

    def resolved(self, design: Design, rotor: Rotor) -> tuple[Floats, float, float]:
        """The winds in m/s, the rpm and the pitch."""
        rpm, pitch = design.points[self.numbers.rpm].rpm, design.points[self.numbers.pitch].pitch
        if self.winds:
            return wind_speed(np.array(self.winds), WindUnit.MILES_PER_HOUR, rotor, rpm), rpm, pitch
        point = design.points[self.numbers.wind]
        return wind_speed(np.array([point.wind]), point.unit, rotor, rpm), rpm, pitch


class Equation(NamedTuple):
    """A quantity, its target, and the variable that the same line frees for it."""

    quantity: TargetQuantity
    target: float
    condition: Condition
    variable: Variable
    clamp: float = 0.0  # the largest step; 0 for no limit
    tolerance: float = 0.0  # 0 for none
    segment: int = 0
    reference: int = 0  # the segment whose value a relative quantity leaves out
    location: Location | None = None

    def __str__(self) -> str:
        place = f" at segment {self.segment}" if self.segment else ""
        return self.quantity.meaning + place

    @property
    def is_relative(self) -> bool:
        return isinstance(self.quantity, RelativeQuantity)

    @property
    def reads(self) -> dict[Setting, int]:
        """The design point of each setting that matters to the quantity."""
        numbers = self.condition.numbers
        if self.quantity is RotorQuantity.TIP_SPEED:
            return {"rpm": numbers.rpm}
        reads: dict[Setting, int] = {"rpm": numbers.rpm, "pitch": numbers.pitch}
        return reads if self.condition.winds else {**reads, "wind": numbers.wind}

    @property
    def conditions_in_words(self) -> str:
        by_point: dict[int, list[str]] = {}
        for setting, number in self.reads.items():
            by_point.setdefault(number, []).append(SETTING_NAMES[setting])
        parts = [f"the {' and '.join(names)} of design point {number}" for number, names in by_point.items()]
        words = "at " + " and ".join(part.replace(" and ", ", ", part.count(" and ") - 1) for part in parts)
        winds = self.condition.winds
        return f"over {winds[0]:g} to {winds[-1]:g} mph, {words}" if winds else words


class Trials:
    """Several designs, solved together at every condition of some equations."""

    def __init__(
        self,
        equations: Sequence[Equation],
        designs: Sequence[Design],
        airfoils: Airfoils,
        model: RotorModel,
        warn: Warn,
    ) -> None:
        self._equations, self._designs = equations, designs
        self._rotors = rotors = [design.blade.rotor(airfoils) for design in designs]
        self._conditions = conditions = needed_conditions(equations)
        self._starts = np.cumsum([0, *(len(each.winds) or 1 for each in conditions)]).tolist()
        if not conditions:
            return
        wind, rpm, pitch = zip(
            *(each.resolved(*trial) for trial in zip(designs, rotors, strict=True) for each in conditions), strict=True
        )
        counts = [len(each) for each in wind]
        which = np.arange(len(designs)).repeat(self._starts[-1])
        flow = np.concatenate(wind), np.repeat(rpm, counts), np.repeat(pitch, counts), np.zeros(len(which))
        self._points = OperatingPoints(*flow, which)
        self._solution = model(rotors, self._points, warn=warn)

    def results(self, trial: int) -> dict[Condition, Results]:
        offset, starts = trial * self._starts[-1], self._starts
        return {
            each: Results(
                self._rotors[trial], self._points, self._solution, slice(offset + starts[at], offset + starts[at + 1])
            )
            for at, each in enumerate(self._conditions)
        }

    def values(self, trial: int, warn: Warn) -> tuple[Floats, Floats]:
        """Each equation's value, and the value at the reference segment that a relative one has left out."""
        results = self.results(trial)
        spans: dict[tuple[Condition, TargetQuantity], list[float]] = {}
        values, bases = np.zeros((2, len(self._equations)))
        for at, (quantity, _, condition, *_, segment, reference, _) in enumerate(self._equations):
            if quantity is RotorQuantity.TIP_SPEED:
                values[at] = tip_speed(self._rotors[trial], self._designs[trial].points[condition.numbers.rpm].rpm)
            elif isinstance(quantity, RotorQuantity):
                values[at] = results[condition].total(quantity)[0]
            elif isinstance(quantity, PeakQuantity):
                values[at] = results[condition].peak(quantity, warn)
            else:
                if (condition, quantity) not in spans:
                    spans[condition, quantity] = results[condition].local(LocalQuantity[quantity.name])[0].tolist()
                span = spans[condition, quantity]
                bases[at] = span[reference - 1] if reference else 0.0
                values[at] = span[segment - 1] - bases[at]
        return values, bases


def needed_conditions(equations: Sequence[Equation]) -> list[Condition]:
    return list(dict.fromkeys(each.condition for each in equations if each.quantity is not RotorQuantity.TIP_SPEED))
