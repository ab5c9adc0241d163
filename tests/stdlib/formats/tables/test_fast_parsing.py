"""The array parsers against Python's float, and against the cell-by-cell reader."""

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from support.tables import read

import windlang
from windlang.stdlib.formats.tables.text import blocks, body, source
from windlang.stdlib.formats.tables.text.cells import Separator

RANDOM = np.random.default_rng(5)
WIDE = RANDOM.normal(size=(300, 4)) * 10.0 ** RANDOM.integers(-40, 40, (300, 4))
WIDE[:2] = [[0.0, -0.0, 1e22, 1e23], [1e-22, 1e-23, 1, -1]]
USUAL = RANDOM.normal(size=(300, 4)) * 10.0 ** RANDOM.integers(-3, 4, (300, 4))


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize("separator", [Separator.TAB, Separator.COMMA, Separator.BLANKS])
@pytest.mark.parametrize(
    ("parse", "layouts", "values"),
    [
        (blocks._fixed_width, ["12.5E"] * 4, WIDE),
        (blocks._fixed_width, ["+22.14e"] * 4, WIDE),
        (blocks._fixed_width, ["10.3f", "7.0f", "10.3E", "16.8f"], USUAL),
        (blocks._ragged, [".6g"] * 4, WIDE),
        (blocks._ragged, [".3f", ".0f", "+.2E", ".16g"], USUAL),
        (blocks._by_numpy, [".17g"] * 4, WIDE),
    ],
)
def test_each_parser_gives_the_bits_of_float(parse, layouts, values, separator, line_end):
    cells = [[format(value, layout) for value, layout in zip(row, layouts, strict=True)] for row in values]
    block = "".join(separator.join(row) + line_end for row in cells).encode()
    assert parse(block, separator).T.tobytes() == np.array([list(map(float, row)) for row in cells]).tobytes()


def test_fixed_width_numbers_may_touch():
    block = b" 1.50E+00-2.50D-01\n-3.00E+01 4.00D+00\n"
    assert blocks._fixed_width(block, Separator.BLANKS).T.tolist() == [[1.5, -0.25], [-30, 4]]


def outcome(folder, content):
    try:
        table, warnings = read(folder, content)
    except windlang.WindlangError as error:
        return error.message, error.line
    return table.titles, [[repr(value) for value in column.tolist()] for column in table.columns], warnings


@settings(
    derandomize=True,
    deadline=None,
    max_examples=int(__import__("os").environ.get("N", 60)),
    suppress_health_check=list(HealthCheck),
)
@given(
    layout=st.sampled_from(["10.3E", "8.2f", "5.0f", ".4g"]),
    separator=st.sampled_from(["\t", ",", " ", ";", ""]),
    edits=st.lists(st.tuples(st.integers(0, 400), st.sampled_from(" +-.,;eED09*\t\n\r_n#")), max_size=3),
    block_bytes=st.sampled_from([1, 70, 1000]),
)
def test_damaged_rows_read_alike_on_both_paths(tmp_path, layout, separator, edits, block_bytes):
    text = list("".join(separator.join(format(value, layout) for value in row) + "\n" for row in USUAL[:6]))
    for position, character in edits:
        text[position % len(text)] = character
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(source, "_BLOCK_BYTES", block_bytes)
        fast = outcome(tmp_path, "".join(text))
        patch.setattr(body, "parse_block", lambda block, separator: None)
        assert fast == outcome(tmp_path, "".join(text))
