"""AeroDyn's main input file, in versions 13, 14 and 15, with the blade and airfoil files that it names."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Location, Warn, WindlangError, python_warning
from windlang.stdlib.formats.common.nrel_input import InputFile, Line, Word
from windlang.stdlib.formats.common.text import Locate, find_file
from windlang.stdlib.formats.polars.aerodyn_airfoil import TableChoice, read_airfoil
from windlang.stdlib.rotor.geometry import Polar

_BLADE_COLUMNS = ("BLSPN", "BLCRVAC", "BLSWPAC", "BLCRVANG", "BLTWIST", "BLCHORD", "BLAFID")  # in their usual order
_NEEDED_COLUMNS = {"position": "BLSPN", "twist": "BLTWIST", "chord": "BLCHORD", "airfoil": "BLAFID"}
FREE_WAKE = 3  # Wake_Mod
_ELEMENT_GAP = 0.02  # of an element's width: how far rounding may part it from its neighbour


@dataclass(frozen=True, eq=False)
class AeroDynBlade:
    """Versions 13 and 14 list the centres of elements, from the rotor's centre.

    Version 15 lists points from the blade's root, and has no `width`.
    """

    position: Floats  # m
    width: Floats | None
    chord: Floats
    twist: Floats
    airfoil: tuple[int, ...]  # places in the list of airfoils, from 0


@dataclass(frozen=True, eq=False)
class AeroDynInput:
    """What a main file says, in SI and degrees. None stands for what its version leaves to other files."""

    blade: AeroDynBlade
    airfoils: tuple[Polar, ...]  # the whole list, with any that no station uses, such as a tail fin's
    density: float | None
    viscosity: float | None  # kinematic
    tip_loss: bool
    hub_loss: bool
    swirl: bool
    hub_height: float | None = None
    wind_file: Word | None = None  # not looked for yet: `wind_file.file(locate)` does that


def is_aerodyn(file: InputFile) -> bool:
    return "NumFoil" in file or "NumAFfiles" in file


def read_aerodyn(path: Path, *, locate: Locate = find_file, warn: Warn = python_warning) -> AeroDynInput:
    """Read a main file of any of the three versions, told apart by its content."""
    file = InputFile(path, locate=locate)
    if not is_aerodyn(file):
        hint = "name the main file, which lists the airfoils under NumFoil or NumAFfiles"
        raise WindlangError("this is not an AeroDyn main file", hint, Location(path))
    return _read_14(file, locate, warn) if "NumFoil" in file else _read_15(file, locate, warn)


def _air(file: InputFile, *names: str) -> float | None:
    word = file.word(*names)
    return None if word.text.upper() == "DEFAULT" else word.number(names[0], above=0)


def _option(file: InputFile, name: str, *known: str) -> str:
    """AeroDyn reads no more than the start of these words."""
    word = file.word(name)
    for option in known:
        if word.text[:4].upper() == option[:4]:
            return option
    raise word.error(f"{name} must be {' or '.join(known)}, not {word.text[:40]!r}")


def _read_14(file: InputFile, locate: Locate, warn: Warn) -> AeroDynInput:
    """Version 13 differs only by its lines for the units, the wind file and the hub height."""
    if "SysUnits" in file:
        _option(file, "SysUnits", "SI")
    induction = _option(file, "IndModel", "SWIRL", "WAKE", "NONE")
    tip_loss = _option(file, "TLModel", "PRANDTL", "GTECH", "NONE")
    if induction == "NONE":
        warn("IndModel is NONE, but the rotor is solved with induction", "", file.word("IndModel").location)
    if tip_loss == "GTECH":
        warn("Prandtl's tip loss stands in for GTECH", "", file.word("TLModel").location)
    names = file.counted(file.find("NumFoil"), "airfoil files")
    rows = _blade_rows(file, "BldNodes", 5, warn, at_least=1)
    blade = _blade(rows, len(names), position=0, twist=1, chord=3, airfoil=4, width=2)
    by_reynolds = any(line.first.text.upper() == "RENUM" for line in file.lines[file.find("BldNodes") :])
    choice = TableChoice.REYNOLDS if by_reynolds else TableChoice.FIRST
    return AeroDynInput(
        blade,
        tuple(read_airfoil(InputFile(name.first.file(locate)), warn, choice=choice) for name in names),
        _air(file, "AirDens", "Rho"),
        _air(file, "KinVisc"),
        tip_loss=tip_loss != "NONE",
        hub_loss=_option(file, "HLModel", "PRANDTL", "NONE") != "NONE",
        swirl=induction == "SWIRL",
        hub_height=file.number("HH", above=0) if "HH" in file else None,
        wind_file=file.word("WindFile") if "WindFile" in file else None,
    )


def _read_15(file: InputFile, locate: Locate, warn: Warn) -> AeroDynInput:
    def beside_main(name: str, folder: Path) -> Path:  # also for a name in an included file
        return locate(name, file.path.parent)

    for name in ("WakeMod", "Wake_Mod"):
        if name in file and (model := file.whole(name)) in (0, FREE_WAKE):
            message = f"{name} is {model}, but the rotor is solved with induction, by momentum theory"
            warn(message, "", file.word(name).location)
    columns = [file.whole(f"InCol_{name}", at_least=1) - 1 for name in ("Alfa", "Cl", "Cd")]
    columns += [file.whole("InCol_Cm") - 1] if file.whole("InCol_Cm") else []
    choice = _table_choice(file)
    paths = (name.first.file(beside_main) for name in file.counted(file.find("NumAFfiles"), "airfoil files"))
    airfoils = tuple(
        read_airfoil(InputFile(path, locate=locate), warn, choice=choice, columns=tuple(columns)) for path in paths
    )
    return AeroDynInput(
        _blade_15(InputFile(_blade_file(file, warn).file(beside_main)), len(airfoils), warn),
        airfoils,
        _air(file, "AirDens"),
        _air(file, "KinVisc"),
        tip_loss=file.flag("TipLoss"),
        hub_loss=file.flag("HubLoss"),
        swirl=file.flag("TanInd"),
    )


def _table_choice(file: InputFile) -> TableChoice:
    number = file.whole("AFTabMod") if "AFTabMod" in file else TableChoice.FIRST
    if number not in list(TableChoice):
        raise file.word("AFTabMod").error(f"AFTabMod must be 1, 2 or 3, not {number}")
    return TableChoice(number)


def _blade_file(file: InputFile, warn: Warn) -> Word:
    names = ("ADBlFile(1)", "ADBlFile1", "ADBlFile")
    if "UseBlCm" in file and not any(name in file for name in names):  # OpenFAST takes the next line, named or not
        return file.lines[min(file.find("UseBlCm") + 1, len(file.lines) - 1)].first
    first = file.word(*names)
    others = (file.word(name) for name in ("ADBlFile(2)", "ADBlFile2", "ADBlFile(3)", "ADBlFile3") if name in file)
    same = (first.text.strip().upper(), "UNUSED", "")
    if other := next((word for word in others if word.text.strip().upper() not in same), None):
        warn("the blades have different files, and the first stands for all", "", other.location)
    return first


def _blade_15(file: InputFile, airfoils: int, warn: Warn) -> AeroDynBlade:
    places = _column_places(file)
    width = max(places.values()) + 1
    rows = _blade_rows(file, "NumBlNds", width, warn, at_least=2)
    bends = [place for name, place in places.items() if name not in _NEEDED_COLUMNS.values()]
    if curved := next((row for row in rows if any(row.words[place].number("the curve") for place in bends)), None):
        message = "the blade is taken as straight: its curve and sweep are left out"
        warn(message, "cone= can stand in for a curve", curved.first.location)
    return _blade(rows, airfoils, **{column: places[name] for column, name in _NEEDED_COLUMNS.items()})


def _column_places(file: InputFile) -> dict[str, int]:
    """OpenFAST 4 and later find a blade's columns by their titles. Earlier versions go by the usual order."""
    usual = {name: place for place, name in enumerate(_BLADE_COLUMNS)}
    heading = next(iter(file.lines[file.find("NumBlNds") + 1 :]), None)
    titles = [word.text.upper() for word in heading.words] if heading else []
    titled = {name: titles.index(name) for name in _BLADE_COLUMNS if name in titles}
    if not (missing := [name for name in _NEEDED_COLUMNS.values() if name not in titled]):
        return titled
    if heading and not titled.items() <= usual.items():
        raise heading.first.error(f"no column is titled {missing[0]}", f"the titles are {' '.join(_BLADE_COLUMNS)}")
    return usual


