import math

import numpy as np
import pytest
from support.propid import CHORD, at_point, deck, numbers, small_rotor
from support.sessions import Script

from windlang.stdlib.units import FOOT, KILOWATT, MPH, POUND_FORCE

SMALL = small_rotor()
CURVE = "RPM_FIXED 70\nPITCH_FIXED 2\nWIND_SWEEP 10 40 5 2\n2D_SWEEP\n"
VARIABLE_SPEED = "PITCH_FIXED 2\nTSR_SWEEP 6 6 0\nWIND_SWEEP 10 30 5 2\n2D_SWEEP\n"


def lines_of(script, number):
    return (script.folder / f"FORT{number:03d}.DAT").read_text().splitlines()


def file(script, number):
    return numbers(script.folder / f"FORT{number:03d}.DAT")


@pytest.mark.parametrize(
    ("name", "version", "written", "columns"),
    [
        ("a.ipt", None, "FORT050.DAT", ("wind", "cp")),
        ("a.IN", None, "ftn050.dat", ("tsr", "ct")),
        ("a.ipt", 5, "ftn050.dat", ("tsr", "ct")),
        ("a.in", 1, "FORT050.DAT", ("wind", "cp")),
    ],
)
def test_the_generation_decides_names_and_file_50(tmp_path, name, version, written, columns):
    sweep = deck(Script(tmp_path, propid_version=version), f"{SMALL}{CURVE}WRITE_FILES 50", name)["sweep"]
    first = sweep[columns[0]] / (MPH if columns[0] == "wind" else 1)
    np.testing.assert_allclose(numbers(tmp_path / written), np.c_[first, sweep[columns[1]]], atol=5e-5)


def test_curve_files_are_in_propids_units(script):
    sweep = script(f"{SMALL}{CURVE}WRITE_FILES 20 39 40 51")["sweep"]
    for number, channel, unit in ((20, "torque", POUND_FORCE * FOOT), (39, "rpm", 1), (40, "power", KILOWATT)):
        np.testing.assert_allclose(file(script, number), np.c_[10:41:5, sweep[channel] / unit], atol=5e-5)
    assert lines_of(script, 51)[0] == f"{10:12.4f}{sweep['thrust'][0] / POUND_FORCE:15.4f}"


def test_families_get_a_column_each_and_wrap_after_24(script):
    script(f"{SMALL}PITCH_FIXED 2\nRPM_SWEEP 50 79 1\nWIND_SWEEP 10 20 10 2\n2D_SWEEP\nWRITE_FILES 39 45")
    assert [len(line.split()) for line in lines_of(script, 39)] == [25, 6, 25, 6]
    assert [float(line[:12]) for line in lines_of(script, 45)[::2]] == [
        0,
        round(79 * math.pi / 30 * 20 / (20 * 88 / 60), 4),
    ]


def test_span_files(script):
    span = script(f"{SMALL}IS1 2\n{at_point(70, 2, 18)}WRITE_FILES 19 75 86 87 88 17 18")["span"]
    alpha, cl, cd = np.radians(span["alpha"]), span["cl"], span["cd"]
    assert lines_of(script, 19)[0] == "  0.100  1.0000" and lines_of(script, 75)[0] == "  0.100    0.0000"
    for number, values in (
        (86, CHORD * cl),
        (87, cl * np.cos(alpha) + cd * np.sin(alpha)),
        (88, cd * np.cos(alpha) - cl * np.sin(alpha)),
    ):
        np.testing.assert_allclose(file(script, number)[:, 1], values, atol=5e-5)
    last_wanted = [column[column != 0][-1] for column in file(script, 18).T[2:]]
    np.testing.assert_allclose(last_wanted, span["axial_induction"][1:], atol=1e-5)


def test_blade_files_go_on_to_the_tip_and_need_no_airfoils(script):
    script(SMALL.partition("AIRFOIL_MODE")[0] + "WRITE_FILES 94 95 99 7")
    assert lines_of(script, 94)[-1] == "      1.0000     0.04750"
    np.testing.assert_allclose(file(script, 95)[[0, -1]], [[2, 2.6], [20, 0.95]])
    np.testing.assert_allclose(file(script, 99)[-1], [20, -1.25])
    assert "no file 7" in script.warnings[0] and "2D_SWEEP" in script.error("WRITE_FILES 40").message


