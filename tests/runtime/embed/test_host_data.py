"""A Python program's own frames, units and functions."""

import inspect
import math
import pickle

import numpy as np
import pandas as pd
import pint
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr

import windlang

COLUMNS = {"Time": [0.0, 2.0, 4.0], "a": [1, 2, 3], "b": [0.5, None, 2.0]}
FRAMES = {
    "pandas": pd.DataFrame,
    "pandas, nullable": lambda columns: pd.DataFrame(columns).convert_dtypes(),
    "polars": pl.DataFrame,
    "polars, lazy": pl.LazyFrame,
    "pyarrow": pa.table,
    "pyarrow, a batch": pa.record_batch,
    "xarray": lambda columns: xr.Dataset.from_dataframe(pd.DataFrame(columns)),
}
UNITS = pint.UnitRegistry()


@pytest.mark.parametrize("make", FRAMES.values(), ids=FRAMES)
def test_each_kind_of_frame(make):
    frame = make(COLUMNS)
    np.testing.assert_array_equal(windlang.evaluate("a*B + C1 + 0*PI", frame), [0.5, np.nan, 10])
    np.testing.assert_allclose(windlang.evaluate("DERIVATIVE(a)", frame), 0.5)
    assert windlang.evaluate("LEN(data)", frame) == 3
    assert windlang.compile([("c", "", "2*a")])(frame)["c"].tolist() == [2, 4, 6]
    session = windlang.Session()
    session["data"] = frame
    assert session["a"].tolist() == [1, 2, 3]
    with pytest.raises(windlang.WindlangError, match="did you mean Time"):
        windlang.evaluate("Tme", frame)


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table])
def test_only_the_columns_that_are_named_are_converted(make):
    frame = make({**COLUMNS, "odd": [[1], [2, 3], []]})
    frame = frame.assign(odd=[1j, 2j, 3j]) if make is pd.DataFrame else frame
    assert windlang.evaluate("MEAN(DERIVATIVE(a))", frame) == pytest.approx(0.5)


@pytest.mark.parametrize("zone", [None, "Europe/Copenhagen"])
def test_an_index_of_times_is_the_time(zone):
    index = pd.date_range("2024-03-31 01:40", periods=4, freq="10min", tz=zone)  # the clocks go forward at 2:00
    frame = pd.DataFrame({"x": [0.0, 600, 1200, 1800]}, index)
    session = windlang.Session()
    session["data"] = frame
    slopes = [windlang.evaluate("DERIVATIVE(C1)", frame), windlang.evaluate("DERIVATIVE(y)", y=frame.x)]
    slopes += [
        session.call("DERIVATIVE", frame.x),
        windlang.evaluate("DERIVATIVE(x)", frame.tz_localize(None)[:2].to_xarray()),
    ]
    session.run("slope = DERIVATIVE(x)")
    np.testing.assert_allclose(np.concatenate([*slopes, session["slope"]]), 1)


def test_pints_units_are_stated_units():
    assert windlang.evaluate("a + b", a=np.array([1.0, 2]) * UNITS.km, b=500 * UNITS.m).tolist() == [1.5, 2.5]
    assert windlang.evaluate('CONVERT(a, "m")', a=1 * UNITS.furlong) == pytest.approx(201.168, rel=1e-5)
    assert windlang.evaluate('CONVERT(t, "K")', t=UNITS.Quantity(20, "degC")) == pytest.approx(293.15)
    assert windlang.evaluate("SIN(a)", a=90 * UNITS.degree) == 1
    with pytest.raises(windlang.WindlangError, match="b is in s"):
        windlang.evaluate("a + b", a=1 * UNITS.km, b=1 * UNITS.s)


def test_xarrays_units_are_labels():
    a, b = (xr.DataArray([1.0], attrs={"units": unit}) for unit in ("kN", "N"))
    with pytest.warns(windlang.WindlangWarning, match="b is in N"):
        assert windlang.evaluate("a - b", a=a, b=b).tolist() == [0]


