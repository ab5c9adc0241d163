import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support.bem import plain_coefficients, smooth_table

from windlang.stdlib.rotor.geometry import Polar, PolarTable
from windlang.stdlib.rotor.polar_lookup import PolarLookup
from windlang.stdlib.rotor.polars import extended


def polar(alpha, cl, cd, cm=None):
    return Polar((PolarTable(0, *(np.array(each, float) for each in (alpha, cl, cd)), cm and np.array(cm)),))


def test_extension_follows_viterna():
    whole = extended(polar([-5, 0, 15], [-0.2, 0.3, 1.3], [0.02, 0.01, 0.06]), aspect_ratio=10)
    most, stall = 1.11 + 0.018 * 10, np.radians(15)
    a2 = (1.3 - most * np.sin(stall) * np.cos(stall)) * np.sin(stall) / np.cos(stall) ** 2
    b2 = (0.06 - most * np.sin(stall) ** 2) / np.cos(stall)
    cl, cd = most / 2 + a2 * np.sqrt(0.5), most / 2 + b2 * np.sqrt(0.5)
    expected = {45: (cl, cd), 135: (-0.7 * cl, cd), -45: (-0.7 * cl, cd), -135: (0.7 * cl, cd), 90: (0, most)}
    expected |= {180: (0, 0.01), -15: (-0.7 * 1.3, 0.06), -5: (-0.2, 0.02), 7.5: (0.8, 0.035)}
    for alpha, values in expected.items():
        assert_allclose(plain_coefficients(whole, alpha, 0), values, atol=1e-12)


@pytest.mark.parametrize(
    "ends", [(-30, 20), (0, 0.5), (-20, -5), (5, 89), (-90, 90), (-175, 175), (-180, 30), (100, 180)]
)
def test_any_table_is_kept_and_reaches_round_the_circle(ends):
    (table,) = extended(polar(ends, [-0.4, 0.9], [0.2, 0.3], [0.1, -0.1]), 12).tables
    assert (table.alpha[0], table.alpha[-1]) == (-180, 180)
    assert (np.diff(table.alpha) > 0).all()
    own = np.isin(table.alpha, ends)
    assert_array_equal([table.cl[own], table.cd[own], table.cm[own]], [[-0.4, 0.9], [0.2, 0.3], [0.1, -0.1]])
    assert np.abs(table.cl).max() < 1.5
    assert 0 < table.cd.min() <= table.cd.max() < 2


def test_a_cylinder_stays_a_cylinder():
    assert_allclose(plain_coefficients(extended(polar([-10, 10], [0, 0], [0.5, 0.5]), 10), 77, 0), [0, 0.5])


@pytest.mark.parametrize("count", [20, 1000])  # the search, and the index
def test_lookup_is_exact_even_between_crowded_rows(count):
    kinked = polar([-180, 10, 10.001, 10.002, 10.03, 10.3, 180], [0, 1.5, 0.2, 1.1, 0.7, 0.9, 0], [1, 0, 1, 0, 1, 0, 1])
    polars = [kinked, Polar((smooth_table(2e5, 0.5), smooth_table(5e5), smooth_table(9e5, 1.2, 0.5))), kinked]
    random = np.random.default_rng(1)
    alpha = np.r_[random.uniform(-700, 700, (count // 2, 3)), 10 + random.uniform(0, 0.8, (count // 2, 3)) ** 4]
    reynolds = random.uniform(1e5, 1e6, alpha.shape)
    expected = [list(map(plain_coefficients, polars, *row)) for row in zip(alpha, reynolds, strict=True)]
    assert_allclose(np.stack(PolarLookup(polars)(alpha, reynolds), axis=-1), expected, atol=1e-8)


def test_moment_is_zero_where_a_table_has_none():
    polars = [polar([-180, 180], [0, 0], [1, 1], [-1.0, 1.0]), polar([-180, 180], [0, 0], [1, 1])]
    assert_allclose(PolarLookup(polars).moment(np.array([90.0, 90]), np.ones(2)), [0.5, 0])
