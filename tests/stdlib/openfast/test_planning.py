"""The inputs that a run gets, and what is refused before one starts."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from support.openfast_model import edit, value_in, write_model

from windlang import WindlangError
from windlang.stdlib.formats.aerodyn.aerodyn_rotor import read_rotor
from windlang.stdlib.openfast.changes import Change
from windlang.stdlib.openfast.planning import Case, Variant, plan_runs
from windlang.stdlib.rotor import bem
from windlang.stdlib.rotor.solution import OperatingPoints
from windlang.stdlib.wind.field import FullField, Grid, Packed
from windlang.stdlib.wind.uniform import History, UniformWind

COMPILED = ("PCMode=5", "VSContrl=5", "DLL_FileName=servo/libdiscon.so", "DLL_InFile=servo/DISCON.IN")
ROSCO = """! A controller's settings
157.08  ! PC_RefSpd - rad/s
0.0349  ! PC_FinePit - rad
94.248  ! VS_MinOMSpd - rad/s
300     ! VS_RtTq - N m
5.5     ! VS_TSRopt
"../tables/cp.txt"  ! PerfFileName
"unused"  ! DLL_FileName - of a further controller
"""


class Bench:
    def __init__(self, folder):
        self.model = write_model(folder / "model")
        self.folder = self.model.parent
        self.warnings = []

    def write(self, name, text):
        (self.folder / name).parent.mkdir(exist_ok=True)
        (self.folder / name).write_text(text)

    def plan(self, *changes, wind=8.0, rated_wind=None, rpm=None, pitch=None, yaw=None, **variant):
        return plan_runs(
            self.model,
            [Case(wind, rpm, pitch, yaw)],
            Variant(changes=[Change.of(text) for text in changes], **variant),
            self.model.with_name("tower.dat"),  # any file will do for a program that is not started
            self.folder.parent,
            rated_wind=rated_wind,
            warn=lambda message, *rest: self.warnings.append(message),
        )

    def inputs(self, *changes, **options):
        plan = self.plan(*changes, **options)
        return plan.copy.write(plan.runs[0].folder, plan.runs[0].edits).parent

    def start(self, *changes, **options):
        structure = self.inputs(*changes, **options) / "structure.dat"
        return float(value_in(structure, "RotSpeed")), float(value_in(structure, "BlPitch(3)"))

    def error(self, *changes, **options):
        with pytest.raises(WindlangError) as caught:
            self.plan(*changes, **options)
        return caught.value


@pytest.fixture
def bench(tmp_path):
    return Bench(tmp_path)


@pytest.fixture
def compiled(bench):
    bench.write("servo/libdiscon.so", "a library")
    bench.write("servo/DISCON.IN", ROSCO)
    bench.write("tables/cp.txt", "0.1 0.2")
    return bench


def test_a_key_is_set_in_whichever_file_has_it_and_nothing_else_changes(bench):
    changes = ("gendof = false", "AdjBlMs=1.25", "TPitManS=3", "control:DT=0.02", "DT=0.005", "WindVziList=18, 20")
    folder = bench.inputs(*changes, wind=None)
    assert value_in(folder / "structure.dat", "GenDOF") == "false"
    assert [value_in(folder / "control.dat", f"TPitManS({blade})") for blade in (1, 2, 3)] == ["3"] * 3
    assert [value_in(folder / name, "DT") for name in ("aerostar.fst", "control.dat", "structure.dat")] == [
        *("0.005", "0.02", '"default"')
    ]
    assert value_in(folder / "inflow.dat", "WindVziList") == "18, 20"
    assert (folder / "blade.dat").read_text() == (bench.folder / "blade.dat").read_text().replace(
        "1                  AdjBlMs", "1.25               AdjBlMs"
    )


def test_the_air_changes_also_where_a_module_overrules_the_main_file(bench):
    edit(bench.folder / "aero.dat", '^"default"( +AirDens)', r"1.2\1")
    folder = bench.inputs("AirDens=1.1", "KinVisc=2e-5")
    assert [value_in(folder / "aero.dat", key) for key in ("AirDens", "KinVisc")] == ["1.1", '"default"']
    assert value_in(folder / "aerostar.fst", "AirDens") == "1.1"


def test_one_blade_can_be_set_apart_from_the_pitch(bench):
    folder = bench.inputs("BlPitch(2)=9", pitch=4)
    for name, key in (("structure.dat", "BlPitch"), ("control.dat", "PitNeut")):
        assert [value_in(folder / name, f"{key}({blade})") for blade in (1, 2, 3)] == ["4", "9", "4"]


@pytest.mark.parametrize(
    ("changes", "options", "message", "hint"),
    [
        (["GenDOFF=False"], {}, "the model has no key GenDOFF", "did you mean GenDOF?"),
        (["StrcTwst=3"], {}, "the model has no key StrcTwst", ""),
        (["CompServo=0", "VS_RtTq=5"], {}, "the model has no key VS_RtTq", ""),
        (["towr.dat:AdjTwMa=2"], {}, "the model uses no file called towr.dat", "did you mean tower.dat?"),
        (["OutFile=2"], {}, "OutFile is a key of structure.dat and control.dat", '"structure.dat:OutFile=2"'),
        (["GenDOF=fixed"], {}, "GenDOF must be True or False", ""),
        (["HubMass=1,5"], {}, "HubMass must be a number", "decimal point"),
        (["HubMass"], {}, "is not a key, = and a value", ""),
        (["HubMass=1", "hubmass=2"], {}, "HubMass is set twice", ""),
        (["TMax=5"], {"duration": 6}, "TMax comes from duration=", ""),
        (["RotSpeed=5"], {"rpm": 6}, "RotSpeed comes from rpm=", ""),
        (["WindType=2"], {}, "WindType comes from the wind", ""),
        (["OutFileFmt=1"], {}, "OutFileFmt comes from OPENFAST", ""),
        (["TwrFile=towr.dat"], {}, "cannot find towr.dat", "did you mean tower.dat?"),
        (["TStart=30"], {"duration": 20}, "output starts at 30 s, and the run ends at 20 s", ""),
        (["CompInflow=0"], {}, "does not take its wind from InflowWind", ""),
        (["NRotors=2"], {}, "several rotors", ""),
        (["CompServo=0"], {"channels": ["GenPwr"]}, "GenPwr comes from the module of ServoFile", ""),
    ],
)
def test_what_would_be_ignored_or_misread_is_refused(bench, changes, options, message, hint):
    error = bench.error(*changes, **options)
    assert message in error.message and hint in error.hint


def test_a_model_as_people_save_it_is_copied_in_a_form_that_openfast_reads(bench):
    bench.write("airfoils/shapes/tip shape.txt", "2 NumCoords")
    edit(bench.folder / "airfoils" / "tip.dat", "^0( +NumCoords)", r'@"shapes/tip shape.txt"\1')
    (bench.folder / "airfoils" / "root.dat").rename(bench.folder / "airfoils" / "Tower.dat")
    edit(bench.folder / "aero.dat", '"airfoils/root.dat"', r"“AIRFOILS\\tower.dat”")
    structure = bench.folder / "structure.dat"
    structure.write_bytes(structure.read_text().replace("\n", "\r\n").encode("utf-16"))
    folder = bench.inputs()
    airfoil = value_in(folder / "aero.dat", "AFNames")
    assert airfoil.lower() == '"tower_2.dat"'
    assert "NumAlf" in (folder / airfoil.strip('"')).read_text()
    assert value_in(folder / "structure.dat", "TwrFile") == '"tower.dat"'
    assert value_in(folder / "tip.dat", "NumCoords") == '@"tip_shape.txt"'
    assert (folder / "tip_shape.txt").is_file()


def test_libraries_and_roots_stay_in_place_and_still_count_as_inputs(compiled):
    bench, changes = compiled, (*COMPILED, "CompHydro=1", "HydroFile=hydro.dat", "VS_TSRopt=6", "WAMITULEN=2")
    bench.write("hydro.dat", '--- HydroDyn\nA title\n"data/spar" PotFile - root\n1 WAMITULEN - (m)\n')
    bench.write("data/spar.hst", "1 1 0")
    folder = bench.inputs(*changes)
    assert Path(value_in(folder / "control.dat", "DLL_FileName").strip('"')).samefile(
        bench.folder / "servo/libdiscon.so"
    )
    assert value_in(folder / "control.dat", "DLL_ProcName") == '"DISCON"'
    assert value_in(folder / "hydro.dat", "PotFile") == f'"{(bench.folder.resolve() / "data/spar").as_posix()}"'
    assert [value_in(folder / "DISCON.IN", key) for key in ("VS_TSRopt", "PerfFileName")] == ["6", '"cp.txt"']
    assert (folder / "cp.txt").is_file()
    folders = {folder}
    for name in ("servo/libdiscon.so", "data/spar.hst", "tables/cp.txt"):
        bench.write(name, "changed")
        folders.add(bench.plan(*changes).runs[0].folder)
    assert len(folders) == 4


def torque_of(bench, wind, rpm, pitch):
    points = OperatingPoints(*np.array([[wind], [rpm], [pitch], [0.0]]), np.zeros(1, dtype=np.intp))
    return bem.solve([read_rotor(bench.model, warn=lambda *said: None)], points).torque[0]


def test_a_start_under_rosco_holds_its_tip_speed_ratio_and_its_rating(compiled):
    assert compiled.start(*COMPILED, wind=3.5) == pytest.approx((30, 2), abs=0.1)
    assert compiled.start(*COMPILED, wind=6.0) == pytest.approx((5.5 * 6 / 8 * 30 / math.pi, 2), rel=0.01)
    rpm, pitch = compiled.start(*COMPILED, wind=18.0)
    assert rpm == 50 and pitch > 15
    assert torque_of(compiled, 18, rpm, pitch) == pytest.approx(300 * 30, rel=0.01)
    assert compiled.start(*COMPILED, wind=18.0, rpm=40) == (40, pitch)
    assert compiled.start(*COMPILED, wind=18.0, pitch=90)[0] < 5
    assert compiled.warnings == []


def test_the_rating_of_another_library_is_a_guess_that_is_stated(compiled):
    compiled.write("servo/DISCON.IN", "")
    blank = (*COMPILED, "VS_RtGnSp=9999.9")
    assert compiled.start(*COMPILED, "VS_RtTq=300", wind=18.0)[0] == 52
    rpm, pitch = compiled.start(*blank, wind=18.0, rated_wind=9)
    assert torque_of(compiled, 18, rpm, pitch) == pytest.approx(torque_of(compiled, 9, 50.3, 0), rel=0.01)
    assert compiled.start(*blank, wind=18.0) == (50.3, 2.5)
    assert [warning.rpartition(", from ")[2] for warning in compiled.warnings] == [
        "VS_RtGnSp and VS_RtTq",
        "RotSpeed and IEC's rated wind speed",
        "runs start as the model says, since their operating point is unknown: "
        "no file gives the controller's rated speed and torque",
    ]


def test_a_rotor_that_stall_holds_does_not_start_as_a_runaway(bench):
    assert torque_of(bench, 17, 52, 2.5) < 700 * 30 < torque_of(bench, 17, 80, 2.5)
    rpm, _ = bench.start(wind=17.0)
    assert torque_of(bench, 17, rpm, 2.5) == pytest.approx(700 * 30 * (rpm / (52 / 1.1) - 1) / 0.1, rel=0.01)


def test_thevenins_generator_starts_at_its_synchronous_speed(bench):
    assert bench.start("VSContrl=0", "GenModel=2", "TEC_Freq=60", "TEC_NPol=6") == pytest.approx((40, 2.5), abs=0.05)


@pytest.mark.parametrize("change", ["GenDOF=False", "CompServo=0", "TimGenOn=10", "RotSpeed=50.3"])
def test_a_start_that_is_held_or_told_stays(bench, change):
    assert bench.start(wind=4.0)[0] < 30
    assert bench.start(change, wind=4.0) == (50.3, 2.5)


def test_what_the_model_would_do_in_silence_is_said(bench):
    edit(bench.folder / "structure.dat", r"^2.5( +BlPitch)", r"6\1", count=3)
    edit(bench.folder / "inflow.dat", r"^0( +VFlowAng)", r"8\1")
    measured = UniformWind("mast", History.of([0, 10], speed=np.array([12.0, 13.0]), exponent=0.2))
    bench.plan("VS_RtTq=200", wind=measured)
    bench.plan(wind=replace(measured, ref_height=30))
    for words in (
        "model's hub height is taken",
        "last row holds",
        "VFlowAng",
        "far above",
        "BlPitch is ignored",
        "30 m",
    ):
        assert any(words in warning for warning in bench.warnings), words


def field(width=18.0, bottom=5.0, top=27.0, seconds=None, tower=False):
    """In 10 m/s, periodic unless it has `seconds`."""
    grid = Grid(2, 2, width, top - bottom, bottom)
    plane, line = (
        Packed(np.zeros(((seconds or 3) + 1, *shape, 3)), np.ones(3), np.zeros(3)) for shape in ((2, 2), (1,))
    )
    return FullField("field", grid, 1.0, 10.0, 18.0, seconds is None, plane, line if tower else None)


# The tips turn on a circle of 8.001 cos 4° = 7.98 m, which lies 1.2 + 8.001 sin 4° = 1.76 m upwind of the tower.
@pytest.mark.parametrize(
    ("wind", "changes", "options", "lacks"),
    [
        (field(width=16), [], {}, None),
        (field(width=15.9), [], {}, "the blades, which reach 7.982 m to the side"),
        (field(width=16), [], {"yaw": 12}, "the blades, which reach 8.173 m to the side"),
        (field(width=16), ["PropagationDir=12"], {"yaw": -12}, None),
        (field(top=25.9), [], {}, "the blades, which reach up to 25.98 m"),
        (field(bottom=10.1, tower=True), [], {}, "the blades, which reach down to 10.02 m"),
        (field(bottom=9), [], {}, "AeroDyn's tower nodes, which reach down to 6 m"),
        (field(bottom=9, tower=True), [], {}, None),
        (field(bottom=9), ["TwrPotent=0", "TwrAero=False"], {}, None),
        (field(), ["WindVziList=40"], {}, "InflowWind's output points, which reach up to 40 m"),
        (field(seconds=10), [], {"duration": 8.9}, None),
        (field(seconds=10), [], {"duration": 9}, "lasts for 8.924 s of this run"),  # 10 - (9 + 1.76) / 10
    ],
)
def test_a_field_must_cover_the_blades_the_tower_and_the_duration(bench, wind, changes, options, lacks):
    if lacks:
        assert lacks in bench.error(*changes, wind=wind, rpm=50, **options).message
    else:
        assert bench.plan(*changes, wind=wind, rpm=50, **options).runs[0].wind is wind
