"""DLC: the conditions of a design load case."""

from dataclasses import dataclass

import numpy as np

from windlang.runtime.declare.declarations import function, value_kind
from windlang.runtime.declare.parameters import Choice, Numbers
from windlang.runtime.library.wind.iec_command import LARGEST, SAMPLE, current_turbine
from windlang.runtime.library.wind.named_conditions import condition
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.table import Table
from windlang.stdlib.wind.base import Fact
from windlang.stdlib.wind.load_cases import LOAD_CASES, case_names, hub_speeds
from windlang.stdlib.wind.turbulence import Turbulence, operating_turbulence
from windlang.stdlib.wind.uniform import UniformWind

_MOST_SPEEDS = 1000


@dataclass(frozen=True, eq=False)
class Conditions:
    name: str
    situation: str
    members: tuple[UniformWind | Turbulence, ...]
    diameter: float  # m, of the rotor that a turbulent member's grid must cover


class LoadCaseNumber(Choice):
    def choices(self) -> dict[str, str]:
        return {number: case.situation for number, case in LOAD_CASES.items()}


@value_kind(
    Conditions,
    "a load case",
    {"name": lambda case: case.name, "names": lambda case: tuple(member.name for member in case.members)},
    items=lambda case: case.members,
)
def show_conditions(case: Conditions) -> list[str | Table]:
    """The members are of one family, so they have the same facts. Those that tell them apart are shown."""
    channels = [("condition", "", np.array([member.name for member in case.members]))]
    across: list[tuple[Fact, ...]] = list(zip(*(member.facts for member in case.members), strict=True))
    for facts in across:
        if facts is across[0] or len(set(facts)) > 1:
            channels.append((facts[0].label, facts[0].unit, np.array([fact.value for fact in facts])))
    return [f"{case.name}: {case.situation}", Table.of(channels)]


@function(
    "DLC",
    LoadCaseNumber("case", *LOAD_CASES),
    Numbers(
        "speeds", unit="m/s", at_least=1e-3, at_most=LARGEST, default=None, about="instead of the case's own range"
    ),
    needs_session=True,
    example=f'{SAMPLE}\nPRINT DLC("1.4")\nSAVE DLC("1.4"), "dlc14"',
)
def load_case(workspace: Workspace, number: str, speeds: Floats | None) -> Conditions:
    """The wind conditions of a design load case, for the current IEC turbine. FOR runs over them.

    A range of hub speeds goes from cut-in to cut-out in steps of 2 m/s. The members of a turbulent case are turbulent
    conditions, which TURBULENCE makes winds of. SAVE writes all the members to a folder.
    """
    turbine, case = current_turbine(workspace), LOAD_CASES[number]
    if turbine.edition == 2:
        raise WindlangError("DLC has the load cases of editions 3 and 4", "edition 2 numbers its cases otherwise")
    if number == "2.5" and turbine.edition == 3:
        workspace.warn("DLC 2.5 belongs to edition 4", "write IEC edition=4")
    if case.endings and speeds is not None:
        raise WindlangError(f"the standard fixes the speeds of DLC {number}", "leave out speeds", argument="speeds")
    chosen = [] if case.endings else hub_speeds(number, turbine) if speeds is None else np.ravel(speeds).tolist()
    if not case.endings and not 1 <= len(chosen) <= _MOST_SPEEDS:
        raise WindlangError(f"a load case has 1 to {_MOST_SPEEDS} speeds, not {len(chosen)}", argument="speeds")
    members: list[UniformWind | Turbulence]
    if case.is_turbulent:
        drawn = (operating_turbulence(turbine, case.prefixes[0], speed) for speed in chosen)
        members = list({turbulence.name: turbulence for turbulence in drawn}.values())
    else:
        members = [condition(workspace, name) for name in case_names(case, chosen)]
    return Conditions(f"DLC {number}", case.situation, tuple(members), turbine.diameter)
