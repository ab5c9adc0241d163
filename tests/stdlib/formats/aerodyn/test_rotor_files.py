import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from support.bem import (
    AERODYN_13,
    AERODYN_15,
    BLADE_15,
    ELASTODYN,
    NEW_AIRFOIL,
    ROTOR_FILES,
    VARIATIONS,
    sample_rotor,
    smooth_table,
    solved,
    write_files,
)
from support.sessions import EXAMPLES, Script

from windlang.stdlib.formats.common.nrel_input import InputFile
from windlang.stdlib.rotor.geometry import Polar

STRUCTURE = 'structure="frame/elastodyn.dat"'


@pytest.fixture
def files(script):
    write_files(script.folder, ROTOR_FILES)
    return script


@pytest.mark.parametrize("variation", VARIATIONS)
def test_all_three_versions_read_however_they_were_saved(script, variation):
    write_files(script.folder, ROTOR_FILES, VARIATIONS[variation])
    for name in ("v13.ipt", "v14.dat", "v15.dat"):
        rotor = script.value(f'READ_ROTOR("{name}", {STRUCTURE})')
        assert (rotor.blades, rotor.hub_radius, rotor.tip_radius, rotor.cone, rotor.tilt) == (2, 0.5, 4.5, 3, 30)
        assert (rotor.density, rotor.viscosity, rotor.hub_height) == (1.1, 1.5e-5, pytest.approx(18.5))
        assert (rotor.tip_loss, rotor.hub_loss, rotor.swirl) == (True, False, True)
        assert [table.reynolds for table in rotor.airfoils.polars(rotor)[-1].tables] == [5e5, 1.5e6]
        assert_allclose([rotor.chord[-3:], rotor.twist[-3:]], [[0.5, 0.4, 0.25], [12, 5, 1]])
        if name == "v15.dat":
            assert_allclose([rotor.radius, rotor.width], [[0.54, 1.5, 3, 4.46], [0.5, 1.23, 1.48, 0.75]])
        else:
            assert_allclose([rotor.radius, rotor.width], [[1.5, 3, 4], [2, 1, 1]])
    assert not script.warnings


@pytest.mark.parametrize(
    "main",
    [
        ELASTODYN + '"v13.ipt"  ADFile - aerodynamics',
        '"frame/elastodyn.dat"  EDFile\n"v15.dat"  AeroFile\n1.3  AirDens',
    ],
)
def test_a_fast_file_leads_to_all_that_is_needed_and_arguments_come_first(files, main):
    files.write("turbine.fst", main)
    rotor = files.value('READ_ROTOR("turbine.fst", tilt=4)')
    assert (rotor.blades, rotor.hub_radius, rotor.cone, rotor.tilt, rotor.density) == (2, 0.5, 3, 4, 1.1)
    assert not files.warnings


def test_default_air_comes_from_the_fast_file(files):
    files.write("v15.dat", AERODYN_15.replace("1.1  AirDens", '"default"  AirDens'))
    files.write("turbine.fst", '"frame/elastodyn.dat"  EDFile\n"v15.dat"  AeroFile\n1.3  AirDens')
    assert files.value('READ_ROTOR("turbine.fst").density') == 1.3


def test_nothing_is_assumed_in_silence(files):
    assert files.value('READ_ROTOR("v13.ipt").blades') == 3
    assert "3 blades and no cone" in files.warnings[0]
    assert "hub radius" in files.error('READ_ROTOR("v15.dat")').message
    assert files.value('READ_ROTOR("v15.dat", blades=4, hub_radius=1, cone=0).tip_radius') == 5
    assert len(files.warnings) == 1


def test_a_neighbour_fills_in_only_if_it_fits_and_is_alone(files):
    files.write("longer.dat", ELASTODYN.replace("4.5", "6.5"))
    files.write("frame.dat", ELASTODYN)
    rotor = files.value('READ_ROTOR("v15.dat")')
    assert (rotor.blades, rotor.hub_radius, rotor.cone, rotor.tilt) == (2, 0.5, 3, 0)
    assert "frame.dat fills in" in files.warnings[0]
    files.write("rival.dat", ELASTODYN.replace("2  NumBl", "3  NumBl"))
    assert "hub radius" in files.error('READ_ROTOR("v15.dat")').message


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("v13.ipt", AERODYN_13.replace("ReNum", ""), "only the first of these 2 tables"),
        ("v13.ipt", AERODYN_13.replace("PRANDtl", "GTECH"), "stands in for GTECH"),
        ("v15.dat", AERODYN_15.replace("2  AFTabMod", "1  AFTabMod"), "only the first of these 2 tables"),
        ("blade.dat", BLADE_15.replace("2.5  0.0", "2.5  0.1"), "taken as straight"),
        ("blade.dat", BLADE_15 + "4.1 0 0 0 1 0.2 1", "rows from here on are left out"),
    ],
)
def test_what_is_left_out_is_said(files, name, text, words):
    files.write(name, text)
    files(f'READ_ROTOR("v13.ipt", {STRUCTURE})\nREAD_ROTOR("v15.dat", {STRUCTURE})')
    assert [words in warning for warning in files.warnings] == [True]


