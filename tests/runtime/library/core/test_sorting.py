import numpy as np
import pytest
from numpy.testing import assert_array_equal

import windlang

TABLE = windlang.Table.of(
    [("row", "", [1, 2, 3, 4]), ("load", "kN", [5, np.nan, 2, 5]), ("file", "", ["run10", "run2", "", "Run3"])]
)


@pytest.mark.parametrize(
    ("arguments", "rows"),
    [
        ('"load"', [3, 1, 4, 2]),
        ("2, descending=TRUE", [1, 4, 3, 2]),
        ('["load", "file"]', [3, 4, 1, 2]),
        ('"file", descending=TRUE', [1, 4, 2, 3]),
        ("ABS(t.row - 2.9)", [3, 2, 4, 1]),
    ],
)
def test_a_table_sorts_stably_with_missing_values_last(arguments, rows):
    found = windlang.evaluate(f"SORT(t, {arguments})", t=TABLE)
    assert (found["row"].tolist(), found.units) == (rows, TABLE.units)


def test_an_array_sorts_by_itself_or_by_another():
    assert_array_equal(windlang.evaluate("SORT(t.load, descending=TRUE)", t=TABLE), [5, 5, 2, np.nan])
    assert_array_equal(windlang.evaluate("SORT([7, 8, 9], [2, 3, 1])"), [9, 7, 8])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [("t", "by a channel"), ('t, "lod"', "no channel titled"), ("t, [1, 2]", "2 values"), ("t.row, 1", "no channels")],
)
def test_a_missing_or_unfit_key_is_refused(arguments, message):
    with pytest.raises(windlang.WindlangError, match=message):
        windlang.evaluate(f"SORT({arguments})", t=TABLE)
