"""Roots and maxima whose places are known in closed form."""

import numpy as np
import pytest

from windlang import WindlangError
from windlang.stdlib.optimize import maximum, root


def climb(function, start, low=-np.inf, high=np.inf, margins=lambda x: np.zeros(0)):
    start = np.array(start, dtype=float, ndmin=1)
    return maximum(function, margins, start, low + 0 * start, high + 0 * start)


@pytest.mark.parametrize(
    ("problem", "wanted"),
    [
        ((lambda x: 1e9 - 1e3 * (x[0] - 3) ** 2, 1, 0, 1e6), [3]),
        ((lambda x: -1e-12 * (x[0] - 3e-6) ** 2, 1e-6), [3e-6]),
        ((lambda x: -((x[0] - 5000) ** 2), 1e-3), [5000]),
        ((lambda x: -100 * (x[1] - x[0] ** 2) ** 2 - (1 - x[0]) ** 2, [-1.2, 1]), [1, 1]),
        ((lambda x: -abs(x[0] - 2) - abs(x[1] + 1), [0, 0]), [2, -1]),
        ((lambda x: x[0] ** 2, 0, 0, 2), [2]),
        ((lambda x: -((x - 3) ** 2).sum(), [1, 1], np.array([1, 0]), np.array([1, 9])), [1, 3]),
        ((np.sum, [0, 0], -np.inf, np.inf, lambda x: np.array([2 - x @ x])), [1, 1]),
        ((np.prod, [9, 8], 0, 20, lambda x: np.array([10 - x.sum()])), [5, 5]),
    ],
    ids=["offset", "tiny", "far", "valley", "kinks", "from a minimum", "held", "on a limit", "from beyond a limit"],
)
def test_the_peak_is_found(problem, wanted):
    assert climb(*problem) == pytest.approx(wanted, rel=1e-3)


@pytest.mark.parametrize(
    ("search", "message"),
    [
        (lambda: climb(np.sum, 1), "grows without bound"),
        (lambda: climb(lambda x: 1.0, 1), "does not change near 1"),
        (lambda: climb(np.sum, 1, 0, 2, lambda x: x - 5), "no place keeps the limits"),
        (lambda: root(np.cos, 0, 1), "does not change sign"),
        (lambda: root(np.tan, 1, 2), "jumps across 0 at 1.5708"),
    ],
)
def test_a_search_that_fails_says_so(search, message):
    with pytest.raises(WindlangError, match=message):
        search()


def test_a_root_is_found_to_the_last_digits():
    assert root(lambda x: x * x - 2, 2, 0) == pytest.approx(np.sqrt(2), rel=1e-11)
