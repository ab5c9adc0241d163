"""CONTROLLER, and controllers as values."""

from collections.abc import Iterator
from operator import attrgetter
from typing import Any

import numpy as np

from windlang.runtime.declare.declarations import function, plots, value_kind
from windlang.runtime.declare.parameters import Choice, Number
from windlang.runtime.evaluate.context import Context
from windlang.runtime.values.model import Value
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.plots.figure import Curve, Figure, Panel
from windlang.stdlib.simulation.controller import NREL_5MW, Controller, scaled_baseline
from windlang.stdlib.simulation.turbine import Turbine

_PUBLISHED = {"nrel5mw": NREL_5MW}
_RATING, _GAINS = ("rated_power", "rated_rpm"), ("torque_gain", "proportional_gain", "integral_gain")


class ControllerSource(Choice):
    def convert(self, value: Value) -> Any:
        if isinstance(value, Turbine | Controller):
            return value
        if not isinstance(value, str):
            raise self.refuse(value, '"nrel5mw", a controller or a turbine', "TURBINE(rotor, ...) makes a turbine")
        return _PUBLISHED[super().convert(value)]


def _positive(name: str, unit: str, about: str = "") -> Number:
    return Number(name, unit=unit, default=None, about=about, at_least=1e-9, at_most=1e15)


def _size(name: str, unit: str, about: str) -> Number:
    return Number(name, unit=unit, default=None, about=about, at_least=0, at_most=1e15)


_SETTINGS = (
    _positive("rated_power", "W", "electrical"),
    _positive("rated_rpm", "rpm", "the rotor's, like every speed here"),
    _size("torque_gain", "N m/rpm^2", "below rated, the torque on the rotor's shaft over its speed squared"),
    _size("proportional_gain", "deg/rpm", "of the pitch, at min_pitch"),
    _size("integral_gain", "deg/(rpm s)", "of the pitch, at min_pitch"),
    _positive("gain_halving_pitch", "deg", "how far beyond min_pitch both gains are halved"),
    _size("cut_in_rpm", "rpm", "up to which there is no torque"),
    _size("tracking_rpm", "rpm", "from which the torque follows torque_gain"),
    _positive("slip", "-", "of the line up to full power, as a fraction"),
    Number("overload", unit="-", default=None, at_least=1, at_most=100, about="the most torque, over the rated one"),
    _positive("torque_rate", "1/s", "the most change of torque, in rated torques a second"),
    Number("min_pitch", unit="deg", default=None, at_least=-90, at_most=90),
    Number("max_pitch", unit="deg", default=None, at_least=-90, at_most=180),
    _positive("pitch_rate", "deg/s", "the fastest"),
    _positive("filter_frequency", "Hz", "of the low pass on the generator's speed"),
)


@function(
    "CONTROLLER",
    ControllerSource("source", *_PUBLISHED, default=None, about="a published controller, one to change, or a turbine"),
    *_SETTINGS,
    example='PRINT CONTROLLER("nrel5mw", pitch_rate=4)',
)
def make_controller(context: Context, source: Turbine | Controller | None, *values: float | None) -> Controller:
    """A torque and pitch controller for TURBINE. Named values replace those of the source.

    Given a turbine, rated_power and rated_rpm, it tunes itself from the rotor's Cp surface and inertia. Without a
    source it also needs the three gains. The rest is then the NREL 5 MW's, scaled to the rating.
    """
    given: dict[str, Any] = {
        each.name: value for each, value in zip(_SETTINGS, values, strict=True) if value is not None
    }
    needed = () if isinstance(source, Controller) else _RATING if source else (*_RATING, *_GAINS)
    if missing := [name for name in needed if name not in given]:
        hint = 'write CONTROLLER(turbine, rated_power=, rated_rpm=) to have it tuned, or CONTROLLER("nrel5mw")'
        raise WindlangError(f"{', '.join(missing)} {'are' if missing[1:] else 'is'} missing", hint)
    if isinstance(source, Turbine):
        from windlang.stdlib.simulation.tuning import tuned

        source = tuned(source, given["rated_power"], given["rated_rpm"], given.get("min_pitch"))
    controller = (source or scaled_baseline(given["rated_power"], given["rated_rpm"]))._replace(**given)
    controller.check()
    return controller


@value_kind(
    Controller,
    "a controller",
    {each.name: attrgetter(each.name) for each in _SETTINGS},
    units={each.name: each.unit for each in _SETTINGS},
)
def show_controller(controller: Controller) -> Iterator[str]:
    yield "Torque and pitch controller"
    yield from (f"  {each.name} = {getattr(controller, each.name):.6g} {each.unit}".rstrip(" -") for each in _SETTINGS)


@plots(Controller)
def plot_controller(controller: Controller, efficiency: float = 1.0) -> Figure:
    rpm = np.linspace(0, 1.2 * controller.rated_rpm, 241)
    curve = Curve(rpm, controller.torque(rpm, efficiency))
    return Figure("Controller", (Panel("rotor speed (rpm)", "torque on the rotor's shaft (N m)", (curve,)),))
