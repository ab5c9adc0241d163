import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.interpolate import CubicSpline
from support.propid import BLADE, CHORD, at_point, deck, numbers, polar_text, viterna

import windlang
from windlang.stdlib.formats.polars.propid_polar import read_propid_polar
from windlang.stdlib.rotor.propid.curves import natural_spline
from windlang.stdlib.rotor.propid.stall_delay import angle_shifts

TABLE = [(-10, -0.7, 0.02), (0, 0.3, 0.01), (5, 0.8, 0.012), (12, 1.3, 0.02), (27.5, 1.3, 0.3)]
ALPHA, CL, CD = np.transpose(TABLE)
MOST_DRAG = 1.11 + 0.018 / (0.2 * CHORD[0] + 0.8 * CHORD[-1])
FAMILY = "AIRFOIL_FAMILY 2\n0 1 1\n1 2 0\nUSE_AIRFOIL_FAMILY 1\n"
SPANS = "RPM_FIXED 70\nPITCH_FIXED 0\nWIND_SWEEP 10 70 4 2\n1D_SWEEP\n"
CLEAN = polar_text({1e6: TABLE})


def family(script, before="", after="", inner=None, outer=None, line="0.2 12 3 1.3 6"):
    script.write("inner.pd", polar_text(inner or {1e6: TABLE}))
    script.write("outer.pd", polar_text(outer or inner or {1e6: TABLE}))
    return f"{BLADE}{before}AIRFOIL_MODE 4\n2\ninner.pd\n{line}\nouter.pd\n{line}\n{FAMILY}{after}"


def test_each_range_of_angles_follows_its_rule(script):
    span = deck(script, family(script) + SPANS)["span"]
    assert span["alpha"].min() < 5 and span["alpha"].max() > 30
    for alpha, cl, cd in zip(span["alpha"], span["cl"], span["cd"], strict=True):
        assert cl == pytest.approx(
            np.interp(alpha, ALPHA, CL) if alpha <= 15 else viterna(alpha, 15, 1.3, MOST_DRAG, True)
        )
        stalled = viterna(alpha, 27.5, 0.363, MOST_DRAG, False)
        assert cd == pytest.approx(np.interp(alpha, ALPHA, CD) if alpha <= 27.5 else stalled)


def test_lift_is_linear_in_reynolds_number_and_drag_in_its_logarithms(script):
    high = [(alpha, cl + 0.1, cd / 2) for alpha, cl, cd in TABLE]
    span = deck(script, family(script, inner={1e4: TABLE, 1e7: high}) + at_point(70, 2, 16))["span"]
    reynolds, alpha = span["reynolds"][2:], span["alpha"][2:]
    np.testing.assert_allclose(span["cl"][2:], np.interp(alpha, ALPHA, CL) + 0.1 * (reynolds - 1e4) / (1e7 - 1e4))
    along = np.log(np.log(reynolds) / np.log(1e4)) / np.log(np.log(1e7) / np.log(1e4))
    np.testing.assert_allclose(span["cd"][2:], np.interp(alpha, ALPHA, CD) * 0.5**along)


def test_airfoils_blend_by_the_uncut_centres(script):
    outer = {1e6: [(alpha, cl - 0.2, cd) for alpha, cl, cd in TABLE]}
    span = deck(script, family(script, outer=outer) + at_point(70, 4, 14) + "WRITE_FILES 14 96")["span"]
    centres = np.arange(0.1, 1, 0.2)
    np.testing.assert_allclose(span["cl"], np.interp(np.minimum(span["alpha"], 12), ALPHA, CL) - 0.2 * centres)
    np.testing.assert_allclose(numbers(script.folder / "FORT014.DAT"), np.c_[centres, 1 - centres, centres, [0.2] * 5])


