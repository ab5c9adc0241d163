"""The protocol's form of each thing that `runtime/assist` finds."""

import re
import textwrap
from collections.abc import Iterator
from pathlib import Path

from lsprotocol import types
from lsprotocol.types import CompletionItemKind as Item
from lsprotocol.types import SymbolKind as Symbol

from windlang.lang.source import Span
from windlang.runtime.assist import lookup
from windlang.runtime.assist.bare_values import BareValue
from windlang.runtime.assist.completion import completions
from windlang.runtime.assist.cursor import Cursor
from windlang.runtime.assist.document import Document
from windlang.runtime.assist.outline import Part, outline
from windlang.runtime.assist.problems import Problem
from windlang.runtime.assist.scope import Scope
from windlang.runtime.assist.semantics import semantic_pieces
from windlang.runtime.assist.signatures import signature_at
from windlang.runtime.assist.tokens import Role
from windlang.runtime.help.markdown import escaped
from windlang.shell.lsp.positions import Positions
from windlang.stdlib.errors import Location, printable
from windlang.stdlib.formats.common.numbers import is_number

_LONGEST_HINT = 32
_CLOSING = re.compile(r"""["']\]?$""")
_READ_ONLY, _BUILT_IN = 1, 2  # bits, in the order of the legend's modifiers

# The token type with its modifiers, the icon in a menu, and the icon in an outline.
_LOOKS = {
    Role.KEYWORD: ("keyword", 0, Item.Keyword, Symbol.Key),
    Role.OPERATOR_WORD: ("keyword", 0, Item.Keyword, Symbol.Operator),
    Role.OPERATOR: ("operator", 0, Item.Operator, Symbol.Operator),
    Role.NUMBER: ("number", 0, Item.Value, Symbol.Number),
    Role.STRING: ("string", 0, Item.Text, Symbol.String),
    Role.CONSTANT: ("variable", _READ_ONLY | _BUILT_IN, Item.Constant, Symbol.Constant),
    Role.CONDITION: ("enumMember", 0, Item.Constant, Symbol.EnumMember),
    Role.CODE: ("enumMember", 0, Item.EnumMember, Symbol.EnumMember),
    Role.CHANNEL: ("property", 0, Item.Field, Symbol.Field),
    Role.BUILT_IN_NAME: ("variable", _BUILT_IN, Item.Variable, Symbol.Variable),
    Role.BUILT_IN_FUNCTION: ("function", _BUILT_IN, Item.Function, Symbol.Function),
    Role.FUNCTION: ("function", 0, Item.Function, Symbol.Function),
    Role.VARIABLE: ("variable", 0, Item.Variable, Symbol.Variable),
    Role.PARAMETER: ("parameter", 0, Item.Property, Symbol.Property),
    Role.FILE: ("string", 0, Item.File, Symbol.File),
    Role.FOLDER: ("string", 0, Item.Folder, Symbol.Namespace),
    Role.COMMENT: ("comment", 0, Item.Text, Symbol.String),
    Role.TEXT: ("string", 0, Item.Text, Symbol.String),
}
LEGEND = types.SemanticTokensLegend(
    list(dict.fromkeys(token for token, *_ in _LOOKS.values())), ["readonly", "defaultLibrary"]
)


def diagnostic(problem: Problem, positions: Positions) -> types.Diagnostic:
    related = None
    if where := problem.elsewhere:
        related = [types.DiagnosticRelatedInformation(_location(where, positions), problem.message)]
    return types.Diagnostic(
        positions.of(problem.span),
        printable(f"{problem.message}\n{problem.hint}".rstrip()),
        types.DiagnosticSeverity.Error if problem.is_error else types.DiagnosticSeverity.Warning,
        source="windlang",
        related_information=related,
    )


def quick_fixes(document: Document, positions: Positions, uri: str, asked: types.Range) -> list[types.CodeAction]:
    """Those of the lines in the range, since a cursor seldom stands on the slip itself."""
    return [
        types.CodeAction(
            f"Change {fix.span.text} to {fix.text}",
            kind=types.CodeActionKind.QuickFix,
            diagnostics=[diagnostic(problem, positions)],
            is_preferred=True,
            edit=types.WorkspaceEdit({uri: [types.TextEdit(positions.of(fix.span), fix.text)]}),
        )
        for problem in document.problems
        if asked.start.line <= problem.span.line - 1 <= asked.end.line and (fix := problem.fix)
    ]


