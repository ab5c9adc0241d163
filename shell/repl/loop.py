"""Reads, runs and shows, until the user leaves. No error ends it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from windlang import __version__
from windlang.runtime.assist.scope import Scope
from windlang.runtime.embed.session import Session
from windlang.runtime.session.events import Question
from windlang.shell.display import Display
from windlang.shell.inputs import Inputs
from windlang.shell.repl.commands import COMMANDS, find_command
from windlang.shell.repl.entries import is_deck
from windlang.shell.repl.prompt import Prompt, ask
from windlang.shell.repl.saving import literal
from windlang.shell.repl.transcript import Step, Transcript
from windlang.stdlib.errors import counted
from windlang.stdlib.formats.common.text import normalise
from windlang.stdlib.table import Table


class Repl:
    def __init__(self, session: Session, inputs: Inputs, display: Display) -> None:
        self.display = display
        self.transcript = Transcript(session, inputs.values)
        self.scope = Scope({}, {}, {}, None)
        self.is_over = False
        self._inputs = inputs

    def begin_with(self, name: str, run: Callable[[], None], *, by_content: bool) -> None:
        """Run the file of `run -i` as the first step. `by_content` is False if --as named its kind."""
        step = Step(f"INCLUDE {literal(name)}")
        if not by_content:
            step.caveat = "was run with --as, but INCLUDE tells a file's kind from its content"
        with self._attempting():
            self.transcript.record(step, run)

    def run(self) -> None:
        commands = " ".join(f":{name}" for name in COMMANDS)
        self.display.streams.out.line((f"windlang {__version__}", "bold"), "  HELP lists the language; Tab completes.")
        self.remark(f"REPL commands: {commands}")
        prompt = Prompt()
        self.look_around()
        while not self.is_over:
            try:
                self.enter(prompt.read(self.transcript.interpreter, self.scope))
            except KeyboardInterrupt:
                continue
            except EOFError:
                break

    def enter(self, text: str) -> None:
        """Run one entry, and show what it gives or what is wrong with it."""
        text, transcript = normalise(text), self.transcript
        with self._attempting():
            if found := find_command(text, self.scope):
                command, argument = found
                command.action(self, argument)
            elif is_deck(text, transcript.workspace):
                self.remark("This is a PROPID deck, so it runs under deck rules.")
                transcript.run_deck(text)
            else:
                transcript.run_script(text)
        before = self.scope
        self.look_around()
        self._mention_results(before)

    def look_around(self) -> None:
        """Take in the session as it now is."""
        interpreter = self.transcript.interpreter
        interpreter.workspace.shows_units = True
        interpreter.workspace.preset.clear()  # whoever assigns at the prompt means to replace a --set
        interpreter.workspace.ask = self.ask
        self.display.hides_results = lambda: False
        with self.display.reporting():
            self.scope = Scope.of(interpreter.workspace)

    def reset(self) -> None:
        self.transcript = Transcript(self._inputs.new_session(), self._inputs.values)

    def remark(self, text: str) -> None:
        self.display.streams.out.line((text, "dim"))

    def ask(self, question: Question) -> str | None:
        self.display.make_way()
        *earlier, last = self.display.streams.err.fit(question.prompt).split("\n")
        if earlier:
            self.display.streams.diagnose("\n".join(earlier))
        try:
            return ask(last)
        except EOFError:
            return None

    def _mention_results(self, before: Scope) -> None:
        """In a script 2D_SWEEP and its like are silent, which at a prompt would look as if nothing had happened."""
        for name, table in self.scope.results.items():
            if name not in before.results or not _are_equal(table, before.results[name]):
                self.remark(f"{name} now has {counted(len(table), 'row')}; enter {name} or PLOT {name} to see them")

    @contextmanager
    def _attempting(self) -> Iterator[None]:
        try:
            with self.display.reporting():
                yield
        except KeyboardInterrupt:
            self.display.streams.err.line("\n", ("interrupted", "bold yellow"), ": what was running is undone")


def _are_equal(one: Table, other: Table) -> bool:
    pairs = zip(one.columns, other.columns, strict=False)
    return one.titles == other.titles and all(mine.tobytes() == theirs.tobytes() for mine, theirs in pairs)
