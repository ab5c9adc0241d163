"""The ways into the grammar. `forms` maps each declared keyword, in capitals, to the form of its line."""

import re
from collections.abc import Mapping
from typing import cast

from windlang.lang.builder import Lexeme
from windlang.lang.driver import Driver, LineDriver
from windlang.lang.kinds import is_deck_pointer
from windlang.lang.lines import DeckLines, Lines, ScriptLines
from windlang.lang.messages import CONDITION_HINT
from windlang.lang.nodes import Condition, Expression, Form, Kind, Program, Records
from windlang.lang.source import ParseError, Source, Span

NESTING = 100


def parse(source: Source, kind: Kind, forms: Mapping[str, Form], *, nesting: int = NESTING) -> Program:
    """Parse a file of any kind. Syntax errors are returned in the program, not raised."""
    if kind is Kind.PROPID and is_deck_pointer(source, forms):
        try:
            return Program(kind, (Driver("pointer", source.whole, nesting=nesting).parse(),))
        except ParseError as error:
            hint = "write &ALFILES INFILE='deck.ipt' &END, or the deck's name alone"
            return Program(kind, (), (ParseError("expected the name of a deck", error.span, hint),))
    driver = _driver(source, kind, forms, nesting)
    body = driver.parse()
    if kind in (Kind.CRUNCH, Kind.IECWIND):
        body = (Records(kind, body, source.whole),)
    errors = sorted(driver.errors, key=lambda error: error.span.start)
    return Program(kind, body, tuple(errors), tuple(driver.broken), tuple(driver.indented))


def tokenize(source: Source, kind: Kind, forms: Mapping[str, Form]) -> list[Lexeme]:
    """The tokens that the parser reads, in order. Comments, and the rest of a line after an error, are the gaps."""
    driver = _driver(source, kind, forms, NESTING)
    driver.keeps_lexemes = True
    driver.parse()
    return [lexeme for lexeme in driver.lexemes if lexeme.span.text]


def parse_expression(span: Span, *, nesting: int = NESTING, conditions: bool = False) -> Expression:
    """Parse one expression. Only those of a script have `conditions`, the names of IECWind's winds."""
    return cast(Expression, Driver("expression", span, nesting=nesting, conditions=conditions).parse())


def parse_condition(span: Span) -> Condition:
    """Parse one of IECWind 5's condition names, which must fill the span."""
    error = ParseError(f"{span.text[:40]!r} is not a condition name", span, CONDITION_HINT)
    if re.search(r"[\s!#]", span.text):
        raise error
    try:
        return cast(Condition, Driver("condition", span, nesting=NESTING).parse())
    except ParseError:
        raise error from None


def is_condition(span: Span) -> bool:
    try:
        parse_condition(span)
    except ParseError:
        return False
    return True


def _driver(source: Source, kind: Kind, forms: Mapping[str, Form], nesting: int) -> LineDriver:
    lines = {Kind.SCRIPT: ScriptLines, Kind.PROPID: DeckLines}.get(kind, Lines)
    return LineDriver(kind.value, source.whole, lines(forms), nesting=nesting)
