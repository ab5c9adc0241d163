"""FAST 7's main input file, read with the AeroDyn, blade, furling and torque files that belong to it."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from windlang.stdlib.errors import Location, Warn, WindlangError, python_warning
from windlang.stdlib.formats.aerodyn.aerodyn_input import read_aerodyn
from windlang.stdlib.formats.aerodyn.aerodyn_rotor import read_mounting, rotor_of
from windlang.stdlib.formats.common.nrel_input import InputFile
from windlang.stdlib.formats.common.text import Locate, find_file
from windlang.stdlib.formats.fast import fast_furl, fast_structure
from windlang.stdlib.formats.fast.fast_blade import read_blade
from windlang.stdlib.formats.fast.fast_settings import (
    furls,
    read_drivetrain,
    read_nacelle,
    switched_on,
    timed_events,
    unlike_blades,
)
from windlang.stdlib.formats.fast.openfast_model import read_openfast
from windlang.stdlib.simulation.turbine import BLADES, Start, Turbine

_MISSING_FREEDOMS = ("FlapDOF2", "EdgeDOF", "DrTrDOF", "TwFADOF1", "TwFADOF2", "TwSSDOF1", "TwSSDOF2", "CompNoise")
_MISSING_MODELS = ("YCMode", "PCMode", "PtfmModel")
_HONOURED_BY_BLADES = ("FlapDOF2", "EdgeDOF", "DrTrDOF", "TwFADOF", "TwSSDOF", "InfModel")
_TIME_MARCHING = 1  # AnalMode


def read_model(
    path: Path, model: str | None = None, *, locate: Locate = find_file, warn: Warn = python_warning
) -> Turbine:
    """Read FAST 7's main file or OpenFAST's. One warning lists the settings that the simulation does not honour.

    `model` is the one that it will run with, if that is known.
    """
    file = InputFile(path)
    if "ADFile" not in file:
        if "EDFile" in file:
            return read_openfast(file, locate, warn)
        hint = "name the .fst file, which has a line for ADFile or EDFile"
        raise WindlangError("this is not the main file of a FAST 7 or OpenFAST model", hint, Location(path))
    aerodyn_path = file.word("ADFile").file(locate)
    aerodyn = read_aerodyn(aerodyn_path, locate=locate, warn=warn)
    rotor = replace(rotor_of(aerodyn, read_mounting(file), aerodyn_path, warn), name=path.stem)
    blades = read_blade(InputFile(file.word("BldFile(1)").file(locate)), rotor, file.number("TipMass(1)", at_least=0))
    flap_frequency = blades.flap_frequency if file.flag("FlapDOF1") else 0.0
    turbine = Turbine(
        rotor,
        blades._replace(pitch=file.number("BlPitch(1)"), flap_frequency=flap_frequency),
        read_drivetrain(file, file, locate),
        read_nacelle(file, file),
        start=Start(file.number("RotSpeed", at_least=0), file.number("NacYaw")),
        locked=frozenset(fast_structure.locked_parts(file)),
        gravity=file.number("Gravity", at_least=0),
        duration=file.number("TMax", above=0),
        wind_file=aerodyn.wind_file,
        name=path.stem,
    )
    ignored = [*_unhonoured(file, turbine), *_unhonoured_in_aerodyn(InputFile(aerodyn_path))]
    if furls(file):
        furl = InputFile(file.word("FurlFile").file(locate))
        hinge = fast_furl.read_hinge(furl)
        turbine = replace(
            turbine,
            nacelle=turbine.nacelle._replace(shaft_offset=furl.number("Yaw2Shft"), shaft_skew=furl.number("ShftSkew")),
            tail=fast_furl.read_tail(furl, hinge, aerodyn.airfoils),
            hinge=hinge,
            start=turbine.start._replace(furl=furl.number("TailFurl")),
            locked=turbine.locked if furl.flag("TFrlDOF") else turbine.locked | {"furl"},
        )
        ignored += fast_furl.unhonoured(furl)
    hint = "blades are quasi-steady, the tower and shaft are rigid, and there is no controller"
    try:
        turbine = _with_structure(turbine, file, locate)
    except WindlangError:
        if model == BLADES:  # the disc model needs none of it, so files may lack it
            raise
    if model == BLADES:
        ignored = [setting for setting in ignored if not setting.startswith(_HONOURED_BY_BLADES)]
        ignored += fast_structure.lone_second_modes(file)
        hint = "it has steady airfoils, a fixed base, and the controller that controller= gives it"
    if ignored:
        warn(f"the simulation does not honour {', '.join(ignored)}", hint, Location(path))
    return turbine


def _with_structure(turbine: Turbine, file: InputFile, locate: Locate) -> Turbine:
    structure = fast_structure.read_blade_structure(file, len(turbine.rotor.radius), locate)
    turbine = fast_structure.with_masses_and_shaft(replace(turbine, structure=structure), file)
    return fast_structure.with_tower(turbine, file, locate)


def _unhonoured(file: InputFile, turbine: Turbine) -> Iterator[str]:
    if file.flag("GenDOF") and not turbine.has_generator:
        yield f"{'VSContrl' if file.whole('VSContrl') else 'GenModel'} (the speed stays at RotSpeed)"
    if file.flag("YawDOF") and "yaw" not in turbine.free:
        yield "YawDOF (NacYIner is 0)"
    yield from switched_on(file, *_MISSING_MODELS)
    yield from timed_events(file)
    yield from switched_on(file, *_MISSING_FREEDOMS)
    yield from (name for name in ("CompAero", "GenTiStr", "GenTiStp") if not file.flag(name))
    yield from (name for name in ("TimGenOn", "TBDrConN") if file.number(name))
    if file.whole("AnalMode") != _TIME_MARCHING:
        yield "AnalMode"
    yield from unlike_blades(file, turbine.rotor.blades)


def _unhonoured_in_aerodyn(file: InputFile) -> Iterator[str]:
    for name, honoured in (("StallMod", "STEA"), ("InfModel", "EQUI"), ("UseCm", "NO_C")):
        if name in file and not (setting := file.word(name).text.upper()).startswith(honoured):
            yield f"{name} {setting[:20]}"
    if "TwrShad" in file and not (file.word("TwrShad").is_number and file.number("TwrShad") == 0):
        yield "TwrShad"
