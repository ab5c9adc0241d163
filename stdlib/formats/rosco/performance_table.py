"""ROSCO's table of Cp, Ct and Cq against tip-speed ratio and pitch."""

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.table import Table

_HOW = "make one with PERFORMANCE(rotor, wind=8, tsr=RANGE(2, 14, 0.5), pitch=RANGE(-5, 30, 1), grid=TRUE)"


def rosco_text(surface: Table) -> str:
    """`surface` has a row for each pair of a tip-speed ratio and a pitch, in any order.

    The controller counts the lines of this layout, and its toolbox looks for the words of the headings.
    """
    wind, tsr, pitch, cp, ct = (_channel(surface, title) for title in ("wind", "tsr", "pitch", "cp", "ct"))
    (ratios, rows), (pitches, columns) = (np.unique(each.round(9), return_inverse=True) for each in (tsr, pitch))
    cells = rows * len(pitches) + columns
    if min(len(ratios), len(pitches)) < 2 or not len(cells) == len(np.unique(cells)) == len(ratios) * len(pitches):
        message = f"these {len(cells)} rows do not hold each pair of {len(ratios)} tip-speed ratios and"
        raise WindlangError(f"{message} {len(pitches)} pitches once, as ROSCO needs for two or more of each", _HOW)
    lines = [
        "# ----- Rotor performance tables -----",
        "# ----- Written by windlang -----",
        "",
        f"# Pitch angle vector, {len(pitches)} entries - x axis (matrix columns) (deg)",
        _row(pitches, ".9g"),
        f"# TSR vector, {len(ratios)} entries - y axis (matrix rows) (-)",
        _row(ratios, ".9g"),
        "# Wind speed vector - z axis (m/s)",
        f"{wind.mean():.9g}",
    ]
    cq = _torque_coefficient(surface, wind, tsr, cp)
    for title, values in (("Power", cp), ("Thrust", ct), ("Torque", cq)):
        matrix = values[cells.argsort()].reshape(len(ratios), -1)
        lines += ["", f"# {title} coefficient", "", *(_row(row, "10.6f") for row in matrix), ""]
    return "\n".join([*lines, ""])


def _channel(surface: Table, title: str) -> Floats:
    found = surface.matches(title)
    if len(found) != 1 or surface[found[0]].dtype.kind != "f":
        hint = f"{_HOW}; other tables go to .csv, .tsv, .out or .outb"
        raise WindlangError(f"a .txt file is ROSCO's table of Cp, Ct and Cq, which needs one channel of {title}", hint)
    values: Floats = surface[found[0]]
    if not np.isfinite(values).all():
        raise WindlangError(f"{title} has no value in row {np.isfinite(values).argmin() + 1}", _HOW)
    return values


def _torque_coefficient(surface: Table, wind: Floats, tsr: Floats, cp: Floats) -> Floats:
    """Cp over the tip-speed ratio. A parked rotor has neither, so its torque is scaled as in the other rows."""
    if tsr.all():
        return cp / tsr
    loading, largest = _channel(surface, "torque") / wind**2, np.abs(cp).argmax()
    return loading * (cp[largest] / (tsr[largest] * loading[largest]) if cp[largest] else 0.0)


def _row(values: Floats, layout: str) -> str:
    return "   ".join(f"{value + 0.0:{layout}}" for value in values)
