"""The inputs of IECWind 5.10, 5.01.02 and 5.02, for edition 3 of the standard."""

import re
from collections.abc import Iterator
from itertools import takewhile

from windlang.lang import nodes
from windlang.lang.parser import is_condition, parse_condition
from windlang.lang.source import Span
from windlang.runtime.declare.parameters import Choice, Number, Text, Whole
from windlang.runtime.library.wind.condition_names import misreadings, resolve
from windlang.runtime.library.wind.iec_command import LARGEST, WindClass
from windlang.runtime.library.wind.iecwind.input_lines import DIAMETER, HUB_HEIGHT, INFLOW, START, InputLines, Job
from windlang.runtime.places import error_at, location_of
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.wind.iec import IECWIND_FEET_PER_METRE, LAND_EXPONENT, OFFSHORE_EXPONENT, IecTurbine
from windlang.stdlib.wind.iec_conditions import Condition, condition_wind
from windlang.stdlib.wind.uniform import UniformWind

_VERSIONS = {1: "5.10", 2: "5.01.02", 4: "5.02"}  # by the lines of numbers between the category and the next comment
_FIRST_SITE_NUMBER = 7  # lines above them
_TURBINE_NUMBERS = 5
_EXPONENTS = {1: LAND_EXPONENT, 3: OFFSHORE_EXPONENT}  # by the part of IEC 61400
_COMMENT = "a comment line"
_NAME_WIDTH = 9  # the characters of a line that IECWind takes as the name
_NAME = re.compile(r"""\s*["'“‘]?(\S*?)["'”’]?,*(?:\s|$)""")


def read_version_5(workspace: Workspace, lines: InputLines) -> Job:
    version = _version(workspace, lines)
    lines.skip(_COMMENT, 2)
    _read_units(lines)
    lines.read(START, "the start of the transient in seconds")
    lines.skip(_COMMENT)
    _read_site(lines, version)
    lines.skip(_COMMENT)
    lines.read(HUB_HEIGHT, "the hub height")
    lines.read(DIAMETER, "the rotor diameter")
    lines.read(Number("cut_in", at_least=0, at_most=LARGEST), "the cut-in speed")
    lines.read(Number("rated", above=0, at_most=LARGEST), "the rated speed")
    lines.read(Number("cut_out", above=0, at_most=LARGEST), "the cut-out speed")
    lines.skip(_COMMENT)
    turbine = _turbine(lines)

    winds: dict[str, UniformWind] = {}
    for span in _condition_spans(workspace, lines):
        with lines.making(location_of(span)) as warn:
            name = parse_condition(span)
            if turbine:
                meant = resolve(name, turbine, english=lines.english)
                winds[meant.name] = condition_wind(turbine, meant, warn=warn, limits=workspace.limits)
                for message, hint in (*misreadings(name, in_script=False), *_differences(name, meant, lines.english)):
                    warn(message, hint)
    lines.warn_of_site(has_transient=any(wind.duration for wind in winds.values()))
    lines.raise_faults()
    return Job(version, lines.english, turbine, list(winds.values()))


def _version(workspace: Workspace, lines: InputLines) -> str:
    """The layout shows in how many lines from line 8 on start with a number. Titles are no guide."""
    rows = lines.rows.rows[_FIRST_SITE_NUMBER:]
    starts = (row.values[0] if row.values else None for row in rows)
    numbers = [start for start in takewhile(lambda start: isinstance(start, nodes.Number), starts) if start]
    if len(numbers) in _VERSIONS or not numbers:  # without any, reading on gives the better message
        return _VERSIONS.get(len(numbers), "5.10")
    # A comment may start with a number too, unless that could be a 5.01.02 input which has lost its comment line.
    site = len(numbers) - 1 - _TURBINE_NUMBERS
    if site in _VERSIONS and not (site == 1 and numbers[1].span.text.rstrip(".0") in ("1", "3")):
        message = f"this line is taken as the comment above the hub height, as in version {_VERSIONS[site]}"
        workspace.warn(message, "start it with ! to leave no doubt", location_of(numbers[site].span))
        return _VERSIONS[site]
    hint = "before the next comment line, version 5.10 has 1, version 5.01.02 has 2 and version 5.02 has 4"
    raise error_at(rows[0].span, f"{len(numbers)} lines of numbers start here, which fits no layout of IECWind", hint)


def _read_units(lines: InputLines) -> None:
    word = lines.read(Text("units"), "True for SI units, or False for English units")
    if word is None:
        return
    word = word.upper()
    if not re.match(r"\.?[TF]|SI$|ENGLISH$", word):
        lines.refuse("units", "expected True for SI units, or False for English units", "IECWind would take English")
        return
    lines.english = word.lstrip(".")[0] in "FE"
    if not lines.english and not re.match("[ .]?[Tt]", lines.location("units").text):
        message = "the units are taken as SI, where IECWind takes English units"
        lines.warn("units", message, "it looks at two characters only: start the line with True")


