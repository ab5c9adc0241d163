"""Runs a job on one data file, or on an aggregate, which reads its files again in each pass rather than hold them."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple, TypeVar

from windlang.stdlib.crunch import pictures
from windlang.stdlib.crunch.job import DataFile, Job
from windlang.stdlib.crunch.passes import Survey, Tally, first_step, survey_of, tally_of
from windlang.stdlib.crunch.results import (
    Append,
    Findings,
    Report,
    Subject,
    modified_data,
    needs_passes,
    overview_names,
)
from windlang.stdlib.crunch.stages import Record, azimuth_sums_of, completed, read_record
from windlang.stdlib.errors import Location, Progress, Warn, WindlangError
from windlang.stdlib.parallel.executor import Executor
from windlang.stdlib.plots.figure import Figure
from windlang.stdlib.series.azimuth import AzimuthSums
from windlang.stdlib.series.batch import about_file
from windlang.stdlib.series.statistics import Statistics

_Result = TypeVar("_Result")


class FileResults(NamedTuple):
    rows: int
    texts: dict[str, list[bytes]]  # the pieces of each result file, by its name
    statistics: dict[int, Statistics]  # of the channels that have a summary or an extrapolation
    figures: dict[str, Figure]


def analyse_file(job: Job, file: DataFile, warn: Warn) -> FileResults:
    """Everything that a job makes of one file. It writes nothing, so it can run on any worker."""
    texts: dict[str, list[bytes]] = {}
    findings = Findings([], {})
    with about_file(file.path, warn) as warn:
        record = read_record(job, file, warn)
        sums = azimuth_sums_of(job, record)
        record = completed(job, record, sums)
        if needs_passes(job):
            survey = survey_of(job, record, warn)
            subject = Subject(file.root, [file])
            report = Report(job, subject, survey, lambda name, text: texts.setdefault(name, []).append(text), warn)
            findings = report.write([tally_of(job, survey, record)], sums)
        if job.options.modified_data:
            texts[f"{file.root}.mod"] = modified_data(job, record, warn)
    statistics = {channel: findings.statistics[channel - 1] for _, channel in overview_names(job)}
    figures = {**pictures.channels(job, record), **findings.figures} if job.pictures else {}
    return FileResults(record.rows, texts, statistics, figures)


class Aggregate:
    """A job's files as one record. Those that turn out to be bad are reported to `fail`, and left out."""

    def __init__(
        self,
        job: Job,
        files: Sequence[DataFile],
        executor: Executor,
        *,
        warn: Warn,
        fail: Callable[[WindlangError], None],
        progress: Callable[[str], Progress],
    ) -> None:
        self.files = list(files)
        self._job = job
        self._executor = executor
        self._warn = warn
        self._fail = fail
        self._progress = progress
        self._sums: AzimuthSums | None = None

    def survey(self) -> Survey | None:
        """Find which files can be used, and what they hold. None if there are none."""
        job = self._job
        if job.azimuth_averages.channels:
            for _, sums in self._sifted("azimuth averages", partial(_azimuth_sums, job)):
                self._sums = self._sums.pooled(sums) if self._sums and sums else sums
        survey = None
        for file, found in self._sifted("statistics", partial(_survey, job, self._sums)):
            if survey and abs(found.step - survey.step) > 1e-4 * survey.step > 0:
                message = f"the time step changes from {survey.step:.6g} s to {found.step:.6g} s with this file"
                self._warn(message, "an aggregate weighs every record alike", Location(file.path))
            survey = survey.followed_by(found) if survey else found
        return survey

    def write(self, survey: Survey, subject: Subject, append: Append) -> dict[str, Figure]:
        tallies = self._again("counts", partial(_tally, self._job, self._sums, survey))
        report = Report(self._job, subject, survey, append, self._warn)
        return report.write((tally for _, tally in tallies), self._sums).figures

    def modified_data(self) -> Iterator[tuple[DataFile, list[bytes]]]:
        return self._again("modified data", partial(_modified_data, self._job, self._sums))

    def _sifted(self, name: str, task: Callable[[Record, Warn], _Result]) -> Iterator[tuple[DataFile, _Result]]:
        files, self.files = self.files, []
        on_file = partial(_on_file, self._job, task)
        for file, result in self._executor.map(
            on_file, files, warn=self._warn, fail=self._fail, progress=self._progress(name)
        ):
            self.files.append(file)
            yield file, result

    def _again(self, name: str, task: Callable[[Record, Warn], _Result]) -> Iterator[tuple[DataFile, _Result]]:
        """A file that fails now has changed since the survey, which spoils the whole."""
        on_file = partial(_on_file, self._job, task)
        return self._executor.map(on_file, self.files, warn=self._warn, progress=self._progress(name))


def _on_file(job: Job, task: Callable[[Record, Warn], _Result], file: DataFile, warn: Warn) -> _Result:
    with about_file(file.path, warn) as warn:
        return task(read_record(job, file, warn), warn)


def _azimuth_sums(job: Job, record: Record, warn: Warn) -> AzimuthSums | None:
    sums = azimuth_sums_of(job, record)
    first_step(job, completed(job, record, sums), warn)  # a file that the survey will refuse must not be pooled
    return sums


def _survey(job: Job, sums: AzimuthSums | None, record: Record, warn: Warn) -> Survey:
    return survey_of(job, completed(job, record, sums), warn)


def _tally(job: Job, sums: AzimuthSums | None, survey: Survey, record: Record, warn: Warn) -> Tally:
    return tally_of(job, survey, completed(job, record, sums))


def _modified_data(job: Job, sums: AzimuthSums | None, record: Record, warn: Warn) -> list[bytes]:
    return modified_data(job, completed(job, record, sums), warn)
