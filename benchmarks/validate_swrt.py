"""Compare both models with FAST 7.01 and with the measured means of NREL's Small Wind Research Turbine.

python benchmarks/validate_swrt.py FOLDER [--all] [--jobs N]

FOLDER holds fast7/, field/ and measured/; docs/validation.md describes them and the methods. Each difference
is printed with its ceiling in brackets. The exit status is 1 if a ceiling is exceeded. Without --all the blades model
is not compared with the measured means, which takes several minutes.
"""

import argparse
import sys
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np

import windlang
from windlang.stdlib.arrays import Floats
from windlang.stdlib.formats.common.text import find_file
from windlang.stdlib.formats.fast.fast_model import read_model
from windlang.stdlib.wind.uniform import History, UniformWind

FAST_CASES = (  # title, model, the disc model's wind if not the model's own, and each model's ceilings
    ("Test15, gust", "Test15", "", {"disc": (18, 2.5, 0.5, 220), "blades": (18, 2.5, 0.5, 220)}),
    ("Test16, direction change", "Test16", "", {"disc": (7, 2.5, 0.2, 30), "blades": (7, 2.5, 0.2, 30)}),
    (
        "Test17, turbulence",
        "Test17",
        "Wind/SWRT/35m_16mps_disc.wnd",
        {"disc": (21, 5.5, 6.5, 220), "blades": (30, 5.5, 6.5, 220)},
    ),
)
ROOT_MOMENTS = (  # model, our channel, FAST's, and the ceilings in % for the mean, the range and the standard deviation
    ("Test16", "RootMyc1", "RootMyc1", (15, 15, 15)),
    ("Test16", "RootMxc1", "RootMxc1", (15, 15, 15)),
    ("Test17", "RootMyb3", "RootMFlp3", (15, 15, 15)),
    # This one misses the aim of 15 %: its mean is near 0, and one blow of the tail on its stop sets its range.
    ("Test17", "RootMxb3", "RootMEdg3", (30, 30, 15)),
)
# Our channel, FAST's other name for it, and the factor to the unit of the comparison.
FAST_CHANNELS = (
    ("RotSpeed", "LSSTipV", 1),
    ("NacYaw", "NacYawP", 1),
    ("TailFurl", "TailFurlP", 1),
    ("RotThrust", "LSShftFxs", 1000),
)
CONFIGURATIONS = (("A", "Furl_A.dat", "config-a.tsv"), ("B", "Furl_BC.dat", "config-b.tsv"))
FIELD_CHANNELS = {
    "RotSpeed": "rotor_speed_rpm",
    "GenPwr": "power_kW",
    "TailFurl": "furl_deg",
    "NacYawErr": "yaw_error_deg",
}
BANDS = (("bins up to 13 m/s", 0, 13, (4, 0.45, 0.6, 5)), ("bins from 14 m/s", 14, 99, (7, 0.35, 8.5, 9)))
PERIOD = 600  # s, of a record of turbulence
STEPS = {"disc": 0.02, "blades": 0.004}  # s
FIELD_TURBINE = """TURBINE(model, density=0.99, hub_height=25, generator_rpm=inverter[1], generator_torque=inverter[2],
                           torsion_stiffness=2140, cm=-0.22, wake_growth=TRUE)"""


class Sample(NamedTuple):
    """The runs that stand for the measurements. A record may be cut into pieces, which run side by side."""

    title: str
    mean_winds: Floats  # m/s
    records: int
    pieces: int
    lead_in: int  # s, before each piece


WHOLE = Sample("", np.arange(5.0, 21.0), 6, 1, 60)
THINNED = Sample(" in fewer winds", np.arange(6.0, 21.0, 2), 3, 4, 20)


