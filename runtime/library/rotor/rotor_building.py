"""ROTOR: a rotor from arrays."""

from typing import Any

import numpy as np

from windlang.runtime.declare.declarations import function
from windlang.runtime.declare.parameters import Array, Flag, Number, Numbers, Parameter, Text, Whole
from windlang.runtime.evaluate.context import Context
from windlang.runtime.values.model import Value
from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.rotor.geometry import Polar, Rotor
from windlang.stdlib.rotor.polars import TabulatedAirfoils, ends_before_stall
from windlang.stdlib.rotor.stations import lies_on_blade, trapezoid_stations
from windlang.stdlib.table import Table

_MOST_SECTORS = 360
_WIDTH_SLACK = 0.01  # of the blade, for widths that were rounded
LONGEST = 1e6  # m, which keeps every product of lengths finite


class Polars(Parameter):
    """A polar or a table of one, or a list of them, as a tuple."""

    expected = "a polar, a table of alpha, cl and cd, or a list with one for each station"

    def convert(self, value: Value) -> Any:
        items = value if type(value) is tuple else (value,)
        for item in items:
            if not isinstance(item, Polar | Table):
                raise self.refuse(item, hint='READ_POLAR("file") reads one')
        return items


class HubHeight(Number):
    """NaN, which a rotor's own field gives, stands for none."""

    def convert(self, value: Value) -> Any:
        return None if isinstance(value, float) and np.isnan(value) else super().convert(value)


def surroundings(*, known: bool) -> tuple[Parameter, ...]:
    """The parameters that ROTOR and READ_ROTOR share. Unless their defaults are `known`, files supply them."""

    def default(value: float) -> float | None:
        return value if known else None

    return (
        Number("cone", unit="deg", above=-90, below=90, default=default(0.0), about="positive upwind"),
        Number("tilt", unit="deg", above=-90, below=90, default=default(0.0), about="positive with the upwind end up"),
        HubHeight("hub_height", unit="m", above=0, default=None, about="needed with shear"),
        Number("shear", unit="-", at_least=-1, at_most=1, default=default(0.0), about="the wind's power-law exponent"),
        Number("density", unit="kg/m^3", above=0, default=default(Rotor.density)),
        Number("viscosity", unit="m^2/s", above=0, default=default(Rotor.viscosity), about="kinematic"),
    )


