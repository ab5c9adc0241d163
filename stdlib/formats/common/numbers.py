"""How every input file spells a number: with an exponent in E or D, and with a hyphen or a Unicode minus."""

import math
import re

# P stands for the decimal mark. Fortran drops the E before an exponent of three digits: 1.5-100.
_SPELLING = r"[-+−]?(?:[0-9]P[0-9]++[-+−][0-9]{3}|(?:[0-9]++(?:P[0-9]*+)?|P[0-9]++)(?:[EeDd][-+−]?[0-9]++)?)"
WITH_POINT = _SPELLING.replace("P", r"\.")
WITH_POINT_OR_COMMA = _SPELLING.replace("P", "[.,]")

_NUMBER = re.compile(WITH_POINT)
_BARE_EXPONENT = re.compile(r"(?<=[0-9])(?=[-+])")
_AS_PYTHON = str.maketrans("Dd−", "ee-")


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def parse_number(text: str) -> float:
    """The value of a number with a decimal point, or NaN for any other text."""
    return float(_BARE_EXPONENT.sub("e", text.translate(_AS_PYTHON))) if is_number(text) else math.nan
