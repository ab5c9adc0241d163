"""Joins the parser's spans to the locations that errors carry."""

from collections.abc import Iterator
from contextlib import contextmanager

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


@contextmanager
def placed(span: Span) -> Iterator[None]:
    """Make whatever goes wrong inside a `WindlangError` with a place."""
    try:
        yield
    except WindlangError as error:
        place(error, span)
        raise
    except ParseError as error:
        raise syntax_error(error) from None
    except RecursionError:
        raise error_at(span, "this goes too deep", "look for a function that calls itself without end") from None
    except MemoryError:
        raise error_at(span, "there is not enough memory for this", "work on less data at a time") from None


def excerpt(span: Span) -> str:
    """A span's text, short enough to quote in a message."""
    text = " ".join(span.source.text[span.start : min(span.end, span.start + 200)].split())
    return text if len(text) <= 60 else f"{text[:57]}..."
