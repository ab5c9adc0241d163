"""Reading, checking and saving tables as data files."""

from pathlib import Path

from windlang.runtime.declare.declarations import checks, function, saves
from windlang.runtime.declare.parameters import FileName
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.table import Table

TABLE_SUFFIXES = (".csv", ".tsv", ".out", ".outb")


@function(
    "READ_TABLE",
    FileName("file"),
    example='SAVE TABLE(wind=[4, 8], power=[1.5, 12]), "curve.csv"\nPRINT READ_TABLE("curve.csv").power',
    needs_session=True,
)
def read_data_file(workspace: Workspace, name: str) -> Table:
    """The table in a data file: FAST .out or .outb, CSV, TSV or plain columns. The current table stays as it is.

    The content tells the format. Missing values are NaN, and channels without titles are Chan001, Chan002 and so on.
    """
    return _read(workspace, workspace.locate(name))


@checks(*TABLE_SUFFIXES)
def check_data_file(workspace: Workspace, path: Path) -> None:
    _read(workspace, path)


@saves(Table, *TABLE_SUFFIXES)
def save_table(workspace: Workspace, table: Table, path: Path) -> None:
    """With its units, so that it reads back as it is. A .outb file needs time as the first channel."""
    from windlang.stdlib.formats.tables.data_files import write_table

    with workspace.writing(path):
        write_table(table, path, warn=workspace.warn)


def _read(workspace: Workspace, path: Path) -> Table:
    from windlang.stdlib.formats.tables.data_files import read_table

    return read_table(path, warn=workspace.warn)
