"""LOAD, which sets the current table."""

from windlang.runtime.declare.declarations import command
from windlang.runtime.declare.parameters import FileName, Instance
from windlang.runtime.session.workspace import CurrentTable, Workspace
from windlang.stdlib.table import Table


class TableOrFile(Instance, FileName):
    def __init__(self, name: str) -> None:
        super().__init__(name, (Table, str), "a table or a file name")


@command("LOAD", TableOrFile("table"), example="LOAD TABLE(Time=[0, 1, 2], Speed=[4, 5, 7])\nPRINT MEAN(Speed)")
def load(workspace: Workspace, table: Table | str) -> None:
    """Make a table, or the one in a data file, the current table."""
    if isinstance(table, str):
        from windlang.stdlib.formats.tables.data_files import read_table

        path = workspace.locate(table)
        table = workspace.skim(path) if workspace.skim else read_table(path, warn=workspace.warn)
    workspace.put(CurrentTable(table))
    if hidden := [title for title in table.titles if title in workspace.state.variables]:
        workspace.warn(f"variables hide these channels: {', '.join(hidden)}", f"write data.{hidden[0]} for the channel")
