"""Reading OpenFAST 4 and 5 models."""

import re

import numpy as np
import pytest
from support.openfast_model import edit, write_model


def change(folder, name, **values):
    for key, value in values.items():
        edit(folder / name, rf"^\S+(?= +{re.escape(key)} )", str(value))


@pytest.fixture
def folder(script):
    write_model(script.folder)
    return script.folder


def read(script, options=""):
    return script(f'turbine = TURBINE("aerostar.fst"{options})')["turbine"]


@pytest.mark.parametrize("version", [(5, 0), (4, 1)])
def test_values_reach_their_parts(script, version):
    write_model(script.folder, version)
    turbine = read(script)
    assert (turbine.model, turbine.free) == ("blades", ("speed", "yaw", "blades", "tower"))
    assert (turbine.rotor.cone, turbine.rotor.hub_height, turbine.blades.pitch) == (4, 18, 2.5)
    assert turbine.structure.structural_twist.tolist() == [8.4, 4.9, 0.5]
    assert (turbine.nacelle.nacelle_mass, turbine.nacelle.nacelle_centre) == (2500, (0.5, 0, 0.4))
    assert np.interp([1000, 1600], *turbine.drivetrain[:2]) == pytest.approx([64, 700], rel=1e-3)
    assert not script.warnings


def test_the_towers_damping_is_that_of_the_tower_alone(script, folder):
    turbine, height = read(script), (np.arange(8) + 0.5) / 8
    own = np.mean((320 - 140 * height) * (height**2 + 0.2 * height**3 - 0.2 * height**4) ** 2) * 17.5
    top = 2500 + 300 + 3 * turbine.blades.blade_mass
    assert turbine.tower.fore_aft_damping == pytest.approx(0.03 * np.sqrt(own / (own + top)))


def test_version_5_holds_the_pitch_that_servodyn_gives(script, folder):
    change(folder, "control.dat", **{"PitNeut(1)": 7})
    assert read(script).blades.pitch == 7
    change(folder, "aerostar.fst", CompServo=0)
    assert read(script).blades.pitch == 2.5
    assert "GenDOF without ServoDyn" in script.warnings[0]


def test_one_warning_lists_what_is_not_honoured(script, folder):
    change(folder, "aerostar.fst", CompHydro=1)
    change(folder, "structure.dat", PtfmSgDOF=True, TTDspFA=0.1, TwSSDOF1=False, TwSSDOF2=True, **{"PreCone(2)": -3})
    change(folder, "aero.dat", UA_Mod=3, TwrShadow=1)
    change(folder, "control.dat", PCMode=5, VSContrl=5, TimGenOf=20)
    assert "speed" not in read(script).free
    (warning,) = script.warnings
    listed = "CompHydro PtfmSgDOF TTDspFA TwSSDOF2 PreCone(2) UA_Mod TwrShadow PCMode VSContrl TimGenOf"
    assert [name for name in listed.split() if name not in warning] == []
    assert "pitch" in read(script, ', controller=CONTROLLER("nrel5mw")').free


def test_flags_lock_parts_and_drop_modes(script, folder):
    change(folder, "structure.dat", GenDOF=False, EdgeDOF=False, TwFADOF1=False, TwSSDOF1=False)
    turbine = read(script)
    assert (turbine.free, turbine.structure.edge_stiffness) == (("yaw", "blades"), None)
    assert script.value("SIMULATE(turbine, 8, duration=0.1).RotSpeed") == pytest.approx(50.3)


def test_a_run_takes_the_models_wind_and_the_yaw_that_it_is_given(script, folder):
    change(folder, "inflow.dat", HWindSpeed=9, RefHt=9, PLexp=0.2)
    read(script)
    run = script.value("SIMULATE(turbine, yaw=20, duration=1)")
    assert run["Wind1VelX"] == pytest.approx(9 * 2**0.2, rel=1e-6)
    assert run["NacYaw"] == pytest.approx(20, abs=0.2)
    script.write("ramp.wnd", "0 6 0 0 0 0 0 0\n1 16 0 0 0 0 0 0\n")
    change(folder, "inflow.dat", WindType=2, FileName_Uni='"ramp.wnd"')
    assert script.value("SIMULATE(turbine, duration=0.1).Wind1VelX[6]") == pytest.approx(6 + 50 * run["Time"][1])


def test_a_stall_regulated_rotor_starts_in_stall_and_not_running_away(script, folder):
    read(script)
    assert script.value("SIMULATE(turbine, 16, duration=0.1).RotSpeed[1]") < 1560 / 30


def test_a_new_stiffness_brings_new_modes(script, folder):
    read(script)
    script("uniform = TURBINE(turbine, blade_mass_density=20, flap_stiffness=2e6, structural_twist=0)")
    wanted = 3.516 * np.sqrt(2e6 / (20 * (8.001 - 1.20015) ** 4)) / (2 * np.pi)
    assert script.value("uniform.flap_frequency") == pytest.approx(wanted, rel=0.01)


@pytest.mark.parametrize(
    ("name", "values", "message"),
    [
        ("aerostar.fst", {"CompAero": 0}, "read from AeroDyn"),
        ("aerostar.fst", {"CompElast": 3}, "Simplified ElastoDyn"),
        ("structure.dat", {"TwrFile": '"none.dat"'}, "cannot find none.dat"),
        ("structure.dat", {"BldNodes": 0}, "at least 1"),
        ("structure.dat", {"Twr2Shft": -90}, "above the ground"),
        ("blade.dat", {"BldFl1Sh(2)": 2}, "add up to 2"),
        ("tower.dat", {"NTwInpSt": 1}, "the rows go on"),
        ("inflow.dat", {"WindType": 5}, "cannot be read"),
        ("inflow.dat", {"PropagationDir": 10}, "turns the wind"),
    ],
)
def test_a_fault_names_its_file(script, folder, name, values, message):
    change(folder, name, **values)
    error = script.error('SIMULATE(TURBINE("aerostar.fst"), duration=0.1)')
    assert message in error.message
    assert error.path.endswith(name)
