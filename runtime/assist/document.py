"""One version of a file that is being edited, with all that a dry run and its syntax tell of it."""

from functools import cached_property
from pathlib import Path

from windlang.lang import nodes
from windlang.lang.kinds import kind_of
from windlang.lang.nodes import Kind
from windlang.lang.parser import parse
from windlang.lang.source import Source, Span
from windlang.runtime.assist.bare_values import BareValue, bare_values, cursor_on_row, script_readings
from windlang.runtime.assist.cursor import Cursor, locate, statement_before
from windlang.runtime.assist.definitions import Definition, Definitions, line_end
from windlang.runtime.assist.headers import Headers, header_of, without_rows
from windlang.runtime.assist.problems import problem_of
from windlang.runtime.assist.scope import Defined, Scope
from windlang.runtime.assist.tokens import Role
from windlang.runtime.declare import registry
from windlang.runtime.declare.parameters import REQUIRED, Parameter
from windlang.runtime.embed.session import Session, check_program, interpreter_of
from windlang.runtime.library.series.crunch.job_lines import JobChannels
from windlang.runtime.places import excerpt
from windlang.runtime.session.events import Notice
from windlang.runtime.session.loading import load_text
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.formats.common.text import normalise
from windlang.stdlib.formats.tables.headings import bare_units
from windlang.stdlib.wind.iec_conditions import TITLES

_UNSAVED_NAME = "<unsaved>"
_SAMPLED = ("1D_SWEEP", "2D_SWEEP", "IEC")


def sample_scope(examples: Path) -> Scope:
    """Stand-ins for `rotor`, `sweep` and the conditions, where the lines that make them cannot be followed."""
    session = Session()
    workspace = interpreter_of(session).workspace
    text = "\n".join(registry.KEYWORDS[name].example for name in _SAMPLED)
    check_program(session, load_text(text, _UNSAVED_NAME, Kind.SCRIPT, workspace.limits), examples / _UNSAVED_NAME)
    return Scope.of(workspace)


class Document:
    """Nothing is solved or written. `path` is None for text that has no file yet."""

    def __init__(self, text: str, path: Path | None, samples: Scope) -> None:
        self.source = Source(normalise(text), str(path) if path else _UNSAVED_NAME)
        self.folder = path.parent if path else Path()
        self.kind = kind_of(self.source, registry.forms())
        self.program = parse(self.source, self.kind, registry.forms())
        self.definitions = Definitions(self.program, self.folder)
        self.headers = Headers(self.definitions)

        session = Session(self.folder)
        workspace = interpreter_of(session).workspace
        workspace.readings, workspace.skim = [], header_of
        if path:
            workspace.claims.note_input(path)
        found: list[WindlangError | Notice] = [*check_program(session, self.program, path), *session.warnings]
        self.problems = [problem_of(each, self.source, self.definitions.includes) for each in found]
        self.readings = [reading for reading in workspace.readings if reading.line.source is self.source]
        self._job = workspace.get(JobChannels) if self.kind is Kind.CRUNCH else JobChannels()
        self._built_in = _shapes(Scope.of(workspace), samples)._replace(folder=self.folder, kind=self.kind)

    @cached_property
    def bare_values(self) -> list[BareValue]:
        headings = self._job.headings
        titles = {
            (where.line or 0, where.column or 0): headings[number - 1].name
            for number, _, where in self._job.references
            if 1 <= number <= len(headings)
        }
        return bare_values([*script_readings(self.program), *self.readings], titles)

    def at(self, offset: int) -> Span:
        return Span(self.source, offset, offset)

    def cursor_at(self, offset: int, scope: Scope) -> Cursor:
        statement = statement_before(self.source.text, offset, self.kind)
        if statement is None or self.has_row_on(self.at(offset).line):
            return cursor_on_row(self.readings, self.at(offset), scope)
        return locate(statement, scope)

    def has_row_on(self, line: int) -> bool:
        """Whether the dry run took a line as a row. A file name in a deck's block shows that only by what follows."""
        return any(reading.what and reading.line.line == line for reading in self.readings)

    def scope_at(self, offset: int) -> Scope:
        scope = self._built_in
        if self.kind is Kind.CRUNCH:
            channels = [(each.name, bare_units(each.units)) for each in self._job.headings]
            return scope._replace(table=without_rows(channels))
        variables, notes, functions = dict(scope.variables), dict(scope.notes), {}
        for each in self.definitions.visible(offset):
            if isinstance(each.node, nodes.Define) and each.role is Role.FUNCTION:
                functions[each.name.upper()] = _defined(each, each.node)
                continue
            notes[each.name] = excerpt(each.node.span._replace(end=line_end(each.node.span)))
            if (table := self.headers.of(each)) is not None:
                variables[each.name] = table
            elif each.name != "rotor":
                variables.pop(each.name, None)
        if (table := self.headers.current(offset)) is not None:
            variables["data"] = table
        unnumbered = (each.name for each in self.headers.added(offset) if table is None or each.name not in table)
        notes |= {name: "a channel" for name in unnumbered if name.isidentifier()}
        return scope._replace(variables=variables, functions=functions, table=table, notes=notes)


def _shapes(left: Scope, samples: Scope) -> Scope:
    """What a dry run left, without its values: those at the end of the file may be wrong at the cursor."""
    variables = {**samples.variables, **left.variables}
    built_in = {name: value for name, value in variables.items() if name in registry.VARIABLES and name != "data"}
    notes = {name: registry.VARIABLES[name].description.partition("\n\n")[0] for name in built_in}
    names = left.conditions or samples.conditions
    return Scope(built_in, {}, {name: condition_title(name) for name in names}, None, notes, has_run=False)


def condition_title(name: str) -> str:
    return next((title for family, title in TITLES.items() if name.upper().startswith(family)), "")


def _defined(definition: Definition, node: nodes.Define) -> Defined:
    parameters = tuple(
        Parameter(name.text, default=default.value if isinstance(default, nodes.Number) else default or REQUIRED)
        for name, default in node.parameters
    )
    signature = f"{definition.name}({', '.join(each.usage(named=True) for each in parameters)})"
    return Defined(definition.name, parameters, signature, definition.summary)
