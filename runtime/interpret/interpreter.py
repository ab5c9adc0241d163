"""Runs statements. Each is turned into a closure once, so a loop does not walk its tree again."""

from collections import ChainMap
from collections.abc import Callable, Iterator, MutableMapping
from contextlib import contextmanager
from pathlib import Path
from typing import TypeAlias, assert_never

from windlang.lang import nodes
from windlang.lang.nodes import Body, Expression, Form, Kind, Program, Statement
from windlang.lang.source import Span
from windlang.runtime.declare import registry
from windlang.runtime.declare.binding import Given, bind
from windlang.runtime.declare.parameters import REQUIRED, Parameter
from windlang.runtime.evaluate.compiler import Code, Dialect, compile_condition, compile_expression
from windlang.runtime.interpret.keyword_lines import run_keyword_line, variable_slip, warn_of_indented
from windlang.runtime.interpret.rules import static_errors
from windlang.runtime.places import error_at, location_of, place, placed
from windlang.runtime.session.loading import load_file
from windlang.runtime.session.rows import Rows
from windlang.runtime.session.workspace import Origin, Workspace
from windlang.runtime.values import model
from windlang.runtime.values.model import Value
from windlang.stdlib.errors import WindlangError, raise_all

# The variables of the DEF that is running. At the top level there are none, and names belong to the session.
Frame: TypeAlias = MutableMapping[str, Value] | None
Step: TypeAlias = Callable[[Frame], None]


class _Break(Exception):
    pass


class _Return(Exception):
    def __init__(self, value: Value) -> None:
        self.value = value


class Function:
    """What DEF makes. It remembers its own file, for the paths in it, and the variables of a DEF round it."""

    def __init__(self, interpreter: "Interpreter", node: nodes.Define, body: Step, outer: Frame) -> None:
        self.name = node.name.text
        workspace = interpreter.workspace
        self.parameters = tuple(
            Parameter(name.text, default=REQUIRED if default is None else interpreter.evaluate(default, outer))
            for name, default in node.parameters
        )
        self.signature = f"{self.name}({', '.join(parameter.usage(named=True) for parameter in self.parameters)})"
        self._interpreter, self._body, self._outer, self._origin = interpreter, body, outer, workspace.origin

    def __call__(self, given: list[Given], span: Span) -> Value:
        bound = bind(self.parameters, given, span, self.signature)
        own = {parameter.name: value for parameter, value in zip(self.parameters, bound.values, strict=True)}
        try:
            with self._interpreter.entering(self._origin, f"in {self.name}, called", span):
                self._body(own if self._outer is None else ChainMap(own, self._outer))
        except _Return as returned:
            return returned.value
        except RecursionError:  # a host program's own limit on Python's stack can come before ours
            raise error_at(
                span, "the recursion goes too deep", "look for a function that calls itself without end"
            ) from None
        return None


