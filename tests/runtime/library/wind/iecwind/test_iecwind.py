"""IECWind's inputs of every version, and the places where windlang departs from the program."""

import math

import numpy as np
import pytest
from pytest import approx
from support.wind import input_4, input_5

FEET = 3.2808
ENGLISH = {"units": "False", "hub": 295.0, "diameter": 413.0, "cut_in": 10.0, "rated": 39.4, "cut_out": 82.0}
CLASS_S = {"category": "S", "i_ref": 17.5, "v_ref": 30.0, "standard": 1}


def run(script, text):
    script.run_file(script.write("IEC.ipt", text))
    return {path.stem: np.loadtxt(path, comments="!", ndmin=2) for path in script.folder.glob("*.wnd")}


def faults(script, text):
    errors = script.session.check_file(script.write("IEC.ipt", text), kind="iecwind")
    if errors:
        script.error(text, kind="iecwind")
    assert not list(script.folder.glob("*.wnd"))
    return errors


def test_each_family_has_the_originals_name_and_rows(script):
    files = run(script, input_5("EOGr+2.0", "edc-o", "ECD+r", "EWSH-08.0", "NWP23.7", "EWM01"))
    rows = {"EOGR+2.0": 107, "EDC-O": 62, "ECD+R": 102, "EWSH-08.0": 122, "NWP23.7": 1, "EWM01": 1}
    assert {name: table.shape for name, table in files.items()} == {name: (count, 8) for name, count in rows.items()}
    assert files["EDC-O"][:3, 0] == approx([0, 30, 30.1])
    last_line = (script.folder / "EWM01.wnd").read_text().splitlines()[-1]
    assert last_line == "\t".join(f"{value:9.3f}" for value in (0, 56, 0, 0, 0, 0.11, 0, 0))
    assert not script.warnings


def test_titles_are_no_guide_to_the_version(script):
    assert run(script, input_5("EOGo", title="All gusts", subtitle="SI units")).keys() == {"EOGO"}


def test_standard_3_is_the_offshore_exponent(script):
    assert run(script, input_5("NWP10.0", standard=3))["NWP10.0"][0, 5] == 0.14
    assert "61400-3" in (script.folder / "NWP10.0.wnd").read_text()


@pytest.mark.parametrize("wind_class", [4, 0, "S"])
def test_class_s_of_version_502(script, wind_class):
    files = run(script, input_5("EWM50", "EDC+o", wind_class=wind_class, **CLASS_S))
    assert files["EWM50"][0, 1] == 42
    assert files["EDC+O"][-1, 2] == approx(4 * math.degrees(math.atan(0.175 * 24.35 / 25 / 1.3)), abs=1e-3)


def test_english_speeds_are_converted_once_and_warned_of(script):
    files = run(script, input_5("EOGr", "NWP39.4", "ECD+r+6.5", **ENGLISH))
    assert (files["EOGR"][0, 1], files["NWP39.4"][0, 1]) == (39.4, 39.4)
    assert files["ECD+R+6.5"][-1, [2, 7]] == approx([720 * FEET / 45.9, 15 * FEET], abs=1e-3)
    assert "12.009" in script.warnings[0]
    assert "129.264" in script.warnings[1]


@pytest.mark.parametrize(
    ("text", "name", "speed", "words"),
    [
        (input_5("NWP07"), "NWP07", 7, "IECWind reads 0.7"),
        (input_5("EOGr+2"), "EOGR+2", 13.4, "IECWind reads 0.2"),
        (input_5("EOGr+1.25"), "EOGR+1.25", 12.65, "IECWind reads 1.2"),
        (input_5("EWSV+12.00"), "EWSV+12.00", 12, "writes EWSV+12.0.wnd"),
        (input_5("EOGo  gust"), "EOGO", 25, "EOGO  GUS.wnd"),
        (input_5("! first", " EOGo", "", "EOGi"), "EOGO", 25, "leaves out 1"),
        (input_5("EOGo", comment="EOGi"), "EOGO", 25, "comment line"),
        (input_5("EOGo", units="SI"), "EOGO", 25, "IECWind takes English"),
        (input_5("EOGo", units="  True"), "EOGO", 25, "IECWind takes English"),
        (input_5("EOGo", category="A+"), "EOGO", 25, "0.18"),
        (input_5("EOGo", start=0), "EOGO", 25, "written once"),
        (input_5("EOGo", inflow=-60), "EOGO", 12.5, "steeper"),
        (input_5("EOGo", turbine="5 MW"), "EOGO", 25, "taken as the comment"),
        (input_5("EWM50", wind_class=4, **CLASS_S, **ENGLISH), "EWM50", 42 * FEET, "in m/s"),
    ],
)
def test_departures_come_with_one_warning(script, text, name, speed, words):
    ((written, table),) = run(script, text).items()
    assert (written, table[0, 1]) == (name, approx(speed, abs=1e-3))
    assert (np.diff(table[:, 0]) > 0).all()
    assert [words in warning for warning in script.warnings] == [True]


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (input_5("EOGo", units="metric"), 3, "True for SI"),
        (input_5("EOGo", start=-1), 4, "at least 0"),
        (input_5("EOGo", wind_class=4), 6, "one of 1, 2, 3"),
        (input_5("EOGo", category="S"), 7, "one of"),
        (input_5("EOGo", inflow="level"), 8, "a number"),
        (input_5("EOGo", standard=2), 9, "1 or 3"),
        (input_5("EOGo", standard=3, turbine=None), 8, "no layout"),
        (input_5("EOGo", hub=63), 10, "half the diameter"),
        (input_5("EOGo", diameter=0), 11, "above 0"),
        (input_5("EOGo", rated="11,4"), 13, "one value too many"),
        (input_5("EOGo", cut_out=11.4), 14, "above the rated"),
        (input_5(cut_out=None, comment=None), 13, "the cut-out speed"),
        (input_5("EOGo", "ECD+r+6.6", **ENGLISH), 17, "from the rated"),
        (input_5("EWSV+120"), 16, "EWSV+12.0"),
        (input_5("NWP120"), 16, "NWP12.0"),
        (input_5("EWSV+0.0", cut_in=0), 16, "no wind"),
        (input_5("ECD+r", wind_class=4, **CLASS_S | {"v_ref": 11}), 19, "above the reference speed"),
        *((input_5(name), 16, "not a condition") for name in ("EOGi+2.0", "EWM50x", "NWP", "NWP-5.0", "EOGr+1,5")),
        (input_4("EOG02"), 1, "did you mean"),
        (input_4("EDC50", sign="?"), 10, "BOTH"),
        (input_4("EWSV", category="C"), 4, "A, B"),
    ],
    ids=lambda value: "" if "\n" in str(value) else None,
)
def test_a_fault_names_its_line_and_nothing_is_written(script, text, line, words):
    (error,) = faults(script, text)
    assert error.line == line
    assert words in f"{error.message} {error.hint}"


