import numpy as np
import pytest
from support.propid import AEROSTAR, at_point, deck, numbers, rows
from support.sessions import EXAMPLES, windlang_command

import windlang
from windlang.stdlib.units import FOOT, KILOWATT, MPH, POUND_FORCE

START = f"{AEROSTAR}DP 1 50.3 2.5 16 2\nDP 2 999 999 14 2\n"
PEAK = "NEWT1ISWP 300 70 8 40 1. 1 1 1 2 999 100"
AT_POINT = "RPM_DP 1\nPITCH_DP 1\nWIND_DP 1\n1D_SWEEP\n2D_SWEEP\n"


def test_the_manuals_first_design(script):
    history = script(f"{START}{PEAK} .05 .1\nIDES")["convergence"]
    np.testing.assert_allclose(history["residue"], [19.76599, 1.17902, 0.00012], atol=0.002)
    np.testing.assert_allclose(history["step"][1:], [-0.01705, -0.00105], atol=5e-6)
    assert "Prescribed: peak power (kW) = 70" in script.text and "step  -0.01705  clamp 0.05" in script.text
    assert script["rotor"].chord[-1] / (26.25 * FOOT) == pytest.approx(0.0654 - 0.01705 - 0.00105, abs=1e-5)


def test_the_manuals_dialogue(script):
    script.answers = ["3", "what?", "1\n", "0", "unused"]
    history = script(f"{START}{PEAK} .015\nIDES")["convergence"]
    np.testing.assert_allclose(history["residue"], [19.76599, 3.49121, 0.01712, 0.00003, 0], atol=0.002)
    np.testing.assert_allclose(history["step"][1:], [-0.015, -0.00309, -0.00002, 0], atol=5e-6)
    assert script.answers == ["unused"]


def test_the_menu_changes_clamps_and_stops_the_run(script):
    script.answers = ["99", "2", "1", "0", "1", "999"]
    script(f"{START}{PEAK} .01\nIDES\nchord = rotor.chord\nIDES\nreached = 1")
    assert script["convergence"]["step"][1] == pytest.approx(-0.005)
    assert "reached" not in script.session
    np.testing.assert_array_equal(script["rotor"].chord, script["chord"])


def test_answers_come_from_piped_input(tmp_path):
    (tmp_path / "peak.ipt").write_text(f"{START}{PEAK} .015\nIDES\n")
    shown = windlang_command("run", "peak.ipt", cwd=tmp_path, stdin="1\n0\n").stdout
    assert "Iteration 1" in shown and "Iteration 2" not in shown


def test_with_nobody_to_ask_it_converges_and_says_so(script):
    assert abs(script(f"{START}{PEAK}\nIDES")["convergence"]["residue"][-1]) < 5e-5 * 70
    assert "default tolerance, 5e-05" in script.text


@pytest.mark.parametrize("model", ["propid", "bem"])
@pytest.mark.parametrize(
    ("line", "measured", "target"),
    [
        ("NEWT1IDP 200 25 1 1 1 1 1 999", "sweep.power[1] / KW", 25),
        ("NEWT1IDP 202 1200 1 1 1 1 7 999", "sweep.thrust[1] / LBF", 1200),
        ("NEWT1IDP 204 0.2 1 1 1 1 4 1 1", "sweep.cp[1] / 2", 0.2),
        ("NEWT1IDP 205 0.4 1 1 1 1 3 1", "sweep.cp[1]", 0.4),
        ("NEWT1IDP 206 2500 1 1 1 1 6 999", "sweep.torque[1] / LBF / FT", 2500),
        ("NEWT1IDP 207 150 1 999 999 1 2 1", "sweep.rpm[1] * PI / 30 * 26.25", 150),
        (
            "NEWT1IDP 208 0.075 1 1 1 3 999 100",
            "sweep.thrust[1] / LBF / (0.002378 * (50.3 / 60)^2 * 52.5^4 * COSD(4)^2)",
            0.075,
        ),
        ("CONE 20\nNEWT1IDP 202 1050 1 1 1 1 5 999 5", "sweep.thrust[1] / LBF", 1050),
        ("NEWT1LDP 500 8 0.7 1 1 1 1 3 1", "span.cl[8]", 0.7),
        ("NEWT1LDP 501 7 0.25 1 1 1 2 7 999", "span.axial_induction[7]", 0.25),
        ("NEWT1LDP 502 6 4 1 1 1 3 6 999", "span.alpha[6]", 4),
        ("NEWT1LDP 505 9 1.2 1 1 1 2 9 999", "span.power[9] / KW", 1.2),
        ("NEWT1LDP 506 5 0.1 1 1 1 3 5 999", "span.cl[5] * span.chord[5] / rotor.tip_radius", 0.1),
        ("NEWT2SDDP 102 4 6 8 2\n1 3\n2 2.5\n1 1 1 2 100", "span.alpha[6] - span.alpha[8]", 2),
        ("NEWT2SDDP 101 9 10 8 1\n1 0\n1 1 1 1 100", "span.axial_induction[10] - span.axial_induction[8]", 0),
    ],
)
def test_a_later_analysis_finds_the_target_met(script, model, line, measured, target):
    script(f"{START}ROTOR_MODEL {model}\n{line}\nIDES\n{AT_POINT}")
    assert len(script["convergence"]) > 1
    assert script.value(measured) == pytest.approx(target, rel=1e-4, abs=1e-4)


