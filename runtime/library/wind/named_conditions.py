"""Wind conditions by name."""

from windlang.lang.parser import parse_condition
from windlang.lang.source import ParseError, Source
from windlang.runtime.declare.declarations import function
from windlang.runtime.declare.parameters import Text
from windlang.runtime.library.wind.condition_names import misreadings, resolve
from windlang.runtime.library.wind.iec_command import SAMPLE, CurrentTurbine, current_turbine
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.errors import WindlangError, no_warning, suggest
from windlang.stdlib.wind import edition2
from windlang.stdlib.wind.iec import IecTurbine
from windlang.stdlib.wind.iec_conditions import TITLES, condition_wind
from windlang.stdlib.wind.load_cases import usual_names
from windlang.stdlib.wind.uniform import UniformWind


@function(
    "CONDITION",
    Text("name", about="such as EOGr+2.0, or under edition 2 a file name of IECWind 4 such as EOG_50_R"),
    needs_session=True,
    example=f'{SAMPLE}\nv = 12\nPRINT CONDITION("EWSV+{{v:.1f}}")',
)
def condition(workspace: Workspace, name: str) -> UniformWind:
    """The wind of a condition, for the current IEC turbine. A name of IECWind 5 can also be written bare: EOGr+2.0.

    The names are ECD±r, EDC±r and EOGr, each with an optional offset from rated of up to 2 m/s; EDC±i, EDC±o, EOGi
    and EOGo at cut-in and cut-out; EWSV±, EWSH± and NWP with a speed; and EWM50 and EWM01.
    """
    turbine, name = current_turbine(workspace), name.strip()
    try:
        parsed = parse_condition(Source(name).whole)
    except ParseError as error:
        member = _edition_2_member(workspace, turbine, name.upper(), error)
        return edition2.member_wind(turbine, member, warn=workspace.warn, limits=workspace.limits)
    wind = condition_wind(turbine, resolve(parsed, turbine), warn=workspace.warn, limits=workspace.limits)
    for message, hint in misreadings(parsed, in_script=True):
        workspace.warn(message, hint)
    return wind


def _edition_2_member(workspace: Workspace, turbine: IecTurbine, name: str, otherwise: ParseError) -> edition2.Member:
    if name not in edition2.MEMBERS and name not in edition2.GROUPS:
        names_of_2 = suggest(name, edition2.MEMBERS, "edition 2 has names like EOG_50_R, EDC_01NO and ECD_00PR")
        raise WindlangError(otherwise.message, names_of_2 if turbine.edition == 2 else otherwise.hint, argument="name")
    if turbine.edition != 2:
        raise WindlangError(f"{name} is a name of edition 2", f"write IEC edition=2; otherwise {otherwise.hint}")
    if name in edition2.MEMBERS:
        return edition2.MEMBERS[name]
    first, *others = edition2.members(edition2.GROUPS[name])
    if others:
        workspace.warn(f"{name} is taken as {first.name}", f"it also covers {', '.join(each.name for each in others)}")
    return first


def condition_names(workspace: Workspace) -> dict[str, str]:
    """The usual condition literals that are valid for the current turbine, each with its meaning."""
    turbine = workspace.get(CurrentTurbine).turbine
    if turbine is None:
        return {}
    meanings = {}
    for name in usual_names(turbine):
        try:
            meant = resolve(parse_condition(Source(name).whole), turbine)
            condition_wind(turbine, meant, warn=no_warning)
        except WindlangError:
            continue
        meanings[name] = f"{TITLES[meant.family]} at {meant.speed:g} m/s"
    return meanings
