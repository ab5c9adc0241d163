"""Rainflow counting, and statistics and DELs of many files."""

import os
import struct

import numpy as np
from harness import Contest, workload

import windlang

ROWS, CHANNELS, FATIGUE_CHANNELS = 96_000, 40, 10  # ten minutes at 160 Hz
DISTINCT_FILES, PEER_FILES = 10, 5


def load_history(samples, seed=0):
    """Coloured noise plus a sine."""
    from scipy.signal import lfilter

    noise = np.random.default_rng(seed).standard_normal(samples)
    return lfilter([1], [1, -0.9], noise) + 3 * np.sin(0.05 * np.arange(samples))


def same_load(ours, theirs):
    np.testing.assert_allclose(ours, theirs, rtol=1e-9)


@workload("rainflow and DEL, 1e6 samples", peer="rust-fatigue", target=2.5)
def rainflow_and_del(folder, scale):
    import rustfatigue

    history = load_history(1_000_000 * scale)
    equivalent_load = windlang.compile("DEL(x, m=4, cycles=600)")
    return Contest(
        lambda: equivalent_load(x=history), lambda: rustfatigue.damage_equiv_load(history, 4, 600), same_load, rounds=15
    )


@workload("rainflow and DEL, worst case", peer="rainflow", target=1)
def worst_case(folder, scale):
    """A swing that shrinks and then grows closes its cycles strictly one after another."""
    import rainflow

    steps = np.arange(1_000_000 * scale)
    history = (np.abs(steps - len(steps) / 2) + 1) * (-1.0) ** steps

    def peer():
        return (sum(count * size**4 for size, _, count, *_ in rainflow.extract_cycles(history)) / 600) ** 0.25

    return Contest(lambda: windlang.evaluate("DEL(x, m=4, cycles=600)", x=history), peer, same_load, rounds=3)


def packed_file(path, seed):
    """A file as FAST writes it, in 16-bit integers."""
    values = np.column_stack([load_history(ROWS, seed * CHANNELS + channel) for channel in range(CHANNELS)])
    scales = (65_000 / np.ptp(values, axis=0)).astype("<f4")
    offsets = (-32_500 - scales * values.min(axis=0)).astype("<f4")
    names = ["Time", *(f"Load{number}" for number in range(1, CHANNELS + 1)), "(s)", *["(kN)"] * CHANNELS]
    header = struct.pack("<h2i2d", 2, CHANNELS, ROWS, 0, 1 / 160) + scales.tobytes() + offsets.tobytes()
    header += struct.pack("<i", 4) + b"test" + "".join(name.ljust(10) for name in names).encode()
    path.write_bytes(header + np.rint(values * scales + offsets).astype("<i2").tobytes())


@workload("statistics and DELs of 100 .outb files", peer="pCrunch", target=10)
def many_files(folder, scale):
    from pCrunch import FatigueParams, OpenFASTBinary

    paths = [folder / f"run{number}.outb" for number in range(100 * scale)]
    for number, path in enumerate(paths):
        if number < DISTINCT_FILES:
            packed_file(path, number)
        else:
            os.link(paths[number % DISTINCT_FILES], path)
    fatigue = [f"Load{number}" for number in range(1, FATIGUE_CHANNELS + 1)]

    def ours():
        session = windlang.Session(folder)
        session["pattern"], session["fatigue"] = str(folder / "run*.outb"), fatigue
        session.run("found = STATS(FILES(pattern), m=4, fatigue=fatigue)")
        return session["found"]

    def peer():
        results = []
        for path in paths[:PEER_FILES]:
            output = OpenFASTBinary(str(path))
            output.fc = {title: FatigueParams(slope=4, load2stress=0) for title in fatigue}
            output.process()
            results.append((output.stats, output.dels))
        return results

    def agree(table, results):
        for row in range(PEER_FILES * (CHANNELS + 1)):
            statistics, loads = results[row // (CHANNELS + 1)]
            title = table["channel"][row]
            for our_name, their_name in (("minimum", "min"), ("maximum", "max"), ("mean", "mean"), ("median",) * 2):
                np.testing.assert_allclose(table[our_name][row], statistics[title][their_name], rtol=1e-5, atol=1e-5)
            np.testing.assert_allclose(table["std"][row], statistics[title]["std"], rtol=1e-4)
            if title in fatigue:  # pCrunch bins its cycles
                np.testing.assert_allclose(table["del"][row], loads[title], rtol=0.03)

    return Contest(ours, peer, agree, peer_share=PEER_FILES / len(paths), rounds=3)
