"""Names a job's result files, and writes them from what the passes found."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.crunch import pictures, result_tables
from windlang.stdlib.crunch.job import Job, RainflowChannel
from windlang.stdlib.crunch.passes import RecordCounts, RecordSummary
from windlang.stdlib.crunch.stages import Record
from windlang.stdlib.errors import Warn, listed
from windlang.stdlib.formats.common.fortran import NumberFormat
from windlang.stdlib.formats.crunch.result_files import Sheet, encoded, is_formula, opening_lines
from windlang.stdlib.plots.figure import Figure
from windlang.stdlib.series.azimuth import AzimuthSums
from windlang.stdlib.series.batch import DataFile
from windlang.stdlib.series.cycle_bins import CycleMatrix
from windlang.stdlib.series.extrapolation import extrapolated_maxima, warn_of_undefined
from windlang.stdlib.series.rainflow import Cycles, close_cycles, residue_cycles
from windlang.stdlib.series.statistics import Crossings, Statistics, rate_of

Append: TypeAlias = Callable[[str, bytes], None]  # adds to the end of the result file of that name


class Subject(NamedTuple):
    """What a set of results is about: one data file, or an aggregate of those that could be read."""

    root: str
    files: Sequence[DataFile]
    skipped: Sequence[str] = ()


class Findings(NamedTuple):
    statistics: list[Statistics]
    figures: dict[str, Figure]


def result_names(job: Job, root: str) -> Iterator[str]:
    """The files that one subject may give, apart from its modified data."""
    binned = job.rainflow.range_bins
    wanted = {
        "sts": job.options.statistics,
        "azi": job.azimuth_averages.written,
        job.pmf_suffix: job.pmfs,
        "rcc": binned and job.rainflow.channels,
        "eev": job.extremes,
    }
    yield from (f"{root}.{suffix}" for suffix, asked in wanted.items() if asked)
    yield from (_channel_file(job, root, each.channel, "pek") for each in job.peak_lists)
    yield from (_channel_file(job, root, counted.channel, "rcc") for counted in job.rainflow.channels if not binned)


def overview_names(job: Job) -> list[tuple[str, int]]:
    """The files that have a row for each data file, with their channels."""
    headings = job.headings()
    asked = [*((n, "sum") for n in job.summaries), *((each.channel, "ext") for each in job.extrapolations)]
    return [(f"{headings[number - 1].name}.{suffix}", number) for number, suffix in dict.fromkeys(asked)]


def needs_passes(job: Job) -> bool:
    """Whether a job asks for more than modified data."""
    return bool(any(result_names(job, "")) or overview_names(job) or job.azimuth_averages.channels)


def warn_of_formulas(job: Job, warn: Warn) -> None:
    if job.options.tabs and (titles := [each.name for each in job.headings() if is_formula(each.name)]):
        hint = "the results have an apostrophe before them, except that a plain -Title stays as in Crunch"
        warn(f"a spreadsheet takes these titles for formulas: {listed(titles)}", hint)


def _channel_file(job: Job, root: str, channel: int, suffix: str) -> str:
    return f"{root}_{job.headings()[channel - 1].name}.{suffix}"


def _sheet(job: Job) -> Sheet:
    return Sheet(job.options.number_format, tabs=job.options.tabs)


def _warn_of_overflow(job: Job, name: str, sheet: Sheet, warn: Warn) -> None:
    if sheet.overflowed:
        message = f"{sheet.overflowed} values in {name} do not fit {job.options.number_format}, and are asterisks"
        warn(message, "ES12.5 fits any ordinary value")


def modified_data(job: Job, record: Record, warn: Warn) -> list[bytes]:
    sheet = _sheet(job)
    above = sheet.headings([each.name for each in record.headings], [each.units for each in record.headings])
    text = [encoded(above[:2]), *sheet.rows(record.columns)]
    _warn_of_overflow(job, f"{record.file.root}.mod", sheet, warn)
    return text


def overviews(
    job: Job, files: Sequence[tuple[DataFile, dict[int, Statistics]]], warn: Warn
) -> Iterator[tuple[str, bytes]]:
    """The summary and extrapolation files, from each data file's statistics of their channels."""
    for name, channel in overview_names(job):
        sheet, rows = _sheet(job), [(file.name, statistics[channel]) for file, statistics in files]
        if name.endswith(".sum"):
            what, table = "summary statistics", result_tables.summary(sheet, *zip(*rows, strict=True))
        else:
            cases = [(asked, *row) for asked in job.extrapolations if asked.channel == channel for row in rows]
            arguments = [(found, asked.hours * 3600, asked.quantile) for asked, _, found in cases]
            warn_of_undefined(arguments, f"rows of {name}", warn)
            maxima = [
                (file, asked, extrapolated_maxima(*each))
                for (asked, file, _), each in zip(cases, arguments, strict=True)
            ]
            what, table = "extrapolated maxima", result_tables.extrapolations(sheet, maxima)
        heading = job.headings()[channel - 1]
        about = f"These {what} of {heading.name} {heading.units}".rstrip()
        yield name, encoded([*opening_lines(what), f"{about} were based upon {len(files)} input files.", "", *table])
        _warn_of_overflow(job, name, sheet, warn)


