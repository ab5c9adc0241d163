"""Runs programs: their files, their INCLUDEs, and each statement as a transaction."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from windlang.lang.nodes import Expression, Kind, Program, Statement
from windlang.lang.source import Span
from windlang.runtime.evaluate.closures import OUTER
from windlang.runtime.interpret.functions import add_call, too_deep
from windlang.runtime.interpret.keyword_lines import warn_of_indented
from windlang.runtime.interpret.rules import static_errors
from windlang.runtime.interpret.scopes import assigned_names
from windlang.runtime.interpret.statements import Statements
from windlang.runtime.places import placed
from windlang.runtime.session.loading import load_file
from windlang.runtime.session.workspace import Origin, Workspace
from windlang.runtime.values.model import Value
from windlang.stdlib.errors import WindlangError, raise_all


def _with_room_for_frames(action: Callable[[], None]) -> None:
    """CPython keeps frames in blocks of 16 kB, and maps and frees one whenever a call crosses a block's end.

    A loop or a recursion that lies there runs five times slower. A huge frame gets a block of twice its size, and the
    calls below it use the other half.
    """
    action()


_with_room_for_frames.__code__ = _with_room_for_frames.__code__.replace(co_stacksize=2**15)


class Interpreter:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self._statements = Statements(workspace, self.include)
        self._open_files: list[Path] = []
        workspace.include = self.include

    def run(self, program: Program, path: Path | None) -> None:
        """Run a program. The statements before a failed one stay done, and that one leaves no trace."""
        self.prepare(program, path)()

    def prepare(self, program: Program, path: Path | None) -> Callable[[], None]:
        """Check and compile a program, to be run any number of times."""
        raise_all(static_errors(program))
        steps = [self._compiled(statement, program.kind) for statement in program.body]

        def run() -> None:
            with self.reading(program, path):
                for step in steps:
                    with self.workspace.state.transaction():
                        step()

        return partial(_with_room_for_frames, run)

    def execute(self, statement: Statement, kind: Kind) -> None:
        """Run one line that has no loop. Making room for frames would cost a check more than the line does."""
        self._compiled(statement, kind)()

    def evaluate(self, node: Expression, variables: Mapping[str, Value] | None = None) -> Value | None:
        """The value of an expression at the top level, where it also sees `variables`."""
        frame = self.workspace.state.frame
        return self._statements.compiler.optional(node)({**variables, OUTER: frame} if variables else frame)

    def _compiled(self, statement: Statement, kind: Kind) -> Callable[[], None]:
        with placed(statement.span):
            step = self._statements.compile(statement, kind)
        state, assigned = self.workspace.state, assigned_names((statement,))

        def run() -> None:
            state.will_assign(assigned)
            with placed(statement.span):
                step(state.frame)

        return run

    @contextmanager
    def reading(self, program: Program, path: Path | None) -> Iterator[None]:
        """Make a program's file the one that paths are relative to."""
        workspace, outer = self.workspace, self.workspace.origin
        if path and path.resolve() in (opened := [each.resolve() for each in self._open_files]):
            cycle = " -> ".join(each.name for each in (*self._open_files[opened.index(path.resolve()) :], path))
            raise WindlangError(f"these files include one another without end: {cycle}", "remove one of the INCLUDEs")
        included = outer.included or (workspace.depth > 0 and outer.kind is Kind.SCRIPT)
        callers, workspace.callers = workspace.callers, []
        workspace.origin = Origin(path, program.kind, included)
        self._open_files += [path] if path else []
        try:
            warn_of_indented(workspace, program)
            yield
        finally:
            workspace.origin, workspace.callers = outer, callers
            if path:
                self._open_files.pop()

    def include(self, path: Path, kind: Kind | None = None) -> None:
        assert self.workspace.span is not None
        with self.including(path, self.workspace.span):
            self.run(load_file(path, kind, self.workspace.limits), path)

    @contextmanager
    def including(self, path: Path, span: Span) -> Iterator[None]:
        """Go one INCLUDE deeper, and add it to the chain that an error shows."""
        workspace, rows = self.workspace, self.workspace.rows
        if workspace.depth >= workspace.limits.recursion:
            raise too_deep(workspace, span)
        workspace.depth += 1
        try:
            yield
        except WindlangError as error:
            add_call(error, f"in {path.name}, included", span)
            raise
        finally:
            workspace.depth -= 1
            workspace.rows = rows
