"""Sweeps as tables: in SI for scripts, and in PROPID's units for a deck to show."""

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.rotor.propid.design_points import Analysis, Sweep, WindUnit
from windlang.stdlib.rotor.propid.power_curve import PowerCap
from windlang.stdlib.rotor.propid.quantities import FOOT_POUND
from windlang.stdlib.table import Table, View
from windlang.stdlib.units import KILOWATT, POUND_FORCE

_Channel = tuple[str, str, Floats]


def _family(sweep: Sweep) -> str | None:
    """The channel that tells one curve from the next."""
    if len(sweep.speed) > 1:
        return "tsr" if sweep.follows_wind else "rpm"
    return "pitch" if len(sweep.pitch) > 1 else None


def _typed_wind(sweep: Sweep) -> _Channel:
    ratio = sweep.unit is WindUnit.TIP_SPEED_RATIO
    return "tsr" if ratio else "wind", "-" if ratio else sweep.unit.meaning, np.tile(sweep.wind, sweep.curves)


def curves_table(analysis: Analysis, cap: PowerCap) -> Table:
    _, sweep, points, solution = analysis
    # Rounding keeps the tip speed ratio of a variable-speed curve one number, by which its rows can be picked.
    ratios = solution.tip_speed_ratio.round(10) if sweep.follows_wind else solution.tip_speed_ratio
    channels = (
        ("wind", "m/s", points.wind),
        ("rpm", "rpm", points.rpm),
        ("pitch", "deg", points.pitch),
        ("tsr", "-", ratios),
        ("power", "W", np.minimum(solution.power, cap.power * KILOWATT)),
        ("thrust", "N", solution.thrust),
        ("torque", "N-m", solution.torque),
        ("cp", "-", solution.cp),
        ("ct", "-", solution.ct),
    )
    family = _family(sweep)
    if len(sweep.wind) == 1 and family:
        views = [View(family, ("power", "cp"))]
    else:
        views = [View("wind", ("power",), family), View("wind" if sweep.follows_wind else "tsr", ("cp",), family)]
    return Table.of(channels, "2D_SWEEP", views)


def spans_table(analysis: Analysis) -> Table:
    rotor, sweep, points, solution = analysis
    elements, count = solution.elements, len(rotor.radius)
    channels = (
        ("wind", "m/s", points.wind[:, None]),
        ("rpm", "rpm", points.rpm[:, None]),
        ("pitch", "deg", points.pitch[:, None]),
        ("segment", "-", np.arange(1.0, count + 1)),
        ("radius", "m", rotor.radius),
        ("chord", "m", rotor.chord),
        ("twist", "deg", rotor.twist),
        ("alpha", "deg", elements.alpha),
        ("cl", "-", elements.cl),
        ("cd", "-", elements.cd),
        ("axial_induction", "-", elements.axial_induction),
        ("swirl_induction", "-", elements.swirl_induction),
        ("reynolds", "-", elements.reynolds),
        ("power", "W", elements.power),
    )
    family = "wind" if len(sweep.wind) > 1 else "rpm" if len(sweep.speed) > 1 else _family(sweep)
    flat = ((title, units, np.broadcast_to(values, elements.cl.shape).ravel()) for title, units, values in channels)
    return Table.of(flat, "1D_SWEEP", [View("radius", ("alpha", "cl", "axial_induction", "power"), family)])


def shown_curves(analysis: Analysis, cap: PowerCap) -> Table:
    _, sweep, points, solution = analysis
    wind = _typed_wind(sweep)
    channels = (
        wind,
        ("rpm", "rpm", points.rpm),
        ("pitch", "deg", points.pitch),
        ("wind", "m/s", points.wind) if wind[0] == "tsr" else ("tsr", "-", solution.tip_speed_ratio),
        ("power", "kW", np.minimum(solution.power / KILOWATT, cap.power)),
        ("thrust", "lb", solution.thrust / POUND_FORCE),
        ("torque", "lb-ft", solution.torque / FOOT_POUND),
        ("cp", "-", solution.cp),
    )
    return Table.of(channels, "Power curve" if sweep.curves == 1 else "Power curves")


def shown_spans(analysis: Analysis, centres: Floats) -> Table:
    _, sweep, points, solution = analysis
    elements, (wind, units, typed) = solution.elements, _typed_wind(sweep)
    ranges = (
        (len(sweep.wind), (wind, units, typed[:, None])),
        (len(sweep.speed), ("rpm", "rpm", points.rpm[:, None])),
        (len(sweep.pitch), ("pitch", "deg", points.pitch[:, None])),
    )
    channels = (
        *(channel for count, channel in ranges if count > 1),
        ("r/R", "-", centres),
        ("alpha", "deg", elements.alpha),
        ("cl", "-", elements.cl),
        ("cd", "-", elements.cd),
        ("a", "-", elements.axial_induction),
        ("power", "kW", elements.power / KILOWATT),
    )
    flat = ((title, units, np.broadcast_to(values, elements.cl.shape).ravel()) for title, units, values in channels)
    return Table.of(flat, "Along the blade")
