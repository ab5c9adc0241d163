"""Making and sampling wind fields."""

from pathlib import Path

import numpy as np
from harness import Contest, workload

import windlang

TURBINE = 'IEC class=1, category="B", hub_height=90, diameter=126, cut_in=3, rated=11.4, cut_out=25'


@workload("turbulence: 15 by 15 points, ten minutes at 20 Hz")
def turbulence(folder: Path, scale: int) -> Contest:
    session = windlang.Session(folder, limits={"array": 1e8})
    session.run(TURBINE)
    return Contest(lambda: session.run(f"field = TURBULENCE(12, ny=15, nz=15, duration={600 * scale})"), rounds=3)


@workload("sample a .bts field at 200,000 points")
def sampling(folder: Path, scale: int) -> Contest:
    windlang.Session(folder).run(f'{TURBINE}\nSAVE TURBULENCE(12, ny=15, nz=15, duration=120), "field.bts"')
    field, count = windlang.read_wind(folder / "field.bts"), 200_000 * scale
    y, z = np.random.default_rng(0).uniform(-63, 63, (2, count))
    time = np.linspace(0, 120, count)
    return Contest(lambda: field.velocity(time, 0, y, 90 + z), rounds=3)
