"""Parses blocks of plain numbers on whole arrays, to the same bits as Python's `float`.

A block is turned into planes: one array for each character position, with an item for each cell. Digits build an
integer mantissa, and one multiplication or division by an exact power of ten then rounds correctly (W. D. Clinger,
1990, "How to read floating point numbers accurately"). Whatever does not fit that is left to slower parsers.
"""

import io
import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from windlang.stdlib.arrays import Bools, Floats
from windlang.stdlib.formats.tables.text.cells import Separator

Bytes: TypeAlias = NDArray[np.uint8]

_BLANK, _PLUS, _MINUS, _POINT, _ZERO, _NEWLINE, _TAB = b" +-.0\n\t"
_LOWER_CASE = 0x20
_MOST_DIGITS = 15  # any integer this long is exact as a float
_LARGEST_POWER = 22  # as is any power of ten up to this
EXACT_POWERS = np.array([float(10**power) for power in range(_LARGEST_POWER + 1)])
_SIGNED_POWERS = np.column_stack([EXACT_POWERS, -EXACT_POWERS]).ravel()
_LONGEST_CELL = 22
_FIXED_CELL = re.compile(rb"( {0,40}0{1,40})(\.0*)?(?:([EeDd]) (0{1,3}))?")
_AS_OUTLINE = bytes.maketrans(b"123456789+-", b"000000000  ")
_NUMBER_CHARACTERS = b"0123456789+-.EeNnAa"


class _Field(NamedTuple):
    """The characters of one fixed-width cell."""

    lead: int  # blanks, a sign and the whole part
    decimals: int  # -1 if there is no point
    letter: bytes
    exponent_digits: int
    gap: bytes  # what comes before it: padding and a separator
    may_open_with: bytes  # where blanks part the cells; empty for no such rule

    @property
    def pitch(self) -> int:
        return len(self.gap) + self.lead + self.decimals + 1 + (self.exponent_digits + 2 if self.letter else 0)


def parse_block(block: bytes, separator: Separator) -> Floats | None:
    """A row of values for each column of whole lines, or None if they hold more than plain numbers."""
    if separator is Separator.BLANKS_OR_COMMAS:
        return None
    if not block.endswith(b"\n"):
        block += b"\r\n" if b"\r\n" in block else b"\n"
    for parse in (_fixed_width, _ragged, _by_numpy):
        if (values := parse(block, separator)) is not None:
            return values
    return None


def _fixed_width(block: bytes, separator: Separator) -> Floats | None:
    length = block.index(b"\n") + 1
    if len(block) % length or not (layout := _fields(block[:length].translate(_AS_OUTLINE), separator)):
        return None
    runs, ending = layout
    rows = np.frombuffer(block, np.uint8).reshape(-1, length)
    planes = np.ascontiguousarray(rows.T)
    if not _are(planes[length - len(ending) :], ending):
        return None
    parts, start = [], 0
    for field, count in runs:
        stop = start + field.pitch * count
        part = _fixed_cells(planes[start:stop].reshape(count, field.pitch, -1).transpose(1, 0, 2), field)
        if part is None:
            return None
        parts.append(part)
        start = stop
    return np.concatenate(parts)


@lru_cache(maxsize=8)
def _fields(line: bytes, separator: Separator) -> tuple[list[tuple[_Field, int]], bytes] | None:
    """The runs of like cells in the outline of a line, where digits are 0 and signs are blanks, and what ends it."""
    gap_pattern = re.compile(b" *" + re.escape(separator.encode()) if separator.is_mark else b"\t*")
    fields: list[_Field] = []
    position = 0
    while line[position:].strip(b" \r\n"):
        gap = gap_pattern.match(line, position) if fields else re.match(b"", b"")
        cell = _FIXED_CELL.match(line, position + len(gap[0])) if gap else None
        if not gap or not cell:
            return None
        opening = b""
        if fields and not gap[0]:
            opening = b" +-" if fields[-1].exponent_digits > 1 and len(cell[1]) == 2 and cell[2] else b" "
        field = _Field(len(cell[1]), len(cell[2] or b"") - 1, cell[3] or b"", len(cell[4] or b""), gap[0], opening)
        fields.append(field)
        position = cell.end()
    runs = [(field, len(list(alike))) for field, alike in groupby(fields)]
    return (runs, line[position:]) if runs else None


def _are(planes: Bytes, characters: bytes) -> bool:
    return all((plane == character).all() for plane, character in zip(planes, characters, strict=True))


