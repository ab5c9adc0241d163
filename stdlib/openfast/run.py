"""One run in its own folder: write the inputs, start OpenFAST, and keep the output only if it is sound."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from windlang.stdlib.errors import Location, Warn, WindlangError, no_warning
from windlang.stdlib.formats.common.text import read_bytes, read_text
from windlang.stdlib.formats.tables.fast_binary import parse_outb, write_outb
from windlang.stdlib.openfast.copies import Copy
from windlang.stdlib.openfast.inflow import Source, write_wind
from windlang.stdlib.openfast.keyed_file import Edits
from windlang.stdlib.openfast.log import Log, read_log
from windlang.stdlib.openfast.program import run_program
from windlang.stdlib.table import Table

# A sound output is renamed to RESULT, so that this file alone marks a finished run, and a run by hand cannot change it.
RESULT, LOG = "result.outb", "openfast.log"
# Packing would turn NaN into a number. The unpacked layout cuts names short, so they are taken from the summary.
OUTPUT_KEYS = {"OutFileFmt": "4", "SumPrint": "True"}
OLDEST, NEWEST = (4, 1), (5, 0)

_SUMMARY_CHANNEL = re.compile(r"^ +\d+ +(\S+) +(?:\(|INVALID)", re.MULTILINE)
_LAYOUT_FAULT = re.compile(r"Invalid (numerical|logical|character) input|variable \S+ was not found", re.IGNORECASE)


class Run(NamedTuple):
    name: str
    folder: Path
    edits: Edits
    wind: Source | None
    duration: float  # s
    wind_speed: float | None  # m/s, the mean at the hub; None for the model's own wind

    @property
    def result(self) -> Path:
        return self.folder / RESULT

    @property
    def log(self) -> Path:
        return self.folder / LOG


def perform(program: Path, copy: Copy, tick: Callable[[Run], None], run: Run, warn: Warn) -> None:
    """Leave `run.result`, or raise an error that names the case."""
    try:
        main = copy.write(run.folder, run.edits)
        if run.wind:
            write_wind(run.wind, run.folder)
        output = main.with_suffix(".outb")
        output.unlink(missing_ok=True)
        status = run_program(program, main, run.log, lambda: tick(run))
        _check_end(status, read_log(run.log))
        if not run.result.exists():  # another session may just have made the same run
            _keep(output, run)
    except OSError as error:
        raise WindlangError(f"{run.name}: cannot use {run.folder}: {error.strerror or error}") from None
    except WindlangError as error:
        place = Location(run.log) if run.log.exists() else None
        raise WindlangError(f"{run.name}: {error.message}", error.hint, place) from None


def _check_end(status: int, log: Log) -> None:
    if log.when:
        hint = ""
        if log.version and _LAYOUT_FAULT.search(log.error):
            version = ".".join(map(str, log.version))
            hint = f"this is OpenFAST {version}, and each version reads only models in its own layout"
        raise WindlangError(f"OpenFAST stopped {log.when}: {log.error}", hint)
    if status:
        how = f"was ended by signal {status - 128}" if 128 < status < 192 else f"ended with status {status}"
        raise WindlangError(f"OpenFAST {how}" + (f": {log.last_words}" if log.last_words else ""))


def _keep(output: Path, run: Run) -> None:
    if not output.is_file():
        raise WindlangError(f"the program ended normally, but wrote no {output.name}", "check that it is OpenFAST")
    table = parse_outb(read_bytes(output), output, no_warning).table()
    _check_rows(table, run)
    summary = output.with_suffix(".sum")
    listed = read_text(summary).partition("Requested Channels")[2] if summary.is_file() else ""
    titles = tuple(_SUMMARY_CHANNEL.findall(listed))
    if len(titles) == len(table.titles) and titles != table.titles:
        write_outb(replace(table, titles=titles), run.result, no_warning)
        output.unlink()
    else:
        output.replace(run.result)


def _check_rows(table: Table, run: Run) -> None:
    time = table.columns[0]
    firsts = {
        title: int(np.argmin(finite))
        for title, _, column in table.channels()
        if not (finite := np.isfinite(column)).all()
    }
    if firsts:
        title = min(firsts, key=firsts.__getitem__)
        said = "".join(f"; it warned: {warning}" for warning in read_log(run.log).warnings[-1:])
        message = f"OpenFAST ended normally, but {title} is not a number at {time[firsts[title]]:g} s{said}"
        raise WindlangError(message, 'the run is unstable, which a shorter step may mend: set="DT=..."')
    step = float(time[-1] - time[-2]) if len(time) > 1 else 0.0
    if not len(time) or time[-1] + step < run.duration * (1 - 1e-6):
        reached = float(time[-1]) if len(time) else 0.0
        raise WindlangError(f"OpenFAST ended normally, but its output stops at {reached:g} s of {run.duration:g}")
