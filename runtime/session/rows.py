"""Reads declared values from a keyword's line, from the rows of its data block, and from positional files."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from windlang.lang import nodes
from windlang.lang.nodes import Expression, Kind, Row
from windlang.lang.source import Span
from windlang.runtime.declare.binding import Bound, Given, bind_matched, match
from windlang.runtime.declare.parameters import Choice, Many, Parameter, Text
from windlang.runtime.places import error_at, excerpt, location_of
from windlang.runtime.session.readings import Reading
from windlang.runtime.session.workspace import Workspace
from windlang.runtime.values.model import Value
from windlang.stdlib.errors import Location, WindlangError

_LAST_DECK_COLUMN = 82
_DECIMAL_COMMA = re.compile(r"[0-9],[0-9]")


class RowsExhaustedError(WindlangError):
    """A block or file ends too soon. The REPL takes it as the sign to wait for more lines."""


class Rows:
    """A cursor over rows. `span` is the row last taken, for errors and warnings about it.

    In a script a row holds exactly its values, and `evaluate` gives them. In the old programs' files any text may
    follow the values.
    """

    def __init__(
        self,
        workspace: Workspace,
        rows: Sequence[Row],
        kind: Kind,
        opening: Span,
        evaluate: Callable[[Expression], Value] | None = None,
    ) -> None:
        self.rows = rows
        self.position = 0
        self.span = opening
        self._workspace = workspace
        self._kind = kind
        self._evaluate = evaluate
        self._spans: dict[str, Span] = {}

    @property
    def remaining(self) -> Sequence[Row]:
        return self.rows[self.position :]

    def peek(self) -> Row | None:
        return self.rows[self.position] if self.position < len(self.rows) else None

    def next(self, what: str) -> Row:
        """Use up one row, whatever it holds. `what` names it in the error if there is none."""
        row = self.peek()
        if row is None:
            positional = self._kind in (Kind.CRUNCH, Kind.IECWIND)
            hint = (
                "a line is missing, or a count above is too large" if positional else "add rows, or lower their count"
            )
            raise RowsExhaustedError(f"expected {what} after this line", hint, location_of(self.span))
        self.position += 1
        self.span, self._spans = row.span, {}
        if self._workspace.readings is not None:
            self._workspace.readings.append(Reading(row.span, what))
        return row

    def take(self, *parameters: Parameter, what: str = "") -> list[Any]:
        """Read the next row as one value for each parameter."""
        usage = " ".join(parameter.usage(named=False) for parameter in parameters)
        row = self.next(what or f"a row of {usage}")
        bound = self.bind(row.values, parameters, row.span, f"{what} as {usage}" if what else usage)
        self._spans = bound.spans
        return bound.values

    def location(self, parameter: str = "") -> Location:
        """The place of the row last taken, or of one of its values."""
        return location_of(self._spans.get(parameter, self.span))

    def error(self, message: str, hint: str = "", parameter: str = "") -> WindlangError:
        return WindlangError(message, hint, self.location(parameter))

    def bind(self, fields: Sequence[Expression], parameters: Sequence[Parameter], span: Span, usage: str) -> Bound:
        readings = self._workspace.readings
        if self._evaluate is None:
            given = self._leading_values(fields, parameters, usage)
            if readings is not None:
                readings.append(Reading(span, "", parameters, [each.span for each in given]))
            return bind_matched(parameters, match(parameters, given, span, usage), given, self._workspace.warn)
        if readings is not None:
            readings.append(Reading(span, "", parameters, [field.span for field in fields]))
        matched = match(parameters, [Given(None, None, field.span) for field in fields], span, usage)
        given = [Given(None, self._script_value(*pair), pair[0].span) for pair in zip(fields, matched, strict=True)]
        return bind_matched(parameters, matched, given, self._workspace.warn)

    def finish(self, keyword: str) -> None:
        """Refuse rows that the block's keyword did not read. PROPID passes over those that are indented."""
        for row in self.remaining:
            first = row.values[0].span if row.values else row.span
            if self._kind is not Kind.PROPID or first.column == 1:
                raise error_at(
                    first, f"{keyword} has all its rows before this one", "raise their count, or remove the row"
                )
        if self.remaining:
            message = f"{keyword} has all its rows before this one, so {len(self.remaining)} more are ignored"
            self._workspace.warn(message, "raise their count, or remove them", location_of(self.remaining[0].span))

    def _script_value(self, field: Expression, parameter: Parameter) -> Value:
        assert self._evaluate is not None
        if not (isinstance(field, nodes.Name) and isinstance(parameter, Choice)):
            return self._evaluate(field)
        if field.name.upper() not in map(str.upper, parameter.words):
            with suppress(WindlangError):  # if it is no variable either, the parameter lists its words
                return self._evaluate(field)
        return field.name

    def _leading_values(self, fields: Sequence[Expression], parameters: Sequence[Parameter], usage: str) -> list[Given]:
        """The fields that are values, up to where the remark begins."""
        given: list[Given] = []
        waiting = list(parameters)
        for place, field in enumerate(fields):
            gap = field.span.source.text[fields[place - 1].span.end : field.span.start] if place else " "
            if not waiting:
                self._check_surplus(field, usage)
                break
            parameter = waiting[0]
            if isinstance(parameter, Text) and parameter.rest_of_line and len(fields) > place + 1:
                rest = field.span.to(fields[-1].span)
                return [*given, Given(None, rest.text, rest)]
            satisfied = len(given) >= len(parameters) if isinstance(parameter, Many) else False
            is_prose = isinstance(field, nodes.Word) and not field.text.lstrip("+-.")[:1].isdigit()
            if is_prose and not parameter.takes_words and (satisfied or not parameter.required):
                break
            if gap.count(",") > 1:
                raise error_at(field.span, "a value is missing between the commas before this", f"write {usage}")
            given.append(Given(None, self._field_value(field, parameter), field.span))
            if not isinstance(parameter, Many):
                waiting.pop(0)
        return given

    def _field_value(self, field: Expression, parameter: Parameter) -> Value:
        if self._kind is Kind.PROPID and field.span.column + len(field.span.text) - 1 > _LAST_DECK_COLUMN:
            message = f"this value goes past column {_LAST_DECK_COLUMN}, where PROPID stops reading"
            self._workspace.warn(
                message, "windlang reads all of it, so the results can differ", location_of(field.span)
            )
        if isinstance(field, nodes.Number) and not parameter.takes_words:
            return field.value
        return field.text if isinstance(field, nodes.Word) else field.span.text

    def _check_surplus(self, field: Expression, usage: str) -> None:
        """A number where the remark begins is more often a slip than a remark."""
        if not isinstance(field, nodes.Number):
            return
        so_far = field.span.line_text[: field.span.column]
        if "." not in so_far and _DECIMAL_COMMA.search(so_far):
            hint = f"write {usage}; a decimal comma splits a number in two, so use a point"
            raise error_at(field.span, "this is one value too many", hint)
        if self._kind is Kind.PROPID:
            message = f"{excerpt(field.span)} is one value too many, and is ignored"
            self._workspace.warn(message, f"write {usage}, and ! before a remark", location_of(field.span))
