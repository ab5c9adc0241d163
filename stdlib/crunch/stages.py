"""Takes one data file through a job's stages, in Crunch's order, to the channels that are then analysed."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.crunch.job import Heading, Job, Layout
from windlang.stdlib.errors import Location, Warn, WindlangError
from windlang.stdlib.formats.common.text import read_bytes
from windlang.stdlib.formats.tables.data_files import Format, format_of
from windlang.stdlib.formats.tables.fast_binary import parse_outb
from windlang.stdlib.formats.tables.job_input import read_job_input
from windlang.stdlib.formats.tables.known_rows import read_columns
from windlang.stdlib.series import conditioning
from windlang.stdlib.series.azimuth import AzimuthSums, azimuth_sums, periodic_part
from windlang.stdlib.series.batch import DataFile
from windlang.stdlib.series.bins import nearest_whole
from windlang.stdlib.series.like_channels import ChannelCheck, Rule
from windlang.stdlib.series.peaks import with_fitted_peaks
from windlang.stdlib.table import Table


class Record(NamedTuple):
    """A file's channels. `headings` names them all from the start, and the stages fill `columns` in."""

    file: DataFile
    headings: tuple[Heading, ...]
    columns: list[Floats]

    @property
    def rows(self) -> int:
        return len(self.columns[0])

    def channel(self, number: int) -> Floats:
        return self.columns[number - 1]


class Inputs(NamedTuple):
    headings: tuple[Heading, ...]
    columns: list[Floats]
    first_column: Floats  # of the file, whether the job takes it or not


@np.errstate(over="ignore", invalid="ignore")
def read_inputs(layout: Layout, file: DataFile, warn: Warn) -> Inputs:
    """The channels that the job takes from a file, scaled and offset."""
    if (kind := format_of(file.path)) not in (Format.TEXT, Format.FAST_BINARY):
        rows = (layout.title_row, layout.unit_row, layout.first_data_row)
        titles, units, values = read_job_input(file.path, kind, rows, layout.columns, warn)
    elif layout.binary:
        stored = parse_outb(read_bytes(file.path), file.path, warn)
        titles, units, values = stored.titles, stored.units, stored.values()
    else:
        titles, units, values = read_columns(
            file.path,
            title_row=0 if layout.inputs else layout.title_row,
            unit_row=0 if layout.inputs else layout.unit_row,
            first_data_row=layout.first_data_row,
            count=layout.columns,
            warn=warn,
        )
    if not values.shape[1]:
        raise WindlangError("this file has no data", location=Location(file.path))
    if not layout.inputs:
        return Inputs(tuple(map(Heading, titles, units)), list(values), values[0])
    if (needed := max(each.column for each in layout.inputs)) > len(values):
        message = f"this file has {len(values)} columns, and the job reads column {needed}"
        raise WindlangError(message, location=Location(file.path))
    columns = [each.scale * values[each.column - 1] + each.offset for each in layout.inputs]
    return Inputs(tuple(each.heading for each in layout.inputs), columns, values[0])


def read_record(job: Job, file: DataFile, warn: Warn) -> Record:
    """Run the stages up to the load roses. The rest need the azimuth averages, which an aggregate pools first."""
    inputs, columns, first_column = read_inputs(job.layout, file, warn)
    _compare_inputs(job, inputs, warn)
    rows = _rows_wanted(job, columns, first_column)
    columns = [column[rows] for column in columns]
    record = Record(file, job.headings(inputs), columns)
    for first, second, matrix in job.crosstalk:
        pair = conditioning.without_crosstalk(record.channel(first), record.channel(second), matrix)
        columns[first - 1], columns[second - 1] = pair
    for number in job.filter.channels:
        step = _mean_step(record.channel(job.time), warn)
        columns[number - 1] = conditioning.filtered(
            record.channel(number), step, low_pass=job.filter.low_pass, high_pass=job.filter.high_pass
        )
    if job.calculated.headings:
        table = Table.of((title, units, column) for (title, units, _), column in zip(inputs, columns, strict=True))
        columns += job.calculated.apply(table, file.position, warn).columns[len(inputs) :]
    for _, number, period in job.moving_averages:
        step = _mean_step(record.channel(job.time), warn)
        columns.append(conditioning.moving_average(record.channel(number), step, period))
    for _, load_0, load_90, sectors in job.roses:
        columns += conditioning.load_rose(record.channel(load_0), record.channel(load_90), sectors)
    return record


