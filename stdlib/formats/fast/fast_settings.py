"""The settings that FAST 7 keeps in its main file, and OpenFAST under the same names in ElastoDyn's and ServoDyn's."""

from collections.abc import Iterator

from windlang.stdlib.errors import WindlangError
from windlang.stdlib.formats.common.nrel_input import InputFile
from windlang.stdlib.formats.common.text import Locate
from windlang.stdlib.formats.fast.fast_generator import read_generator
from windlang.stdlib.simulation.turbine import Drivetrain, Nacelle

_EVENTS = ("TimGenOf", "THSSBrDp", "TYawManS", "TPitManS(1)", "TTpBrDp(1)", "TBDepISp(1)")
_OF_EACH_BLADE = ("BlPitch", "PreCone", "TipMass")
_NEVER = 9999.0  # FAST's files write 9999.9 for the time or speed of an event that does not happen


def read_drivetrain(structure: InputFile, servo: InputFile | None, locate: Locate) -> Drivetrain:
    drivetrain = Drivetrain(
        generator_efficiency=_efficiency(servo, "GenEff") if servo else 1.0,
        generator_inertia=structure.number("GenIner", at_least=0),
        gear_ratio=structure.number("GBRatio", above=0),
        gearbox_efficiency=_efficiency(structure, "GBoxEff"),
        hub_inertia=structure.number("HubIner", at_least=0),
    )
    try:
        table = read_generator(servo, locate) if servo else None
    except WindlangError:
        if structure.flag("GenDOF"):
            raise
        return drivetrain  # at a fixed speed, files often leave the generator's lines unfilled
    return drivetrain._replace(generator_rpm=table[0], generator_torque=table[1]) if table else drivetrain


def _efficiency(file: InputFile, name: str) -> float:
    if (percent := file.number(name, above=0)) > 100:
        raise file.word(name).error(f"{name} must be at most 100, not {percent:g}")
    return percent / 100


def read_nacelle(structure: InputFile, servo: InputFile | None) -> Nacelle:
    return Nacelle(
        overhang=structure.number("OverHang"),
        shaft_height=structure.number("Twr2Shft"),
        shaft_tilt=structure.number("ShftTilt"),
        hub_mass=structure.number("HubMass", at_least=0),
        hub_centre=structure.number("HubCM"),
        nacelle_inertia=structure.number("NacYIner", at_least=0),
        yaw_spring=servo.number("YawSpr", at_least=0) if servo else 0.0,
        yaw_damper=servo.number("YawDamp", at_least=0) if servo else 0.0,
        yaw_neutral=servo.number("YawNeut") if servo else 0.0,
    )


def furls(file: InputFile) -> bool:
    """The heading above this setting has its name too, and so may the title."""
    last = max(file.find_all("Furling"), default=file.find("Furling"))
    return file.lines[last].first.flag("Furling")


def switched_on(file: InputFile, *names: str) -> Iterator[str]:
    """Those of these flags and numbers that the file has, and that are not False or 0."""
    for name in names:
        if name in file and (file.number(name) if file.word(name).is_number else file.flag(name)):
            yield name


def timed_events(file: InputFile) -> Iterator[str]:
    return (name for name in _EVENTS if name in file and file.number(name) < _NEVER)


def unlike_blades(file: InputFile, blades: float) -> Iterator[str]:
    """The settings in which a blade differs from the first, and a teetering hub."""
    numbers = range(2, min(int(blades), 3) + 1)
    if blades == 2 and file.flag("TeetDOF"):
        yield "TeetDOF"
    for name, number in ((name, number) for name in _OF_EACH_BLADE for number in numbers):
        if file.number(f"{name}({number})") != file.number(f"{name}(1)"):
            yield f"{name}({number})"
    names = [file.word(f"BldFile({number})", f"BldFile{number}").text.upper() for number in (1, *numbers)]
    yield from (f"BldFile({number})" for number in numbers if names[number - 1] != names[0])
