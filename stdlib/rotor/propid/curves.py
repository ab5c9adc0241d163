"""Interpolation: many broken lines in one call, lines that go on past their ends, and the natural cubic spline."""

from collections.abc import Sequence

import numpy as np

from windlang.stdlib.arrays import Floats, Ints


class Curves:
    """Broken lines laid end to end, so that one `np.interp` reads any of them. Each is level past its ends.

    Every knot, and every abscissa asked for, lies within `reach` of 0.
    """

    def __init__(self, curves: Sequence[tuple[Floats, Floats]], reach: float = 500.0) -> None:
        self._spacing = 4 * reach
        self.first = np.array([x[0] for x, _ in curves])
        self.last = np.array([x[-1] for x, _ in curves])
        self.last_value = np.array([y[-1] for _, y in curves])
        self._x = np.concatenate(
            [np.concatenate([[-reach], x, [reach]]) + number * self._spacing for number, (x, _) in enumerate(curves)]
        )
        self._y = np.concatenate([part for _, y in curves for part in (y[:1], y, y[-1:])])

    def __call__(self, curve: Ints, x: Floats) -> Floats:
        return np.asarray(np.interp(curve * self._spacing + x, self._x, self._y))


def _interval(at: Floats, x: Floats) -> Ints:
    return np.clip(np.searchsorted(x, at) - 1, 0, len(x) - 2)


def extrapolated(at: Floats, x: Floats, y: Floats) -> Floats:
    """A broken line through rising `x` whose first and last pieces go on. One point gives a level line."""
    if len(x) == 1:
        return np.full(len(at), y[0])
    left = _interval(at, x)
    return np.asarray(y[left] + (at - x[left]) * (y[left + 1] - y[left]) / (x[left + 1] - x[left]))


def natural_spline(at: Floats, x: Floats, y: Floats) -> Floats:
    """The cubic spline through rising `x` with no curvature at its ends. Its end pieces go on.

    scipy has one, but takes longer to import than a whole deck takes to run.
    """
    if len(x) < 3:
        return extrapolated(at, x, y)
    width = np.diff(x)
    diagonal, load = 2 * (width[:-1] + width[1:]), 6 * np.diff(np.diff(y) / width)
    for row in range(1, len(diagonal)):
        share = width[row] / diagonal[row - 1]
        diagonal[row] -= share * width[row]
        load[row] -= share * load[row - 1]
    curvature = np.zeros(len(x))
    for row in reversed(range(len(diagonal))):
        curvature[row + 1] = (load[row] - width[row + 1] * curvature[row + 2]) / diagonal[row]
    left = _interval(at, x)
    after = (at - x[left]) / width[left]
    before = 1 - after
    bow = (before**3 - before) * curvature[left] + (after**3 - after) * curvature[left + 1]
    return before * y[left] + after * y[left + 1] + bow * width[left] ** 2 / 6