@pytest.mark.parametrize(
    ("before", "after", "angle", "lift", "drag", "factor"),
    [
        ("", "BUMPCL 0.05\nBUMPCL 0.05\nBUMPCD 0.01\n", 0, 0.1, 0.01, 1),
        ("BUMPALPHA 1\n", "CDFAC 2\n", 1, 0, 0, 2),
        ("BUMPCL 0.1\nCDFAC 2\n", "BUMPALPHA 1\n", 0, 0, 0, 2),
    ],
)
def test_lines_change_the_polars_only_from_their_own_side(script, before, after, angle, lift, drag, factor):
    span = deck(script, family(script, before, after) + at_point(70, 2, 16))["span"]
    alpha = span["alpha"][2:] - angle
    np.testing.assert_allclose(span["cl"][2:], np.interp(alpha, ALPHA, CL) + lift)
    np.testing.assert_allclose(span["cd"][2:], factor * (np.interp(alpha, ALPHA, CD) + drag))
    assert sum("does nothing" in each for each in script.warnings) == (2 if "BUMPCL" in before else 0)


def test_corrigan_shifts_keep_the_slip_of_one_segment():
    def shift(ratio):
        return math.degrees(1.2 / (2 * math.pi)) * ((0.1778 * ratio**0.084 / 0.136) ** 1.5 - 1)

    nodes, centres = np.array([0, 0.05, 0.5, 0.6, 1]), np.arange(0.1, 1, 0.2)
    chords = [CHORD[0], CHORD[1], CHORD[2] - (CHORD[3] - CHORD[2]) / 2, CHORD[4] + (CHORD[4] - CHORD[3]) / 2]
    expected = [shift(0.5), *(shift(chord / node) for chord, node in zip(chords, nodes[1:], strict=True))]
    np.testing.assert_allclose(angle_shifts(1.5, np.full(5, 1.2), nodes, centres, np.array(CHORD)), expected)


def test_a_dump_keeps_all_that_shapes_the_polars(script):
    text = family(
        script, "CORRIGAN_EXPN 1\nBUMPALPHA 0.25\n", "BUMPCL 0.0125\nCDFAC 1.1\n", line="0.2125 11.0625 3 1.3 6"
    )
    delayed = deck(script, f"{text}{SPANS}DUMP_PROPID")["span"]
    pasted = BLADE.partition("RHO")[0] + (script.folder / "FORT021.DAT").read_text() + SPANS
    again = windlang.Session(script.folder)
    again.run_file(script.write("again.ipt", pasted))
    np.testing.assert_allclose(again["span"]["power"], delayed["power"], rtol=1e-12)
    again.run_file(script.write("plain.ipt", pasted.replace("CORRIGAN_EXPN   1.000", "CORRIGAN_EXPN 0")))
    assert again["span"]["cl"].max() < delayed["cl"].max() - 0.1


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda text: text + "CORRIGAN_EXPN 1\n", "before AIRFOIL_MODE"),
        (lambda text: "CORRIGAN_EXPN 1\n" + text.replace(" 1.3 6", ""), "clmax and insertion angle"),
        (lambda text: "CORRIGAN_EXPN 1\n" + text.replace("1 2 0\n", "1 1 0\n"), "an airfoil of its own"),
        (lambda text: text.replace("1 2 0\n", "1 3 0\n"), "names airfoil 3"),
        (lambda text: text.replace("1 2 0\n", "0.9 2 0\n"), "r/R = 1"),
        (lambda text: text.replace("1 2 0\n", "1 2 0.5\n"), "end at 0"),
        (lambda text: text.replace("USE_AIRFOIL_FAMILY 1", ""), "USE_AIRFOIL_FAMILY"),
        (lambda text: text.replace("AIRFOIL_MODE 4", "AIRFOIL_MODE 3"), "columns of this table are alpha, cl, cd"),
        (lambda text: text.replace("outer.pd", "outr.pd"), "cannot find outr.pd"),
    ],
)
def test_faulty_families_are_refused(script, change, words):
    assert words in script.error(change(family(script)) + SPANS, "propid").message


def test_polars_for_other_models_match_the_lookup_and_bridge_missing_drag(script):
    short = {1e6: TABLE[:-1]}
    span = deck(script, family(script, inner=short) + SPANS)["span"]
    assert any("past their polar's last row" in each for each in script.warnings)
    table = script["rotor"].airfoils.polars(script["rotor"])[0].tables[0]
    np.testing.assert_allclose(np.interp(span["alpha"], table.alpha, table.cl), span["cl"], atol=1e-3)
    assert span["cd"].min() == 0 and table.cd.min() == 0.01


