"""Refines the lexer's pieces by what they turned out to be: parameters, channels, and the remarks of old files."""

from collections.abc import Iterator
from functools import lru_cache

from windlang.lang import nodes
from windlang.lang.nodes import Kind
from windlang.lang.parser import is_condition
from windlang.lang.source import Span
from windlang.runtime.assist.document import Document
from windlang.runtime.assist.tokens import Piece, Role, pieces_of

_OF_DECK_LINES = (Role.KEYWORD, Role.NUMBER)


@lru_cache(maxsize=4)
def semantic_pieces(document: Document) -> list[Piece]:
    """In order, each within one line. What has no colour is left out."""
    pieces = _script(document) if document.kind is Kind.SCRIPT else _old_file(document)
    return [each for each in pieces if each.role not in (Role.TEXT, Role.PUNCTUATION) and each.span.text.strip()]


def _script(document: Document) -> Iterator[Piece]:
    definitions, text = document.definitions, document.source.text
    titles = {each.name for each in definitions.all if each.role is Role.CHANNEL}
    for each in definitions.all:
        if each.name == "data" and (table := document.headers.of(each)) is not None:
            titles.update(table.titles)
    named = {
        each.span.start for each in nodes.walk(document.program.body) if type(each) is nodes.Argument and each.name
    }
    for span, role in pieces_of(document.source, Kind.SCRIPT):
        if role in (Role.VARIABLE, Role.BUILT_IN_NAME, Role.CONSTANT):
            if span.start in named:
                role = Role.PARAMETER
            elif text[span.start - 1 : span.start] == ".":
                role = Role.CHANNEL
            elif role is not Role.BUILT_IN_NAME and (found := definitions.find(span.text.lstrip("+-"), span.start)):
                role = found.role
            elif span.text in titles:
                role = Role.CHANNEL
        elif role is Role.BUILT_IN_FUNCTION and definitions.find(span.text, span.start, function=True):
            role = Role.FUNCTION
        yield Piece(span, role)


def _old_file(document: Document) -> Iterator[Piece]:
    """What the dry run passed over is a remark, however much it looks like a value."""
    source = document.source
    lexed = list(pieces_of(source, document.kind))
    roles = {span.start: role for span, role in lexed}
    read: dict[int, list[Piece]] = {reading.line.line: [] for reading in document.readings}
    for value in document.bare_values:
        role = roles.get(value.span.start, Role.TEXT)
        if role is Role.TEXT:
            role = Role.CODE if value.parameter.choices() else Role.STRING
        read.setdefault(value.span.line, []).append(Piece(value.span, role))
    by_line: dict[int, list[Piece]] = {}
    for piece in lexed:
        if piece.span.text.strip() and "\n" not in piece.span.text:
            by_line.setdefault(piece.span.line, []).append(piece)
    for line in range(1, len(source.line_starts)):
        pieces = by_line.get(line, [])
        is_skipped = document.kind is Kind.PROPID and not any(each.role in _OF_DECK_LINES for each in pieces[:1])
        if line not in read and not is_skipped:
            yield from (_as_condition(each) if document.kind is Kind.IECWIND else each for each in pieces)
            continue
        kept = [each for each in pieces[:1] if each.role is Role.KEYWORD] + read.get(line, [])
        yield from kept
        start, end = kept[-1].span.end if kept else source.line_starts[line - 1], source.line_starts[line] - 1
        remark = source.text[start:end].lstrip(" \t,")
        yield Piece(Span(source, end - len(remark), end), Role.COMMENT)


def _as_condition(piece: Piece) -> Piece:
    return piece._replace(role=Role.CONDITION) if is_condition(piece.span) else piece
