"""Reading FAST 7 models."""

import re

import numpy as np
import pytest
from support.simulation import fast_files, write_fast_model

OWN_FILES = ("model.fst", "furl.dat", "blade.dat", "spd_trq.dat")


def read(script, **changes):
    write_fast_model(script.folder, **changes)
    return script('turbine = TURBINE("model.fst")')["turbine"]


def test_values_reach_their_parts(script):
    turbine = read(script)
    assert turbine.free == ("speed", "yaw", "furl")
    assert turbine.nacelle[:8] == (-0.5, 0.07, 0.3, -5, 0, 30, 0.1, 25)
    assert turbine.hinge == ((0.2, 0.07, 0.3), -40, 75, 1, 2, 0.3, 4000, 70, 200, 68, 3000, 1, 100, 0.5)
    assert turbine.tail.fin_polar.tables[0].cl[4] == 0.6
    assert turbine.drivetrain.generator_torque.tolist() == [0, 15.5, 60, 240, 240]
    assert not script.warnings


def test_a_uniform_blade_has_the_mass_and_frequency_of_a_cantilever(script):
    blades = read(script).blades
    assert blades.blade_mass == pytest.approx(5)
    assert blades.blade_inertia == pytest.approx(1.25 * sum(r**2 for r in (0.45, 0.95, 1.45, 1.95)))
    assert 2 * np.pi * blades.flap_frequency == pytest.approx(3.516 * np.sqrt(3000 / (2.5 * 2**4)), rel=1e-4)
    heavy_tip = read(script, **{f"TipMass({n})": 5 for n in (1, 2, 3)}).blades
    assert 2 * np.pi * heavy_tip.flap_frequency == pytest.approx(1.5573 * np.sqrt(3000 / (2.5 * 2**4)), rel=5e-3)
    assert read(script, FlapDOF1=False).blades.flap_frequency == 0


def test_the_wind_start_and_duration_come_from_the_files_unless_given(script):
    read(script)
    own, given = script.value("SIMULATE(turbine)"), script.value("SIMULATE(turbine, 7, rpm=150, yaw=0, duration=1)")
    first = ("uWind", "RotSpeed", "NacYaw", "TailFurl")
    assert [own[name][0] for name in first] == pytest.approx([8, 200, 5, 1.5])
    assert (own["Time"][-1], own["uWind"][-1]) == (2, 10)
    assert [given[name][0] for name in first] == pytest.approx([7, 150, 0, 1.5])


def test_a_missing_wind_file_matters_only_when_it_is_used(script):
    read(script, WindFile='"elsewhere.wnd"')
    script("run = SIMULATE(turbine, 8)")
    error = script.error("SIMULATE(turbine)")
    assert (error.message, error.line) == ("cannot find elsewhere.wnd", 10)
    assert [each.message for each in script.session.check_file("model.fst")] == [error.message]


def test_a_wind_file_may_be_named_by_its_root(script):
    read(script, WindFile='"wind/RAMP"')
    assert script.value("SIMULATE(turbine).uWind[1]") == 8


def test_one_warning_lists_what_is_not_honoured(script):
    read(
        script, EdgeDOF=True, PCMode=1, TimGenOf=30, StallMod="BEDDOES", TwrShad=0.1, RFrlDOF=True, **{"BlPitch(2)": 5}
    )
    (warning,) = script.warnings
    for name in ("EdgeDOF", "PCMode", "TimGenOf", "StallMod BEDDOES", "TwrShad", "RFrlDOF", "BlPitch(2)"):
        assert name in warning


def test_flags_lock_and_remove_parts(script):
    assert read(script, GenDOF=False, TFrlDOF=False).free == ("yaw",)
    assert read(script, GenDOF=False, VSContrl=1, VS_Rgn2K=9999.9).free == ("yaw", "furl")
    assert read(script, TFinMod=0).tail.fin_area == read(script, TFrlMod=0).hinge.down_spring == 0
    plain = read(script, Furling=False, FurlFile='"unused"')
    assert (plain.has_tail, plain.nacelle.shaft_offset) == (False, 0)


def test_the_fins_mass_joins_the_booms(script):
    tail = read(script, TFinMass=10, TFrlTilt=90).tail
    assert (tail.tail_mass, tail.tail_centre[0], tail.tail_inertia) == pytest.approx((40, 1.5, 60 + 10 * 1.9**2))


@pytest.mark.parametrize(
    ("control", "speeds", "torques"),
    [
        (1, [100, 250, 296, 300, 500], [8, 50, 100 * (296 - 300 / 1.1) / (300 - 300 / 1.1), 100, 100]),
        (0, [100, 198, 200, 204, 260], [-200, -50, 0, 100, 200]),
    ],
)
def test_fasts_simple_generators_become_tables(script, control, speeds, torques):
    drivetrain = read(script, VSContrl=control).drivetrain
    assert np.interp(speeds, drivetrain.generator_rpm, drivetrain.generator_torque) == pytest.approx(torques, abs=0.01)


def test_an_unknown_generator_locks_the_speed_and_says_so(script):
    assert "speed" not in read(script, VSContrl=0, GenModel=2).free
    assert "GenModel (the speed stays at RotSpeed)" in script.warnings[0]


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("a comment", "kg·m²").encode("cp1252"),
        lambda text: re.sub(" +", "\t", text).encode(),
        lambda text: text.upper().encode(),
        lambda text: re.sub('"(.*)"', r"“\1”", text).encode(),
        lambda text: re.sub(r"(\d\.\d+)(?=\s)", r"\1D+00", text).encode(),
        lambda text: text.replace("\n", "\n\n").encode() + b"\x1a",
    ],
    ids=["crlf", "cr", "bom", "utf-16", "cp1252", "tabs", "capitals", "curly quotes", "D exponents", "blank rows"],
)
def test_files_as_people_save_them_read_like_clean_ones(script, save):
    read(script)
    clean = script.value("SIMULATE(turbine, duration=0.2)")
    for name in OWN_FILES:
        (script.folder / name).write_bytes(save(fast_files()[name]))
    np.testing.assert_array_equal(script.value('SIMULATE(TURBINE("model.fst"), duration=0.2)').columns, clean.columns)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("model.fst", "90   GenEff", "190   GenEff", "at most 100"),
        ("model.fst", "-0.5   OverHang", "-0,5   OverHang", "decimal comma"),
        ("model.fst", "ADFile", "XDFile", "not the main file of a FAST 7 or OpenFAST model"),
        ("furl.dat", "2   TFinNFoil", "3   TFinNFoil", "no such airfoil"),
        ("furl.dat", "TFrlIner", "TFrlInr", "TFrlIner is missing"),
        ("blade.dat", "1.0      0.25", "0.9      0.25", "BlFract must rise from 0 to 1"),
        ("blade.dat", "2   NBlInpSt", "1   NBlInpSt", "the rows go on"),
        ("spd_trq.dat", "400", "150", "not above the one before"),
        ("spd_trq.dat", "15.5", "15,5", "decimal comma"),
        ("spd_trq.dat", "0 0.0", "0 O.0", "must be a number"),
    ],
)
def test_a_fault_names_its_file(script, name, old, new, message):
    write_fast_model(script.folder)
    script.write(name, fast_files()[name].replace(old, new, 1))
    error = script.error('TURBINE("model.fst")')
    assert message in error.message
    assert (script.folder / name).samefile(error.path)


def test_a_missing_torque_table_is_explained(script):
    write_fast_model(script.folder)
    (script.folder / "spd_trq.dat").unlink()
    assert "VSContrl 2" in script.error('TURBINE("model.fst")').hint