def test_a_cap_adds_its_corner_and_holds_the_rotor_speed(script):
    free = script(SMALL + VARIABLE_SPEED)["sweep"]["power"] / KILOWATT
    script(f"FIXPD 30 1\n{VARIABLE_SPEED}WRITE_FILES 39 40 51")
    corner = np.interp(30, free, range(10, 31, 5))
    winds = np.sort([*range(10, 31, 5), corner])
    np.testing.assert_allclose(file(script, 40), np.c_[winds, np.minimum(np.sort([*free, 30]), 30)], atol=5e-5)
    np.testing.assert_allclose(
        file(script, 39)[:, 1], np.minimum(winds, corner) * 88 / 60 * 6 / 20 * 30 / math.pi, atol=5e-5
    )
    np.testing.assert_array_equal(file(script, 51)[:, 1] == 0, free > 30)
    assert script["sweep"]["power"].max() == 30 * KILOWATT


def test_file_45_by_tip_speed_ratio(script):
    script(f"{SMALL}LCOL45\nVS_MODE\nPITCH_FIXED 2\nTSR_SWEEP 4 8 2\nWIND_SWEEP 18 18 1 2\n2D_SWEEP\nWRITE_FILES 45")
    np.testing.assert_allclose(file(script, 45), np.c_[[4, 6, 8], script["sweep"]["cp"]], atol=5e-5)


def test_annual_energy_of_a_level_curve(script):
    script(f"{SMALL}FIXPD 1\n{VARIABLE_SPEED}RKR_GAMMA 3 0.893\nGAEP 15 20 5 22 0.9")
    means = np.array([15, 20])
    share = np.exp(-((10 * 0.893 / means) ** 3)) - np.exp(-((25 * 0.893 / means) ** 3))
    np.testing.assert_allclose(numbers(script.folder / "gaep.dat"), np.c_[means, 8760 * 0.9 * share], atol=0.005)


def test_the_report(script):
    lines = (
        "REPORT_START\nREPORT_GEOMETRY 2\nREPORT_DP 1 1 1\nREPORT_1IDP 208 1 1 1\nREPORT_IDP 205\nREPORT_LDP 500 4\n"
    )
    deck(script, f"{SMALL}CONE 3\nDP 1 70 2 18 2\n{at_point(70, 2, 18)}{lines}REPORT_COMMENT All done\nREPORT_END")
    assert lines_of(script, 82) == [
        "************** Reporting On ************** (      1)",
        f"blade area (ft^2)         = {400 * np.mean(CHORD):12.3f}   (      2)",
        "blade rpm   (     1)      =       70.000   (      3)",
        "blade pitch (     1) (deg)=        2.000   (      4)",
        "blade xj    (     1)      =       18.000   (      5)",
        f"tip speed ratio           = {70 * math.pi / 30 * 20 / 26.4:12.3f}   (      6)",
        f"power coef                = {script['sweep']['cp'][0]:12.5f}   (      7)",
        f"local cl         (     4) = {script['span']['cl'][3]:12.3f}   (      8)",
        "All done                                   (      9)",
        "************** Reporting Off ************* (     10)",
        "",
    ]


def test_the_listings_elements_add_up_to_its_totals(script):
    script(
        f"{SMALL}PRINT_INPUT\nBE_DATA 1\nRPM_FIXED 70\nPITCH_FIXED 2\nWIND_FIXED 18 2\n2D_SWEEP\nBE_DATA 0\n2D_SWEEP"
    )
    listing = lines_of(script, 11)
    assert listing[3] == " blade radius, ft.: 20.00 rotor rpm:   0.0"
    assert sum("delta beta=  2.00  x=  5.55" in line for line in listing) == 1
    per_foot = np.array([line.split()[-3:] for line in listing[-8:-3]], float)
    thrust, _, torque, power = map(float, listing[-1].split()[-4:])
    np.testing.assert_allclose(3 * np.array([2, 4, 4, 4, 4]) @ per_foot[:, :2], [thrust, torque], rtol=3e-3)
    assert 3 * per_foot[:, 2].sum() == pytest.approx(power, abs=0.01)


def test_the_input_for_prop93(script):
    script(f"{SMALL}HUB 0.25\nDP 1 70 2 18 2\nDUMP_PROP93 1")
    rows = [[float(field) for field in line.split()] for line in lines_of(script, 22)]
    assert rows[:2] == [[20, 70, 0.002378], [3, 0, 0.25]] and rows[4] == [0.13, 18] and rows[9] == [1, 4, 4]
    assert rows[-5:-3] == [[2, 5], [2, 2, 0]] and rows[-1] == [18, 18, 0, 2]
    assert script.warnings == []


