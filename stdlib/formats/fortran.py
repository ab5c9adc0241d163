"""Fortran's edit descriptors for real numbers: F, E, D, ES, EN and G (ISO/IEC 1539-1:2018, section 13.7)."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from windlang.stdlib.errors import WindlangError

_DESCRIPTOR = re.compile(r"(1P,?)?(ES|EN|[FEDG])([0-9]{1,3})\.([0-9]{1,3})(?:E([1-9]))?")
_WIDEST = 99


class NumberFormat(NamedTuple):
    style: str  # F, E, D, ES, EN or G
    width: int
    decimals: int
    exponent_digits: int | None = None

    def __str__(self) -> str:
        return f"{self.style}{self.width}.{self.decimals}{f'E{self.exponent_digits}' if self.exponent_digits else ''}"

    def format(self, value: float) -> str:
        """Exactly `width` characters: the value, or asterisks if it does not fit."""
        if math.isnan(value):
            text = "NaN"
        elif math.isinf(value):
            sign = "-" if value < 0 else ""
            text = sign + ("Infinity" if self.width >= len(sign) + 8 else "Inf")
        elif self.style == "F":
            text = f"{value:#.{self.decimals}f}"
        elif self.style == "G":
            text = self._general(value)
        else:
            text = self._with_exponent(value)
        if len(text) > self.width and self.decimals and self.style not in ("ES", "EN"):
            text = re.sub(r"^(-?)0\.", r"\1.", text)  # the zero before the point is optional
        return text.rjust(self.width) if 0 < len(text) <= self.width else "*" * self.width

    def _general(self, value: float) -> str:
        whole_digits = _digits(value, self.decimals)[1] + 1
        if not 0 <= whole_digits <= self.decimals:
            return self._with_exponent(value)
        return f"{value:#.{self.decimals - whole_digits}f}" + " " * ((self.exponent_digits or 2) + 2)

    def _with_exponent(self, value: float) -> str:
        """The text, or nothing if the exponent has too many digits."""
        if self.style == "ES":
            digits, exponent = _digits(value, self.decimals + 1)
            whole = 1
        elif self.style == "EN":
            digits, exponent = _digits(value, self.decimals + 1 + Decimal(value).adjusted() % 3)
            whole = 1 + exponent % 3
            digits, exponent = (digits + "0")[: whole + self.decimals], exponent - exponent % 3
        else:
            digits, exponent = _digits(value, self.decimals)
            digits, exponent, whole = "0" + digits, exponent + 1 if value else 0, 1
        places = self.exponent_digits or 2
        letter = "D" if self.style == "D" else "E"
        if abs(exponent) >= 10**places:
            if self.exponent_digits:
                return ""
            letter = ""  # a third digit takes the letter's place
        sign = "-" if math.copysign(1, value) < 0 else ""
        return f"{sign}{digits[:whole]}.{digits[whole:]}{letter}{exponent:+0{places + 1}d}"


class Formatted(NamedTuple):
    text: bytes  # ASCII
    overflowed: int  # values that became asterisks


def parse_format(text: str) -> NumberFormat:
    """Read a descriptor such as F11.4, ES12.5e2 or (1PE12.5)."""
    match = _DESCRIPTOR.fullmatch("".join(text.split()).strip("()").upper())
    if not match or (match[1] and match[2] != "E") or (match[5] and match[2] in "FD"):
        hint = "write F, E, ES, EN or G with a width and decimals, such as F11.4 or ES12.5E2"
        raise WindlangError(f"{text[:40]!r} is not a Fortran format for a real number", hint)
    style = "ES" if match[1] else match[2]
    parsed = NumberFormat(style, int(match[3]), int(match[4]), int(match[5]) if match[5] else None)
    if not parsed.decimals < parsed.width <= _WIDEST:
        raise WindlangError(f"the width of {parsed} must be more than its decimals, and at most {_WIDEST}")
    if parsed.decimals == 0 and style in ("E", "D", "G"):
        raise WindlangError(f"{parsed} leaves no room for a digit", "give it at least one decimal")
    return parsed


def format_rows(
    columns: Sequence[ArrayLike],
    formats: NumberFormat | Sequence[NumberFormat],
    separator: str = "",
    line_end: str = "\n",
) -> Formatted:
    """Equally long columns as lines of text, in one format or in one for each column."""
    each = [formats] * len(columns) if isinstance(formats, NumberFormat) else formats
    cells = [
        [layout.format(value) for value in np.asarray(column, dtype=np.float64).tolist()]
        for column, layout in zip(columns, each, strict=True)
    ]
    text = "".join(separator.join(row) + line_end for row in zip(*cells, strict=True))
    return Formatted(text.encode("ascii"), sum(cell[0] == "*" for column in cells for cell in column))


def _digits(value: float, count: int) -> tuple[str, int]:
    """The first `count` digits after rounding, and the power of ten of the first."""
    mantissa, _, exponent = f"{abs(value):.{count - 1}e}".partition("e")
    return mantissa.replace(".", ""), int(exponent)
