"""OPENFAST with the real program, whichever version that is, on the example's model."""

import subprocess

import numpy as np
import pytest
from support.openfast import openfast_program
from support.openfast_model import edit, value_in, version_of, write_model
from support.sessions import EXAMPLES

import windlang

IEC = 'IEC class=2, category="A", hub_height=18, diameter=16, cut_in=4, rated=13, cut_out=25, start=0'
RIGID = '"FlapDOF1=False", "EdgeDOF=False", "TwFADOF1=False", "TwSSDOF1=False", "YawDOF=False", "DT=0.025"'


@pytest.fixture
def program(monkeypatch):
    monkeypatch.setenv("WINDLANG_OPENFAST", str(found := openfast_program()))
    return found


@pytest.fixture
def script(script, program):
    script.session["model"] = str(write_model(script.folder / "my model", version_of(program)))
    return script(IEC)


def run_folder(script):
    (folder,) = (script.folder / "openfast" / "aerostar").iterdir()
    return folder


def test_a_run_is_what_openfast_gives_by_hand_and_leaves_the_model_alone(script, program):
    model = script.folder / "my model"
    before = {path: path.read_bytes() for path in model.rglob("*.*")}
    table = script.value("OPENFAST(model, duration=0.5)")
    assert {path: path.read_bytes() for path in model.rglob("*.*")} == before
    assert script.warnings == []

    edit(model / "aerostar.fst", r"^30( +TMax)", r"0.5\1")
    subprocess.run([program, "aerostar.fst"], cwd=model, capture_output=True, check=True)
    by_hand = windlang.read_table(model / "aerostar.outb")
    assert (table.titles, table.units) == (by_hand.titles, by_hand.units)
    assert table["TwrBsMyt"] == pytest.approx(by_hand["TwrBsMyt"], abs=1e-4 * np.ptp(by_hand["TwrBsMyt"]))

    model.rename(script.folder / "gone")
    subprocess.run([program, "aerostar.fst"], cwd=run_folder(script), capture_output=True, check=True)
    assert np.array_equal(windlang.read_table(run_folder(script) / "aerostar.outb")["TwrBsMyt"], table["TwrBsMyt"])


@pytest.mark.parametrize("how", ["pitch=7, yaw=20, rpm=45", 'set=["BlPitch=7", "NacYaw=20", "RotSpeed=45"]'])
def test_pitch_yaw_and_speed_take_effect(script, how):
    table = script.value(f"OPENFAST(model, 8, duration=0.6, {how})")
    assert table["BldPitch1"] == pytest.approx(7, abs=1e-4)
    assert table["NacYaw"] == pytest.approx(20, abs=0.2)  # the spring's period is 0.3 s
    assert table["RotSpeed"][0] == pytest.approx(45)


@pytest.mark.parametrize(("wind", "generator"), [(5, "VSContrl=1"), (14, "VSContrl=1"), (9, "VSContrl=0")])
def test_a_run_starts_where_the_generator_balances_the_rotor(script, wind, generator):
    table = script.value(f'OPENFAST(model, {wind}, duration=1, set=[{RIGID}, "{generator}"])')
    generated = table["GenPwr"][0] / 0.92 * 1000
    assert generated == pytest.approx(table["RtAeroPwr"].mean(), rel=0.08)


@pytest.mark.parametrize(
    "wind",
    [
        "EWSV+12.0",
        "ECD+r",
        "TURBULENCE(9, duration=0.8, step=0.1)",
        "TURBULENCE(9, duration=4, step=0.1, ny=5)",
    ],
)
def test_openfast_sees_the_wind_that_windlang_has(script, wind):
    """Off the hub, where the reference height and length matter, and past the end of a period."""
    probe = '"WindVyiList=3", "WindVziList=24", "RefHt=50", "GenDOF=False"'
    edit(script.folder / "my model" / "inflow.dat", r"^\d+( +(RefHt_Uni|RefLength))", r"99\1", count=2)
    script(f"wind = {wind}\nrun = OPENFAST(model, wind, duration=2, set=[{RIGID}, {probe}])")
    u, v, _ = script["wind"].velocity(script["run"]["Time"], 0, 3, 24)
    assert np.ptp(u) > 0.2
    assert script["run"]["Wind1VelX"] == pytest.approx(u, abs=2e-3)
    assert script["run"]["Wind1VelY"] == pytest.approx(v, abs=2e-3)