@pytest.mark.filterwarnings("error")
def test_indexes_that_differ_draw_a_warning():
    a, b = pd.Series([1.0, 2], index=[1, 2]), pd.Series([1.0, 2], index=[2, 1])
    assert windlang.evaluate("a - b", a=a, b=a.copy()).tolist() == [0, 0]
    for call in (
        lambda: windlang.evaluate("a - b", a=a, b=b),
        lambda: windlang.evaluate("a - b", a.to_frame("a"), b=b),
    ):
        with pytest.warns(windlang.WindlangWarning, match="different indexes"):
            call()


def test_a_result_is_never_a_view_of_the_frame():
    frame = pd.DataFrame({"a": [1.0, 2]})
    windlang.evaluate("a", frame)[0] = 9
    assert frame.a[0] == 1


def test_pandas_takes_a_table():
    table = windlang.Table.of([("B1 Flap", "kN", [1, 2]), ("name", "", ["x", "y"]), ("Edge", "N", [3, 4])])
    assert pickle.loads(pickle.dumps(table)).units == table.units and table in {table}
    pd.testing.assert_frame_equal(pd.DataFrame(table), table.to_pandas())
    assert windlang.evaluate("UNIT(C3)", table.to_pandas()) == "N"
    assert windlang.evaluate("UNIT(C1)", table.to_pandas().iloc[:, ::-1].rename(columns=str.lower)) == ""


def lookup(x, scale=1.0):
    return scale * np.interp(x, [0, 10], [0, 100])


def test_a_host_adds_its_own_functions():
    expression = windlang.compile("lookup(x, scale=2) + SQRT(4)", functions={"LOOKUP": lookup, "sqrt": lambda x: -1})
    assert (expression(x=1.0), expression(x=np.array([2.0])).tolist(), expression.inputs) == (19, [39], ("x",))
    assert pickle.loads(pickle.dumps(windlang.compile([("y", "", "F(C1)")], functions={"F": lookup})))([[1]])["y"] == 10
    session = windlang.Session(functions={"LOOKUP": lookup})
    session.run("y = LOOKUP(3)")
    assert session["y"] == 30
    with pytest.raises(windlang.WindlangError, match="unknown function"):
        windlang.evaluate("LOOKUP(1)")


def test_an_error_in_a_hosts_function_points_at_the_call():
    cause = "math domain error|expected a nonnegative input"  # Python's own words, which depend on its version
    with pytest.raises(windlang.WindlangError, match=f"F failed: ValueError: ({cause})") as caught:
        windlang.compile("1 + F(-1)", functions={"F": math.sqrt})()
    assert (caught.value.column, type(caught.value.__cause__)) == (5, ValueError)


def test_check_knows_a_hosts_functions_and_never_calls_them(tmp_path):
    (tmp_path / "a.wind").write_text("x = SQRT(F(1))\nPRINT G(1)")
    session = windlang.Session(functions={"F": pytest.fail, "SQRT": pytest.fail})
    assert [error.line for error in session.check_file(tmp_path / "a.wind")] == [2]


def test_every_pure_function_is_a_python_function():
    from windlang import functions

    assert functions.DEL([0, 1, 0, 1, 0], m=1, time=0.5) == pytest.approx(1)  # two cycles of range 1 in 2 s
    assert functions.TABLE(a=[1, 2], units=["m"]).units == ("m",)
    assert functions.MAX([1, 5], 2).tolist() == [2, 5]
    assert "damage-equivalent" in functions.DEL.__doc__
    assert list(inspect.signature(functions.DEL).parameters)[:3] == ["x", "m", "cycles"]
    assert all(inspect.signature(getattr(functions, name)) for name in functions.__all__)
    with pytest.raises(AttributeError, match="Session.call"):
        functions.READ_TABLE  # noqa: B018
    with pytest.raises(windlang.WindlangError, match="m must be above 0"):
        functions.DEL([0, 1], m=-1)


def test_a_session_calls_the_rest(script):
    script("DEF scaled(x, by=2) = by*x").write("t.csv", "a\n1\n")
    call = script.session.call
    assert (call("scaled", 3, by=4), call("scaled", 3), call("READ_TABLE", "t.csv").titles) == (12, 6, ("a",))
    with pytest.raises(windlang.WindlangError, match="did you mean scaled"):
        call("scald", 3)
