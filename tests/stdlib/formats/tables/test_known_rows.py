"""The reader that Crunch jobs use, where the rows are given."""

import pytest

from windlang import WindlangError
from windlang.stdlib.formats.tables.known_rows import read_columns


def columns_in(folder, text, **rows):
    path = folder / "run.dat"
    path.write_text(text, encoding="latin-1")
    warnings = []
    titles, units, values = read_columns(path, warn=lambda message, *_: warnings.append(message), **rows)
    return titles, units, values.T.tolist(), warnings


def test_the_given_rows_are_used_whatever_stands_between(tmp_path):
    text = "1 2\nTime Load\n9 9\n(s) (kN·m)\n\n0 1.5\n\n1,2.5D0\n"
    found = columns_in(tmp_path, text, title_row=2, unit_row=4, first_data_row=5)
    assert found == (("Time", "Load"), ("(s)", "(kN·m)"), [[0, 1.5], [1, 2.5]], [])


def test_further_columns_are_ignored_even_text(tmp_path):
    found = columns_in(tmp_path, "0 1 2\n3 4 five\n6 7\n", count=2)
    assert found == (("Chan001", "Chan002"), ("", ""), [[0, 1], [3, 4], [6, 7]], [])


def test_a_cut_last_row_is_dropped_with_a_warning(tmp_path):
    assert columns_in(tmp_path, "0 1\n2 3\n4")[2:] == ([[0, 1], [2, 3]], ["the last row is cut short, and is left out"])


def test_titles_that_do_not_match_the_columns_are_reported(tmp_path):
    titles, _, _, warnings = columns_in(tmp_path, "Time\n0 1\n", title_row=1, first_data_row=2)
    assert (titles, warnings) == (("Time", "Chan002"), ["there are 1 titles for 2 columns"])


@pytest.mark.parametrize(
    ("text", "rows", "line"),
    [
        ("0 1\n2\n3\n4 5\n6 7\n", {}, 2),
        ("Time Load\n0 1\n2 3\n", {}, 1),
        ("0 1\n2 3\n", {"count": 10**12}, 1),
        ("0 1\n", {"first_data_row": 5}, None),
    ],
)
def test_a_short_row_never_borrows_and_text_is_refused(tmp_path, text, rows, line):
    with pytest.raises(WindlangError) as caught:
        columns_in(tmp_path, text, **rows)
    assert caught.value.line == line
