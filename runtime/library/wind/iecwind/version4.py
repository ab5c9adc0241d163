"""The twelve-line input of IECWind 4, for edition 2 of the standard."""

from dataclasses import replace

from windlang.runtime.declare.parameters import Choice, Number
from windlang.runtime.library.wind.iec_command import LARGEST, WindClass
from windlang.runtime.library.wind.iecwind.input_lines import DIAMETER, HUB_HEIGHT, INFLOW, START, InputLines, Job
from windlang.runtime.session.rows import Rows
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.wind.edition2 import GROUPS, Group, Member, member_wind, members
from windlang.stdlib.wind.iec import IecTurbine
from windlang.stdlib.wind.uniform import UniformWind

_UNITS = ("SI", "ENGLISH")
_LINES = (
    (Choice("condition", *GROUPS, "ALL"), "the condition"),
    (Choice("units", *_UNITS), "the units"),
    (WindClass("class", "1", "2", "3", "4"), "the turbine class"),
    (Choice("category", "A", "B"), "the turbulence category"),
    (Number("rated", at_most=LARGEST), "the rated speed"),
    (Number("cut_out", at_most=LARGEST), "the cut-out speed"),
    (INFLOW, "the inflow angle in degrees"),
    (START, "the start of the transient in seconds"),
    (Number("step", unit="s", at_least=1e-5, at_most=6), "the time step in seconds"),
    (Choice("sign", "+", "-", "BOTH"), "the sign"),
    (HUB_HEIGHT, "the hub height"),
    (DIAMETER, "the rotor diameter"),
)
_SIGNS = {"+": "P_", "-": "N_", "BOTH": "PN_"}
_SPEEDS = {"R": "rated", "O": "cut_out"}
# These let a turbine be built when a line that its condition does not use is at fault. No file shows them.
_STAND_INS = {"class": "1", "category": "A", "hub_height": 1.0, "diameter": 1.0}
_OPTIONAL = {"rated": 0.0, "cut_out": 0.0, "start": 10.0, "step": 0.1, "sign": "BOTH"}


def is_version_4(rows: Rows) -> bool:
    """It opens with a condition, units and a class. Two of them decide, so that a slip in one is reported as such."""
    words = [row.values[0].span.text.strip("\"'").upper() if row.values else "" for row in rows.rows[:3]]
    first, second, third = (*words, "", "", "")[:3]
    if third.strip(".") in ("T", "TRUE", "F", "FALSE"):  # version 5, whatever its two titles say
        return False
    return sum((first in (*GROUPS, "ALL"), second in _UNITS, third[:1].isdigit())) >= 2


def read_version_4(workspace: Workspace, lines: InputLines) -> Job:
    for parameter, what in _LINES:
        lines.read(parameter, what)
    asked = lines.values.get("condition")
    groups = [GROUPS[asked]] if asked in GROUPS else list(GROUPS.values())
    used = set().union(*map(_lines_used, groups)) - ({"sign"} if asked == "ALL" else set())
    unusable = {fault.argument for fault in lines.errors} - used
    lines.errors = [fault for fault in lines.errors if fault.argument in used]
    lines.raise_faults()

    lines.english = lines.values["units"] == "ENGLISH"
    lines.values = _STAND_INS | _OPTIONAL | lines.values
    turbine = _turbine(lines)
    lines.warn_of_site(has_transient="start" in used)
    if "diameter" in used and turbine.hub_height <= turbine.diameter / 2:
        lines.warn("hub_height", "the hub height is not above half the diameter", "the blades would strike the ground")
    signs = _SIGNS["BOTH" if asked == "ALL" else str(lines.values["sign"])]
    wanted = [
        member
        for group in groups
        for member in members(group)
        if member.sign in signs and (member.speed == "_" or getattr(turbine, _SPEEDS[member.speed]))
    ]
    winds = _winds(workspace, lines, turbine, wanted)
    if unusable & _STAND_INS.keys():
        return Job("4", lines.english, None, [_without_turbine(wind) for wind in winds])
    return Job("4", lines.english, turbine, winds)


def _lines_used(group: Group) -> set[str]:
    used = {"condition", "units", "inflow", *(_SPEEDS[speed] for speed in group.speeds if speed != "_")}
    if group.family != "ECG":
        used |= {"class", "category"}
    if group.family != "EWM":
        used |= {"start", "step"}
    if group.family not in ("ECG", "ECD", "EWM"):
        used |= {"hub_height", "diameter"}
    return used | ({"sign"} if group.signs != "_" else set())


def _turbine(lines: InputLines) -> IecTurbine:
    values = lines.values
    rated, cut_out = (lines.in_si(name) if values[name] > 0 else None for name in _SPEEDS.values())
    return IecTurbine(
        values["class"],
        values["category"],
        lines.in_si("hub_height"),
        lines.in_si("diameter"),
        cut_in=None,
        rated=rated,
        cut_out=cut_out,
        start=values["start"],
        step=values["step"],
        inflow=values["inflow"],
        edition=2,
    )


def _winds(workspace: Workspace, lines: InputLines, turbine: IecTurbine, wanted: list[Member]) -> list[UniformWind]:
    winds = []
    for member in wanted:
        with lines.making(lines.location(_SPEEDS.get(member.speed, "condition"))) as warn:
            winds.append(member_wind(turbine, member, whole_steps=True, warn=warn, limits=workspace.limits))
    lines.raise_faults()
    if not winds:
        lines.warn("rated", "no file is written, because a speed of 0 or less switches its files off")
    made = {member.group for member in wanted}
    if unchecked := [name for name, group in GROUPS.items() if group in made and not group.checked]:
        message = f"the files of {', '.join(unchecked)} follow the standard's formulas, unchecked against IECWind 4"
        lines.warn("condition", message, "only EOG01, EDC01 and ECD were compared with its own files")
    return winds


def _without_turbine(wind: UniformWind) -> UniformWind:
    return replace(
        wind, ref_height=None, ref_length=None, notes=(wind.notes[0], "IEC 61400-1 edition 2", *wind.notes[2:])
    )
