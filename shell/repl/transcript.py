"""Runs the REPL's entries, and remembers those that succeeded, for undo and for saving."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial

from windlang.lang import nodes
from windlang.lang.nodes import Form, Kind, Statement
from windlang.lang.printer import script_text
from windlang.runtime.embed.session import Session, interpreter_of
from windlang.runtime.interpret.rules import static_errors
from windlang.runtime.session import events
from windlang.runtime.session.state import Changes
from windlang.runtime.values.model import Value
from windlang.shell.repl.entries import TYPED_NAME, line_values, parse_entry
from windlang.shell.repl.held_memory import blocks_of
from windlang.stdlib.errors import WindlangError, raise_all

_PASTED_NAME = "<pasted deck>"
UNDO_BYTES = 200_000_000  # of replaced values, beyond which the oldest steps become final


@dataclass
class Step:
    """A statement, a pasted deck or the file of `run -i`, with what it did."""

    text: str
    kind: Kind = Kind.SCRIPT
    changes: Changes = field(default_factory=dict)
    answers: list[str] = field(default_factory=list)
    wrote: bool = False
    warned: bool = False
    caveat: str = ""  # why a replay may differ
    blocks: dict[int, int] = field(default_factory=dict)  # the memory of the values that it replaced
    is_final: bool = False  # those values were let go, so it cannot be undone


class Transcript:
    """`given` are the values of --set, which the session had before its first step."""

    def __init__(self, session: Session, given: Mapping[str, Value]) -> None:
        self.interpreter = interpreter_of(session)
        self.workspace = self.interpreter.workspace
        self.given = given
        self.steps: list[Step] = []
        self._session = session

    def run_script(self, text: str) -> None:
        """Run each statement as a step of its own. Those before a failed one stay done."""
        program = parse_entry(text, Kind.SCRIPT, self.workspace)
        raise_all(static_errors(program))
        for statement in program.body:
            lines = _whole_lines(statement)
            run = partial(self._session.run, lines, name=TYPED_NAME)
            if isinstance(statement, nodes.Command) and statement.form is Form.WORD:
                run()  # HELP is no part of the work
            else:
                self.record(Step(lines), run)

    def run_deck(self, text: str) -> None:
        """Run a deck as one step, which like an INCLUDE leaves no trace if it fails."""
        step = Step(text, Kind.PROPID)
        with self.workspace.state.transaction():
            try:
                self.record(step, partial(self._session.run, text, kind=Kind.PROPID, name=_PASTED_NAME))
            except WindlangError:
                self.steps = [each for each in self.steps if each is not step]
                raise
        program = parse_entry(text, Kind.PROPID, self.workspace)
        # Lines of numbers alone mean the same in a script.
        if not step.warned and all(isinstance(value, nodes.Number) for value in line_values(program)):
            step.text, step.kind = script_text(program.body).rstrip(), Kind.SCRIPT

    def record(self, step: Step, run: Callable[[], None]) -> None:
        """Keep a step if it succeeds, or if it changes the session before it reports its errors."""
        workspace = self.workspace
        emit, ask = workspace.emit, workspace.ask

        def listen(event: events.Event) -> None:
            step.wrote |= isinstance(event, events.Written)
            step.warned |= isinstance(event, events.Notice)
            emit(event)

        def note_answer(question: events.Question) -> str | None:
            answer = ask(question)
            step.answers.append(answer or "")
            return answer

        workspace.emit, workspace.ask = listen, note_answer
        failure = None
        try:
            with workspace.state.transaction() as step.changes:
                try:
                    run()
                except WindlangError as error:
                    failure, step.caveat = error, "ended with an error, which a replay meets too"
                # A question that changed nothing was answered with "stop".
                if step.changes or not (failure or step.answers):
                    self.steps.append(step)
        finally:
            workspace.emit, workspace.ask = emit, ask
        step.blocks = blocks_of(step.changes.values())
        if step.blocks:
            self._let_go()
        if failure:
            raise failure

    def undo(self) -> Step | None:
        """Take back the last step that did anything, and forget the later ones, which only showed something."""
        for place, step in reversed(list(enumerate(self.steps))):
            if step.is_final:
                hint = f"undo keeps {UNDO_BYTES / 1e6:g} MB of replaced values; :save gives the statements as a script"
                raise WindlangError("the earlier steps can no longer be undone", hint)
            if step.changes or step.wrote:
                self.workspace.state.undo(step.changes)
                del self.steps[place:]
                return step
        return None

    def _let_go(self) -> None:
        """Make the oldest steps final, until the rest hold little enough. The last can always be undone."""
        state = self.workspace.state
        in_use = blocks_of((state.variables, state.slots))
        held: dict[int, int] = {}
        for place, step in reversed(list(enumerate(self.steps))):
            held.update((block, size) for block, size in step.blocks.items() if block not in in_use)
            if step.blocks and step is not self.steps[-1] and sum(held.values()) > UNDO_BYTES:
                for each in self.steps[: place + 1]:
                    each.changes, each.blocks, each.is_final = {}, {}, True
                return


def _whole_lines(statement: Statement) -> str:
    """A statement as typed, with the comment that ends it."""
    text, (_, start, end) = statement.span.source.text, statement.span
    line_end = text.find("\n", end)
    return text[text.rfind("\n", 0, start) + 1 : None if line_end < 0 else line_end].rstrip()
