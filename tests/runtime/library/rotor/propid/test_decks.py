import numpy as np
import pytest
from support.propid import AEROSTAR, BLADE, CHORD, TWIST, at_point, deck, small_rotor
from support.sessions import EXAMPLES

import windlang
from windlang.runtime.session import events
from windlang.stdlib.units import FOOT, MPH

SMALL = small_rotor()
POINT = at_point(70, 2, 18)
BUILT = """
p = READ_POLAR("{polar}")
r = LINSPACE(0.6, 6, 9)
rotor = ROTOR(radius=r, chord=0.8 - 0.08*r, twist=20/r - 3, polars=p, blades=3, hub_radius=0.6, tip_radius=6)
""".format(polar=(EXAMPLES / "polars" / "tip.pd").as_posix())


def power(script):
    return script["sweep"]["power"][0]


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace("\n", "\r\n").encode() + b"\x1a",
        lambda text: text.replace("\n", "\r").encode("utf-16"),
        lambda text: f"! 15 °C\n{text}*\nRD 99".replace(" ", "\t").encode("cp1252"),
        lambda text: text.lower().replace("rd 20", "rd 2.0D+01 feet").encode("utf-8-sig"),
        lambda text: text.replace("\n", "  # remark\n\n! and a line\n").encode(),
        lambda text: text.replace("0.13 18", "   0.13,18").replace("NS_NSEC 5 1", "NS_NSEC 5.0, 1.0").encode(),
        lambda text: (text.replace("NS_NSEC 5 1\n", "") + "NS_NSEC 5 1\n2D_SWEEP").encode(),
    ],
)
def test_a_deck_reads_as_people_save_it(script, saved):
    expected = power(script(SMALL + POINT))
    (script.folder / "saved.ipt").write_bytes(saved(SMALL + POINT))
    session = windlang.Session(script.folder)
    session.run_file(script.folder / "saved.ipt")
    assert session["sweep"]["power"][0] == expected and not session.warnings


def test_blades_tables_and_families_can_have_any_size(script):
    lift = "".join(f"{alpha / 10} {0.3 + alpha / 100}\n" for alpha in range(-100, 120))
    blade = "".join(f"0.08 {10 / (1 + row / 20)}\n" for row in range(200))
    copies = "".join(f"{segment} 0 1\n" for segment in range(2, 201))
    lines = f"NS_NSEC 200 1\nIS2 200\nCH_TW\n{blade}AIRFOIL_MODE 1\n1 220 2\n{lift}-10 .01\n30 .3\n{copies}"
    script(f"{BLADE}{lines}RPM_FIXED 70\nPITCH_SWEEP 0 2.9 .1\nWIND_FIXED 18 2\n1D_SWEEP\nWRITE_FILES 85")
    assert len(script["span"]) == 200 * 30
    assert len((script.folder / "FORT085.DAT").read_text().splitlines()[-1]) == 7 + 8 * 30


def test_all_that_is_missing_is_listed(script):
    message = script.error(f"BN 3\n{POINT}").message
    assert all(keyword in message for keyword in ("RD", "CH_TW", "RHO", "AIRFOIL_MODE")) and "BN" not in message


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("LTIP 1\n", "", "left out: LTIP (no tip loss)"),
        ("LTIP 1", "LTIP 2", "2 turns this switch off"),
        ("IS1 1", "IS1 1.7", "1.7 counts as 1"),
        ("RHO 0.002378", "RHO 1.225", "looks like SI"),
        ("RD 20", "RD 20 ! radius (m)", "looks like SI, since its remark"),
        ("RD 20", "RD 6.1", "looks like SI, since the tip"),
        ("IS2 5", "IS2 4", "no load from there"),
        ("RD 20", "RD 20\n  CONE 30", "column 1"),
        ("RD 20", f"RD{' ' * 90}20", "column 82"),
        ("0.13 18", "1.3 18", "times the rotor's radius"),
        ("RD 20", "RD 20\nSKIP_UNKNOWN_WORDS\nFROBNICATE 1", "is skipped"),
    ],
)
def test_slips_are_warned_of(script, old, new, words):
    deck(script, SMALL.replace(old, new) + POINT)
    assert words in script.warnings[0]


