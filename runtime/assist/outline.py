"""The parts of a file, for an editor's outline."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from windlang.lang import nodes
from windlang.lang.nodes import Kind
from windlang.lang.source import Span
from windlang.runtime.assist.definitions import Definition
from windlang.runtime.assist.document import Document
from windlang.runtime.assist.semantics import semantic_pieces
from windlang.runtime.assist.tokens import Role
from windlang.runtime.places import excerpt


class Part(NamedTuple):
    name: str
    role: Role
    span: Span  # of the name
    whole: Span
    detail: str = ""
    parts: tuple["Part", ...] = ()


def outline(document: Document) -> list[Part]:
    if document.kind is Kind.SCRIPT:
        parts = [*_definitions(document, None), *_includes(document)]
    elif document.kind is Kind.PROPID:
        parts = [*_keyword_lines(document), *_includes(document)]
    else:
        parts = [*_sections(document), *_conditions(document)]
    return sorted(parts, key=lambda part: part.span.start)


def _definitions(document: Document, function: Definition | None) -> Iterator[Part]:
    """Each DEF with its own names, each CHANNEL and LOAD, and the first assignment of each variable."""
    start, seen = function.node.span.start if function else None, set()
    for each in document.definitions.all:
        if each.span.source is not document.source or (each.within.start if each.within else None) != start:
            continue
        whole = each.node.span
        if each.role is Role.FUNCTION:
            yield Part(each.name, each.role, each.span, whole, each.summary, tuple(_definitions(document, each)))
        elif each.name not in seen or each.name == "data" or each.role is Role.CHANNEL:
            seen.add(each.name)
            whole = each.span if isinstance(each.node, nodes.For | nodes.Define) else whole
            yield Part(each.name, each.role, each.span, whole, excerpt(each.value.span) if each.value else "")


def _includes(document: Document) -> Iterator[Part]:
    for span, included in groupby(document.definitions.includes, key=lambda each: each.span):
        yield Part(next(included).path.name, Role.FILE, span, span)


def _keyword_lines(document: Document) -> Iterator[Part]:
    values = _values_by_line(document)
    for line in document.program.body:
        if isinstance(line, nodes.KeywordLine):
            own = values.get(line.span.line)
            detail = excerpt(own[0][1].to(own[-1][1])) if own else ""
            yield Part(line.keyword.text, Role.KEYWORD, line.keyword.span, line.span, detail)


def _sections(document: Document) -> list[Part]:
    """Each line that gives values, under the divider above it if there is one."""
    values, parts = _values_by_line(document), list[Part]()
    records = (row for each in document.program.body if isinstance(each, nodes.Records) for row in each.rows)
    for row in records:
        if own := values.get(row.span.line):
            span = own[0][1].to(own[-1][1])
            part = Part(", ".join(dict.fromkeys(name for name, _ in own)), Role.PARAMETER, span, span, excerpt(span))
            if parts and parts[-1].role is Role.FOLDER:
                parts[-1] = parts[-1]._replace(whole=parts[-1].whole.to(span), parts=(*parts[-1].parts, part))
            else:
                parts.append(part)
        elif row.span.text.lstrip().startswith("---") and (title := row.span.text.strip("- \t")):
            parts.append(Part(title, Role.FOLDER, row.span, row.span))
    return parts


def _conditions(document: Document) -> Iterator[Part]:
    for span, role in semantic_pieces(document):
        if role is Role.CONDITION:
            yield Part(span.text, role, span, span)


def _values_by_line(document: Document) -> dict[int, list[tuple[str, Span]]]:
    lines = groupby(document.bare_values, key=lambda value: value.span.line)
    return {line: [(value.parameter.name, value.span) for value in values] for line, values in lines}
