"""Reads a job's lines the Fortran list-directed way, and notes the channels that they name."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice, repeat
from typing import Any, NamedTuple, TypeVar

from windlang.lang import nodes
from windlang.lang.nodes import Expression, Row
from windlang.runtime.declare.parameters import Number, Parameter, Text, Whole
from windlang.runtime.places import error_at, location_of
from windlang.runtime.session.positional_lines import LostPlaceError, PositionalLines
from windlang.runtime.session.rows import Rows, RowsExhaustedError
from windlang.stdlib.crunch.job import Heading
from windlang.stdlib.errors import Location, Warn, WindlangError
from windlang.stdlib.formats.common.numbers import is_number, parse_number

_Item = TypeVar("_Item")
_OUT_OF_STEP = "a line above may be missing or extra, or a count wrong"
_REPEATED = re.compile(r"0*([1-9][0-9]{0,9})\*(.+)")
_REPEATABLE_WORD = re.compile(r"\.?(t|f|true|false)\.?|mean", re.IGNORECASE)
_BARE_EXPONENT = re.compile(r"(?<=[0-9.])(?=[-+][0-9]+$)")


class Reference(NamedTuple):
    """A channel number, to be checked once the number of input channels is known."""

    number: int
    added: int | None  # how many channels beyond the inputs exist at that stage; None: all
    location: Location


class JobChannels(NamedTuple):
    """What an editor's dry run leaves, so that it can put a title to each channel number."""

    headings: Sequence[Heading] = ()
    references: Sequence[Reference] = ()


def _is_divider(row: Row) -> bool:
    return row.span.text.lstrip().startswith("---")


def _copies(field: Expression) -> Iterable[Expression]:
    """What a field stands for. With Fortran's repeat count, `3*0.5` is three values."""
    found = _REPEATED.fullmatch(field.span.text)
    if found:
        text, span = found[2], field.span._replace(start=field.span.start + found.start(2))
        if is_number(_BARE_EXPONENT.sub("e", text)) or _REPEATABLE_WORD.fullmatch(text):
            return repeat(
                nodes.Number(parse_number(text), span) if is_number(text) else nodes.Word(text, span), int(found[1])
            )
    return (field,)


def _fields_for(row: Row, parameters: Sequence[Parameter], most: int) -> list[Expression]:
    """The first `most` values of a row. Text is never repeated, so that an equation `2*3` needs no quotes."""
    fields: list[Expression] = []
    for field in row.values[:most]:
        is_text = len(fields) < len(parameters) and isinstance(parameters[len(fields)], Text)
        fields += [field] if is_text else islice(_copies(field), most - len(fields))
    return fields


