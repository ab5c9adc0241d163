"""What a picture shows, apart from how it is drawn."""

from typing import Literal, NamedTuple, TypeAlias

from windlang.stdlib.arrays import Floats

Style: TypeAlias = Literal["line", "points", "bars"]


class Curve(NamedTuple):
    """A missing value leaves a gap. Bars are centred on `x`."""

    x: Floats
    y: Floats
    label: str = ""
    style: Style = "line"


class Matrix(NamedTuple):
    """Cells at the rising centres `x` and `y`; `values[i, j]` belongs to `y[i]` and `x[j]`."""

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
    equal_scales: bool = False  # for the outline that stands for a rose in a terminal
    x_names: tuple[str, ...] = ()  # words that stand at x = 1, 2, ... in place of numbers
    rose: bool = False  # x is in degrees clockwise from north, and the curves are stacked outwards as sectors


class Figure(NamedTuple):
    title: str
    panels: tuple[Panel, ...]
    note: str = ""  # what the picture leaves out


def axis_label(name: str, units: str) -> str:
    return f"{name} ({units})" if units and units != "-" else name
