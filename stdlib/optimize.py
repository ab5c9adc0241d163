"""Roots and constrained maxima of a user's function, through scipy. Neither gives a result that it has not checked."""

import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError

_MOST_STEPS, _MOST_ROUNDS = 40, 8  # steps are for each round and variable
_JUMP = 1e-3  # of the function's change over the range: what is left of it at a true root is far less
_FARTHEST = 1e9  # times the size of the start
# As shares of a variable's size, or of the change that a function makes over that:
_DIFFERENCE, _PROBE = 1e-4, 1e-2  # the steps for gradients, and for checking a result
_SETTLED, _STILL, _SLACK = 1e-8, 1e-5, 1e-6  # the last gain and move, and how far a limit may be passed


def root(function: Callable[[float], float], low: float, high: float) -> float:
    """Where a function that changes sign between `low` and `high` is 0, by Brent's method."""
    from scipy.optimize import brentq

    function = cache(function)
    if min(ends := (function(low), function(high))) > 0 or max(ends) < 0:
        message = (
            f"the function does not change sign: it is {ends[0]:.6g} at {low:.6g}, and {ends[1]:.6g} at {high:.6g}"
        )
        raise WindlangError(message, "give a range at whose ends it lies on either side of 0")
    tolerance = max(1e-15 * abs(high - low), 1e-300)
    found, outcome = brentq(function, low, high, xtol=tolerance, rtol=1e-12, maxiter=200, full_output=True, disp=False)
    if not outcome.converged:
        raise WindlangError(f"the search did not converge, and ended at {found:.6g}", "narrow the range")
    if abs(function(found)) > _JUMP * abs(ends[1] - ends[0]):
        raise WindlangError(f"the search did not converge: the function jumps across 0 at {found:.6g}")
    return float(found)


class _Problem(NamedTuple):
    outcome: Callable[[Floats], Floats]  # the value to raise, then the margins to keep from falling below 0
    low: Floats
    high: Floats


def maximum(
    function: Callable[[Floats], float], margins: Callable[[Floats], Floats], start: Floats, low: Floats, high: Floats
) -> Floats:
    """The nearest place to `start` where a function is highest, within the bounds and with no margin below 0.

    Sequential quadratic programming (D. Kraft, 1988) finds it. Steps to either side then check it, since that method
    also stops at kinks and wherever the slope is 0.
    """

    @cache
    def outcome(*place: float) -> Floats:
        if (np.abs(place) > _FARTHEST * (np.abs(start) + 1)).any():
            raise WindlangError("the search did not converge: the function grows without bound", "give low= and high=")
        return np.append(function(np.array(place)), margins(np.array(place)))

    problem = _Problem(lambda place: outcome(*np.clip(place, low, high).tolist()), low, high)
    place, least_size = start, 0.1 * np.where(start == 0, 10.0, np.abs(start))
    for turn in range(_MOST_ROUNDS):
        size = np.minimum(np.maximum(np.abs(place), least_size), high - low)
        changes = np.array([problem.outcome(near) - problem.outcome(place) for near in _around(problem, place, size)])
        scales = np.abs(changes).max(axis=0) / _PROBE
        if not (turn or scales[0]) and size.any():
            raise WindlangError(f"the function does not change near {_shown(start)}", "start where it has a slope")
        scales = np.where(scales > 0, scales, 1.0)
        inside = _within_limits(problem, place, size, scales)
        found, converged = _climb(problem, inside if turn else place, size, scales)
        here, stuck = problem.outcome(found) / scales, (np.abs(found - place) <= _DIFFERENCE * size).all()
        nearby = ((problem.outcome(near) / scales, near) for near in _around(problem, found, size))
        better = [near for there, near in nearby if there[0] > here[0] + _SLACK and (there[1:] >= 0).all()]
        if (here[1:] >= -_SLACK).all() and (converged or stuck) and not better:
            return found
        if stuck and not better:
            break
        place = better[0] if better else found
    broken = ", where a limit is not kept" if (problem.outcome(place)[1:] < 0).any() else ""
    raise WindlangError(f"the search did not converge, and ended at {_shown(place)}{broken}", "try another start")


