"""LOAD, which sets the current table."""

from typing import Any

from windlang.runtime.declare.declarations import command
from windlang.runtime.declare.parameters import FileName, Instance
from windlang.runtime.library.core.read_options import READ_OPTIONS, read_options
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.formats.tables.options import LAYOUT_OPTIONS, NO_OPTIONS
from windlang.stdlib.table import Table


class TableOrFile(Instance, FileName):
    def __init__(self, name: str) -> None:
        super().__init__(name, (Table, str), "a table or a file name")


@command(
    "LOAD",
    TableOrFile("table"),
    *READ_OPTIONS,
    example="LOAD TABLE(Time=[0, 1, 2], Speed=[4, 9999, 7]), missing=9999\nPRINT Speed",
)
def load(workspace: Workspace, table: Table | str, *values: Any) -> None:
    """Make a table, or the one in a data file, the current table.

    The named arguments overrule what the reader would guess. `windlang check FILE` shows what that is.
    """
    options = read_options(values)
    if isinstance(table, str):
        from windlang.stdlib.formats.tables.data_files import read_data, read_headings

        path = workspace.locate(table)
        if workspace.skim:
            table = workspace.skim(path) if options == NO_OPTIONS else read_headings(path, options)
        else:
            table = read_data(path, options, workspace.warn)
    elif options != NO_OPTIONS:
        from windlang.stdlib.formats.tables.stated import as_stated

        options.refuse("a table that is not in a file", *LAYOUT_OPTIONS, "sheet")
        table = as_stated(table, options, workspace.warn)
    workspace.table = table