@pytest.mark.parametrize(
    ("name", "text", "written"),
    [
        ("study.wind", 'INCLUDE "a.ipt"\nWRITE_FILES 45', {"FORT040.DAT", "ftn045.dat"}),
        ("study.wind", 'INCLUDE "a.ipt"\nINCLUDE "more.wind"', {"FORT040.DAT", "ftn045.dat"}),
        ("study.wind", 'INCLUDE "propid.in"', {"FORT040.DAT"}),
        ("propid.in", "a.ipt\n", {"ftn040.dat"}),
        ("RUNFILES.TXT", "&ALFILES INFILE='a.ipt' &END\n", {"ftn040.dat"}),
    ],
)
def test_only_an_included_deck_keeps_its_generation_under_the_override(tmp_path, name, text, written):
    script = Script(tmp_path, propid_version=5)
    for other in {
        "a.ipt": f"{SMALL}{CURVE}WRITE_FILES 40",
        "more.wind": "WRITE_FILES 45",
        "propid.in": "a.ipt",
    }.items():
        script.write(*other)
    deck(script, text, name)
    assert {path.name for path in tmp_path.iterdir() if path.suffix.lower() == ".dat"} == written


@pytest.mark.parametrize(
    ("point", "change"),
    [
        ("70 3 18 2", "pitch of PITCH_DP 1 has changed from 2 to 3"),
        ("60 2 18 2", "RPM_DP 1 has changed from 70 to 60"),
        ("70 2 18 1", "WIND_DP 1 has changed from 18 mph to 18 m/s"),
    ],
)
def test_a_design_point_that_changes_before_its_sweep_is_reported_once(script, point, change):
    script(f"{SMALL}DP 1 70 2 18 2\nPITCH_DP 1\nRPM_DP 1\nWIND_DP 1\n1D_SWEEP")
    assert script.warnings == []
    span = script(f"DP 1 {point}\n1D_SWEEP\n1D_SWEEP")["span"]
    assert [span["rpm"][0], span["pitch"][0]] == [float(each) for each in point.split()[:2]]
    assert len(script.warnings) == 1 and change in script.warnings[0]


@pytest.mark.parametrize(
    ("lines", "warning"),
    [
        ("PITCH_FIXED 2\nRPM_SWEEP 60 70 10\nWIND_SWEEP 15 20 5 2\n2D_SWEEP\nWRITE_FILES 40 45 50", "last curve only"),
        (f"FIXPD 30\n{VARIABLE_SPEED}WRITE_FILES 40 51", "thrust of 0"),
        (f"{VARIABLE_SPEED}GAEP 20 20 0 60", f"{math.exp(-math.pi / 4 * 1.5**2) - math.exp(-math.pi / 4 * 9):.0%} of"),
        (f"FIXPD 3000\n{VARIABLE_SPEED}WRITE_FILES 45 51\nGAEP 20 20 0 30", None),
    ],
)
def test_outputs_that_would_mislead_are_reported(script, lines, warning):
    script(SMALL + lines)
    assert [warning in each for each in script.warnings] == ([True] if warning else [])


def test_tip_speed_and_its_ratio_are_reported_without_a_pitch(script):
    script(f"{SMALL}DP 1 70 999 18 2\nREPORT_1IDP 207 1 1 1\nREPORT_1IDP 208 1 1 1\nREPORT_1IDP 208 1 999 1")
    speed = 70 * math.pi / 30 * 20
    reported = [float(line[28:40]) for line in lines_of(script, 82)]
    np.testing.assert_allclose(reported, [speed, speed / 26.4, speed / 26.4], atol=5e-4)


@pytest.mark.parametrize("model", ["propid", "bem"])
@pytest.mark.parametrize(
    "lines",
    [
        "DP 1 70 2 1e-300 2\nREPORT_1IDP 205 1 1 1",
        "DP 1 1e-300 2 6 3\nREPORT_1IDP 205 1 1 1",
        "DP 1 70 2 18 2\nREPORT_1ISWP 301 1e-300 50 8 1 1 1",
        "DP 1 70 2 1e-300 2\nNEWT1IDP 205 .4 1 1 1 1 3 1\nIDES",
    ],
)
def test_a_wind_whose_coefficients_would_overflow_is_refused(script, model, lines):
    assert "too faint" in script.error(f"{SMALL}ROTOR_MODEL {model}\nBE_DATA 1\n{lines}").message
