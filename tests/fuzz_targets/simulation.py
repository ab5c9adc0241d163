"""The files of a FAST 7 model and of an OpenFAST model."""

from support.openfast_model import EXAMPLE, write_model
from support.simulation import fast_files, write_fast_model

import windlang

_SCRIPT = "turbine = TURBINE(model)\nPRINT turbine\nrun = SIMULATE(turbine, duration=0.1)"


def _target(name, *variants):
    def run(data, folder):
        session = windlang.Session(folder, limits={"array": 2000})
        session["model"] = str(write_fast_model(folder))
        (folder / name).write_bytes(data)
        session.run(_SCRIPT)

    return lambda: [fast_files(**changes)[name].encode() for changes in ({}, *variants)], run


def _openfast_target(name):
    def run(data, folder):
        session = windlang.Session(folder, limits={"array": 2000})
        session["model"] = str(write_model(folder))
        (folder / name).write_bytes(data)
        session.run(_SCRIPT)

    return lambda: [(EXAMPLE / name).read_bytes()], run


TARGETS = {
    "ElastoDyn file": _openfast_target("structure.dat"),
    "ElastoDyn blade file": _openfast_target("blade.dat"),
    "ElastoDyn tower file": _openfast_target("tower.dat"),
    "FAST main file": _target("model.fst", {"VSContrl": 1}, {"VSContrl": 0}),
    "FAST furling file": _target("furl.dat", {"TFinMass": 4}),
    "FAST blade file": _target("blade.dat"),
    "FAST torque table": _target("spd_trq.dat"),
}
