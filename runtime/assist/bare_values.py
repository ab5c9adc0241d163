"""Names the values that have their meaning by position: on PROPID's lines, in jobs and in IECWind inputs."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from windlang.lang import nodes
from windlang.lang.nodes import Form, Kind, Program
from windlang.lang.source import Span
from windlang.runtime.assist.cursor import Cursor, OpenBracket, locate
from windlang.runtime.assist.scope import Scope
from windlang.runtime.assist.units import unit_on_line
from windlang.runtime.declare import registry
from windlang.runtime.declare.parameters import Many, Number, Parameter
from windlang.runtime.declare.registry import Declaration
from windlang.runtime.session.readings import Reading
from windlang.stdlib.formats.common.numbers import parse_number

_DEPENDS = re.compile(r"after (?P<codes>\d+(?: or \d+)*): (?P<then>.*?)(?:; else (?P<otherwise>.*))?")


class BareValue(NamedTuple):
    span: Span
    parameter: Parameter
    unit: str = ""  # empty if it has none
    meaning: str = ""  # of a code, or the title of the channel that it numbers
    what: str = ""  # the purpose of its line, if that has no keyword


def script_readings(program: Program) -> Iterator[Reading]:
    """A script's line holds exactly its values, so it can be named even where the dry run does not try it."""
    for node in nodes.walk(program.body) if program.kind is Kind.SCRIPT else ():
        if isinstance(node, nodes.KeywordLine):
            parameters = registry.KEYWORDS[node.keyword.text.upper()].parameters
            yield Reading(node.keyword.span, "", parameters, [value.span for value in node.values])


def bare_values(readings: Sequence[Reading], titles: Mapping[tuple[int, int], str]) -> list[BareValue]:
    """In the order of the text. `titles` are those of channel numbers, by line and column."""
    purposes = {reading.line.start: reading.what for reading in readings if reading.what}
    named: dict[int, BareValue] = {}
    for reading in readings:
        pairs = list(_paired(reading))
        written = {each: span.text for span, each in pairs}
        for (span, each), previous in zip(pairs, ["", *(span.text for span, _ in pairs)], strict=False):
            single = each.single
            title = titles.get((span.line, span.column), "") if isinstance(single, Number) else ""
            meaning = _after(previous, _meaning(each, span)) or title
            what = purposes.get(reading.line.start, "")
            named[span.start] = BareValue(span, each, unit_on_line(each, written) or "", meaning, what)
    return [named[start] for start in sorted(named)]


def _paired(reading: Reading) -> Iterator[tuple[Span, Parameter]]:
    waiting = list(reading.parameters)
    for span in reading.values:
        if waiting:
            yield span, waiting[0] if isinstance(waiting[0], Many) else waiting.pop(0)


def _meaning(parameter: Parameter, span: Span) -> str:
    choices = parameter.choices()
    return choices.get(f"{parse_number(span.text):.12g}", "") if choices else ""


def _after(previous: str, meaning: str) -> str:
    """Some of PROPID's codes go by the one before, as in "after 1: cone angle; else segment 5"."""
    found = _DEPENDS.fullmatch(meaning)
    if found is None:
        return meaning
    if not previous.isdecimal():
        return ""
    return found["then"] if previous in found["codes"].split(" or ") else found["otherwise"] or ""


def cursor_on_row(readings: Sequence[Reading], at: Span, scope: Scope) -> Cursor:
    """The cursor on a line without a keyword, going by what the dry run expected there."""
    before = at.line_text[: at.column - 1]
    own = [reading for reading in readings if reading.line.line == at.line]
    values = [span for reading in own for span in reading.values]
    parameters = tuple(parameter for reading in own for parameter in reading.parameters)
    typing = next((span for span in values if span.start <= at.start <= span.end), None)
    if not own:  # a line that is read as a whole, such as one of IECWind's conditions
        return Cursor(before, before.lstrip(), starts_line=not any(map(str.isspace, before.lstrip())))
    word = typing._replace(end=at.start).text if typing else ""
    what = next((reading.what for reading in reversed(own) if reading.what), "")
    row = Declaration("", parameters, lambda: None, what, "", Form.VALUES)
    frame = OpenBracket(row, arguments=[span.text for span in values if span.end < at.start])
    if frame.parameter is None or any(mark in before[: len(before) - len(word)] for mark in "!#" * (not typing)):
        return Cursor(before, "", in_comment=True)
    quote = word[0] if word.startswith(('"', "'")) else ""
    if quote and word[1:].endswith(quote):
        return Cursor(before, "", (frame,), in_comment=True)
    if scope.kind is Kind.CRUNCH and frame.parameter.name == "Equation":
        inside = locate(f"({word.removeprefix(quote)}", scope)
        return inside._replace(before=before, frames=(frame, *inside.frames[1:]))
    return Cursor(before, word.removeprefix(quote), (frame,), quote=quote)
