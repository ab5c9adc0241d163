"""Least squares, and the kind of value that it gives."""

from dataclasses import dataclass
from typing import cast

import numpy as np

from windlang.runtime.declare.declarations import function, plots, value_kind
from windlang.runtime.declare.parameters import ANY_UNIT, Array, Many, Whole
from windlang.runtime.evaluate.context import Context
from windlang.runtime.library.series.runs import heading_of
from windlang.runtime.values.model import Value, as_quantity
from windlang.runtime.values.quantity import labelled, quantity
from windlang.runtime.values.timeline import Timeline
from windlang.stdlib.arrays import Floats
from windlang.stdlib.plots.figure import Curve, Figure, Panel, axis_label
from windlang.stdlib.series.regression import Fit, multiple_regression, polynomial_fit
from windlang.stdlib.table import Table, View

_HIGHEST_DEGREE = 20


@dataclass(frozen=True, eq=False)
class NamedFit:
    """A fit with the titles and units of what went into it, and the points that its picture shows."""

    fit: Fit
    response: tuple[str, str]
    terms: list[tuple[str, str]]  # after the constant
    abscissa: tuple[str, str]
    x: Floats
    timeline: Timeline | None = None  # of its rows

    def like_response(self, values: float | Floats) -> Value:
        return quantity(values, labelled(self.response[1]), self.timeline)

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "timeline": None}  # which holds a whole table

    def table(self) -> Table:
        units = self.response[1]
        per = [f"({units})/({term})" if units and term else "" for _, term in self.terms]
        channels = [
            ("term", "", np.array(["constant", *(title for title, _ in self.terms)])),
            ("coefficient", "", self.fit.coefficients),
            ("error", "", self.fit.errors),
            ("units", "", np.array([units, *per])),
        ]
        return Table.of(channels, f"fit of {self.response[0]}", [View("term", ("coefficient",), style="bars")])


@value_kind(
    NamedFit,
    "a fit",
    fields={
        "coefficients": lambda named: named.fit.coefficients,
        "errors": lambda named: named.fit.errors,
        "r2": lambda named: named.fit.r2,
        "rmse": lambda named: named.like_response(named.fit.rmse),
        "count": lambda named: named.fit.rows,
        "fitted": lambda named: named.like_response(named.fit.fitted),
        "residuals": lambda named: named.like_response(named.fit.residuals),
        "terms": NamedFit.table,
    },
    units={"r2": "-", "count": "-", "coefficients": "", "errors": ""},  # each term has its own unit
)
def show_fit(named: NamedFit) -> list[str | Table]:
    fit, rmse = named.fit, f"{named.fit.rmse:.4g} {named.response[1]}".rstrip()
    return [named.table(), f"r2 = {fit.r2:.6g} and rmse = {rmse}, over {fit.rows} rows"]


@plots(NamedFit)
def plot_fit(named: NamedFit) -> Figure:
    fit, order = named.fit, np.argsort(named.x)
    curves = (
        Curve(named.x, fit.fitted + fit.residuals, "data", "points"),
        Curve(named.x[order], fit.fitted[order], "fit"),
    )
    panel = Panel(axis_label(*named.abscissa), axis_label(*named.response), curves)
    return Figure(f"Fit of {named.response[0]}, r2 = {fit.r2:.4g}", (panel,))


@function(
    "FIT",
    Array("x", unit=ANY_UNIT, missing=True),
    Array("y", unit=ANY_UNIT, missing=True),
    Whole("degree", at_least=1, at_most=_HIGHEST_DEGREE, default=1),
    example="line = FIT([4, 6, 8, 10], [1.1, 2.9, 5.2, 6.8])\nPRINT line.coefficients, line.r2",
)
def fit_polynomial(context: Context, x: Floats, y: Floats, degree: int) -> NamedFit:
    """The least-squares line or polynomial through the points (x, y).

    Its fields are `coefficients` (the constant first, then rising powers), their standard `errors`, `r2`, `rmse`,
    `count`, `fitted`, `residuals`, and the table `terms`.
    """
    fit = polynomial_fit(x, y, degree, limits=context.limits, warn=context.warn)
    title, units = heading_of(context)
    powers = [(f"{title}^{power}", units and f"({units})^{power}") for power in range(2, degree + 1)]
    return NamedFit(
        fit, heading_of(context, "y"), [(title, units), *powers], (title, units), x, context.argument("y").timeline
    )


@function(
    "REGRESSION",
    Array("y", unit=ANY_UNIT, missing=True),
    Many(Array("x", unit=ANY_UNIT, missing=True)),
    example="PRINT REGRESSION([3.1, 4.9, 5.2, 8.8, 7.0], [4, 6, 8, 10, 12], [0, 1, -2, 3, -4])",
)
def regression(context: Context, y: Floats, xs: tuple[Floats, ...]) -> NamedFit:
    """Multiple regression of y, which comes first, on one or more x. It has a constant, and the fields of FIT."""
    named = {f"x{number}": x for number, x in enumerate(xs, start=1)}
    fit = multiple_regression(y, named, limits=context.limits, warn=context.warn)
    title, units = heading_of(context, "y")
    terms = [
        (x.title or name, x.label)
        for name, x in zip(named, map(as_quantity, cast(tuple[Value, ...], context.given["x"])), strict=True)
    ]
    abscissa, x = (terms[0], xs[0]) if len(xs) == 1 else ((f"fitted {title}", units), fit.fitted)
    return NamedFit(fit, (title, units), terms, abscissa, x, context.argument("y").timeline)
