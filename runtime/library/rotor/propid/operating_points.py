"""Design points, and the lines that set the pitch, rotor speed and wind of the next sweep."""

from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from windlang.runtime.declare.declarations import keyword
from windlang.runtime.declare.parameters import Code, Number, Whole
from windlang.runtime.session.workspace import Workspace
from windlang.runtime.values.model import Value
from windlang.stdlib.arrays import Floats, inclusive_range
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.rotor.propid.design_points import (
    DUMMY,
    SETTING_NAMES,
    DesignPoint,
    DesignPoints,
    MissingInputError,
    Setting,
    Sweep,
    WindUnit,
    read_point,
)

FASTEST = 1e6  # far beyond any wind or rotor speed, and keeps their powers finite
_UNIT = Code("unit", WindUnit)
_POINT = Whole("point", about="the number of a DP line")
_DP = "DP 1 50.3 2.5 16 2\n"
_LINES: dict[Setting, tuple[str, ...]] = {
    "pitch": ("PITCH_FIXED", "PITCH_DP", "PITCH_SWEEP"),
    "rpm": ("RPM_FIXED", "RPM_DP", "RPM_SWEEP", "TSR_SWEEP"),
    "wind": ("WIND_FIXED", "WIND_DP", "WIND_SWEEP"),
}


class Points(NamedTuple):
    by_number: DesignPoints = MappingProxyType({})


class Typed(NamedTuple):
    """The values of a FIXED or SWEEP line. A rotor speed in tip speed ratios follows the wind."""

    values: Floats
    unit: WindUnit | None = None


class FromPoint(NamedTuple):
    """A design point's value, which is read when the sweep runs."""

    number: int
    last_read: Typed  # at its line, or by a sweep since


class Conditions(NamedTuple):
    pitch: Typed | FromPoint | None = None
    rpm: Typed | FromPoint | None = None
    wind: Typed | FromPoint | None = None
    wind_sweep: Typed | None = None  # the last one, which every 2D_SWEEP runs
    wind_is_unused: bool = False


class _UnitOrDummy(Code):
    def convert(self, value: Value) -> Any:
        return None if type(value) is float and value == DUMMY else super().convert(value)


def _speed(name: str, **options: Any) -> Number:
    return Number(name, at_least=0, at_most=FASTEST, **options)


def _angle(name: str) -> Number:
    return Number(name, unit="deg", at_least=-1000, at_most=1000)


def _set(workspace: Workspace, **changes: Any) -> None:
    workspace.put(workspace.get(Conditions)._replace(**changes))


def _range(workspace: Workspace, first: float, last: float, step: float) -> Floats:
    return inclusive_range(first, last, step, workspace.limits, "sweep")


def _point(workspace: Workspace, number: int, setting: Setting) -> FromPoint:
    points = workspace.get(Points).by_number
    value = read_point(points, number, setting)
    return FromPoint(number, Typed(np.array([value]), points[number].unit if setting == "wind" else None))


@keyword(
    "DP",
    Whole("point", at_least=1),
    _speed("rpm", unit="rpm"),
    _angle("pitch"),
    _speed("wind", unit_from="unit"),
    _UnitOrDummy("unit", WindUnit),
    example=_DP.strip(),
)
def design_point(
    workspace: Workspace, number: int, rpm: float, pitch: float, wind: float, unit: WindUnit | None
) -> None:
    """Give a numbered operating point, for sweeps and designs to refer to. 999 stands for a value that none reads."""
    if unit is None and wind != DUMMY:
        raise WindlangError("this wind needs its unit", "0 ft/s, 1 m/s, 2 mph, 3 tip speed ratio", argument="unit")
    point = DesignPoint(rpm, pitch, wind, WindUnit.MILES_PER_HOUR if unit is None else unit)
    workspace.put(Points({**workspace.get(Points).by_number, number: point}))


@keyword("PITCH_FIXED", _angle("pitch"), example="PITCH_FIXED 2.5")
def fixed_pitch(workspace: Workspace, pitch: float) -> None:
    """Set the pitch of the next sweeps. It is added to the twist."""
    _set(workspace, pitch=Typed(np.array([pitch])))


@keyword("PITCH_DP", _POINT, example=f"{_DP}PITCH_DP 1")
def pitch_of_point(workspace: Workspace, number: int) -> None:
    """Take the pitch of the next sweeps from a design point."""
    _set(workspace, pitch=_point(workspace, number, "pitch"))


@keyword("PITCH_SWEEP", _angle("first"), _angle("last"), _angle("step"), example="PITCH_SWEEP -2 4 1")
def pitch_sweep(workspace: Workspace, first: float, last: float, step: float) -> None:
    """Give the next sweep a curve for each pitch. After it the pitch stays at the last."""
    _set(workspace, pitch=Typed(_range(workspace, first, last, step)))


@keyword("RPM_FIXED", _speed("rpm", unit="rpm"), example="RPM_FIXED 50.3")
def fixed_speed(workspace: Workspace, rpm: float) -> None:
    """Set the rotor speed of the next sweeps."""
    _set(workspace, rpm=Typed(np.array([rpm])))


@keyword("RPM_DP", _POINT, example=f"{_DP}RPM_DP 1")
def speed_of_point(workspace: Workspace, number: int) -> None:
    """Take the rotor speed of the next sweeps from a design point."""
    _set(workspace, rpm=_point(workspace, number, "rpm"))


