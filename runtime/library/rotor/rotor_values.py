"""Rotors and polars as values: how they show, their fields and their pictures."""

from collections.abc import Callable, Iterator
from operator import attrgetter

import numpy as np

from windlang.runtime.declare.declarations import plots, value_kind
from windlang.stdlib.arrays import Floats
from windlang.stdlib.rotor.geometry import Polar, PolarTable, Rotor
from windlang.stdlib.rotor.picture import polar_figure, reynolds_label, rotor_figure
from windlang.stdlib.table import Table

_ROTOR_UNITS = {
    **dict.fromkeys(("tip_radius", "hub_radius", "hub_height", "radius", "width", "chord"), "m"),
    **dict.fromkeys(("cone", "tilt", "twist"), "deg"),
    **dict.fromkeys(("blades", "shear"), "-"),
    "density": "kg/m^3",
    "viscosity": "m^2/s",
}


def _stations(rotor: Rotor) -> Table:
    channels = [(name, "m", getattr(rotor, name)) for name in ("radius", "width", "chord")]
    names = [polar.name for polar in rotor.airfoils.polars(rotor)]
    return Table.of([*channels, ("twist", "deg", rotor.twist), *([("airfoil", "", names)] if any(names) else [])])


@value_kind(
    Rotor,
    "a rotor",
    {name: attrgetter(name) for name in (*_ROTOR_UNITS, "name", "tip_loss", "hub_loss", "swirl")}
    | {
        "hub_height": lambda rotor: rotor.hub_height or np.nan,
        "polars": lambda rotor: rotor.airfoils.polars(rotor),
        "stations": _stations,
    },
    units=_ROTOR_UNITS,
)
def show_rotor(rotor: Rotor) -> Iterator[str | Table]:
    yield (
        f"{rotor.name or 'Rotor'}: {rotor.blades:.4g} blade{'' if rotor.blades == 1 else 's'}, "
        f"tip radius {rotor.tip_radius:.5g} m, hub radius {rotor.hub_radius:.5g} m, "
        f"cone {rotor.cone + 0.0:.4g} deg, tilt {rotor.tilt + 0.0:.4g} deg"
    )
    effects = {"tip loss": rotor.tip_loss, "hub loss": rotor.hub_loss, "swirl": rotor.swirl}
    shear = f", shear {rotor.shear:.4g} at a hub height of {rotor.hub_height or 0:.5g} m" if rotor.shear else ""
    switches = ", ".join(name if used else f"no {name}" for name, used in effects.items())
    yield f"Air density {rotor.density:.4g} kg/m^3{shear}; {switches}"
    yield _stations(rotor)


def _rows(read: Callable[[PolarTable], Floats]) -> Callable[[Polar], Floats]:
    """A field with a value for each row of each of a polar's tables, one table after another."""
    return lambda polar: np.concatenate([read(table) for table in polar.tables])


_POLAR_COLUMNS = {
    "reynolds": _rows(lambda table: np.full(len(table.alpha), table.reynolds)),
    "alpha": _rows(lambda table: table.alpha),
    "cl": _rows(lambda table: table.cl),
    "cd": _rows(lambda table: table.cd),
    "cm": _rows(lambda table: np.full(len(table.alpha), np.nan) if table.cm is None else table.cm),
}
_POLAR_UNITS = dict.fromkeys(_POLAR_COLUMNS, "-") | {"alpha": "deg"}


def _polar_rows(polar: Polar) -> Table:
    channels = ((name, _POLAR_UNITS[name], read(polar)) for name, read in _POLAR_COLUMNS.items())
    return Table.of(channels, polar.name)


@value_kind(Polar, "a polar", {"name": attrgetter("name"), **_POLAR_COLUMNS, "table": _polar_rows}, units=_POLAR_UNITS)
def show_polar(polar: Polar) -> Iterator[str]:
    yield f"Polar {polar.name}".rstrip()
    for table in polar.tables:
        angles = f"{table.alpha[0]:g} to {table.alpha[-1]:g} deg"
        line = f"  {reynolds_label(table) or 'Any Re'}: {len(table.alpha)} rows, {angles}"
        lifting = (table.cd > 0) & (table.cl > 0) & (np.abs(table.alpha) < 90)
        if lifting.any():
            ratio = table.cl[lifting] / np.maximum(table.cd[lifting], 1e-30)
            line += f"; best cl/cd {ratio.max():.4g} at {table.alpha[lifting][ratio.argmax()]:g} deg"
        yield line


plots(Rotor)(rotor_figure)
plots(Polar)(polar_figure)
