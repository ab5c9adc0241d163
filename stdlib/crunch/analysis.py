"""Runs a job on one data file, or on an aggregate, which reads its files again in each pass rather than hold them."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from windlang.stdlib.crunch import pictures
from windlang.stdlib.crunch.job import Job
from windlang.stdlib.crunch.passes import RecordCounts, RecordSummary, counts_of, first_step, summary_of
from windlang.stdlib.crunch.results import (
    Append,
    Findings,
    Report,
    Subject,
    modified_data,
    needs_passes,
    overview_names,
)
from windlang.stdlib.crunch.stages import Record, azimuth_sums_of, completed
from windlang.stdlib.errors import Location, Warn
from windlang.stdlib.plots.figure import Figure
from windlang.stdlib.series.azimuth import AzimuthSums
from windlang.stdlib.series.batch import Batch, DataFile
from windlang.stdlib.series.statistics import Statistics


class FileResults(NamedTuple):
    rows: int
    texts: dict[str, list[bytes]]  # the pieces of each result file, by its name
    statistics: dict[int, Statistics]  # of the channels that have a summary or an extrapolation
    figures: dict[str, Figure]


def analyse_file(job: Job, record: Record, warn: Warn) -> FileResults:
    """Everything that a job makes of one file. It writes nothing, so it can run on any worker."""
    texts: dict[str, list[bytes]] = {}
    findings, file = Findings([], {}), record.file
    sums = azimuth_sums_of(job, record)
    record = completed(job, record, sums)
    if needs_passes(job):
        summary = summary_of(job, record, warn)
        subject = Subject(file.root, [file])
        report = Report(job, subject, summary, lambda name, text: texts.setdefault(name, []).append(text), warn)
        findings = report.write([counts_of(job, summary, record)], sums)
    if job.options.modified_data:
        texts[f"{file.root}.mod"] = modified_data(job, record, warn)
    statistics = {channel: findings.statistics[channel - 1] for _, channel in overview_names(job)}
    figures = {**pictures.channels(job, record), **findings.figures} if job.pictures else {}
    return FileResults(record.rows, texts, statistics, figures)


class Aggregate:
    """A job's files as one record."""

    def __init__(self, job: Job, batch: Batch[Record]) -> None:
        self._job = job
        self._batch = batch
        self._sums: AzimuthSums | None = None

    def summarise(self) -> RecordSummary | None:
        """Find which files can be used, and what they hold. None if there are none."""
        job = self._job
        if job.azimuth_averages.channels:
            for _, sums in self._batch.map("azimuth averages", partial(_azimuth_sums, job)):
                self._sums = self._sums.pooled(sums) if self._sums and sums else sums
        summary = None
        for file, found in self._batch.map("statistics", partial(_summary, job, self._sums)):
            if summary and abs(found.step - summary.step) > 1e-4 * summary.step > 0:
                message = f"the time step changes from {summary.step:.6g} s to {found.step:.6g} s with this file"
                self._batch.warn(message, "an aggregate weighs every record alike", Location(file.path))
            summary = summary.followed_by(found) if summary else found
        return summary

    def write(self, summary: RecordSummary, subject: Subject, append: Append) -> dict[str, Figure]:
        file_counts = self._batch.again("counts", partial(_counts, self._job, self._sums, summary))
        report = Report(self._job, subject, summary, append, self._batch.warn)
        return report.write((counts for _, counts in file_counts), self._sums).figures

    def modified_data(self) -> Iterator[tuple[DataFile, list[bytes]]]:
        return self._batch.again("modified data", partial(_modified_data, self._job, self._sums))


def _azimuth_sums(job: Job, record: Record, warn: Warn) -> AzimuthSums | None:
    sums = azimuth_sums_of(job, record)
    first_step(job, completed(job, record, sums), warn)  # a file that the first pass will refuse must not be pooled
    return sums


def _summary(job: Job, sums: AzimuthSums | None, record: Record, warn: Warn) -> RecordSummary:
    return summary_of(job, completed(job, record, sums), warn)


def _counts(job: Job, sums: AzimuthSums | None, summary: RecordSummary, record: Record, warn: Warn) -> RecordCounts:
    return counts_of(job, summary, completed(job, record, sums))


def _modified_data(job: Job, sums: AzimuthSums | None, record: Record, warn: Warn) -> list[bytes]:
    return modified_data(job, completed(job, record, sums), warn)
