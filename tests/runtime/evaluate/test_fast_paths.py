"""Compiled expressions, in scripts, on numbers and in blocks, against a plain walk of the tree in Python floats."""

import itertools
import math
import operator
import warnings
from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.tree_strategies import SEEDED, arithmetic, node, words

import windlang
from windlang.lang import nodes
from windlang.lang.printer import expression_text
from windlang.runtime.embed.python_functions import pure_functions
from windlang.runtime.evaluate import blocks, single_numbers
from windlang.runtime.evaluate.formula import Calculation


def power(a, b):
    return math.pow(a, b) if a or b else math.nan


def direction(y, x):
    return math.degrees(math.atan2(y, x)) if x or y else math.nan


OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "^": power}
# Smooth functions only: at a jump, a difference in the last bit would be a different answer.
OF_ONE = {
    "SQRT": math.sqrt,
    "ABS": abs,
    "EXP": math.exp,
    "ATAND": lambda x: math.degrees(math.atan(x)),
    "TANH": math.tanh,
    "LOG": math.log,
    "ASIN": math.asin,
    "COSD": lambda x: math.cos(math.radians(x)) if abs(x) <= 1e15 else math.nan,
}
OF_TWO = {"MAX": max, "MIN": min, "DIM": lambda a, b: max(a - b, 0.0), "ATAN2D": direction}


def walk(tree, given):
    match tree:
        case nodes.Number(value):
            result = value
        case nodes.Name(name):
            result = given[name]
        case nodes.Unary(sign, operand):
            result = walk(operand, given) * (-1 if sign == "-" else 1)
        case nodes.Operation(first, steps):
            result = walk(first, given)
            for symbol, operand in steps:
                result = OPERATORS[symbol](result, walk(operand, given))
        case nodes.Call(function, arguments):
            result = (OF_ONE | OF_TWO)[function.text](*(walk(each.value, given) for each in arguments))
    if not math.isfinite(result):
        raise OverflowError
    return result


def calls(inner):
    argument = node(nodes.Argument, st.none(), inner)
    return node(nodes.Call, words(*OF_ONE), st.tuples(argument)) | node(
        nodes.Call, words(*OF_TWO), st.tuples(argument, argument)
    )


leaves = node(nodes.Number, st.sampled_from([0.0, 0.5, 1.0, 2.0, 3.0, 1e200])) | node(nodes.Name, st.sampled_from("xy"))
trees = st.recursive(leaves, lambda inner: arithmetic(inner) | calls(inner), max_leaves=8)
inputs = st.sampled_from([0.0, -1.0, 0.3, 2.0, -7.25, 41.5])


@SEEDED
@given(trees, inputs, inputs)
def test_every_path_equals_a_plain_tree_walk(tree, x, y):
    try:
        expected = walk(tree, {"x": x, "y": y})
    except (ArithmeticError, ValueError):
        expected = math.nan
    compiled = windlang.compile(expression_text(tree))
    for rows in (None, 2, 2, 2 * blocks.BLOCK_ROWS + 1):  # a second call on arrays takes a shorter way
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                result = compiled(x=x, y=y) if rows is None else compiled(x=np.full(rows, x), y=np.full(rows, y))
            except windlang.WindlangError:
                assert math.isnan(expected)
                continue
        np.testing.assert_allclose(result, expected, rtol=1e-9, atol=1e-12)
        assert bool(caught) == math.isnan(expected)


def outcome(action):
    """A value, or where an error points within its expression and what it says."""
    try:
        return action()
    except windlang.WindlangError as error:
        return error.location.text[error.column - 1 :][: error.location.width], error.message, error.hint


@SEEDED
@given(trees, inputs, inputs)
def test_a_script_gives_the_same_value_or_the_same_error_wherever_the_expression_stands(tree, x, y):
    text, session = expression_text(tree), windlang.Session()
    session["x"], session["y"] = x, y
    try:
        expected = pytest.approx(walk(tree, {"x": x, "y": y}), rel=1e-9, abs=1e-12)
    except (ArithmeticError, ValueError):
        expected = outcome(lambda: windlang.evaluate(text, x=x, y=y))
        assert isinstance(expected, tuple)
    for lines in ("z = {}", "DEF f(x) = {}\nz = f(x)", "FOR y IN [y]\nz = {}\nEND", "z = [{} FOR x IN [x]][1]"):
        assert outcome(lambda lines=lines: session.run(lines.format(text)) or session["z"]) == expected


LABELS = st.sampled_from(["", "-", "kN", "N", "m/s", "deg", "rad", "degC", "%", "furlongs"])
FACTORS = st.sampled_from(["", "", "*1[m/s]", "*1[mph]", "*1[%]", "*1[rpm]", "*1[s]", "/KW", "*2"])


