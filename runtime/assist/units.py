"""The unit of a value on one line, which on many of PROPID's lines goes by a code beside it."""

from collections.abc import Mapping
from typing import Any

from windlang.runtime.declare.parameters import ANY_UNIT, Parameter
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.formats.common.numbers import parse_number


def unit_on_line(parameter: Parameter, written: Mapping[Parameter, str]) -> str | None:
    """Empty if it has none. None if it goes by a value that is not written out, or not yet."""
    by_name = {each.name: each for each in written}

    def other(name: str) -> Any:
        return by_name[name].convert(parse_number(written[by_name[name]]))

    try:
        unit = parameter.unit_given(other)
    except (KeyError, WindlangError):
        return None
    return "" if unit in ("-", ANY_UNIT) else unit