def test_a_switch_left_out_is_0(script):
    lines = SMALL.replace("LTIP 1\nLHUB 1\nIBR 1\nISTL 1\nUSEAP 1\n", "")
    left_out = power(script(lines + at_point(70, 0, 12)))
    assert sum("left out" in each for each in script.warnings) == 1
    assert (
        power(script("LTIP 0\nLHUB 0\nIBR 0\nISTL 0\nUSEAP 0\n2D_SWEEP"))
        == left_out
        != power(script("IBR 1\n2D_SWEEP"))
    )


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("MODE 2", "propeller mode"),
        ("INCV 1", "propeller mode"),
        ("AIRFOIL_MODE 2\n.2 0 0 10 1 15 1 0", "AIRFOIL_MODE 2"),
        ("TIPMODE 3", "TIPMODE 3"),
        ("ATOL 1e-3", "ATOL above"),
        ("WRITE_FILES 61", "file 61"),
        ("NEWT1IDP 200 20 1 1 1 1 8 999", "1 8"),
        ("DU_MODEL 1 1 1 27", "DU_MODEL"),
        *((f"{name} 1", name) for name in ("StationRe", "AirfoilFileNames", "CLLOSS", "TIPEFF", "CATA", "DRAGEXP")),
    ],
)
def test_what_is_not_known_is_refused_by_name(script, line, name):
    message = script.error(f"SKIP_UNKNOWN_WORDS\n{line}", "propid").message
    assert name in message and "not supported" in message


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("0.055 -0.5\n", "", "row 5 of 5 of CH_TW"),
        ("5 0 1\n", "", "heading of table 5"),
        ("3 0 1", "3 0 4", "segment 4 has no table yet"),
        ("3 0 1", "2 0 1", "has its table already"),
        ("8 1.15", "-1 1.15", "does not rise"),
        ("IS2 5", "IS2 6", "IS2 is 6"),
        ("HUB 0.1", "HUB 0.1\nWEXP 0.2", "HH"),
        ("RPM_FIXED 70\nPITCH_FIXED 2", "RPM_SWEEP 60 70 5\nPITCH_SWEEP 0 2 1", "not both"),
        ("PITCH_FIXED 2", "DP 1 70 999 18 2\nPITCH_DP 1", "dummy"),
        ("WIND_SWEEP 18 18 0 2", "WIND_SWEEP 0 50 1e-12 2", "the limit is 1,000,000"),
        ("PITCH_FIXED 2\nWIND_SWEEP 18 18 0", "PITCH_SWEEP 0 9 .001\nWIND_SWEEP 1 50 .01", "the limit is 1,000,000"),
    ],
)
def test_faults_are_errors(script, old, new, words):
    assert words in script.error((SMALL + POINT).replace(old, new), "propid").message


def test_check_reports_each_fault_once_and_writes_nothing(script):
    text = SMALL.replace("RD 20", "RD abc").replace("0.11 9", "-0.11 9").replace("0.07 1", "0.07 x")
    errors = script.session.check_file(script.write("bad.ipt", f"{text}{POINT}WRITE_FILES 40 85 95\nDUMP_PROPID\n"))
    assert [error.location.text for error in errors] == ["RD abc", "-0.11 9", "0.07 x"]
    assert script.session.check_file(EXAMPLES / "variable-speed.in") == []
    assert not any(isinstance(event, events.Text | events.TableShown | events.Written) for event in script.events)


def test_ranges_are_used_up_but_the_winds_are_kept(script):
    script(
        f"{SMALL}RPM_FIXED 70\nPITCH_SWEEP 0 5 2\nWIND_SWEEP 10 30.7 10 2\n2D_SWEEP\nfirst = sweep\n1D_SWEEP\n2D_SWEEP"
    )
    np.testing.assert_array_equal(script["first"]["pitch"], np.repeat([0, 2, 4], 3))
    assert set(script["span"]["pitch"]) == {4} and set(script["span"]["wind"]) == {30 * MPH}
    np.testing.assert_array_equal(script["sweep"]["power"], script["first"]["power"][-3:])
    assert script.tables == []


def test_only_the_wind_unit_3_counts_the_cone(script):
    sweep = script(f"{SMALL}CONE 30\nPITCH_FIXED 0\nRPM_FIXED 70\nWIND_SWEEP 6 6 0 3\n2D_SWEEP")["sweep"]
    assert sweep["wind"][0] == pytest.approx(70 * np.pi / 30 * 20 * FOOT * np.cos(np.pi / 6) / 6)
    sweep = script("TSR_SWEEP 6 6 0\nWIND_SWEEP 30 30 0 0\n2D_SWEEP")["sweep"]
    assert sweep["rpm"][0] == pytest.approx(6 * 30 / 20 * 30 / np.pi)


