"""`windlang eval`, and the values of --set. Neither needs a session."""

from argparse import Namespace
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from windlang.runtime.embed.expression import Expression, value_of
from windlang.runtime.values.model import Value, shown, text_of
from windlang.shell.streams import Streams
from windlang.stdlib.errors import Location, StrictError, Warn, WindlangError, render
from windlang.stdlib.table import Table


def evaluate(options: Namespace, streams: Streams) -> bool:
    expression = Expression(options.expression.removeprefix(" "), options.limits)
    table = None
    if options.data is not None:
        from windlang.stdlib.formats.common.text import find_file
        from windlang.stdlib.formats.tables.data_files import read_table

        table = read_table(find_file(options.data, Path()), warn=_warner(streams, options))
    value = expression.evaluate(table, given_values(options, streams, table), _warner(streams, options))
    if lines := list(_plain_lines(value)):
        streams.out.line("\n".join(lines))
    return True


def given_values(options: Namespace, streams: Streams, table: Table | None = None) -> dict[str, Value]:
    """The variables of --set. A value is plain text unless it is an expression whose names are all known."""
    values: dict[str, Value] = {}
    for name, text in options.set:
        try:
            expression = Expression(text, options.limits)
        except WindlangError:
            values[name] = text
            continue
        try:
            values[name], _ = value_of(expression, table, values, _warner(streams, options))
        except WindlangError as error:
            if all(each in values or (table is not None and each in table) for each in expression.inputs):
                error.location = error.location and error.location._replace(path=f"<--set {name}>")
                raise
            values[name] = text
    return values


def _warner(streams: Streams, options: Namespace) -> Warn:
    def warn(message: str, hint: str = "", location: Location | None = None) -> None:
        if options.strict:
            raise StrictError(message, hint, location)
        streams.diagnose(render("warning", message, hint, location))

    return warn


def _plain_lines(value: Value) -> Iterator[str]:
    if isinstance(value, Table):
        yield "\t".join(value.titles)
        yield from map(_row, zip(*(column.tolist() for column in value.columns), strict=True))
    elif isinstance(value, np.ndarray):
        yield from map(_row if value.ndim > 1 else _exact, value.tolist())
    elif isinstance(value, float | bool | str):
        yield _exact(value)
    else:
        for part in value if type(value) is tuple else shown(value):
            yield from _plain_lines(part)


def _row(values: Iterable[float | bool | str]) -> str:
    return "\t".join(map(_exact, values))


def _exact(value: float | bool | str) -> str:
    """A number as the shortest text that reads back as it."""
    return repr(value + 0.0).removesuffix(".0") if type(value) is float and value == value else text_of(value)
