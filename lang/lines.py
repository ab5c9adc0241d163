"""Chooses the token that opens a line, from its first word and the declared keywords. The grammar does the rest."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from windlang.lang.nodes import Form

CONTROL_WORDS = ("FOR", "WHILE", "IF", "ELSEIF", "ELSE", "DEF", "RETURN", "BREAK", "END")
OPERATOR_WORDS = ("AND", "OR", "NOT", "IN")

SKIP = "SKIP"  # a line that the parser never sees
STOP = "STOP"  # the `*` that ends a file
INDENTED = "INDENTED"  # a deck's keyword outside column 1

_OPENERS = {
    Form.VALUES: "KEYWORD",
    Form.BLOCK: "BLOCK_KEYWORD",
    Form.BLOCK_WITH_FILES: "BLOCK_KEYWORD",
    Form.COMMAND: "COMMAND",
    Form.WORD: "WORD_COMMAND",
    Form.CHANNEL: "CHANNEL_COMMAND",
}


class Opening(NamedTuple):
    """A line's opening token, and its columns from 0. It is empty where the line starts with an operand."""

    type: str
    start: int = 0
    end: int = 0


class Lines:
    """Every line is a record: the rule of Crunch jobs and IECWind inputs."""

    looks_ahead = False

    def __init__(self, forms: Mapping[str, Form]) -> None:
        self.forms = forms

    def open(self, line: str, following: str) -> Opening:
        """`following` is the start of the next line that is not blank, for a kind that `looks_ahead`."""
        return Opening("RECORD")


class ScriptLines(Lines):
    _START = re.compile(r"\s*(?P<word>\w*)(?P<assigns>\s*=(?!=))?")
    _STOP = re.compile(r"\*\s*([!#]|$)")
    _ROW = re.compile(r"""[-+.0-9("'“”„‘’]""")

    def __init__(self, forms: Mapping[str, Form]) -> None:
        super().__init__(forms)
        self._in_block = False

    def open(self, line: str, following: str) -> Opening:
        found = self._START.match(line)
        assert found is not None
        start, end = found.span("word")
        word = found["word"].upper()
        form = self.forms.get(word)
        if line[start : start + 1] in ("", "!", "#"):
            return Opening(SKIP)
        if self._STOP.match(line, start):
            return Opening(STOP)
        if self._in_block and form is None and self._ROW.match(line, start):
            return Opening("ROW", start, start)
        self._in_block = False
        if word and found["assigns"]:
            return Opening("ASSIGN", start, start)
        if word in CONTROL_WORDS:
            return Opening(word, start, end)
        if form is None:
            return Opening("SHOW", start, start)
        self._in_block = form.has_rows
        return Opening(_OPENERS[form], start, end)


class DeckLines(Lines):
    looks_ahead = True
    _START = re.compile(r"\s*(?P<word>[^\s,!#]*)\s*(?P<rest>[^!#]*)")
    _NUMERIC = re.compile(r"\s*[-+.,0-9]")
    _PATH = re.compile(r"""[./\\"'“‘]""")

    def __init__(self, forms: Mapping[str, Form]) -> None:
        super().__init__(forms)
        self._block: Form | None = None

    def open(self, line: str, following: str) -> Opening:
        found = self._START.match(line)
        assert found is not None
        start, end = found.span("word")
        form = self.forms.get(found["word"].upper())
        if line[start : start + 1] in ("", "!", "#"):
            return Opening(SKIP)
        if line[0] == "*":
            return Opening(STOP)
        if self._block and form is None and self._is_row(found, following):
            return Opening("DECK_ROW", 0, 0)
        if start > 0:
            return Opening(INDENTED, start, end) if form and form.in_decks else Opening(SKIP)
        # A misspelt keyword keeps the rows below it, so that they are not reported one by one.
        self._block = Form.BLOCK if form is None else form if form.has_rows else None
        return Opening("DECK_KEYWORD", 0, max(end, 1))

    def _is_row(self, found: re.Match[str], following: str) -> bool:
        if self._NUMERIC.match(found.string):
            return True
        alone_above_numbers = not found["rest"] and self._NUMERIC.match(following)
        return self._block is Form.BLOCK_WITH_FILES and bool(self._PATH.search(found["word"]) or alone_above_numbers)