def _fixed_cells(planes: Bytes, field: _Field) -> Floats | None:
    """The values of cells that all follow one pattern, or None if any does not."""
    gap, planes = planes[: len(field.gap)], planes[len(field.gap) :]
    point, end = field.lead, field.lead + field.decimals + 1
    valid = np.ones(planes.shape[1:], bool)
    if field.may_open_with:
        valid = np.logical_or.reduce([planes[0] == character for character in field.may_open_with])
    digits, negative, after_blanks = [], np.zeros_like(valid), np.ones_like(valid)
    for plane in planes[: point - 1]:
        digit = plane - _ZERO
        is_digit, is_blank, is_minus = digit < 10, plane == _BLANK, plane == _MINUS
        valid &= is_digit | (after_blanks & (is_blank | is_minus | (plane == _PLUS)))
        negative |= is_minus
        after_blanks = is_blank
        if is_digit.any():
            digits.append(digit * is_digit)
    certain = [plane - _ZERO for plane in (planes[point - 1], *planes[point + 1 : end])]
    exponent_digits = [plane - _ZERO for plane in planes[end + 2 :]]
    marks = _are(gap, field.gap) and (field.decimals < 0 or _are(planes[point : point + 1], b"."))
    if not marks or len(digits + certain) > _MOST_DIGITS or any(each.max() > 9 for each in certain + exponent_digits):
        return None
    power = np.full(1, -max(field.decimals, 0), np.int16)
    if field.letter:
        sign = planes[end + 1]
        valid &= (planes[end] == field.letter[0]) & ((sign == _PLUS) | (sign == _MINUS))
        # The comma lies between the two signs in ASCII.
        power = power + _integer(exponent_digits).astype(np.int16) * (ord(",") - sign.view(np.int8))
    if not valid.all():
        return None
    mantissa = _integer(digits + certain)
    values, exact = _scaled(mantissa, power, negative)
    if exact is not None:
        inexact = ~np.broadcast_to(exact, values.shape)
        powers = np.broadcast_to(power, values.shape)[inexact].tolist()
        sizes = [float(f"{whole}e{power}") for whole, power in zip(mantissa[inexact].tolist(), powers, strict=True)]
        values[inexact] = np.copysign(sizes, values[inexact])
    return values


def _integer(digits: Sequence[NDArray[Any]]) -> NDArray[Any]:
    """The number that planes of digits spell. Pairs are joined first, to stay in narrow types for longest."""
    for base, wider in ((10, np.uint8), (100, np.uint16), (10**4, np.uint32), (10**8, np.uint64)):
        odd = len(digits) % 2
        pairs = zip(digits[odd::2], digits[odd + 1 :: 2], strict=True)
        digits = [*digits[:odd], *(np.multiply(high, base, dtype=wider) + low for high, low in pairs)]
    return digits[0]


def _scaled(mantissa: NDArray[Any], power: NDArray[np.int16], negative: Bools) -> tuple[Floats, Bools | None]:
    """The values, and which of them are exact, or None if all are."""
    lowest, highest = power.min(), power.max()
    exact = np.abs(power) <= _LARGEST_POWER if max(highest, -lowest) > _LARGEST_POWER else None
    down = -power if highest <= 0 and exact is None else np.clip(-power, 0, _LARGEST_POWER)
    values: Floats = _SIGNED_POWERS.take(2 * down + negative, mode="wrap")
    np.divide(mantissa, values, out=values)
    if highest > 0:
        values *= EXACT_POWERS.take(power, mode="clip")
    return values, exact


def _ragged(block: bytes, separator: Separator) -> Floats | None:
    if separator.is_mark and b" " in block:
        return None
    lines = block.replace(b"\r\n", b"\n") if b"\r" in block else block
    text = np.frombuffer(b"".join((b"\n", lines, b"\n" * _LONGEST_CELL)), np.uint8)
    edges = _cell_edges(text[:-_LONGEST_CELL], separator)
    if edges is None:
        return None
    starts, lengths, width = edges
    if not 0 < lengths.max() <= _LONGEST_CELL or lengths.mean() > _MOST_DIGITS + 1:
        return None
    values, parsed = _ragged_cells(text, starts, lengths.astype(np.uint8))
    others = np.flatnonzero(~parsed & (lengths > 0))
    cells = [
        text[start : start + length].tobytes() for start, length in zip(starts[others], lengths[others], strict=True)
    ]
    if b"".join(cells).translate(None, _NUMBER_CHARACTERS):
        return None
    try:
        values[others] = list(map(float, cells))
    except ValueError:
        return None
    values[lengths == 0] = np.nan
    return values.reshape(-1, width).T


