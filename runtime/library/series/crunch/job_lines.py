"""Reads a job's lines the Fortran list-directed way, and notes the channels that they name."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from windlang.lang import nodes
from windlang.lang.nodes import Expression, Row
from windlang.runtime.declare.parameters import Number, Parameter, Whole
from windlang.runtime.places import error_at, location_of
from windlang.runtime.session.positional_lines import LostPlaceError, PositionalLines
from windlang.runtime.session.rows import Rows, RowsExhaustedError
from windlang.stdlib.crunch.job import Heading
from windlang.stdlib.errors import Location, WindlangError

_Item = TypeVar("_Item")
_OUT_OF_STEP = "a line above may be missing or extra, or a count wrong"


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


class Lines(PositionalLines):
    def __init__(self, rows: Rows) -> None:
        super().__init__(rows)
        self.references: list[Reference] = []
        self.echo: list[str] = []
        self._fields: dict[str, Expression] = {}

    def take(self, *parameters: Parameter, spare: int = 0) -> list[Any]:
        """One value for each parameter, from one line. It may hold `spare` more that are not needed."""
        usage = " ".join(parameter.name for parameter in parameters)
        row = self._next_filled(usage)
        values = [*row.values, *self._continuation(len(parameters) - len(row.values))]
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
            yield from ((field, row) for field in row.values)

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

    def _continuation(self, missing: int) -> Sequence[Expression]:
        """A list-directed read runs on. Only a line of just the missing values is taken, so no row borrows."""
        row = self.rows.peek()
        if missing <= 0 or row is None or len(row.values) != missing or _is_divider(row):
            return ()
        return self.rows.next("").values

    def _next_filled(self, what: str) -> Row:
        """A list-directed read passes over empty lines."""
        row = self.rows.next(what)
        while not row.values:
            row = self.rows.next(what)
        if _is_divider(row):
            raise LostPlaceError(f"expected {what}, found a divider", _OUT_OF_STEP, location_of(row.span))
        return row

    def _bound(self, fields: Sequence[Expression], parameters: Sequence[Parameter], row: Row, usage: str) -> list[Any]:
        for parameter, field in zip(parameters, fields, strict=False):
            self._fields[parameter.name], self._locations[parameter.name] = field, location_of(field.span)
        values = self.rows.bind(fields, parameters, row.span, usage).values
        self.echo += [f"{each.name:16}{field.span.text}" for each, field in zip(parameters, fields, strict=True)]
        return values
