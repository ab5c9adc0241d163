"""Overruling the reader, and seeing what it did."""

import shutil
from contextlib import suppress

import numpy as np
import pytest
from support.tables import SAMPLES, outb, read, rows_of

import windlang
from windlang.stdlib.series.time_base import time_channel

LAYERED = "Mast,4\nWind,Power\nbft,horses\n80,0\n5.5,100\n6.5,200\n"


@pytest.mark.parametrize(
    ("options", "titles", "units", "rows", "warned"),
    [
        ({"header": 2, "units_row": 3, "skip": 4}, ("Wind", "Power"), ("bft", "horses"), 2, []),
        ({"units_row": 3, "skip": [4]}, ("Wind", "Power"), ("bft", "horses"), 2, []),
        ({"header": 2, "skip": 4}, ("Wind", "Power"), ("", ""), 2, []),
        ({"header": 3}, ("bft", "horses"), ("", ""), 3, []),
        ({"header": 0, "skip": 4}, ("Chan001", "Chan002"), ("", ""), 2, []),
        ({"skip": [1, 3, 4, -1]}, ("Wind", "Power"), ("", ""), 1, []),
    ],
)
def test_stated_lines(tmp_path, options, titles, units, rows, warned):
    table, warnings = read(tmp_path, LAYERED, **options)
    assert (table.titles, table.units, len(table), warnings) == (titles, units, rows, warned)


def test_units_are_still_found_below_stated_titles(tmp_path):
    content = "a,b\nm/s,kW\n1,2\n"
    assert read(tmp_path, content, header=1)[0].units == ("m/s", "kW")
    table, warnings = read(tmp_path, content, header=1, units_row=0)
    assert (table.units, rows_of(table), [line for _, line in warnings]) == (("", ""), [[1, 2]], [2])


@pytest.mark.parametrize(
    ("content", "decimal", "expected"),
    [
        ("a;b\n0,5;1.234,5\n1;2.000\n", ",", [[0.5, 1234.5], [1, 2000]]),
        ("a\tb\n1\t1,234\n2\t12,500\n", ",", [[1, 1.234], [2, 12.5]]),
        ("a\tb\n1\t1,234\n2\t12,500\n", ".", [[1, 1234], [2, 12500]]),
        ('a,b\n0.5,"1,234.5"\n1,234\n', ".", [[0.5, 1234.5], [1, 234]]),
        ("a\tb\n0,5\t1 234,5\n", ",", [[0.5, 1234.5]]),
        ("Speed\n1,5\n2,25\n", ",", [[1.5], [2.25]]),
    ],
)
def test_a_stated_decimal_mark(tmp_path, content, decimal, expected):
    table, warnings = read(tmp_path, content, decimal=decimal)
    assert (rows_of(table), warnings) == (expected, [])


def test_words_and_numbers_that_stand_for_missing_values(tmp_path):
    table, warnings = read(
        tmp_path, "Time,x\n9998,ERR\n9999,1\n10000,9999.0\n10001,ERR\n10002,ERR\n", missing=["ERR", 9999]
    )
    np.testing.assert_equal(rows_of(table), [[9998 + row, 1 if row == 1 else np.nan] for row in range(5)])
    assert warnings == []


def test_a_mark_among_real_values_is_reported(tmp_path):
    _, warnings = read(tmp_path, "Vane,Pressure\n999,998\n10,999\n20,1000\n", missing=999)
    assert warnings[0][0].endswith("may be real, in Pressure")


@pytest.mark.parametrize(
    ("time", "expected"),
    [("Age", [60, 120]), ("C2", [5, 7]), ("n [ms]", [0.005, 0.007]), (0.5, [0, 0.5]), (["On", "At"], [0, 90_000])],
)
def test_a_stated_time(tmp_path, time, expected):
    content = "Time,n,Age [min],On,At\n0,5,1,2024-01-01,10:00\n1,7,2,2024-01-02,11:00\n"
    table, warnings = read(tmp_path, content, time=time)
    assert (time_channel(table).tolist(), warnings) == (expected, [])
    assert time_channel(table.with_channels([1])) is None