def _blade_rows(file: InputFile, counter: str, width: int, warn: Warn, *, at_least: int) -> list[Line]:
    rows = file.table(file.find(counter), "blade nodes", at_least=at_least)
    for row in rows:
        row.numbers(width, "the blade table")
    if surplus := file.row_after(rows[-1], width):
        warn(f"{counter} is {len(rows)}, so the rows from here on are left out", "", surplus.location)
    return rows


def _blade(
    rows: list[Line], airfoils: int, *, position: int, twist: int, chord: int, airfoil: int, width: int | None = None
) -> AeroDynBlade:
    """The named arguments are the places of the columns, from 0."""
    positions = np.array([row.words[position].number("a node's position", at_least=0) for row in rows])
    widths = None if width is None else np.array([row.words[width].number("DRNodes", above=0) for row in rows])
    for number, row in enumerate(rows):
        if row.words[airfoil].whole("the airfoil number", at_least=1) > airfoils:
            raise row.words[airfoil].error(f"there is no such airfoil: the list has {airfoils}")
        if number and positions[number] <= positions[number - 1]:
            raise row.first.error("this node does not lie beyond the one before", "list nodes from root to tip")
        if number and widths is not None:
            expected = positions[number - 1] + (widths[number - 1] + widths[number]) / 2
            if abs(positions[number] - expected) > _ELEMENT_GAP * widths[number]:
                hint = f"by the widths in DRNodes its centre would be at {expected:.6g} m"
                raise row.first.error("this element does not adjoin the one before", hint)
    return AeroDynBlade(
        positions,
        widths,
        np.array([row.words[chord].number("the chord", at_least=0) for row in rows]),
        np.array([row.words[twist].number("the twist") for row in rows]),
        tuple(row.words[airfoil].whole("the airfoil number") - 1 for row in rows),
    )
