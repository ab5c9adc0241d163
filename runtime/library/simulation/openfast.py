"""OPENFAST."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from windlang.runtime.declare.declarations import function
from windlang.runtime.declare.parameters import FileName, Instance, Number, Numbers, Whole
from windlang.runtime.library.simulation.openfast_arguments import RunWinds, cases_of
from windlang.runtime.library.simulation.simulate import Strings
from windlang.runtime.library.wind.iec_command import CurrentTurbine
from windlang.runtime.library.wind.load_cases import Conditions
from windlang.runtime.session import events
from windlang.runtime.session.pictures import illustrate
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError, raise_all
from windlang.stdlib.rotor.geometry import Rotor
from windlang.stdlib.series.file_set import FileSet
from windlang.stdlib.table import Table

_PRODUCTION = "DLC 1."  # the load cases in which nothing happens to the turbine but the wind


def _angles(name: str, about: str) -> Numbers:
    return Numbers(name, unit="deg", at_least=-180, at_most=180, default=None, about=about)


@function(
    "OPENFAST",
    FileName("model", about="OpenFAST's main file, .fst"),
    RunWinds("wind", unit="m/s", at_least=0, at_most=1000, default=None, about="the model's own unless given"),
    Number("duration", unit="s", above=0, at_most=1e6, default=None, about="the model's TMax unless given"),
    Numbers("rpm", unit="rpm", at_least=0, at_most=1e4, default=None, about="at the start; or one for each run"),
    _angles("pitch", "at the start, and throughout if nothing controls it; or one for each run"),
    _angles("yaw", "of the nacelle, anticlockwise from above; or one for each run"),
    Instance("rotor", Rotor, "a rotor", default=None, about="whose blade takes the place of the model's"),
    Strings("set", default=(), about='keys of any of the model\'s files, such as ["GenDOF=False", "DT=0.005"]'),
    Strings("channels", default=(), about="to add to those that the model lists"),
    Whole("seeds", unit="-", at_least=1, at_most=10_000, default=None, about="the fields for each turbulent condition"),
    FileName("program", default=None, about="unless given, that of WINDLANG_OPENFAST, or openfast on the PATH"),
    example='PRINT STATS(OPENFAST("openfast/aerostar.fst", [6, 9], duration=1), "RootMyb1")',
    needs_session=True,
)
def run_openfast(
    workspace: Workspace,
    model: str,
    wind: Any,
    duration: float | None,
    rpm: Floats | None,
    pitch: Floats | None,
    yaw: Floats | None,
    rotor: Rotor | None,
    changes: tuple[str, ...],
    channels: tuple[str, ...],
    seeds: int | None,
    program: str | None,
) -> Table | FileSet:
    """Run the OpenFAST program, 4.1 to 5.0, on a copy of a model. One wind gives a table.

    A list of winds or a load case gives a set of files, which STATS, EXTREMES, DEL and LIFETIME_DEL read one at a time.
    Each run has a folder under --out, and one whose inputs have not changed is not made again. Runs spread over --jobs
    or --cluster. A free speed and a controlled pitch start near their operating point unless given.
    """
    if workspace.checking:
        raise WindlangError("OpenFAST is not started while checking")
    from windlang.stdlib.formats.tables.data_files import read_table
    from windlang.stdlib.openfast.campaign import run_campaign
    from windlang.stdlib.openfast.changes import Change
    from windlang.stdlib.openfast.planning import Variant, plan_runs
    from windlang.stdlib.openfast.program import find_program

    settings, turbine = workspace.settings, workspace.get(CurrentTurbine).turbine
    cases, is_many = cases_of(workspace, wind, seeds, {"rpm": rpm, "pitch": pitch, "yaw": yaw})
    if isinstance(wind, Conditions) and not (wind.name.startswith(_PRODUCTION) or changes or rpm is not None):
        message = f"{wind.name} is for {wind.situation}: it gives the winds, and the turbine runs as the model says"
        workspace.warn(message, "stage the situation with set=, rpm=, pitch= and yaw=")
    plan = plan_runs(
        workspace.locate(model),
        cases,
        Variant(duration, rotor, [Change.of(text) for text in changes], channels),
        find_program(program, workspace.origin.folder),
        settings.out,
        rated_wind=turbine.rated if turbine else None,
        find=workspace.locate,
        locate=workspace.locate,
        limits=workspace.limits,
        warn=workspace.warn,
    )
    failures: list[WindlangError] = []
    is_new = not all(run.result.is_file() for run in plan.runs)
    runs = run_campaign(
        plan,
        jobs=settings.jobs,
        cluster=settings.cluster,
        fail=workspace.fail if is_many else failures.append,
        warn=workspace.warn,
        progress=workspace.progress("OpenFAST, runs" if len(cases) > 1 else "OpenFAST, seconds"),
    )
    raise_all(failures)
    if not runs:
        raise WindlangError("none of the runs succeeded")
    if is_new:
        workspace.emit(events.Written(plan.folder if is_many else runs[0].folder))
    if not is_many:
        table = replace(read_table(runs[0].result, warn=workspace.warn), name=runs[0].name)
        illustrate(workspace, f"openfast-{table.name}", table)
        return table
    speeds = None if wind is None else tuple(run.wind_speed or 0.0 for run in runs)
    name = wind.name if isinstance(wind, Conditions) else Path(model).stem
    return FileSet(name, tuple(run.name for run in runs), tuple(run.result for run in runs), speeds)


@function("HAS_OPENFAST", example="PRINT HAS_OPENFAST()", needs_session=True)
def has_openfast(workspace: Workspace) -> bool:
    """Whether OPENFAST would find the program, so that a script can do without it. Nothing is started."""
    from windlang.stdlib.openfast.program import find_program

    try:
        find_program(None, workspace.origin.folder)
    except WindlangError:
        return False
    return True
