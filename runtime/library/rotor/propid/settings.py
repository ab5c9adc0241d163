"""The lines that set one number or switch of the rotor and its model."""

import re
from typing import Any

from windlang.runtime.declare.declarations import keyword
from windlang.runtime.declare.parameters import Code, Number, Text
from windlang.runtime.library.rotor.propid.dialect import in_deck
from windlang.runtime.library.rotor.propid.refused import not_established
from windlang.runtime.library.rotor.propid.rotor_lines import RotorLines, change_lines, change_settings
from windlang.runtime.session.workspace import Workspace
from windlang.runtime.values.model import Value
from windlang.stdlib.codes import Coded
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.rotor.propid.families import AirfoilFiles
from windlang.stdlib.rotor.propid.momentum import BrakeModel, Options, TipMode
from windlang.stdlib.rotor.propid.post_stall import PostStall
from windlang.stdlib.rotor.propid.segment_tables import SegmentAirfoils
from windlang.stdlib.units import FOOT, SLUG_PER_CUBIC_FOOT

_DENSITY_IN_SI = (0.3, 2.5)  # where air's density in kg/m^3 lies
_DENSITY_OF_AIR = (0.001, 0.004)
_METRES = re.compile(r"\b(meters?|metres?|in m)\b|[(\[]m[)\]]|[!#]\s*m\s*$|^\S+\s+\S+\s+m\b", re.IGNORECASE)
_FEET = re.compile(r"(?<![a-z])(ft|feet|foot)\b", re.IGNORECASE)


class Machine(Coded):
    WIND_TURBINE = 1, "wind turbine"


class InflowCase(Coded):
    WIND_TURBINE = 0, "wind turbine"


class Switch(Number):
    """As in PROPID, only exactly 1 is on."""

    def __init__(self, name: str) -> None:
        super().__init__(name, unit="-")

    def choices(self) -> dict[str, str]:
        return {"0": "off", "1": "on"}


class KnownCode(Code):
    """A code, and one more of PROPID's that is refused with its own error."""

    def __init__(self, name: str, codes: type[Coded], refused: int, message: str, hint: str) -> None:
        super().__init__(name, codes)
        self._refusal = refused, message, hint

    def convert(self, value: Value) -> Any:
        refused, message, hint = self._refusal
        if type(value) is float and value == refused:
            raise WindlangError(message, hint)
        return super().convert(value)


def is_on(workspace: Workspace, value: float) -> bool:
    if value not in (0, 1):
        workspace.warn(f"{value:g} turns this switch off", "only 1 turns it on", workspace.location("switch"))
    return value == 1


def _truncated(workspace: Workspace, value: float) -> int:
    if not value.is_integer():
        workspace.warn(f"{value:g} counts as {int(value)}", "a count is a whole number")
    return int(value)


def _change_options(workspace: Workspace, name: str, **changes: Any) -> None:
    change_lines(workspace, name, options=workspace.get(RotorLines).options._replace(**changes))


_PROPELLER = "propeller mode is not supported", "windlang analyses wind turbines: MODE 1 and INCV 0"


@keyword("MODE", KnownCode("machine", Machine, 2, *_PROPELLER), example="MODE 1")
def mode(workspace: Workspace, machine: Machine) -> None:
    """Say that the rotor is a wind turbine. Propeller mode is refused."""


@keyword("INCV", KnownCode("inflow", InflowCase, 1, *_PROPELLER), example="INCV 0")
def inflow(workspace: Workspace, inflow: InflowCase) -> None:
    """Say that the wind is given as for a wind turbine. Propeller mode is refused."""


@keyword("LTIP", Switch("switch"), example="LTIP 1")
def tip_loss(workspace: Workspace, switch: float) -> None:
    """Turn Prandtl's tip loss on or off."""
    change_settings(workspace, "LTIP", tip_loss=is_on(workspace, switch))


@keyword("LHUB", Switch("switch"), example="LHUB 1")
def hub_loss(workspace: Workspace, switch: float) -> None:
    """Turn Prandtl's hub loss on or off."""
    change_settings(workspace, "LHUB", hub_loss=is_on(workspace, switch))


