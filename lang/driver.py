"""Feeds the grammar its tokens, and recovers at the next line after a syntax error."""

import math
import re
from itertools import pairwise
from typing import Any

from windlang.lang import messages
from windlang.lang.automaton import Automaton, RefusedError
from windlang.lang.builder import Lexeme, number_value
from windlang.lang.lines import CONTROL_WORDS, INDENTED, SKIP, STOP, Lines
from windlang.lang.nodes import String
from windlang.lang.source import ParseError, Source, Span

_CLOSING_BRACKETS = frozenset(("RPAR", "RSQB"))
_BRACKETS = _CLOSING_BRACKETS | {"LPAR", "VALUE_LPAR", "LSQB"}
_BLOCK_OPENERS = frozenset(("FOR", "WHILE", "IF", "DEF"))
_KEYWORDS = frozenset(("KEYWORD", "BLOCK_KEYWORD", "COMMAND", "WORD_COMMAND", "CHANNEL_COMMAND"))
_NUMBERS = frozenset(("NUMBER", "VALUE_NUMBER", "MEASURE", "VALUE_MEASURE"))
_LOOKED_INTO = _NUMBERS | {"CONDITION", "STRING", "FORMAT", "_NL"}
_LINE_END = Lexeme("_NL", Source("").whole)  # never fed, so it needs no place
_STRINGS_AND_REMARKS = re.compile(r""""[^"]*"|'[^']*'|[“”„][^“”"]*[“”"]|[‘’][^‘’']*[‘’']|(?:#|!(?!=)).*""")
_new = tuple.__new__  # three times as fast as calling a named tuple's class
_BLANKS = re.compile(r"[^\S\n]*")
_LETTERS = re.compile(r"\w+")
_INLINE_DEFINITION = re.compile(r"\)\s*=(?!=)")
_FOLLOWING_LINE = re.compile(r"\s*([^\n]{0,8})")
_STACK_PER_LEVEL = 8  # parser states that one level of brackets or blocks can hold open
_LONGEST_CONTINUATION = 200  # lines searched for the end of a broken statement


class Driver:
    """One parse of one span. `lexemes` holds the tokens read, for messages and highlighting."""

    def __init__(self, start: str, span: Span, *, nesting: int, conditions: bool = False) -> None:
        self.lexemes: list[Lexeme] = []
        self._span = span
        self._source, self._offset, _ = span
        self._text = span.text
        self._nesting = nesting
        self._conditions = conditions
        self._parser = Automaton(start)
        self._stack = self._parser.stack
        self._brackets: list[Lexeme] = []
        self._line_start = 0  # where the current statement begins in `lexemes`
        self._position = 0

    def parse(self) -> Any:
        """Parse the whole span as one thing, in which line ends are blanks."""
        while self._read_line():
            pass
        return self._finish()

    def _read_line(self) -> bool:
        """Feed tokens up to a line end outside brackets. False if the text ended first."""
        while (lexeme := self._next()) is not None:
            if lexeme is not _LINE_END:
                self._feed(lexeme)
            elif not self._brackets:
                return True
        if self._brackets:
            raise messages.never_closed(self._brackets[-1], unfinished=True)
        return False

    def _finish(self) -> Any:
        return self._feed(Lexeme("$END", self._at(len(self._text.rstrip()))))

    def _at(self, start: int, end: int | None = None) -> Span:
        return _new(Span, (self._source, self._offset + start, self._offset + (start if end is None else end)))

    def _next(self) -> Lexeme | None:
        try:
            token = self._parser.scan(self._text, self._position)
        except RefusedError:
            blanks = _BLANKS.match(self._text, self._position)
            raise self._unexpected(self._at(blanks.end() if blanks else 0), self._parser.accepted()) from None
        if token is None:
            self._position = len(self._text)
            return None
        kind = token.lastgroup or ""
        start, self._position = token.span(kind)
        if kind not in _LOOKED_INTO or (kind == "NUMBER" and token[kind].isdigit() and self._position - start < 300):
            span = _new(Span, (self._source, self._offset + start, self._offset + self._position))
            return _new(Lexeme, (kind, span, None))
        if kind == "_NL":
            return _LINE_END
        if kind == "CONDITION" and not self._conditions:
            letters = _LETTERS.match(self._text, start)
            kind, self._position = "NAME", letters.end() if letters else start
        elif kind == "FORMAT" and self._brackets:  # the colon of a[2:5], which is no hole's format
            kind, self._position = "_COLON", start + 1
        span = self._at(start, self._position)
        if kind == "STRING":
            return Lexeme(kind, span, self._string(span))
        if kind == "CONDITION":
            return Lexeme(kind, span, Driver("condition", span, nesting=self._nesting).parse())
        if kind in _NUMBERS and math.isinf(number_value(token[kind])):
            raise ParseError("this number is too large", span, "the largest is about 1.8e308")
        return Lexeme(kind, span)

    def _string(self, span: Span) -> String:
        inside = span.inside
        if "{" not in inside.text:
            return String((inside.text.replace("}}", "}"),) if inside.text else (), span)
        try:
            return String(Driver("template", inside, nesting=self._nesting, conditions=self._conditions).parse(), span)
        except ParseError as error:
            hint = "in a string, {x} or {x:.2f} fills in a value and {{ is a brace"
            raise ParseError(error.message.replace("the line", "the string"), error.span, hint) from None

    def _feed(self, lexeme: Lexeme) -> Any:
        state = self._stack[-1]
        try:
            result = self._parser.feed(lexeme)
        except RefusedError:
            raise self._unexpected(lexeme.span, self._parser.accepted(state)) from None
        self.lexemes.append(lexeme)
        if (kind := lexeme.type) in _BRACKETS:
            if kind in _CLOSING_BRACKETS:
                self._brackets.pop()
            else:
                self._brackets.append(lexeme)
        if len(self._stack) > self._nesting and (
            len(self._brackets) > self._nesting or len(self._stack) > _STACK_PER_LEVEL * self._nesting
        ):
            message = f"this is nested more than {self._nesting} deep"
            raise TooDeepError(message, lexeme.span, "split it up, or raise the limit called nesting")
        return result

    def _unexpected(self, where: Span, accepted: dict[str, Any]) -> ParseError:
        rest = where._replace(end=min(self._span.end, where.start + 200))
        bracket = self._brackets[-1] if self._brackets else None
        return messages.unexpected(rest, accepted, self.lexemes[self._line_start :], bracket)


