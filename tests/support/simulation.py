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
