"""What a picture shows, apart from how it is drawn."""

from typing import Literal, NamedTuple

from windlang.stdlib.arrays import Floats


class Curve(NamedTuple):
    x: Floats
    y: Floats
    label: str = ""
    style: Literal["line", "points", "bars"] = "line"


class Matrix(NamedTuple):
    """Cells at the centres `x` and `y`; `values[i, j]` belongs to `y[i]` and `x[j]`."""

    x: Floats
    y: Floats
    values: Floats
    label: str = ""


class Panel(NamedTuple):
    """One pair of axes. Labels carry their units, as `axis_label` writes them."""

    x_label: str
    y_label: str
    curves: tuple[Curve, ...] = ()
    matrix: Matrix | None = None
    log_x: bool = False
    log_y: bool = False
    equal_scales: bool = False


class Figure(NamedTuple):
    title: str
    panels: tuple[Panel, ...]


def axis_label(name: str, units: str) -> str:
    return f"{name} ({units})" if units and units != "-" else name