def _read_site(lines: InputLines, version: str) -> None:
    has_class_s = version == "5.02"
    wind_class = lines.read(WindClass("class", "1", "2", "3", *("4", "0", "S") * has_class_s), "the turbine class")
    category = lines.read(Choice("category", "A+", "A", "B", "C", *"S" * has_class_s), "the turbulence category")
    if category == "A+":
        lines.warn("category", "category A+ has edition 4's intensity of 0.18, where IECWind takes A's 0.16")
    if has_class_s:
        if wind_class in ("4", "0"):
            wind_class = lines.values["class"] = "S"
        percent = Number("i_ref", above=0, below=100) if category == "S" else Number("i_ref")
        if 0 < (lines.read(percent, "the turbulence intensity of category S, in percent") or 0) < 1 and category == "S":
            lines.warn("i_ref", "this intensity is in percent, so it is very low", "write 16 for 0.16")
        speed = Number("v_ref", above=0, at_most=LARGEST) if wind_class == "S" else Number("v_ref")
        lines.read(speed, "the reference speed of class S, in m/s")
        if wind_class == "S" and lines.english:
            lines.warn("v_ref", "the reference speed is taken in m/s, as IECWind takes it even in English units")
    lines.read(INFLOW, "the inflow angle in degrees")
    if version != "5.10" and lines.read(Whole("standard"), "the standard, 1 or 3") not in (*_EXPONENTS, None):
        hint = "1 is IEC 61400-1, with a shear exponent of 0.2, and 3 is IEC 61400-3 (offshore), with 0.14"
        lines.refuse("standard", "the standard must be 1 or 3; it is not the edition", hint)


def _turbine(lines: InputLines) -> IecTurbine | None:
    """None if a line that it needs is at fault."""
    values = lines.values
    if {fault.argument for fault in lines.errors} - {"start", "inflow", "standard"}:
        return None
    turbine = IecTurbine(
        values["class"],
        values["category"],
        lines.in_si("hub_height"),
        lines.in_si("diameter"),
        lines.in_si("cut_in"),
        lines.in_si("rated"),
        lines.in_si("cut_out"),
        start=values.get("start", 0.0),
        inflow=values.get("inflow", 0.0),
        shear=_EXPONENTS.get(values.get("standard", 1), LAND_EXPONENT),
        v_ref=values["v_ref"] if values["class"] == "S" else None,
        i_ref=values["i_ref"] / 100 if values["category"] == "S" else None,
    )
    faults = list(turbine.faults())
    for fault in faults:
        lines.refuse(fault.argument, fault.message, fault.hint)
    return None if faults else turbine


def _condition_spans(workspace: Workspace, lines: InputLines) -> list[Span]:
    """The name on each line up to the first blank one. A line that starts with ! or # is passed over."""
    comment = lines.rows.rows[lines.rows.position - 1]
    if comment.values and is_condition(_first_word(comment)):
        message = "this is the comment line above the conditions, so this condition is not made"
        workspace.warn(message, "add a comment line above it", location_of(comment.span))
    remaining = lines.rows.remaining
    listed = list(takewhile(lambda row: row.values, remaining))
    parked = [word for row in remaining[len(listed) :] if row.values and is_condition(word := _first_word(row))]
    if parked:
        message = f"the list ends at the blank line above, which leaves out {len(parked)} more"
        workspace.warn(message, "remove the blank line to make them", location_of(parked[0]))
    spans = [word for row in listed if not (word := _first_word(row)).text.startswith(("!", "#"))]
    if not spans:
        workspace.warn("no condition is listed, so no file is written", "", location_of(comment.span))
    return spans


def _first_word(row: nodes.Row) -> Span:
    """Up to the first blank: a comma inside it is a slip, and no separator."""
    span = row.values[0].span.to(row.values[-1].span)
    found = _NAME.match(span.source.text, span.start, span.end)
    assert found is not None
    return Span(span.source, *found.span(1))


def _differences(name: nodes.Condition, meant: Condition, english: bool) -> Iterator[tuple[str, str]]:
    """Warnings and their hints, where IECWind's own file for this line has another name or other numbers."""
    original = name.span.line_text[:_NAME_WIDTH].rstrip().upper()
    if original != name.name and name.span.column == 1:
        yield f"the file is {name.name}.wnd, where IECWind writes {original}.wnd", "it takes 9 characters of the line"
    speed = meant.speed * IECWIND_FEET_PER_METRE
    if english and name.family == "EOG":
        message = f"{name.name} is made for {speed:.3f} ft/s, where IECWind makes it for {meant.speed:.3f} ft/s"
        yield message, "in English units it converts this speed twice"
    if english and name.family == "NWP":
        message = f"{name.name} is {speed:.3f} ft/s, where IECWind writes {speed * IECWIND_FEET_PER_METRE:.3f} ft/s"
        yield message, "in English units it takes this number as m/s"
