"""AEP: the energy that a power curve yields in a year."""

import re
from collections.abc import Mapping

import numpy as np

from windlang.runtime.declare.declarations import function
from windlang.runtime.declare.parameters import Array, Instance, Number, Numbers
from windlang.runtime.evaluate.context import Context
from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.rotor.energy import annual_energy
from windlang.stdlib.table import Table
from windlang.stdlib.units import FOOT, KILOWATT, MPH
from windlang.stdlib.weibull import site_scale, time_above

_WIND_UNITS = {"m/s": 1.0, "m/sec": 1.0, "mph": MPH, "ft/s": FOOT, "km/h": 1 / 3.6, "kn": 1852 / 3600}
_POWER_UNITS = {"W": 1.0, "kW": KILOWATT, "MW": 1e6}
_NOTABLE_TIME = 0.05  # of the year
_LARGEST = 1e30


@function(
    "AEP",
    Instance("curve", (Table, np.ndarray), "a table with wind and power, or an array of wind speeds", unit="m/s"),
    Array("power", unit="W", default=None, about="when curve is an array"),
    Numbers("mean", unit="m/s", above=0, at_most=1000, default=None, about="the site's mean wind speed at hub height"),
    Number("shape", at_least=0.1, at_most=100, default=2.0, about="Weibull's k; 2 is Rayleigh's distribution"),
    Numbers("scale", unit="m/s", above=0, at_most=1000, default=None, about="Weibull's c, in place of mean"),
    example='PRINT AEP(TABLE(wind=[4, 12, 25], power=[0, 10, 10], units=["m/s", "kW"]), mean=6.5), "kWh"',
)
def annual_energy_production(
    context: Context,
    curve: Table | Floats,
    power: Floats | None,
    mean: Floats | None,
    shape: float,
    scale: Floats | None,
) -> Floats:
    """The annual energy production in kWh of a power curve, in winds with a Weibull distribution.

    The curve is straight between its points, and the turbine stands still outside them. A table's units are heeded;
    arrays, and channels without units, are in m/s and W. An array of means or scales gives an array.
    """
    scale = np.asarray(site_scale(mean, scale, shape))
    wind, power = _power_curve(curve, power)
    context.limits.check("array", scale.size * wind.size, "values")
    if (power < 0).any():
        context.warn("the curve has negative power, which counts as energy used", "MAX(power, 0) leaves it out")
    if (beyond := time_above(wind[-1], scale, shape).max(initial=0)) > _NOTABLE_TIME and power[-1] > 0:
        message = f"the curve ends at {wind[-1]:.4g} m/s, and the {beyond:.0%} of the year above that yields nothing"
        context.warn(message, "carry the curve on to the cut-out wind speed")
    return annual_energy(wind, power, scale, shape)


def _power_curve(curve: Table | Floats, power: Floats | None) -> tuple[Floats, Floats]:
    """Wind and power in SI."""
    if isinstance(curve, Table) != (power is None):
        raise WindlangError("give a table, or an array of wind speeds and one of power", "write AEP(table, mean=7)")
    if isinstance(curve, Table):
        wind, power = _channel(curve, "wind", _WIND_UNITS), _channel(curve, "power", _POWER_UNITS)
    else:
        wind = Array("wind").convert(curve)
    assert power is not None
    if len(wind) != len(power) or len(wind) < 2:
        raise WindlangError(f"a curve needs two or more pairs, not {len(wind)} winds and {len(power)} powers")
    if not (np.abs([wind, power]) < _LARGEST).all():
        raise WindlangError("the curve has missing or huge values", argument="curve")
    if wind[0] < 0 or (np.diff(wind) < 0).any() or wind[0] == wind[-1]:
        hint = "from a family of curves pick one, as in SELECT(sweep, sweep.pitch == 2)"
        raise WindlangError("the curve's wind speeds must rise, from 0 or more", hint, argument="curve")
    return wind, power


def _channel(table: Table, quantity: str, known: Mapping[str, float]) -> Floats:
    """The channel with that title, or else the only one with such units, or with that word in its title."""
    sizes = {unit.lower(): size for unit, size in known.items()}
    units = [_units(title, own) for title, own, _ in table.channels()]
    choices = (
        table.matches(quantity),
        [number for number, unit in enumerate(units, start=1) if unit.lower() in sizes],
        [number for number, title in enumerate(table.titles, start=1) if quantity in title.lower()],
    )
    number = next((found[0] for found in choices if len(found) == 1), None)
    if number is None or table[number].dtype.kind != "f":
        hint = "give arrays in m/s and W: AEP(wind, power, mean=7)"
        raise WindlangError(f"cannot tell which channel holds the {quantity}", hint, argument="curve")
    unit = units[number - 1]
    if unit not in ("", "-") and unit.lower() not in sizes:
        message = f"{table.titles[number - 1]} is in {unit}, which is no known unit of {quantity}"
        raise WindlangError(message, f"the known ones are {', '.join(known)}", argument="curve")
    values: Floats = table[number]
    return np.clip(values, -_LARGEST, _LARGEST) * sizes.get(unit.lower(), 1.0)


def _units(title: str, units: str) -> str:
    """A channel's units, which a spreadsheet may have left in its title."""
    in_title = re.search(r"[(\[]([^()\[\]]*)[)\]]\s*$", title)
    return (units or (in_title[1] if in_title else "")).strip()
