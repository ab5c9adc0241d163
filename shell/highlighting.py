"""Colours text by the tokens that the parser itself reads, for the REPL and for Pygments."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, ClassVar, TypeAlias

from pygments.lexer import Lexer
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Text

from windlang.lang.builder import CHANNEL_NUMBER, Lexeme
from windlang.lang.kinds import count_lines
from windlang.lang.lines import CONTROL_WORDS
from windlang.lang.nodes import Kind
from windlang.lang.parser import parse, tokenize
from windlang.lang.source import Source
from windlang.runtime.declare import registry

Piece: TypeAlias = tuple[int, Any, str]  # offset, Pygments token type, text

_TYPES = {
    name: token
    for token, names in (
        (Keyword, (*CONTROL_WORDS, "_FOR", "_IN", "_IF")),
        (Keyword, ("KEYWORD", "BLOCK_KEYWORD", "DECK_KEYWORD", "COMMAND", "WORD_COMMAND", "CHANNEL_COMMAND")),
        (Operator.Word, ("AND", "OR", "NOT")),
        (Operator, ("ADD", "MULTIPLY", "POWER", "COMPARE", "_EQUALS")),
        (Number, ("NUMBER", "VALUE_NUMBER", "DECK_NUMBER")),
        (String, ("STRING", "QUOTED")),
        (Name.Constant, ("CONDITION",)),
        (Text, ("TOPIC", "DECK_WORD")),
    )
    for name in names
}
_BETWEEN_TOKENS = re.compile(r"""(?P<comment>[!#][^\n]*)|(?P<string>"[^"\n]*"?|'[^'\n]*'?)|[^!#"']+""")


class WindlangLexer(Lexer):  # type: ignore[misc]
    """Scripts and PROPID decks."""

    name = "windlang"
    aliases: ClassVar = ["windlang", "wind"]
    filenames: ClassVar = ["*.wind"]

    def get_tokens_unprocessed(self, text: str) -> Iterator[Piece]:
        source, forms = Source(text), registry.forms()
        deck_lines, script_lines = count_lines(text, forms)
        is_deck = deck_lines > 1 and not script_lines and parse(source, Kind.SCRIPT, forms).errors
        lexemes = tokenize(source, Kind.PROPID if is_deck else Kind.SCRIPT, forms)
        position = 0
        for place, lexeme in enumerate(lexemes):
            if lexeme.span.start >= position:  # the parser reads a line twice after a forgotten bracket
                yield from _between(text, position, lexeme.span.start)
                yield lexeme.span.start, _token_type(lexeme, lexemes[place + 1 : place + 2]), lexeme.span.text
                position = lexeme.span.end
        yield from _between(text, position, len(text))


def _token_type(lexeme: Lexeme, following: Sequence[Lexeme]) -> Any:
    if lexeme.type not in ("NAME", "VALUE_NAME"):
        return _TYPES.get(lexeme.type, Punctuation)
    if following and following[0].type == "LPAR":
        return Name.Builtin if lexeme.upper in registry.FUNCTIONS else Name.Function
    if CHANNEL_NUMBER.fullmatch(lexeme.span.text):
        return Name.Variable
    built_in = registry.VARIABLES.get(lexeme.span.text)
    return Name if built_in is None else Name.Constant if built_in.constant else Name.Variable


def _between(text: str, start: int, end: int) -> Iterator[Piece]:
    """Blanks, comments, and what follows an error, such as a string that is still being typed."""
    for found in _BETWEEN_TOKENS.finditer(text, start, end):
        yield found.start(), Comment.Single if found["comment"] else String if found["string"] else Text, found[0]
