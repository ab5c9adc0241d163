"""The table of each of a job's result files, as lines of text."""

from collections.abc import Mapping, Sequence

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.crunch.job import Extrapolation, Heading, Job, PeakList, PeakMethod
from windlang.stdlib.crunch.passes import RecordSummary
from windlang.stdlib.formats.crunch.result_files import Sheet
from windlang.stdlib.series.azimuth import AzimuthSums
from windlang.stdlib.series.bins import Bins
from windlang.stdlib.series.statistics import Statistics

_STATISTICS = ("Minimum", "Mean", "Maximum", "MaxRange", "StandDev", "Skewness", "Kurtosis", "MeanXFreq")

Distribution = tuple[Heading, Bins, Floats]  # a channel, and the value in each bin
Matrix = tuple[Heading, Bins, Bins, Floats]  # a channel, its bins of range and of mean, and the value in each cell


def statistics(job: Job, sheet: Sheet, headings: Sequence[Heading], values: Sequence[Statistics]) -> list[str]:
    cells = sheet.numbers(np.ravel(values))
    rows = [sheet.line(cells[at : at + len(_STATISTICS)]) for at in range(0, len(cells), len(_STATISTICS))]
    if job.options.tabs:
        lines = [
            sheet.line([sheet.text(each.name), sheet.text(each.units), row])
            for each, row in zip(headings, rows, strict=True)
        ]
        return [sheet.line(["Parameter", "Units", *_STATISTICS]), *lines]
    titles = max(10, *(len(each.title) for each in headings))
    units = max(10, *(len(each.units) for each in headings))
    labels = [Heading("Parameter", "Units", " AA"), Heading("-" * 9, "-" * 5, " --"), *headings]
    names = [sheet.line(map(sheet.heading, row)) for row in (_STATISTICS, ["-" * len(name) for name in _STATISTICS])]
    return [
        f"{each.title:{titles}}{each.mark:5}{each.units:{units}}{row}"
        for each, row in zip(labels, [*names, *rows], strict=True)
    ]


def azimuth_averages(sheet: Sheet, headings: Sequence[Heading], sums: AzimuthSums) -> list[str]:
    columns = [sheet.numbers(values) for values in (sums.azimuths, *sums.means(empty=0.0))]
    above = sheet.headings(["Azimuth", *(h.name for h in headings)], ["(deg)", *(h.units for h in headings)])
    return [*above, *map(sheet.line, zip(*columns, strict=True))]


def distributions(
    sheet: Sheet, channels: Sequence[Distribution], units: str = "", *, blank_zeros: bool = False
) -> list[str]:
    """An X and a Y column for each channel. Without `units`, Y is a density."""
    titles = [f"{heading.name}[{axis}]" for heading, _, _ in channels for axis in "XY"]
    below = [text for heading, _, _ in channels for text in (heading.units, units or f"1/{heading.units}")]
    columns = []
    for _, bins, values in channels:
        columns += [sheet.numbers(bins.centres), sheet.numbers(values, blank_zeros=blank_zeros)]
    return [*sheet.headings(titles, below), *map(sheet.line, zip(*columns, strict=True))]


def rainflow_matrices(sheet: Sheet, channels: Sequence[Matrix], *, blank_zeros: bool) -> list[str]:
    lines = []
    for heading, ranges, means, values in channels:
        lines += ["", f"{sheet.text(_named(heading))}: a row for each range, and a column for each mean.", ""]
        lines.append(sheet.line([sheet.heading("Range\\Mean"), *sheet.numbers(means.centres)]))
        for centre, row in zip(sheet.numbers(ranges.centres), values, strict=True):
            lines.append(sheet.line([centre, *sheet.numbers(row, blank_zeros=blank_zeros)]))
    return lines[1:]


def peak_list_headings(sheet: Sheet, summary: RecordSummary, listed: PeakList) -> list[str]:
    method = "changes of slope"
    if listed.method is PeakMethod.THRESHOLD:
        below, above = summary.thresholds(listed)
        method = f"thresholds: troughs below {below:.7g} and peaks above {above:.7g}"
    kind = "Pks/Trs" if listed.peaks and listed.troughs else "Peaks" if listed.peaks else "Troughs"
    caption = f"The turns of {_named(summary.headings[listed.channel - 1])} were found by {method}."
    return [caption, "", *sheet.headings(["Time", kind] if listed.with_time else [kind])]


def extreme_events(job: Job, sheet: Sheet, summary: RecordSummary, files: Mapping[int, str]) -> list[str]:
    lines = []
    for group, found in zip(job.extremes, summary.extremes, strict=True):
        headings = [summary.headings[number - 1] for number in (*group.channels, *group.others)]
        labels = [("Parameter", "Type", "File"), ("", "", "")]
        rows = [[sheet.heading(h.name) for h in headings], [sheet.heading(h.units) for h in headings]]
        for heading, extremes in zip(headings, found, strict=False):
            for kind, event in zip(("Minimum", "Maximum"), extremes or (), strict=False):
                labels.append((heading.name, kind, files[event.source]))
                rows.append(sheet.numbers(event.record))
        columns = list(zip(*labels, strict=True))[: 2 if job.options.aggregate_root is None else 3]
        lines += ["", f"{sheet.text(group.title)}:", "", *sheet.labelled(*columns, rows=rows)]
    return lines[1:]


def summary(sheet: Sheet, files: Sequence[str], values: Sequence[Statistics]) -> list[str]:
    rows = [list(map(sheet.heading, _STATISTICS)), *map(sheet.numbers, values)]
    return sheet.labelled(["File", *files], rows=rows)


def extrapolations(sheet: Sheet, maxima: Sequence[tuple[str, Extrapolation, Sequence[float]]]) -> list[str]:
    """A row for each file and duration, with the expected maximum and the quantile of the maximum."""
    rows = [list(map(sheet.heading, ("Hours", "Quantile", "ExpectMax", "QuantMax")))]
    rows += [sheet.numbers([asked.hours, asked.quantile, *values]) for _, asked, values in maxima]
    return sheet.labelled(["File", *(name for name, *_ in maxima)], rows=rows)


def _named(heading: Heading) -> str:
    return f"{heading.name} {heading.units}".strip()
