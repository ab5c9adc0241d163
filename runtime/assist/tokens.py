"""Cuts text into pieces to colour, by the tokens that the parser itself reads."""

import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from windlang.lang.builder import CHANNEL_NUMBER, Lexeme
from windlang.lang.lines import CONTROL_WORDS
from windlang.lang.nodes import Kind
from windlang.lang.parser import tokenize
from windlang.lang.source import Source, Span
from windlang.runtime.declare import registry


class Role(Enum):
    """What a piece of text, a completion or a definition is."""

    KEYWORD = auto()
    OPERATOR_WORD = auto()
    OPERATOR = auto()
    NUMBER = auto()
    STRING = auto()
    CONSTANT = auto()
    CONDITION = auto()
    CODE = auto()
    CHANNEL = auto()
    BUILT_IN_NAME = auto()
    BUILT_IN_FUNCTION = auto()
    FUNCTION = auto()
    VARIABLE = auto()
    PARAMETER = auto()
    FILE = auto()
    FOLDER = auto()
    COMMENT = auto()
    PUNCTUATION = auto()
    TEXT = auto()


class Piece(NamedTuple):
    span: Span
    role: Role


_ROLES = {
    name: role
    for role, names in (
        (Role.KEYWORD, (*CONTROL_WORDS, "_FOR", "_IN", "_IF")),
        (Role.KEYWORD, ("KEYWORD", "BLOCK_KEYWORD", "DECK_KEYWORD", "COMMAND", "WORD_COMMAND", "CHANNEL_COMMAND")),
        (Role.OPERATOR_WORD, ("AND", "OR", "NOT")),
        (Role.OPERATOR, ("ADD", "MULTIPLY", "POWER", "COMPARE", "_EQUALS")),
        (Role.NUMBER, ("NUMBER", "VALUE_NUMBER", "DECK_NUMBER", "RECORD_NUMBER", "MEASURE", "VALUE_MEASURE")),
        (Role.STRING, ("STRING", "QUOTED")),
        (Role.CONDITION, ("CONDITION",)),
        (Role.TEXT, ("TOPIC", "DECK_WORD", "RECORD_WORD")),
    )
    for name in names
}
_BETWEEN_TOKENS = re.compile(r"""(?P<comment>[!#][^\n]*)|(?P<string>"[^"\n]*"?|'[^'\n]*'?)|[^!#"']+""")


def pieces_of(source: Source, kind: Kind) -> Iterator[Piece]:
    """The whole text, in order."""
    lexemes = tokenize(source, kind, registry.forms())
    position = 0
    for place, lexeme in enumerate(lexemes):
        if lexeme.span.start >= position:  # the parser reads a line twice after a forgotten bracket
            yield from _between(source, position, lexeme.span.start)
            yield Piece(lexeme.span, _role(lexeme, lexemes[place + 1 : place + 2]))
            position = lexeme.span.end
    yield from _between(source, position, len(source.text))


def _role(lexeme: Lexeme, following: Sequence[Lexeme]) -> Role:
    if lexeme.type not in ("NAME", "VALUE_NAME"):
        return _ROLES.get(lexeme.type, Role.PUNCTUATION)
    if following and following[0].type == "LPAR":
        return Role.BUILT_IN_FUNCTION if lexeme.upper in registry.FUNCTIONS else Role.FUNCTION
    if CHANNEL_NUMBER.fullmatch(lexeme.span.text):
        return Role.CHANNEL
    built_in = registry.VARIABLES.get(lexeme.span.text)
    return Role.VARIABLE if built_in is None else Role.CONSTANT if built_in.constant else Role.BUILT_IN_NAME


def _between(source: Source, start: int, end: int) -> Iterator[Piece]:
    """Blanks, comments, and what follows an error, such as a string that is still being typed."""
    for found in _BETWEEN_TOKENS.finditer(source.text, start, end):
        role = Role.COMMENT if found["comment"] else Role.STRING if found["string"] else Role.TEXT
        yield Piece(Span(source, *found.span()), role)