@settings(derandomize=True, deadline=None, max_examples=30)
@given(st.lists(st.tuples(st.floats(0.05, 1), st.floats(-1, 1)), min_size=2, max_size=8))
def test_the_spline_is_scipys(nodes):
    widths, y = np.transpose(nodes)
    x, at = np.cumsum(widths), np.linspace(-0.5, widths.sum() + 0.5, 23)
    np.testing.assert_allclose(natural_spline(at, x, y), CubicSpline(x, y, bc_type="natural")(at), atol=1e-8)


@pytest.mark.parametrize(
    "raw",
    [
        CLEAN.replace("\n", "\r\n").encode() + b"\x1a",
        CLEAN.replace("\n", "\r").encode("utf-16"),
        CLEAN.replace("made up", "15 °C").replace(" ", "\t").encode("cp1252"),
        CLEAN.replace("1000000", "1.0D+06 ! Re\n\n# rows").replace(" ", ", ").encode("utf-8-sig"),
        polar_text({1e6: [(cl, cd, alpha) for alpha, cl, cd in TABLE]}).encode(),
    ],
)
def test_polar_files_read_as_people_save_them(tmp_path, raw):
    (tmp_path / "a.pd").write_bytes(raw)
    (table,) = read_propid_polar(tmp_path / "a.pd").tables
    assert table.reynolds == 1e6
    np.testing.assert_array_equal(np.c_[table.alpha, table.cl, table.cd], TABLE)


def test_an_angle_given_twice_is_a_step(script):
    stepped = polar_text({1e6: [*TABLE[:4], (12, 1.3, 0.1), TABLE[4]]})
    (table,) = read_propid_polar(script.write("a.pd", stepped)).tables
    np.testing.assert_allclose(np.interp([11.9999, 12.0001], table.alpha, table.cd), [0.02, 0.1], atol=1e-5)


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (CLEAN.replace("\n5\n", "\n6\n"), 10, "the file ends"),
        (CLEAN.replace("5 0.8", "-5 0.8"), 8, "does not rise"),
        (CLEAN.replace("0 0.3 0.01", "0 0,3 0,01"), 7, "three numbers"),
        (CLEAN.replace("\n5\n", "\n"), 5, "a row count"),
    ],
)
def test_faults_in_polar_files_are_placed(script, text, line, words):
    with pytest.raises(windlang.WindlangError, match=words) as caught:
        read_propid_polar(script.write("a.pd", text))
    assert caught.value.line == line


def test_blends_need_not_fall_and_an_overshoot_is_reported(script):
    nodes = "AIRFOIL_FAMILY 4\n0 1 1\n0.4 2 0.5\n0.6 1 0.52\n1 2 0\nUSE_AIRFOIL_FAMILY 2\n"
    outer = {1e6: [(alpha, cl - 0.2, cd) for alpha, cl, cd in TABLE]}
    span = deck(script, family(script, after=nodes, outer=outer) + at_point(70, 4, 14))["span"]
    level = CubicSpline([0, 0.4, 0.6, 1], [1, 0.5, 0.52, 0], bc_type="natural")([0.3, 0.5, 0.7])
    share_of_second = np.array([(1 - level[0]) / 0.5, (0.52 - level[1]) / 0.02, (0.52 - level[2]) / 0.52])
    np.testing.assert_allclose(span["cl"][1:4], np.interp(span["alpha"][1:4], ALPHA, CL) - 0.2 * share_of_second)
    assert not any("spline" in each for each in script.warnings)
    script("AIRFOIL_FAMILY 3\n0 1 1\n0.6 2 0.99\n1 1 0\nUSE_AIRFOIL_FAMILY 3\n1D_SWEEP")
    assert any("spline gives segment 1 a weight of -" in each for each in script.warnings)


def test_a_deck_in_another_folder_finds_polars_in_the_working_folder(script, monkeypatch):
    monkeypatch.chdir(script.folder)
    (script.folder / "decks").mkdir()
    script.write("decks/a.in", family(script) + at_point(70, 4, 14))
    span = deck(script, "decks/a.in\n", "propid.in")["span"]
    np.testing.assert_allclose(span["cl"][2:], np.interp(span["alpha"][2:], ALPHA, CL))