def test_splines_stand_in_for_the_blades_columns(script):
    rotor = script(f"{SMALL}CHORD_RELATIVE 2\n0 0.1\n1 0\nCHORD_BASE 0.03\nTWIST_RELATIVE 2\n0.5 4\n1 -1")["rotor"]
    np.testing.assert_allclose(rotor.chord / (20 * FOOT), [0.12, 0.1, 0.08, 0.06, 0.04])
    np.testing.assert_allclose(rotor.twist, [8, 6, 4, 2, 0], atol=1e-12)


def test_the_rotor_is_in_si_with_its_hub_cut(script):
    rotor = script(SMALL)["rotor"]
    assert rotor.tip_radius == 20 * FOOT and rotor.density == pytest.approx(1.2256, abs=1e-4)
    np.testing.assert_allclose(rotor.radius / rotor.tip_radius, [0.15, 0.3, 0.5, 0.7, 0.9])
    np.testing.assert_allclose(rotor.width / rotor.tip_radius, [0.1, 0.2, 0.2, 0.2, 0.2])
    np.testing.assert_allclose([rotor.chord / rotor.tip_radius, rotor.twist], [CHORD, TWIST])


@pytest.mark.parametrize("include", ["aerostar-rotor.ipt", "family-rotor.in"])
def test_a_rotor_can_be_put_back(script, include):
    script(f'INCLUDE "{(EXAMPLES / include).as_posix()}"\nIS1 3\nCDFAC 1.5\n{at_point(40, 2, 20)}DUMP_PROPID')
    expected, dump = power(script), (script.folder / "FORT021.DAT").read_text()
    assert power(script("rotor = rotor\n2D_SWEEP")) == expected
    script(f"kept = rotor\n{small_rotor()}CDFAC 1\nrotor = kept\nBN 3\n2D_SWEEP\nDUMP_PROPID")
    assert power(script) == pytest.approx(expected, rel=1e-9)
    assert (script.folder / "FORT021.DAT").read_text() == dump


@pytest.mark.parametrize("model", ["propid", "bem"])
def test_lines_sweeps_and_designs_work_on_a_rotor_with_its_own_stations(script, model):
    plain = power(script(f"{BUILT}ROTOR_MODEL {model}\n{at_point(80, 0, 18)}"))
    assert 0.3 < script["sweep"]["cp"][0] < 16 / 27
    assert power(script("RHO (2 * rotor.density * FT^4 / LBF)\n2D_SWEEP")) == pytest.approx(2 * plain)
    script("RHO 0.002378\nDP 1 80 0 18 2\nNEWT1LDP 501 6 .25 1 1 1 2 6 999 .02 1e-5\nIDES\n1D_SWEEP\nWRITE_FILES 90 95")
    assert script["span"]["axial_induction"][5] == pytest.approx(0.25, abs=1e-5)
    assert script["rotor"].radius[4] == pytest.approx(3.3)
    assert "stations of its own" in script.error("DUMP_PROPID").message


def test_pause_and_beep(script):
    script.answers = ["", "left"]
    script("PAUSE\nBEEP")
    assert script.answers == ["left"] and script.events == [events.Beep()]


def test_the_manuals_deck_runs_through_runfiles(script):
    script.run_file(EXAMPLES / "RUNFILES.TXT")
    names = {path.name for path in script.folder.iterdir()}
    assert names == {f"FORT{number:03d}.DAT" for number in (40, 45, 50, 55, 75, 80, 85, 90, 95, 100)}
    assert script.tables[0]["wind"].tolist() == list(range(7, 51)) and script.warnings == []
    assert (EXAMPLES / "aerostar.ipt").read_text(encoding="utf-8").count(AEROSTAR.partition("MODE")[2]) == 1


def test_dummies_that_nothing_reads_are_taken(script):
    expected = power(script(f"{SMALL}HUB 0.2\nISTL 0\n{POINT}"))
    script(f"{SMALL.replace('0.13 18', '0 0')}HUB 0.2\nISTL 0\nDP 1 70 2 999 999\nRPM_DP 1\n2D_SWEEP")
    assert power(script) == expected and script.warnings == []
    assert "needs its unit" in script.error("DP 1 70 2 18 999").message