@pytest.mark.parametrize(
    ("old", "new", "words", "line"),
    [
        ("SI ", "ENGLISH ", "must be SI", 2),
        ("1.1 ", "1,1 ", "decimal comma", 15),
        ("old.dat", "olt.dat", "cannot find", 19),
        ("3  BldNodes", "2147483648  BldNodes", "the file ends", 20),
        ("0.40  1", "0.40  2", "no such airfoil", 23),
        ("0.40  1", "-0.40  1", "at least 0", 23),
        ("3.0  5.0", "3.3  5.0", "does not adjoin", 23),
        ("4.0  1.0  1.0", "4.5  1.0  2.0", "tip radius of 5.5 m, not 4.5", None),
    ],
)
def test_a_fault_is_named_with_its_line(files, old, new, words, line):
    files.write("v13.ipt", AERODYN_13.replace(old, new))
    error = files.error(f'READ_ROTOR("v13.ipt", {STRUCTURE})')
    assert (words in error.message, error.line) == (True, line)


@settings(derandomize=True, deadline=None, max_examples=15, phases=[Phase.generate])
@given(
    st.fixed_dictionaries(
        {
            "blades": st.sampled_from([1, 2, 2.5]),
            "hub_radius": st.floats(0, 1.5),
            "cone": st.floats(-10, 10),
            "tilt": st.floats(-10, 10),
            "shear": st.floats(0, 0.3),
            "hub_height": st.floats(11, 90),
            "sectors": st.integers(1, 6),
            "density": st.floats(0.5, 2),
            "hub_loss": st.booleans(),
            "swirl": st.booleans(),
            "name": st.text(max_size=12) | st.just("4 NumBl\n9 AirDens"),
        }
    )
)
def test_a_saved_rotor_reads_back(changes):
    rotor = sample_rotor(Polar((smooth_table(3e5, 0.8), smooth_table(2e6)), changes["name"]), **changes)
    with tempfile.TemporaryDirectory() as folder:
        script = Script(folder)
        script.session["blade"] = rotor
        back = script('SAVE blade, "my rotor.dat"').value('READ_ROTOR("my rotor.dat")')
    assert all(warning.startswith("AeroDyn ") for warning in script.warnings)
    assert ("AeroDyn cannot run 2.5 blades" in script.warnings) == (rotor.blades == 2.5)
    rotor = replace(rotor, hub_loss=rotor.hub_loss and rotor.hub_radius > 1e-5)  # no hub has no loss
    for name in ("tip_radius", "radius", "width", "chord", "twist", *changes.keys() - {"name"}):
        assert_allclose(getattr(back, name), getattr(rotor, name), rtol=1e-11, atol=1e-11)
    assert_allclose(solved(back, 10, [30, 70]).power, solved(rotor, 10, [30, 70]).power, rtol=1e-9)


def test_a_propid_design_keeps_its_performance(script):
    script(f'INCLUDE "{EXAMPLES / "aerostar-rotor.ipt"}"\nSAVE rotor, "design"')
    script('DEF power(r) = PERFORMANCE(r, wind=[5, 10, 20], rpm=50.3, pitch=2.5, model="bem").power')
    assert_allclose(script.value('power(READ_ROTOR("design/AeroDyn.dat"))'), script.value("power(rotor)"), rtol=1e-9)


def test_edited_nodes_outweigh_the_saved_widths(script):
    script.session["blade"] = sample_rotor()
    blade = Path(script('SAVE blade, "r.dat"').folder, "r_blade.dat")
    blade.write_text(blade.read_text().replace(" 5.5 ", " 5.6 "))
    assert 6.6 in script.value('READ_ROTOR("r.dat").radius')
    assert "have changed" in script.warnings[0]


def test_weio_reads_what_is_saved(script):
    weio = pytest.importorskip("weio")
    script.session["blade"] = rotor = sample_rotor(density=1.1)
    script('SAVE blade, "r.dat"')
    main = weio.read("r.dat")
    assert (main["AirDens"], main["TipLoss"], main["AFNames"]) == (1.1, True, ['"r_airfoil01.dat"'])
    nodes = weio.read(main["ADBlFile(1)"].strip('"'))["BldAeroNodes"]
    assert_allclose(nodes[:, 0], [0, *(rotor.radius - 1), 9])
    assert_allclose(nodes[1:-1, 4:7].T, [rotor.twist, rotor.chord, np.ones(8)])
    table = smooth_table()
    assert_allclose(weio.read("r_airfoil01.dat")["AFCoeff"].T, [table.alpha, table.cl, table.cd])


