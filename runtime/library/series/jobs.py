"""Crunch job files."""

from windlang.lang.nodes import Kind
from windlang.runtime.declarations import runs
from windlang.runtime.rows import Rows
from windlang.runtime.workspace import Workspace


@runs(Kind.CRUNCH)
def run_crunch_job(workspace: Workspace, rows: Rows) -> None:
    from windlang.runtime.crunch.runner import run_job

    run_job(workspace, rows)
