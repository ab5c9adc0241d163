"""SORT, of an array or of a table's rows."""

import numpy as np

from windlang.runtime.declare.declarations import function
from windlang.runtime.declare.parameters import ANY_UNIT, ArrayOrTable, Flag, Parameter
from windlang.runtime.declare.results import Like
from windlang.runtime.evaluate.context import Context
from windlang.runtime.library.core.current_table import channel_number
from windlang.runtime.values.model import Value
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.table import Column, Table


@function(
    "SORT",
    ArrayOrTable("x", unit=ANY_UNIT, missing=True),
    Parameter(
        "by",
        unit=ANY_UNIT,
        default=None,
        about="a channel's title or number, a list of titles, or a value for each row",
    ),
    Flag("descending", default=False),
    gives=Like("x"),
    example='PRINT SORT([3, 1, 2])\nPRINT SORT(TABLE(run=[1, 2, 3], load=[5.2, 7.9, 6.1]), "load", descending=TRUE)',
)
def sort(context: Context, rows: Column | Table, by: Value | None, descending: bool) -> Column | Table:
    """An array in rising order, or a table's rows in the rising order of a channel. Missing values come last.

    Equal rows keep their order, unless a further title in `by` tells them apart. Text sorts by its numbers, so run2
    comes before run10.
    """
    if by is None and isinstance(rows, Table):
        example = f'SORT(table, "{rows.titles[-1] if rows.titles else "title"}")'
        raise WindlangError("a table is sorted by a channel", f"name it: {example}")
    if isinstance(rows, np.ndarray) and by is None and not descending:
        return np.sort(rows)
    keys = by if type(by) is tuple and by else (rows if by is None else by,)
    context.limits.check("array", len(rows) * len(keys), "values")
    order = np.lexsort([_ranks(_key(rows, key), descending) for key in reversed(keys)])
    return rows.with_rows(order) if isinstance(rows, Table) else rows[order]


def _key(rows: Column | Table, key: Value) -> Column:
    if isinstance(key, np.ndarray):
        if len(key) != len(rows):
            hint = "give a value for each row; several channels go by their titles"
            raise WindlangError(f"by has {len(key)} values, but there are {len(rows)} rows", hint, argument="by")
        return key
    if not isinstance(rows, Table):
        raise WindlangError("an array has no channels to sort by", "give an array as long as it", argument="by")
    return rows[channel_number(rows, key)]


def _ranks(key: Column, descending: bool) -> Column:
    ranks = _text_ranks(key) if key.dtype.kind == "U" else key.astype(np.float64)
    return -ranks if descending else ranks


def _text_ranks(texts: Column) -> Column:
    from windlang.stdlib.series.file_set import natural_order

    distinct, places = np.unique(texts, return_inverse=True)
    order = sorted(range(len(distinct)), key=lambda at: natural_order(str(distinct[at]).casefold()))
    return np.where(texts == "", np.nan, np.argsort(order)[places])
