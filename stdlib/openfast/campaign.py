"""Makes those of a plan's runs that have no result yet, and reports what OpenFAST said of all of them."""

import math
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import partial
from pathlib import Path

from windlang.stdlib.errors import Progress, Warn, WindlangError, counted, no_progress, python_warning
from windlang.stdlib.formats.common.safe_writing import write_text
from windlang.stdlib.openfast.log import read_log, simulated_time
from windlang.stdlib.openfast.planning import Plan
from windlang.stdlib.openfast.run import NEWEST, OLDEST, Run, perform
from windlang.stdlib.parallel.executor import Executor

_MOST_WARNINGS = 8


def run_campaign(
    plan: Plan,
    *,
    jobs: int = 1,
    cluster: str | None = None,
    fail: Callable[[WindlangError], None],
    warn: Warn = python_warning,
    progress: Progress = no_progress,
) -> list[Run]:
    """The runs that have a result. Each of the others goes to `fail`. Progress counts runs, or the seconds of one."""
    distinct = {run.folder: run for run in reversed(plan.runs)}
    waiting = [run for run in reversed(distinct.values()) if not run.result.is_file()]
    if cluster:
        waiting = [run._replace(folder=run.folder.absolute()) for run in waiting]
    finished, seconds = len(distinct) - len(waiting), math.ceil(plan.runs[0].duration)
    total = seconds if len(distinct) == 1 else len(distinct)
    done = finished

    def count(made: int, _: int) -> None:
        nonlocal done
        done = finished + made
        progress(done * total // len(distinct), total)

    def show(run: Run) -> None:
        progress(min(int(simulated_time(run.log)), total - 1) if len(distinct) == 1 else done, total)

    if waiting:
        with _marker(plan.folder) if cluster else nullcontext() as marker, Executor(jobs, cluster) as executor:
            tick = show if not cluster and min(jobs, len(waiting)) <= 1 else partial(_heed, marker)
            for _ in executor.map(partial(perform, plan.program, plan.copy, tick), waiting, fail=fail, progress=count):
                pass
    sound = [run for run in plan.runs if run.result.is_file()]
    _pass_on_warnings(sound, warn)
    return sound


@contextmanager
def _marker(folder: Path) -> Iterator[Path]:
    """A file that exists while the campaign is wanted. A cluster cannot stop a task that has started."""
    path = folder.absolute() / f".running-{os.urandom(6).hex()}"
    write_text(path, "Runs on the cluster stop when this file is removed.\n")
    try:
        yield path
    finally:
        with suppress(OSError):
            path.unlink()


def _heed(marker: Path | None, run: Run) -> None:
    if marker and not marker.exists():
        raise WindlangError("the campaign was stopped", "a cluster's workers must see the output folder")


def _pass_on_warnings(runs: list[Run], warn: Warn) -> None:
    """Warnings that differ only in their numbers are given once."""
    kinds: dict[str, tuple[str, list[Run]]] = {}
    for run in runs:
        log = read_log(run.log)
        if log.version and not OLDEST <= log.version <= NEWEST:
            known = " to ".join(".".join(map(str, version)) for version in (OLDEST, NEWEST))
            warn(f"this is OpenFAST {'.'.join(map(str, log.version))}, and windlang knows the keys of {known}")
        for kind, text in {re.sub(r"[-+]?\d[\d.]*(E[-+]?\d+)?", "", text): text for text in log.warnings}.items():
            kinds.setdefault(kind, (text, []))[1].append(run)
    for text, (first, *others) in list(kinds.values())[:_MOST_WARNINGS]:
        where = f"{first.name} and {counted(len(others), 'more run')}" if others else first.name
        warn(f"in {where}, OpenFAST warns: {text}", f"see {first.log}")
    if len(kinds) > _MOST_WARNINGS:
        warn(f"the logs hold {counted(len(kinds) - _MOST_WARNINGS, 'more kind')} of warning")