class Lines(PositionalLines):
    def __init__(self, rows: Rows, warn: Warn) -> None:
        super().__init__(rows)
        self._warn = warn
        self.references: list[Reference] = []
        self.echo: list[str] = []
        self._fields: dict[str, Expression] = {}

    def take(self, *parameters: Parameter, spare: int = 0) -> list[Any]:
        """One value for each parameter, from one line. It may hold `spare` more that are not needed."""
        usage = " ".join(parameter.name for parameter in parameters)
        row = self._next_filled(usage)
        values = _fields_for(row, parameters, len(parameters) + spare + 1)
        values += self._continuation(parameters[len(values) :])
        fields, rest = values[: len(parameters)], values[len(parameters) + spare :]
        is_real = type(parameters[-1]) is Number
        if (
            is_real
            and rest
            and isinstance(rest[0], nodes.Number)
            and rest[0].span.source.text[rest[0].span.start - 1] == ","
        ):
            hint = f"write {usage}; a decimal comma splits a number in two, so use a point"
            raise error_at(rest[0].span, "this is one value too many", hint)
        return self._bound(fields, parameters, row, usage)

    def value(self, parameter: Parameter, otherwise: Any, *, ignored: bool = False) -> Any:
        """One line's value. It is `otherwise` if the line is ignored, or has a fault, so that reading can go on."""
        if ignored:
            self.skip(parameter.name)
            return otherwise
        with self.noting():
            return self.take(parameter)[0]
        return otherwise

    def count(self, name: str) -> int:
        """A number that says how many lines or values follow."""
        try:
            count: int = self.take(Whole(name, at_least=0))[0]
        except RowsExhaustedError:
            raise
        except WindlangError as error:
            raise LostPlaceError(error.message, _OUT_OF_STEP, error.location) from None
        return count

    def each(self, count: int, read: Callable[[], _Item]) -> tuple[_Item, ...]:
        """The rows of a section that have no fault."""
        items = []
        for _ in range(count):
            with self.noting():
                items.append(read())
        return tuple(items)

    def channel_list(self, name: str, count: int, added: int | None) -> tuple[int, ...]:
        """A line of channel numbers, which may run on over the next lines. With a count of 0 it is not read."""
        if not count:
            self.skip(name)
            return ()
        with self.noting():
            return self.channels(name, self.running_on(name), count, added)
        return ()

    def running_on(self, what: str) -> Iterator[tuple[Expression, Row]]:
        """The fields from the next line on, taking a further line only when one is asked for."""
        while True:
            row = self._next_filled(what)
            yield from ((copy, row) for field in row.values for copy in _copies(field))

    def next_value(self, parameter: Parameter, fields: Iterator[tuple[Expression, Row]]) -> Any:
        field, row = next(fields)
        return self._bound([field], [parameter], row, parameter.name)[0]

    def channels(
        self, name: str, fields: Iterator[tuple[Expression, Row]], count: int, added: int | None
    ) -> tuple[int, ...]:
        parameter = Whole(name, at_least=1, about=f"the count asks for {count} channel numbers")
        return tuple(self.refer(self.next_value(parameter, fields), name, added) for _ in range(count))

    def refer(self, number: int, name: str, added: int | None) -> int:
        """Note that the value just read as `name` is a channel number."""
        self.references.append(Reference(number, added, self.location(name)))
        return number

    def field(self, name: str) -> Expression:
        return self._fields[name]

    def _continuation(self, missing: Sequence[Parameter]) -> Sequence[Expression]:
        """A list-directed read runs on. Only a line of just the missing values is taken, so no row borrows."""
        row = self.rows.peek()
        if not missing or row is None or _is_divider(row):
            return ()
        fields = _fields_for(row, missing, len(missing) + 1)
        if len(fields) != len(missing):
            return ()
        self.rows.next("")
        return fields

    def _real(self, field: Expression, parameter: Parameter) -> Expression:
        """Fortran reads a real with no letter before its exponent: `1.0-2` is 0.01."""
        if isinstance(field, nodes.Number) or not isinstance(parameter, Number) or isinstance(parameter, Whole):
            return field
        spelt = _BARE_EXPONENT.sub("e", field.span.text)
        if not is_number(spelt):
            return field
        value = parse_number(spelt)
        if "." not in spelt and spelt != field.span.text:
            message = f"{field.span.text} is read as {value:g}, as in Crunch"
            self._warn(message, f"if that is meant, write {spelt}", location_of(field.span))
        return nodes.Number(value, field.span)

    def _next_filled(self, what: str) -> Row:
        """A list-directed read passes over empty lines."""
        row = self.rows.next(what)
        while not row.values:
            row = self.rows.next(what)
        if _is_divider(row):
            raise LostPlaceError(f"expected {what}, found a divider", _OUT_OF_STEP, location_of(row.span))
        return row

    def _bound(self, fields: Sequence[Expression], parameters: Sequence[Parameter], row: Row, usage: str) -> list[Any]:
        fields = list(map(self._real, fields, parameters))
        for parameter, field in zip(parameters, fields, strict=False):
            self._fields[parameter.name], self._locations[parameter.name] = field, location_of(field.span)
        values = self.rows.bind(fields, parameters, row.span, usage).values
        self.echo += [f"{each.name:16}{field.span.text}" for each, field in zip(parameters, fields, strict=True)]
        return values
