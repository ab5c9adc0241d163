"""`windlang check`: every error and warning of a file, without computing or writing.

Decks, jobs and IECWind inputs get a dry run. A script is walked: what is plain to see (numbers, strings and
arithmetic on them) is followed and tried, and what only a run could tell is taken on trust.
"""

import difflib
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from windlang.lang import nodes
from windlang.lang.nodes import Body, Expression, Form, Kind, Program, Statement
from windlang.lang.source import Source
from windlang.runtime.check.name_check import Knowledge, NameCheck
from windlang.runtime.declare import registry
from windlang.runtime.interpret.interpreter import Interpreter
from windlang.runtime.interpret.keyword_lines import is_call_of, variable_slip
from windlang.runtime.interpret.rules import static_errors
from windlang.runtime.interpret.scopes import assigned_names
from windlang.runtime.places import placed
from windlang.runtime.session.loading import load_file
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.formats.common.text import MissingFileError
from windlang.stdlib.table import Table


def check(interpreter: Interpreter, program: Program, path: Path | None) -> list[WindlangError]:
    checker = _Checker(interpreter)
    workspace = interpreter.workspace
    workspace.include = checker.include
    try:
        checker.program(program, path)
        checker.functions()
    finally:
        workspace.include = interpreter.include
    unique = {(error.path, error.line, error.column, error.message): error for error in checker.errors}
    files = list(dict.fromkeys(error.path for error in checker.errors))
    return sorted(unique.values(), key=lambda error: (files.index(error.path), error.line or 0, error.column or 0))


