"""Inputs and files for the wind tests, built from the formats' descriptions and not by windlang's writers."""

import struct

import numpy as np

import windlang
from support.sessions import sample_texts

TURBINE = 'IEC class=1, category="B", hub_height=90, diameter=126, cut_in=3, rated=11.4, cut_out=25'
SUMMARY, UNIFORM = (sample_texts("wind")[name] for name in ("field.sum", "uniform.wnd"))


def input_5(*conditions, **changes):
    """An input of IECWind 5.10. `standard` makes it 5.01.02, and `i_ref` and `v_ref` with it 5.02."""
    values = {"title": "! a", "subtitle": "! b", "units": "True", "start": 30.0, "site": "! site", "wind_class": 1}
    values |= {"category": "B", "i_ref": None, "v_ref": None, "inflow": 0.0, "standard": None, "turbine": "! turbine"}
    values |= {"hub": 90.0, "diameter": 126.0, "cut_in": 3.0, "rated": 11.4, "cut_out": 25.0, "comment": "! list"}
    lines = [f"{value}  {name}" for name, value in (values | changes).items() if value is not None]
    return "\n".join([*lines, *conditions, ""])


def input_4(condition, **changes):
    values = {"units": "SI", "wind_class": 1, "category": "A", "rated": 12.0, "cut_out": 24.0, "inflow": 0.0}
    values |= {"start": 5.0, "step": 0.25, "sign": "+", "hub": 50.0, "diameter": 42.0}
    return "\n".join([condition, *(f"{value}  {name}" for name, value in (values | changes).items()), ""])


def counts(steps=4, nz=3, ny=2, components=3):
    """Integers that tell their place: 1000 a step, 100 a row, 10 a column and 1 a component."""
    step, row, column, component = np.indices((steps, nz, ny, components))
    return (1000 * step + 100 * row + 10 * column + component).astype("<i2")


def bladed(data=None, model=4, intensities=(0, 0, 0), half=None):
    """A field at 10 m/s with dz = 10, dy = 20 and dx = 5 m. Model None has the old header."""
    data = counts() if data is None else data
    steps, nz, ny, components = data.shape
    half = steps // 2 if half is None else half
    if model is None:
        header = struct.pack("<6h10x2h", -components, 10_000, 20_000, 5000, half, 100, 1000 * nz, 1000 * ny)
        return header + bytes(12 * (components == 3)) + data.tobytes()
    header = struct.pack("<2h", -99, model)
    if model == 4:
        header += struct.pack("<i6f", components, 45, 0.03, 50, *intensities)
    if model in (7, 8):
        header += struct.pack("<2i", 0, components)
    header += struct.pack("<3fif3f4i", 10, 20, 5, half, 10, 0, 0, 0, 0, 0, nz, ny)
    return header + bytes(24 * (components == 3) + {7: 8, 8: 64}.get(model, 0)) + data.tobytes()


def tower_file(top=40, steps=4):
    """Two points for `bladed()`, with intensities of 10 %."""
    return struct.pack("<3f2i4f", 10, 5, top, steps, 2, 10, 10, 10, 10) + counts(steps, 2, 1).tobytes()


def bts(data=None, tower=0, kind=7, claimed_steps=None):
    """The grid of `bladed()`, from z = 40 m. A velocity is (integer + 5000) / 1000, less 5 for v and w."""
    data = counts() if data is None else data
    steps, nz, ny, _ = data.shape
    sizes = (kind, nz, ny, tower, claimed_steps or steps, 10, 20, 0.5, 10, 50, 40)
    header = struct.pack("<h4i12fi", *sizes, 1000, -5000, 1000, 0, 1000, 0, 4) + b"text"
    below = -counts(steps, tower, 1).reshape(steps, tower, 3)
    return header + np.concatenate([data.reshape(steps, -1, 3), below], axis=1).tobytes()


def read(folder, content, name="field.wnd", summary=SUMMARY, **options):
    """The wind in a file with this content, and the messages of its warnings."""
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    if summary is not None:
        (folder / "field.sum").write_text(summary, encoding="utf-8")
    heard = []
    return windlang.read_wind(folder / name, warn=lambda message, *_: heard.append(message), **options), heard