def _cell_edges(text: Bytes, separator: Separator) -> tuple[NDArray[np.intp], NDArray[np.intp], int] | None:
    """Where each cell starts, its length, and the cells in a row; or None if the rows differ in that."""
    is_newline = text == _NEWLINE
    newlines = np.flatnonzero(is_newline)
    if separator.is_mark:
        bounds = np.flatnonzero(is_newline | (text == ord(separator)))
        starts, stops = bounds[:-1] + 1, bounds[1:]
    else:
        is_gap = is_newline | (text == _BLANK) | (text == _TAB)
        bounds = np.flatnonzero(is_gap[1:] != is_gap[:-1]) + 1
        starts, stops = bounds[0::2], bounds[1::2]
    width, odd = divmod(len(starts), len(newlines) - 1)
    if odd or not width or (starts[::width] <= newlines[:-1]).any() or (stops[width - 1 :: width] > newlines[1:]).any():
        return None
    is_blank_row = np.diff(newlines) <= width  # nothing but separators
    return None if is_blank_row.any() else (starts, stops - starts, width)


def _ragged_cells(text: Bytes, starts: NDArray[np.intp], lengths: Bytes) -> tuple[Floats, Bools]:
    """Cells of any layout, read from left to right, and which of them were well formed and are exact."""
    digits, decimals, exponent_digits = np.zeros((3, len(starts)), np.uint8)
    after_point, in_exponent, negative_exponent = np.zeros((3, len(starts)), bool)
    valid, sign_allowed = np.ones((2, len(starts)), bool)
    mantissa_planes, exponent_planes = [], []
    for position in range(lengths.max()):
        is_within = lengths > position
        plane = text[position:].take(starts, mode="wrap") * is_within.view(np.uint8)
        digit = plane - _ZERO
        is_digit, is_point, is_minus = digit < 10, plane == _POINT, plane == _MINUS
        is_letter = (plane | _LOWER_CASE) == ord("e")
        is_sign = sign_allowed & (is_minus | (plane == _PLUS))
        valid &= ~is_within | is_digit | is_sign | (~in_exponent & (is_letter | (is_point & ~after_point)))
        if position == 0:
            negative = is_minus
        in_mantissa = is_digit & ~in_exponent
        mantissa_planes.append((digit, in_mantissa))
        digits += in_mantissa.view(np.uint8)
        decimals += (in_mantissa & after_point).view(np.uint8)
        if position == 0 or in_exponent.any():
            exponent_planes.append((digit, is_digit & in_exponent))
            exponent_digits += (is_digit & in_exponent).view(np.uint8)
            negative_exponent |= is_minus & in_exponent
        after_point |= is_point
        in_exponent |= is_letter
        sign_allowed = is_letter
    valid &= (digits > 0) & (digits <= _MOST_DIGITS) & ((exponent_digits > 0) == in_exponent) & (exponent_digits <= 3)
    exponent = _integer_with_gaps(exponent_planes).astype(np.int16) * valid
    power = exponent * (1 - 2 * negative_exponent.view(np.int8)) - decimals
    values, exact = _scaled(_integer_with_gaps(mantissa_planes), power, negative)
    return values, valid if exact is None else valid & exact


def _integer_with_gaps(planes: list[tuple[Bytes, Bools]]) -> NDArray[Any]:
    """As `_integer`, where each plane also says which of its items are digits of the number."""
    parts = [(digit * counts.view(np.uint8), 9 * counts.view(np.uint8) + 1) for digit, counts in planes]
    for wider in (np.uint8, np.uint16, np.uint32, np.uint64, np.uint64):
        odd = len(parts) % 2
        parts[odd:] = [
            (np.multiply(high, base, dtype=wider) + low, np.multiply(high_base, base, dtype=wider))
            for (high, high_base), (low, base) in zip(parts[odd::2], parts[odd + 1 :: 2], strict=True)
        ]
    return parts[0][0]


def _by_numpy(block: bytes, separator: Separator) -> Floats | None:
    """For numbers with all their 17 digits, padded cells and blank lines."""
    if block.translate(None, _NUMBER_CHARACTERS + b" \t\r\n" + separator.encode()) or block.isspace():
        return None
    try:
        delimiter = separator.value if separator.is_mark else None
        return np.loadtxt(io.StringIO(block.decode(), newline=None), delimiter=delimiter, comments=None, ndmin=2).T
    except ValueError:
        return None
