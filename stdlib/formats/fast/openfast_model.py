"""The main input file of OpenFAST 4 and 5, read with its ElastoDyn, AeroDyn and ServoDyn files."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from windlang.stdlib.errors import Location, Warn
from windlang.stdlib.formats.aerodyn.aerodyn_input import FREE_WAKE
from windlang.stdlib.formats.aerodyn.aerodyn_rotor import read_rotor
from windlang.stdlib.formats.common.nrel_input import InputFile
from windlang.stdlib.formats.common.text import Locate
from windlang.stdlib.formats.fast import fast_structure
from windlang.stdlib.formats.fast.fast_settings import (
    furls,
    read_drivetrain,
    read_nacelle,
    switched_on,
    timed_events,
    unlike_blades,
)
from windlang.stdlib.simulation.aeroelastic.blade_modes import summed_up
from windlang.stdlib.simulation.structure import Tower, along
from windlang.stdlib.simulation.turbine import BLADES, Blades, Start, Turbine

_SIMPLIFIED_ELASTODYN, _AERODYN, _INFLOWWIND = 3, 2, 1  # CompElast, CompAero, CompInflow
_MODULES = (
    "CompSeaSt",
    "CompHydro",
    "CompSub",
    "CompMooring",
    "CompIce",
    "CompSoil",
    "MHK",
    "MirrorRotor",
    "Linearize",
)
_STRUCTURE = (
    *("PitchDOF", "YawFrctMod"),
    *(f"Ptfm{motion}DOF" for motion in ("Sg", "Sw", "Hv", "R", "P", "Y")),
    *("OoPDefl", "IPDefl", "Azimuth", "AzimB1Up", "TTDspFA", "TTDspSS", "PtfmRoll", "PtfmPitch", "PtfmYaw"),
)
_AERODYNAMICS = ("UA_Mod", "TwrShadow", "NacelleDrag", "TFinAero", "SectAvg", "Buoyancy")
_CONTROLS = ("YCMode", "TimGenOn", "AfCmode", "NumBStC", "NumNStC", "NumTStC", "NumSStC")


def read_openfast(main: InputFile, locate: Locate, warn: Warn) -> Turbine:
    """One warning lists the settings that the simulation does not honour."""
    if main.whole("CompElast") == _SIMPLIFIED_ELASTODYN:
        raise main.word("CompElast").error("Simplified ElastoDyn has no blades or tower to load", "use CompElast 1")
    if main.whole("CompAero") != _AERODYN:
        raise main.word("CompAero").error("the rotor is read from AeroDyn's files", "use CompAero 2")
    remarks: list[str] = []
    rotor = read_rotor(main.path, locate=locate, warn=lambda message, hint="", location=None: remarks.append(message))
    structure, aerodyn = (InputFile(main.word(name).file(locate)) for name in ("EDFile", "AeroFile"))
    servo = InputFile(main.word("ServoFile").file(locate)) if main.whole("CompServo") else None
    nacelle, inflow = read_nacelle(structure, servo), main.word("InflowFile")
    # OpenFAST 5 holds an uncontrolled blade at ServoDyn's neutral pitch, whatever ElastoDyn says.
    neutral = servo and "PitNeut(1)" in servo and not servo.whole("PCMode")
    turbine = Turbine(
        replace(rotor, name=main.path.stem),
        Blades(
            pitch=servo.number("PitNeut(1)") if servo and neutral else structure.number("BlPitch(1)"),
            inflow_moments=False,  # AeroDyn's wake lags on each blade by itself
            skew_momentum=any(switched_on(aerodyn, "SkewMomCorr")),
        ),
        read_drivetrain(structure, servo, locate),
        nacelle._replace(yaw_drive=nacelle.yaw_spring > 0),
        start=Start(structure.number("RotSpeed", at_least=0), structure.number("NacYaw"), steady=True),
        locked=frozenset(fast_structure.locked_parts(structure)),
        gravity=(main if "Gravity" in main else structure).number("Gravity", at_least=0),
        duration=main.number("TMax", above=0),
        name=main.path.stem,
        model=BLADES,
        structure=fast_structure.read_blade_structure(
            structure, fast_structure.element_count(structure, "BldNodes"), locate
        ),
        inflow_file=(inflow.text, inflow.location) if main.whole("CompInflow") == _INFLOWWIND else None,
    )
    turbine = fast_structure.with_masses_and_shaft(replace(turbine, blades=summed_up(turbine)), structure)
    turbine = fast_structure.with_tower(turbine, structure, locate)
    turbine = replace(turbine, tower=_with_outline(turbine, aerodyn))
    ignored = [*_unhonoured(main, structure, aerodyn, turbine), *_uncontrolled(structure, servo, turbine)]
    if remarks:
        ignored.append(f"some of AeroDyn's input ({'; '.join(remarks)})")
    if ignored:
        hint = "it has straight blades without torsion, steady airfoils and a fixed base"
        warn(f"the simulation does not honour {', '.join(ignored)}", hint, Location(main.path))
    return turbine


def _with_outline(turbine: Turbine, aerodyn: InputFile) -> Tower:
    """AeroDyn has its own stations, so every array is taken at both sets."""
    tower, flow, drag = turbine.tower, bool(aerodyn.whole("TwrPotent")), aerodyn.flag("TwrAero")
    if not (flow or drag):
        return tower
    rows = aerodyn.table(aerodyn.find("NumTwrNds"), "tower nodes", at_least=2)
    heights = np.array([row.numbers(3, "the tower table")[0] for row in rows])
    if (falling := np.flatnonzero(np.diff(heights) <= 0)).size:
        raise rows[falling[0] + 1].first.error("this node does not lie above the one before")
    diameters = np.array([row.words[1].number("TwrDiam", above=0) for row in rows])
    coefficients = np.array([row.words[2].number("TwrCd", at_least=0) for row in rows])
    fractions = (heights - tower.tower_base) / ((turbine.tower_top or 0.0) - tower.tower_base)
    own = () if tower.tower_stations is None else tower.tower_stations
    stations = np.unique(np.clip(np.r_[0.0, 1.0, own, fractions], 0, 1).round(9))
    names = ("tower_mass_density", "fore_aft_stiffness", "side_stiffness")
    mass, fore_aft, side = (
        None if (values := getattr(tower, name)) is None else along(values, tower.tower_stations, stations)
        for name in names
    )
    return tower._replace(
        tower_stations=stations,
        tower_mass_density=mass,
        fore_aft_stiffness=fore_aft,
        side_stiffness=side,
        tower_diameter=np.interp(stations, fractions, diameters),
        tower_drag=np.interp(stations, fractions, coefficients) * drag,
        tower_flow=flow,
    )


def _unhonoured(main: InputFile, structure: InputFile, aerodyn: InputFile, turbine: Turbine) -> Iterator[str]:
    if main.whole("CompElast") != 1:
        yield "CompElast (the blade is ElastoDyn's)"
    if "NRotors" in main and main.whole("NRotors") != 1:
        yield "NRotors"
    yield from switched_on(main, *_MODULES)
    yield from switched_on(structure, *_STRUCTURE)
    yield from fast_structure.lone_second_modes(structure)
    yield from unlike_blades(structure, turbine.rotor.blades)
    if furls(structure):
        yield "Furling"
    if structure.flag("DrTrDOF") and not (structure.flag("GenDOF") and turbine.drivetrain.shaft_spring):
        yield "DrTrDOF"
    yield from switched_on(aerodyn, *_AERODYNAMICS)
    # What windlang always does, by the value that asks for it.
    for name, done in (("AFAeroMod", 1), ("BEM_Mod", 1), ("Skew_Mod", 1), ("SkewRedistr_Mod", 1)):
        if name in aerodyn and aerodyn.word(name).is_number and aerodyn.number(name) != done:
            yield name
    if any(name in aerodyn and aerodyn.whole(name) == FREE_WAKE for name in ("Wake_Mod", "WakeMod")):
        yield "the free wake"
    if aerodyn.whole("TwrPotent") > 1:
        yield "TwrPotent (without Bak's correction)"
    yield from (f"{name} False" for name in ("AIDrag", "TIDrag") if name in aerodyn and not aerodyn.flag(name))


def _uncontrolled(structure: InputFile, servo: InputFile | None, turbine: Turbine) -> Iterator[str]:
    if structure.flag("GenDOF") and not turbine.has_generator:
        setting = "GenDOF without ServoDyn" if servo is None else "VSContrl" if servo.whole("VSContrl") else "GenModel"
        yield f"{setting} (without a controller= the speed stays at RotSpeed)"
    if servo:
        yield from (f"{name} (without a controller= the pitch is fixed)" for name in switched_on(servo, "PCMode"))
        yield from switched_on(servo, *_CONTROLS)
        yield from timed_events(servo)
        yield from (name for name in ("GenTiStr", "GenTiStp") if not servo.flag(name))
