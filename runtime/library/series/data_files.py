"""Reading, checking and saving tables as data files."""

from pathlib import Path
from typing import Any

from windlang.lang.kinds import count_lines, kind_of
from windlang.lang.nodes import Kind
from windlang.lang.source import Source
from windlang.runtime.declare import registry
from windlang.runtime.declare.declarations import checks, function, saves
from windlang.runtime.declare.parameters import FileName
from windlang.runtime.library.core.read_options import READ_OPTIONS, read_options
from windlang.runtime.session.events import Account
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.errors import WindlangError, counted
from windlang.stdlib.formats.tables.options import NO_OPTIONS
from windlang.stdlib.table import Table

TABLE_SUFFIXES = (".csv", ".tsv", ".out", ".outb", ".parquet", ".xlsx")


@function(
    "READ_TABLE",
    FileName("file"),
    *READ_OPTIONS,
    example='SAVE TABLE(wind=[4, 8], power=[1.5, 12]), "curve.csv"\nPRINT READ_TABLE("curve.csv").power',
    needs_session=True,
)
def read_data_file(workspace: Workspace, name: str, *options: Any) -> Table:
    """The table in a data file. The current table stays as it is.

    It reads columns of text, the results of FAST, HAWC2 and Bladed, workbooks, Parquet and TDMS, and tells them by
    their content. Missing values are NaN, and channels without titles are Chan001, Chan002 and so on.
    """
    from windlang.stdlib.formats.tables.data_files import read_data

    return read_data(workspace.locate(name), read_options(options), workspace.warn)


def _is_table(path: Path) -> bool:
    """Whether a file of any name holds rows, and is neither a program nor data of a more special kind."""
    from windlang.stdlib.formats.tables.data_files import Format, format_of
    from windlang.stdlib.formats.tables.text.account import ends_of_table

    try:
        if format_of(path) is not Format.TEXT:
            return True
        ends = ends_of_table(path)
    except WindlangError:
        return False  # whatever reads it next says why
    if ends is None:
        return False
    (top, tail), forms = ends, registry.forms()
    # A uniform wind is a table too, but its comments start with !, and a logger's with #.
    others = (recognises for recognises, _ in registry.CONTENT_CHECKS if recognises is not _is_table)
    if not top.lstrip().startswith("#") and any(recognises(path) for recognises in others):
        return False
    is_job = kind_of(Source(top, path.name), forms) in (Kind.CRUNCH, Kind.IECWIND)
    return not (is_job or count_lines(top, forms)[0] or any(count_lines(tail, forms)))


@checks(*TABLE_SUFFIXES, recognises=_is_table)
def check_data_file(workspace: Workspace, path: Path) -> None:
    from windlang.stdlib.formats.tables.data_files import read_data
    from windlang.stdlib.formats.tables.request import Request
    from windlang.stdlib.formats.tables.summary import describe_channels, describe_time

    notes: list[str] = []
    table = read_data(path, NO_OPTIONS, workspace.warn, notes)
    notes.append(describe_time(table, Request(path, NO_OPTIONS, workspace.warn).warn))
    size = f"{counted(len(table), 'row')} of {counted(len(table.columns), 'channel')}"
    workspace.emit(Account("\n  ".join([f"{path}: {size}", *notes, *describe_channels(table)])))


@saves(Table, *TABLE_SUFFIXES)
def save_table(workspace: Workspace, table: Table, path: Path) -> None:
    """With its units, so that it reads back as it is. A .outb file needs time as the first channel."""
    from windlang.stdlib.formats.tables.data_files import write_table

    with workspace.writing(path):
        write_table(table, path, warn=workspace.warn)
