"""IECWind input files."""

from windlang.lang.nodes import Kind
from windlang.runtime.declare.declarations import runs
from windlang.runtime.session.rows import Rows
from windlang.runtime.session.workspace import Workspace


@runs(Kind.IECWIND)
def run_iecwind_input(workspace: Workspace, rows: Rows) -> None:
    from windlang.runtime.library.wind.iecwind.runner import run_input

    run_input(workspace, rows)
