"""Compiles statements into closures, so that a loop does not walk its tree again."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import assert_never

from windlang.lang import nodes
from windlang.lang.nodes import Body, Expression, Form, Kind, Statement
from windlang.lang.parser import parse_expression
from windlang.lang.source import ParseError
from windlang.runtime.declare import registry
from windlang.runtime.declare.binding import Given, bind
from windlang.runtime.declare.parameters import REQUIRED, Parameter
from windlang.runtime.evaluate.closures import OUTER, Code, Frame
from windlang.runtime.evaluate.compiler import Compiler, Dialect
from windlang.runtime.interpret.functions import BREAK, NO_VALUE, Function, Functions, Step
from windlang.runtime.interpret.keyword_lines import is_call_of, run_keyword_line, variable_slip
from windlang.runtime.places import error_at, location_of, place, placed
from windlang.runtime.session.rows import Rows
from windlang.runtime.session.workspace import Workspace
from windlang.runtime.values import model
from windlang.runtime.values.model import FunctionValue, Value
from windlang.runtime.values.quantity import Quantity
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.rotor.geometry import Rotor
from windlang.stdlib.table import Table


class Statements:
    def __init__(self, workspace: Workspace, include: Callable[[Path, Kind], None]) -> None:
        self._workspace = workspace
        self._include = include
        self._functions = Functions(workspace)
        self.compiler = Compiler(Dialect.SCRIPT, self._functions, workspace.settings.functions)
        workspace.note_function = self._functions.note_variable

    def compile(self, node: Statement, kind: Kind = Kind.SCRIPT) -> Step:
        workspace = self._workspace
        match node:
            case nodes.Assign():
                return self._assignment(node)
            case nodes.KeywordLine() if kind is Kind.PROPID:
                return lambda frame: self._keyword_line(node, frame, None)
            case nodes.KeywordLine():
                return self._unless_own_function(node, self._script_line(node))
            case nodes.Command():
                return self._unless_own_function(node, self._command(node))
            case nodes.Show(value):
                return self._show(value)
            case nodes.For():
                return self._for(node)
            case nodes.While():
                return self._while(node)
            case nodes.If():
                return self._if(node)
            case nodes.Define():
                return self._define(node)
            case nodes.Return(nodes.Call() as call):
                code = self.compiler.optional(call)
                return lambda frame: NO_VALUE if (value := code(frame)) is None else value
            case nodes.Return(result):
                return self.compiler.compile(result) if result else lambda frame: NO_VALUE
            case nodes.Break():
                return lambda frame: BREAK
            case nodes.DeckPointer():
                return lambda frame: self._follow(node)
            case nodes.Records(kind, rows, span):
                return lambda frame: _run_records(
                    workspace, Rows(workspace, rows, kind, span._replace(end=span.start)), kind
                )
            case _:
                assert_never(node)

    def _block(self, body: Body) -> Step:
        steps = [self.compile(statement) for statement in body]
        if len(body) == 1 and isinstance(body[0], nodes.Assign | nodes.Return | nodes.If):
            return steps[0]  # these give their errors a place themselves

        def run(frame: Frame) -> object:
            try:
                for step in steps:
                    if (jump := step(frame)) is not None:
                        return jump
            except WindlangError as error:
                place(error, body[steps.index(step)].span)
                raise
            return None

        return run

    def _show(self, node: Expression) -> Step:
        code, workspace = self.compiler.optional(node), self._workspace
        return lambda frame: None if (value := code(frame)) is None else workspace.echo(value)

    def _assignment(self, node: nodes.Assign) -> Step:
        code, name, preset = self.compiler.optional(node.value), node.target.text, self._workspace.preset
        is_ordinary = name not in registry.VARIABLES

        def assign(frame: Frame) -> None:
            value = code(frame)
            is_number = type(value) is float or (type(value) is Quantity and type(value.magnitude) is float)
            if is_number and is_ordinary and name not in preset:
                frame[name] = value
                return
            try:
                self._assign(node.target, value, frame)
            except WindlangError as error:
                place(error, node.span)
                raise

        return assign

    def _assign(self, target: nodes.Word, value: Value | None, frame: Frame) -> None:
        name, workspace = target.text, self._workspace
        if value is None:
            raise error_at(target.span, f"there is no value to give {name}", "end the function with RETURN and a value")
        built_in = registry.VARIABLES.get(name)
        if OUTER in frame and not (built_in and built_in.assign and _scope_of(name, frame) is None):
            frame[name] = value
            if isinstance(value, FunctionValue):
                self._functions.note_variable(name)
            return
        if name in workspace.preset:
            del workspace.preset[name]
            hint = f"write DEFAULT {name}=... to give it a value only when --set does not"
            workspace.warn(f"this replaces the {name} that --set gave", hint, location_of(target.span))
        workspace.span = target.span
        workspace.assign(name, value)

    def _unless_own_function(self, node: nodes.KeywordLine | nodes.Command, keyword_line: Step) -> Step:
        typed = node.keyword.text
        if not is_call_of(node.keyword, typed):
            return keyword_line

        @cache
        def as_call() -> Step:
            try:
                return self._show(parse_expression(node.span, nesting=self._workspace.limits.nesting, conditions=True))
            except ParseError:
                return keyword_line

        def run(frame: Frame) -> object:
            own = self._functions.function(frame, typed)
            return (as_call() if own and is_call_of(node.keyword, own.name) else keyword_line)(frame)

        return run

    def _script_line(self, line: nodes.KeywordLine) -> Step:
        codes: dict[int, Code] = {}  # a bare word may be a choice and no name, so each waits until it is asked for

        def run(frame: Frame) -> None:
            def evaluate(node: Expression) -> Value:
                if id(node) not in codes:
                    codes[id(node)] = self.compiler.compile(node)
                return codes[id(node)](frame)

            if slip := variable_slip(line, _scope_of(line.keyword.text, frame) or ()):
                raise slip
            self._keyword_line(line, frame, evaluate)

        return run

    def _keyword_line(
        self, line: nodes.KeywordLine, frame: Frame, evaluate: Callable[[Expression], Value] | None
    ) -> None:
        workspace, keyword = self._workspace, line.keyword.text.upper()
        if OUTER in frame and self._functions.hiding(frame, "rotor", Rotor):
            message = "PROPID's lines in this DEF act on the current rotor, not on its parameter rotor"
            hint = "call the parameter blade, say, and begin with rotor = blade to make it current"
            workspace.warn_once(message, hint, location_of(line.keyword.span))
        run_keyword_line(workspace, line, evaluate)
        for name in _results_of(keyword):
            if isinstance((_scope_of(name, frame) or {}).get(name), Table):
                message = f"the variable {name} hides the result of this {keyword}, and still holds its earlier table"
                workspace.warn(message, "give the variable another name", location_of(line.keyword.span))

    def _command(self, node: nodes.Command) -> Step:
        workspace, declared = self._workspace, registry.KEYWORDS[node.keyword.text.upper()]
        arguments = [(name, self.compiler.optional(value), span) for name, value, span in node.arguments]

        def run(frame: Frame) -> None:
            table = workspace.table
            workspace.rows = len(table) if node.form is Form.CHANNEL and table is not None else None
            try:
                given = [Given(name, code(frame), span) for name, code, span in arguments]
            finally:
                workspace.rows = None
            if node.form is Form.CHANNEL and self._functions.hiding(frame, "data", Table):
                message = "CHANNEL adds to the current table, not to the variable data"
                workspace.warn(message, "LOAD data first", location_of(node.keyword.span))
            workspace.written_arguments = node.arguments
            bound = bind(declared.parameters, given, node.span, declared.signature, workspace.warn)
            workspace.invoke(declared.action, bound, node.span)

        return run

    def _define(self, node: nodes.Define) -> Step:
        defaults = [(name.text, default and self.compiler.compile(default)) for name, default in node.parameters]
        body = self._block(node.body)
        for name, _ in defaults:
            self._functions.note_variable(name)

        def define(frame: Frame) -> None:
            parameters = [Parameter(name, default=code(frame) if code else REQUIRED) for name, code in defaults]
            self._functions.define(Function(self._workspace, node.name.text, parameters, body, frame))

        return define

    def _for(self, node: nodes.For) -> Step:
        over, body = self.compiler.compile(node.over), self._block(node.body)
        name, preset = node.variable.text, self._workspace.preset

        def run(frame: Frame) -> object:
            values = over(frame)
            with placed(node.over.span):
                items = model.items_of(values)
            is_ordinary = name not in registry.VARIABLES and name not in preset
            for item in items:
                if is_ordinary and type(item) is float:
                    frame[name] = item
                else:
                    self._assign(node.variable, item, frame)
                if (jump := body(frame)) is not None:
                    return None if jump is BREAK else jump
            return None

        return run

    def _while(self, node: nodes.While) -> Step:
        holds, body = self.compiler.condition(node.condition), self._block(node.body)

        def run(frame: Frame) -> object:
            while holds(frame):
                if (jump := body(frame)) is not None:
                    return None if jump is BREAK else jump
            return None

        return run

    def _if(self, node: nodes.If) -> Step:
        branches = [(self.compiler.condition(condition), self._block(body)) for condition, body in node.branches]
        otherwise = self._block(node.otherwise) if node.otherwise else None

        def run(frame: Frame) -> object:
            for holds, body in branches:
                if holds(frame):
                    return body(frame)
            return otherwise and otherwise(frame)

        return run

    def _follow(self, node: nodes.DeckPointer) -> None:
        self._workspace.span = node.span
        self._include(self._workspace.locate(node.deck.text), Kind.PROPID)


def _run_records(workspace: Workspace, rows: Rows, kind: Kind) -> None:
    workspace.span = rows.span
    with placed(rows.span):
        registry.JOB_RUNNERS[kind](workspace, rows)


def _scope_of(name: str, frame: Frame) -> Frame | None:
    """The innermost frame that has this variable."""
    while name not in frame:
        if OUTER not in frame:
            return None
        frame = frame[OUTER]
    return frame


@cache
def _results_of(keyword: str) -> list[str]:
    return [name for name, variable in registry.VARIABLES.items() if variable.renewed_by == keyword]
