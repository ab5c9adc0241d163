import math

import pytest

from windlang.stdlib.formats.common.numbers import is_number, parse_number


@pytest.mark.parametrize(
    ("text", "value"),
    [("1.5-100", 1.5e-100), ("-2.0+101", -2e101), ("−3.5", -3.5), ("1.0D−03", 0.001), (".5", 0.5), ("+7.", 7.0)],
)
def test_fortran_and_typeset_spellings(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize("text", ["", "10-2", "1,5", "1_000", "nan", "inf", "1e", "٣"])
def test_other_text_is_no_number(text):
    assert not is_number(text)
    assert math.isnan(parse_number(text))