def completion_list(
    cursor: Cursor, scope: Scope, positions: Positions, at: int, *, asked: bool
) -> types.CompletionList:
    text, items = positions.source.text, []
    for place, each in enumerate(completions(cursor, scope, asked=asked)):
        typed, inserted = text[at - each.replaces : at], each.text
        # An editor may have closed the string, and its bracket, as soon as they were opened.
        closing = found[0] if cursor.quote and (found := _CLOSING.search(inserted)) else ""
        end = at + next(len(marks) for marks in (closing, closing[:1], "") if text.startswith(marks, at))
        items.append(
            types.CompletionItem(
                each.label,
                kind=_LOOKS[each.role][2],
                detail=each.meaning or None,
                sort_text=f"{place:05d}",
                # A client drops an item that does not start like the text it replaces, as C3 for "B1 Flap" does not.
                filter_text=inserted if inserted.upper().startswith(typed.upper()) else typed + each.label,
                text_edit=types.TextEdit(positions.range(at - each.replaces, end), inserted),
            )
        )
    return types.CompletionList(is_incomplete=True, items=items)


def signature_help(cursor: Cursor, scope: Scope) -> types.SignatureHelp | None:
    signature = signature_at(cursor, scope)
    if signature is None or (signature.name == "" and signature.current is None):
        return None
    label, parameters = f"{signature.name}{signature.opening}".lstrip(), []
    for place, usage in enumerate(signature.usages):
        label += signature.gap * (place > 0)
        start = len(label.encode("utf-16-le")) // 2
        label += usage
        parameters.append(types.ParameterInformation((start, len(label.encode("utf-16-le")) // 2)))
    if signature.current is not None and signature.parameter and any(signature.parameter.choices().values()):
        codes = (f"- {code} {escaped(meaning)}" for code, meaning in signature.parameter.choices().items())
        parameters[signature.current].documentation = _markdown("\n".join(codes))
    current = len(parameters) if signature.current is None else signature.current
    information = types.SignatureInformation(label + signature.closing, signature.about or None, parameters)
    return types.SignatureHelp([information], 0, current)


def hover(document: Document, positions: Positions, at: int) -> types.Hover | None:
    found = lookup.explain(document, at)
    return types.Hover(_markdown(found.markdown), positions.of(found.span)) if found else None


def definition(document: Document, positions: Positions, uri: str, at: int) -> types.Location | None:
    match lookup.origin(document, at):
        case Span() as span if span.source is document.source:
            return types.Location(uri, positions.of(span))
        case Span() as span:
            return _location(
                Location(span.source.name, span.line, span.column, len(span.text), span.line_text), positions
            )
        case Path() as path:
            return _location(Location(path, width=0), positions)
    return None


def inlay_hints(document: Document, positions: Positions, asked: types.Range) -> list[types.InlayHint]:
    start, end = positions.offset(asked.start), positions.offset(asked.end)
    shown = (value for value in document.bare_values if start <= value.span.start <= end)
    return [hint for value in shown for hint in _hints(value, positions)]


def _hints(value: BareValue, positions: Positions) -> Iterator[types.InlayHint]:
    """The name before a value, and after it the unit or what it stands for."""
    yield types.InlayHint(
        positions.position(value.span.start),
        f"{value.parameter.name}:",
        types.InlayHintKind.Parameter,
        tooltip=_markdown("\n\n".join(lookup.about_value(value))),
        padding_right=True,
    )
    meaning = textwrap.shorten(value.meaning, _LONGEST_HINT, placeholder="…")
    unit = value.unit if is_number(value.span.text) else ""  # anything else may bring a unit of its own
    if after := meaning or unit:
        position = positions.position(value.span.end)
        yield types.InlayHint(position, printable(after), types.InlayHintKind.Type, padding_left=True)


def symbols(document: Document, positions: Positions) -> list[types.DocumentSymbol]:
    def symbol(part: Part) -> types.DocumentSymbol:
        whole, name, inside = positions.of(part.whole), positions.of(part.span), [*map(symbol, part.parts)]
        return types.DocumentSymbol(part.name, _LOOKS[part.role][3], whole, name, part.detail, children=inside)

    return [symbol(part) for part in outline(document) if part.name.strip()]


def semantic_tokens(document: Document, positions: Positions) -> types.SemanticTokens:
    data: list[int] = []
    last = types.Position(0, 0)
    for span, role in semantic_pieces(document):
        token, modifiers, *_ = _LOOKS[role]
        start, end = positions.position(span.start), positions.position(span.end)
        column = start.character - (last.character if start.line == last.line else 0)
        data += [start.line - last.line, column, end.character - start.character]
        data += [LEGEND.token_types.index(token), modifiers]
        last = start
    return types.SemanticTokens(data)


def _location(where: Location, positions: Positions) -> types.Location:
    place = positions.elsewhere(where.line or 1, where.text, where.column or 1, where.width)
    return types.Location(Path(where.path).resolve().as_uri(), place)


def _markdown(text: str) -> types.MarkupContent:
    return types.MarkupContent(types.MarkupKind.Markdown, printable(text))
