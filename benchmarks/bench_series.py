"""Rainflow counting, and the statistics and DELs of result files."""

import multiprocessing
import os
import struct
from functools import partial

import numpy as np
from harness import Contest, workload

import windlang

TEN_MINUTES = {"20 Hz": 12_000, "160 Hz": 96_000}  # rows
CHANNELS, FATIGUE_CHANNELS = 40, 10
FATIGUE = [f"Load{number}" for number in range(1, FATIGUE_CHANNELS + 1)]
STATISTICS = ("minimum", "maximum", "mean", "std", "median")  # windlang also gives four more, which no peer is timed on
DISTINCT_FILES = 10
CORES = 2


def load_history(samples, seed=0):
    """Coloured noise plus a sine."""
    from scipy.signal import lfilter

    noise = np.random.default_rng(seed).standard_normal(samples)
    return lfilter([1], [1, -0.9], noise) + 3 * np.sin(0.05 * np.arange(samples))


def one_deep_beat(samples):
    """A swing that dies down and then grows, whose cycles close strictly one after another."""
    steps = np.arange(samples)
    return (np.abs(steps - samples / 2) + 1) * (-1.0) ** steps


def short_beats(samples):
    """The same every 300 turning points. It is the slowest input known: too deep to sweep, and too short to unwind."""
    steps = np.arange(samples)
    return np.sin(np.pi * steps / 300) * (1 + 0.1 * np.sin(1e-3 * steps)) * (-1.0) ** steps


def same_load(ours, theirs):
    np.testing.assert_allclose(ours, theirs, rtol=1e-9)


def one_channel(make, samples, rounds, folder, scale):
    import rustfatigue

    history, compiled = make(samples * scale), windlang.compile("DEL(x, m=4, cycles=600)")
    return Contest(
        lambda: compiled(x=history), lambda: rustfatigue.damage_equiv_load(history, 4, 600), same_load, rounds=rounds
    )


for name, *case in [
    ("DEL of one channel, 12,000 samples", load_history, 12_000, 300),
    ("DEL of one channel, 1e6 samples", load_history, 1_000_000, 15),
    ("DEL of one deep beat, 1e6 samples", one_deep_beat, 1_000_000, 5),
    ("DEL of short beats (the worst case), 1e6 samples", short_beats, 1_000_000, 5),
]:
    workload(name, peer="rust-fatigue")(partial(one_channel, *case))


@workload("DELs of 100 channels, 12,000 samples each", peer="rust-fatigue")
def many_channels(folder, scale):
    import rustfatigue

    histories = [load_history(12_000, seed) for seed in range(100 * scale)]
    session = windlang.Session(folder)
    session["run"] = windlang.Table.of((f"Load{number}", "kN", each) for number, each in enumerate(histories))

    def ours():
        session.run("found = DEL(run, m=4, cycles=600)")
        return session["found"]["del"]

    return Contest(
        ours, lambda: [rustfatigue.damage_equiv_load(each, 4, 600) for each in histories], same_load, rounds=15
    )


def write_outb(path, rows, seed):
    """Ten minutes as FAST writes them, in 16-bit integers."""
    values = np.column_stack([load_history(rows + 1, seed * CHANNELS + channel) for channel in range(CHANNELS)])
    scales = (65_000 / np.ptp(values, axis=0)).astype("<f4")
    offsets = (-32_500 - scales * values.min(axis=0)).astype("<f4")
    names = ["Time", *(f"Load{number}" for number in range(1, CHANNELS + 1)), "(s)", *["(kN)"] * CHANNELS]
    header = struct.pack("<h2i2d", 2, CHANNELS, rows + 1, 0, 600 / rows) + scales.tobytes() + offsets.tobytes()
    header += struct.pack("<i", 4) + b"test" + "".join(name.ljust(10) for name in names).encode()
    path.write_bytes(header + np.rint(values * scales + offsets).astype("<i2").tobytes())


def by_pcrunch(path):
    """Only what windlang gives too: no table of extremes, no integrals and no damage."""
    from pCrunch import FatigueParams, OpenFASTBinary

    output = OpenFASTBinary(str(path))
    output.fc = {title: FatigueParams(slope=4, load2stress=0) for title in FATIGUE}
    statistics = [output.minima, output.maxima, output.means, output.stddevs, output.medians]
    return np.array(statistics)[:, 1:], list(output.get_DELs()[0].values())


def by_hand(path):
    """What an engineer who wants speed would write for this one layout, with no checks."""
    import rustfatigue

    data = path.read_bytes()
    _, channels, rows, _, step = struct.unpack_from("<h2i2d", data)
    scales, offsets = np.frombuffer(data, "<f4", 2 * channels, 26).reshape(2, channels, 1).astype(float)
    packed = np.frombuffer(data, "<i2", offset=len(data) - 2 * rows * channels).reshape(rows, channels)
    values = (np.ascontiguousarray(packed.T) - offsets) / scales
    statistics = [values.min(1), values.max(1), values.mean(1), values.std(1, ddof=1), np.median(values, 1)]
    cycles = round(step * (rows - 1))
    # Where two samples in a row are equal, as packed ones can be, rust-fatigue 0.1.9 gives a DEL some percent too low.
    distinct = [row[np.append(True, row[1:] != row[:-1])] for row in values[:FATIGUE_CHANNELS]]
    return np.array(statistics), [rustfatigue.damage_equiv_load(row, 4, cycles) for row in distinct]


def result_files(analyse, del_tolerance, count, rows, folder, scale):
    """With many files each side has both cores, and starts its workers within the time."""
    paths = [folder / f"run{number}.outb" for number in range(count * scale)]
    for number, path in enumerate(paths):
        if number < DISTINCT_FILES:
            write_outb(path, rows, number)
        else:
            os.link(paths[number % DISTINCT_FILES], path)
    analyse(paths[0])  # so that forked workers have the peer imported

    def ours():
        session = windlang.Session(folder, jobs=CORES)
        session["pattern"], session["fatigue"] = str(folder / "run*.outb"), FATIGUE
        session.run("found = STATS(FILES(pattern), m=4, fatigue=fatigue)")
        return session["found"]

    def peer():
        if len(paths) == 1:
            return [analyse(paths[0])]
        with multiprocessing.Pool(CORES) as pool:
            return pool.map(analyse, paths)

    def agree(table, results):
        found = np.array([table[name] for name in (*STATISTICS, "del")]).reshape(6, len(paths), -1)[:, :, 1:]
        for (*statistics, loads), (their_statistics, their_loads) in zip(found.swapaxes(0, 1), results, strict=True):
            np.testing.assert_allclose(statistics, their_statistics, rtol=1e-4, atol=1e-5)
            np.testing.assert_allclose(loads[:FATIGUE_CHANNELS], their_loads, rtol=del_tolerance)

    return Contest(ours, peer, agree, rounds=3 if count > 1 else 9, peer_rounds=1 if count * rows > 5e6 else None)


for count, files in ((1, "one .outb file"), (100, "100 .outb files")):
    for rate, rows in TEN_MINUTES.items():
        # pCrunch bins its cycles.
        for peer_name, *peer in (("pCrunch", by_pcrunch, 0.03), ("numpy and rust-fatigue by hand", by_hand, 1e-5)):
            prepare = partial(result_files, *peer, count, rows)
            workload(f"statistics and DELs of {files} at {rate}", peer=peer_name, grows=count > 1)(prepare)
