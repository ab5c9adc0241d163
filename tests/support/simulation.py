"""The SWRT of the examples, and a small made-up FAST 7 model."""

import re
from functools import cache
from pathlib import Path

import numpy as np

import windlang
from support.sessions import EXAMPLES

_SAMPLES = Path(__file__).parents[1] / "samples"


@cache
def _swrt_session():
    session = windlang.Session()
    session.run_file(EXAMPLES / "swrt" / "turbines.wind")
    # The values of the report's first furl listing, which FAST's own tests use.
    session.run("""fast_like = TURBINE(swrt_a, density=1, torsion_stiffness=0, wake_growth=FALSE, tail_mass=86.8,
        hinge_damper=10, up_spring=1000, up_spring_angle=85, up_damper_angle=85,
        down_spring=17000, down_spring_angle=3, down_damper=137, down_damper_angle=0)""")
    return session


def swrt(name="swrt_a"):
    """One object for all tests, so that they share its load table."""
    return _swrt_session()[name]


def with_swrt(script):
    for name in ("swrt_a", "fast_like"):
        script.session[name] = swrt(name)
    return script


def integral(values, time):
    return np.concatenate([[0], np.cumsum((values[1:] + values[:-1]) / 2 * np.diff(time))])


def fast_files(sample="fast7", **changes):
    """Each file's text. A change goes to the file that has that setting."""
    folder = _SAMPLES / sample
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    files = {path.relative_to(folder).as_posix(): path.read_text(encoding="utf-8") for path in paths}
    for setting, value in changes.items():
        line = re.compile(rf"^ *\S+(?= +{re.escape(setting)} )", re.MULTILINE)
        (name,) = (name for name, text in files.items() if line.search(text))
        files[name] = line.sub(str(value).replace("\\", r"\\"), files[name])
    return files


def write_fast_model(folder, sample="fast7", **changes):
    for name, text in fast_files(sample, **changes).items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder / "model.fst"


# Uniform beams, so that textbook formulas apply: a blade of 10 m and 20 kg/m, and a tower of 30 m and 300 kg/m.
UNIFORM = f"""
polar = READ_POLAR("{(EXAMPLES / "cambered-polar.csv").as_posix()}")
r = LINSPACE(1.5, 10.5, 10)
blade = ROTOR(r, 1 - 0.055*r, 45/r - 4, polar, width=1, blades=3, hub_radius=1, tip_radius=11, hub_height=30)
rigid = TURBINE(blade, blade_mass_density=20, overhang=-2)
flexible = TURBINE(rigid, flap_stiffness=2e6, edge_stiffness=8e6, structural_twist=0, nacelle_mass=4000, hub_mass=500,
  hub_inertia=300, generator_inertia=2, gear_ratio=25, shaft_spring=4e6, shaft_damper=4e3,
  tower_mass_density=300, fore_aft_stiffness=3e9, tower_diameter=1.2)
"""


@cache
def _uniform_session():
    session = windlang.Session()
    session.run(UNIFORM)
    session.run("controlled = TURBINE(flexible, controller=CONTROLLER(flexible, rated_power=1e5, rated_rpm=50))")
    return session


def with_uniform_turbines(script):
    for name in ("blade", "rigid", "flexible", "controlled"):
        script.session[name] = _uniform_session()[name]
    return script