def azimuth_sums_of(job: Job, record: Record) -> AzimuthSums | None:
    channels, bins, azimuth, _ = job.azimuth_averages
    return azimuth_sums(record.channel(azimuth), list(map(record.channel, channels)), bins) if channels else None


@np.errstate(over="ignore", invalid="ignore")
def completed(job: Job, record: Record, sums: AzimuthSums | None) -> Record:
    """Add the azimuth-average channels, and run the peak finder."""
    columns = list(record.columns)
    if sums is not None:
        channels, _, azimuth, _ = job.azimuth_averages
        periodic = [periodic_part(record.channel(azimuth), means) for means in sums.means(empty=0.0)]
        columns += [*periodic, *(record.channel(n) - part for n, part in zip(channels, periodic, strict=True))]
    for number in job.fitted_peaks:
        columns[number - 1] = with_fitted_peaks(columns[number - 1])
    return record._replace(columns=columns)


def _compare_inputs(job: Job, inputs: tuple[Heading, ...], warn: Warn) -> None:
    """A job names channels by number, so in a file that is laid out otherwise it would name the wrong ones."""
    aggregate = job.options.aggregate_root is not None
    numbers_shift = len(job.headings()) > len(job.inputs) or job.highest_channel > len(inputs)
    pooling = Rule("to pool them all the same, give the titles in the job")
    check = ChannelCheck(
        "this file",
        "the job's first file",
        number=Rule("give it a job of its own") if aggregate or numbers_shift else None,
        titles=pooling if aggregate else Rule("a job picks channels by their numbers", refuses=False),
        units=Rule("a job converts no units", refuses=False),
        compared=None if aggregate else job.highest_channel,
    )
    ours, theirs = ([(n, h.title, h.units) for n, h in enumerate(each, 1)] for each in (inputs, job.inputs))
    check.apply(ours, theirs, warn)


def _rows_wanted(job: Job, columns: Sequence[Floats], first_column: Floats) -> slice:
    layout, first, last = job.layout, 0, len(first_column)
    if layout.window and layout.binary:
        # A binary file's time is its first column, whatever TimeCol says. A job that takes it may also shift it.
        taken = (column for each, column in zip(layout.inputs, columns, strict=False) if each.column == 1)
        first, last = _window(next(taken, first_column), *layout.window)
    elif layout.window:
        first, last = _window(columns[job.time - 1], *layout.window)
    if layout.records > last - first:
        message = f"the job asks for {layout.records} records, and this file has {last - first}"
        raise WindlangError(message, "a count of 0 takes as many as each file has")
    return slice(first, first + layout.records if layout.records else last)


@np.errstate(over="ignore", invalid="ignore")
def _window(times: Floats, start: float, end: float) -> tuple[int, int]:
    """Crunch counts steps to find the rows. Where uneven or rounded times defeat that, the times themselves decide."""
    if len(times) < 2 or not (np.isfinite(times).all() and (times[1:] >= times[:-1]).all() and times[1] > times[0]):
        raise WindlangError("a time window needs times that rise", "check the time channel, or set both ends to 0")
    step = float(times[1] - times[0])
    first = nearest_whole((start - float(times[0])) / step)
    last = first + nearest_whole((end - start) / step)
    if 0 <= first <= last < len(times) and abs(times[first] - start) <= 0.51 * step >= abs(times[last] - end) / 2:
        return first, last + 1
    if times[0] > start + step / 2 or times[-1] < end - step / 2:
        message = f"this file runs from {times[0]:g} to {times[-1]:g} s, so it does not cover {start:g} to {end:g} s"
        raise WindlangError(message, "narrow the time window, or set both its ends to 0")
    first, last = map(int, np.searchsorted(times, (start - step / 2, end + step / 2)))
    if first == last:
        raise WindlangError(f"this file has no rows from {start:g} to {end:g} s")
    return first, last


@np.errstate(over="ignore", invalid="ignore")
def _mean_step(times: Floats, warn: Warn) -> float:
    step = float(times[-1] - times[0]) / max(len(times) - 1, 1)
    if not 0 < step < np.inf:
        raise WindlangError("filters and moving averages need times that rise", "check the job's time channel")
    if not np.abs(np.diff(times) - step).max() <= step / 2:
        warn(f"the time steps are uneven, and are all taken as their mean, {step:.6g} s", "RESAMPLE the file first")
    return step