@pytest.mark.parametrize(("dayfirst", "days"), [(True, 29), (False, 1)])
def test_an_order_that_the_stamps_do_not_show_is_asked_for(script, dayfirst, days):
    script.write("mast.csv", "Stamp,x\n01/02/2024 10:00,0\n01/03/2024 10:00,86400\n")
    script('LOAD "mast.csv"\nPRINT MEAN(x)')
    with pytest.raises(windlang.WindlangError, match="dayfirst="):
        script("DERIVATIVE(x)")
    script(f'LOAD "mast.csv", dayfirst={str(dayfirst).upper()}')
    assert script.value("DERIVATIVE(x)")[0] == pytest.approx(1 / days)


def test_every_reader_takes_the_options(script):
    for name in ("a.csv", "b.csv"):
        script.write(name, "note\nTime;x\n0;1,5\n1;-99\n2;2,5\n")
    options = 'header=2, decimal=",", missing=-99'
    script(
        f'LOAD "a.csv", {options}\none = READ_TABLE("a.csv", {options})\nboth = STATS(FILES("*.csv", {options}), "x")'
    )
    np.testing.assert_equal([script["x"], script["one"]["x"]], [[1.5, np.nan, 2.5]] * 2)
    assert script["both"]["mean"].tolist() == [2, 2]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"header": -1}, "header must be a line number"),
        ({"header": 9}, "has 3 lines"),
        ({"header": 1}, "this line has 1 titles, for 2 columns"),
        ({"header": 2, "units_row": 2}, "cannot be on one line"),
        ({"skip": [0]}, "skip must be"),
        ({"skip": [7]}, "there is no line 7"),
        ({"decimal": ";"}, "decimal must be"),
        ({"time": "Clock"}, "no channel titled Clock"),
        ({"time": "b"}, "b is in kW, which is no unit of time"),
        ({"time": 0}, "time must be"),
        ({"dayfirst": "yes"}, "dayfirst must be"),
        ({"sheet": 1}, "sheet= does not apply to a text file"),
        ({"headers": 1}, "did you mean header"),
    ],
)
def test_faulty_options(tmp_path, options, message):
    with pytest.raises(windlang.WindlangError, match=message):
        read(tmp_path, "note\na,b [kW]\n1,2\n", **options)


def test_a_binary_file_has_no_lines_to_state(tmp_path):
    with pytest.raises(windlang.WindlangError, match="skip= does not apply to a FAST binary file"):
        read(tmp_path, outb(3, [[1, 2]]), skip=1)


def account_of(path):
    events = []
    errors = windlang.Session(on_event=events.append).check_file(path)
    return errors, "\n".join(event.text for event in events if hasattr(event, "text"))


def test_check_shows_how_a_file_of_any_name_is_read():
    errors, account = account_of(SAMPLES / "mast.dat")
    assert errors == []
    for part in ("14 rows of 4 channels", "line 2: titles", "line 3: units", "lines 5-18: 14 rows", "[m/s]  6 to 9.25"):
        assert part in account
    assert "time: TIMESTAMP (stamps), 7800 s long, with steps of 600 s" in account


@pytest.mark.parametrize("name", ["buoy.txt", "scada.csv", "steady.pwr"])
def test_check_tells_data_by_its_content(tmp_path, name):
    errors, account = account_of(shutil.copy(SAMPLES / name, tmp_path / "data"))
    assert (errors, "line 1: titles" in account) == ([], True)


@pytest.mark.parametrize(
    "text",
    [
        "PRINT 1, y\nPRINT 2, 3\nPRINT 4, 5\n",
        "x = 1\nz = 2\nw = y\n",
        "x = [y,\n" + "1, 2,\n" * 20 + "3, 4]\n",
        "1 + 2\n3 + y\n4 + 5\n",
    ],
)
def test_a_script_of_any_name_is_still_a_script(tmp_path, text):
    (tmp_path / "script.txt").write_text(text)
    errors, account = account_of(tmp_path / "script.txt")
    assert ("y" in errors[0].message, account) == (True, "")


def test_files_reports_a_link_to_nothing(script):
    script.write("run1.csv", "Time,x\n0,1\n1,2\n")
    link = script.folder / "run2.csv"
    with suppress(OSError):
        link.symlink_to("gone.csv")
    if not link.is_symlink():  # wine reports success, and makes none
        pytest.skip("this account may make no links")
    with pytest.raises(windlang.WindlangError, match="run2.csv"):
        script('STATS(FILES("run*.csv"))')
