"""Runs OpenFAST's stand-alone drivers on files that windlang saved."""

import re

import numpy as np

from support.openfast import run_program
from support.sessions import sample_texts

INPUTS = sample_texts("drivers")
_STEPS_A_TURN = 8


def major_version(folder):
    return int(re.search(r"OpenFAST-v(\d+)", run_program("openfast", "-v", cwd=folder))[1])


def aerodyn_power(folder, stem, rotor, points):
    """The mean power in W over a turn, for each wind, rpm and pitch, of the rotor that was saved as `stem`.dat."""
    is_old = major_version(folder) < 5
    cases = [
        f"{wind} {rotor.shear} {rpm} {pitch} 0 {60 / rpm / _STEPS_A_TURN} {1.2 * 60 / rpm} 0 0 0"
        for wind, rpm, pitch in points
    ]
    text = INPUTS["aerodyn.dvr"].format(
        main=f"{stem}_v4.dat" if is_old else f"{stem}.dat",
        blades=int(rotor.blades),
        hub_radius=rotor.hub_radius,
        hub_height=rotor.hub_height or 3 * rotor.tip_radius,
        tilt=-rotor.tilt,
        cone=-rotor.cone,
        count=len(cases),
        cases="\n".join(cases),
    )
    (folder / "run.dvr").write_text(re.sub("--- Sea state.*\n.*\n.*\n", "", text) if is_old else text)
    run_program("aerodyn_driver", "run.dvr", cwd=folder)
    outputs = (folder / f"run.{number}.out" for number in range(1, len(cases) + 1))
    return np.array([_column(path, "RtAeroPwr")[:_STEPS_A_TURN].mean() for path in outputs])


def _column(path, title):
    rows = [line.split() for line in path.read_text().splitlines()]
    heading = next(number for number, row in enumerate(rows) if title in row)
    return np.array([float(row[rows[heading].index(title)]) for row in rows[heading + 2 :]])


def inflowwind_velocities(folder, name, points, *, start, step, steps, hub_height=90, diameter=126):
    """Rows of t, x, y, z, u, v and w, as InflowWind samples the wind file `name` at each point in turn."""
    path = folder / name
    kind = 3 if path.suffix == ".bts" else 4 if path.with_suffix(".sum").exists() else 2
    text = INPUTS["inflowwind.dat"].format(
        kind=kind,
        name=name,
        stem=path.stem,
        has_tower=path.with_suffix(".twr").exists(),
        hub_height=hub_height,
        diameter=diameter,
    )
    (folder / "inflow.dat").write_text(text)
    np.savetxt(folder / "points.txt", points)
    (result := folder / "points.Velocity.dat").unlink(missing_ok=True)
    times = (f"-TStart[{start}]", f"-DT[{step}]", f"-TSteps[{steps}]")
    run_program("inflowwind_driver", "inflow.dat", "-ifw", "-points[points.txt]", *times, cwd=folder)
    return np.loadtxt(result, comments=("#", "T", "("), ndmin=2)[:, :7]
