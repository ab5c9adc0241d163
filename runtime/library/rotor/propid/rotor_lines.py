"""The rotor as the keyword lines have left it, and the variable `rotor`."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from windlang.runtime.declare.declarations import variable
from windlang.runtime.session.workspace import Workspace
from windlang.runtime.values.model import Value, noun
from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Location, WindlangError, raise_all
from windlang.stdlib.rotor.geometry import Airfoils, Rotor
from windlang.stdlib.rotor.propid.curves import natural_spline
from windlang.stdlib.rotor.propid.deck_rotor import DeckRotor, deck_rotor_of
from windlang.stdlib.rotor.propid.design_points import MissingInputError
from windlang.stdlib.rotor.propid.families import AirfoilFiles, FamilyAirfoils, Node
from windlang.stdlib.rotor.propid.lookup import ScaledDrag, unscaled
from windlang.stdlib.rotor.propid.momentum import BrakeModel, Options
from windlang.stdlib.rotor.propid.post_stall import PostStall
from windlang.stdlib.rotor.propid.segment_tables import SegmentAirfoils

# What a switch that is left out comes to. The first five are 0, as in PROPID.
_LEFT_OUT = {
    "LTIP": "no tip loss",
    "LHUB": "no hub loss",
    "IBR": "the classical brake state",
    "ISTL": "a flat plate past stall",
    "USEAP": "no swirl",
    "IS1": "from the first segment",
    "IS2": "to the last segment",
}


class Shapes(NamedTuple):
    """Splines that stand in for the columns of CH_TW. Each has the rows r/R and value."""

    base_chord: float | None = None
    chord: Floats | None = None
    twist: Floats | None = None


class PolarChanges(NamedTuple):
    """The lines that act on the next AIRFOIL_MODE."""

    corrigan_exponent: float | None = None
    corrigan_line: Location | None = None
    added_angle: float = 0.0


@dataclass(frozen=True, eq=False)
class RotorLines:
    """The lines may come in any order, so they are put together, and checked, only when the rotor is needed."""

    settings: DeckRotor = field(default_factory=DeckRotor)
    given: frozenset[str] = frozenset()  # the keywords seen
    segments: int = 0
    shapes: Shapes = field(default_factory=Shapes)
    sections: SegmentAirfoils | AirfoilFiles | Airfoils | None = None
    families: tuple[tuple[Node, ...], ...] = ()
    family: int = 0  # the one in use, from 1
    coming: PolarChanges = field(default_factory=PolarChanges)
    post_stall: PostStall = PostStall.FLAT_PLATE
    drag_factor: float = 1.0
    options: Options = field(default_factory=Options)

    @property
    def count(self) -> int:
        """The number of segments, or 0 if no line has told it yet."""
        return self.segments or len(self.settings.chord)

    @property
    def model_options(self) -> Options:
        """A deck that leaves IBR out means 0. A rotor from elsewhere gets the better model."""
        classical = "IBR" not in self.given and self.sections is not None
        return self.options._replace(brake=BrakeModel.CLASSICAL) if classical else self.options

    @cached_property
    def deck_rotor(self) -> DeckRotor:
        """The blade, which can be had before its airfoils."""
        _refuse_missing(dict(self._missing_blade()))
        blade, (base, chord, twist) = self.settings, self.shapes
        if len(blade.chord) != self.count and (chord is None or twist is None):
            message = f"NS_NSEC asks for {self.count} segments, but CH_TW has {len(blade.chord)} rows"
            raise MissingInputError(message, "give a row for each segment", "CH_TW", "NS_NSEC")
        centres = blade._replace(chord=np.zeros(self.count)).centres
        with np.errstate(all="ignore"):
            if chord is not None:
                blade = blade._replace(chord=(base or 0.0) + natural_spline(centres, *chord))
            if twist is not None:
                blade = blade._replace(twist=natural_spline(centres, *twist))
        if chord is not None and not ((blade.chord > 0) & (blade.chord < 100)).all():
            raise WindlangError("CHORD_BASE and CHORD_RELATIVE give some segments a chord that no blade can have")
        if not (np.abs(blade.twist) < 1e4).all():
            raise WindlangError("TWIST_RELATIVE gives some segments a twist that no blade can have")
        return blade

    @cached_property
    def airfoils(self) -> Airfoils:
        _refuse_missing(dict([*self._missing_blade(), *self._missing_rest()]))
        sections = self.sections
        assert sections is not None
        if isinstance(sections, AirfoilFiles):
            sections = FamilyAirfoils(sections, self.families[self.family - 1], self.deck_rotor.centres)
        elif isinstance(sections, SegmentAirfoils):
            sections = replace(sections, post_stall=self.post_stall)
        raise_all([*self._airfoil_faults(), *_blade_faults(self.deck_rotor)])
        return sections if self.drag_factor == 1 else ScaledDrag(sections, self.drag_factor)

    @cached_property
    def rotor(self) -> Rotor:
        airfoils = self.airfoils
        return self.deck_rotor.rotor(airfoils)

    def _missing_blade(self) -> Iterator[tuple[str, str]]:
        if not self.settings.radius:
            yield "RD", "the radius"
        by_splines = self.shapes.chord is not None and self.shapes.twist is not None
        if not len(self.settings.chord) and not by_splines:
            yield "CH_TW", "the blade's chord and twist"
        elif not self.count:
            yield "NS_NSEC", "the number of segments"
        if self.shapes.base_chord is not None and self.shapes.chord is None:
            yield "CHORD_RELATIVE", "the chords to add to CHORD_BASE"

    def _missing_rest(self) -> Iterator[tuple[str, str]]:
        if not self.settings.blades:
            yield "BN", "the number of blades"
        if not self.settings.density:
            yield "RHO", "the air density"
        if self.settings.shear and not self.settings.hub_height:
            yield "HH", "the hub height that wind shear needs"
        if self.sections is None:
            yield "AIRFOIL_MODE", "the airfoils"
        elif isinstance(self.sections, AirfoilFiles):
            if not self.families:
                yield "AIRFOIL_FAMILY", "a family of the airfoils"
            if not self.family:
                yield "USE_AIRFOIL_FAMILY", "the choice of a family"

    def _airfoil_faults(self) -> Iterator[WindlangError]:
        sections, (exponent, line, _) = self.sections, self.coming
        if isinstance(sections, SegmentAirfoils) and len(sections.tables) != self.count:
            message = f"the blade has {self.count} segments, but AIRFOIL_MODE has tables for {len(sections.tables)}"
            yield MissingInputError(message, "give a table for each segment", "AIRFOIL_MODE", "NS_NSEC")
        if not isinstance(sections, AirfoilFiles):
            if exponent is not None:
                yield WindlangError("Corrigan's stall delay needs AIRFOIL_MODE 3 or 4", "remove this line", line)
            return
        numbers = [node.airfoil for node in self.families[self.family - 1]]
        if max(numbers) > len(sections.airfoils):
            yield WindlangError(f"the family names airfoil {max(numbers)}, but there are {len(sections.airfoils)}")
        if exponent != sections.corrigan_exponent:
            yield WindlangError("CORRIGAN_EXPN has to come before AIRFOIL_MODE", "move it up", line)
        if exponent is not None and len(set(numbers)) < len(numbers):
            message = "with Corrigan's stall delay, each node of the family needs an airfoil of its own"
            yield WindlangError(message, "list the file twice under AIRFOIL_MODE", line)
        if exponent is not None and self.shapes.base_chord is not None:
            message = "CHORD_BASE with Corrigan's stall delay is not supported: what PROPID makes of it is not known"
            yield WindlangError(message, "give the chords by CH_TW", line)


def _refuse_missing(missing: dict[str, str]) -> None:
    if missing:
        listed = ", ".join(f"{what} ({keyword})" for keyword, what in missing.items())
        hint = 'give those lines first, or INCLUDE a deck, or assign rotor = READ_ROTOR("...")'
        raise MissingInputError(f"the rotor lacks {listed}", hint, *missing)


def _blade_faults(blade: DeckRotor) -> Iterator[WindlangError]:
    count = len(blade.chord)
    if blade.last_segment > count:
        yield WindlangError(f"IS2 is {blade.last_segment}, but the blade has {count} segments", "lower IS2")
    elif not blade.spans().width.any():
        yield WindlangError(
            "no segment of the blade is outside the hub and within IS1 to IS2", "check HUB, IS1 and IS2"
        )
    if blade.shear and blade.hub_height <= 1:
        yield WindlangError(
            "with wind shear the hub has to be higher than the radius", "HH is the height over the radius"
        )


def change_lines(workspace: Workspace, keyword: str, **changes: Any) -> None:
    lines = workspace.get(RotorLines)
    workspace.put(replace(lines, given=lines.given | {keyword}, **changes))


def change_settings(workspace: Workspace, keyword: str, **changes: Any) -> None:
    change_lines(workspace, keyword, settings=workspace.get(RotorLines).settings._replace(**changes))


def change_blade(workspace: Workspace, blade: DeckRotor) -> None:
    """Take a blade that was computed from the current one. Splines no longer describe it."""
    workspace.put(replace(workspace.get(RotorLines), settings=blade, shapes=Shapes()))


def _make_current(workspace: Workspace, rotor: Value) -> None:
    if not isinstance(rotor, Rotor):
        raise WindlangError(f"rotor is the current rotor, so it cannot be {noun(rotor)}", "choose another name")
    lines = workspace.get(RotorLines)
    if vars(lines).get("rotor") is rotor:
        return
    airfoils, drag_factor = unscaled(rotor.airfoils)
    new = RotorLines(
        deck_rotor_of(rotor),
        frozenset(_LEFT_OUT),
        len(rotor.radius),
        sections=airfoils,
        families=lines.families,
        post_stall=airfoils.post_stall if isinstance(airfoils, SegmentAirfoils) else lines.post_stall,
        drag_factor=drag_factor,
        options=lines.model_options,
    )
    if isinstance(airfoils, FamilyAirfoils):
        files, nodes = airfoils.files, airfoils.nodes
        families = lines.families if nodes in lines.families else (*lines.families, nodes)
        coming = PolarChanges(files.corrigan_exponent, None, files.added_angle)
        new = replace(new, sections=files, families=families, family=families.index(nodes) + 1, coming=coming)
    vars(new)["rotor"] = rotor  # until a line changes it, it is the very rotor that was given, not one rounded by feet
    workspace.put(new)


@variable("rotor", assign=_make_current)
def current_rotor(workspace: Workspace) -> Rotor:
    """The rotor as PROPID's lines and designs have left it, in SI. Assigning a rotor makes that one current."""
    lines = workspace.get(RotorLines)
    rotor = lines.rotor
    unused = () if isinstance(lines.sections, SegmentAirfoils) else ("ISTL",)
    if left_out := [keyword for keyword in _LEFT_OUT if keyword not in lines.given and keyword not in unused]:
        meanings = ", ".join(f"{keyword} ({_LEFT_OUT[keyword]})" for keyword in left_out)
        workspace.warn(f"these switches are left out: {meanings}", "give each its own line, such as LTIP 1")
        workspace.put(_noted(lines, left_out))
    return rotor


def _noted(lines: RotorLines, left_out: list[str]) -> RotorLines:
    """The same rotor with its left-out switches settled, so that they are reported once."""
    noted = replace(lines, given=lines.given | set(left_out), options=lines.model_options)
    vars(noted)["rotor"] = lines.rotor
    return noted
