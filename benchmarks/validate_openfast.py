"""Run OpenFAST on the NREL 5 MW model through OPENFAST, and compare with a run that was set up by hand.

python benchmarks/validate_openfast.py FOLDER     (the folder with model/, winds/ and cases/simple-nwp8/)

It uses the model in the layout of the OpenFAST that it finds, which must be 4.1 or 5.0.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import windlang
from windlang.stdlib.openfast.program import find_program

TOLERANCE = 0.005
LEAD_IN = 40  # s
CHANNELS = ("RotSpeed", "GenPwr", "RotThrust", "RotTorq", "RootMxb1", "RootMyb1", "OoPDefl1", "TTDspFA", "TwrBsMyt")
SCRIPT = """
IEC class=1, category="B", hub_height=90, diameter=126, cut_in=3, rated=11.4, cut_out=25
told = OPENFAST(model, NWP8.0, duration=70, rpm=9.1, pitch=0)
untold = OPENFAST(model, NWP8.0, duration=0.1)
turned = OPENFAST(model, NWP8.0, duration=2, pitch=5, yaw=20, channels="NacYaw")
"""


def difference(ours: np.ndarray, theirs: np.ndarray) -> float:
    """The worst of the mean, the least and the most, over the channel's largest size."""
    return max(abs(figure(ours) - figure(theirs)) for figure in (np.mean, np.min, np.max)) / np.abs(theirs).max()


def main(folder: Path) -> int:
    said = subprocess.run([find_program(None, Path()), "-v"], capture_output=True, text=True, check=False).stdout
    layout = "model/v4.1" if "OpenFAST-v4.1" in said else "model"
    with tempfile.TemporaryDirectory() as out:
        session = windlang.Session(out)
        session["model"] = str(folder.absolute() / layout / "nrel5mw.fst")
        session.run(SCRIPT)
    told, untold, turned = (session[name] for name in ("told", "untold", "turned"))
    expected = windlang.read_table(folder / "cases/simple-nwp8/result.outb")
    ours, theirs = (table.with_rows(table["Time"] >= LEAD_IN) for table in (told, expected))
    settled = theirs["RotSpeed"].mean()
    checks = [(f"simple-nwp8, {name}", difference(ours[name], theirs[name]), TOLERANCE) for name in CHANNELS]
    checks += [
        ("the starting speed, against the settled one", abs(untold["RotSpeed"][0] / settled - 1), 0.02),
        ("a pitch of 5 deg", np.abs(turned["BldPitch1"] / 5 - 1).max(), TOLERANCE),
        ("a yaw of 20 deg", np.abs(turned["NacYaw"] / 20 - 1).max(), TOLERANCE),
    ]
    for name, off, most in checks:
        print(f"{layout}: {name}: off by {off:.3%}{'' if off <= most else f', over {most:.1%}: FAILED'}")
    return 0 if all(off <= most for _, off, most in checks) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])) if len(sys.argv) == 2 else __doc__)
