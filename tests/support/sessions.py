"""What the tests of every area share."""

import subprocess
import sys
from pathlib import Path

import pytest

import windlang
from windlang.runtime.session import events

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"


def sample_texts(family):
    """The text of each file in a folder of tests/samples, by its path within that folder."""
    folder = ROOT / "tests" / "samples" / family
    paths = sorted(filter(Path.is_file, folder.rglob("*")))
    return {path.relative_to(folder).as_posix(): path.read_text(encoding="utf-8") for path in paths}


class Script:
    """A session that records what it says. `answers` are given, in turn, to its questions."""

    def __init__(self, folder, **options):
        self.folder = Path(folder)
        self.events = []
        self.answers = []
        self.session = windlang.Session(self.folder, on_event=self.events.append, ask=self._answer, **options)

    def _answer(self, question):
        return self.answers.pop(0) if self.answers else None

    def __call__(self, text, kind="script"):
        self.session.run(text, kind=kind)
        return self

    def __getitem__(self, name):
        return self.session[name]

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def run_file(self, path):
        self.session.run_file(path)
        return self

    def value(self, expression):
        return self(f"result_ = {expression}")["result_"]

    def error(self, text, kind="script"):
        with pytest.raises(windlang.WindlangError) as caught:
            self(text, kind)
        return caught.value

    @property
    def text(self):
        return "\n".join(event.text for event in self.events if isinstance(event, events.Text))

    @property
    def tables(self):
        return [event.table for event in self.events if isinstance(event, events.TableShown)]

    @property
    def warnings(self):
        return [warning.message for warning in self.session.warnings]


def windlang_command(*arguments, cwd=None, stdin="", **options):
    """Run the command line in its own process."""
    command = [sys.executable, "-m", "windlang", *map(str, arguments)]
    return subprocess.run(
        command, cwd=cwd, input=stdin, capture_output=True, encoding="utf-8", timeout=300, check=False, **options
    )
