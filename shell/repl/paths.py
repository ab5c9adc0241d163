"""Finds the input files that statements name, so that a script saved in another folder still reaches them."""

import os
import re
from collections.abc import Iterator
from pathlib import Path, PureWindowsPath

from windlang.lang import nodes
from windlang.lang.nodes import Argument, Expression, Program
from windlang.lang.source import Span
from windlang.runtime.declare import registry
from windlang.runtime.declare.binding import Given, match
from windlang.runtime.declare.parameters import FileName, Parameter
from windlang.runtime.session.workspace import Workspace
from windlang.shell.repl.entries import line_values
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.formats.common.text import find_file

_WRITERS = ("SAVE", "PLOT")  # their files go to the output folder, wherever the script lies


def named_inputs(program: Program) -> Iterator[nodes.String | nodes.Word]:
    """The strings, and a deck's words, that stand where a file is expected or that name one which exists."""
    expected = {value.span for value in _file_arguments(program, writing=False)}
    outputs = {value.span for value in _file_arguments(program, writing=True)}
    is_deck = program.kind is nodes.Kind.PROPID
    for value in line_values(program) if is_deck else nodes.walk(program.body):
        if isinstance(value, nodes.String) or (is_deck and isinstance(value, nodes.Word)):
            name = name_of(value)
            if value.span in expected or ("." in name and value.span not in outputs and existing_file(name)):
                yield value


def computes_a_path(program: Program, workspace: Workspace) -> bool:
    """Whether an input's name starts with a value that is only known when the statement runs."""
    for value in _file_arguments(program, writing=False):
        if isinstance(value, nodes.String) and value.parts and isinstance(value.parts[0], nodes.Hole):
            return True
        if isinstance(value, nodes.Name) and isinstance(workspace.state.variables.get(value.name, ""), str):
            return True
    return False


def relocated(program: Program, text: str, folder: Path, workspace: Workspace) -> str:
    """The text with its relative input paths made relative to `folder` instead of the current one."""
    for value in sorted(named_inputs(program), key=lambda value: -value.span.start):
        name = name_of(value)
        is_relative = not re.match(r"$|[{~]", name) and not PureWindowsPath(name).anchor
        # A file that the session saved is found in the output folder.
        if is_relative and not workspace.claims.wrote(workspace.save_path(name)):
            quote = "'" if '"' in name else '"'
            text = f"{text[: value.span.start]}{quote}{_seen_from(folder, name)}{quote}{text[value.span.end :]}"
    return text


def name_of(value: nodes.String | nodes.Word) -> str:
    return value.text if isinstance(value, nodes.Word) else value.span.text.strip("()")[1:-1]


def existing_file(name: str) -> Path | None:
    try:
        return find_file(name, Path())
    except WindlangError:
        return None


def _seen_from(folder: Path, name: str) -> str:
    here, there = Path.cwd().resolve(), folder.resolve()
    path = here / name.replace("\\", "/")
    related = here.parts[:2] == there.parts[:2]
    return (Path(os.path.relpath(path, there)) if related else path).as_posix()


def _file_arguments(program: Program, *, writing: bool) -> Iterator[Expression]:
    for node in nodes.walk(program.body):
        match node:
            case nodes.Command(keyword=word, arguments=arguments, span=span):
                declared = registry.KEYWORDS.get(word.text.upper())
            case nodes.Call(function=word, arguments=arguments, span=span):
                declared = registry.FUNCTIONS.get(word.text.upper())
            case _:
                continue
        if declared and (declared.name in _WRITERS) == writing:
            yield from _matching(declared.parameters, arguments, span)


def _matching(parameters: tuple[Parameter, ...], arguments: tuple[Argument, ...], span: Span) -> list[Expression]:
    try:
        matched = match(parameters, [Given(each.name, None, each.span) for each in arguments], span, "")
    except WindlangError:  # in a DEF that was never called, or a call of a DEF that hides the built-in
        return []
    pairs = zip(arguments, matched, strict=True)
    return [each.value for each, parameter in pairs if isinstance(getattr(parameter, "each", parameter), FileName)]
