"""The grammar's actions: each method builds the node that its rule is named after. Nothing is evaluated here."""

import re
from typing import Any, NamedTuple

from windlang.lang import nodes
from windlang.lang.nodes import Argument, Body, Condition, Expression, Form, Row, Word
from windlang.lang.source import Span

CHANNEL_NUMBER = re.compile(r"[cC]([0-9]{1,18})")


class Lexeme(NamedTuple):
    """A token with its span. Strings and condition names arrive with their inside already parsed."""

    type: str
    span: Span
    node: Expression | None = None

    @property
    def word(self) -> Word:
        return Word(self.span.text, self.span)

    @property
    def upper(self) -> str:
        return self.span.text.upper()


def number_value(text: str) -> float:
    """The value of a number, or of the one that opens a measure."""
    try:
        return float(text)
    except ValueError:
        return float(text.partition("[")[0].upper().replace("D", "E"))


def _named(span: Span) -> Expression:
    channel = CHANNEL_NUMBER.fullmatch(span.text)
    return nodes.ChannelNumber(int(channel[1]), span) if channel else nodes.Name(span.text, span)


def _signed(span: Span, value: Expression) -> Expression:
    sign = span.source.text[span.start]
    return nodes.Unary(sign, value, span) if sign in "+-" else value


def _condition(family: Lexeme, sign: Lexeme | None, hub_speed: Lexeme | None, digits: Lexeme | None) -> Condition:
    parts = (family, sign, hub_speed, digits)
    texts = [part.upper if part else "" for part in parts]
    last = [part for part in parts if part][-1]
    return Condition(texts[0], texts[1], texts[2], texts[3], family.span.to(last.span))


def _reach(opener: Lexeme, parts: tuple[Expression | Argument | Row, ...]) -> Span:
    return opener.span.to(parts[-1].span) if parts else opener.span


