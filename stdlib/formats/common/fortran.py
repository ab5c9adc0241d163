"""Fortran's edit descriptors for real numbers: F, E, D, ES, EN and G (ISO/IEC 1539-1:2018, section 13.7)."""

import math
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.formats.common.digits import fill_exponential, fill_fixed

_DESCRIPTOR = re.compile(r"(1P,?)?(ES|EN|[FEDG])([0-9]{1,3})\.([0-9]{1,3})(?:E([1-9]))?")
_WIDEST = 99
_MOST_DECIMALS = 17  # whose digits still fit a 64-bit integer
_VALUES_IN_CACHE = 60_000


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
    blocks = list(format_blocks(columns, formats, separator, line_end))
    return Formatted(b"".join(block.text for block in blocks), sum(block.overflowed for block in blocks))


def format_blocks(
    columns: Sequence[ArrayLike],
    formats: NumberFormat | Sequence[NumberFormat],
    separator: str = "",
    line_end: str = "\n",
) -> Iterator[Formatted]:
    """The text of `format_rows` in pieces, so that a long table can go to a file without being held whole."""
    each = [formats] * len(columns) if isinstance(formats, NumberFormat) else formats
    arrays = [np.asarray(column, dtype=np.float64) for column in columns]
    runs = [(layout, len(list(alike))) for layout, alike in groupby(each)]
    step = max(1, _VALUES_IN_CACHE // max(1, len(arrays)))
    for start in range(0, len(arrays[0]) if arrays else 0, step):
        yield _format_block(np.array([array[start : start + step] for array in arrays]), runs, separator, line_end)


def _format_block(values: Floats, runs: list[tuple[NumberFormat, int]], separator: str, line_end: str) -> Formatted:
    """`values` has a row for each column, and `runs` counts the neighbouring columns that share a format."""
    length = sum((layout.width + len(separator)) * count for layout, count in runs) - len(separator)
    planes = np.empty((length + max(len(separator), len(line_end)), values.shape[1]), np.uint8)
    position = overflowed = 0
    for layout, count in runs:
        pitch = layout.width + len(separator)
        cells = planes[position : position + pitch * count].reshape(count, pitch, -1).transpose(1, 0, 2)
        cells[layout.width :] = _characters(separator)[:, None, None]
        overflowed += _fill(cells[: layout.width], values[:count], layout)
        values, position = values[count:], position + pitch * count
    planes[length : length + len(line_end)] = _characters(line_end)[:, None]
    return Formatted(np.ascontiguousarray(planes[: length + len(line_end)].T).tobytes(), overflowed)


def _fill(planes: NDArray[np.uint8], values: Floats, layout: NumberFormat) -> int:
    """Write values into a plane for each character position, and count those that overflow."""
    if layout.style == "F":
        done = fill_fixed(planes, values, layout.decimals)
    elif layout.style in ("E", "D", "ES") and layout.decimals <= _MOST_DECIMALS:
        done = fill_exponential(
            planes,
            values,
            layout.decimals,
            whole_digits=int(layout.style == "ES"),
            letter=layout.style[0],
            exponent_digits=layout.exponent_digits or 2,
        )
    else:
        done = np.zeros(values.shape, bool)
    if done.all():
        return 0
    # A channel that is missing or constant needs only one call.
    distinct, places = np.unique(values[~done].view(np.int64), return_inverse=True)
    texts = _characters("".join(map(layout.format, distinct.view(np.float64).tolist())))
    cells = texts.reshape(-1, layout.width)[places]
    planes[:, ~done] = cells.T
    return int(np.count_nonzero(cells[:, 0] == ord("*")))


def _characters(text: str) -> NDArray[np.uint8]:
    return np.frombuffer(text.encode("ascii"), np.uint8)


def _digits(value: float, count: int) -> tuple[str, int]:
    """The first `count` digits after rounding, and the power of ten of the first."""
    mantissa, _, exponent = f"{abs(value):.{count - 1}e}".partition("e")
    return mantissa.replace(".", ""), int(exponent)
