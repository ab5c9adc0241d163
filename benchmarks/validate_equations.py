"""Evaluate the 46 SWRT equations on a reference case's channels, and compare with its results.

python benchmarks/validate_equations.py FOLDER     (the folder with equations.tsv and expected/channels.tsv)
"""

import csv
import sys
from pathlib import Path

import numpy as np

import windlang

TOLERANCE = 1e-9


def main(folder: Path) -> int:
    expected = np.loadtxt(folder / "expected/channels.tsv", skiprows=1, delimiter="\t")
    with (folder / "equations.tsv").open(encoding="utf-8", newline="") as file:
        equations = [(title, units, text) for _, title, units, text in list(csv.reader(file, delimiter="\t"))[1:]]
    measured = expected.shape[1] - len(equations)
    chained = np.transpose(windlang.compile(equations)(expected[:, :measured]).columns)
    worst = (np.abs(chained - expected).max(axis=0) / np.abs(expected).max(axis=0))[measured:].max()
    print(f"{len(equations)} equations: the worst difference is {worst:.1e} of its channel's largest value")
    return 0 if worst <= TOLERANCE else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])) if len(sys.argv) == 2 else __doc__)
