"""Every writer's file reads back, here and in other programs."""

import csv

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from windlang import Table, WindlangError, read_table
from windlang.stdlib.formats.tables.data_files import write_table

quick = settings(
    derandomize=True,
    deadline=None,
    max_examples=int(__import__("os").environ.get("N", 60)),
    suppress_health_check=list(HealthCheck),
)
TEXT = st.text("ab1 ,;.=+-@'\"#!%()[]_|*·“é", max_size=6).map(str.strip)
WORDS = TEXT | st.sampled_from(["NaN", "1e5", "s", "m", "Time", "N/A", "1,234", "1 2", "Load[X]", "TOA5", "sep=;"])
UNITS = st.sampled_from(["", "-", "s", "kN·m", "(m/s)^3", "1/(m/s)", "%", "kN m", "1", "a,b", "[x]"])
NUMBERS = st.floats() | st.integers(-999, 999).map(lambda whole: whole / 100)


@st.composite
def tables(draw, with_text):
    rows = draw(st.integers(1, 4))
    kinds = draw(
        st.permutations([NUMBERS, *draw(st.lists(st.sampled_from([NUMBERS, WORDS][: 1 + with_text]), max_size=3))])
    )
    return Table.of(
        (draw(WORDS.filter(bool)), draw(UNITS), draw(st.lists(kind, min_size=rows, max_size=rows))) for kind in kinds
    )


def saved(table, path):
    warnings = []
    write_table(table, path, warn=lambda message, *_: warnings.append(message))
    # A drawn number may look like a mark for a missing value, which is no fault of the writer.
    return read_table(path, missing=[], warn=lambda message, *_: warnings.append(message)), warnings


def assert_same(back, table):
    assert (back.titles, back.units) == (table.titles, table.units)
    np.testing.assert_equal([column.tolist() for column in back.columns], [column.tolist() for column in table.columns])


@quick
@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".out"])
@given(data=st.data())
def test_text_files_read_back_exactly(tmp_path, suffix, data):
    table = data.draw(tables(with_text=suffix != ".out"))
    back, warnings = saved(table, tmp_path / f"table{suffix}")
    assert_same(back, table)
    assert not warnings


@quick
@given(table=tables(with_text=False))
def test_binary_files_with_short_names_read_back_exactly(tmp_path, table):
    channels = [(title[:3].strip(), units, values) for title, units, values in table.channels()]
    table = Table.of([("Time", "s", 2 + np.arange(len(table)) / 4), *channels])
    back, warnings = saved(table, tmp_path / "table.outb")
    assert_same(back, table)
    assert not warnings


@pytest.mark.parametrize(
    ("title", "time", "file_id"), [("A_long_channel_name", [0, 1, 2, 3], 4), ("Short", [10, 10.1, 12, 13], 1)]
)
@pytest.mark.parametrize("values", [[-3e5, 7e5, 1234.5, 0], [1e6, 1e6 + 1, 1e6, 1e6], [0, 0, 0, 0], [-2.5] * 4])
def test_long_names_and_uneven_times_are_packed_with_a_warning(tmp_path, title, time, file_id, values):
    back, warnings = saved(Table.of([("Time", "s", time), (title, "kN", values)]), tmp_path / "table.outb")
    assert ((tmp_path / "table.outb").read_bytes()[0], back.titles) == (file_id, ("Time", title))
    assert back["Time"] == pytest.approx(time, abs=1e-8)
    assert back[title] == pytest.approx(values, abs=np.ptp(values) / 65_000, rel=1e-9)
    assert "16 bits" in warnings[0]


def test_times_that_were_printed_short_are_evened_with_a_warning(tmp_path):
    table = Table.of([("Time", "s", [0, 0.006, 0.013, 0.019, 0.025]), ("x", "", np.arange(5) / 3)])
    back, warnings = saved(table, tmp_path / "table.outb")
    assert back["Time"] == pytest.approx(np.arange(5) * 0.00625)
    assert (back["x"].tolist(), "moves the times by up to 0.0005" in warnings[0]) == (table["x"].tolist(), True)


@pytest.mark.parametrize(
    ("channels", "suffix", "message"),
    [
        ({"Time": [0, 1], "Case": ["a", "b"]}, ".out", "Case is a channel of text"),
        ({"Time": [0, 1], "Case": ["a", "b"]}, ".outb", "Case is a channel of text"),
        ({"Power": [5, 3], "Time": [0, 1]}, ".outb", "rising time"),
        ({"Time": [0, 1, 5], "A_long_channel_name": [1, 2, 3]}, ".outb", "no .outb layout"),
        ({"Time": [0, 1], "A_long_channel_name": [1, np.nan]}, ".outb", "missing or huge"),
        ({"Case": ["a", "b"]}, ".csv", "needs a channel of numbers"),
        ({"x": [1], "Case": ["a\nb"]}, ".tsv", "line break"),
    ],
)
def test_what_a_format_cannot_hold_is_refused_and_leaves_no_file(tmp_path, channels, suffix, message):
    with pytest.raises(WindlangError, match=message):
        write_table(Table.of((title, "", values) for title, values in channels.items()), tmp_path / f"table{suffix}")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("suffix", "delimiter"), [(".csv", ","), (".tsv", "\t")])
def test_no_text_becomes_a_formula(tmp_path, suffix, delimiter):
    texts = ["=1+1", "+A1", "-A1", "@SUM(A1,A2)"]
    table = Table.of([*((text, "m", [-1.0] * 4) for text in texts), ("label", "", texts)])
    back, _ = saved(table, tmp_path / f"table{suffix}")
    header, *rows = csv.reader((tmp_path / f"table{suffix}").read_text().splitlines(), delimiter=delimiter)
    assert header == [*(f"'{text} [m]" for text in texts), "label"]
    assert rows == [["-1.0"] * 4 + [f"'{text}"] for text in texts]
    assert_same(back, table)


@pytest.mark.parametrize("suffix", [".out", ".outb"])
def test_weio_reads_what_save_writes(script, suffix):
    weio = pytest.importorskip("weio")
    script(f'SAVE TABLE(Time=[0, 0.5, 1], Load=[1.25, -2, 1/3], units=["s", "kN"]), "run{suffix}"')
    frame = weio.read(str(script.folder / f"run{suffix}")).toDataFrame()
    assert list(frame.columns) == ["Time_[s]", "Load_[kN]"]
    assert frame.to_numpy() == pytest.approx(np.array([[0, 1.25], [0.5, -2], [1, 1 / 3]]), rel=1e-7)


def test_a_text_file_is_no_wider_than_its_values_need(script):
    script('SAVE TABLE(Time=[0, 0.05], Load=[1.234E+01, -5]), "run.out"')
    assert (script.folder / "run.out").read_text().splitlines()[6:] == [
        "Time\tLoad",
        "()\t()",
        " 0.00000E+00\t 1.23400E+01",
        " 5.00000E-02\t-5.00000E+00",
    ]