class TooDeepError(ParseError):
    """Nesting past the limit, after which nothing more is parsed."""


class LineDriver(Driver):
    """Parses a file line by line, and collects every syntax error instead of stopping at the first."""

    def __init__(self, start: str, span: Span, lines: Lines, *, nesting: int) -> None:
        super().__init__(start, span, nesting=nesting, conditions=True)
        self.keeps_lexemes = False
        self.errors: list[ParseError] = []
        self.broken: list[Span] = []
        self.indented: list[Span] = []
        self._lines = lines
        self._blocks: list[Lexeme] = []

    def parse(self) -> Any:
        try:
            while self._position < len(self._text) and self._line():
                pass
        except TooDeepError as error:
            self.errors.append(error)
            return ()
        for opener in reversed(self._blocks):
            hint = "close the block with END"
            self.errors.append(ParseError(f"this {opener.upper} has no END", opener.span, hint, unfinished=True))
            self._feed_empty("END", "_NL")
        return self._finish()

    def _line_end(self, position: int) -> int:
        end = self._text.find("\n", position)
        return len(self._text) if end < 0 else end

    def _line(self) -> bool:
        start = self._position
        end = self._line_end(start)
        line = self._text[start:end]
        following = _FOLLOWING_LINE.match(self._text, end) if self._lines.looks_ahead and line.strip() else None
        opening = self._lines.open(line, following[1] if following else "")
        opener = _new(Lexeme, (opening.type, self._at(start + opening.start, start + opening.end), None))
        if opening.type == STOP:
            return False
        if opening.type == INDENTED:
            self.indented.append(opener.span)
        if opening.type in (SKIP, INDENTED) or not self._may_stand_here(opener):
            self._position = end + 1
            return True
        if not self.keeps_lexemes:  # the garbage collector would walk them again and again in a long file
            self.lexemes.clear()
        self._line_start = len(self.lexemes)
        self._feed(opener)
        depth = len(self._stack) - 1
        opens_block = opener.type in _BLOCK_OPENERS and not (opener.type == "DEF" and _is_inline(line))
        try:
            self._position = start + opening.end
            self._read_line()
            opens_block = opener.type in _BLOCK_OPENERS and not (opener.type == "DEF" and self._ends_inline())
            self._feed_line_end()
        except TooDeepError:
            raise
        except ParseError as error:
            if opener.type in _KEYWORDS and line.startswith("(", opening.end) and self._reads_as_call(opener, depth):
                return True
            better = None
            if opener.type == "SHOW" and len(self.lexemes) == self._line_start + 2:
                keywords = [*self._lines.forms, *CONTROL_WORDS]
                better = messages.misspelt_keyword(self._at(start + opening.start, end), keywords)
            self._recover(better or error, opener, depth, opens_block)
        if opens_block:
            self._blocks.append(opener)
        elif opener.type == "END":
            self._blocks.pop()
        elif opener.type == "ELSE":
            self._blocks[-1] = self._blocks[-1]._replace(type="ELSE")
        return True

    def _feed_line_end(self) -> None:
        end = self.lexemes[-1].span.end
        self._feed(_new(Lexeme, ("_NL", _new(Span, (self._source, end, end)), None)))

    def _reads_as_call(self, keyword: Lexeme, depth: int) -> bool:
        """Read `plot(a, b)` again as an expression, since a script's own function may have a keyword's name."""
        brackets, lexemes = self._brackets, self.lexemes[self._line_start :]
        self._parser.unwind(depth)
        self._brackets, self._position = [], keyword.span.start - self._span.start
        del self.lexemes[self._line_start :]
        try:
            self._feed_empty("SHOW")
            self._read_line()
            self._feed_line_end()
        except TooDeepError:
            raise
        except ParseError:
            self._brackets, self.lexemes[self._line_start :] = brackets, lexemes
            return False
        return True

    def _ends_inline(self) -> bool:
        types = [lexeme.type for lexeme in self.lexemes[self._line_start :]]
        return ("RPAR", "_EQUALS") in pairwise(types)

    def _may_stand_here(self, opener: Lexeme) -> bool:
        if opener.type == "END" and not self._blocks:
            self.errors.append(ParseError("this END closes nothing", opener.span, "END closes FOR, WHILE, IF or DEF"))
            return False
        if opener.type in ("ELSE", "ELSEIF") and not (self._blocks and self._blocks[-1].type == "IF"):
            hint = "the order is IF, any ELSEIFs, one ELSE, END"
            self.errors.append(ParseError(f"this {opener.type} follows no IF", opener.span, hint))
            return False
        return True

    def _recover(self, error: ParseError, opener: Lexeme, depth: int, opens_block: bool) -> None:
        """Replace the broken statement with a blank one of the same shape, and go on after it."""
        at = error.span.start - self._span.start
        line_start = self._text.rfind("\n", 0, at) + 1
        if error.unfinished:
            resume = len(self._text)
        elif self._brackets and self._brackets[-1].span.line < error.span.line and self._balanced_end(opener) is None:
            # A forgotten bracket swallowed the next statement. Blame the bracket, and read that line afresh.
            error, resume = messages.never_closed(self._brackets[-1], unfinished=False), line_start
        else:
            resume = max(self._balanced_end(opener) or 0, self._line_end(at)) + 1
        self.errors.append(error)
        self.broken.append(opener.span.to(self._at(min(resume, len(self._text)))))
        self._brackets.clear()
        self._parser.unwind(depth)
        if opens_block or opener.type == "ELSEIF":
            self._feed_empty("IF" if opens_block else "ELSEIF", "BROKEN", "_NL")
        elif opener.type in ("ELSE", "END", "BLOCK_KEYWORD", "ROW"):
            self._feed(opener)
            self._feed_empty("_NL")
        self._position = resume

    def _balanced_end(self, opener: Lexeme) -> int | None:
        """The end of the line on which the statement's brackets come out even, or None if there is none."""
        start, round_depth, square_depth = opener.span.start - self._span.start, 0, 0
        for _ in range(_LONGEST_CONTINUATION):
            end = self._line_end(start)
            line = _STRINGS_AND_REMARKS.sub("", self._text[start:end])
            round_depth += line.count("(") - line.count(")")
            square_depth += line.count("[") - line.count("]")
            if max(round_depth, square_depth) <= 0:
                return end
            start = end + 1
        return None

    def _feed_empty(self, *types: str) -> None:
        for name in types:
            self._feed(Lexeme(name, self._at(min(self._position, len(self._text)))))


def _is_inline(line: str) -> bool:
    return _INLINE_DEFINITION.search(line) is not None