@pytest.mark.parametrize(("code", "channel", "unit"), [(300, "power", KILOWATT), (302, "cp", 1), (304, "torque", 0)])
def test_a_peak_is_the_vertex_of_a_parabola(script, code, channel, unit):
    sweep = script(f"{START}RPM_DP 1\nPITCH_DP 1\nWIND_SWEEP 8 40 2 2\n2D_SWEEP")["sweep"]
    values, over = sweep[channel] / (unit or POUND_FORCE * FOOT), sweep["tsr"] if code == 302 else sweep["wind"] / MPH
    top = slice(values.argmax() - 1, values.argmax() + 2)
    parabola = np.polynomial.Polynomial.fit(over[top], values[top], 2)
    (vertex,) = parabola.deriv().roots()
    script(f"NEWT1ISWP {code} 0 8 40 2 1 1 1 1 3 1\nNEWT1ISWP 301 0 8 40 2 1 1 1 1 3 1\nIDES")
    assert script["convergence"]["value"][0] == pytest.approx(parabola(vertex))
    assert code == 302 or script["convergence"]["value"][1] == pytest.approx(vertex)


def test_growing_the_radius_keeps_chords_and_hub_in_feet(script):
    before = script(START)["rotor"]
    after = script("NEWT1IDP 200 25 1 1 1 1 7 999 2 .001\nIDES")["rotor"]
    assert after.tip_radius > before.tip_radius and after.hub_radius == pytest.approx(before.hub_radius)
    np.testing.assert_allclose(after.chord, before.chord)


def test_one_factor_scales_the_whole_step(script):
    lines = "NEWT1LDP 502 6 8 1 1 1 3 6 999 {}\nNEWT1LDP 502 7 6 1 1 1 3 7 999\nIDES\nRNEWT\n"
    steps = []
    for clamp in (0, 0.5):
        script.answers = ["1", "0"]
        steps.append(script(START + lines.format(clamp))["convergence"]["step"][2:])
    np.testing.assert_allclose(steps[1], steps[0] * 0.5 / abs(steps[0][0]))


def test_the_four_stages_of_section_8_2(script):
    span = script.run_file(EXAMPLES / "inverse-design.ipt")["span"]
    relative = [0.308, 0.302, 0.276, 0.218, 0.118, 0.042, 0, -0.03, -0.053]
    np.testing.assert_allclose(span["cl"][1:], 0.65 + np.array(relative), atol=2e-4)
    assert np.ptp(span["axial_induction"][1:]) < 2e-4
    assert script["sweep"]["power"].max() / KILOWATT == pytest.approx(75, abs=0.05)
    assert script["convergence"]["equation"].max() == 18


