"""Compare the simulation with FAST 7.01 and with the measured means of NREL's Small Wind Research Turbine.

python benchmarks/validate_swrt.py FOLDER [--jobs N]

FOLDER holds fast7/, field/ and measured/; docs/simulation.md describes them and the methods. Each RMS difference is
printed with its ceiling in brackets. The exit status is 1 if a ceiling is exceeded.
"""

import argparse
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

import windlang
from windlang.stdlib.arrays import Floats
from windlang.stdlib.formats.common.text import find_file
from windlang.stdlib.formats.fast.fast_model import read_model
from windlang.stdlib.wind.uniform import History, UniformWind

FAST_CASES = (  # title, model, wind if not the model's own, ceilings
    ("Test15, gust", "Test15", "", (18, 2.5, 0.5, 220)),
    ("Test16, direction change", "Test16", "", (7, 2.5, 0.2, 30)),
    ("Test17, turbulence", "Test17", "Wind/SWRT/35m_16mps_disc.wnd", (21, 5.5, 6.5, 220)),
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
MEAN_WINDS = np.arange(5.0, 21.0)  # m/s
RECORDS, LEAD_IN, PERIOD = 6, 60, 600  # of turbulence; s; s
FIELD_TURBINE = """TURBINE(model, density=0.99, hub_height=25, generator_rpm=inverter[1], generator_torque=inverter[2],
                           torsion_stiffness=2140, cm=-0.22, wake_growth=TRUE)"""


class Row(NamedTuple):
    title: str
    differences: Sequence[float]
    ceilings: Sequence[float]

    @property
    def passes(self) -> bool:
        return all(value <= ceiling for value, ceiling in zip(self.differences, self.ceilings, strict=True))

    def __str__(self) -> str:
        cells = (
            f"{value:.3g} ({ceiling:g}){'' if value <= ceiling else ' EXCEEDED'}"
            for value, ceiling in zip(self.differences, self.ceilings, strict=True)
        )
        return f"| {self.title} | {' | '.join(cells)} |"


def rms(differences: Floats | list[float]) -> float:
    return float(np.sqrt(np.mean(np.square(differences))))


def against_fast(reference: Path) -> Iterator[Row]:
    """Over all the samples that FAST stored."""
    folder = reference / "fast7"
    for title, model, wind, ceilings in FAST_CASES:
        session = windlang.Session()
        session["model"], session["wind"] = str(folder / f"{model}.fst"), str(folder / wind)
        session.run(f"run = SIMULATE(TURBINE(model){', READ_WIND(wind)' if wind else ''})")
        ours, theirs = session["run"], windlang.read_table(folder / "results" / f"{model}.out")
        differences = [
            factor
            * rms(np.interp(theirs["Time"], ours["Time"], ours[name]) - theirs[name if name in theirs else other])
            for name, other, factor in FAST_CHANNELS
        ]
        yield Row(title, differences, ceilings)


def field_winds(reference: Path) -> list[UniformWind]:
    """Every record at every mean wind, with the turbulence of IEC category A. Each starts with its own last minute."""
    unit = windlang.read_table(reference / "field" / "unit-turbulence.tsv")
    time = np.r_[unit["time_s"], PERIOD]
    winds = []
    for mean in MEAN_WINDS:
        sigma = 0.18 * (15 + 2 * mean) / 3
        for record in range(1, RECORDS + 1):
            u, v, w = (
                np.interp(time - LEAD_IN, unit["time_s"], unit[f"{part}{record}"], period=PERIOD) for part in "uvw"
            )
            u, v, w = mean + sigma * u, 0.8 * sigma * v, 0.5 * sigma * w
            direction = np.degrees(np.unwrap(np.arctan2(-v, u)))
            history = History.of(time, speed=np.hypot(u, v), direction=direction, vertical_speed=w, exponent=0.14)
            winds.append(UniformWind(f"{mean:g} m/s, record {record}", history, periodic=True))
    return winds


def model_means(reference: Path, furl_file: str, jobs: int) -> dict[str, Floats]:
    """Each channel's ten-minute mean at each of MEAN_WINDS. The furl is counted from its rest, as the sensor's is."""

    def locate(name: str, folder: Path) -> Path:
        return reference / "field" / furl_file if name == "SWRT_Furl.dat" else find_file(name, folder)

    session = windlang.Session(jobs=jobs)
    session["model"] = read_model(reference / "fast7" / "Test15.fst", locate=locate, warn=lambda *said: None)
    session["inverter"] = windlang.read_table(reference / "field" / "torque-speed-inverter.tsv")
    session.run(f"turbine = {FIELD_TURBINE}")
    session["winds"] = field_winds(reference)
    session.run(f"runs = SIMULATE(turbine, winds, duration={LEAD_IN + PERIOD}, step=0.02, output_step=0.1)")
    session.run("rest = SIMULATE(turbine, 0, rpm=0, duration=20)")
    for warning in session.warnings:
        print(f"warning: {warning.message}", file=sys.stderr)
    means = {
        name: np.reshape([run[name][run["Time"] > LEAD_IN].mean() for run in session["runs"]], (-1, RECORDS)).mean(1)
        for name in FIELD_CHANNELS
    }
    means["TailFurl"] -= session["rest"]["TailFurl"][-1]
    return means


def binned_differences(model: Floats, wind: Floats, measured: Floats, *, relative: bool) -> dict[int, float]:
    """Model less measurement, both averaged over the measured rows in bins of 1 m/s."""
    bins = np.where(np.isnan(measured), -1, np.floor(wind + 0.5))
    differences = {}
    for centre in np.unique(bins[bins >= 0]):
        ours, theirs = np.interp(wind[bins == centre], MEAN_WINDS, model).mean(), measured[bins == centre].mean()
        differences[int(centre)] = 100 * (ours / theirs - 1) if relative else ours - theirs
    return differences


def against_measurements(reference: Path, jobs: int) -> Iterator[Row]:
    for configuration, furl_file, measured_file in CONFIGURATIONS:
        means = model_means(reference, furl_file, jobs)
        measured = np.genfromtxt(reference / "measured" / measured_file, delimiter="\t", names=True)
        by_channel = [
            binned_differences(means[name], measured["wind_speed_m_s"], measured[column], relative=name == "RotSpeed")
            for name, column in FIELD_CHANNELS.items()
        ]
        for band, lowest, highest, ceilings in BANDS:
            differences = [rms([each[at] for at in each if lowest <= at <= highest]) for each in by_channel]
            yield Row(f"{configuration}, {band}", differences, ceilings)


def report(heading: str, rows: Iterator[Row]) -> bool:
    print(f"| {heading} |\n|{'---|' * 5}")
    passed = True
    for row in rows:
        print(row, flush=True)
        passed &= row.passes
    print()
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()
    reference = options.folder.resolve()
    reference = reference / "swrt" if (reference / "swrt").is_dir() else reference
    if not (reference / "fast7").is_dir():
        parser.error(f"{options.folder} holds no folder called fast7")
    passed = report("against FAST 7.01 | rpm | yaw, deg | furl, deg | thrust, N", against_fast(reference))
    heading = "against measured means | rotor speed, % | power, kW | furl, deg | yaw error, deg"
    passed &= report(heading, against_measurements(reference, options.jobs))
    print("All are within their ceilings." if passed else "A ceiling is exceeded.")
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
