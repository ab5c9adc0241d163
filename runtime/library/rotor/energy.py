"""AEP: the energy that a power curve yields in a year."""

import numpy as np

from windlang.runtime.declare.declarations import function
from windlang.runtime.declare.parameters import Array, Instance, Number, Numbers
from windlang.runtime.evaluate.context import Context
from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.formats.tables.headings import heading_parts
from windlang.stdlib.rotor.energy import annual_energy
from windlang.stdlib.table import Table
from windlang.stdlib.units.conversion import label_conversion
from windlang.stdlib.weibull import site_scale, time_above

_NOTABLE_TIME = 0.05  # of the year
_LARGEST = 1e30


@function(
    "AEP",
    Instance("curve", (Table, np.ndarray), "a table with wind and power, or an array of wind speeds", unit="m/s"),
    Array("power", unit="W", default=None, about="when curve is an array"),
    Numbers(
        "mean",
        unit="m/s",
        shares_rows=False,
        above=0,
        at_most=1000,
        default=None,
        about="the site's mean wind speed at hub height",
    ),
    Number(
        "shape", unit="-", at_least=0.1, at_most=100, default=2.0, about="Weibull's k; 2 is Rayleigh's distribution"
    ),
    Numbers(
        "scale",
        unit="m/s",
        shares_rows=False,
        above=0,
        at_most=1000,
        default=None,
        about="Weibull's c, in place of mean",
    ),
    example='PRINT AEP(TABLE(wind=[4, 12, 25], power=[0, 10, 10], units=["m/s", "kW"]), mean=6.5), "kWh"',
    gives="kWh",
    keeps_rows="mean scale",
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
    wind, power = _power_curve(context, curve, power)
    context.limits.check("array", scale.size * wind.size, "values")
    if (power < 0).any():
        context.warn("the curve has negative power, which counts as energy used", "MAX(power, 0) leaves it out")
    if (beyond := time_above(wind[-1], scale, shape).max(initial=0)) > _NOTABLE_TIME and power[-1] > 0:
        message = f"the curve ends at {wind[-1]:.4g} m/s, and the {beyond:.0%} of the year above that yields nothing"
        context.warn(message, "carry the curve on to the cut-out wind speed")
    return annual_energy(wind, power, scale, shape)


def _power_curve(context: Context, curve: Table | Floats, power: Floats | None) -> tuple[Floats, Floats]:
    """Wind and power in SI."""
    if isinstance(curve, Table) != (power is None):
        raise WindlangError("give a table, or an array of wind speeds and one of power", "write AEP(table, mean=7)")
    if isinstance(curve, Table):
        wind, power = _channel(context, curve, "wind", "m/s"), _channel(context, curve, "power", "W")
    else:
        wind = Array("wind", unit="m/s").convert(curve)
    assert power is not None
    if len(wind) != len(power) or len(wind) < 2:
        raise WindlangError(f"a curve needs two or more pairs, not {len(wind)} winds and {len(power)} powers")
    if not (np.abs([wind, power]) < _LARGEST).all():
        raise WindlangError("the curve has missing or huge values", argument="curve")
    if wind[0] < 0 or (np.diff(wind) < 0).any() or wind[0] == wind[-1]:
        hint = "from a family of curves pick one, as in SELECT(sweep, sweep.pitch == 2)"
        raise WindlangError("the curve's wind speeds must rise, from 0 or more", hint, argument="curve")
    return wind, power


def _channel(context: Context, table: Table, quantity: str, unit: str) -> Floats:
    """In `unit`: the channel with that title, or else the only one with such units, or with that word in its title."""
    labels = [own or heading_parts(title)[1] for title, own, _ in table.channels()]
    choices = (
        table.matches(quantity),
        [number for number, label in enumerate(labels, start=1) if label_conversion(label, unit)],
        [number for number, title in enumerate(table.titles, start=1) if quantity in title.lower()],
    )
    number = next((found[0] for found in choices if len(found) == 1), None)
    if number is None or table[number].dtype.kind != "f":
        hint = "give arrays in m/s and W: AEP(wind, power, mean=7)"
        raise WindlangError(f"cannot tell which channel holds the {quantity}", hint, argument="curve")
    title, label = table.titles[number - 1], labels[number - 1].strip()
    if label in ("", "-"):
        if title.lower() != quantity:
            hint = f"a title such as {quantity} ({unit}) gives one"
            context.warn(f"{title} has no unit, so it is taken in {unit}", hint)
        label = unit
    # A label such as mw is unclear in general, but no turbine's curve is in milliwatts.
    convert = label_conversion(label, unit) or label_conversion(label.upper(), unit)
    if convert is None:
        raise WindlangError(f"{title} is in {label}, which is no known unit of {quantity}", argument="curve")
    values: Floats = table[number]
    return convert(np.clip(values, -_LARGEST, _LARGEST))
