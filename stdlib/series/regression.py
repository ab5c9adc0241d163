"""Linear least squares: polynomials in one variable, and planes in several."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from windlang.stdlib.arrays import Bools, Floats
from windlang.stdlib.errors import Warn, WindlangError, python_warning
from windlang.stdlib.limits import DEFAULT_LIMITS, Limits
from windlang.stdlib.series.screening import complete_rows, overflow_refused

_LEAST_INDEPENDENCE = 1e-11  # the smallest singular value of the scaled terms, as a share of the largest


@dataclass(frozen=True, eq=False)
class Fit:
    """`coefficients` start with the constant, and `errors` are their standard errors.

    `fitted` and `residuals` have an item for each row that was given. `rmse` is over the rows less the coefficients.
    """

    coefficients: Floats
    errors: Floats
    r2: float
    rmse: float
    rows: int  # that were used
    fitted: Floats
    residuals: Floats


@overflow_refused()
def polynomial_fit(
    x: Floats, y: Floats, degree: int = 1, *, limits: Limits = DEFAULT_LIMITS, warn: Warn = python_warning
) -> Fit:
    """The polynomial in `x` that comes closest to `y`, with coefficients in rising powers."""
    limits.check("array", len(x) * (degree + 1), "values")
    complete = complete_rows({"x": x, "y": y}, warn, at_least=degree + 1)
    if (distinct := len(np.unique(x[complete]))) <= degree:
        raise WindlangError(f"a degree of {degree} needs {degree + 1} different values of x, and there are {distinct}")
    # Powers of x about its middle stay far apart even where those of x, such as a time of day, are nearly alike.
    middle = x[complete].mean()
    terms = np.vander(np.where(np.isfinite(x), x - middle, np.nan), degree + 1, increasing=True)
    expansion = np.zeros((degree + 1, degree + 1))
    for power in range(degree + 1):
        expansion[: power + 1, power] = np.polynomial.polynomial.polyfromroots([middle] * power)
    return _least_squares(terms, y, complete, expansion, warn)


@overflow_refused()
def multiple_regression(
    y: Floats, xs: Mapping[str, Floats], *, limits: Limits = DEFAULT_LIMITS, warn: Warn = python_warning
) -> Fit:
    """The constant, and the factor of each of the named `xs`, whose sum comes closest to `y`."""
    limits.check("array", len(y) * (len(xs) + 1), "values")
    complete = complete_rows({"y": y, **xs}, warn, at_least=len(xs) + 1)
    for name, x in xs.items():
        if not np.ptp(x[complete]):
            raise WindlangError(f"{name} is constant, so its effect cannot be told from the constant term")
    middles = np.array([x[complete].mean() for x in xs.values()])
    terms = np.column_stack([np.ones(len(y)), *xs.values()]) - [0, *middles]
    expansion = np.eye(len(xs) + 1)
    expansion[0, 1:] = -middles
    return _least_squares(np.where(np.isfinite(terms), terms, np.nan), y, complete, expansion, warn)


def _least_squares(terms: Floats, y: Floats, complete: Bools, expansion: Floats, warn: Warn) -> Fit:
    """Fit the columns of `terms` to `y`. `expansion` turns their coefficients into those that the caller reports."""
    used, target = terms[complete], y[complete]
    sizes = np.maximum(np.abs(used).max(axis=0), np.finfo(float).tiny)
    left, singular, right = np.linalg.svd(used / sizes, full_matrices=False)
    if singular[-1] < _LEAST_INDEPENDENCE * singular[0]:
        raise WindlangError(
            "the terms are not independent, so no one fit is best", "leave out one that the others make"
        )
    inverse = right.T / singular / sizes[:, None]
    solution = inverse @ (left.T @ target)
    fitted = terms @ solution
    unexplained, freedom = float(np.sum((target - fitted[complete]) ** 2)), len(target) - len(solution)
    total = float(np.sum((target - target.mean()) ** 2)) if np.ptp(target) else 0.0
    if not freedom:
        warn("there are only as many rows as coefficients, so the fit is exact and its errors are missing")
    if not total:
        warn("y is constant, so r2 is missing")
    rmse = (unexplained / freedom) ** 0.5 if freedom else np.nan
    errors = rmse * np.linalg.norm(expansion @ inverse, axis=1)
    r2 = 1 - unexplained / total if total else np.nan
    return Fit(expansion @ solution, errors, r2, rmse, len(target), fitted, np.where(complete, y - fitted, np.nan))
