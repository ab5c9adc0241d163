"""SIMULATE."""

from typing import Any

import numpy as np

from windlang.runtime.declare.declarations import function
from windlang.runtime.declare.parameters import Flag, Instance, Number, Numbers, Parameter
from windlang.runtime.library.simulation.settings import LOCK, PITCH, START, LoadModel
from windlang.runtime.library.simulation.turbines import changed
from windlang.runtime.session.pictures import illustrate
from windlang.runtime.session.workspace import Workspace
from windlang.runtime.values.model import Value, items_of
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.rotor.geometry import Rotor
from windlang.stdlib.simulation.turbine import Turbine
from windlang.stdlib.table import Table
from windlang.stdlib.wind.base import Wind
from windlang.stdlib.wind.turbulence import Turbulence

_RPM, _YAW, _FURL = START
_TURBINE = Instance(
    "turbine", (Rotor, Turbine), "a rotor or a turbine", default=None, about='TURBINE("model.fst") reads a turbine'
)
_MODEL = LoadModel(_TURBINE)


class Winds(Numbers):
    """One wind or steady speed, or a list of them."""

    expected = "a wind, a steady speed, or a list of them"

    def convert(self, value: Value) -> Any:
        if isinstance(value, np.ndarray):
            return super().convert(value).tolist()
        if isinstance(value, Wind | float | str):
            return self._one(value)
        try:
            items = items_of(value)
        except WindlangError:
            raise self.refuse(value) from None
        return [self._one(item) for item in items]

    def _one(self, value: Value) -> Wind | float:
        if isinstance(value, Wind):
            return value
        if isinstance(value, Turbulence):
            raise self.refuse(value, hint="TURBULENCE makes a wind of it")
        if type(value) is not float:
            raise self.refuse(value, hint='READ_WIND("file") reads a wind' if isinstance(value, str) else "")
        return float(super().convert(value))


class Strings(Parameter):
    """One string or a list of them, as a tuple."""

    expected = "a string, or a list of them"

    def convert(self, value: Value) -> Any:
        items = tuple(value.tolist()) if isinstance(value, np.ndarray) else value if type(value) is tuple else (value,)
        if not all(isinstance(item, str) for item in items):
            raise self.refuse(value)
        return items


def _seconds(name: str, about: str) -> Number:
    return Number(name, unit="s", default=None, about=about, above=0, at_most=1e9)


@function(
    "SIMULATE",
    _TURBINE,
    Winds("wind", unit="m/s", default=None, at_least=0, at_most=1000, about="unless given, that of the model's files"),
    _RPM,
    PITCH,
    _seconds("duration", "unless given, the turbine's, or else the wind's"),
    _YAW,
    _FURL,
    LOCK,
    _seconds("step", "the longest time step; unless given, one that suits the turbine"),
    _seconds("output_step", "the time between rows; unless given the step, or 0.02 for the disc model"),
    _MODEL,
    Flag(
        "dynamic_inflow",
        default=None,
        about="whether the wake takes time to answer; for the blades model, at first TRUE",
    ),
    Strings("channels", default=None, about="those to keep besides Time; unless given, all"),
    example='INCLUDE "aerostar-rotor.ipt"\nLOAD SIMULATE(rotor, 10, rpm=50.3, duration=5)\nPRINT MAX(RotPwr)',
    needs_session=True,
)
def simulate(
    workspace: Workspace,
    subject: Rotor | Turbine | None,
    wind: Wind | float | list[Wind | float] | None,
    rpm: float | None,
    pitch: float | None,
    duration: float | None,
    yaw: float | None,
    furl: float | None,
    lock: frozenset[str] | None,
    step: float | None,
    output_step: float | None,
    model: str | Rotor | Turbine | None,
    dynamic_inflow: bool | None,
    channels: tuple[str, ...] | None,
) -> Table | tuple[Table, ...]:
    """Run a rotor at a fixed speed, or a turbine, in a wind. The result is a table of FAST's channels.

    A list of winds gives a list of tables. What is left out comes from the turbine; a rotor's pitch is then 0.
    The "blades" model gives the loads at each blade's root and the tower's base, and starts at the steady operating
    point unless told. The "disc" model gives means over a revolution.
    """
    from windlang.stdlib.formats.fast.own_wind import read_own_wind
    from windlang.stdlib.simulation import simulate as engine

    first, word = _MODEL.sort_out(subject, model)
    turbine = changed(first, {"rpm": rpm, "pitch": pitch, "yaw": yaw, "furl": furl, "lock": lock, "model": word})
    if wind is None:
        wind = read_own_wind(turbine, locate=workspace.locate, warn=workspace.warn)
    tables = engine.simulate(
        turbine,
        wind if isinstance(wind, list) else [wind],
        engine.Timing(duration, step, output_step),
        dynamic_inflow=dynamic_inflow,
        channels=channels,
        jobs=workspace.settings.jobs,
        cluster=workspace.settings.cluster,
        limits=workspace.limits,
        warn=workspace.warn,
        progress=workspace.progress("simulating"),
    )
    if isinstance(wind, list):
        return tuple(tables)
    illustrate(workspace, f"simulation-{tables[0].name}", tables[0])
    return tables[0]