class _Checker:
    def __init__(self, interpreter: Interpreter) -> None:
        self.errors: list[WindlangError] = []
        self._interpreter = interpreter
        self._workspace = interpreter.workspace
        self._known = Knowledge(self._workspace)
        self._names = NameCheck(interpreter, self._known, self.errors)
        self._unchecked_functions: list[tuple[nodes.Define, frozenset[str] | None]] = []
        self._certain = True  # whether the statement at hand runs exactly once
        self._may_have_written = False
        self._broken_starts: set[tuple[Source, int]] = set()
        self._failures = 0
        self._failed_keywords: set[str] = set()  # what these would have supplied is not reported as missing again

    def program(self, program: Program, path: Path | None) -> None:
        self.errors += static_errors(program)
        for span in program.broken:
            self._broken_starts.add((span.source, span.start))
            self._known.excused.update(re.findall(r"\w+", span.text))
            self._known.unsure_areas.update(each.area for each in registry.KEYWORDS.values())
        with self._interpreter.reading(program, path):
            if program.kind is Kind.SCRIPT:
                self._body(program.body, None)
            else:
                for statement in program.body:
                    self._try(statement, program.kind)

    def include(self, path: Path, kind: Kind | None = None) -> None:
        assert self._workspace.span is not None
        with self._interpreter.including(path, self._workspace.span):
            program = load_file(path, kind, self._workspace.limits)
            before = self._failures
            self.program(program, path)
            self._failures = before  # the file was followed, whatever is wrong inside it
            self._may_have_written |= program.kind is not Kind.SCRIPT

    def functions(self) -> None:
        """Check the bodies of the DEFs last, since they may read whatever is defined before they are called."""
        self._certain = False
        self._known.tables.clear()  # a DEF may be called while they hold other tables
        while self._unchecked_functions:
            function, outer = self._unchecked_functions.pop(0)
            names = {parameter.name.text for parameter in function.parameters} | assigned_names(function.body)
            self._body(function.body, frozenset(names) | (outer or frozenset()))

    def _attempt(self, action: Callable[[Statement, Any], None], statement: Statement, argument: object) -> None:
        try:
            with placed(statement.span):
                action(statement, argument)
        except WindlangError as error:
            self.errors += [each for each in (error, *error.others) if not self._is_excused(each)]
            self._failed_keywords.update(error.needs)
            self._failures += 1
            error.others = []

    def _is_excused(self, error: WindlangError) -> bool:
        if isinstance(error, MissingFileError):
            return self._may_have_written or not self._certain
        return not self._failed_keywords.isdisjoint(error.needs)

    def _try(self, statement: Statement, kind: Kind = Kind.SCRIPT) -> bool:
        """Give a statement its dry run. True if all went well."""
        before = self._failures
        self._attempt(self._interpreter.execute, statement, kind)
        if self._failures > before and isinstance(statement, nodes.KeywordLine):
            meant = difflib.get_close_matches(statement.keyword.text[:100].upper(), registry.KEYWORDS, n=1)
            self._failed_keywords.update(meant)
        return self._failures == before

    def _body(self, body: Body, local: frozenset[str] | None) -> None:
        for statement in body:
            self._attempt(self._statement, statement, local)

    def _uncertain(self, bodies: Iterable[Body], local: frozenset[str] | None) -> None:
        outer, self._certain = self._certain, False
        for body in bodies:
            self._body(body, local)
        self._certain = outer

    def _plain(self, expressions: Iterable[Expression], local: frozenset[str] | None) -> bool:
        """Check expressions. True if they are sound, run exactly once, and their values can be told now."""
        sound = [self._names.check(each, local or frozenset()) for each in expressions]
        return self._certain and all(sound)

    def _statement(self, node: Statement, local: frozenset[str] | None) -> None:
        match node:
            case nodes.KeywordLine(keyword) | nodes.Command(keyword) if (
                self._known.functions and self._calls_own_function(keyword)
            ):
                self._plain(
                    node.values if isinstance(node, nodes.KeywordLine) else [each.value for each in node.arguments],
                    local,
                )
            case nodes.KeywordLine():
                self._keyword_line(node, local)
            case nodes.Command():
                self._command(node, local)
            case nodes.Assign(target, value):
                plain = self._plain([value], local)
                if target.text == "data":
                    self._note_table(value)
                elif target.text == "rotor":
                    self._known.unsure_areas.add("rotor")
                elif local is None:
                    self._known.assign(target.text, plain=plain and self._try(node))
                    if self._certain and (table := self._titles_of(value)) is not None:
                        self._known.tables[target.text] = table
            case nodes.Show(value):
                if self._plain([value], local):
                    self._interpreter.evaluate(value)
            case nodes.Return(result) if result:
                self._plain([result], local)
            case nodes.For(over=head) | nodes.While(condition=head):
                self._plain([head], local)
                for name in assigned_names((node,)) if local is None else ():
                    self._known.assign(name, plain=False)
                self._uncertain([node.body], local)
            case nodes.If(branches, otherwise):
                self._plain([branch.condition for branch in branches], local)
                self._uncertain([*(branch.body for branch in branches), otherwise], local)
            case nodes.Define():
                self._plain([default for _, default in node.parameters if default], local)
                self._known.define(node)
                commands = (each for each in nodes.walk(node.body) if isinstance(each, nodes.Command))
                self._may_have_written |= any(each.keyword.text.upper() == "SAVE" for each in commands)
                self._unchecked_functions.append((node, local))

    def _calls_own_function(self, keyword: nodes.Word) -> bool:
        own = self._known.functions.get(keyword.text.upper())
        return own is not None and is_call_of(keyword, own[-1][1].partition("(")[0])

    def _keyword_line(self, line: nodes.KeywordLine, local: frozenset[str] | None) -> None:
        declared = registry.KEYWORDS[line.keyword.text.upper()]
        if slip := variable_slip(line, local or ()) or variable_slip(line, self._known.variables):
            raise slip
        words = {word.upper() for parameter in declared.parameters for word in parameter.choices()}
        values = [
            nodes.Word(value.name, value.span)
            if isinstance(value, nodes.Name) and value.name.upper() in words
            else value
            for value in line.values
        ]
        plain = self._plain([*values, *(value for row in line.rows for value in row.values)], local)
        arguments = [nodes.Argument(None, value, value.span) for value in values]
        if plain and declared.area not in self._known.unsure_areas:
            self._try(line)
        elif (line.span.source, line.span.start) not in self._broken_starts:
            self._known.unsure_areas.add(declared.area)
            self._names.check_arguments(declared.parameters, arguments, line.span, declared.signature)

    def _command(self, node: nodes.Command, local: frozenset[str] | None) -> None:
        declared, known = registry.KEYWORDS[node.keyword.text.upper()], self._known
        values = [argument.value for argument in node.arguments]
        plain = self._plain(values, local)
        names_something = declared.name in ("INCLUDE", "LOAD", "CHANNEL") and values and local is None
        first = self._names.plain_value(values[0]) if names_something else None
        if node.form is Form.CHANNEL:
            known.add_titles([first] if isinstance(first, str) else None)
        self._names.check_arguments(declared.parameters, node.arguments, node.span, declared.signature)
        match declared.name:
            case "INCLUDE":
                if not (isinstance(first, str) and self._try(node)):
                    known.lose_track()
            case "LOAD":
                if isinstance(first, str) and self._try(node):
                    known.add_titles(self._workspace.table.titles if self._workspace.table is not None else None)
                else:
                    self._note_table(values[0])
            case "DEFAULT":
                for name in [name for name, _, _ in node.arguments if name and name not in known.variables]:
                    known.assign(name, plain=plain and self._try(node))
            case "SAVE":
                self._may_have_written = True
            case "PRINT" | "ASSERT" if plain:
                for value in values:
                    self._interpreter.evaluate(value)
            case _ if declared.area != "core":
                if not (plain and declared.area not in known.unsure_areas and self._try(node)):
                    known.unsure_areas.add(declared.area)

    def _titles_of(self, value: Expression) -> Table | None:
        """A table with the titles that TABLE(...), or READ_TABLE of a file that is plain to see, will give."""
        if not isinstance(value, nodes.Call) or (name := value.function.text.upper()) in self._known.functions:
            return None
        if name == "TABLE":
            return Table.of((each.name, "", ()) for each in value.arguments if each.name and each.name != "units")
        if name != "READ_TABLE" or len(value.arguments) != 1 or self._may_have_written:
            return None
        from windlang.stdlib.formats.tables.data_files import read_headings

        with suppress(WindlangError):
            if isinstance(file := self._names.plain_value(value.arguments[0].value), str):
                return (self._workspace.skim or read_headings)(self._workspace.locate(file))
        return None

    def _note_table(self, value: Expression) -> None:
        made_here = isinstance(value, nodes.Call) and value.function.text.upper() == "TABLE"
        named = [argument.name or "" for argument in value.arguments] if isinstance(value, nodes.Call) else []
        self._known.add_titles(named if made_here else None)
