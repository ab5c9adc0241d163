"""Run every workload beside its peer and print the ratios.

python benchmarks/run.py [--growth] [WORD...]

Words pick the workloads whose names hold one of them. --growth instead gives what ten times the size costs.
"""

import argparse
import importlib
import tempfile
from pathlib import Path

from harness import WORKLOADS, Workload, cost, race


def rounded(number: float) -> str:
    """Two significant digits, which is all that a shared machine repeats."""
    return f"{float(f'{number:.2g}'):,.10g}"


def duration(seconds: float) -> str:
    return f"{rounded(seconds)} s" if seconds >= 0.995 else f"{rounded(seconds * 1e3)} ms"


def speed_row(workload: Workload, folder: Path) -> str:
    ours, theirs = race(workload.prepare(folder, 1))
    peer, ratio = ("", "") if theirs is None else (f"{workload.peer}, {duration(theirs)}", rounded(theirs / ours))
    return f"| {workload.name} | {duration(ours)} | {peer} | {ratio} |"


def growth_row(workload: Workload, folder: Path) -> str:
    costs = []
    for scale in (1, 10):
        (folder / str(scale)).mkdir()
        contest = workload.prepare(folder / str(scale), scale)
        costs.append(cost(contest, min(contest.rounds, 3)))
    time, memory = (large / max(small, 1e-9) for small, large in zip(*costs, strict=True))
    return f"| {workload.name} | {rounded(time)} | {rounded(memory)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--growth", action="store_true")
    parser.add_argument("words", nargs="*")
    options = parser.parse_args()
    for module in sorted(Path(__file__).parent.glob("bench_*.py")):
        importlib.import_module(module.stem)
    headings = ("time", "memory") if options.growth else ("windlang", "peer", "ratio")
    print("| workload |", " | ".join(headings), "|\n|" + "---|" * (len(headings) + 1))
    for workload in WORKLOADS:
        picked = not options.words or any(word.lower() in workload.name.lower() for word in options.words)
        if picked and (workload.grows or not options.growth):
            with tempfile.TemporaryDirectory() as folder:
                print((growth_row if options.growth else speed_row)(workload, Path(folder)), flush=True)


if __name__ == "__main__":
    main()
