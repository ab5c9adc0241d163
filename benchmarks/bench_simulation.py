"""The blades model beside the real OpenFAST, and the disc model against the real time that its runs cover.

The races need OpenFAST 5.0. They take the example's small turbine, and the NREL 5 MW too if WINDLANG_NREL5MW names the
.fst file of a model of it that needs no compiled controller. Run by itself, this file gives the blades model's memory.
"""

import os
import subprocess
import tempfile
import tracemalloc
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from harness import Contest, workload

import windlang
from windlang.stdlib.openfast.program import find_program

EXAMPLES = Path(__file__).parent.parent / "examples"
TEN_MINUTES = 600
PEER_SECONDS = 60  # that OpenFAST is given; its time is in proportion to them


class Model(NamedTuple):
    title: str
    path: Path
    site: str
    grid: str


MODELS = [
    Model("AeroStar", EXAMPLES / "openfast" / "aerostar.fst", "hub_height=18, diameter=16", "width=20, height=32"),
]
if named := os.environ.get("WINDLANG_NREL5MW"):
    MODELS.append(Model("NREL 5 MW", Path(named).resolve(), "hub_height=90, diameter=126", "width=140, height=164"))


def save_fields(model: Model, folder: Path, count: int, seconds: int) -> list[str]:
    """Both programs are handed files. At 8 m/s neither model needs a pitch controller."""
    session = windlang.Session(folder)
    session.run(f"""IEC class=1, category="B", {model.site}, cut_in=3, rated=11.4, cut_out=25
        FOR n IN RANGE(1, {count})
          SAVE TURBULENCE(8, seed=n, ny=11, step=0.1, duration={seconds}, {model.grid}), "field{{n}}.bts"
        END""")
    return [str(folder / f"field{number}.bts") for number in range(1, count + 1)]


def simulate(model: Model, fields: list[str]) -> tuple[windlang.Table, ...]:
    """From the files to every channel of every run, on one core."""
    session = windlang.Session(limits={"array": 1e9})
    session["model"], session["fields"] = str(model.path), fields
    session.run(
        "runs = SIMULATE(TURBINE(model), [READ_WIND(f) FOR f IN fields], duration=READ_WIND(fields[1]).duration)"
    )
    return session["runs"]


def beside_openfast(model: Model, count: int, folder: Path, scale: int) -> Contest:
    """OpenFAST runs one minute of the first field, started by hand in the folder that OPENFAST prepared."""
    fields = save_fields(model, folder, count, TEN_MINUTES)
    session = windlang.Session(folder)
    session["model"], session["field"] = str(model.path), fields[0]
    session.run(f"run = OPENFAST(model, READ_WIND(field), duration={PEER_SECONDS})")
    (main,) = (folder / "openfast").rglob(model.path.name)

    def by_hand() -> None:
        subprocess.run([PROGRAM, main.name], cwd=main.parent, capture_output=True, check=True)

    def agree(ours: tuple[windlang.Table, ...], _: None) -> None:
        for channel in ("RootMyb1", "TwrBsMyt", "RotSpeed"):
            means = [run[channel][np.abs(run["Time"] - 40) < 20].mean() for run in (ours[0], session["run"])]
            np.testing.assert_allclose(*means, rtol=0.05, err_msg=channel)

    share = PEER_SECONDS / (count * TEN_MINUTES)
    return Contest(partial(simulate, model, fields), by_hand, agree, peer_share=share, rounds=1)


with suppress(windlang.WindlangError):
    PROGRAM = find_program(None, Path())
    for each in MODELS:
        for size, runs in ((1, "one turbulent ten-minute run"), (100, "100 turbulent ten-minute runs")):
            name = f"blade and tower loads, {each.title}: {runs}"
            workload(name, peer="OpenFAST", grows=False)(partial(beside_openfast, each, size))


def disc_model(winds: str, options: str, seconds: float, rounds: int) -> Contest:
    """Each round builds the turbine afresh, so that it solves the load table too."""
    session = windlang.Session()
    session.run('IEC class=2, category="A", hub_height=25, diameter=5.8, cut_in=3, rated=13, cut_out=25')
    session.run(f"winds = {winds}")

    def run() -> None:
        session.run_file(EXAMPLES / "swrt" / "turbines.wind")
        session.run(f"runs = SIMULATE(swrt_a, winds{options})")

    return Contest(run, peer_seconds=seconds, rounds=rounds)


@workload("disc model with its load table: one ten-minute run", peer="real time")
def one_run(folder: Path, scale: int) -> Contest:
    return disc_model(f"TURBULENCE(14, duration={TEN_MINUTES * scale})", "", TEN_MINUTES * scale, rounds=3)


@workload("disc model with its load table: 1,000 ten-minute runs", peer="real time", grows=False)
def many_runs(folder: Path, scale: int) -> Contest:
    winds = "[TURBULENCE(6 + n/80, seed=n, step=0.25) FOR n IN RANGE(1, 1000)]"
    return disc_model(winds, ", output_step=1", 1000 * TEN_MINUTES, rounds=1)


def print_memory() -> None:
    """A run's length adds only to its results, so the larger batches are shorter. They read 100 fields again."""
    print("| runs | seconds each | peak, MB | results, MB | the rest, MB |\n|---|---|---|---|---|")
    for count, seconds in ((100, TEN_MINUTES), (200, 30), (2000, 30)):
        with tempfile.TemporaryDirectory() as folder:
            fields = save_fields(MODELS[-1], Path(folder), 100, seconds) * (count // 100)
            tracemalloc.start()
            results = simulate(MODELS[-1], fields)
            peak = tracemalloc.get_traced_memory()[1] / 1e6
            tracemalloc.stop()
            kept = sum({column.ctypes.data: column.nbytes for run in results for column in run.columns}.values()) / 1e6
            print(f"| {count:,} | {seconds} | {peak:,.0f} | {kept:,.0f} | {peak - kept:,.0f} |", flush=True)
            del results


if __name__ == "__main__":
    print_memory()
