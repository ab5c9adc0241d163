"""The names that a script defines and the files that it includes, found without running it."""

import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from windlang.lang import nodes
from windlang.lang.nodes import Body, Expression, Form, Program
from windlang.lang.source import Span
from windlang.runtime.assist.tokens import Role
from windlang.runtime.session.loading import load_file
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.formats.common.text import file_version, find_file
from windlang.stdlib.limits import DEFAULT_LIMITS

LONGEST_CHAIN = 8  # of names that are assigned to one another
_MOST_INCLUDES = 200
_COMPREHENSION = re.compile(r"\[.*FOR\b", re.DOTALL | re.IGNORECASE)
_REMARK = re.compile(r"\s*[!#]+(.*)")


class Definition(NamedTuple):
    """A DEF, a parameter, a CHANNEL, or one assignment of a variable. LOAD is an assignment of `data`."""

    name: str  # empty for a CHANNEL whose title is computed
    role: Role
    span: Span  # of the name
    node: nodes.Statement | nodes.Comprehension
    reached: int  # the offset in the edited file from which it holds; in an included file, the end of the INCLUDE
    within: Span | None = None  # the DEF or the brackets that it is local to
    value: Expression | None = None  # for a loop's variable, what it runs over
    in_block: bool = False  # so it may run several times, or never

    @property
    def summary(self) -> str:
        """The remark above a DEF."""
        lines, above = self.span.source.text[: self.node.span.start].split("\n")[:-1], []
        while lines and (found := _REMARK.fullmatch(lines.pop())):
            above.append(found[1].strip())
        return " ".join(reversed(above))


class Include(NamedTuple):
    span: Span  # in the edited file, even if this file is included by way of another
    path: Path


class Definitions:
    """`all` is in the order of the run, and has those of included scripts."""

    def __init__(self, program: Program, folder: Path) -> None:
        self.all: list[Definition] = []
        self.includes: list[Include] = []
        self._by_name: dict[str, list[Definition]] = {}
        self._body(program.body, folder, None, None, False)

    def find(self, name: str, offset: int, *, function: bool = False) -> Definition | None:
        """What a name means at an offset of the edited file: the last definition before it, or else the first."""
        named = [
            each for each in self._by_name.get(f"{name.upper()}(" if function else name, ()) if _sees(offset, each)
        ]
        innermost = max((each.within.start for each in named if each.within), default=None)
        named = [each for each in named if (each.within.start if each.within else None) == innermost]
        return next((each for each in reversed(named) if each.reached <= offset), next(iter(named), None))

    def visible(self, offset: int) -> Iterator[Definition]:
        """One definition for each name that can be used at an offset."""
        for first, *_ in self._by_name.values():
            if found := self.find(first.name, offset, function=first.role is Role.FUNCTION):
                yield found

    def text_of(self, node: Expression | None, offset: int, depth: int = 0) -> str | None:
        """A string that is written out, directly or by way of variables."""
        if isinstance(node, nodes.Word):
            return node.text
        if isinstance(node, nodes.String):
            parts = [part if isinstance(part, str) else self.text_of(part.value, offset, depth) for part in node.parts]
            return None if None in parts else "".join(filter(None, parts))
        found = self.find(node.name, offset) if isinstance(node, nodes.Name) and depth < LONGEST_CHAIN else None
        return self.text_of(found.value, found.reached - 1, depth + 1) if found else None

    def _body(self, body: Body, folder: Path, within: Span | None, via: Span | None, in_block: bool) -> None:
        """`via` is the edited file's INCLUDE that led here."""

        def add(name: str, role: Role, span: Span, end: int, local: Span | None, value: Expression | None) -> None:
            if not (via and local):  # offsets in another file would be taken for this one's
                definition = Definition(name, role, span, node, via.end if via else end, local, value, in_block)
                self.all.append(definition)
                if role is not Role.CHANNEL:
                    key = f"{name.upper()}(" if role is Role.FUNCTION else name
                    self._by_name.setdefault(key, []).append(definition)

        node: nodes.Statement | nodes.Comprehension
        for statement in body:
            node, end = statement, (via or statement.span).end
            inner: list[Body] = []
            expressions: object = statement
            match statement:
                case nodes.Assign(target, value):
                    local = None if target.text in ("data", "rotor") else within
                    add(target.text, Role.VARIABLE, target.span, end, local, value)
                case nodes.For(variable, over, lines):
                    add(variable.text, Role.VARIABLE, variable.span, over.span.end, within, over)
                    inner, expressions = [lines], over
                case nodes.While(condition, lines):
                    inner, expressions = [lines], condition
                case nodes.If(branches, otherwise):
                    inner = [*(branch.body for branch in branches), otherwise]
                    expressions = tuple(branch.condition for branch in branches)
                case nodes.Define(name, parameters, lines):
                    reach = statement.span._replace(end=line_end(statement.span.after))
                    add(name.text, Role.FUNCTION, name.span, name.span.end, None, None)
                    for word, _ in parameters:
                        add(word.text, Role.PARAMETER, word.span, word.span.end, reach, None)
                    self._body(lines, folder, reach, via, True)
                    continue
                case nodes.DeckPointer(deck):
                    self._include(deck.text, folder, via or deck.span, in_block)
                case nodes.Command(_, Form.CHANNEL, (title, units, _)):
                    add(self.text_of(title.value, end) or "", Role.CHANNEL, title.span, end, None, units.value)
                case nodes.Command(keyword, _, arguments) if arguments:
                    first = arguments[0].value
                    if keyword.text.upper() == "INCLUDE" and (file := self.text_of(first, end)):
                        self._include(file, folder, via or first.span, in_block)
                    elif keyword.text.upper() == "LOAD":
                        add("data", Role.VARIABLE, keyword.span, end, None, first)
                    elif keyword.text.upper() == "DEFAULT":
                        for given, value, span in arguments:
                            if given:
                                add(given, Role.VARIABLE, span._replace(end=span.start + len(given)), end, None, value)
            if _COMPREHENSION.search(statement.span.text):  # walking every tree would take as long as the rest
                for part in nodes.walk(expressions):
                    if isinstance(part, nodes.Comprehension):
                        node, word = part, part.variable
                        add(word.text, Role.VARIABLE, word.span, part.span.start, part.span, part.over)
            for lines in inner:
                self._body(lines, folder, within, via, True)

    def _include(self, name: str, folder: Path, via: Span, in_block: bool) -> None:
        try:
            path = find_file(name, folder)
            if Include(via, path) in self.includes or len(self.includes) >= _MOST_INCLUDES:
                return
            self.includes.append(Include(via, path))
            program = _parsed(path, file_version(path))
        except (WindlangError, OSError):  # the checker reports it
            return
        self._body(program.body, path.parent, None, via, in_block)


def _sees(offset: int, definition: Definition) -> bool:
    return definition.within is None or definition.within.start <= offset <= definition.within.end


def line_end(span: Span) -> int:
    """The offset at the end of the line on which a span starts."""
    return span.source.line_starts[span.line] - 1


@lru_cache(maxsize=32)
def _parsed(path: Path, version: object) -> Program:
    return load_file(path, None, DEFAULT_LIMITS)
