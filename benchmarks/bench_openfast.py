"""What windlang adds to OpenFAST's own time, and the cost of reducing a campaign. The first needs OpenFAST 5.0."""

import os
import shutil
import subprocess
from contextlib import suppress
from itertools import count
from pathlib import Path

import numpy as np
from harness import Contest, workload

import windlang
from windlang.stdlib.formats.tables.fast_binary import write_outb
from windlang.stdlib.openfast.planning import Case, Variant, plan_runs
from windlang.stdlib.openfast.program import find_program

MODEL = Path(__file__).parent.parent / "examples" / "openfast" / "aerostar.fst"
IEC = 'IEC class=2, category="A", hub_height=18, diameter=16, cut_in=4, rated=13, cut_out=25'


def one_run(folder: Path, scale: int) -> Contest:
    """Our side is the whole call, with a program that only hands over the real one's output. It is as large a file."""

    def run(out: Path, program: Path) -> windlang.Table:
        session = windlang.Session(out)
        session["model"], session["program"] = str(MODEL), str(program)
        session.run(f"{IEC}\nrun = OPENFAST(model, EOGr, duration=60, program=program)")
        return session["run"]

    def by_hand() -> None:
        subprocess.run([PROGRAM, MODEL.name], cwd=made, capture_output=True, check=True)

    def agree(ours: windlang.Table, _: None) -> None:
        np.testing.assert_array_equal(ours["RootMyb1"], windlang.read_table(made / "aerostar.outb")["RootMyb1"])

    run(folder, PROGRAM)
    (made,) = (folder / "openfast" / MODEL.stem).iterdir()
    stand_in, rounds = folder / "stand-in", count()
    copying = f"cp '{made}/result.outb' aerostar.outb; cp '{made}/aerostar.sum' .; cat '{made}/openfast.log'"
    stand_in.write_text(f"#!/bin/sh\n{copying}\nexit\n".ljust(PROGRAM.stat().st_size, "\n"))
    stand_in.chmod(0o755)
    return Contest(lambda: run(folder / str(next(rounds)), stand_in), by_hand, agree, peer_rounds=1)


with suppress(windlang.WindlangError):
    PROGRAM = find_program(None, Path())
    if os.name == "posix":
        workload("prepare and read an OpenFAST run of 60 s", peer="OpenFAST's own time", grows=False)(one_run)


@workload("resume and reduce 100 ten-minute OpenFAST runs")
def finished_campaign(folder: Path, scale: int) -> Contest:
    """With --growth it is 1,000 runs, whose files hold 2 GB. All of them are links to one file, where that can be."""
    time, speeds = np.arange(12_001) * 0.05, np.linspace(4, 24, 100 * scale)
    loads = np.random.default_rng(1).normal(size=(20, len(time))).cumsum(axis=1)
    channels = [("Time", "s", time), *((f"Load{number}", "kN-m", load) for number, load in enumerate(loads, 1))]
    write_outb(windlang.Table.of(channels), result := folder / "result.outb")
    program = Path(shutil.which("true") or shutil.which("hostname"))  # it is never started
    for run in plan_runs(MODEL, [Case(speed) for speed in speeds.tolist()], Variant(600), program, folder).runs:
        run.folder.mkdir(parents=True)
        try:
            run.result.hardlink_to(result)
        except OSError:
            shutil.copy(result, run.result)
    session = windlang.Session(folder)
    session["model"], session["program"], session["speeds"] = str(MODEL), str(program), speeds
    script = """runs = OPENFAST(model, speeds, duration=600, program=program)
        extremes = EXTREMES(runs)
        lifetime = LIFETIME_DEL(runs, m=10, mean=8, channels=["Load1", "Load2"])"""
    return Contest(lambda: session.run(script), rounds=1)
