"""The two passes over a job's channels. Each gives a small result for one file that pools with the next file's.

The first finds what the second counts against: means, and the limits of bins.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.crunch.job import Heading, Job, PeakList, PeakMethod, Pmf, RainflowChannel
from windlang.stdlib.crunch.stages import Record
from windlang.stdlib.errors import Warn, WindlangError
from windlang.stdlib.series import peaks
from windlang.stdlib.series.bins import Bins
from windlang.stdlib.series.cycle_bins import CycleLimits, CycleMatrix
from windlang.stdlib.series.missing import present, warn_of_missing
from windlang.stdlib.series.rainflow import Count, close_cycles
from windlang.stdlib.series.statistics import Crossings, Moments, Statistics, crossings_of, moments_of, rate_of


class RecordSummary(NamedTuple):
    headings: tuple[Heading, ...]
    rows: int
    duration: float  # in s, by Crunch's rule: one less than the rows, times the first step; 0 without a time
    step: float
    moments: tuple[Moments, ...]
    extremes: tuple[tuple[peaks.Extremes | None, ...], ...]  # for each group, and each of its channels
    cycle_limits: dict[int, CycleLimits]  # of the rainflow channels whose bins they set

    def followed_by(self, other: "RecordSummary") -> "RecordSummary":
        groups = zip(self.extremes, other.extremes, strict=True)
        return RecordSummary(
            self.headings,
            self.rows + other.rows,
            self.duration + self.step + other.duration if self.step and other.step else 0.0,
            self.step and other.step,
            tuple(map(Moments.pooled, self.moments, other.moments)),
            tuple(tuple(map(peaks.more_extreme, ours, theirs)) for ours, theirs in groups),
            {number: ours.followed_by(other.cycle_limits[number]) for number, ours in self.cycle_limits.items()},
        )

    def varies(self, channel: int) -> bool:
        return self.moments[channel - 1].varies

    def statistics(self, crossings: Sequence[Crossings]) -> list[Statistics]:
        return [
            moments.statistics(rate_of(crossed.upward, self.duration, moments.samples, moments.missing))
            for moments, crossed in zip(self.moments, crossings, strict=True)
        ]

    def pmf_bins(self, pmf: Pmf) -> Bins:
        moments = self.moments[pmf.channel - 1]
        found = (moments.minimum, moments.maximum) if moments.varies else (moments.mean, moments.mean)
        return Bins.spanning(*(pmf.limits or found), pmf.bins)

    def rainflow_bins(self, job: Job, counted: RainflowChannel) -> tuple[Bins, Bins]:
        """The bins of range and of mean."""
        ranges = Bins(0, counted.largest_range or self.moments[counted.channel - 1].range, job.rainflow.range_bins)
        if not counted.mean_limits and (found := self.cycle_limits.get(counted.channel)):
            return ranges, found.mean_bins(job.rainflow.mean_bins, counted.half_weight)
        return ranges, Bins.spanning(*(counted.mean_limits or (0.0, 0.0)), job.rainflow.mean_bins)

    def thresholds(self, listed: PeakList) -> tuple[float, float]:
        mean = self.moments[listed.channel - 1].mean
        return listed.thresholds or (mean, mean)


class RecordCounts(NamedTuple):
    """One file's part of each result, in the order of the job's rows."""

    crossings: list[Crossings]
    pmf_counts: list[Floats]
    cycles: list[Count]  # where they are listed, and not binned
    matrices: list[CycleMatrix]
    peaks: list[list[Floats]]  # the columns of each list


def summary_of(job: Job, record: Record, warn: Warn) -> RecordSummary:
    moments = tuple(map(moments_of, record.columns))
    warn_of_missing(((h.name, m.missing) for h, m in zip(record.headings, moments, strict=True)), record.rows, warn)
    extremes = []
    for _, channels, others in job.extremes:
        beside = list(map(record.channel, (*channels, *others)))
        extremes.append(tuple(peaks.extremes_of(record.channel(n), beside, record.file.position) for n in channels))
    cycle_limits = {
        counted.channel: CycleLimits().including(close_cycles(record.channel(counted.channel)))
        for counted in job.rainflow.channels
        if job.rainflow.range_bins and job.rainflow.mean_bins > 1 and not counted.mean_limits
    }
    step = first_step(job, record, warn)
    return RecordSummary(
        record.headings, record.rows, (record.rows - 1) * step, step, moments, tuple(extremes), cycle_limits
    )


def counts_of(job: Job, summary: RecordSummary, record: Record) -> RecordCounts:
    counted, binned = job.rainflow.channels, job.rainflow.range_bins > 0
    cycles = [close_cycles(record.channel(each.channel), in_order=not binned) for each in counted]
    bins = [summary.rainflow_bins(job, each) for each in counted if binned]
    return RecordCounts(
        [crossings_of(column, moments.mean) for column, moments in zip(record.columns, summary.moments, strict=True)],
        [summary.pmf_bins(pmf).counts(present(record.channel(pmf.channel))) for pmf in job.pmfs],
        [] if binned else cycles,
        [CycleMatrix.of(count, *both) for count, both in zip(cycles, bins, strict=False)],
        [_peak_list(job, summary, record, listed) for listed in job.peak_lists],
    )


def _peak_list(job: Job, summary: RecordSummary, record: Record, listed: PeakList) -> list[Floats]:
    samples = record.channel(listed.channel)
    if listed.method is PeakMethod.SLOPE:
        turns = peaks.turns_of(samples)
    else:
        below, above = summary.thresholds(listed)
        turns = peaks.turns_beyond(samples, above=above, below=below)
    rows = np.sort(np.concatenate([turns.peaks] * listed.peaks + [turns.troughs] * listed.troughs))
    return [record.channel(job.time)[rows], samples[rows]] if listed.with_time else [samples[rows]]


def first_step(job: Job, record: Record, warn: Warn) -> float:
    """The step that Crunch takes for rates. A job that needs no rate may name any channel as its time."""
    needs_rates = job.extrapolations or (job.rainflow.channels and job.rainflow.range_bins)
    if not job.time or not (needs_rates or job.options.statistics or job.summaries):
        return 0.0
    times = record.channel(job.time)
    step = float(times[1]) - float(times[0]) if record.rows > 1 else 0.0
    if not 0 < step * record.rows < math.inf:
        message = f"the time, channel {job.time}, does not rise from the first record to the second"
        if needs_rates:
            raise WindlangError(message, "cycles a second and extrapolation need it")
        warn(f"{message}, so MeanXFreq is written as 0")
        return 0.0
    mean_step = (float(times[-1]) - float(times[0])) / (record.rows - 1)
    if abs(mean_step - step) > 0.01 * step:
        hint = "the times may be uneven, or printed with too few digits"
        warn(f"rates go by the first time step, {step:.6g} s, as in Crunch, but the mean is {mean_step:.6g} s", hint)
    return step
