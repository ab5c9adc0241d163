"""The standard's turbulence models, and the winds that are drawn from them."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from windlang.runtime.declare.declarations import function, value_kind
from windlang.runtime.declare.parameters import Choice, Flag, Number, Numbers, Whole
from windlang.runtime.library.wind.iec_command import LARGEST, SAMPLE, CurrentTurbine, current_turbine
from windlang.runtime.session.workspace import Workspace
from windlang.runtime.values.model import Value
from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.wind.base import Wind
from windlang.stdlib.wind.iec import LAND_EXPONENT, speed_text
from windlang.stdlib.wind.turbulence import (
    Record,
    Turbulence,
    centred_grid,
    extreme_wind_turbulence,
    hub_wind,
    operating_turbulence,
    rotor_cover,
    turbulent_field,
)

_SMALLEST = 1e-3  # of a speed, length or time step
_HUB_SPEEDS = Numbers("speed", unit="m/s", at_least=0, at_most=LARGEST, about="the mean at the hub")
_FIELDS: dict[str, Callable[[Turbulence], object]] = {
    "name": lambda turbulence: turbulence.name,
    "speed": lambda turbulence: turbulence.speed,
    "sigma": lambda turbulence: turbulence.sigma,
    "intensity": lambda turbulence: turbulence.sigma / turbulence.speed,
}


class SpeedOrTurbulence(Number):
    expected = "a number, or a turbulent condition from EWM or DLC"

    def convert(self, value: Value) -> Any:
        return value if isinstance(value, Turbulence) else super().convert(value)


@value_kind(Turbulence, "a turbulent condition", _FIELDS, units={"speed": "m/s", "sigma": "m/s", "intensity": "-"})
def show_turbulence(turbulence: Turbulence) -> list[str]:
    return [f"{turbulence.name}: {turbulence.model}", *(f"  {fact}" for fact in turbulence.facts)]


@function(
    "NTM", _HUB_SPEEDS, gives="m/s", keeps_rows="speed", needs_session=True, example=f"{SAMPLE}\nPRINT NTM([8, 12, 16])"
)
def normal_turbulence(workspace: Workspace, speed: Floats) -> Floats:
    """The standard deviation of u in m/s, by the normal turbulence model, for the current IEC turbine."""
    return current_turbine(workspace).normal_turbulence(speed)


@function("ETM", _HUB_SPEEDS, gives="m/s", keeps_rows="speed", needs_session=True, example=f"{SAMPLE}\nPRINT ETM(12)")
def extreme_turbulence(workspace: Workspace, speed: Floats) -> Floats:
    """The standard deviation of u in m/s, by the extreme turbulence model, for the current IEC turbine."""
    return current_turbine(workspace).extreme_turbulence(speed)


@function(
    "EWM",
    Choice("years", "50", "1", about="between recurrences"),
    needs_session=True,
    example=f"{SAMPLE}\nstorm = EWM(50)\nPRINT storm.speed, storm.sigma",
)
def extreme_wind(workspace: Workspace, years: str) -> Turbulence:
    """The turbulent extreme wind model, for the current IEC turbine. The steady one is EWM50 or EWM01.

    Its fields are the ten-minute mean `speed`, `sigma` and `intensity`. TURBULENCE makes a wind of it.
    """
    return extreme_wind_turbulence(current_turbine(workspace), int(years))


def _length(name: str, about: str) -> Number:
    return Number(name, unit="m", at_least=_SMALLEST, at_most=LARGEST, default=None, about=about)


@function(
    "TURBULENCE",
    SpeedOrTurbulence("speed", unit="m/s", at_least=_SMALLEST, at_most=LARGEST, about="the mean at the hub"),
    Choice("model", "NTM", "ETM", default=None, about="NTM unless given"),
    Number(
        "intensity", unit="-", at_least=0, at_most=1, default=None, about="instead of a model; a fraction, such as 0.15"
    ),
    Whole("seed", at_least=0, default=Record().seed),
    Number("duration", unit="s", above=0, at_most=1e9, default=Record().duration),
    Number("step", unit="s", at_least=1e-5, default=Record().step),
    Whole("ny", at_least=1, default=1, about="the points across"),
    Whole("nz", at_least=1, default=None, about="the points upward; as many as ny unless given"),
    _length("width", "of the grid; enough for the IEC rotor unless given"),
    _length("height", "of the grid; enough for the IEC rotor, or else the width, unless given"),
    _length("hub_height", "the IEC turbine's unless given"),
    Number(
        "shear",
        unit="-",
        at_least=-1,
        at_most=1,
        default=None,
        about="the power-law exponent; the IEC site's unless given",
    ),
    Flag("scaled", default=True, about="whether the record has the whole standard deviation, however short it is"),
    needs_session=True,
    example=f"{SAMPLE}\nPRINT TURBULENCE(12, seed=7, duration=60, ny=5, nz=5)",
)
def make_turbulence(
    workspace: Workspace,
    speed: float | Turbulence,
    model: str | None,
    intensity: float | None,
    seed: int,
    duration: float,
    step: float,
    ny: int,
    nz: int | None,
    width: float | None,
    height: float | None,
    hub_height: float | None,
    shear: float | None,
    scaled: bool,
) -> Wind:
    """A periodic turbulent wind with the standard's Kaimal spectrum and coherence. The same seed gives the same wind.

    With ny and nz it is a full field, with tower points below its grid. Without them it is the series at the hub, as
    a uniform wind that reaches a whole rotor at once. With intensity, hub_height and a grid's width it needs no IEC
    turbine.
    """
    turbulence = _statistics(workspace, speed, model, intensity, hub_height)
    turbulence = replace(turbulence, hub_height=hub_height or turbulence.hub_height)
    turbulence = turbulence if shear is None else replace(turbulence, exponent=shear)
    nz = nz or ny
    if ny * nz == 1 and (width or height):
        raise WindlangError("a width or height needs a grid", "give its points, such as ny=15, nz=15")
    width, height = _extent(turbulence, width, height) if ny * nz > 1 else (0.0, 0.0)
    grid, record = centred_grid(turbulence.hub_height, ny, nz, width, height), Record(seed, duration, step, scaled)
    if ny % 2 == 0 or nz % 2 == 0:
        message = "the hub lies between the points of this grid, where interpolation lowers the turbulence"
        workspace.warn(message, "odd numbers of points put one on the hub")
    progress = workspace.progress(f"turbulence {turbulence.name}")
    field = turbulent_field(turbulence, grid, record, limits=workspace.limits, progress=progress)
    return field if ny * nz > 1 else hub_wind(field, turbulence)


def _statistics(
    workspace: Workspace,
    speed: float | Turbulence,
    model: str | None,
    intensity: float | None,
    hub_height: float | None,
) -> Turbulence:
    if isinstance(speed, Turbulence):
        if model or intensity is not None:
            raise WindlangError(f"{speed.name} has its own turbulence", "leave out model and intensity")
        current = workspace.get(CurrentTurbine).turbine  # for a condition that was stored without its rotor
        return speed if speed.diameter or not current else replace(speed, diameter=current.diameter)
    if intensity is None:
        return operating_turbulence(current_turbine(workspace), model or "NTM", speed)
    if model:
        raise WindlangError("give a model or an intensity, not both", argument="intensity")
    name, sigma = f"TI{100 * intensity:g}_{speed_text(speed)}", intensity * speed
    if turbine := workspace.get(CurrentTurbine).turbine:
        return replace(operating_turbulence(turbine, "NTM", speed), name=name, model="given intensity", sigma=sigma)
    if hub_height is None:
        raise WindlangError("the size of the eddies depends on the hub height", "give hub_height=, or set IEC first")
    return Turbulence(name, "given intensity", speed, sigma, hub_height, LAND_EXPONENT)


def _extent(turbulence: Turbulence, width: float | None, height: float | None) -> tuple[float, float]:
    hub_height, diameter = turbulence.hub_height, turbulence.diameter
    side = rotor_cover(hub_height, diameter) if diameter else width or height
    if side is None:
        raise WindlangError("a grid needs a size", "give width= and height=, or set IEC first")
    if diameter and hub_height <= diameter / 2 and height is None:
        raise WindlangError(
            "at this hub height the IEC rotor strikes the ground", "give height=", argument="hub_height"
        )
    return width or side, height or side
