import numpy as np
import pytest
from support.tables import outb, read, rows_of

from windlang import WindlangError

STORED = [[3, 10], [-1, -20], [5, 0]]
VALUES = [[5.0, 1, 3], [5.5, -1, 0], [6.0, 2, 2]]


@pytest.mark.parametrize(
    "content",
    [
        outb(1, STORED, timing=(4.0, -30.0), times=(-10, -8, -6)),
        outb(2, STORED),
        outb(3, [row[1:] for row in VALUES]),
        outb(4, STORED),
        outb(2, STORED) + b"\0\0",
    ],
    ids=["packed times", "packed", "unpacked", "long names", "spare bytes"],
)
def test_every_layout_is_told_by_content(tmp_path, content):
    table, warnings = read(tmp_path, content, "misnamed.csv")
    assert table.titles == ("Time", "RootMyb1_long" if content[0] == 4 else "RootMyb1", "Pitch")
    assert (table.units, rows_of(table), warnings) == (("s", "kN·m", "deg"), VALUES, [])


@pytest.mark.parametrize("scale", [np.nan, 0.0, np.inf])
def test_a_channel_with_no_usable_scale_is_missing(tmp_path, scale):
    table, warnings = read(tmp_path, outb(2, STORED, scales=(scale, 10.0)))
    assert np.isnan(table["RootMyb1"]).all()
    assert table["Pitch"].tolist() == [3, 0, 2]
    assert warnings[0][0].endswith("missing: RootMyb1")


def test_times_that_do_not_rise_and_uncounted_rows_are_reported(tmp_path):
    assert "do not rise" in read(tmp_path, outb(1, STORED, times=(1, 1, 2)))[1][0][0]
    assert "after the 2 rows" in read(tmp_path, outb(2, STORED, rows=2))[1][0][0]


@pytest.mark.parametrize("rows", [4, 2**31 - 1, 2**31])
@pytest.mark.parametrize("file_id", [1, 2, 3, 4])
def test_a_false_count_of_rows_is_refused_before_allocating(tmp_path, file_id, rows):
    with pytest.raises(WindlangError, match="cut short or damaged"):
        read(tmp_path, outb(file_id, STORED, rows=rows))


def test_a_file_cut_anywhere_is_refused(tmp_path):
    content = outb(4, STORED)
    for length in range(2, len(content)):
        with pytest.raises(WindlangError, match="cut short"):
            read(tmp_path, content[:length])
