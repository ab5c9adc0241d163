"""Uniform wind files."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from support.wind import TURBINE, UNIFORM, read

import windlang
from windlang import WindlangError
from windlang.stdlib.formats.wind.uniform_wind import uniform_text
from windlang.stdlib.wind.uniform import History, UniformWind


def test_every_column_enters_as_in_inflowwind(tmp_path):
    wind, _ = read(tmp_path, "0 10 30 1 0.2 0.14 -0.3 2 5", ref_height=80, ref_length=100)
    direction, upflow = math.radians(30), math.radians(5)
    across = 20 * math.cos(direction) + 7 * math.sin(direction)
    speed = 10 * (1.25**0.14 + (0.2 * across - 0.3 * 20) / 100) + 2
    horizontal = speed * math.cos(upflow) - math.sin(upflow)
    expected = horizontal * math.cos(direction), -horizontal / 2, speed * math.sin(upflow) + math.cos(upflow)
    assert wind.velocity(3, 7, 20, 100) == approx(expected)
    assert wind.velocity(3, 7, 20, [0, -1])[0].tolist() == [0, 0]


def test_columns_are_interpolated_and_the_ends_hold(tmp_path):
    wind, heard = read(tmp_path, "2 10 170 0 0 0 0 0\n4 20 -170 0 0 0 0 0")
    u, v, _ = wind.velocity([0, 3, 9], 0, 0, 10)
    assert np.hypot(u, v) == approx([10, 15, 20])
    assert u[1] == approx(-15)
    assert "starts at 2" in heard[0]


def test_arguments_broadcast(tmp_path):
    wind, _ = read(tmp_path, UNIFORM, ref_height=50)
    assert {part.shape for part in wind.velocity(np.zeros((4, 1, 1)), np.zeros((3, 1)), 0, [40, 50])} == {(4, 3, 2)}
    for point in ((0, [1, 2], 0, [1, 2, 3]), (np.nan, 0, 0, 1), ("soon", 0, 0, 1)):
        with pytest.raises(WindlangError):
            wind.velocity(*point)


@pytest.mark.parametrize(
    "content",
    [
        UNIFORM.replace("\n", "\r\n").encode("utf-8-sig"),
        UNIFORM.replace("\n", "\r") + "\x1a",
        ("\ufeff" + UNIFORM).encode("utf-16-le"),
        ("\ufeff" + UNIFORM).encode("utf-16-be"),
        f"% in °\n\n{UNIFORM}\n# end".encode("cp1252"),
        UNIFORM.replace(" ", ", "),
        UNIFORM.replace(" ", ",").replace("\n", ",,\n"),
        UNIFORM.replace(" ", ";").replace(".", ","),
        UNIFORM.replace(" ", "\t").replace(".", ","),
        UNIFORM.replace("12.5", "1.25D+01").replace("0 0\n", "0 0 steady\n"),
    ],
)
def test_a_file_as_people_save_it(tmp_path, content):
    wind, heard = read(tmp_path, content)
    rows = [[0, 10.5, 0, 0, 0, 0.2, 0, 0, 0], [10, 12.5, 30, 1, 0, 0.2, 0, 1.5, 0]]
    assert (np.transpose(wind.history).tolist(), heard) == (rows, [])


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (f"Time Speed\n{UNIFORM}", "taken as a title"),
        (UNIFORM.replace("1.5\n", "1.5 4\n"), "ninth column"),
        (f"!(sec) (ft/s)\n{UNIFORM}", "ft/s"),
    ],
)
def test_warnings(tmp_path, content, words):
    wind, (heard,) = read(tmp_path, content)
    assert words in heard
    assert (wind.history.speed.tolist(), wind.history.upflow.tolist()) == ([10.5, 12.5], [0, 0])


@pytest.mark.parametrize(
    ("content", "line", "words"),
    [
        ("! nothing", None, "no rows"),
        ("0 10 0 0 0 0 0", 1, "expected 8"),
        ("0 10 0 0 0 0 0 0 1\n1 10 0 0 0 0 0 0", 2, "expected 9"),
        (UNIFORM.replace("10.0", "0.0"), 3, "does not come after"),
        (UNIFORM.replace("12.5", "NaN"), 3, "column 2"),
        (UNIFORM.replace("12.5", "****"), 3, "column 2"),
        ("0,10,,0,0,0,0,0,0", 1, "empty cell"),
        (UNIFORM.replace("0.0 10.5", "O.0 10.5"), 2, "column 1"),
    ],
)
def test_faults_name_their_line(tmp_path, content, line, words):
    with pytest.raises(WindlangError, match=words) as caught:
        read(tmp_path, content)
    assert caught.value.line == line


def test_reference_sizes_are_never_guessed(tmp_path):
    wind, _ = read(tmp_path, "0 10 0 0 0.5 0.2 0 0")
    with pytest.raises(WindlangError, match="reference height"):
        wind.velocity(0, 0, 0, 50)
    with pytest.raises(WindlangError, match="reference length"):
        read(tmp_path, "0 10 0 0 0.5 0 0 0")[0].velocity(0, 0, 0, 50)
    assert wind.for_rotor(50, 20).velocity(0, 0, 10, 50)[0] == approx(12.5)
    assert wind.hub_series()["u"].tolist() == [10]


def test_reference_sizes_come_from_iecwinds_header_unless_given(tmp_path):
    content = f"! Rotor diameter = 126.0 m. \n!  90.0 m hub-height yields   42.0 m turbulence scale.\n{UNIFORM}"
    wind, _ = read(tmp_path, content, ref_length=100)
    assert (wind.ref_height, wind.ref_length) == (90, 100)
    assert read(tmp_path, content)[0].for_rotor(1, 1).ref_length == 126


def test_the_hub_series_has_even_steps(tmp_path):
    series = read(tmp_path, "0 8 0 0 0 0 0 0\n3 8 0 0 0 0 0 0\n4 8 0 0 0 0 0 2")[0].hub_series()
    assert (series["time"].tolist(), series["u"].tolist()) == ([0, 1, 2, 3, 4], [8, 8, 8, 8, 10])


def test_velocity_in_a_script_needs_no_height_at_the_hub(script):
    script.write("a.hh", UNIFORM)
    assert script.value('VELOCITY(READ_WIND("a.hh"), [0, 10]).speed') == approx([10.5, 14])
    assert "ref_height" in script.error('VELOCITY(READ_WIND("a.hh"), 0, z=30)').hint


@settings(derandomize=True, deadline=None, max_examples=25)
@given(st.lists(st.lists(st.floats(-80, 80), min_size=8, max_size=8), min_size=1, max_size=4), st.floats(1e-8, 100))
def test_a_written_file_reads_back(tmp_path_factory, rows, step):
    history = History(step * np.arange(len(rows)), *np.transpose(rows))
    wind, _ = read(tmp_path_factory.mktemp("wind"), uniform_text(UniformWind("any", history, 84.25, 70.5)))
    assert np.array(wind.history) == approx(np.array(history), abs=5.1e-7)
    assert (wind.ref_height, wind.ref_length) == (84.25, 70.5)


def test_weio_reads_the_same_values(script):
    reader = pytest.importorskip("weio.fast_wind_file")
    script(f'{TURBINE}, inflow=4\ngust = ECD-r\nSAVE gust, "gust.wnd"')
    theirs = reader.FASTWndFile(str(script.folder / "gust.wnd")).toDataFrame().to_numpy()
    assert theirs == approx(np.transpose(script["gust"].history[:8]), abs=1e-6)


@pytest.mark.parametrize(
    "row", ["0  ,11  ,0  ,0  ,0  ,0  ,0  ,0", "0 ,11 , 0, 0 ,0 0 ,0 ,0", "0,11,0,0,0,0,0,0", "0 11 6*0"]
)
def test_blanks_round_a_comma_only_separate(tmp_path, row):
    assert read(tmp_path, row)[0].history.speed.tolist() == [11]


def test_points_and_commas_in_one_row_are_not_guessed_at(tmp_path):
    with pytest.raises(windlang.WindlangError, match="both decimal points and commas"):
        read(tmp_path, "0,0 9,5 0 0 0 0.2 0 0")


def test_included_rows_count_and_a_loop_is_refused(script):
    script.write("parts/first.txt", "0 6 0 0 0 0 0 0\n@second.txt")
    script.write("parts/second.txt", "30 7 0 0 0 0 0 0")
    script.write("a.wnd", '@"parts/first.txt"  ! the lead-in\n31 13 0 0 0 0 0 0')
    assert script.value('READ_WIND("a.wnd")').history.speed.tolist() == [6, 7, 13]
    script.write("parts/second.txt", "@../a.wnd")
    assert "includes itself" in script.error('READ_WIND("a.wnd")').message


def test_a_wider_table_is_not_taken_in_silence(tmp_path):
    assert "rest of these 14" in read(tmp_path, "0 8.2 8.3 8.4 1.2 -0.5 0 1 0 0.3 0 0 1.2 0.6")[1][0]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (UNIFORM.replace(" ", "\t").replace(".", ",").encode(), "decimal commas"),
        (UNIFORM.replace(" ", ";").encode(), "semicolons"),
        (UNIFORM.replace("10.5", '"10.5"').encode(), "quotes"),
        (UNIFORM.replace("30", "−30").encode(), "beyond ASCII"),
        (UNIFORM.encode("utf-8-sig"), "byte-order mark"),
        (UNIFORM.encode("utf-16"), "UTF-16"),
        (UNIFORM.replace(" ", ", ").replace("\n", "\r\n").encode(), ""),
    ],
)
@pytest.mark.parametrize("name", ["a.wnd", "a.dat"])
def test_check_says_what_inflowwind_would_misread_under_any_name(script, content, words, name):
    (script.folder / name).write_bytes(content)
    assert script.session.check_file(name) == []
    assert [words in warning for warning in script.warnings] == [True] * bool(words)


@pytest.mark.parametrize(("name", "words"), [("a.wnd", "holds its last row"), ("a.bts", "has one point")])
def test_saving_says_what_a_hub_series_loses(script, name, words):
    script(f'{TURBINE}\nSAVE TURBULENCE(12, duration=5), "{name}"')
    assert words in script.warnings[0]
