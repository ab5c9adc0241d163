"""The natural pictures of a job's results, by the names of their files."""

from collections.abc import Sequence

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.crunch import result_tables
from windlang.stdlib.crunch.job import Heading, Job
from windlang.stdlib.crunch.stages import Record
from windlang.stdlib.formats.tables.headings import bare_units
from windlang.stdlib.plots.figure import Curve, Figure, Matrix, Panel, axis_label
from windlang.stdlib.series.azimuth import AzimuthSums
from windlang.stdlib.series.bins import Bins

_MOST_PANELS = 9


def channels(job: Job, record: Record) -> dict[str, Figure]:
    """One picture's worth of channels against time, from the wind and those that the job made."""
    times = record.channel(job.time) if job.time else np.arange(1.0, record.rows + 1)
    x_label = _label(record.headings[job.time - 1]) if job.time else "Record"
    every = range(1, len(record.columns) + 1)
    shown = [n for n in dict.fromkeys([job.wind, *every[len(job.inputs) :], *every]) if n not in (0, job.time)]
    panels = [Panel(x_label, _label(record.headings[n - 1]), (Curve(times, record.channel(n)),)) for n in shown]
    note = f"Left out: {len(panels) - _MOST_PANELS} of {len(panels)} channels." if panels[_MOST_PANELS:] else ""
    return {record.file.root: Figure(record.file.name, tuple(panels[:_MOST_PANELS]), note)} if panels else {}


def azimuth_averages(root: str, headings: Sequence[Heading], sums: AzimuthSums) -> dict[str, Figure]:
    curves = zip(headings, sums.means(empty=np.nan), strict=True)
    panels = [Panel("Azimuth (deg)", _label(heading), (Curve(sums.azimuths, means),)) for heading, means in curves]
    return _figures(f"{root}_azi", panels)


def densities(name: str, found: Sequence[result_tables.Distribution]) -> dict[str, Figure]:
    panels = [Panel(_label(each), "Probability density", _bars(bins, y)) for each, bins, y in found]
    return _figures(name, panels)


def rainflow_spectra(name: str, found: Sequence[result_tables.Distribution], label: str) -> dict[str, Figure]:
    """The counts are on a logarithmic axis, because the rare large cycles do the damage."""
    panels = [Panel(f"Range of {_label(each)}", label, _bars(bins, y), log_y=True) for each, bins, y in found]
    return _figures(name, panels)


def rainflow_matrices(name: str, found: Sequence[result_tables.Matrix], label: str) -> dict[str, Figure]:
    panels = [
        Panel(f"Mean of {_label(each)}", "Range", matrix=Matrix(means.centres, ranges.centres, values, label))
        for each, ranges, means, values in found
    ]
    return _figures(name, panels)


def _bars(bins: Bins, values: Floats) -> tuple[Curve]:
    return (Curve(bins.centres, values, style="bars"),)


def _label(heading: Heading) -> str:
    return axis_label(heading.name, bare_units(heading.units))


def _figures(name: str, panels: Sequence[Panel]) -> dict[str, Figure]:
    pages = [tuple(panels[at : at + _MOST_PANELS]) for at in range(0, len(panels), _MOST_PANELS)]
    return {name + (f"_{number}" if pages[1:] else ""): Figure(name, page) for number, page in enumerate(pages, 1)}