@keyword(
    "RPM_SWEEP",
    _speed("first", unit="rpm"),
    _speed("last", unit="rpm"),
    Number("step", unit="rpm"),
    example="RPM_SWEEP 40 60 5",
)
def speed_sweep(workspace: Workspace, first: float, last: float, step: float) -> None:
    """Give the next sweep a curve for each rotor speed. After it the speed stays at the last."""
    _set(workspace, rpm=Typed(_range(workspace, first, last, step)))


@keyword(
    "TSR_SWEEP",
    _speed("first", unit="-"),
    _speed("last", unit="-"),
    Number("step", unit="-"),
    example="TSR_SWEEP 5 9 1",
)
def ratio_sweep(workspace: Workspace, first: float, last: float, step: float) -> None:
    """Let the rotor speed follow the wind, with a curve for each tip speed ratio. These ratios leave cone out."""
    _set(workspace, rpm=Typed(_range(workspace, first, last, step), WindUnit.TIP_SPEED_RATIO))


@keyword("WIND_FIXED", _speed("wind", unit_from="unit"), _UNIT, example="WIND_FIXED 16 2")
def fixed_wind(workspace: Workspace, wind: float, unit: WindUnit) -> None:
    """Set the wind of the next 1D_SWEEP."""
    _set(workspace, wind=Typed(np.array([wind]), unit), wind_is_unused=True)


@keyword("WIND_DP", _POINT, example=f"{_DP}WIND_DP 1")
def wind_of_point(workspace: Workspace, number: int) -> None:
    """Take the wind of the next 1D_SWEEP from a design point."""
    _set(workspace, wind=_point(workspace, number, "wind"), wind_is_unused=True)


@keyword(
    "WIND_SWEEP",
    _speed("first", unit_from="unit"),
    _speed("last", unit_from="unit"),
    Number("step", unit_from="unit"),
    _UNIT,
    example="WIND_SWEEP 7 50 1 2",
)
def wind_sweep(workspace: Workspace, first: float, last: float, step: float, unit: WindUnit) -> None:
    """Set the winds of every later 2D_SWEEP, or give the next 1D_SWEEP a curve for each."""
    winds = Typed(_range(workspace, first, last, step), unit)
    _set(workspace, wind=winds, wind_sweep=winds, wind_is_unused=False)


def take_sweep(workspace: Workspace, *, along_span: bool) -> Sweep:
    """The sweep that the lines ask for. It uses their ranges up, and leaves each at its last value."""
    conditions = workspace.get(Conditions)
    if not along_span and conditions.wind_sweep:
        if conditions.wind_is_unused:
            workspace.warn("2D_SWEEP runs the last WIND_SWEEP, not the wind set after it", "give a new WIND_SWEEP")
        conditions = conditions._replace(wind=conditions.wind_sweep)
    given: dict[Setting, Typed | FromPoint | None] = {
        "pitch": conditions.pitch,
        "rpm": conditions.rpm,
        "wind": conditions.wind,
    }
    if missing := [setting for setting, value in given.items() if value is None]:
        needs = [line for setting in missing for line in _LINES[setting]]
        names = " or ".join(SETTING_NAMES[setting] for setting in missing)
        raise MissingInputError(f"the sweep has no {names}", f"choose among {', '.join(needs)}", *needs)
    pitch, speed, wind = (_typed(workspace, value, setting) for setting, value in given.items() if value is not None)
    assert wind.unit is not None
    sweep = Sweep(wind.values, wind.unit, pitch.values, speed.values, speed.unit is not None)
    used_up = {key: _last(value) for key, value in given.items() if isinstance(value, Typed)}
    _set(workspace, **used_up, wind_is_unused=False)
    if sum(len(values) > 1 for values in (sweep.pitch, sweep.speed, sweep.wind if along_span else ())) > 1:
        if along_span:
            raise WindlangError("1D_SWEEP takes only one range of pitch, rotor speed or wind", "fix the others")
        raise WindlangError("2D_SWEEP takes a range of pitch or of rotor speed, but not both", "fix one of them")
    if sweep.follows_wind and sweep.unit is WindUnit.TIP_SPEED_RATIO:
        raise WindlangError("with TSR_SWEEP the wind cannot be a tip speed ratio too", "give it in ft/s, m/s or mph")
    workspace.limits.check("sweep", sweep.curves * len(sweep.wind), "operating points")
    return sweep


def _typed(workspace: Workspace, value: Typed | FromPoint, setting: Setting) -> Typed:
    if isinstance(value, Typed):
        return value
    fresh, line = _point(workspace, value.number, setting), f"{setting.upper()}_DP {value.number}"
    now, before = (_in_words(each.last_read) for each in (fresh, value))
    if now != before:
        message = f"the {SETTING_NAMES[setting]} of {line} has changed from {before} to {now}, which this sweep takes"
        workspace.warn(message, f"PROPID may keep the earlier value; repeat {line} before the sweep to be sure")
    _set(workspace, **{setting: fresh})
    return fresh.last_read


def _in_words(typed: Typed) -> str:
    return f"{typed.values[0]:.7g}" + ("" if typed.unit is None else f" {typed.unit.meaning}")


def _last(typed: Typed) -> Typed:
    return typed._replace(values=typed.values[-1:])