class Builder:
    def _sequence(self, *items: object) -> tuple[object, ...]:
        return items

    def _only(self, item: object) -> object:
        return item

    body = values = deck_fields = arguments = parameters = propid = crunch = iecwind = _sequence
    script = expression = _only

    # Expressions

    def leaf(self, token: Lexeme) -> Expression | None:
        return token.node

    def number(self, token: Lexeme) -> Expression:
        return nodes.Number(number_value(token.span.text), token.span)

    def measure(self, token: Lexeme) -> Expression:
        text = token.span.text
        return nodes.Measure(number_value(text), text.partition("[")[2][:-1].strip(), token.span)

    def name(self, token: Lexeme) -> Expression:
        return _named(token.span)

    def word(self, token: Lexeme) -> Word:
        return token.word

    def broken(self, token: Lexeme) -> Word:
        return token.word

    def quoted(self, token: Lexeme) -> Word:
        quote = token.span.text[0]
        return Word(token.span.inside.text.replace(2 * quote, quote), token.span, quoted=True)

    def signed_name(self, token: Lexeme) -> Expression:
        span = token.span
        return _signed(span, _named(span._replace(start=span.start + (span.text[0] in "+-"))))

    def signed_group(self, opener: Lexeme, value: Expression, closer: Lexeme) -> Expression:
        span = opener.span.to(closer.span)
        return _signed(span, value._replace(span=span))

    def group(self, opener: Lexeme, value: Expression, closer: Lexeme) -> Expression:
        return value._replace(span=opener.span.to(closer.span))

    def unary(self, operator: Lexeme, operand: Expression) -> Expression:
        return nodes.Unary(operator.upper, operand, operator.span.to(operand.span))

    def operation(self, first: Expression, *rest: Any) -> Expression:
        if not rest:
            return first
        steps = []
        for at in range(0, len(rest), 2):
            operator = rest[at]
            steps.append(nodes.Step("^" if operator.type == "POWER" else operator.span.text.upper(), rest[at + 1]))
        return nodes.Operation(first, tuple(steps), first.span.to(rest[-1].span))

    def field(self, target: Expression, name: Lexeme) -> Expression:
        return nodes.Field(target, name.word, target.span.to(name.span))

    def index(self, target: Expression, _: Lexeme, position: Expression, closer: Lexeme) -> Expression:
        return nodes.Index(target, position, target.span.to(closer.span))

    def slice(
        self, target: Expression, _: Lexeme, first: Expression | None, last: Expression | None, closer: Lexeme
    ) -> Expression:
        return nodes.Slice(target, first, last, target.span.to(closer.span))

    def call(self, name: Lexeme, _: Lexeme, arguments: tuple[Argument, ...], closer: Lexeme) -> Expression:
        return nodes.Call(name.word, arguments, name.span.to(closer.span))

    def argument(self, name: Lexeme | None, value: Expression) -> Argument:
        return Argument(name.span.text, value, name.span.to(value.span)) if name else Argument(None, value, value.span)

    def items(self, opener: Lexeme, *rest: Any) -> Expression:
        return nodes.Items(rest[:-1], opener.span.to(rest[-1].span))

    def comprehension(
        self, opener: Lexeme, item: Expression, name: Lexeme, over: Expression, only: Expression | None, closer: Lexeme
    ) -> Expression:
        return nodes.Comprehension(item, name.word, over, only, opener.span.to(closer.span))

    def template(self, *parts: Lexeme | nodes.Hole) -> tuple[str | nodes.Hole, ...]:
        return tuple(
            part.span.text.replace("{{", "{").replace("}}", "}") if isinstance(part, Lexeme) else part for part in parts
        )

    def hole(self, value: Expression, layout: Lexeme | None) -> nodes.Hole:
        return nodes.Hole(value, layout.span.text[1:] if layout else "")

    # Condition names

    def signed_condition(self, family: Lexeme, sign: Lexeme, speed: Lexeme, offset: Lexeme | None = None) -> Condition:
        return _condition(family, sign, speed, offset)

    def unsigned_condition(self, family: Lexeme, speed: Lexeme, offset: Lexeme | None = None) -> Condition:
        return _condition(family, None, speed, offset)

    def shear_condition(self, family: Lexeme, sign: Lexeme, speed: Lexeme) -> Condition:
        return _condition(family, sign, None, speed)

    def steady_condition(self, family: Lexeme, digits: Lexeme) -> Condition:
        return _condition(family, None, None, digits)

    # Statements

    def assign(self, _: Lexeme, name: Lexeme, value: Expression) -> nodes.Assign:
        return nodes.Assign(name.word, value, name.span.to(value.span))

    def show(self, _: Lexeme, value: Expression) -> nodes.Show:
        return nodes.Show(value, value.span)

    def keyword_line(self, keyword: Lexeme, values: tuple[Expression, ...], *rows: Row) -> nodes.KeywordLine:
        return nodes.KeywordLine(keyword.word, values, rows, _reach(keyword, rows or values))

    def row(self, opener: Lexeme, values: tuple[Expression, ...]) -> Row:
        return Row(values, _reach(opener, values))

    def record(self, opener: Lexeme, *values: Expression) -> Row:
        return Row(values, _reach(opener, values))

    deck_line = keyword_line
    deck_row = row

    def pointer(self, deck: Word) -> nodes.DeckPointer:
        return nodes.DeckPointer(deck, deck.span)

    def command(self, keyword: Lexeme, arguments: tuple[Argument, ...]) -> nodes.Command:
        return nodes.Command(keyword.word, Form.COMMAND, arguments, _reach(keyword, arguments))

    def word_command(self, keyword: Lexeme, topic: Lexeme | None) -> nodes.Command:
        arguments = (Argument(None, topic.word, topic.span),) if topic else ()
        return nodes.Command(keyword.word, Form.WORD, arguments, _reach(keyword, arguments))

    def channel_command(
        self, keyword: Lexeme, title: Expression, units: Expression | None, value: Expression
    ) -> nodes.Command:
        parts = (title, units or nodes.String((), title.span.after), value)
        arguments = tuple(Argument(None, part, part.span) for part in parts)
        return nodes.Command(keyword.word, Form.CHANNEL, arguments, _reach(keyword, arguments))

    def for_loop(self, opener: Lexeme, name: Lexeme, over: Expression, body: Body, end: Lexeme) -> nodes.For:
        return nodes.For(name.word, over, body, opener.span.to(end.span))

    def while_loop(self, opener: Lexeme, condition: Expression, body: Body, end: Lexeme) -> nodes.While:
        return nodes.While(condition, body, opener.span.to(end.span))

    def branch(self, _: Lexeme, condition: Expression, body: Body) -> nodes.Branch:
        return nodes.Branch(condition, body)

    def otherwise(self, _: Lexeme, body: Body) -> Body:
        return body

    def if_block(self, opener: Lexeme, condition: Expression, body: Body, *rest: Any) -> nodes.If:
        *branches, otherwise, end = rest
        return nodes.If((nodes.Branch(condition, body), *branches), otherwise or (), opener.span.to(end.span))

    def parameter(self, name: Lexeme, default: Expression | None) -> nodes.Parameter:
        return nodes.Parameter(name.word, default)

    def define(self, opener: Lexeme, name: Lexeme, *rest: Any) -> nodes.Define:
        _, parameters, _, body, end = rest
        return nodes.Define(name.word, parameters, body, opener.span.to(end.span))

    def define_inline(self, opener: Lexeme, name: Lexeme, *rest: Any) -> nodes.Define:
        _, parameters, _, value = rest
        return nodes.Define(name.word, parameters, (nodes.Return(value, value.span),), opener.span.to(value.span))

    def return_line(self, opener: Lexeme, value: Expression | None) -> nodes.Return:
        return nodes.Return(value, opener.span.to(value.span) if value else opener.span)

    def break_line(self, opener: Lexeme) -> nodes.Break:
        return nodes.Break(opener.span)
