"""Works out where in a statement the cursor stands, from the tokens that the parser reads before it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from windlang.lang.builder import Lexeme
from windlang.lang.lines import CONTROL_WORDS, SKIP, DeckLines, ScriptLines
from windlang.lang.nodes import Form, Kind
from windlang.lang.parser import tokenize
from windlang.lang.source import Source
from windlang.runtime.assist.scope import Defined, Scope
from windlang.runtime.declare import registry
from windlang.runtime.declare.parameters import Many, Named, Parameter
from windlang.runtime.declare.registry import Declaration

_OPENERS = ("KEYWORD", "DECK_KEYWORD", "BLOCK_KEYWORD", "COMMAND", "WORD_COMMAND", "CHANNEL_COMMAND")
# The start of a condition name, of a number with a point, or of any other word.
_WORD = re.compile(r"(?:\b(?:(?:ECD|EDC|EWS[VH]|EOGr)[-+]|EWM|NWP)[\w.+-]*|\b\d+\.\w*|\w*)\Z", re.IGNORECASE)
_OPEN_HOLE = re.compile(r"(?<!\{)\{([^{}:]*)$")
_OPEN_UNIT = re.compile(r"(?<![\w.])(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?[^\S\n]*\[([^\[\]\n]*)\Z")
_DECK_WORD = re.compile(r"[^\s,!#]*\Z")
_GOES_ON = re.compile(r"[-+*/^,(\[]\s*([!#].*)?$")
_ELSE_OF_ELSEIF = re.compile(r"\A\s*ELSE(?=IF\b)", re.IGNORECASE)
_LONGEST_WORD = 200
_MOST_LINES = 2000  # of one statement with its rows


@dataclass
class OpenBracket:
    """A statement or an open bracket, and how far its arguments have got."""

    callee: Declaration | Defined | None = None
    indexed: tuple[str, ...] = ()  # the chain of names before a [
    arguments: list[str] = field(default_factory=list)  # the first token of each finished one
    names: list[str] = field(default_factory=list)  # of the named ones, the current one too
    name: str = ""  # of the current argument
    begun: str = ""  # its first token

    @property
    def takes_bare_values(self) -> bool:
        """Whether a blank ends an argument, as on a PROPID line."""
        return isinstance(self.callee, Declaration) and self.callee.form is not Form.COMMAND

    @property
    def parameter(self) -> Parameter | None:
        parameters = self.callee.parameters if self.callee else ()
        if self.name:
            named = [each for each in parameters if each.name.lower() == self.name.lower()]
            return next(iter(named + [each for each in parameters if isinstance(each, Named)]), None)
        for place, each in enumerate(parameters):
            if isinstance(each, Many) or (place == len(self.arguments) and not self.names):
                return each
        return None

    def next_argument(self) -> None:
        self.arguments.append(self.begun)
        self.name = self.begun = ""


class Cursor(NamedTuple):
    before: str  # the entry up to the cursor
    word: str  # what a completion replaces: in a string, all of it so far
    frames: tuple[OpenBracket, ...] = (OpenBracket(),)  # the statement first, the innermost bracket last
    starts_line: bool = False
    quote: str = ""  # the mark that opened the string that the cursor is in
    owner: tuple[str, ...] | None = None  # after a point, the chain of names before it; empty if it is no such chain
    control_word: str = ""
    in_comment: bool = False
    in_unit: bool = False  # in the brackets of 16[mph], where `word` is all of the unit so far

    @property
    def call(self) -> OpenBracket:
        """The innermost frame with a signature, or else the statement's."""
        return next((frame for frame in reversed(self.frames) if frame.callee), self.frames[0])


def locate(before: str, scope: Scope) -> Cursor:
    """`before` is the entry up to the cursor."""
    is_deck = scope.kind is Kind.PROPID
    near = max(0, len(before) - _LONGEST_WORD)
    unit = _OPEN_UNIT.search(before, near) if scope.kind is Kind.SCRIPT else None
    found = unit or (_DECK_WORD if is_deck else _WORD).search(before, near)
    head = before[: found.start()] if found else before
    line_start = head.rfind("\n") + 1
    every = tokenize(Source(head), Kind.PROPID if is_deck else Kind.SCRIPT, registry.forms())
    lexemes = _last_statement(every, line_start)
    frames = _frames(lexemes, scope)
    unread = before[max(line_start, lexemes[-1].span.end if lexemes else 0) :].lstrip()
    if unread.startswith(("!", "#")):
        return Cursor(before, "", in_comment=True)
    if unread.startswith(('"', "'")):
        if hole := _OPEN_HOLE.search(unread):
            return locate(f"({hole[1]}", scope)._replace(before=before)
        return Cursor(before, unread[1:], frames, quote=unread[0])
    if unit:
        return Cursor(before, unit[1], frames, in_unit=True)
    after_point = lexemes and lexemes[-1].type == "_DOT"
    return Cursor(
        before,
        before[len(head) :],
        frames,
        starts_line=not lexemes and not head[line_start:].strip(),
        owner=_chain(lexemes[:-1]) if after_point else None,
        control_word=lexemes[0].type if lexemes and lexemes[0].type in CONTROL_WORDS else "",
    )


