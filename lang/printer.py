"""Writes a syntax tree as script text that parses back to the same tree."""

from collections.abc import Iterator
from typing import assert_never

from windlang.lang import nodes
from windlang.lang.nodes import Argument, Body, Expression, Form, Statement

_PRECEDENCE = {"OR": 1, "AND": 2, "NOT": 3, "+": 5, "-": 5, "*": 6, "/": 6, "^": 8}
_COMPARISON, _SIGN, _ATOM = 4, 7, 9


def script_text(body: Body) -> str:
    return "".join(f"{line}\n" for statement in body for line in _lines(statement))


def number_text(value: float) -> str:
    """The shortest text that reads back as exactly this number."""
    return repr(float(value)).removesuffix(".0")


def expression_text(node: Expression, at_least: int = 0) -> str:
    """The text of an expression, in brackets if it binds more loosely than `at_least`."""
    text, precedence = _expression(node)
    return text if precedence >= at_least else f"({text})"


def _expression(node: Expression) -> tuple[str, int]:
    match node:
        case nodes.Number(value):
            return number_text(value), _SIGN if value < 0 else _ATOM
        case nodes.Measure(value, unit):
            return f"{number_text(value)}[{unit}]", _SIGN if value < 0 else _ATOM
        case nodes.Word(text):
            return _quote(_escape(text)), _ATOM
        case nodes.String(parts):
            return _quote("".join(_escape(part) if isinstance(part, str) else _hole(part) for part in parts)), _ATOM
        case nodes.Name() | nodes.Condition():
            return node.name, _ATOM
        case nodes.ChannelNumber(number):
            return f"C{number}", _ATOM
        case nodes.Unary("NOT", operand):
            return f"NOT {expression_text(operand, _PRECEDENCE['NOT'])}", _PRECEDENCE["NOT"]
        case nodes.Unary(operator, operand):
            return operator + expression_text(operand, _SIGN), _SIGN
        case nodes.Operation(first, steps):
            precedence = _PRECEDENCE.get(steps[0].operator, _COMPARISON)
            right = _SIGN if steps[0].operator == "^" else precedence + 1
            rest = "".join(f" {step.operator} {expression_text(step.operand, right)}" for step in steps)
            return expression_text(first, precedence + 1) + rest, precedence
        case nodes.Call(function, arguments):
            return f"{function.text}({_arguments(arguments)})", _ATOM
        case nodes.Field(target, field):
            # A point straight after digits would be read as part of them.
            digits = isinstance(target, nodes.Number | nodes.Condition)
            return f"{expression_text(target, _ATOM + digits)}.{field.text}", _ATOM
        case nodes.Index(target, position):
            return f"{_picked_from(target)}[{expression_text(position)}]", _ATOM
        case nodes.Slice(target, first, last):
            ends = (expression_text(end) if end else "" for end in (first, last))
            return f"{_picked_from(target)}[{':'.join(ends)}]", _ATOM
        case nodes.Items(items):
            return f"[{', '.join(map(expression_text, items))}]", _ATOM
        case nodes.Comprehension(item, variable, over, condition):
            only = f" IF {expression_text(condition)}" if condition else ""
            return f"[{expression_text(item)} FOR {variable.text} IN {expression_text(over)}{only}]", _ATOM
        case _:
            assert_never(node)


def _picked_from(target: Expression) -> str:
    """Brackets straight after a number would be read as its unit."""
    return expression_text(target, _ATOM + isinstance(target, nodes.Number))


def _escape(text: str) -> str:
    return text.replace("{", "{{").replace("}", "}}")


def _quote(text: str) -> str:
    return f"'{text}'" if '"' in text else f'"{text}"'


def _hole(hole: nodes.Hole) -> str:
    return "{" + expression_text(hole.value) + (f":{hole.format}" if hole.format else "") + "}"


def _arguments(arguments: tuple[Argument, ...]) -> str:
    return ", ".join((f"{name}=" if name else "") + expression_text(value) for name, value, _ in arguments)


def _values(values: tuple[Expression, ...], *, row: bool = False) -> str:
    """A PROPID line's values. A row may not start with a bare name."""
    bare = (nodes.Number, nodes.Measure, nodes.String, nodes.Word)
    texts = [expression_text(value) for value in values]
    return " ".join(
        text if isinstance(value, bare) or (isinstance(value, nodes.Name) and (place or not row)) else f"({text})"
        for place, (value, text) in enumerate(zip(values, texts, strict=True))
    )


def _block(head: str, body: Body) -> list[str]:
    return [head, *(f"  {line}" for statement in body for line in _lines(statement))]


def _lines(statement: Statement) -> Iterator[str]:
    match statement:
        case nodes.KeywordLine(keyword, values, rows):
            yield f"{keyword.text} {_values(values)}".rstrip()
            yield from (_values(row.values, row=True) for row in rows)
        case nodes.Command(keyword, Form.CHANNEL, (title, units, value)):
            yield f"{keyword.text} {_values((title.value, units.value))} = {expression_text(value.value)}"
        case nodes.Command(keyword, Form.WORD, arguments):
            yield " ".join([keyword.text, *(argument.span.text for argument in arguments)])
        case nodes.Command(keyword, _, arguments):
            yield f"{keyword.text} {_arguments(arguments)}".rstrip()
        case nodes.Assign(target, value):
            yield f"{target.text} = {expression_text(value)}"
        case nodes.Show(value):
            # Bare, it could be taken for a keyword's line or, below a data block, for a row.
            yield f"PRINT {expression_text(value)}"
        case nodes.For(variable, over, body):
            yield from (*_block(f"FOR {variable.text} IN {expression_text(over)}", body), "END")
        case nodes.While(condition, body):
            yield from (*_block(f"WHILE {expression_text(condition)}", body), "END")
        case nodes.If(branches, otherwise):
            for place, (condition, body) in enumerate(branches):
                yield from _block(f"{'ELSEIF' if place else 'IF'} {expression_text(condition)}", body)
            yield from (*(_block("ELSE", otherwise) if otherwise else ()), "END")
        case nodes.Define(name, parameters, body):
            names = (word.text + (f"={expression_text(default)}" if default else "") for word, default in parameters)
            yield from (*_block(f"DEF {name.text}({', '.join(names)})", body), "END")
        case nodes.Return(result):
            yield f"RETURN {expression_text(result)}" if result else "RETURN"
        case nodes.Break():
            yield "BREAK"
        case nodes.DeckPointer() | nodes.Records():
            yield f"INCLUDE {_quote(_escape(statement.span.source.name))}"
        case _:
            assert_never(statement)