class Report:
    """Writes the results of one subject. Lists grow file by file, so that an aggregate never holds one whole."""

    def __init__(self, job: Job, subject: Subject, summary: RecordSummary, append: Append, warn: Warn) -> None:
        self._job = job
        self._subject = subject
        self._summary = summary
        self._append = append
        self._warn = warn
        self._sheets: dict[str, Sheet] = {}
        self._crossings = [Crossings()] * len(summary.headings)
        self._pmf_counts = [np.zeros(pmf.bins) for pmf in job.pmfs]
        self._residues: list[Floats] = [np.empty(0)] * len(job.rainflow.channels)
        self._matrices: list[CycleMatrix] = []
        self._wind_overflowed = False

    def write(self, file_counts: Iterable[RecordCounts], azimuth_sums: AzimuthSums | None) -> Findings:
        job, summary = self._job, self._summary
        for counts in file_counts:
            self._add(counts)
        for at, counted in enumerate(job.rainflow.channels):
            if job.rainflow.range_bins:
                self._matrices[at] = self._matrices[at].finished(counted.half_weight)
            else:
                self._list_cycles(at, residue_cycles(self._residues[at], counted.half_weight))
        statistics = summary.statistics(self._crossings)
        if job.options.statistics:
            self._write(
                "sts", "statistics", lambda sheet: result_tables.statistics(job, sheet, summary.headings, statistics)
            )
        if job.extremes:
            names = {file.position: file.name for file in self._subject.files}
            self._write("eev", "extreme events", lambda sheet: result_tables.extreme_events(job, sheet, summary, names))
        figures = {**self._write_azimuth_averages(azimuth_sums), **self._write_pmfs(), **self._write_rainflow()}
        self._warn_of_outliers()
        self._close()
        return Findings(statistics, figures if job.pictures else {})

    def _add(self, counts: RecordCounts) -> None:
        job = self._job
        self._crossings = list(map(Crossings.followed_by, self._crossings, counts.crossings))
        self._pmf_counts = list(map(np.add, self._pmf_counts, counts.pmf_counts))
        self._matrices = list(map(CycleMatrix.followed_by, self._matrices, counts.matrices)) or counts.matrices
        for at, (closed, residue) in enumerate(counts.cycles):
            across, self._residues[at] = close_cycles(np.concatenate([self._residues[at], residue]), in_order=True)
            self._list_cycles(at, Cycles.joined([closed, across]))
        for peak_list, columns in zip(job.peak_lists, counts.peaks, strict=True):
            if self._summary.varies(peak_list.channel):
                name = _channel_file(job, self._subject.root, peak_list.channel, "pek")
                self._extend(
                    name, "peaks", result_tables.peak_list_headings(_sheet(job), self._summary, peak_list), columns
                )

    def _list_cycles(self, at: int, cycles: Cycles) -> None:
        job, counted = self._job, self._job.rainflow.channels[at]
        if not self._summary.varies(counted.channel):
            return
        shown = 2 if job.rainflow.mean_bins == 1 else 3
        above = _sheet(job).headings(["NCycles", "Ranges", "Means"][:shown])
        name = _channel_file(job, self._subject.root, counted.channel, "rcc")
        self._extend(name, "rainflow cycles", above, [cycles.counts, cycles.ranges, cycles.means][:shown])

    def _write_azimuth_averages(self, sums: AzimuthSums | None) -> dict[str, Figure]:
        if sums is None:
            return {}
        channels, bins, _, written = self._job.azimuth_averages
        headings = [self._summary.headings[number - 1] for number in channels]
        if empty := np.count_nonzero((sums.counts == 0).any(axis=0)):
            message = f"{empty} of the {bins} azimuth bins are empty, and count as zeros in the aa channels"
            self._warn(f"{message}, as in Crunch", "use fewer bins, or check the azimuth channel")
        if written:
            self._write("azi", "azimuth averages", lambda sheet: result_tables.azimuth_averages(sheet, headings, sums))
        return pictures.azimuth_averages(self._subject.root, headings, sums)

    def _write_pmfs(self) -> dict[str, Figure]:
        job, summary = self._job, self._summary
        channels = [
            (summary.headings[pmf.channel - 1], summary.pmf_bins(pmf), summary.pmf_bins(pmf).density(counts))
            for pmf, counts in zip(job.pmfs, self._pmf_counts, strict=True)
        ]
        if channels:
            self._write(
                job.pmf_suffix, f"{job.pmf_suffix.upper()}s", lambda s: result_tables.distributions(s, channels)
            )
        return pictures.densities(f"{self._subject.root}_{job.pmf_suffix}", channels)

    @np.errstate(all="ignore")
    def _write_rainflow(self) -> dict[str, Figure]:
        summary, asked = self._summary, self._job.rainflow
        matrices: list[result_tables.Matrix] = []
        for counted, (ranges, means, counts, *_) in self._binned():
            moments = summary.moments[counted.channel - 1]
            values = counts * rate_of(asked.period, summary.duration, moments.samples, moments.missing)
            if asked.normalised:
                values = values / ranges.width / (means.width if asked.mean_bins > 1 else 1)
            matrices.append((summary.headings[counted.channel - 1], ranges, means, values))
        if not matrices:
            return {}
        what, name, blank = "rainflow cycles", f"{self._subject.root}_rcc", asked.blank_zeros
        label = f"Cycles in {asked.period:g} s" + (", over bin size" if asked.normalised else "")
        if asked.mean_bins > 1:
            self._write("rcc", what, lambda sheet: result_tables.rainflow_matrices(sheet, matrices, blank_zeros=blank))
            return pictures.rainflow_matrices(name, matrices, label)
        spectra = [(heading, ranges, values[:, 0]) for heading, ranges, _, values in matrices]
        self._write(
            "rcc", what, lambda sheet: result_tables.distributions(sheet, spectra, "(cyc/time)", blank_zeros=blank)
        )
        return pictures.rainflow_spectra(name, spectra, label)

    def _binned(self) -> list[tuple[RainflowChannel, CycleMatrix]]:
        pairs = zip(self._job.rainflow.channels, self._matrices, strict=False)
        return [(counted, matrix) for counted, matrix in pairs if self._summary.varies(counted.channel)]

    def _write(self, suffix: str, what: str, table: Callable[[Sheet], list[str]]) -> None:
        name = f"{self._subject.root}.{suffix}"
        sheet = self._sheets[name] = _sheet(self._job)
        self._append(name, encoded([*self._header(what, suffix), *table(sheet)]))

    def _extend(self, name: str, what: str, above: list[str], columns: Sequence[Floats]) -> None:
        if name not in self._sheets:
            self._sheets[name] = _sheet(self._job)
            self._append(name, encoded([*self._header(what), *above]))
        for piece in self._sheets[name].rows(columns):
            self._append(name, piece)

    def _header(self, what: str, suffix: str = "") -> list[str]:
        job, summary, (_, files, skipped) = self._job, self._summary, self._subject
        lines = opening_lines(what)
        if job.options.aggregate_root is None:
            lines.append(f'These {what} for "{files[0].name}" were based upon {summary.rows} records.')
        else:
            which = f"{len(files)} of the {len(files) + len(skipped)} specified" if skipped else len(files)
            lines.append(f"These aggregate {what} were based upon {summary.rows} records from {which} input files.")
        if suffix != "azi":
            lines.append(f"The peak-finding algorithm was {'used' if job.fitted_peaks else 'not used'}.")
        if job.wind:
            wind = summary.moments[job.wind - 1].statistics(0)
            intensity = 100 * wind.std / wind.mean if wind.mean else float("nan")
            label = "Mean wind speed " if suffix == "sts" and job.options.tabs else "Mean wind speed      "
            units = summary.headings[job.wind - 1].units
            speed, percent = map(NumberFormat("F", 5, 1).format, (wind.mean, intensity))
            if "*" in speed + percent and not self._wind_overflowed:
                self._wind_overflowed = True
                found = f"a mean wind speed of {wind.mean:.4g} with a turbulence intensity of {intensity:.4g}%"
                self._warn(f"{found} does not fit the header, which has asterisks", "check the job's WS_Col")
            lines += ["", f"{label}={speed} {units:10}", f"Turbulence intensity ={percent}%"]
        return [*lines, ""]

    def _warn_of_outliers(self) -> None:
        """What lies beyond the job's limits counts in the end bins, where it looks smaller than it is."""
        job, summary, hint = self._job, self._summary, "widen the limits, or give zeros to take them from the data"
        for channel, _, limits in job.pmfs:
            name, moments = summary.headings[channel - 1].name, summary.moments[channel - 1]
            if limits and (moments.minimum < limits[0] or moments.maximum > limits[1]):
                found = f"{name} runs from {moments.minimum:g} to {moments.maximum:g}"
                self._warn(f"{found}; values outside the limits of its PMF count in the end bins", hint)
        for counted, matrix in self._binned():
            if matrix.outside:
                found = f"{matrix.outside:g} cycles of {summary.headings[counted.channel - 1].name}"
                self._warn(f"{found} lie outside the rainflow bins, and count in the end bins", hint)

    def _close(self) -> None:
        job, summary, skipped = self._job, self._summary, self._subject.skipped
        text = _sheet(job).text
        closing = ["", "WARNING!", "These input files could not be used:", *(f"  {text(name)}" for name in skipped)]
        gaps = [
            f"  {text(h.name)}: {m.missing}"
            for h, m in zip(summary.headings, summary.moments, strict=True)
            if m.missing
        ]
        for name, sheet in self._sheets.items():
            if gaps and name.endswith(".sts"):
                self._append(name, encoded(["", "Missing values that were left out:", *gaps]))
            if skipped:
                self._append(name, encoded(closing))
            _warn_of_overflow(job, name, sheet, self._warn)
        asked = dict.fromkeys([*(r.channel for r in job.rainflow.channels), *(p.channel for p in job.peak_lists)])
        if constant := [summary.headings[number - 1].name for number in asked if not summary.varies(number)]:
            self._warn(f"constant channels have no cycles or peaks, and are left out: {', '.join(constant)}")
