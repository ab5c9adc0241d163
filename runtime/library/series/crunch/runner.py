"""Runs a job: finds its files, claims every output before any work, and writes what the analyses give."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from functools import lru_cache, partial
from pathlib import Path, PureWindowsPath
from typing import BinaryIO

from windlang.runtime.library.series.crunch.job_lines import JobChannels, Lines
from windlang.runtime.library.series.crunch.reader import JobFile, JobReader, check_channels
from windlang.runtime.session.pictures import illustrate
from windlang.runtime.session.rows import Rows
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.crunch import results
from windlang.stdlib.crunch.analysis import Aggregate, analyse_file
from windlang.stdlib.crunch.job import Heading, Job, Layout
from windlang.stdlib.crunch.stages import Record, read_inputs, read_record
from windlang.stdlib.errors import Location, WindlangError, counted, no_warning, raise_all
from windlang.stdlib.formats.common.safe_writing import whole_file
from windlang.stdlib.formats.common.text import file_version
from windlang.stdlib.formats.crunch.result_files import encoded, opening_lines
from windlang.stdlib.parallel.executor import Executor
from windlang.stdlib.plots.figure import Figure
from windlang.stdlib.series.batch import Batch, DataFile


def run_job(workspace: Workspace, rows: Rows) -> None:
    lines = Lines(rows, workspace.warn)
    try:
        read = JobReader(workspace, lines).read()
    except WindlangError as error:
        raise_all([*lines.errors, error])
        raise
    files, unusable = _located(workspace, read)
    job = read.job
    if not job.inputs and read.layout_is_sound:
        job = _with_inputs(job, files, unusable, is_edited=workspace.skim is not None)
    errors = lines.errors + (check_channels(read._replace(job=job), lines) if job.inputs else [])
    if workspace.readings is not None and job.inputs:  # a faulty line may have shifted all but the inputs
        workspace.put(JobChannels(job.inputs if errors else job.headings(), lines.references))
    echo_name = f"{(workspace.origin.path or Path('job')).stem}.ech" if read.echo else None
    if job.inputs and not errors:
        errors = list(_claim_outputs(workspace, read._replace(job=job), files, echo_name))
    if errors or workspace.checking or not files:
        raise_all([*sorted(errors, key=lambda error: error.line or 0), *unusable])
        return
    for each in unusable:
        workspace.fail(each)
    results.warn_of_formulas(job, workspace.warn)
    run = _Run(workspace, job, [name for name, _ in read.files])
    if echo_name:
        run.write(echo_name, [encoded([*opening_lines("echo"), *lines.echo])])
    with Executor(workspace.settings.jobs, workspace.settings.cluster) as executor:
        reading = partial(read_record, job)
        batch = Batch(files, reading, executor, warn=workspace.warn, fail=workspace.fail, progress=workspace.progress)
        (run.file_by_file if job.options.aggregate_root is None else run.aggregate)(batch)


def _located(workspace: Workspace, read: JobFile) -> tuple[list[DataFile], list[WindlangError]]:
    files, errors = [], []
    for position, (name, location) in enumerate(read.files):
        try:
            path = workspace.locate(name)
            files.append(DataFile(name, path.absolute() if workspace.settings.cluster else path, position))
        except WindlangError as error:
            error.location = location
            errors.append(error)
    return files, errors


def _with_inputs(job: Job, files: list[DataFile], unusable: list[WindlangError], *, is_edited: bool) -> Job:
    """Take the input channels from the first file that can be read. Those before it move to `unusable`."""
    while files:
        try:
            if is_edited:  # an editor checks the job at every keystroke
                return job._replace(inputs=_kept_headings(job.layout, files[0], file_version(files[0].path)))
            return job._replace(inputs=_headings(job.layout, files[0]))
        except WindlangError as error:
            unusable.append(error)
            del files[0]
    return job


def _headings(layout: Layout, file: DataFile, version: object = None) -> tuple[Heading, ...]:
    return read_inputs(layout, file, no_warning).headings


_kept_headings = lru_cache(maxsize=16)(_headings)


def _outputs(read: JobFile, files: Sequence[DataFile], echo_name: str | None) -> Iterator[tuple[str, Location | None]]:
    """Each file that the job may write, with the line of the data file that gives it its name."""
    job, aggregate_root = read.job, read.job.options.aggregate_root
    whole = [name for name, _ in results.overview_names(job)] + ([echo_name] if echo_name else [])
    if aggregate_root is not None:
        whole += results.result_names(job, _root(aggregate_root))
    yield from ((name, None) for name in whole)
    for file in files:
        names = list(results.result_names(job, file.root)) if aggregate_root is None else []
        names += [f"{file.root}.mod"] if job.options.modified_data else []
        yield from ((name, read.files[file.position][1]) for name in names)


def _claim_outputs(
    workspace: Workspace, read: JobFile, files: Sequence[DataFile], echo_name: str | None
) -> Iterator[WindlangError]:
    """One error for each line that leads to a clash. Names clash in any letter case, as they do on Windows."""
    claimed: dict[str, Location | None] = {}
    data = {file.path.resolve() for file in files}  # `claim` would allow those that this session saved
    faulty: set[Location | None] = set()
    for name, location in _outputs(read, files, echo_name):
        path = workspace.output_path(name)
        key = path.name.casefold()
        try:
            if key in claimed and claimed[key] == location:
                yield WindlangError(f"two channels would both write {path.name}", "give each a title of its own")
                return
            if (first := claimed.get(key)) is not None:
                message = f"this file and the one on line {first.line} would both write {path.name}"
                raise WindlangError(message, "results are named after the data file, so rename one")
            if path.resolve() in data:
                raise WindlangError(f"{path} is an input of this job, so it is not overwritten", "choose another --out")
            claimed[key] = location
            workspace.claim(path)
        except WindlangError as error:
            if location not in faulty:
                faulty.add(location)
                error.location = location
                yield error


def _root(aggregate_root: str) -> str:
    return PureWindowsPath(aggregate_root).name or "Aggregate"


class _Run:
    def __init__(self, workspace: Workspace, job: Job, listed: Sequence[str]) -> None:
        self._workspace = workspace
        self._job = job
        self._listed = listed
        self._written: list[str] = []

    def write(self, name: str, pieces: Sequence[bytes]) -> None:
        with ExitStack() as opened:
            self._open(opened, name).writelines(pieces)

    def file_by_file(self, batch: Batch[Record]) -> None:
        workspace, job = self._workspace, self._job
        analysed, rows = [], 0
        for file, found in batch.map("data files", partial(analyse_file, job)):
            while found.texts:
                name = next(iter(found.texts))
                self.write(name, found.texts.pop(name))
            self._illustrate(found.figures)
            analysed.append((file, found.statistics))
            rows += found.rows
        for name, text in results.overviews(job, analysed, workspace.warn) if analysed else ():
            self.write(name, [text])
        self._sum_up(len(analysed), rows)

    def aggregate(self, batch: Batch[Record]) -> None:
        job = self._job
        whole = Aggregate(job, batch)
        summary = whole.summarise()
        if summary is None:
            return
        used = {file.position for file in batch.files}
        skipped = [name for position, name in enumerate(self._listed) if position not in used]
        subject = results.Subject(_root(job.options.aggregate_root or ""), batch.files, skipped)
        with ExitStack() as opened:
            streams: dict[str, BinaryIO] = {}

            def append(name: str, text: bytes) -> None:
                if name not in streams:
                    streams[name] = self._open(opened, name)
                streams[name].write(text)

            figures = whole.write(summary, subject, append)
        self._illustrate(figures)
        for file, pieces in whole.modified_data() if job.options.modified_data else ():
            self.write(f"{file.root}.mod", pieces)
        self._sum_up(len(used), summary.rows)

    def _open(self, opened: ExitStack, name: str) -> BinaryIO:
        path = opened.enter_context(self._workspace.writing(self._workspace.output_path(name)))
        self._written.append(path.name)
        return opened.enter_context(whole_file(path))

    def _illustrate(self, figures: Mapping[str, Figure]) -> None:
        for name, figure in figures.items():
            illustrate(self._workspace, name, figure)

    def _sum_up(self, files: int, rows: int) -> None:
        listed = len(self._listed)
        which = f"{files} of {listed} files" if files < listed else counted(files, "file")
        suffixes = ", ".join(dict.fromkeys(Path(name).suffix for name in self._written))
        wrote = f"{len(self._written)} result files ({suffixes})" if self._written[3:] else ", ".join(self._written)
        channels = len(self._job.headings())
        self._workspace.say(
            f"Analysed {rows:,} records of {channels} channels from {which}; wrote {wrote or 'nothing'}."
        )
