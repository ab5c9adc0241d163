"""A Crunch job's view of a data file that is neither text nor FAST's: a block of numbers, with titles and units."""

from pathlib import Path

import numpy as np

from windlang.stdlib.errors import Location, Warn, WindlangError, listed
from windlang.stdlib.formats.tables.data_files import Format, read_data
from windlang.stdlib.formats.tables.known_rows import Columns
from windlang.stdlib.formats.tables.options import NO_OPTIONS, ReadOptions
from windlang.stdlib.series.clocks import find_clock
from windlang.stdlib.table import is_text


def read_job_input(path: Path, kind: Format, rows: tuple[int, int, int], count: int, warn: Warn) -> Columns:
    """The first `count` columns, or with 0 all. `rows` are the job's title, unit and first data rows, or all 0.

    Only a workbook has such rows. In a file without headings they count rows of data, as they do in plain text.
    """
    title_row, unit_row, first_row = rows
    is_laid_out = kind is Format.WORKBOOK and first_row > 1
    table = read_data(path, ReadOptions(title_row, unit_row, first_row - 1) if is_laid_out else NO_OPTIONS, warn)
    if count > len(table.columns):
        raise WindlangError(
            f"this file has {len(table.columns)} columns, and the job reads {count}", "", Location(path)
        )
    clock, units, columns, texts = find_clock(table), list(table.units), list(table.columns), []
    for at, column in enumerate(columns[: count or None]):
        if is_text(column) and clock and at + 1 == clock.numbers[0]:
            units[at], columns[at] = "s", clock.read().seconds
        elif is_text(column):
            columns[at] = np.full(len(table), np.nan)
            texts.append(table.titles[at])
    if texts:
        warn(
            f"a job takes only numbers, so these channels of text are all missing: {listed(texts)}", "", Location(path)
        )
    skipped = 0 if is_laid_out else max(first_row - 1 - max(title_row, unit_row), 0)
    if skipped:
        message = f"no lines stand above the data in {kind.value}, so FDRow leaves out {skipped} rows of it"
        warn(message, "to read them all, set CTRow and CURow to 0, and FDRow to 1", Location(path))
    wanted = slice(count or None)
    return Columns(
        table.titles[wanted], tuple(f"({each})" for each in units[wanted]), np.array(columns[wanted])[:, skipped:]
    )