def test_a_turbulent_load_case_covers_the_tower_and_knows_its_winds(script, monkeypatch):
    monkeypatch.setattr("windlang.stdlib.wind.turbulence._POINTS_A_SIDE", 5)
    script(f'runs = OPENFAST(model, DLC("1.2", speeds=8), duration=0.5, yaw=30, set=[{RIGID}])')
    assert (script["runs"].names, script["runs"].wind_speeds) == (("NTM8.0_seed1",), (8,))
    assert np.ptp(windlang.read_table(script["runs"].paths[0])["Wind1VelX"]) > 0.05
    assert script.warnings == ["each turbulent condition is run with one seed, and a design needs several"]


def test_a_swapped_blade_gives_its_own_power(script):
    script(f'INCLUDE "{(EXAMPLES / "aerostar-rotor.ipt").as_posix()}"\nROTOR_MODEL bem\nRD 22')
    still = f'set=[{RIGID}, "GenDOF=False", "TwrPotent=0"]'
    table = script.value(f"OPENFAST(model, 8, duration=0.2, rpm=60, pitch=2, rotor=rotor, {still})")
    expected = script.value("PERFORMANCE(rotor, wind=8, rpm=60, pitch=2)")["power"][0]
    assert table["RtAeroPwr"][-1] == pytest.approx(expected, rel=0.035)
    assert float(value_in(run_folder(script) / "structure.dat", "TipRad")) == pytest.approx(22 * 0.3048)
    assert any("stretched" in warning for warning in script.warnings)


def test_channels_go_to_their_modules_and_keep_long_names(script):
    nodal = '--- Nodes\n1 BldNd_BladesOut\n"ALL" BldNd_BlOutNd\n OutListAD\n"Alpha"\nEND\n'
    edit(script.folder / "my model" / "aero.dat", r"^-{80}\n", nodal)
    names = ["RtTSR", "TipDxc1", "BlPitchC1", "Wind1VelZ", "YawMomCom", "RotSpeed", "GenSpeed", "B1N1Alpha"]
    table = script.value(f"OPENFAST(model, 8, duration=0.1, channels={names})")
    assert [table.titles.count(name) for name in (*names, "AB1N002Alpha", "RotTorq")] == [1] * (len(names) + 2)
    assert table["GenSpeed"] == pytest.approx(30 * table["RotSpeed"], rel=1e-4)
    (warning,) = script.warnings  # NBlOuts is 0
    assert warning.endswith("zeros mean nothing: B1N1Alpha")


def test_a_fatal_error_comes_in_openfasts_words(script):
    error = script.error('OPENFAST(model, 8, duration=0.1, channels="RootMyb9")')
    stopped = "OpenFAST stopped during module initialization"
    assert error.message == f"8 m/s: {stopped}: RootMyb9 is not an available output channel."
    assert error.path == str(run_folder(script) / "openfast.log")


def test_a_model_of_another_version_is_pointed_out(script, program):
    write_model(script.folder / "my model", (4, 1) if version_of(program) >= (5, 0) else (5, 0))
    error = script.error("OPENFAST(model, 8, duration=0.1)")
    assert "Invalid" in error.message
    assert error.hint.startswith("this is OpenFAST {}.{},".format(*version_of(program)))


def test_an_unstable_run_fails_though_openfast_ends_normally(script):
    error = script.error(
        'OPENFAST(model, 8, duration=4, set=["DT=0.05", "TwrPotent=0", "FlapDOF2=True", "CompServo=0"])'
    )
    assert "OpenFAST ended normally, but" in error.message and "is not a number" in error.message
    assert not list(script.folder.rglob("result.outb"))