@function(
    "ROTOR",
    Array("radius", unit="m", at_least=0, about="from the rotor's centre along the blade, rising"),
    Numbers("chord", unit="m", at_least=0, at_most=LONGEST),
    Numbers("twist", unit="deg", at_least=-360, at_most=360, about="positive towards feather"),
    Polars("polars"),
    Number("blades", unit="-", at_least=1, at_most=LONGEST),
    Number("hub_radius", unit="m", at_least=0),
    Number("tip_radius", unit="m", above=0, at_most=LONGEST),
    *surroundings(known=True),
    Numbers("width", unit="m", at_least=0, default=None, about="makes each station the centre of an element"),
    Flag("tip_loss", default=True),
    Flag("hub_loss", default=True),
    Flag("swirl", default=True),
    Whole(
        "sectors", at_least=4, at_most=_MOST_SECTORS, default=None, about="azimuths in tilt, yaw or shear; usually 8"
    ),
    Text("name", default=""),
    example=(
        'rotor = ROTOR([1, 2, 3, 4], [0.5, 0.4, 0.3, 0.2], [15, 7, 3, 1], READ_POLAR("cambered-polar.csv"),\n'
        "              blades=3, hub_radius=0.5, tip_radius=4.2)\n"
        "PRINT rotor"
    ),
)
def make_rotor(
    context: Context,
    radius: Floats,
    chord: Floats,
    twist: Floats,
    polars: tuple[Polar | Table, ...],
    blades: float,
    hub_radius: float,
    tip_radius: float,
    cone: float,
    tilt: float,
    hub_height: float | None,
    shear: float,
    density: float,
    viscosity: float,
    width: Floats | None,
    tip_loss: bool,
    hub_loss: bool,
    swirl: bool,
    sectors: int | None,
    name: str,
) -> Rotor:
    """A rotor from its blade's chord, twist and polar at any stations, in SI.

    A single chord, twist or polar serves every station. Without `width`, loads are summed by the trapezoid rule and
    are zero at the hub and the tip, so a station that lies on either moves in by 1 % of the blade. Assign the result
    to `rotor` to make it current.
    """
    counts = {
        "chord": chord.size,
        "twist": twist.size,
        "polars": len(polars),
        "width": 1 if width is None else width.size,
    }
    for argument, count in counts.items():
        if count not in (1, len(radius)):
            raise WindlangError(f"{argument} has {count} values for {len(radius)} stations", argument=argument)
    _check_stations(context, radius, width, hub_radius, tip_radius)
    if blades % 1:
        context.warn(f"the rotor has {blades:g} blades", "only its solidity and its losses can have a fraction of one")
    if width is None:
        radius, width = trapezoid_stations(radius, hub_radius, tip_radius)
    width = np.broadcast_to(np.minimum(width, LONGEST), radius.shape)
    if width.sum() > (1 + _WIDTH_SLACK) * (tip_radius - hub_radius):
        message = f"the widths add up to {width.sum():g} m, on a blade of {tip_radius - hub_radius:g} m"
        raise WindlangError(message, argument="width")
    chord, twist = (np.broadcast_to(values, radius.shape) for values in (chord, twist))
    airfoils = TabulatedAirfoils(_as_polars(context, polars) * (len(radius) // len(polars)))
    mounting = (cone, tilt, hub_height, shear, sectors or 1, density, viscosity, tip_loss, hub_loss, swirl, name)
    return checked(context, Rotor(tip_radius, hub_radius, blades, radius, width, chord, twist, airfoils, *mounting))


def _check_stations(
    context: Context, radius: Floats, width: Floats | None, hub_radius: float, tip_radius: float
) -> None:
    context.limits.check("sweep", len(radius), "stations")
    if not len(radius) or (np.diff(radius) <= 0).any():
        raise WindlangError("the stations must rise from root to tip, each once", argument="radius")
    if hub_radius >= tip_radius:
        raise WindlangError("the hub radius must be less than the tip radius", argument="hub_radius")
    loaded = radius if width is None else radius[np.broadcast_to(width, radius.shape) > 0]
    if loaded.size and not lies_on_blade(loaded, hub_radius, tip_radius):
        message = f"stations from {radius[0]:g} to {radius[-1]:g} m reach beyond the hub or the tip"
        hint = f"the blade runs from {hub_radius:g} to {tip_radius:g} m; a station outside it needs a width of 0"
        raise WindlangError(message, hint, argument="radius")
    if len(radius) > 1 and radius[-1] < (hub_radius + tip_radius) / 2:
        message = f"the stations end at {radius[-1]:g} m, on a blade that reaches {tip_radius:g} m"
        context.warn(message, "radius and chord are in metres, not in fractions of the tip radius")


def _as_polars(context: Context, items: tuple[Polar | Table, ...]) -> tuple[Polar, ...]:
    from windlang.stdlib.formats.polars.polar_columns import polar_from_table

    place = context.location("polars")
    made = {
        item: item if isinstance(item, Polar) else polar_from_table(item, item.name, place, context.warn)
        for item in dict.fromkeys(items)
    }
    return tuple(made[item] for item in items)


def checked(context: Context, rotor: Rotor) -> Rotor:
    if rotor.shear and (rotor.hub_height or 0) <= rotor.tip_radius:
        raise WindlangError("wind shear needs a hub height above the tip radius", "give hub_height=", argument="shear")
    assert isinstance(rotor.airfoils, TabulatedAirfoils)
    for polar in dict.fromkeys(rotor.airfoils.stations):
        if short := next(filter(ends_before_stall, polar.tables), None):
            message = (
                f"the polar {polar.name + ' ' if polar.name else ''}ends at {short.alpha[-1]:g} degrees, before stall"
            )
            context.warn(message, "stall is taken to start there; a longer table is needed for greater angles")
    return rotor
