"""FAST 7's main input file, read with the AeroDyn, blade, furling and torque files that belong to it."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from windlang.stdlib.errors import Location, Warn, WindlangError, python_warning
from windlang.stdlib.formats.aerodyn.aerodyn_input import read_aerodyn
from windlang.stdlib.formats.aerodyn.aerodyn_rotor import read_mounting, rotor_of
from windlang.stdlib.formats.common.nrel_input import InputFile, Word
from windlang.stdlib.formats.common.text import Locate, find_file
from windlang.stdlib.formats.fast import fast_furl
from windlang.stdlib.formats.fast.fast_blade import read_blade
from windlang.stdlib.formats.fast.fast_generator import read_generator
from windlang.stdlib.formats.wind.wind_files import read_wind
from windlang.stdlib.simulation.turbine import Drivetrain, Nacelle, Start, Turbine
from windlang.stdlib.wind.base import Wind
from windlang.stdlib.wind.uniform import UniformWind

_MISSING_FREEDOMS = ("FlapDOF2", "EdgeDOF", "DrTrDOF", "TwFADOF1", "TwFADOF2", "TwSSDOF1", "TwSSDOF2", "CompNoise")
_MISSING_MODELS = ("YCMode", "PCMode", "PtfmModel")
_EVENTS = ("TimGenOf", "THSSBrDp", "TYawManS", "TPitManS(1)", "TTpBrDp(1)", "TBDepISp(1)")
_OF_EACH_BLADE = ("BlPitch", "PreCone", "TipMass")
_NEVER = 9999.0  # FAST's files write 9999.9 for the time or speed of an event that does not happen
_TIME_MARCHING = 1  # AnalMode


def read_model(path: Path, *, locate: Locate = find_file, warn: Warn = python_warning) -> Turbine:
    """One warning lists the settings that the simulation does not honour."""
    file = InputFile(path)
    if "ADFile" not in file:
        newer = (
            "this is a model for FAST 8 or OpenFAST; READ_ROTOR reads its rotor, and TURBINE(rotor, ...) does the rest"
        )
        hint = newer if "EDFile" in file else "name the .fst file, which has a line for ADFile"
        raise WindlangError("this is not the main file of a FAST 7 model", hint, Location(path))
    aerodyn_path = file.word("ADFile").file(locate)
    aerodyn = read_aerodyn(aerodyn_path, locate=locate, warn=warn)
    rotor = replace(rotor_of(aerodyn, read_mounting(file), aerodyn_path, warn), name=path.stem)
    blades = read_blade(InputFile(file.word("BldFile(1)").file(locate)), rotor, file.number("TipMass(1)", at_least=0))
    flap_frequency = blades.flap_frequency if file.flag("FlapDOF1") else 0.0
    turbine = Turbine(
        rotor,
        blades._replace(pitch=file.number("BlPitch(1)"), flap_frequency=flap_frequency),
        _drivetrain(file, locate),
        _nacelle(file),
        start=Start(file.number("RotSpeed", at_least=0), file.number("NacYaw")),
        locked=frozenset(name for name, flag in (("speed", "GenDOF"), ("yaw", "YawDOF")) if not file.flag(flag)),
        gravity=file.number("Gravity", at_least=0),
        duration=file.number("TMax", above=0),
        wind_file=aerodyn.wind_file,
        name=path.stem,
    )
    ignored = [*_unhonoured(file, turbine), *_unhonoured_in_aerodyn(InputFile(aerodyn_path))]
    if _furls(file):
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
    if ignored:
        hint = "blades are quasi-steady, the tower and shaft are rigid, and there is no controller"
        warn(f"the simulation does not honour {', '.join(ignored)}", hint, Location(path))
    return turbine


def read_own_wind(turbine: Turbine, *, locate: Locate = find_file, warn: Warn = python_warning) -> Wind:
    """The wind that the model's AeroDyn file names. As in FAST, a uniform one refers to the turbine's own sizes."""
    named = Word(*turbine.wind_file) if turbine.wind_file else None
    if named is None:
        raise WindlangError("wind is missing", "give a wind, a list of winds, or a steady speed in m/s")
    try:
        path = named.file(locate)
    except WindlangError as missing:
        try:
            path = named._replace(text=f"{named.text}.wnd").file(locate)  # AeroDyn names a full field by its root
        except WindlangError:
            raise missing from None
    wind = read_wind(path, warn=warn, locate=locate)
    if isinstance(wind, UniformWind):
        return replace(wind, ref_height=turbine.rotor.hub_height, ref_length=2 * turbine.rotor.tip_radius)
    return wind


def _furls(file: InputFile) -> bool:
    """The heading above this setting has its name too, and so may the title."""
    last = max(file.find_all("Furling"), default=file.find("Furling"))
    return file.lines[last].first.flag("Furling")


def _drivetrain(file: InputFile, locate: Locate) -> Drivetrain:
    drivetrain = Drivetrain(
        generator_efficiency=_efficiency(file, "GenEff"),
        generator_inertia=file.number("GenIner", at_least=0),
        gear_ratio=file.number("GBRatio", above=0),
        gearbox_efficiency=_efficiency(file, "GBoxEff"),
        hub_inertia=file.number("HubIner", at_least=0),
    )
    try:
        table = read_generator(file, locate)
    except WindlangError:
        if file.flag("GenDOF"):
            raise
        return drivetrain  # at a fixed speed, files often leave the generator's lines unfilled
    return drivetrain._replace(generator_rpm=table[0], generator_torque=table[1]) if table else drivetrain


def _efficiency(file: InputFile, name: str) -> float:
    if (percent := file.number(name, above=0)) > 100:
        raise file.word(name).error(f"{name} must be at most 100, not {percent:g}")
    return percent / 100


def _nacelle(file: InputFile) -> Nacelle:
    return Nacelle(
        overhang=file.number("OverHang"),
        shaft_height=file.number("Twr2Shft"),
        shaft_tilt=file.number("ShftTilt"),
        hub_mass=file.number("HubMass", at_least=0),
        hub_centre=file.number("HubCM"),
        nacelle_inertia=file.number("NacYIner", at_least=0),
        yaw_spring=file.number("YawSpr", at_least=0),
        yaw_damper=file.number("YawDamp", at_least=0),
        yaw_neutral=file.number("YawNeut"),
    )


def _unhonoured(file: InputFile, turbine: Turbine) -> Iterator[str]:
    numbers = range(2, min(int(turbine.rotor.blades), 3) + 1)
    if file.flag("GenDOF") and not turbine.has_generator:
        yield f"{'VSContrl' if file.whole('VSContrl') else 'GenModel'} (the speed stays at RotSpeed)"
    if file.flag("YawDOF") and "yaw" not in turbine.free:
        yield "YawDOF (NacYIner is 0)"
    yield from (name for name in _MISSING_MODELS if name in file and file.whole(name))
    yield from (name for name in _EVENTS if name in file and file.number(name) < _NEVER)
    yield from (name for name in _MISSING_FREEDOMS if name in file and file.flag(name))
    yield from (name for name in ("CompAero", "GenTiStr", "GenTiStp") if not file.flag(name))
    yield from (name for name in ("TimGenOn", "TBDrConN") if file.number(name))
    if file.whole("AnalMode") != _TIME_MARCHING:
        yield "AnalMode"
    if turbine.rotor.blades == 2 and file.flag("TeetDOF"):
        yield "TeetDOF"
    for name, number in ((name, number) for name in _OF_EACH_BLADE for number in numbers):
        if file.number(f"{name}({number})") != file.number(f"{name}(1)"):
            yield f"{name}({number})"
    first_file = file.word("BldFile(1)").text.upper()
    yield from (f"BldFile({n})" for n in numbers if file.word(f"BldFile({n})").text.upper() != first_file)


def _unhonoured_in_aerodyn(file: InputFile) -> Iterator[str]:
    for name, honoured in (("StallMod", "STEA"), ("InfModel", "EQUI"), ("UseCm", "NO_C")):
        if name in file and not (setting := file.word(name).text.upper()).startswith(honoured):
            yield f"{name} {setting[:20]}"
    if "TwrShad" in file and not (file.word("TwrShad").is_number and file.number("TwrShad") == 0):
        yield "TwrShad"