class Interpreter:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.preset: set[str] = set()  # names given from outside, which an assignment would silently override
        self._depth = 0
        self._open_files: list[Path] = []
        workspace.include = self.include

    def run(self, program: Program, path: Path | None) -> None:
        """Run a program. The statements before a failed one stay done, and that one leaves no trace."""
        self.prepare(program, path)()

    def prepare(self, program: Program, path: Path | None) -> Callable[[], None]:
        """Check and compile a program, to be run any number of times."""
        raise_all(static_errors(program))
        steps = []
        for statement in program.body:
            with placed(statement.span):
                steps.append((self._statement(statement, program.kind), statement.span))

        def run() -> None:
            with self.reading(program, path):
                for step, span in steps:
                    with self.workspace.state.transaction(), placed(span):
                        step(None)

        return run

    def execute(self, statement: Statement, kind: Kind) -> None:
        with placed(statement.span):
            self._statement(statement, kind)(None)

    @contextmanager
    def reading(self, program: Program, path: Path | None) -> Iterator[None]:
        """Make a program's file the one that paths are relative to."""
        workspace, outer = self.workspace, self.workspace.origin
        if path and path.resolve() in (opened := [each.resolve() for each in self._open_files]):
            cycle = " -> ".join(each.name for each in (*self._open_files[opened.index(path.resolve()) :], path))
            raise WindlangError(f"these files include one another without end: {cycle}", "remove one of the INCLUDEs")
        included = outer.included or (self._depth > 0 and outer.kind is Kind.SCRIPT)
        workspace.origin = Origin(path, program.kind, included)
        self._open_files += [path] if path else []
        try:
            warn_of_indented(workspace, program)
            yield
        finally:
            workspace.origin = outer
            if path:
                self._open_files.pop()

    def include(self, path: Path, kind: Kind | None = None) -> None:
        assert self.workspace.span is not None
        with self.entering(self.workspace.origin, f"in {path.name}, included", self.workspace.span):
            self.run(load_file(path, kind, self.workspace.limits), path)

    @contextmanager
    def entering(self, origin: Origin, how: str, span: Span) -> Iterator[None]:
        """Go one call or INCLUDE deeper, and add it to the chain that an error shows."""
        workspace = self.workspace
        if self._depth >= workspace.limits.recursion:
            hint = "look for a function that calls itself without end, or raise the limit: --limit recursion=N"
            raise error_at(span, f"the recursion goes more than {workspace.limits.recursion} calls deep", hint)
        outer = workspace.origin, workspace.rows
        workspace.origin = origin
        self._depth += 1
        try:
            yield
        except WindlangError as error:
            for each in (error, *error.others):
                if each.location:
                    each.calls.append((how, location_of(span)))
            raise
        finally:
            self._depth -= 1
            workspace.origin, workspace.rows = outer

    def evaluate(self, node: Expression, frame: Frame) -> Value:
        return _script(node)(self.workspace, frame or {})

    def _block(self, body: Body) -> Step:
        steps = [(self._statement(statement, Kind.SCRIPT), statement.span) for statement in body]

        def run(frame: Frame) -> None:
            for step, span in steps:
                try:
                    step(frame)
                except WindlangError as error:
                    place(error, span)
                    raise

        return run

    def _statement(self, node: Statement, kind: Kind) -> Step:
        workspace = self.workspace
        match node:
            case nodes.KeywordLine() if kind is Kind.PROPID:
                return lambda frame: run_keyword_line(workspace, node, None)
            case nodes.KeywordLine():
                return lambda frame: self._script_line(node, frame)
            case nodes.Command():
                return self._command(node)
            case nodes.Assign(target, value):
                code = _script(value)
                return lambda frame: self._assign(target, code(workspace, frame or {}), frame)
            case nodes.Show(value):
                code = _script(value)
                return lambda frame: self._show(code(workspace, frame or {}))
            case nodes.For():
                return self._for(node)
            case nodes.While():
                return self._while(node)
            case nodes.If():
                return self._if(node)
            case nodes.Define(name, _, body):
                block, state = self._block(body), workspace.state
                return lambda frame: state.set(state.functions, name.text.upper(), Function(self, node, block, frame))
            case nodes.Return(result):
                returned = _script(result) if result else None
                return lambda frame: _jump(_Return(returned and returned(workspace, frame or {})))
            case nodes.Break():
                return lambda frame: _jump(_Break())
            case nodes.DeckPointer():
                return lambda frame: self._follow(node)
            case nodes.Records():
                return lambda frame: self._run_records(node)
            case _:
                assert_never(node)

    def _show(self, value: Value) -> None:
        if value is not None:
            self.workspace.show(value)

    def _assign(self, target: nodes.Word, value: Value, frame: Frame) -> None:
        name, workspace = target.text, self.workspace
        if value is None:
            raise error_at(target.span, f"there is no value to give {name}", "end the function with RETURN and a value")
        built_in = registry.VARIABLES.get(name)
        if frame is not None and (name in frame or not (built_in and built_in.assign)):
            frame[name] = value
            return
        if name in self.preset:
            self.preset.remove(name)
            hint = f"write DEFAULT {name}=... to give it a value only when --set does not"
            workspace.warn(f"this replaces the {name} that --set gave", hint, location_of(target.span))
        workspace.assign(name, value)

    def _script_line(self, line: nodes.KeywordLine, frame: Frame) -> None:
        for variables in (frame or {}, self.workspace.state.variables):
            if slip := variable_slip(line, variables):
                raise slip
        run_keyword_line(self.workspace, line, lambda node: self.evaluate(node, frame))

    def _command(self, node: nodes.Command) -> Step:
        workspace, declared = self.workspace, registry.KEYWORDS[node.keyword.text.upper()]
        arguments = [(name, _script(value), span) for name, value, span in node.arguments]

        def run(frame: Frame) -> None:
            table = workspace.table
            workspace.rows = len(table) if node.form is Form.CHANNEL and table is not None else None
            try:
                given = [Given(name, code(workspace, frame or {}), span) for name, code, span in arguments]
            finally:
                workspace.rows = None
            workspace.written_arguments = node.arguments
            workspace.invoke(
                declared.action, bind(declared.parameters, given, node.span, declared.signature), node.span
            )

        return run

    def _for(self, node: nodes.For) -> Step:
        over, body = _script(node.over), self._block(node.body)

        def run(frame: Frame) -> None:
            with placed(node.over.span):
                items = model.items_of(over(self.workspace, frame or {}))
            try:
                for item in items:
                    self._assign(node.variable, item, frame)
                    body(frame)
            except _Break:
                pass

        return run

    def _while(self, node: nodes.While) -> Step:
        holds, body = _test(node.condition), self._block(node.body)

        def run(frame: Frame) -> None:
            try:
                while holds(self.workspace, frame or {}):
                    body(frame)
            except _Break:
                pass

        return run

    def _if(self, node: nodes.If) -> Step:
        branches = [(_test(condition), self._block(body)) for condition, body in node.branches]
        otherwise = self._block(node.otherwise)

        def run(frame: Frame) -> None:
            for holds, body in branches:
                if holds(self.workspace, frame or {}):
                    return body(frame)
            return otherwise(frame)

        return run

    def _follow(self, node: nodes.DeckPointer) -> None:
        self.workspace.span = node.span
        self.include(self.workspace.locate(node.deck.text), Kind.PROPID)

    def _run_records(self, node: nodes.Records) -> None:
        start = node.span._replace(end=node.span.start)
        self.workspace.span = start
        with placed(start):
            registry.JOB_RUNNERS[node.kind](self.workspace, Rows(self.workspace, node.rows, node.kind, start))


def _script(node: Expression) -> Code:
    return compile_expression(node, Dialect.SCRIPT)


def _test(node: Expression) -> Code:
    return compile_condition(node, _script(node))


def _jump(signal: Exception) -> None:
    raise signal
