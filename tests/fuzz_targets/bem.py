"""Polar files, AeroDyn's files, and the calls that build and solve a rotor."""

from support.bem import ELASTODYN, POLAR_FILES, ROTOR_FILES, sample_rotor, write_files
from support.sessions import sample_texts

import windlang
from windlang.stdlib.formats.aerodyn.aerodyn_writer import aerodyn_files

SOLVE = 'PRINT r\nPRINT PERFORMANCE(r, wind=[3, 12], rpm=100, model="bem")\nSAVE r, "saved"'
SAVED = aerodyn_files(sample_rotor(), "r.dat")
WINDIO = sample_texts("windio")
CALLS = [
    "p = TABLE(alpha=[-10, 0, 14, 25], cl=[-0.6, 0.4, 1.4, 1.1], cd=[0.02, 0.01, 0.05, 0.4])\n"
    "r = ROTOR([1, 2, 4], [0.5, 0.4, 0.2], [15, 7, 1], p, 3, 0.5, 4.2, 2, 5, 12, 0.2, 1.2, 1.5e-5)\n"
    't = PERFORMANCE(r, wind=[4, 9, 20], tsr=6, pitch=1, yaw=20, model="bem")\nPRINT r, AEP(t, mean=6, shape=2)'
]


def target(files, names, script):
    """Put the input in the place of the first of `names`, all of which are seeds."""

    def run(data, folder):
        write_files(folder, files)
        (folder / names[0]).write_bytes(data)
        (folder / "run.wind").write_text(script)
        windlang.Session(folder / "out").run_file(folder / "run.wind")

    return lambda: [files[name].encode() for name in names], run


def rotor_target(*names, main="v15.dat", files=ROTOR_FILES, options=", hub_radius=0.5"):
    return target(files, names, f'r = READ_ROTOR("{main}"{options})\n{SOLVE}')


def run_calls(data, folder):
    windlang.Session(folder, limits={"sweep": 1000, "array": 100_000}).run(data.decode(errors="replace"))


TARGETS = {
    "polar": target(
        POLAR_FILES,
        ["old.dat", "new.dat", "xfoil.txt", "a.csv", "xflr5.csv", "airfoiltools.csv", "qblade.plr"],
        f'p = READ_POLAR("old.dat")\nPRINT p\nr = ROTOR([1, 3], 0.3, 5, p, 3, 0.5, 4)\n{SOLVE}',
    ),
    "AeroDyn main file": rotor_target("v15.dat", "v13.ipt", "v14.dat"),
    "AeroDyn blade": rotor_target("blade.dat"),
    "saved rotor": rotor_target("r.dat", main="r.dat", files=SAVED, options=""),
    "ElastoDyn": rotor_target("ed.dat", files=ROTOR_FILES | {"ed.dat": ELASTODYN}, options=', structure="ed.dat"'),
    "windIO turbine": rotor_target(*WINDIO, main="version1.yaml", files=WINDIO, options=""),
    "rotor calls": (lambda: [call.encode() for call in CALLS], run_calls),
}
