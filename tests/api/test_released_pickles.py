"""`released/version-1.pickle` was written by the first release, and must load in every later one."""

import importlib
import math
import pickle
from pathlib import Path

import pytest

import windlang
from windlang._moved import MOVED


@pytest.fixture(scope="module")
def stored():
    return pickle.loads((Path(__file__).with_name("released") / "version-1.pickle").read_bytes())


def test_expressions_and_tables_still_compute(stored):
    assert stored["expression"](C1=3.0, C2=30.0) == pytest.approx(math.sqrt(3))
    table = stored["channels"](stored["table"])
    assert isinstance(table, windlang.Table)
    assert (table.titles, table.units) == (("Time", "y", "twice"), ("s", "kN", "kN"))
    assert table["twice"].tolist() == [4, 8, 12, 16]
    assert "SQRT" in stored["warning"].message


@pytest.mark.filterwarnings("ignore::windlang.WindlangWarning")
def test_a_session_takes_the_values_of_an_earlier_one(stored, script):
    for name in ("rotor", "gust", "field", "load_case", "fit", "inflow", "turbine", "table"):
        script.session[name] = stored[name]
        script(f"PRINT {name}")
    assert script.value("rotor.blades") == 3
    assert script.value("DEL(table.y, m=1, cycles=1)") == pytest.approx(3)  # half a cycle of range 6
    assert stored["gust"].velocity(0, 0, 0, 18)[0] == pytest.approx(15)  # rated, and 2 m/s
    assert script.value("MEAN(SIMULATE(turbine, gust, rpm=50, duration=1).RotSpeed)") == pytest.approx(50)


@pytest.mark.parametrize("module", MOVED)
def test_every_moved_class_is_found(module):
    found = importlib.import_module(f"windlang.{module}")
    assert all(isinstance(getattr(found, name), type) for name in MOVED[module])