def _within_limits(problem: _Problem, start: Floats, size: Floats, scales: Floats) -> Floats:
    """A place that keeps the limits, or nearly. Where there is none, the main search would take long to give up."""

    def shortfall(place: Floats) -> Floats:
        return np.array([-np.sum(np.minimum(problem.outcome(place)[1:] / scales[1:], 0) ** 2)])

    if not shortfall(start)[0]:
        return start
    place = _climb(problem._replace(outcome=shortfall), start, size, np.ones(1))[0]
    if shortfall(place)[0] < -(_PROBE**2):
        worst = f"at {_shown(place)} one is at {problem.outcome(place)[1:].min():.6g}"
        hint = "a limit is kept where its function is 0 or more; ease it, or try another start"
        raise WindlangError(f"the search did not converge: no place keeps the limits, and {worst}", hint)
    return place


class _Settled(Exception):
    """Ends a search that has stopped moving. At a kink, or with noise in the last digits, scipy's would go on."""


def _climb(problem: _Problem, start: Floats, size: Floats, scales: Floats) -> tuple[Floats, bool]:
    """One search, in variables and functions that are scaled to change by about 1."""
    from scipy.optimize import Bounds, minimize

    moving = size > 0
    if not moving.any():
        return start, True

    bounds = [(bound - start)[moving] / size[moving] for bound in (problem.low, problem.high)]

    def place_of(steps: Floats) -> Floats:
        place = start.copy()
        place[moving] += steps * size[moving]
        return np.clip(place, problem.low, problem.high)

    def scaled(steps: Floats) -> Floats:
        if not np.isfinite(steps).all():
            raise WindlangError("the search did not converge", "give bounds, or another start")
        return problem.outcome(place_of(steps)) / scales

    def slopes(steps: Floats) -> Floats:
        """By function and variable. The differences are central, except at a bound."""
        pairs = [
            np.clip([steps + change, steps - change], bounds[0], bounds[1])
            for change in _DIFFERENCE * np.eye(len(steps))
        ]
        return np.transpose([(scaled(ahead) - scaled(behind)) / (ahead - behind).sum() for ahead, behind in pairs])

    path = [np.zeros(np.count_nonzero(moving))]

    def watch(steps: Floats) -> None:
        path.append(steps.copy())
        creeping = len(path) > 3 and abs(scaled(steps)[0] - scaled(path[-4])[0]) < _SLACK
        if (creeping or np.abs(steps - path[-2]).max() < _STILL) and (scaled(steps)[1:] >= -_SLACK).all():
            raise _Settled

    limits = {"type": "ineq", "fun": lambda steps: scaled(steps)[1:], "jac": lambda steps: slopes(steps)[1:]}
    with warnings.catch_warnings(), suppress(_Settled):
        warnings.filterwarnings("ignore", "Values in x were outside bounds")
        result = minimize(
            lambda steps: -scaled(steps)[0],
            path[0],
            callback=watch,
            method="SLSQP",
            bounds=Bounds(*bounds),
            jac=lambda steps: -slopes(steps)[0],
            constraints=[limits] if len(scales) > 1 else [],
            options={"maxiter": _MOST_STEPS * len(start), "ftol": _SETTLED},
        )
        return place_of(result.x), bool(result.success)
    return place_of(path[-1]), True


def _around(problem: _Problem, place: Floats, size: Floats) -> Floats:
    steps = _PROBE * np.vstack([np.diag(size), size])  # along each variable, and along all at once
    return np.asarray(np.clip(place + np.vstack([steps, -steps]), problem.low, problem.high))


def _shown(place: Floats) -> str:
    listed = ", ".join(f"{value:.6g}" for value in place)
    return listed if len(place) == 1 else f"[{listed}]"