class Row(NamedTuple):
    title: str
    differences: Sequence[float]
    ceilings: Sequence[float]

    @property
    def passes(self) -> bool:
        return all(abs(value) <= ceiling for value, ceiling in zip(self.differences, self.ceilings, strict=True))

    def __str__(self) -> str:
        cells = (
            f"{value:.3g} ({ceiling:g}){'' if abs(value) <= ceiling else ' EXCEEDED'}"
            for value, ceiling in zip(self.differences, self.ceilings, strict=True)
        )
        return f"| {self.title} | {' | '.join(cells)} |"


def rms(differences: Floats | list[float]) -> float:
    return float(np.sqrt(np.mean(np.square(differences))))


@cache
def fast_case(reference: Path, name: str, model: str, wind: str = "") -> tuple[windlang.Table, windlang.Table]:
    """Our run and FAST's."""
    folder, session = reference / "fast7", windlang.Session()
    session["file"], session["wind"], session["model"] = str(folder / f"{name}.fst"), str(folder / wind), model
    session.run(f"run = SIMULATE(TURBINE(file, model=model){', READ_WIND(wind)' if wind else ''}, step={STEPS[model]})")
    return session["run"], windlang.read_table(folder / "results" / f"{name}.out")


def at_times_of(theirs: windlang.Table, ours: windlang.Table, channel: str) -> Floats:
    return np.interp(theirs["Time"], ours["Time"], ours[channel])


def against_fast(reference: Path) -> Iterator[Row]:
    """Over all the samples that FAST stored."""
    for title, name, disc_wind, ceilings in FAST_CASES:
        for model, wind in (("disc", [disc_wind]), ("blades", [])):
            ours, theirs = fast_case(reference, name, model, *wind)
            pairs = [
                (factor * at_times_of(theirs, ours, own), factor * theirs[own if own in theirs else other])
                for own, other, factor in FAST_CHANNELS
            ]
            peaks = " | ".join(f"{found.max():.3g}; {wanted.max():.3g}" for found, wanted in (pairs[0], pairs[2]))
            yield Row(f"{title} | {model} | {peaks}", [rms(found - wanted) for found, wanted in pairs], ceilings[model])


def root_moments(reference: Path) -> Iterator[Row]:
    for name, own, other, ceilings in ROOT_MOMENTS:
        ours, theirs = fast_case(reference, name, "blades")
        found, wanted = at_times_of(theirs, ours, own), theirs[other]
        errors = [100 * (figure(found) / figure(wanted) - 1) for figure in (np.mean, np.ptp, np.std)]
        yield Row(f"{name}, {other} | {wanted.mean():.3g} | {np.ptp(wanted):.3g}", errors, ceilings)


def field_winds(reference: Path, sample: Sample) -> list[UniformWind]:
    """Each record at each mean wind, with the turbulence of IEC category A. The records are periodic."""
    unit = windlang.read_table(reference / "field" / "unit-turbulence.tsv")
    time = np.r_[unit["time_s"], PERIOD]
    winds = []
    for mean, record, piece in product(sample.mean_winds, range(1, sample.records + 1), range(sample.pieces)):
        sigma, start = 0.18 * (15 + 2 * mean) / 3, piece * PERIOD / sample.pieces - sample.lead_in
        u, v, w = (np.interp(time + start, unit["time_s"], unit[f"{part}{record}"], period=PERIOD) for part in "uvw")
        u, v, w = mean + sigma * u, 0.8 * sigma * v, 0.5 * sigma * w
        direction = np.degrees(np.unwrap(np.arctan2(-v, u)))
        history = History.of(time, speed=np.hypot(u, v), direction=direction, vertical_speed=w, exponent=0.14)
        winds.append(UniformWind(f"{mean:g} m/s, record {record}", history, periodic=True))
    return winds


