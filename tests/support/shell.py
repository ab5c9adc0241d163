"""Two ways to use the REPL from a test: in a real pseudo-terminal, and in this process without its prompt."""

import io
import os
import sys
import time

import pytest

from windlang.shell.arguments import parse_arguments
from windlang.shell.display import Display
from windlang.shell.inputs import Inputs
from windlang.shell.repl.completer import entry_completions
from windlang.shell.repl.entries import awaited
from windlang.shell.repl.loop import Repl
from windlang.shell.repl.toolbar import toolbar_lines
from windlang.shell.streams import Stream, Streams

PROMPT = "wind>"
PATIENCE = 90  # s, which only a failing test waits out


class Terminal:
    """The command in a pseudo-terminal, seen through a terminal emulator. It waits for content, never for a time."""

    def __init__(self, *arguments, folder, home, size=(100, 40), **environment):
        import pexpect
        import pyte

        self.screen = pyte.Screen(*size)
        self.raw = b""
        self._stream = pyte.ByteStream(self.screen)
        inherited = {name: value for name, value in os.environ.items() if name not in ("NO_COLOR", "COLUMNS", "LINES")}
        settings = {"TERM": "xterm-256color", "XDG_STATE_HOME": str(home), "PYTHONIOENCODING": "utf-8"}
        self.process = pexpect.spawn(
            sys.executable,
            ["-m", "windlang", *arguments],
            cwd=folder,
            env=inherited | settings | environment,
            dimensions=size[::-1],
        )
        self.process.delaybeforesend = None
        self.screen.write_process_input = self.process.send  # answers "where is the cursor?"

    @property
    def text(self):
        return "\n".join(line.rstrip() for line in self.screen.display)

    @property
    def cursor_line(self):
        return self.screen.display[self.screen.cursor.y].rstrip()

    def send(self, keys):
        self.process.send(keys)
        return self

    def until(self, holds):
        deadline = time.monotonic() + PATIENCE
        while not holds():
            if time.monotonic() > deadline or not self._read():
                pytest.fail(f"the screen never showed what was awaited:\n{self.text}")
        return self

    def sees(self, text):
        return self.until(lambda: text in self.text)

    def sees_line(self, line):
        return self.until(lambda: line in self.text.split("\n"))

    def ready(self):
        return self.until(lambda: self.cursor_line == PROMPT and "Ctrl-D leaves" in self.text)

    def enter(self, line):
        """Type a line at a fresh prompt, and wait until it is on the screen before pressing Enter."""
        self.ready().send(line).until(lambda: self.cursor_line.startswith(f"{PROMPT} {line}"[:40]))
        return self.send("\r")

    def exit_status(self):
        deadline = time.monotonic() + PATIENCE
        while self._read():
            assert time.monotonic() < deadline, self.text
        return self.process.wait()

    def _read(self):
        import pexpect

        try:
            received = self.process.read_nonblocking(65536, timeout=0.1)
        except pexpect.TIMEOUT:
            return True
        except pexpect.EOF:
            return False
        self.raw += received
        self._stream.feed(received)
        return True


class Seat:
    """The REPL without its prompt. Calling it enters text, and gives what was shown on both streams."""

    def __init__(self, *arguments):
        self.answers = []
        self._shown = io.StringIO()
        display = Display(Streams())
        display.streams.out = display.streams.err = Stream(self._shown)
        inputs = Inputs(parse_arguments(["run", "-i", *arguments]), display)
        self.repl = Repl(inputs.new_session(), inputs, display)
        self.repl.ask = lambda question: self.answers.pop(0)
        self.repl.look_around()

    def __call__(self, *entries):
        start = self._shown.tell()
        for entry in entries:
            self.repl.enter(entry)
        return self._shown.getvalue()[start:]

    def __getitem__(self, name):
        return self.repl.transcript.workspace.lookup(name)

    def awaits(self, text):
        return awaited(text, self.repl.transcript.interpreter)

    def offers(self, before):
        """What Tab would insert, each with what the menu shows for it."""
        found = entry_completions(before, self.repl.scope)
        return {each.text: f"{each.label} {each.meaning}".strip() for each in found}

    def toolbar(self, before, width=120):
        """The toolbar's text, with the marked part in angle brackets."""
        lines = toolbar_lines(before, self.repl.scope, self.awaits(before.rpartition("\n")[0]), width)
        return ["".join(f"<{text}>" if "current" in style else text for style, text in line) for line in lines]
