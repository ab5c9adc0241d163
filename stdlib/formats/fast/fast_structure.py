"""The blade and tower files of FAST 7 and of ElastoDyn, and the masses that their main files give."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.formats.common.nrel_input import InputFile, Line
from windlang.stdlib.formats.common.text import Locate
from windlang.stdlib.simulation.aeroelastic.tower_modes import tower_beam
from windlang.stdlib.simulation.structure import BladeStructure, SecondMode, Tower
from windlang.stdlib.simulation.turbine import Turbine

_MOST_ELEMENTS = 10_000
_SHAPE_SLACK = 0.01  # how far rounding may take the sum of a shape's coefficients from 1
_SECOND_COLUMNS = ("PITCHAXIS", "AEROCENT")  # which blade tables had before OpenFAST 5


def station_rows(file: InputFile, counter: str, fraction: str, width: int) -> tuple[Floats, list[Line]]:
    """The fractions of the length in a table of distributed properties, and its rows of `width` numbers or more."""
    position, what = file.find(counter), "blade" if counter == "NBlInpSt" else "tower"
    after = range(position, len(file.lines))
    first = next((at for at in after if file.lines[at].leading_numbers > 1), len(file.lines))
    rows = file.counted(position, f"{what} stations", first=first)
    if surplus := file.row_after(rows[-1], width):
        raise surplus.error(f"{counter} is {len(rows)}, but the rows go on", f"correct {counter}")
    fractions = np.array([row.numbers(width, f"the {what} table")[0] for row in rows])
    if fractions[0] != 0 or (len(rows) > 1 and fractions[-1] != 1) or (np.diff(fractions) <= 0).any():
        raise rows[0].first.error(f"{fraction} must rise from 0 to 1")
    return fractions, rows


def column(file: InputFile, rows: Sequence[Line], place: int, name: str, *factors: str) -> Floats:
    """A column of positive values, times the settings that adjust it."""
    values: Floats = np.array([row.words[place].number(name, above=0) for row in rows])
    return values * math.prod(file.number(factor, above=0) for factor in factors)


def read_blade_structure(main: InputFile, elements: int, locate: Locate) -> BladeStructure:
    """`main` is ElastoDyn's file or FAST 7's. A blade that does not move at all keeps its stiffness, to be unlocked."""
    file = InputFile(main.word("BldFile(1)", "BldFile1").file(locate))
    heading = next((line for line in file.lines if line.first.text.upper() == "BLFRACT"), None)
    older = heading is None or any(word.text.upper() in _SECOND_COLUMNS for word in heading.words[1:2])
    twist = 2 if older else 1
    fractions, rows = station_rows(file, "NBlInpSt", "BlFract", twist + 4)
    flap, edge = _moving(main, "FlapDOF1", "EdgeDOF")
    return BladeStructure(
        fractions if len(rows) > 1 else None,
        column(file, rows, twist + 1, "BMassDen", "AdjBlMs"),
        column(file, rows, twist + 2, "FlpStff", "AdjFlSt", "FlStTunr(1)") if flap else None,
        column(file, rows, twist + 3, "EdgStff", "AdjEdSt") if edge else None,
        np.array([row.words[twist].number("StrcTwst") for row in rows]),
        file.number("BldFlDmp(1)", at_least=0) / 100,
        file.number("BldEdDmp(1)", at_least=0) / 100,
        main.number("TipMass(1)", at_least=0),
        _shape(file, "BldFl1Sh", "CalcBMode"),
        _shape(file, "BldEdgSh", "CalcBMode"),
        _second_mode(file, "BldFl2Sh", "CalcBMode", "BldFlDmp", "FlStTunr") if main.flag("FlapDOF2") else None,
        elements,
    )


def with_tower(turbine: Turbine, main: InputFile, locate: Locate) -> Turbine:
    """The turbine, whose masses must be known, on the tower that `main` names."""
    file = InputFile(main.word("TwrFile").file(locate))
    fractions, rows = station_rows(file, "NTwInpSt", "HtFract", 4)
    fore_aft, side = _moving(main, "TwFADOF1", "TwSSDOF1")
    tower = Tower(
        fractions if len(rows) > 1 else None,
        column(file, rows, 1, "TMassDen", "AdjTwMa"),
        column(file, rows, 2, "TwFAStif", "AdjFASt", "FAStTunr(1)") if fore_aft else None,
        column(file, rows, 3, "TwSSStif", "AdjSSSt", "SSStTunr(1)") if side else None,
        tower_base=main.number("TowerBsHt" if "TowerBsHt" in main else "TwrRBHt"),
        fore_aft_damping=file.number("TwrFADmp(1)", at_least=0) / 100,
        side_damping=file.number("TwrSSDmp(1)", at_least=0) / 100,
        fore_aft_shape=_shape(file, "TwFAM1Sh", "CalcTMode"),
        side_shape=_shape(file, "TwSSM1Sh", "CalcTMode"),
        second_fore_aft=_second_mode(file, "TwFAM2Sh", "CalcTMode", "TwrFADmp", "FAStTunr")
        if main.flag("TwFADOF2")
        else None,
        second_side=_second_mode(file, "TwSSM2Sh", "CalcTMode", "TwrSSDmp", "SSStTunr")
        if main.flag("TwSSDOF2")
        else None,
        elements=element_count(main, "TwrNodes"),
    )
    if main.number("TowerHt") <= tower.tower_base:
        raise main.word("TowerHt").error("the tower's top does not lie above its base")
    if not turbine.tower_top:
        raise main.word("Twr2Shft").error("the hub does not lie above the ground", "check TowerHt and Twr2Shft")
    bare = tower_beam(replace(turbine, tower=tower))
    loaded = bare._replace(end_mass=turbine.total_top_mass)

    def with_top(
        stiffness: Floats | None, shape: Floats | None, damping: float, second: SecondMode | None
    ) -> tuple[float, SecondMode | None]:
        """The files give the damping of the tower alone."""
        shapes = loaded.bending(stiffness, shape, damping, second).shapes
        first, last = np.r_[np.sqrt(np.diag(bare.modal_mass(shapes)) / np.diag(loaded.modal_mass(shapes))), 1, 1][:2]
        return damping * first, second and second._replace(damping=(second.damping or 0.0) * last)

    fore_aft_damping, second_fore_aft = with_top(
        tower.fore_aft_stiffness, tower.fore_aft_shape, tower.fore_aft_damping, tower.second_fore_aft
    )
    side_damping, second_side = with_top(tower.side_stiffness, tower.side_shape, tower.side_damping, tower.second_side)
    tower = tower._replace(
        fore_aft_damping=fore_aft_damping,
        second_fore_aft=second_fore_aft,
        side_damping=side_damping,
        second_side=second_side,
    )
    return replace(turbine, tower=tower)


def with_masses_and_shaft(turbine: Turbine, main: InputFile) -> Turbine:
    nacelle = turbine.nacelle._replace(
        nacelle_mass=main.number("NacMass", at_least=0),
        nacelle_centre=(main.number("NacCMxn"), main.number("NacCMyn"), main.number("NacCMzn")),
        yaw_bearing_mass=main.number("YawBrMass", at_least=0),
    )
    drivetrain = turbine.drivetrain
    if main.flag("DrTrDOF") and drivetrain.generator_inertia:
        spring, damper = main.number("DTTorSpr", above=0), main.number("DTTorDmp", at_least=0)
        drivetrain = drivetrain._replace(shaft_spring=spring, shaft_damper=damper)
    return replace(turbine, nacelle=nacelle, drivetrain=drivetrain)


def locked_parts(main: InputFile) -> Iterator[str]:
    flags = {
        "speed": ["GenDOF"],
        "yaw": ["YawDOF"],
        "blades": ["FlapDOF1", "EdgeDOF"],
        "tower": ["TwFADOF1", "TwSSDOF1"],
    }
    return (part for part, names in flags.items() if not any(name in main and main.flag(name) for name in names))


def lone_second_modes(main: InputFile) -> Iterator[str]:
    """The flags of second modes whose first ones are off, which are left out too."""
    stems = (stem for stem in ("FlapDOF", "TwFADOF", "TwSSDOF") if f"{stem}2" in main and f"{stem}1" in main)
    return (f"{stem}2" for stem in stems if main.flag(f"{stem}2") and not main.flag(f"{stem}1"))


def element_count(main: InputFile, name: str) -> int:
    if (count := main.whole(name, at_least=1)) > _MOST_ELEMENTS:
        raise main.word(name).error(f"{name} must be at most {_MOST_ELEMENTS:,}")
    return count


def _moving(main: InputFile, first: str, second: str) -> tuple[bool, bool]:
    flags = main.flag(first), main.flag(second)
    return flags if any(flags) else (True, True)


def _second_mode(file: InputFile, shape: str, worked_out: str, damping: str, tuner: str) -> SecondMode:
    """The first mode's tuner is already in the stiffness."""
    relative = file.number(f"{tuner}(2)", above=0) / file.number(f"{tuner}(1)", above=0)
    return SecondMode(_shape(file, shape, worked_out), file.number(f"{damping}(2)", at_least=0) / 100, relative)


def _shape(file: InputFile, name: str, worked_out: str) -> Floats | None:
    if worked_out in file and file.flag(worked_out):
        return None
    coefficients = np.array([file.number(f"{name}({power})") for power in range(2, 7)])
    if abs(coefficients.sum() - 1) > _SHAPE_SLACK:
        raise file.word(f"{name}(2)").error(f"the coefficients of {name} add up to {coefficients.sum():.4g}, not 1")
    return coefficients
