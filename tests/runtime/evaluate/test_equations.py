"""Crunch's operators, functions and constants, on numbers and on arrays, against values worked by hand."""

import math

import numpy as np
import pytest

import windlang
from windlang import WindlangError, WindlangWarning, evaluate

VALUES = {
    "2^3^2": 512,
    "2**3**2": 512,
    "-2^2": -4,
    "(-2)^3": -8,
    "2^-1": 0.5,
    "10^-3*5": 0.005,
    "8/-2*2": -8,
    "2*-3": -6,
    "+2": 2,
    "1/2": 0.5,
    "8/4/2": 1,
    "1-2-3": -4,
    "-1+3": 2,
    "12. + .5 + 1.5E+01 + 1d-3": 27.501,
    "01 + 50": 51,
    "pi": 3.141592653589793,
    "e": 2.718281828459045,
    "Gamma": 0.5772156649015329,
    "SIN(PI/6) + cos(PI/3) + Tan(PI/4)": 2,
    "SIND(30) + COSD(60) + TAND(45)": 2,
    "ASIN(1) + ACOS(0) + 4*ATAN(1)": 2 * math.pi,
    "ASIND(0.5) + ACOSD(0.5) + ATAND(1)": 135,
    "ATAN2(1, -1)": 0.75 * math.pi,
    "ATAN2D(-1, -1)": -135,
    "COSH(2) - SINH(2)": math.e**-2,
    "TANH(LOG(2))": 0.6,
    "LOG10(1000) + LOG(EXP(2))": 5,
    "SQRT(16) + ABS(-3)": 7,
    "INT(-2.7)": -2,
    "NINT(-2.5)": -3,
    "NINT(2.5)": 3,
    "NINT(0.49999999999999994)": 0,
    "CEILING(-2.7)": -2,
    "FLOOR(-2.1)": -3,
    "MOD(-30, 360)": -30,
    "MOD(370, -360)": 10,
    "MODULO(-30, 360)": 330,
    "MODULO(30, -360)": -330,
    "DIM(5, 3) + DIM(3, 5)": 2,
    "SIGN(3, -1)": -3,
    "SIGN(-3, 0)": 3,
    "SIGN(-3, -0)": 3,
    "ROOT(-8, 3)": -2,
    "ROOT(16, -4)": 0.5,
    "MAX(1, 5, 3) + MIN(4, 2) + MAX(7)": 14,
}
UNDEFINED = [
    "1/x",
    "x^0",
    "x^-1",
    "(x-8)^0.5",
    "SQRT(x-1)",
    "LOG(x)",
    "LOG10(x)",
    "ASIN(x+2)",
    "ACOSD(x-2)",
    "ATAN2(x, x)",
    "ATAN2D(x, 0)",
    "MOD(1, x)",
    "MODULO(1, x)",
    "ROOT(x-8, 2)",
    "ROOT(8, x)",
    "ROOT(x, -1)",
    "SIN(x+2e15)",
    "EXP(x+1000)",
    "COSH(x+1000)",
    "(x+9)^9^9",
    "1/((x+1e308)*10)",
    "TANH((x+1e308)*10)",
]


@pytest.mark.parametrize("text", VALUES)
def test_value(text, script):
    assert evaluate(text) == pytest.approx(VALUES[text], rel=1e-14)
    assert evaluate(text, np.ones((2, 1))) == pytest.approx(VALUES[text], rel=1e-14)


def test_a_degree_is_pi_over_180_as_in_crunch():
    assert evaluate("COSD(90)") == pytest.approx(6.123e-17, rel=1e-3, abs=0)


@pytest.mark.parametrize("text", UNDEFINED)
def test_an_undefined_result_is_an_error_on_a_number(text):
    with pytest.raises(WindlangError, match="has no value"):
        evaluate(text, x=0.0)


@pytest.mark.parametrize("rows", [3, 10_000])
@pytest.mark.parametrize("text", UNDEFINED)
def test_an_undefined_result_is_nan_with_one_warning_in_an_array(text, rows):
    with pytest.warns(WindlangWarning, match=f"in {rows} of {rows} rows, first in row 1") as caught:
        assert np.isnan(evaluate(text, x=np.zeros(rows))).all()
    assert len(caught) == 1


def test_the_warning_names_the_expression_the_count_and_the_first_row():
    with pytest.warns(WindlangWarning, match=r"SQRT\(x\) has no value in 2 of 4 rows, first in row 2"):
        np.testing.assert_array_equal(evaluate("1 + SQRT(x)", x=[4, -1, 9, -2]), [3, np.nan, 4, np.nan])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("text", ["x^0", "1^x", "SIGN(1, x)", "MAX(x, 1)", "DIM(x, 9)", "ROOT(1, x)", "0*x"])
def test_a_missing_value_stays_missing_without_a_warning(text):
    assert np.isnan(evaluate(text, x=[np.nan, 1.0])).tolist() == [True, False]
    assert math.isnan(evaluate(text, x=math.nan))


def test_rand_is_fresh_in_every_row_and_at_every_use():
    differences = evaluate("RAND - rand", np.zeros((10_000, 1)))
    assert len(set(differences)) == 10_000
    assert differences.var() == pytest.approx(1 / 6, rel=0.1)


def test_max_reduces_one_array_and_says_what_it_left_out():
    assert evaluate("MAX(x, 2)", x=[1, 3]).tolist() == [2, 3]
    with pytest.warns(windlang.WindlangWarning, match="left out 1 missing"):
        assert evaluate("MAX(x)", x=[1, np.nan, 3]) == 3