@SEEDED
@given(trees, LABELS, LABELS, FACTORS, FACTORS)
def test_single_numbers_with_units_give_what_the_rules_give(tree, x_label, y_label, x_factor, y_factor):
    """The same place sees other numbers and then the units swapped, so what it remembers has to follow."""

    def results():
        session, found = windlang.Session(), []
        session["t"] = windlang.Table.of([("a", x_label, [0.3, -2.0]), ("b", y_label, [2.0, 0.5])])
        session.run(
            f"LOAD t\nDEF f(x, y) = {expression_text(tree)}\nDEF p(n) = a[n]{x_factor}\nDEF q(n) = b[n]{y_factor}"
        )
        for call in ("f(p(1), q(1))", "f(p(2), q(2))", "f(q(1), p(1))", "f(p(1), q(1))"):
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                found.append(
                    outcome(lambda call=call: session.run(f'z = {call}\nz = "{{z:.9g}} {{UNIT(z)}}"') or session["z"])
                )
            found.append([str(each.message) for each in caught])
        return found

    remembered = results()
    with mock.patch.object(single_numbers, "_sample_result", return_value=None):
        assert remembered == results()


def test_a_function_reads_the_channel_of_the_table_that_is_current():
    session = windlang.Session()
    session.run(
        "DEF first() = x[1]\nLOAD TABLE(x=[1, 2])\na = first()\nLOAD TABLE(x=[5, 6])\nb = first()\nx = [9]\nc = first()"
    )
    assert (session["a"], session["b"], session["c"]) == (1, 5, 9)


ODD = [0.0, -0.0, 0.5, -2.5, 2.5, 0.49999999999999994, -30.0, 360.0, 1e15, 3e15, 1e308, math.inf, math.nan]


@pytest.mark.parametrize("name", [name for name, each in pure_functions().items() if each.elementwise])
def test_each_function_is_the_same_on_numbers_in_blocks_and_in_the_general_code(name):
    count = 2 if name in ("MAX", "MIN") else len(pure_functions()[name].parameters)
    text = f"1/(2 + {name}({', '.join('ab'[:count])}))"  # an infinite value must not pass as 0
    fast, general = windlang.compile(text), windlang.compile(f"[{text}][1]")
    for values in itertools.product(ODD, repeat=count):
        numbers = dict(zip("ab", values, strict=False))
        arrays = {key: np.full(2, value) for key, value in numbers.items()}
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            expected = general(**arrays)
            said = [str(each.message).partition(": ")[2] for each in caught]
            np.testing.assert_array_equal(fast(**arrays), expected)
        assert [str(each.message).partition(": ")[2] for each in caught] == 2 * said
        found = outcome(lambda numbers=numbers: windlang.evaluate(text, **numbers))
        assert isinstance(found, tuple) if said else found == pytest.approx(expected[0], rel=1e-14, nan_ok=True)


EQUATIONS = [
    ("Speed", "m/s", "SQRT(C1^2 + C2^2)"),
    ("Angle", "deg", "17.5"),
    ("Direction", "deg", "MOD(ATAN2D(C1, C2) + 360 + Angle, 360)"),
    ("Along", "m/s", "C1*COSD(C4) + C2*SIND(C4)"),
    ("Again", "m/s", "Speed"),
    ("Power", "W", "0.5*rho*PI*Speed^3 - (-1*Along)*Along"),
]


def expected_channels(u, v):
    speed, angle = np.hypot(u, v), math.radians(17.5)
    along = u * math.cos(angle) + v * math.sin(angle)
    direction = (np.degrees(np.arctan2(u, v)) + 17.5) % 360
    return [speed, np.full(len(u), 17.5), direction, along, speed, 0.6 * np.pi * speed**3 + along**2]


@pytest.mark.parametrize("rows", [5, 200_001])
def test_a_list_of_equations_adds_its_channels(rows, monkeypatch):
    if rows > blocks.BLOCK_ROWS:
        plainly = Calculation.apply_plainly  # it may check the units, on no rows
        monkeypatch.setattr(
            Calculation, "apply_plainly", lambda self, c: pytest.fail() if len(c.table) else plainly(self, c)
        )
    data = np.random.default_rng(1).normal(3, 5, (rows, 2))
    table = windlang.compile(EQUATIONS)(data, rho=1.2)
    assert table.titles[2:] == tuple(title for title, _, _ in EQUATIONS)
    assert table.units[-1] == "W"
    np.testing.assert_allclose(table.columns[2:], expected_channels(*data.T), rtol=1e-12, atol=1e-12)


def test_one_undefined_row_of_a_long_record_is_still_reported():
    data = np.ones((150_000, 2))
    data[140_000] = 0
    with pytest.warns(windlang.WindlangWarning, match="1 of 150000 rows, first in row 140001"):
        table = windlang.compile(EQUATIONS)(data, rho=1.2)
    assert np.flatnonzero(np.isnan(table["Direction"])).tolist() == [140_000]


@pytest.mark.parametrize("rows", [5, 10_000])
def test_an_equation_cannot_read_a_later_channel(rows):
    with pytest.raises(windlang.WindlangError, match="no channel 3"):
        windlang.compile([("a", "", "C3 + C1"), ("b", "", "C1")])(np.ones((rows, 1)))