def test_saving_spares_inputs_and_refuses_other_formats(files):
    files(f'r = READ_ROTOR("v15.dat", {STRUCTURE})')
    assert "is an input" in files.error('SAVE r, "v15.dat"').message
    assert not (files.folder / "v15_blade.dat").exists()
    assert "cannot be saved as .csv" in files.error('SAVE r, "r.csv"').message


def read_15(files, **texts):
    """The rotor of version 15, with other texts for its `main`, `blade` or `airfoil` file."""
    for part, text in texts.items():
        files.write({"main": "v15.dat", "blade": "blade.dat", "airfoil": "Foils/new.dat"}[part], text)
    return files.value(f'READ_ROTOR("v15.dat", {STRUCTURE})')


@pytest.mark.parametrize(
    ("old", "new"),
    [
        *(("1.1  AirDens", f"{mark} 1.3  AirDens\n{mark}1.4  AirDens\n1.1  AirDens") for mark in "!#%"),
        ("A made-up rotor", "Lower AirDens than at sea level"),
        ('.dat"', '.dat   "'),
        ('"Foils/new.dat"  AFNames - names', "@Foils/list.txt"),
        ('"blade.dat"  ADBlFile(1) - blade\n"blade.dat"  ADBlFile(2) - blade', 'False  UseBlCm\n"blade.dat"'),
    ],
)
def test_the_main_file_reads_as_in_openfast(files, old, new):
    files.write("Foils/list.txt", '"Foils/new.dat"')
    assert read_15(files, main=AERODYN_15.replace(old, new)).density == 1.1
    assert not files.warnings


def test_blade_columns_are_found_by_their_titles(files):
    lines = [line.split("  ") for line in BLADE_15.splitlines()]
    turned = "\n".join("  ".join(cells[::-1] if len(cells) == 7 else cells) for cells in lines)
    rotor = read_15(files, blade=turned)
    assert_allclose([rotor.chord, rotor.twist], [[0.55, 0.5, 0.4, 0.25], [14, 12, 5, 1]])
    files.write("blade.dat", turned.replace("BlChord", "BlCord"))
    assert "no column is titled BLCHORD" in files.error(f'READ_ROTOR("v15.dat", {STRUCTURE})').message


def test_a_flap_is_taken_at_rest(files):
    airfoil = NEW_AIRFOIL.replace("1.5  Re", "0.5  Re").replace("0  UserProp", "-1  UserProp", 1)
    airfoil = airfoil.replace("\n0  UserProp", "\n4  UserProp")
    rotor = read_15(files, main=AERODYN_15.replace("2  AFTabMod", "3  AFTabMod"), airfoil=airfoil)
    assert rotor.airfoils.polars(rotor)[0].tables[0].cl[3] == pytest.approx(0.8 * 1.4 + 0.2 * 1.5)
    assert not files.warnings
    assert files.value('READ_POLAR("Foils/new.dat").cl[4]') == pytest.approx(1.42)
    assert "at rest" in files.warnings[0]


@pytest.mark.parametrize("call", ['"tidal.fst"', '"v15.dat", structure="tidal.fst"'])
def test_a_water_turbine_on_a_simplified_structure(files, call):
    files.write("v15.dat", AERODYN_15.replace("1.1  AirDens", '"default"  AirDens'))
    files.write("frame/sed.dat", ELASTODYN.replace("PreCone(1)", "PreCone"))
    files.write("tidal.fst", '1  MHK\n1.3  AirDens\n1025  WtrDens\n"frame/sed.dat"  EDFile\n"v15.dat"  AeroFile')
    rotor = files.value(f"READ_ROTOR({call})")
    assert (rotor.density, rotor.cone) == (1025, 3)


def test_blades_that_differ_are_named(files):
    files.write("frame/elastodyn.dat", ELASTODYN + "-4  PreCone(2)\n9  PreCone(3)")
    read_15(files, main=AERODYN_15 + '"other.dat"  ADBlFile(3)')
    assert [warning.split()[4] for warning in files.warnings] == ["cones,", "files,"]


def test_each_version_of_openfast_gets_the_lines_that_it_needs(script):
    script.session["blade"] = sample_rotor(blades=5, hub_radius=0.0, chord=np.linspace(1, 0, 8))
    script('SAVE blade, "r.dat"')
    for name, needs_buoyancy in (("r.dat", False), ("r_v4.dat", True)):
        main = InputFile(script.folder / name)
        assert ("Buoyancy" in main, main.flag("HubLoss")) == (needs_buoyancy, False)
        assert all(key in main for key in ("NacelleDrag", "NacArea", "NacCd", "NacDragAC", "ADBlFile(5)"))
    assert np.loadtxt("r_blade.dat", skiprows=6)[:, 5].min() > 0