def test_chapter_10_reads_values_off_zero_targets(script):
    script.answers = ["0"]
    lines = "NEWT1ISWP 302 0.00 13 30 1. 1 1 1 1 3 1\nNEWT1IDP 201 0.00 1 1 1 1 3 1\nNEWT1LDP 501 5 0.00 1 1 1 1 3 1\n"
    script(f"{START}DRY\n{PEAK}\nIDES\nDRY\nRNEWT\n{lines}IDES\n{AT_POINT}")
    assert script["convergence"]["residue"][2] == pytest.approx(script["span"]["axial_induction"][4])
    assert script["span"]["pitch"][0] == 2.5 and script["rotor"].chord[0] == pytest.approx(0.1457 * 26.25 * FOOT)
    assert "only shows their values" in script.warnings[0] and not script.answers


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (f"{PEAK}\nNEWT1IDP 200 20 1 1 1 2 999 100", "variable is used twice"),
        ("NEWT1IDP 205 .4 1 1 1 1 3 1\nNEWT1IDP 204 .2 1 1 1 1 2 1", "target is used twice"),
        ("HUB .2\nNEWT1LDP 500 2 .8 1 1 1 1 3 1", "segment 2 is inside the hub"),
        ("IS2 9\nNEWT1LDP 500 8 .8 1 1 1 3 10 999", "segment 10 is outside IS1..IS2"),
        ("NEWT1LDP 500 11 .8 1 1 1 1 3 1", "no segment 11"),
        ("NEWT1IDP 200 20 1 1 3 1 3 1", "no design point 3"),
        ("NEWT1IDP 200 20 1 2 2 1 2 1", "pitch of design point 2 is the dummy"),
        ("NEWT1IDP 200 20 1 1 1 1 2 2", "rotor speed of design point 2 is the dummy"),
        ("NEWT1LDP 500 8 1.6 1 1 1 1 3 1", "above the maximum of segment 8, 1.548"),
        ("NEWT1LDP 500 8 1.1 1 1 1 1 3 1\nNEWT2SDDP 100 3 3 8 1\n1 .3\n1 1 1 2 100", "maximum of segment 3, 1.286"),
        ("NEWT2SDDP 100 7 9 8 1\n1 .1\n1 1 1 2 100", "relative to itself"),
    ],
)
def test_faults_are_found_before_iterating(script, lines, words):
    (error,) = script.session.check_file(script.write("faulty.ipt", f"{START}{lines}\nIDES\n"))
    assert words in error.message and error.location.text.startswith("NEWT")
    assert words in script.error(f"{START}{lines}\nIDES").message
    assert "Stage" not in script.text


@pytest.mark.parametrize(
    ("lines", "words", "variable"),
    [
        (f"ITERMAX 2\n{PEAK} .001 .1", "ITERMAX = 2", "the chord of all segments"),
        ("NEWT1ISWP 300 5 8 40 1 1 1 1 2 999 100 .05 .1", "negative chord at segment 10", "the chord of all segments"),
        ("NEWT1IDP 205 .4 1 1 1 1 6 999 0 .001", "singular", "the air density"),
        (
            "NEWT1IDP 200 20 1 1 1 1 3 1 0 .1\nNEWT1LDP 500 8 .8 1 1 1 1 4 2 0 .1",
            "singular",
            "wind speed of design point 2",
        ),
        ("NEWT1IDP 200 20 1 1 1 1 3 1 0 .1\nNEWT1IDP 206 2000 1 1 1 3 5 999 0 .1", "independently", "equation"),
    ],
)
def test_a_failure_names_its_cause_and_leaves_the_rotor(script, lines, words, variable):
    before = script(START)["rotor"]
    error = script.error(f"{lines}\nIDES")
    assert words in error.message and variable in error.message and error.hint
    assert script["rotor"] is before


def test_tolsp_takes_precedence_and_a_kind_without_it_goes_unchecked(script):
    script(f"{START}TOLSP1 19\n{PEAK} .05 1e-4\nNEWT2SDDP 100 9 9 8 1\n1 .2\n1 1 1 2 100 .5\nIDES")
    peak, lift = np.abs(script["convergence"]["residue"][-2:])
    assert 1 < peak < 19 and lift > 0.01
    assert "TOLSP2" in script.warnings[0]


def test_shear_in_a_design_is_a_warning(script):
    script(f"{START}WEXP .1\n{PEAK} .05 .1\nIDES")
    assert "wind shear" in script.warnings[0]


@pytest.mark.parametrize("reset", ["", "RNEWT\n"])
def test_zero_twist_moves_the_twist_into_the_pitch(script, reset):
    before = script(START + AT_POINT)["sweep"]["power"][0]
    script(f"{reset}ZERO_TWIST 0.8\n{AT_POINT}DUMP_PROPID")
    assert script["span"]["pitch"][0] == pytest.approx(2.5 + 2) and script["span"]["twist"][7] == pytest.approx(0.5)
    assert script["sweep"]["power"][0] == pytest.approx(before)
    assert "DP   2 999.0000000 999.0000000  14.0000000  2" in (script.folder / "FORT021.DAT").read_text()
    assert ["differ from PROPID" in each for each in script.warnings] == [True] * bool(reset)


