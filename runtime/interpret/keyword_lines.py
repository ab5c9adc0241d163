"""Runs one PROPID line, from a deck or a script."""

from collections.abc import Callable, Container

from windlang.lang import nodes
from windlang.lang.nodes import Expression, KeywordLine, Kind, Program
from windlang.runtime.declare import registry
from windlang.runtime.places import error_at, location_of
from windlang.runtime.session.events import Question
from windlang.runtime.session.rows import Rows
from windlang.runtime.session.workspace import SkipUnknownWords, Workspace
from windlang.runtime.values.model import Value
from windlang.stdlib.errors import WindlangError, render, suggest


def run_keyword_line(workspace: Workspace, line: KeywordLine, evaluate: Callable[[Expression], Value] | None) -> None:
    """`evaluate` gives the values of a script's line. A deck's lines have none."""
    declared = registry.KEYWORDS.get(line.keyword.text.upper())
    if declared is None or not declared.form.in_decks:
        _unknown_keyword(workspace, line.keyword)
        return
    head = line.keyword.span.to(line.values[-1].span) if line.values else line.keyword.span
    rows = Rows(workspace, line.rows, Kind.SCRIPT if evaluate else Kind.PROPID, head, evaluate)
    bound = rows.bind(line.values, declared.parameters, head, declared.signature)
    workspace.invoke(declared.action, bound, head, *([rows] if declared.form.has_rows else []))
    rows.finish(declared.name)


def is_call_of(keyword: nodes.Word, function: str) -> bool:
    """`cone(30)` calls a script's own function of that name. In capitals it does only if the DEF is spelt so."""
    has_bracket = keyword.span.source.text.startswith("(", keyword.span.end)
    return has_bracket and (keyword.text == function or not keyword.text.isupper())


def variable_slip(line: KeywordLine, variables: Container[str]) -> WindlangError | None:
    """`cone -2` reads as a keyword's line and as a subtraction, if `cone` is a variable."""
    name = line.keyword.text
    if name not in variables or (line.values and line.values[0].span.text[0] not in "+-"):
        return None
    rest = line.values[0].span.text if line.values else ""
    spaced = f"{name} {rest[:1]} {rest[1:]}".rstrip()
    hint = f"write {f'{name.upper()} {rest}'.rstrip()} for the keyword, or PRINT {spaced} for the variable"
    return error_at(line.keyword.span, f"{name} is both a keyword and a variable here", hint)


def warn_of_indented(workspace: Workspace, program: Program) -> None:
    for span in program.indented:
        message = f"{span.text} does not start in column 1, so this line is ignored"
        workspace.warn(message, "move it to column 1, or put ! before it", location_of(span))


def _unknown_keyword(workspace: Workspace, keyword: nodes.Word) -> None:
    name = keyword.text[:40]
    if name.upper() in registry.KEYWORDS:
        hint = f"{name.upper()} belongs to scripts: INCLUDE this deck in a .wind file"
    elif name.lstrip("+-.")[:1].isdigit() and "_" not in name:
        hint = "this looks like a row of data, but no keyword above it takes rows"
    else:
        known = [each.name for each in registry.KEYWORDS.values() if each.form.in_decks]
        hint = suggest(name, known, "windlang help lists the keywords; a remark starts with !")
    error = error_at(keyword.span, f"unknown keyword {name}", hint)
    if not workspace.get(SkipUnknownWords).skip:
        prompt = f"{render('warning', error.message, hint, error.location)}\nSkip this line and go on? [y/N] "
        answer = None if workspace.checking else workspace.ask(Question(prompt, terminal_only=True))
        if (answer or "").strip().lower() not in ("y", "yes"):
            raise error
    workspace.warn(f"{error.message} is skipped", hint, error.location)