@keyword("USEAP", Switch("switch"), example="USEAP 1")
def swirl(workspace: Workspace, switch: float) -> None:
    """Turn the swirl of the wake on or off."""
    change_settings(workspace, "USEAP", swirl=is_on(workspace, switch))


@keyword("IBR", Code("model", BrakeModel), example="IBR 1")
def brake_model(workspace: Workspace, model: BrakeModel) -> None:
    """Choose how the PROPID model treats a heavily loaded element."""
    _change_options(workspace, "IBR", brake=model)


@keyword("TIPMODE", KnownCode("mode", TipMode, 3, *not_established("TIPMODE 3")), example="TIPMODE 2")
def tip_mode(workspace: Workspace, mode: TipMode) -> None:
    """Choose how the loss factor enters the PROPID model's momentum balance. The default is 1."""
    _change_options(workspace, "TIPMODE", tip_mode=mode)


@keyword("TIPON", example="TIPON")
def loss_past_stall(workspace: Workspace) -> None:
    """Keep tip and hub loss on stalled elements, where the PROPID model otherwise drops them."""
    _change_options(workspace, "TIPON", loss_past_stall=True)


@keyword("ATOL", Number("tolerance", unit="-", at_least=1e-13), example="ATOL 1e-8")
def element_tolerance(workspace: Workspace, tolerance: float) -> None:
    """Tighten the tolerance of the PROPID model's inductions from 1e-6."""
    if tolerance > Options().tolerance:
        raise WindlangError(*not_established("ATOL above 1e-6"), argument="tolerance")
    _change_options(workspace, "ATOL", tolerance=tolerance)


@keyword("ISTL", Code("model", PostStall), example="ISTL 1")
def post_stall_model(workspace: Workspace, model: PostStall) -> None:
    """Choose the lift and drag beyond the tables of AIRFOIL_MODE 1. Other airfoils always follow Viterna."""
    change_lines(workspace, "ISTL", post_stall=model)


@keyword("SH", Number("tilt", unit="deg", above=-90, below=90), example="SH 5")
def shaft_tilt(workspace: Workspace, tilt: float) -> None:
    """Set the shaft's tilt. PROPID's manual calls it a switch, but it is an angle."""
    change_settings(workspace, "SH", tilt=tilt)


@keyword("CONE", Number("cone", unit="deg", above=-90, below=90), example="CONE 4")
def cone_angle(workspace: Workspace, cone: float) -> None:
    """Set the cone angle of the blades."""
    change_settings(workspace, "CONE", cone=cone)


@keyword("WEXP", Number("exponent", unit="-", at_least=-5, at_most=5), example="HH 2.24\nWEXP 0.14")
def wind_shear(workspace: Workspace, exponent: float) -> None:
    """Set the exponent of the wind's power law with height. It needs HH."""
    change_settings(workspace, "WEXP", shear=exponent)


@keyword("HH", Number("height", unit="-", at_least=0, at_most=1e6, about="a multiple of the radius"), example="HH 2.24")
def hub_height(workspace: Workspace, height: float) -> None:
    """Set the hub's height over the rotor's radius."""
    change_settings(workspace, "HH", hub_height=height)


@keyword(
    "HUB", Number("radius", unit="-", at_least=0, below=1, about="a fraction of the rotor's radius"), example="HUB 0.15"
)
def hub_radius(workspace: Workspace, radius: float) -> None:
    """Set the hub's radius over the rotor's. The blade carries no load inside it."""
    change_settings(workspace, "HUB", hub=radius)


@keyword("BN", Number("blades", unit="-", above=0, at_most=1000), example="BN 3")
def blade_count(workspace: Workspace, blades: float) -> None:
    """Set the number of blades."""
    if not blades.is_integer():
        workspace.warn(f"the rotor has {blades:g} blades", "the number is used as it is")
    change_settings(workspace, "BN", blades=blades)


