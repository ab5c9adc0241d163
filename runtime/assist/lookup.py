"""What stands under the pointer: its explanation in Markdown, and the place that defines it."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from windlang.lang.builder import CHANNEL_NUMBER
from windlang.lang.lines import CONTROL_WORDS, OPERATOR_WORDS
from windlang.lang.nodes import Form, Kind
from windlang.lang.source import Span
from windlang.runtime.assist.bare_values import BareValue
from windlang.runtime.assist.completion import completions, entries_by_word
from windlang.runtime.assist.cursor import Cursor
from windlang.runtime.assist.definitions import Definition
from windlang.runtime.assist.document import Document, condition_title
from windlang.runtime.assist.scope import Scope
from windlang.runtime.assist.semantics import semantic_pieces
from windlang.runtime.assist.tokens import Role
from windlang.runtime.declare import registry
from windlang.runtime.declare.parameters import Named, Parameter
from windlang.runtime.help.entries import entry_of, parameter_entry
from windlang.runtime.help.markdown import entry_blocks, escaped, table
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.formats.common.text import find_file
from windlang.stdlib.plots.figure import axis_label

_WORD = re.compile(r"\w+")
_CALLED = re.compile(r"[^\S\n]*\(")
_ASSIGNED = re.compile(r"[^\S\n]*=(?!=)")


class Explanation(NamedTuple):
    span: Span
    markdown: str


class _Word(NamedTuple):
    span: Span
    cursor: Cursor  # at its end
    scope: Scope

    def precedes(self, pattern: re.Pattern[str]) -> bool:
        return pattern.match(self.span.source.text, self.span.end) is not None

    @property
    def names_an_argument(self) -> bool:
        frame = self.cursor.frames[-1]
        return self.precedes(_ASSIGNED) and frame.callee is not None and not frame.takes_bare_values

    @property
    def is_keyword(self) -> bool:
        return self.cursor.starts_line and self.span.text.upper() in registry.KEYWORDS and not self.precedes(_ASSIGNED)


def explain(document: Document, offset: int) -> Explanation | None:
    piece = next((each for each in semantic_pieces(document) if each.span.start <= offset < each.span.end), None)
    if piece and piece.role is Role.CONDITION:
        name = piece.span.text
        blocks = [f"**{escaped(name)}**: {condition_title(name)}", *_entries("conditions", "Syntax")]
        return Explanation(piece.span, "\n\n".join(blocks))
    word = _word_at(document, offset)
    blocks = list(_about_word(document, word)) if word else []
    value = next((each for each in document.bare_values if each.span.start <= offset < each.span.end), None)
    span = word.span if word and blocks else value.span if value else None
    if value and not (blocks and document.kind is Kind.CRUNCH):
        blocks += about_value(value)
    return Explanation(span, "\n\n".join(blocks)) if span else None


def about_value(value: BareValue) -> list[str]:
    line = [escaped(f"This line gives {value.what}.")] if " " in value.what and value.what[0].islower() else []
    is_channel = value.meaning and not value.parameter.choices()
    meaning = (
        [escaped(f"{value.span.text} {'is' if is_channel else 'means'} {value.meaning}.")] if value.meaning else []
    )
    first, *codes = about_parameter(value.parameter, value.unit)
    return [first, *meaning, *line, *codes]


def about_parameter(parameter: Parameter, unit: str) -> list[str]:
    entry = parameter_entry(parameter)
    title = f"**{escaped(axis_label(entry.name, unit))}**" + (f": {escaped(entry.meaning)}" if entry.meaning else "")
    return [title, table(("code", "meaning"), entry.codes.items())] if entry.codes else [title]


def origin(document: Document, offset: int) -> Span | Path | None:
    """Where a name is defined, or the file that a string names."""
    word = _word_at(document, offset)
    if word and (definition := _definition(document, word)):
        return definition.span
    for span, path in document.definitions.includes:
        if span.start <= offset <= span.end:
            return path
    spans = [each.span for each in document.bare_values if each.parameter.takes_words]
    spans += [each.span for each in semantic_pieces(document) if each.role is Role.STRING]
    for span in spans:
        if span.start <= offset <= span.end:
            try:
                return find_file(span.text.strip("\"'“”„‘’"), document.folder)
            except WindlangError:
                return None
    return None


def _word_at(document: Document, offset: int) -> _Word | None:
    """A word of the language, so none in a remark or in the plain text of a string."""
    at = document.at(offset)
    start = offset - at.column + 1
    for found in _WORD.finditer(document.source.text, start, start + len(at.line_text)):
        if found.start() <= offset <= found.end():
            scope = document.scope_at(found.start())
            cursor = document.cursor_at(found.end(), scope)
            is_text = cursor.in_comment or cursor.in_unit or (cursor.quote and not cursor.frames[-1].indexed)
            return None if is_text else _Word(Span(document.source, *found.span()), cursor, scope)
    return None


def _definition(document: Document, word: _Word) -> Definition | None:
    definitions, name, offset = document.definitions, word.span.text, word.span.start
    if own := next((each for each in definitions.all if each.span == word.span and not word.is_keyword), None):
        return own
    if word.is_keyword or word.names_an_argument:
        return None
    if word.cursor.owner is None and not word.cursor.quote:
        found = definitions.find(name, offset, function=word.precedes(_CALLED))
        if found or word.precedes(_CALLED):
            return found
        if function := definitions.find(name, offset, function=True):  # a DEF that is passed as a value
            return function
    elif (word.cursor.owner or word.cursor.frames[-1].indexed) != ("data",):
        return None
    return next((each for each in document.headers.added(offset) if each.name.upper() == name.upper()), None)


def _about_word(document: Document, word: _Word) -> Iterator[str]:
    name, cursor = word.span.text, word.cursor
    if word.is_keyword:
        yield from entry_blocks(entry_of(registry.KEYWORDS[name.upper()]))
    elif document.kind is not Kind.SCRIPT and not cursor.frames[1:]:
        return
    elif definition := _definition(document, word):
        yield from _about_definition(document, definition)
    elif word.names_an_argument:
        parameter = document.cursor_at(document.source.text.index("=", word.span.end) + 1, word.scope).call.parameter
        if parameter and not isinstance(parameter, Named):
            yield from about_parameter(parameter, parameter.shown_unit)
    elif cursor.owner is not None or cursor.quote:
        fields = (each for each in completions(cursor, word.scope) if each.label.upper() == name.upper())
        yield from [f"**{escaped(each.label)}**: {escaped(each.meaning)}" for each in fields if each.meaning][:1]
    elif name.upper() in (*CONTROL_WORDS, *OPERATOR_WORDS):
        yield from _entries(name.upper(), "Syntax")
    elif word.precedes(_CALLED):
        yield from _entries(name.upper(), "Functions")
    elif getattr(cursor.call.callee, "form", None) is Form.WORD:
        yield from _entries(name.upper(), "")
    else:
        yield from list(_about_channel(name, word.scope)) or _entries(name, "Names")


def _about_definition(document: Document, definition: Definition) -> Iterator[str]:
    span = definition.span
    yield f"```wind\n{span.line_text.strip()}\n```"
    if definition.role is Role.FUNCTION and definition.summary:
        yield escaped(definition.summary)
    if (held := document.headers.of(definition)) is not None:
        yield escaped(f"Channels: {', '.join(map(axis_label, held.titles, held.units))}")
    file = "" if span.source is document.source else f" of {Path(span.source.name).name}"
    yield escaped(f"{'A parameter, on line' if definition.role is Role.PARAMETER else 'Line'} {span.line}{file}")


def _about_channel(name: str, scope: Scope) -> Iterator[str]:
    if scope.table is None:
        return
    numbered, titles = CHANNEL_NUMBER.fullmatch(name), scope.table.titles
    for number in [int(numbered[1])] if numbered else scope.table.matches(name):
        if 1 <= number <= len(titles):
            label = axis_label(titles[number - 1], scope.table.units[number - 1])
            yield f"**{escaped(label)}**: channel {number}" + escaped(
                f" of {scope.table.name}" * bool(scope.table.name)
            )


def _entries(word: str, group: str) -> list[str]:
    found = (entry for name, entry in entries_by_word() if name == word and group in ("", entry.group))
    return [block for entry in found for block in entry_blocks(entry)]
