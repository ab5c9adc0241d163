"""The IEC command, and the turbine that it makes current."""

from dataclasses import MISSING, asdict, fields
from typing import Any, NamedTuple

from windlang.runtime.declare.declarations import command
from windlang.runtime.declare.parameters import Choice, Number
from windlang.runtime.session.workspace import Workspace
from windlang.runtime.values.model import Value
from windlang.stdlib.errors import Location, WindlangError, raise_all
from windlang.stdlib.wind.iec import STEEPEST_INFLOW, IecTurbine

SAMPLE = 'IEC class=2, category="A", hub_height=18, diameter=16, cut_in=4, rated=13, cut_out=25'
LARGEST = 1e5  # of a length, speed or time, in any unit that an input may use

_ROMAN = {"I": "1", "II": "2", "III": "3", "IV": "4", "IT": "1T", "IIT": "2T", "IIIT": "3T"}


class CurrentTurbine(NamedTuple):
    turbine: IecTurbine | None = None


class WindClass(Choice):
    """A class in figures or in Roman numerals."""

    def convert(self, value: Value) -> Any:
        return super().convert(_ROMAN.get(value.upper(), value) if isinstance(value, str) else value)


def current_turbine(workspace: Workspace) -> IecTurbine:
    turbine = workspace.get(CurrentTurbine).turbine
    if turbine is None:
        raise WindlangError("this needs a turbine and its class", f"set one first: {SAMPLE}")
    return turbine


def warn_of_steep_inflow(workspace: Workspace, inflow: float, location: Location | None) -> None:
    if abs(inflow) > STEEPEST_INFLOW:
        message = f"an inflow of {inflow:g} degrees is steeper than the standard's {STEEPEST_INFLOW:g}"
        workspace.warn(message, "it is used as it is", location)


def _size(name: str, unit: str, about: str = "") -> Number:
    return Number(name, unit=unit, above=0, at_most=LARGEST, default=None, about=about)


_PARAMETERS = (
    WindClass("class", "1", "2", "3", "4", "S", "T", "1T", "2T", "3T", default=None),
    Choice("category", "A+", "A", "B", "C", "S", default=None),
    _size("hub_height", "m"),
    _size("diameter", "m"),
    Number("cut_in", unit="m/s", at_least=0, at_most=LARGEST, default=None),
    _size("rated", "m/s"),
    _size("cut_out", "m/s"),
    Number("start", unit="s", at_least=0, at_most=LARGEST, default=None, about="when a transient starts; at first 10"),
    Number("inflow", unit="deg", above=-90, below=90, default=None, about="the upward slope; at first 0"),
    Number("shear", unit="-", at_least=-1, at_most=1, default=None, about="the power-law exponent; at first 0.2"),
    Choice("edition", "2", "3", "4", default=None, about="of IEC 61400-1; at first 3"),
    _size("v_ref", "m/s", "the reference speed of class S"),
    Number(
        "i_ref", unit="-", above=0, below=1, default=None, about="the turbulence intensity of class S, a fraction: 0.16"
    ),
    _size("v_ave", "m/s", "the annual mean of class S; a fifth of v_ref unless given"),
    Number("step", unit="s", at_least=1e-5, at_most=1, default=None, about="between a transient's rows; at first 0.1"),
)


@command("IEC", *_PARAMETERS, example=f"{SAMPLE}\nIEC start=30\nPRINT EOGr+2.0")
def set_turbine(workspace: Workspace, *values: Any) -> None:
    """Set the turbine and site that wind conditions are made for.

    The first IEC needs class, category, hub_height, diameter, cut_in, rated and cut_out. A later one changes only
    what it names, and IEC alone shows the turbine. Class S takes v_ref and i_ref. The classes 1T, 2T and 3T are those
    with tropical cyclones, and T alone adds them to the current class, or to class 1.
    """
    given = {each.name: value for each, value in zip(_PARAMETERS, values, strict=True) if value is not None}
    if not given:
        workspace.say(_description(current_turbine(workspace)))
        return
    turbine = _changed(workspace.get(CurrentTurbine).turbine, given)
    raise_all(turbine.faults())
    warn_of_steep_inflow(workspace, given.get("inflow", 0.0), workspace.location("inflow"))
    for name, value in (("class", turbine.wind_class), ("category", turbine.category)):
        if value.endswith(("T", "+")) and turbine.edition == 3 and given.keys() & {name, "edition"}:
            workspace.warn(f"{name} {value} belongs to edition 4", "write edition=4", workspace.location(name))
    if given.get("category", "S") != turbine.category == "S":
        message = f"i_ref stands in for the turbulence of category {given['category']}"
        workspace.warn(message, 'write category="S", or leave it out', workspace.location("category"))
    workspace.put(CurrentTurbine(turbine))


def _changed(turbine: IecTurbine | None, given: dict[str, Any]) -> IecTurbine:
    settings = asdict(turbine) if turbine else {}
    base_class = settings.get("wind_class", "1")[0]
    settings |= {"wind_class" if name == "class" else name: value for name, value in given.items()}
    if "edition" in given:
        settings["edition"] = int(given["edition"])
    if settings.get("wind_class") == "T":
        settings["wind_class"] = f"{base_class if base_class in '123' else '1'}T"
    is_special = settings.get("wind_class") == "S"
    if "i_ref" in given and is_special:
        settings["category"] = "S"
    needed = [field.name for field in fields(IecTurbine) if field.default is MISSING]
    if missing := [name.replace("wind_", "") for name in needed if name not in settings]:
        raise WindlangError(f"the first IEC also needs {', '.join(missing)}", f"for example {SAMPLE}")
    for name, applies in (("v_ref", is_special), ("v_ave", is_special), ("i_ref", settings["category"] == "S")):
        if name in given and not applies:
            raise WindlangError(f"{name} is for class S only", 'write class="S"', argument=name)
    return IecTurbine(**settings)


def _description(turbine: IecTurbine) -> str:
    speeds = (("cut-in", turbine.cut_in), ("rated", turbine.rated), ("cut-out", turbine.cut_out))
    known = "".join(f"{name} {speed:g} m/s, " for name, speed in speeds if speed is not None)
    return (
        f"{turbine.designation}\n"
        f"  hub height {turbine.hub_height:g} m, diameter {turbine.diameter:g} m\n"
        f"  {known}Vref {turbine.reference_speed:g} m/s, Vave {turbine.average_speed:g} m/s\n"
        f"  inflow {turbine.inflow:g} deg, power-law exponent {turbine.shear:g}\n"
        f"  transients start at {turbine.start:g} s, in steps of {turbine.step:g} s"
    )