@keyword("RD", Number("radius", unit="ft", at_least=1e-3, at_most=1e5), example="RD 26.25")
def rotor_radius(workspace: Workspace, radius: float) -> None:
    """Set the rotor's radius. Chords, the hub and its height are fractions of it, and scale with it."""
    line = workspace.location()
    if workspace.argument("radius").unit:
        pass  # its unit was checked, so there is nothing to guess
    elif line and _METRES.search(line.text) and not _FEET.search(line.text):
        workspace.warn(*metres_warning(radius, "its remark speaks of metres"))
    elif _looks_like_si(workspace.get(RotorLines).settings.density):
        workspace.warn(*metres_warning(radius, "the air density does"))
    change_settings(workspace, "RD", radius=radius)


@keyword("RHO", Number("density", unit="slug/ft^3", at_least=1e-9, at_most=1e4), example="RHO 0.002378")
def air_density(workspace: Workspace, density: float) -> None:
    """Set the air's density. At sea level it is 0.002378."""
    if _looks_like_si(density):
        hint = f"RHO is in slug/ft^3: {density:g} kg/m^3 is RHO {density / SLUG_PER_CUBIC_FOOT:.4g}"
        workspace.warn(f"an air density of {density:g} looks like SI", hint, workspace.location("density"))
        lines = workspace.get(RotorLines)
        if "RD" in lines.given:
            workspace.warn(*metres_warning(lines.settings.radius, "the air density does"))
    elif not _DENSITY_OF_AIR[0] <= density <= _DENSITY_OF_AIR[1]:
        workspace.warn(f"{density:g} slug/ft^3 is not the density of air", "at sea level it is 0.002378")
    change_settings(workspace, "RHO", density=density)


def _looks_like_si(density: float) -> bool:
    return _DENSITY_IN_SI[0] <= density <= _DENSITY_IN_SI[1]


def metres_warning(radius: float, reason: str) -> tuple[str, str]:
    hint = f"RD is in feet: {radius:g} metres is RD {radius / FOOT:.6g}"
    return f"a radius of {radius:g} looks like SI, since {reason}", hint


@keyword(
    "NS_NSEC",
    Number("segments", unit="-", at_least=1, at_most=1e6),
    Number("sectors", unit="-", at_least=0, at_most=3600, about="raised to 4 with shear or tilt"),
    example="NS_NSEC 10 1",
)
def segments_and_sectors(workspace: Workspace, segments: float, sectors: float) -> None:
    """Set the number of equal segments from the axis to the tip, and of sectors round the disc."""
    count, lines = _truncated(workspace, segments), workspace.get(RotorLines)
    settings = lines.settings._replace(sectors=max(_truncated(workspace, sectors), 1))
    sections = lines.sections
    if count != len(settings.chord):  # the stations and polars of an assigned rotor cannot be cut anew
        settings = settings._replace(stations=None)
        sections = sections if isinstance(sections, SegmentAirfoils | AirfoilFiles) else None
    change_lines(workspace, "NS_NSEC", segments=count, settings=settings, sections=sections)


@keyword("IS1", Number("segment", unit="-", at_least=0, at_most=1e6), example="IS1 1")
def first_segment(workspace: Workspace, segment: float) -> None:
    """Set the first segment that carries load."""
    change_settings(workspace, "IS1", first_segment=_truncated(workspace, segment))


@keyword("IS2", Number("segment", unit="-", at_least=0, at_most=1e6), example="IS2 10")
def last_segment(workspace: Workspace, segment: float) -> None:
    """Set the last segment that carries load."""
    change_settings(workspace, "IS2", last_segment=_truncated(workspace, segment))


@keyword("WT_NAME", Text("name", rest_of_line=True, default=""), example='WT_NAME "AeroStar 7.4 m"')
def turbine_name(workspace: Workspace, name: str) -> None:
    """Name the rotor. A deck echoes the name."""
    change_settings(workspace, "WT_NAME", name=name)
    if in_deck(workspace):
        workspace.say(f"Wind turbine: {name}")
