"""Turbines as values: their fields, and how they are shown and drawn."""

from collections.abc import Callable, Iterator
from itertools import chain

import numpy as np

from windlang.runtime.declare.declarations import plots, value_kind
from windlang.runtime.library.simulation.controllers import plot_controller
from windlang.runtime.library.simulation.settings import (
    AIR,
    FLEXIBLE_PARTS,
    HOLDERS,
    PARTS,
    START,
)
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.plots.figure import Curve, Figure, Panel
from windlang.stdlib.simulation.turbine import BLADES, Turbine

_MODES = ("edge", "fore_aft", "side")  # the flap frequency is one of the named values


def _field(part: str, name: str) -> Callable[[Turbine], object]:
    def read(turbine: Turbine) -> object:
        value = getattr(getattr(turbine, part) if part else turbine, name)
        if value is None:
            raise WindlangError(f"this turbine has no {name}")
        return value

    return read


def _frequency(mode: str) -> Callable[[Turbine], object]:
    def read(turbine: Turbine) -> object:
        from windlang.stdlib.simulation.aeroelastic.frequencies import natural_frequencies

        return natural_frequencies(turbine)[mode]

    return read


_FIELDS = {
    "name": lambda turbine: turbine.name,
    "rotor": lambda turbine: turbine.rotor,
    "free": lambda turbine: turbine.free,
    "duration": lambda turbine: turbine.duration or np.nan,
    **{f"{mode}_frequency": _frequency(mode) for mode in _MODES},
    **{name: _field("", name) for name in ("model", "controller")},
    **{name: _field(part, name) for name, part in HOLDERS.items()},
    **{each.name: _field("rotor", each.name) for each in AIR},
}


_UNITS = {
    "duration": "s",
    **{f"{mode}_frequency": "Hz" for mode in _MODES},
    **{each.name: each.unit for each in chain(*PARTS.values(), *FLEXIBLE_PARTS.values(), AIR) if each.unit},
}


@value_kind(Turbine, "a turbine", _FIELDS, units=_UNITS)
def show_turbine(turbine: Turbine) -> Iterator[str]:
    rotor, blades, tail, inertias = turbine.rotor, turbine.blades, turbine.tail, turbine.inertias
    yield (
        f"{turbine.name or 'Turbine'}: {rotor.blades:.4g} blades, tip radius {rotor.tip_radius:.5g} m, "
        f"pitch {blades.pitch:.4g} deg, air density {rotor.density:.4g} kg/m^3"
    )
    yield f"  free to move: {', '.join(turbine.free) or 'nothing'}"
    starts = ((each, getattr(turbine.start, each.name)) for each in START)
    places = [f"{each.name} {value:.4g}" for each, value in starts if value is not None]
    if turbine.model == BLADES and "speed" in turbine.free and (turbine.start.steady or turbine.start.rpm is None):
        places = ["its operating point", *places[-2:]]
    yield f"  starts from: {', '.join(places)}"
    yield f"  inertia: {inertias.rotor:.5g} kg m^2 about the shaft, {inertias.nacelle:.5g} about the yaw axis"
    if turbine.has_tail:
        hinged = f", {tail.tail_inertia:.5g} kg m^2 about its hinge" if tail.tail_inertia else ""
        yield f"  tail: {tail.tail_mass:.4g} kg{hinged}, with a fin of {tail.fin_area:.4g} m^2"
    yield from _show_structure(turbine) if turbine.model == BLADES else _show_options(turbine)
    if turbine.wind_file:
        yield f"  runs for {turbine.duration:g} s in {turbine.wind_file[0]}"


def _show_structure(turbine: Turbine) -> Iterator[str]:
    from windlang.stdlib.simulation.aeroelastic.frequencies import natural_frequencies

    masses = f"{turbine.blades.blade_mass:.6g} kg a blade, {turbine.total_top_mass:.6g} kg on the tower's top"
    yield f'  model "blades": {masses}'
    if modes := [f"{name} {hertz:.4g}" for name, hertz in natural_frequencies(turbine).items() if hertz]:
        yield f"  modes at rest, in Hz: {', '.join(modes).replace('_', '-')}"
    if controller := turbine.controller:
        yield f"  controller: {controller.rated_power / 1000:.5g} kW at {controller.rated_rpm:.4g} rpm"


def _show_options(turbine: Turbine) -> Iterator[str]:
    blades, tail = turbine.blades, turbine.tail
    options = {
        f"blade flap at {blades.flap_frequency:.3g} Hz": blades.flap_frequency,
        f"elastic twist with GJ {blades.torsion_stiffness:.4g} N m^2": blades.torsion_stiffness,
        "inflow that answers moments": blades.inflow_moments,
        "wake growth": tail.wake_growth,
    }
    yield f"  options: {', '.join(name for name, used in options.items() if used) or 'none'}"


@plots(Turbine)
def plot_turbine(turbine: Turbine) -> Figure:
    if turbine.controller:
        return plot_controller(turbine.controller, turbine.drivetrain.generator_efficiency)
    speeds, torques = turbine.drivetrain.generator_rpm, turbine.drivetrain.generator_torque
    if speeds is None or torques is None:
        raise WindlangError("this turbine has no generator table to draw", "PLOT its rotor instead")
    panel = Panel("generator speed (rpm)", "generator torque (N m)", (Curve(speeds, torques),))
    return Figure(turbine.name or "Turbine", (panel,))
