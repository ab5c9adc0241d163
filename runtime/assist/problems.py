"""Puts the checker's errors and warnings at places in the edited file, with the cure that a hint names."""

import difflib
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from windlang.lang.source import Source, Span
from windlang.runtime.assist.definitions import Include
from windlang.runtime.session.events import Notice
from windlang.stdlib.errors import Location, WindlangError

_SUGGESTION = re.compile(r"did you mean (.+?)\?")
# What a suggestion may be meant for: a word, a part of a path, the inside of a string, and a whole field.
_CANDIDATES = tuple(map(re.compile, (r"(\w+)", r"""([^"'/\\]+)""", r"""["']([^"']+)["']""", r"([^\s,\"']+)")))


class Fix(NamedTuple):
    span: Span
    text: str


class Problem(NamedTuple):
    span: Span
    is_error: bool
    message: str
    hint: str = ""
    elsewhere: Location | None = None  # its own place, if that is in a file which this one reads

    @property
    def fix(self) -> Fix | None:
        """The edit that "did you mean" proposes. A span can hold more than the slip, as `stpe=2` does."""
        suggested = _SUGGESTION.search(self.hint)
        if suggested is None or self.elsewhere:
            return None
        source, start, end = self.span
        meant = suggested[1]
        words = [Span(source, *each.span(1)) for kind in _CANDIDATES for each in kind.finditer(source.text, start, end)]
        slip = max(
            (word for word in words if word.text != meant),
            key=lambda word: difflib.SequenceMatcher(None, word.text.upper(), meant.upper()).ratio(),
            default=None,
        )
        return Fix(slip, meant) if slip else None


def problem_of(found: WindlangError | Notice, source: Source, includes: Sequence[Include]) -> Problem:
    is_error, location = isinstance(found, WindlangError), found.location
    if location is None or str(location.path) == source.name:
        return Problem(_span(source, location), is_error, found.message, found.hint)
    chain = [where for _, where in found.calls] if isinstance(found, WindlangError) else []
    path = Path(location.path)
    own = [_span(source, where) for where in chain if str(where.path) == source.name]
    own += [each.span for each in includes if each.path == path]
    # A data file is reached through no chain of calls, but some line names it.
    named = re.search(rf"(?im)^[^!#\n]*?({re.escape(path.name)})", source.text)
    own.append(Span(source, *named.span(1)) if named else _span(source, None))
    return Problem(own[0], is_error, f"{location._replace(path=path.name)}: {found.message}", found.hint, location)


def _span(source: Source, location: Location | None) -> Span:
    """Without a column it is the whole line, and without a line the first one."""
    starts = source.line_starts
    line = min(location.line if location and location.line else 1, len(starts) - 1)
    start, end = starts[line - 1], starts[line] - 1
    if location is None or location.column is None:
        return Span(source, start, end)
    start = min(start + location.column - 1, end)
    return Span(source, start, min(start + location.width, end))
