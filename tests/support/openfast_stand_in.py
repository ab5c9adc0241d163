"""Stands in for OpenFAST where a test needs it to fail, or needs only the inputs that it was given.

It does what a file beside it, named after the steady wind speed, says. Its output has that speed as Wind1VelX.
"""

import os
import re
import signal
import struct
import sys
import time
from pathlib import Path

FATAL = """
 FAST_Solution:FAST_UpdateStates:Solver_Step:FAST_UpdateStates:AD_UpdateStates:SetInputs:CalcTwrInf
 luence:Tower strike.

\a OpenFAST encountered an error at simulation time 0.45 of 1 seconds.
  Simulation error level: FATAL ERROR
"""


def number(name, key):
    return float(re.search(rf"(\S+) +{key} ", Path(name).read_text())[1])


def main(model):
    here, speed, duration = Path(__file__).parent, number("inflow.dat", "HWindSpeed"), number(model, "TMax")
    order = here / f"{speed:g}"
    fault = order.read_text() if order.exists() else ""
    with (here / "starts.txt").open("a") as journal:
        journal.write(f"{speed} {os.getpid()}\n")
    print(" OpenFAST-v5.0.0\n\n Nodal outputs section of ElastoDyn input file not found.", flush=True)
    if fault == "hang":
        time.sleep(120)
    if fault == "crash":
        os.kill(os.getpid(), signal.SIGKILL)
    if fault == "warn":
        print(f"\n AD_CalcOutput:BEMT_CalcOutput:The Mach number is {speed / 20}, which exceeds 0.3.\n")
    rows = round(duration * (10 if fault in ("short", "fatal") else 20)) + 1
    values = [[speed, float("nan") if fault == "nan" and row > 9 else speed * (row % 2)] for row in range(rows)]
    names = "".join(name.ljust(10) for name in ("Time", "Wind1VelX", "RootMyb1", "(s)", "(m/s)", "(kN-m)"))
    content = struct.pack("<h2i2di", 3, 2, rows, 0, 0.05, 0) + names.encode()
    if fault != "silent":
        Path(model).with_suffix(".outb").write_bytes(content + b"".join(struct.pack("<2d", *row) for row in values))
    print(FATAL if fault == "fatal" else "\n  OpenFAST terminated normally.")
    return int(fault == "fatal")


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
