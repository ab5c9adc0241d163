"""FAST 7's furling file: the shaft's offset, the tail and its hinge."""

from collections.abc import Iterator, Sequence

from windlang.stdlib.formats.common.nrel_input import InputFile
from windlang.stdlib.rotor.geometry import Polar
from windlang.stdlib.simulation.turbine import Hinge, Tail
from windlang.stdlib.simulation.vectors import Vector, add, cross, dot, scale, subtract

_NONE, _STANDARD = 0, 1  # TFrlMod and TFinMod; beyond these lie the user's own Fortran routines


def read_hinge(file: InputFile) -> Hinge:
    hinge = Hinge(_point(file, "TFrlPnt"), file.number("TFrlSkew"), file.number("TFrlTilt"))
    if file.whole("TFrlMod") != _STANDARD:
        return hinge
    return hinge._replace(
        hinge_spring=file.number("TFrlSpr", at_least=0),
        hinge_damper=file.number("TFrlDmp", at_least=0),
        hinge_friction=file.number("TFrlCDmp", at_least=0),
        up_spring=file.number("TFrlUSSpr", at_least=0),
        up_spring_angle=file.number("TFrlUSSP"),
        up_damper=file.number("TFrlUSDmp", at_least=0),
        up_damper_angle=file.number("TFrlUSDP"),
        down_spring=file.number("TFrlDSSpr", at_least=0),
        down_spring_angle=file.number("TFrlDSSP"),
        down_damper=file.number("TFrlDSDmp", at_least=0),
        down_damper_angle=file.number("TFrlDSDP"),
    )


def read_tail(file: InputFile, hinge: Hinge, airfoils: Sequence[Polar]) -> Tail:
    """The boom's and the fin's masses are joined into one body. `airfoils` is AeroDyn's list."""
    boom_mass, fin_mass = file.number("BoomMass", at_least=0), file.number("TFinMass", at_least=0)
    boom, fin = _point(file, "BoomCM"), _point(file, "TFinCM")
    centre = add(boom, scale(fin_mass / (boom_mass + fin_mass), subtract(fin, boom))) if fin_mass else boom
    swing = cross(hinge.axis, subtract(fin, hinge.hinge_point))
    tail = Tail(boom_mass + fin_mass, centre, file.number("TFrlIner", at_least=0) + fin_mass * dot(swing, swing))
    if file.whole("TFinMod") == _NONE:
        return tail
    if (number := file.whole("TFinNFoil", at_least=1)) > len(airfoils):
        raise file.word("TFinNFoil").error(f"there is no such airfoil: AeroDyn's list has {len(airfoils)}")
    return tail._replace(
        fin_area=file.number("TFinArea", at_least=0),
        fin_polar=airfoils[number - 1],
        fin_centre=_point(file, "TFinCP"),
        fin_skew=file.number("TFinSkew"),
        fin_tilt=file.number("TFinTilt"),
        fin_bank=file.number("TFinBank"),
        fin_in_wake=file.flag("SubAxInd"),
    )


def unhonoured(file: InputFile) -> Iterator[str]:
    """The settings that ask for what the model does not have."""
    if file.flag("RFrlDOF"):
        yield "RFrlDOF"
    yield from (name for name in ("RotFurl", "RFrlMass", "RFrlIner") if file.number(name))
    if file.whole("TFrlMod") > _STANDARD:
        yield "TFrlMod (the hinge has no springs or dampers)"
    if file.whole("TFinMod") > _STANDARD:
        yield "TFinMod (the fin is the standard one)"


def _point(file: InputFile, name: str) -> Vector:
    return file.number(f"{name}xn"), file.number(f"{name}yn"), file.number(f"{name}zn")