def test_a_dump_pasted_back_gives_the_designed_rotor(script):
    design = f"CONE 20\nNEWT1IDP 202 1050 1 1 1 1 5 999 5 .01\nIDES\nRNEWT\n{PEAK} .05 .001\nIDES\n"
    deck(script, f"{START}{design}DUMP_PROPID\n{at_point(50.3, 2.5, 30)}WRITE_FILES 40")
    again = windlang.Session(script.folder / "again")
    pasted = AEROSTAR.partition("RHO ")[0] + (script.folder / "FORT021.DAT").read_text() + at_point(50.3, 2.5, 30)
    again.run(pasted, kind="propid")
    assert abs(again["rotor"].cone - 20) > 1
    assert again["sweep"]["power"][0] / KILOWATT == pytest.approx(
        numbers(script.folder / "FORT040.DAT")[0, 1], abs=1e-3
    )


def test_chapter_10_converges_on_its_own_blade(script):
    chord = [0.163175, 0.123109, 0.080087, 0.058116, 0.047366, 0.043629, 0.04073, 0.037054, 0.033025, 0.025503]
    twist = [29.2989, 15.0263, 8.5007, 5.1895, 3.2868, 2.2542, 1.1725, 0, -0.2953, -0.5866]
    airfoils = (EXAMPLES / "inverse-design.ipt").read_text(encoding="utf-8").partition("DP 1")[0]
    blade = f"BN 2\nCONE 6\nHUB 0.0652\nRD 44.75\nCH_TW\n{rows(zip(chord, twist, strict=True))}"
    points = "DP 1 65 0.687 999 2\nDP 2 999 999 18.356 2\nDP 3 999 999 15 2\n"
    lines = (
        "DRY\nNEWT1ISWP 300 365 30 50 1. 1 1 1 2 999 100 .05\nNEWT1ISWP 302 0.48 13 30 1. 1 1 1 1 3 1 2\nIDES\n"
        "NEWT1LDP 500 8 .65 1 1 2 1 4 2 1\n"
        f"NEWT2SDDP 100 2 7 8 6\n{rows(enumerate([0.308, 0.302, 0.276, 0.218, 0.118, 0.042], 1))}1 1 2 2 100 2\n"
        "NEWT2SDDP 100 9 10 8 2\n1 -.030\n2 -.053\n1 1 2 2 100 2\n"
        f"NEWT2SDDP 101 3 10 2 8\n{rows((row, 0) for row in range(1, 9))}1 1 3 1 100 .5\nDRY\nIDES\n"
    )
    analysis = "RPM_DP 1\nPITCH_DP 1\nWIND_SWEEP 13 50 1 2\n2D_SWEEP\nWIND_DP 3\n1D_SWEEP\n"
    deck(script, airfoils + blade + points + lines + analysis)
    assert "Stage 2, initial design" in script.text and "Stage 1" not in script.text
    assert script["sweep"]["power"].max() / KILOWATT == pytest.approx(365, abs=0.5)
    assert script["sweep"]["cp"].max() == pytest.approx(0.48, abs=0.001)
    assert np.ptp(script["span"]["axial_induction"][1:]) < 1e-4


@pytest.mark.parametrize("induction", [0.28, 0.32, 0.34])
def test_a_tolerance_finer_than_the_models_noise_is_met(script, induction):
    lines = "NEWT1IDP 200 20000  1 1 1  1 1 999  1 .001\nNEWT1IDP 207 140  1 1 1  1 2 1  1 .001\n"
    lines += f"NEWT1LDP 501 8 {induction}  1 1 1  2 999 100  .02 .001\nNEWT1LDP 500 8 .9  1 1 1  1 3 1  1 .001\n"
    lines += "NEWT2SDDP 102 3 7 8 1\n1 0\n1 1 1  2 100  2 .001\nNEWT2SDDP 101 9 10 8 1\n1 0\n1 1 1  1 100  .02 .001\n"
    script(f"{AEROSTAR}RD 850\nDP 1 1.55 2.5 16 2\nITERMAX 30\n{lines}IDES\n{AT_POINT}")
    assert script["convergence"]["value"][-11] == pytest.approx(20000, abs=0.001)
    assert script["sweep"]["power"][0] / KILOWATT == pytest.approx(20000, rel=1e-5)
    np.testing.assert_allclose(script["span"]["axial_induction"][7:], induction, atol=1e-5)
