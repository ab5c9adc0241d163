import os
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

import windlang
from windlang import WindlangError, evaluate

ROWS = np.array([[1.0, 45.0], [2.0, 0.0]])


@pytest.mark.parametrize(
    "data",
    [
        ROWS,
        ROWS.astype(int),
        ROWS.tolist(),
        pd.DataFrame(ROWS, columns=["Thrust", "Yaw"]),
        {"Thrust": [1, 2], "Yaw": pd.Series([45, 0])},
        {"c2": ROWS[:, 1], "C1": ROWS[:, 0]},
        {2: ROWS[:, 1], 1: ROWS[:, 0]},
        windlang.Table.of([("Thrust", "N", [1, 2]), ("Yaw", "deg", [45, 0])]),
        np.rec.fromarrays(ROWS.T, names="Thrust,Yaw"),
    ],
    ids=type,
)
def test_channels_come_from_any_kind_of_data(data):
    np.testing.assert_allclose(evaluate("C1*TAND(c2)", data), [1, 0])
    np.testing.assert_allclose(evaluate("C1*TAND(c2)", data=data), [1, 0])


def test_a_variable_comes_before_a_title_and_a_title_before_a_constant():
    frame = pd.DataFrame({"E": [7.0], "v": [2.0], "Wind Speed": [3.0], "When": pd.to_datetime(["2005-10-01"])})
    assert evaluate('E * v * data["Wind Speed"]', frame, v=10).tolist() == [210]
    assert evaluate("2*e + pi", e=1, pi=3) == 5


def test_a_repeated_title_offers_the_channel_numbers():
    with pytest.raises(WindlangError, match="C1 or C3"):
        evaluate("a", pd.DataFrame([[1, 2, 3]], columns=["a", "b", "a"]))


def test_the_result_is_the_callers_own_and_the_input_is_untouched():
    for text in ("x", "+x", "x*1"):
        for rows in (2, 10_000):
            given = np.ones(rows)
            evaluate(text, x=given)[0] = 5
            assert given[0] == 1
            assert given.flags.writeable


def test_integers_are_real_and_masked_values_are_missing():
    assert evaluate("a/b + x^-1", a=1, b=2, x=np.int64(4)) == 0.75
    assert evaluate("x*x", x=np.array([200], dtype=np.uint8)).tolist() == [40000]
    assert np.isnan(evaluate("x + 1", x=np.ma.array([1.0, 2.0], mask=[False, True]))).tolist() == [False, True]


def test_a_compiled_expression_names_its_inputs_pickles_and_serves_many_threads():
    side_thrust = pickle.loads(pickle.dumps(windlang.compile("c45*TAND(C54)*PI/pi + k - k")))
    assert side_thrust.inputs == ("C45", "C54", "k")
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda n: side_thrust(C45=np.full(3, n), C54=45, k=1)[0], range(200)))
    np.testing.assert_allclose(results, range(200), atol=1e-12)


def test_an_error_has_its_place_and_the_nearest_name():
    with pytest.raises(WindlangError) as caught:
        evaluate("0.5*roh*V^3", rho=1.2, V=8)
    assert (caught.value.path, caught.value.line, caught.value.column) == ("<expression>", 1, 5)
    assert str(pickle.loads(pickle.dumps(caught.value))).splitlines() == [
        "<expression>:1:5: error: unknown name roh",
        "    0.5*roh*V^3",
        "        ^^^",
        "hint: did you mean rho?",
    ]


def test_there_are_no_condition_names():
    assert evaluate("EOGr+2", EOGr=1) == 3


@pytest.mark.parametrize(
    "text",
    [
        'READ_TABLE("data.csv")',
        'FILES("*")',
        'STATS("data.csv")',
        'READ_WIND("data.csv")',
        "x.__class__",
        "data.columns",
        "data.to_pandas()",
        '"{x.real}"',
        "__import__('os')",
        "thing",
        "rotor",
        "x = 1",
        "",
    ],
)
def test_an_expression_reaches_no_file_and_no_python(text, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "data.csv").write_text("a\n1\n2\n")
    with pytest.raises(WindlangError):
        evaluate(text, ROWS, x=1.0, thing=object())


def test_a_long_flat_sum_is_not_deep_and_limits_can_be_raised():
    assert evaluate("+".join(["x"] * 20_000), x=1) == 20_000
    deep = "(" * 150 + "1" + ")" * 150
    with pytest.raises(WindlangError, match="nested more than 100"):
        evaluate(deep)
    assert windlang.compile(deep, limits={"nesting": 200})() == 1


HOSTILE = r"""
import resource, windlang
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
deep = "(" * 100_000 + "1" + ")" * 100_000
texts = ["9^9^9", deep, deep[60_000:-60_000], "-" * 90_000 + "1", "2^" * 40_000 + "1", "[1]" * 30_000, "RANGE(1, 1e12)",
    "LINSPACE(0, 1, 2^40)", '"{1:999999999999}"', "[[i*j FOR i IN RANGE(1, 1e6)] FOR j IN RANGE(1, 1e6)]",
    "[" + "RANGE(1, 2e7)," * 50 + "]", "MAX(" + "RANGE(1, 2e7)," * 50 + ")", "RANGE(1, 2e7)+(" * 50 + "1" + ")" * 50,
    "[SUM(RANGE(1, 1e7)) FOR i IN RANGE(1, 1e6)]"]
lines = [f"x = {deep}", "x = RANGE(1, 1e12)", "WIND_SWEEP 0 50 1e-12 2", "DEF f(x) = f(x)\nf(1)", "IF TRUE\n" * 100_000]
for attempt, inputs in ((windlang.evaluate, texts), (windlang.Session().run, lines)):
    for text in inputs:
        try:
            attempt(text)
        except windlang.WindlangError as error:
            assert len(str(error)) < 3000 and "memory" not in error.message, (text[:50], error.message)
        else:
            raise SystemExit(text[:50])
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs a memory cap")
def test_what_is_past_the_limits_is_refused_under_a_memory_cap():
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run([sys.executable, "-c", HOSTILE], capture_output=True, text=True, env=environment, check=False)
    assert done.returncode == 0, done.stderr[-2000:]


def test_a_title_comes_before_a_constant_also_when_data_is_named():
    assert evaluate("2*E", data={"E": 5.0}) == 10