def test_all_faults_are_reported_at_once(script):
    assert [error.line for error in faults(script, input_5("EOGx", "EOGo", "EWSV+30.0", start="x"))] == [4, 16, 18]


def test_checking_a_good_input_writes_nothing(script):
    assert faults(script, input_5("EOGo")) == []


def test_an_empty_list_warns(script):
    assert run(script, input_5()) == {}
    assert "no condition" in script.warnings[0]


@pytest.mark.parametrize("text", [input_5("EDC-o"), input_4("EDC01", sign="-", rated=0)], ids=["5", "4"])
@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r").rstrip().encode(),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("inflow", "inflow in °").encode("cp1252") + b"\x1a",
        lambda text: text.replace("  ", "\t").swapcase().encode(),
        lambda text: text.replace("0.0  inflow", "0.0D+00").encode() + b"\n\n",
    ],
)
def test_an_input_as_people_save_it(script, text, saved):
    ((name, clean),) = run(script, text).items()
    (script.folder / f"{name}.wnd").unlink()
    (script.folder / "other.txt").write_bytes(saved(text))
    script.run_file(script.folder / "other.txt")
    assert (np.loadtxt(script.folder / f"{name}.wnd", comments="!") == clean).all()


def test_an_included_input_leaves_its_turbine_in_si(script):
    script.write("IEC.ipt", input_5("EWM50", **ENGLISH))
    wind = script('INCLUDE "IEC.ipt"').value("EDC+r")
    assert (wind.hub_height, wind.history.speed[0], wind.history.time[1]) == approx((295 / FEET, 39.4 / FEET, 30))


def test_all_gives_the_25_files_of_edition_2(script):
    files = run(script, input_4("ALL", sign="?") + "\nAny manual may follow.\n")
    assert len(files) == 25
    assert {"EOG_01_R", "EDC_50NO", "ECG_00_R", "ECD_00PR", "EWSV00_O", "EWSH00NR", "EWM_01N_"} < files.keys()
    sigma = 0.18 * (15 + 2 * 12) / 3
    assert files["EOG_01_R"][:, 7].max() == approx(0.74 * 4.8 * sigma / 1.2, abs=1e-3)
    assert files["EOG_50_R"][[0, 1, -2, -1], 0] == approx([0, 5, 19, 600])
    assert files["EDC_50NR"][-1, 2] == approx(-6.4 * math.degrees(math.atan(sigma / 12 / 1.2)), abs=1e-3)
    assert files["EWSH00NR"][:, 4].min() == approx(-2 * (2.5 + 1.28 * sigma * 2**0.25) / 12, abs=1e-3)
    assert files["ECG_00_R"][-1, [2, 7]] == approx([0, 15])
    assert files["EWM_01N_"][:, :3].tolist() == [[0, 52.5, -15], [600, 52.5, -15]]
    assert "unchecked" in script.warnings[0]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (input_4("EDC01", sign="BOTH", cut_out=0), {"EDC_01PR", "EDC_01NR"}),
        (input_4("EOG01", sign="?", rated=-1), {"EOG_01_O"}),
        (input_4("ECG", wind_class=9, category="Z", hub=0), {"ECG_00_R"}),
        (input_4("EWM50", rated="x", step=0), {"EWM_50P_"}),
        (input_4("ECD", rated=0), set()),
    ],
)
def test_version_4_heeds_only_the_lines_that_its_condition_uses(script, text, names):
    assert run(script, text).keys() == names


@pytest.mark.parametrize("change", [{"start": 595}, {"start": 590}, {"start": 0}, {"step": 0.0004}])
def test_times_always_rise(script, change):
    assert (np.diff(run(script, input_4("ECD", **change))["ECD_00PR"][:, 0]) > 0).all()


def test_version_4_in_english_units(script):
    table = run(script, input_4("ECD", units="ENGLISH", rated=40))["ECD_00PR"]
    assert table[-1, [1, 2, 7]] == approx([40, 18 * FEET, 15 * FEET], abs=1e-3)


def test_version_4_keeps_its_whole_steps_and_says_if_they_miss_the_end(script):
    script.run_file(script.write("IEC.ipt", input_4("EDC01", step=0.8, cut_out=0)))
    assert np.loadtxt("EDC_01PR.wnd", comments="!")[:, 0] == pytest.approx([0, *(5 + 0.8 * np.arange(9)), 600])
    assert "stops after 6.4 s of its 6 s" in script.warnings[0]
