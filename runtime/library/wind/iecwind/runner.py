"""Runs an IECWind input. The whole of it is checked before any file is written."""

from windlang.runtime.library.wind.iec_command import CurrentTurbine
from windlang.runtime.library.wind.iecwind.input_lines import InputLines
from windlang.runtime.library.wind.iecwind.version4 import is_version_4, read_version_4
from windlang.runtime.library.wind.iecwind.version5 import read_version_5
from windlang.runtime.session.pictures import illustrate
from windlang.runtime.session.rows import Rows, RowsExhaustedError
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.errors import counted, raise_all
from windlang.stdlib.formats.wind.uniform_wind import uniform_text


def run_input(workspace: Workspace, rows: Rows) -> None:
    lines = InputLines(workspace, rows)
    try:
        job = read_version_4(workspace, lines) if is_version_4(rows) else read_version_5(workspace, lines)
    except RowsExhaustedError as error:
        raise_all([*lines.errors, error])
        raise
    for wind in job.winds:
        workspace.claim(workspace.output_path(f"{wind.name}.wnd"))
    workspace.put(CurrentTurbine(job.turbine))
    if workspace.checking or not job.winds:
        return
    for wind in job.winds:
        workspace.write_output(f"{wind.name}.wnd", uniform_text(wind, decimals=3, english=job.english))
        illustrate(workspace, wind.name, wind)
    files = f"{counted(len(job.winds), 'wind file')} in {'English' if job.english else 'SI'} units"
    workspace.say(f"IECWind {job.version} input: {files}" + (f" for {job.turbine.designation}" if job.turbine else ""))
