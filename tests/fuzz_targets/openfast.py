"""The files of an OpenFAST model, as far as a run's inputs, and OpenFAST's log."""

from support.openfast_model import EXAMPLE, write_model

from windlang.stdlib.openfast.changes import Change
from windlang.stdlib.openfast.inflow import Seeded
from windlang.stdlib.openfast.log import read_log, simulated_time
from windlang.stdlib.openfast.planning import Case, Variant, plan_runs
from windlang.stdlib.wind.turbulence import Turbulence

_FILES = ("aerostar.fst", "structure.dat", "control.dat", "aero.dat", "inflow.dat")
_CASES = [Case(Seeded(Turbulence("NTM", "normal", 9.0, 1.0, 18.0, 0.2), 1), yaw=5.0)]
_VARIANT = Variant(changes=[Change("AirDens", "1.1")], channels=["RtTSR", "GenSpeed"])
_LOG = b""" OpenFAST-v5.0.0
  Time: 0 of 3 seconds.\r Time: 1.5 of 3 seconds.  Estimated final completion (in 0 days).
 Warning: a large value.

 ED_Init:SetOutParam:Bad.

 OpenFAST encountered an error during module initialization.
"""


def _model(data, folder):
    """The first byte says which file this is."""
    model = write_model(folder / "model")
    model.with_name(_FILES[sum(data[:1]) % len(_FILES)]).write_bytes(data[1:])
    plan = plan_runs(model, _CASES, _VARIANT, model, folder, warn=lambda *said: None)
    plan.copy.write(folder / "run", plan.runs[0].edits)


def _files():
    return [bytes([len(_FILES) + at]) + (EXAMPLE / name).read_bytes() for at, name in enumerate(_FILES)]


def _log(data, folder):
    (log := folder / "openfast.log").write_bytes(data)
    read_log(log), simulated_time(log)


TARGETS = {"OpenFAST run": (_files, _model), "OpenFAST log": (lambda: [_LOG], _log)}
