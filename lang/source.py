"""Source text, places in it, and what can be wrong at a place."""

from bisect import bisect_right
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple


class Source:
    """A named text whose lines end in LF."""

    def __init__(self, text: str, name: str = "<input>") -> None:
        self.text = text
        self.name = name

    @cached_property
    def line_starts(self) -> list[int]:
        return [0, *accumulate(len(line) + 1 for line in self.text.split("\n"))]

    @property
    def whole(self) -> "Span":
        return Span(self, 0, len(self.text))


class Span(NamedTuple):
    """A stretch of a source, by character offsets. Lines and columns count from 1."""

    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        source, start, end = self
        return source.text[start:end]

    @property
    def line(self) -> int:
        return bisect_right(self.source.line_starts, self.start)

    @property
    def column(self) -> int:
        return self.start - self.source.line_starts[self.line - 1] + 1

    @property
    def line_text(self) -> str:
        starts, line = self.source.line_starts, self.line
        return self.source.text[starts[line - 1] : starts[line] - 1]

    @property
    def inside(self) -> "Span":
        """The span without its first and last character: what stands between quotes."""
        return Span(self.source, self.start + 1, self.end - 1)

    @property
    def after(self) -> "Span":
        """The empty span at the end of this one."""
        return Span(self.source, self.end, self.end)

    def to(self, last: "Span") -> "Span":
        return tuple.__new__(Span, (self.source, self.start, last.end))  # the class's own call is slower


class ParseError(Exception):
    """A syntax error. `unfinished` means that more lines could still mend it."""

    def __init__(self, message: str, span: Span, hint: str = "", *, unfinished: bool = False) -> None:
        super().__init__(message)
        self.message = message
        self.span = span
        self.hint = hint
        self.unfinished = unfinished
