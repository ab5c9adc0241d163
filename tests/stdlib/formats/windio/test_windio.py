import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.bem import VARIATIONS
from support.sessions import sample_texts

FILES = sample_texts("windio")
ONE, TWO = FILES["version1.yaml"], FILES["version2.yaml"]
MIDDLE = 20  # of the 41 stations


def read(script, text, options=""):
    script.write("turbine.yaml", text)
    return script.value(f'READ_ROTOR("turbine.yaml"{options})')


def lift_at_10(rotor, station):
    table = rotor.airfoils.polars(rotor)[station].tables[0]
    return np.interp(10, table.alpha, table.cl)


@pytest.mark.parametrize("text", [ONE, TWO])
def test_both_versions_give_the_same_rotor(script, text):
    rotor = read(script, text)
    assert (rotor.blades, rotor.hub_radius, rotor.tip_radius, rotor.hub_height) == (2, 1, 11, 30)
    assert_allclose([rotor.cone, rotor.tilt, rotor.twist[MIDDLE]], [3, 5, 10], rtol=1e-6)
    assert_allclose([rotor.radius[MIDDLE], rotor.chord[MIDDLE]], [6, 0.8])
    assert_allclose([lift_at_10(rotor, station) for station in (0, MIDDLE, 40)], [1.0, 1.2, 1.4], rtol=1e-6)
    assert list(rotor.airfoils.polars(rotor)[0].tables[0].alpha[[0, -1]]) == [-180, 180]


def test_the_air_comes_from_the_file_or_is_assumed_aloud(script):
    rotor = read(script, ONE)
    assert (rotor.density, rotor.viscosity, script.warnings) == (1.1, pytest.approx(1.5e-5), [])
    assert read(script, TWO).density == 1.225
    assert "air of sea level" in script.warnings[0]


def test_arguments_come_first(script):
    rotor = read(script, ONE, ", blades=3, hub_radius=2, cone=0")
    assert (rotor.blades, rotor.tip_radius, rotor.cone, script.warnings) == (3, 12, 0, [])


def test_a_downwind_rotor_cones_and_tilts_the_other_way(script):
    rotor = read(script, TWO.replace("Upwind", "Downwind"))
    assert (rotor.cone, rotor.tilt) == (-3, -5)


def test_a_stated_thickness_outweighs_the_airfoils_places(script):
    assert lift_at_10(read(script, TWO.replace("[0.3, 0.2]", "[0.25, 0.15]")), MIDDLE) == pytest.approx(1.4)


def test_airfoils_of_one_thickness_blend_by_place(script):
    assert lift_at_10(read(script, ONE.replace("thickness: 0.3", "thickness: 0.2")), 10) == pytest.approx(1.1)


@pytest.mark.parametrize("variation", ["CRLF", "CR", "BOM", "UTF-16", "Windows-1252", "Ctrl-Z"])
def test_it_reads_however_it_was_saved_or_named(script, variation):
    (script.folder / "turbine.txt").write_bytes(VARIATIONS[variation](ONE))
    assert script.value('READ_ROTOR("turbine.txt").tip_radius') == 11


def test_a_part_may_be_included(script):
    main, _, airfoils = TWO.rpartition("airfoils:\n")
    script.write("parts/airfoils.yaml", airfoils)
    assert lift_at_10(read(script, f"{main}airfoils: !include parts/airfoils.yaml"), 0) == 1


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("x: {grid: *ends, values: [0, 0]}", "x: {grid: *ends, values: [0, -1]}", "taken as straight"),
        ("rotor_diameter: 22", "rotor_diameter: 24", "diameter of 22 m"),
    ],
)
def test_what_is_left_out_is_said(script, old, new, words):
    read(script, ONE.replace(old, new))
    assert [words in warning for warning in script.warnings] == [True]


@pytest.mark.parametrize(
    ("text", "words", "line"),
    [
        (ONE.replace("[thick, thin]", "[thick, thinn]"), "no airfoil called thinn", 12),
        (ONE.replace("[1.2, 0.4]", "[1,2, 0,4]"), "4 values on a grid of 2", 13),
        (ONE.replace("0.34906585", "20"), "beyond 180", 14),
        (ONE.replace("0.05235988", "3"), "171.9 degrees", 21),
        (ONE.replace("    hub:", "\thub:"), "not valid YAML", 19),
        (TWO.replace("0.75, 0.25", "0.75, 0.75"), "add up to 1", 20),
        ("name: a plant's turbine\nrotor_diameter: 130\n", "no blade", 1),
        ("components: " + "[" * 500, "nested too deeply", 1),
    ],
    ids=range(8),
)
def test_a_fault_is_named_with_its_line(script, text, words, line):
    script.write("turbine.yaml", text)
    error = script.error('READ_ROTOR("turbine.yaml")')
    assert (words in error.message, error.line) == (True, line)