def model_means(reference: Path, furl_file: str, model: str, sample: Sample, jobs: int) -> dict[str, Floats]:
    """Each channel's ten-minute mean at each mean wind. The furl is counted from its rest, as the sensor's is."""

    def locate(name: str, folder: Path) -> Path:
        return reference / "field" / furl_file if name == "SWRT_Furl.dat" else find_file(name, folder)

    session = windlang.Session(jobs=jobs)
    session["model"] = read_model(reference / "fast7" / "Test15.fst", locate=locate, warn=lambda *said: None)
    session["inverter"] = windlang.read_table(reference / "field" / "torque-speed-inverter.tsv")
    session.run(f"turbine = {FIELD_TURBINE}")
    session["winds"], session["kept"] = field_winds(reference, sample), list(FIELD_CHANNELS)
    timing = f"duration={sample.lead_in + PERIOD / sample.pieces}, step={STEPS[model]}, output_step=0.1"
    session.run(f'runs = SIMULATE(turbine, winds, {timing}, model="{model}", channels=kept)')
    session.run("rest = SIMULATE(turbine, 0, rpm=0, duration=20)")
    for warning in session.warnings:
        print(f"warning: {warning.message}", file=sys.stderr)
    means = {}
    for name in FIELD_CHANNELS:
        of_runs = [run[name][run["Time"] > sample.lead_in].mean() for run in session["runs"]]
        means[name] = np.reshape(of_runs, (len(sample.mean_winds), -1)).mean(axis=1)
    means["TailFurl"] -= session["rest"]["TailFurl"][-1]
    return means


def binned_differences(model: Floats, wind: Floats, measured: Floats, *, relative: bool) -> dict[int, float]:
    """Model less measurement, both at the measured rows and averaged in bins of 1 m/s."""
    bins = np.where(np.isnan(measured), -1, np.floor(wind + 0.5))
    differences = {}
    for centre in np.unique(bins[bins >= 0]):
        ours, theirs = model[bins == centre].mean(), measured[bins == centre].mean()
        differences[int(centre)] = 100 * (ours / theirs - 1) if relative else ours - theirs
    return differences


def against_measurements(reference: Path, contestants: Sequence[tuple[str, Sample]], jobs: int) -> Iterator[Row]:
    for (configuration, furl_file, measured_file), (model, sample) in product(CONFIGURATIONS, contestants):
        means = model_means(reference, furl_file, model, sample, jobs)
        measured = np.genfromtxt(reference / "measured" / measured_file, delimiter="\t", names=True)
        wind = measured["wind_speed_m_s"]
        by_channel = [
            binned_differences(
                np.interp(wind, sample.mean_winds, means[name]), wind, measured[column], relative=name == "RotSpeed"
            )
            for name, column in FIELD_CHANNELS.items()
        ]
        for band, lowest, highest, ceilings in BANDS:
            differences = [rms([each[at] for at in each if lowest <= at <= highest]) for each in by_channel]
            yield Row(f"{configuration}, {band} | {model}{sample.title}", differences, ceilings)


def report(heading: str, rows: Iterator[Row]) -> bool:
    print(f"| {heading} |\n|{'---|' * (heading.count('|') + 1)}")
    passed = True
    for row in rows:
        print(row, flush=True)
        passed &= row.passes
    print()
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--all", action="store_true")
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()
    reference = options.folder.resolve()
    reference = reference / "swrt" if (reference / "swrt").is_dir() else reference
    if not (reference / "fast7").is_dir():
        parser.error(f"{options.folder} holds no folder called fast7")
    heading = "against FAST 7.01 | model | top rpm; FAST's | top furl; FAST's | rpm | yaw, deg | furl, deg | thrust, N"
    passed = report(heading, against_fast(reference))
    heading = "root moment | FAST's mean, kN m | FAST's range, kN m | mean, % | range, % | std, %"
    passed &= report(heading, root_moments(reference))
    contestants = [("disc", WHOLE), *([("disc", THINNED), ("blades", THINNED)] if options.all else [])]
    heading = "against measured means | model | rotor speed, % | power, kW | furl, deg | yaw error, deg"
    passed &= report(heading, against_measurements(reference, contestants, options.jobs))
    print("All are within their ceilings." if passed else "A ceiling is exceeded.")
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