def statement_before(text: str, offset: int, kind: Kind) -> str | None:
    """Enough of a file for `locate`, which would take too long over all of it. None on a row, which has no keyword."""
    if kind not in (Kind.SCRIPT, Kind.PROPID):
        return None
    lines = text[:offset].rsplit("\n", _MOST_LINES)[-_MOST_LINES:]
    forms, is_deck = registry.forms(), kind is Kind.PROPID
    starts = _opens_a_deck_line if is_deck else _opens_a_statement
    first = next((place for place in range(len(lines) - 1, 0, -1) if starts(lines, place, forms)), 0)
    reader = DeckLines(forms) if is_deck else ScriptLines(forms)
    if [reader.open(line, "").type for line in lines[first:]][-1] in ("ROW", "DECK_ROW"):
        return None
    return lines[-1] if is_deck else _ELSE_OF_ELSEIF.sub("", "\n".join(lines[first:]))  # its IF is out of sight


def _opens_a_deck_line(lines: Sequence[str], place: int, forms: Mapping[str, Form]) -> bool:
    return lines[place][: DeckLines(forms).open(lines[place], "").end].upper() in forms


def _opens_a_statement(lines: Sequence[str], place: int, forms: Mapping[str, Form]) -> bool:
    line, rules = lines[place].lstrip(), ScriptLines(forms)
    if rules.open(line, "").type in _OPENERS:
        return True
    above = next((each for each in reversed(lines[:place]) if rules.open(each, "").type != SKIP), "")
    could_start = line[0].isalpha() if line else place == len(lines) - 1
    return could_start and not _GOES_ON.search(above)


def _last_statement(lexemes: Sequence[Lexeme], line_start: int) -> Sequence[Lexeme]:
    first, depth, line = 0, 0, 0
    for place, lexeme in enumerate(lexemes):
        if (lexeme.span.line != line and not depth) or lexeme.type in (*_OPENERS, *CONTROL_WORDS):
            first, depth = place, 0
        depth += (lexeme.type in ("LPAR", "VALUE_LPAR", "LSQB")) - (lexeme.type in ("RPAR", "RSQB"))
        line = lexeme.span.line
    return lexemes[first:] if lexemes and (depth or lexemes[-1].span.start >= line_start) else ()


def _frames(lexemes: Sequence[Lexeme], scope: Scope) -> tuple[OpenBracket, ...]:
    frames = [OpenBracket()]
    for place, lexeme in enumerate(lexemes):
        frame, previous = frames[-1], lexemes[place - 1]
        if lexeme.type in _OPENERS:
            frame.callee = registry.KEYWORDS.get(lexeme.upper)
        elif lexeme.type == "_COMMA":
            if not frame.takes_bare_values:
                frame.next_argument()
        elif lexeme.type == "_EQUALS" and frame.takes_bare_values:  # CHANNEL "title" =
            frame.name = "values"
        elif lexeme.type == "_EQUALS":
            frame.name, frame.begun = previous.span.text, ""
            frame.names.append(frame.name)
        else:
            frame.begun = frame.begun or lexeme.span.text
            if lexeme.type == "LPAR" and place and previous.type == "NAME" and lexemes[0].type != "DEF":
                callee = scope.functions.get(previous.upper) or registry.FUNCTIONS.get(previous.upper)
                frames.append(OpenBracket(callee))
            elif lexeme.type in ("LPAR", "VALUE_LPAR", "LSQB"):
                frames.append(OpenBracket(indexed=_chain(lexemes[:place]) if lexeme.type == "LSQB" else ()))
            elif lexeme.type in ("RPAR", "RSQB") and len(frames) > 1:
                frames.pop()
            if frames[-1].takes_bare_values and not frames[-1].name:
                frames[-1].next_argument()
    return tuple(frames)


def _chain(lexemes: Sequence[Lexeme]) -> tuple[str, ...]:
    """The names in a.b.c, if the tokens end with such a chain."""
    if not lexemes or lexemes[-1].type != "NAME":
        return ()
    if len(lexemes) < 2 or lexemes[-2].type != "_DOT":
        return (lexemes[-1].span.text,)
    owner = _chain(lexemes[:-2])
    return (*owner, lexemes[-1].span.text) if owner else ()
