"""The Pygments lexer, which also colours the REPL."""

from collections.abc import Iterator
from typing import Any, ClassVar

from pygments.lexer import Lexer
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Text

from windlang.lang.kinds import count_lines
from windlang.lang.nodes import Kind
from windlang.lang.parser import parse
from windlang.lang.source import Source
from windlang.runtime.assist.tokens import Role, pieces_of
from windlang.runtime.declare import registry

_TYPES = {
    Role.KEYWORD: Keyword,
    Role.OPERATOR_WORD: Operator.Word,
    Role.OPERATOR: Operator,
    Role.NUMBER: Number,
    Role.STRING: String,
    Role.CONSTANT: Name.Constant,
    Role.CONDITION: Name.Constant,
    Role.CHANNEL: Name.Variable,
    Role.BUILT_IN_NAME: Name.Variable,
    Role.BUILT_IN_FUNCTION: Name.Builtin,
    Role.FUNCTION: Name.Function,
    Role.VARIABLE: Name,
    Role.COMMENT: Comment.Single,
    Role.PUNCTUATION: Punctuation,
}


class WindlangLexer(Lexer):  # type: ignore[misc]
    """Scripts and PROPID decks."""

    name = "windlang"
    aliases: ClassVar = ["windlang", "wind"]
    filenames: ClassVar = ["*.wind"]

    def get_tokens_unprocessed(self, text: str) -> Iterator[tuple[int, Any, str]]:
        source, forms = Source(text), registry.forms()
        deck_lines, script_lines = count_lines(text, forms)
        is_deck = deck_lines > 1 and not script_lines and parse(source, Kind.SCRIPT, forms).errors
        for span, role in pieces_of(source, Kind.PROPID if is_deck else Kind.SCRIPT):
            yield span.start, _TYPES.get(role, Text), span.text
