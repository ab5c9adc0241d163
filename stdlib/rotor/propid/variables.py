"""What an inverse design may change, and how a step changes it. Steps are in PROPID's units."""

import math
from enum import Enum
from typing import NamedTuple

import numpy as np

from windlang.stdlib.rotor.propid.deck_rotor import DeckRotor
from windlang.stdlib.rotor.propid.design_points import DesignPoints, Setting, WindUnit

ALL_SEGMENTS = 0
_LARGEST = 1e6  # of any value in a design that has not run away


class Design(NamedTuple):
    blade: DeckRotor
    points: DesignPoints


class Adjusted(Enum):
    """Each has its name, PROPID's first difference step, and the least step that stands clear of the model's noise."""

    SCALE = "the rotor's scale", -0.01, 1e-4
    RPM = "the rotor speed", -0.01, 2e-3
    PITCH = "the pitch", -0.01, 5e-3
    WIND = "the wind speed", -0.01, 2e-3
    CONE = "the cone angle", -0.01, 1e-2
    DENSITY = "the air density", -1e-6, 1e-6
    RADIUS = "the radius", -0.1, 5e-3
    CHORD = "the chord", -0.001, 5e-5
    TWIST = "the twist", -0.001, 5e-3

    def __init__(self, noun: str, first_difference: float, least_difference: float) -> None:
        self.noun, self.first_difference, self.least_difference = noun, first_difference, least_difference


_SETTINGS: dict[Adjusted, Setting] = {Adjusted.RPM: "rpm", Adjusted.PITCH: "pitch", Adjusted.WIND: "wind"}


class Variable(NamedTuple):
    kind: Adjusted
    number: int = ALL_SEGMENTS  # of the design point or the segment

    def __str__(self) -> str:
        if self.setting:
            return f"{self.kind.noun} of design point {self.number}"
        if self.kind in (Adjusted.CHORD, Adjusted.TWIST):
            return f"{self.kind.noun} of {f'segment {self.number}' if self.number else 'all segments alike'}"
        return self.kind.noun

    @property
    def setting(self) -> Setting | None:
        """Which value of a design point this is, if it is one."""
        return _SETTINGS.get(self.kind)

    @property
    def segment(self) -> int | None:
        return self.number if self.number and not self.setting else None

    def stepped(self, design: Design, step: float) -> Design:
        blade, points = design
        if self.setting:
            point = points[self.number]
            moved = {self.setting: getattr(point, self.setting) + step}
            return Design(blade, {**points, self.number: point._replace(**moved)})
        match self.kind:
            case Adjusted.SCALE:
                blade = blade._replace(radius=blade.radius * (1 + step))
            case Adjusted.CONE:
                blade = blade._replace(cone=blade.cone + step)
            case Adjusted.DENSITY:
                blade = blade._replace(density=blade.density + step)
            case Adjusted.RADIUS:  # the chords and the hub keep their size in feet
                radius = blade.radius + step
                shrink = blade.radius / radius if radius > 0 else 1.0
                blade = blade._replace(radius=radius, chord=blade.chord * shrink, hub=blade.hub * shrink)
            case _:
                steps = step * (np.arange(1, len(blade.chord) + 1) == self.number) if self.number else step
                chord = self.kind is Adjusted.CHORD
                blade = (
                    blade._replace(chord=blade.chord + steps) if chord else blade._replace(twist=blade.twist + steps)
                )
        return Design(blade, points)

    def fault(self, design: Design) -> str:
        """What is impossible about this variable's value, or nothing."""
        blade = design.blade
        if self.setting:
            point = design.points[self.number]
            value: float = getattr(point, self.setting)
            unit = {"rpm": " rpm", "pitch": " degrees"}.get(self.setting, f" {point.unit.meaning}")
            unit = "" if self.setting == "wind" and point.unit is WindUnit.TIP_SPEED_RATIO else unit
            return _outside(str(self), value, unit, *((-180, 180) if self.kind is Adjusted.PITCH else (0, _LARGEST)))
        match self.kind:
            case Adjusted.SCALE | Adjusted.RADIUS:
                least = blade.hub * blade.radius if blade.hub >= 1 else 0
                return _outside("the radius", blade.radius, " ft", least, _LARGEST)
            case Adjusted.CONE:
                return _outside(str(self), blade.cone, " degrees", -90, 90)
            case Adjusted.DENSITY:
                return _outside(str(self), blade.density, " slug/ft^3", 0, _LARGEST)
            case Adjusted.TWIST:
                at = self.number - 1 if self.number else int(np.abs(blade.twist).argmax())
                return _outside(f"the twist of segment {at + 1}", blade.twist[at], " degrees", -180, 180)
            case _:
                at = self.number - 1 if self.number else int(blade.chord.argmin())
                if blade.chord[at] <= 0:
                    return f"a negative chord at segment {at + 1} ({blade.chord[at]:.4g} of the radius)"
                return _outside(f"the chord of segment {at + 1}", blade.chord[at], " of the radius", 0, 100)


def _outside(name: str, value: float, unit: str, low: float, high: float) -> str:
    return "" if low < value < high and math.isfinite(value) else f"{value:.4g}{unit} for {name}"
