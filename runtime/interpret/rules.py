"""Rules of the language that the grammar cannot state. They are checked before anything runs."""

import re
from collections.abc import Iterator
from itertools import chain

from windlang.lang import nodes
from windlang.lang.builder import CHANNEL_NUMBER
from windlang.lang.lines import CONTROL_WORDS, OPERATOR_WORDS
from windlang.lang.nodes import Body, Program, Word
from windlang.lang.parser import is_condition
from windlang.lang.source import Source
from windlang.runtime import discovery
from windlang.runtime.declare import registry
from windlang.runtime.places import error_at, syntax_error
from windlang.stdlib.errors import WindlangError

_NAME = re.compile(r"[^\W\d]\w*")


def static_errors(program: Program) -> list[WindlangError]:
    """A program's syntax errors and broken rules, in the order of the text."""
    errors = [syntax_error(error) for error in program.errors]
    if program.kind is nodes.Kind.SCRIPT:
        errors += _name_errors(program.body)
        if not program.errors:  # a broken DEF or FOR line leaves its RETURN or BREAK stranded
            errors += _stray_jumps(program.body, in_loop=False, in_function=False)
    return sorted(errors, key=lambda error: (error.line or 0, error.column or 0))


def why_not_a_variable(name: str) -> tuple[str, str] | None:
    """The message and hint if `name` cannot be assigned to."""
    discovery.load_all()
    if not _NAME.fullmatch(name):
        return f"{name!r} is not a name", "a name is letters, digits and _, and starts with no digit"
    if CHANNEL_NUMBER.fullmatch(name):
        return f"{name} always means a channel of the current table", "choose another name; CHANNEL adds a channel"
    if name in registry.KEYWORDS:
        return (
            f"{name} is a keyword",
            f"write {registry.KEYWORDS[name].signature} with no =, or call a variable {name.lower()}",
        )
    if name in CONTROL_WORDS or name in OPERATOR_WORDS or name.upper() == "NOT":
        return f"{name} is a word of the language", "choose another name"
    if name[:3].upper() in ("EOG", "NWP", "EWM") and is_condition(Source(name).whole):
        return f"{name} is the name of a wind condition", "choose another name"
    return None


def _name_errors(body: Body) -> Iterator[WindlangError]:
    for node in chain.from_iterable(map(_parts_that_may_name, body)):
        if type(node) not in (nodes.Assign, nodes.For, nodes.Comprehension, nodes.Define):
            continue
        names: list[Word] = []
        match node:
            case nodes.Assign(target=name) | nodes.For(variable=name) | nodes.Comprehension(variable=name):
                names = [name]
            case nodes.Define(parameters=parameters):
                names = [parameter.name for parameter in parameters]
        for place, name in enumerate(names):
            if problem := why_not_a_variable(name.text):
                yield error_at(name.span, *problem)
            elif name.text in (earlier.text for earlier in names[:place]):
                yield error_at(name.span, f"{name.text} is a parameter twice", "give each its own name")


def _parts_that_may_name(statement: nodes.Statement) -> list[object]:
    """Only a comprehension names anything inside an expression, so text without a square bracket needs no walk."""
    if "[" in (text := statement.span.text):
        return nodes.walk(statement)
    parts: list[object] = [statement]
    for inner in chain.from_iterable(_bodies(statement)) if "\n" in text else ():
        parts += _parts_that_may_name(inner)
    return parts


def _bodies(block: nodes.Statement) -> list[Body]:
    if isinstance(block, nodes.If):
        return [*(branch.body for branch in block.branches), block.otherwise]
    return [block.body] if isinstance(block, nodes.For | nodes.While | nodes.Define) else []


def _stray_jumps(body: Body, *, in_loop: bool, in_function: bool) -> Iterator[WindlangError]:
    for statement in body:
        match statement:
            case nodes.Break() if not in_loop:
                yield error_at(statement.span, "BREAK stands outside any loop", "it leaves a FOR or WHILE")
            case nodes.Return() if not in_function:
                yield error_at(statement.span, "RETURN stands outside any DEF", "a * alone ends a file")
            case nodes.For() | nodes.While():
                yield from _stray_jumps(statement.body, in_loop=True, in_function=in_function)
            case nodes.Define():
                yield from _stray_jumps(statement.body, in_loop=False, in_function=True)
            case nodes.If(branches, otherwise):
                for inner in (*(branch.body for branch in branches), otherwise):
                    yield from _stray_jumps(inner, in_loop=in_loop, in_function=in_function)
