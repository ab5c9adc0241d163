"""Joins the parser's spans to the locations that errors carry."""

from windlang.lang.source import ParseError, Span
from windlang.stdlib.errors import Location, WindlangError


def location_of(span: Span) -> Location:
    text, column = span.line_text, span.column
    width = max(1, min(span.end - span.start, len(text) - column + 1))
    return Location(span.source.name, span.line, column, width, text)


def error_at(span: Span, message: str, hint: str = "") -> WindlangError:
    return WindlangError(message, hint, location_of(span))


def syntax_error(error: ParseError) -> WindlangError:
    return error_at(error.span, error.message, error.hint)


def place(error: WindlangError, span: Span) -> WindlangError:
    """Give an error this place, unless it has a closer one."""
    for each in (error, *error.others):
        each.location = each.location or location_of(span)
    return error


class placed:
    """Makes whatever goes wrong inside a `WindlangError` with a place. A generator would cost three times as much."""

    __slots__ = ("_span",)

    def __init__(self, span: Span) -> None:
        self._span = span

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if error is None:
            return
        span = self._span
        if isinstance(error, WindlangError):
            place(error, span)
        elif isinstance(error, ParseError):
            raise syntax_error(error) from None
        elif isinstance(error, RecursionError):
            raise error_at(span, "this goes too deep", "look for a function that calls itself without end") from None
        elif isinstance(error, MemoryError):
            raise error_at(span, "there is not enough memory for this", "work on less data at a time") from None


def excerpt(span: Span) -> str:
    """A span's text, short enough to quote in a message."""
    text = " ".join(span.source.text[span.start : min(span.end, span.start + 200)].split())
    return text if len(text) <= 60 else f"{text[:57]}..."
