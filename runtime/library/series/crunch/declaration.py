"""Crunch job files."""

from windlang.lang.nodes import Kind
from windlang.runtime.declare.declarations import runs
from windlang.runtime.session.rows import Rows
from windlang.runtime.session.workspace import Workspace


@runs(Kind.CRUNCH)
def run_crunch_job(workspace: Workspace, rows: Rows) -> None:
    from windlang.runtime.library.series.crunch.runner import run_job

    run_job(workspace, rows)
