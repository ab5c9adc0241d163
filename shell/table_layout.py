"""Lays out tables. Piped, they are whole. On a terminal they are fitted to it, but no number is ever cut or wrapped."""

import math
import textwrap
from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from windlang.shell.streams import Stream
from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import counted, display_width
from windlang.stdlib.table import Column, Table

_DIGITS = 6  # significant, as a rule
_LEAST_DIGITS_ON_SCREEN = 3  # for a small number that shares its decimals with large ones
_MOST_DIGITS = 10
_MOST_ROWS = 120
_END_ROWS = 10  # shown at each end of a longer table
_MOST_SECTIONS = 3  # of a wide table, one below the other
_NARROWEST_PROSE = 24
_GAP = "  "


class _Printed(NamedTuple):
    """One channel as text."""

    title: str
    units: str
    cells: list[str]
    is_text: bool
    width: int

    def pad(self, text: str) -> str:
        blanks = " " * (self.width - display_width(text))
        return text + blanks if self.is_text else blanks + text


def show_table(table: Table, stream: Stream) -> None:
    if table.name or not table.columns:
        stream.line((table.name or "an empty table", "bold"))
    if not table.columns:
        return
    has_numbers = any(column.dtype.kind not in "UT" for column in table.columns)
    abridged = stream.is_terminal and has_numbers and len(table) > _MOST_ROWS
    rows = table.with_rows(np.r_[:_END_ROWS, -_END_ROWS:0]) if abridged else table
    channels = [_printed(*channel, stream, abridged) for channel in rows.channels()]
    sections = list(_sections(channels, stream.size.columns - 1)) if stream.is_terminal else [channels]
    for place, section in enumerate(sections[:_MOST_SECTIONS]):
        if place:
            stream.line()
        _show_section(section, stream)
    notes = [f"{len(table) - len(rows):,} of {len(table):,} rows"] if abridged else []
    if hidden := [each.title for section in sections[_MOST_SECTIONS:] for each in section if each is not channels[0]]:
        titles = ", ".join(hidden if len(hidden) <= 4 else [*hidden[:2], "...", hidden[-1]])
        notes.append(f"{len(hidden)} of {len(channels)} channels ({titles})")
    if notes:
        note = f"Left out: {' and '.join(notes)}. SELECT picks a part, and SAVE writes it all."
        stream.line((textwrap.fill(note, stream.size.columns), "dim"))
    elif not len(table):
        stream.line((counted(0, "row"), "dim"))


def format_numbers(values: Floats, least_digits: int = _DIGITS) -> list[str]:
    """A channel's numbers, with the same decimals throughout if that leaves each its `least_digits`."""
    decimals = _shared_decimals(values[np.isfinite(values) & (values != 0)], least_digits)
    layout = f"z.{_DIGITS}g" if decimals is None else f"z.{decimals}f"
    return [format(value, layout) if value == value else "NaN" for value in values.tolist()]


def _shared_decimals(values: Floats, least_digits: int) -> int | None:
    if not values.size:
        return 0
    sizes = np.abs(values)
    before_point, smallest = (math.floor(math.log10(size)) + 1 for size in (sizes.max(), sizes.min()))
    room = _MOST_DIGITS - max(before_point, 1)
    needed = max(0, _DIGITS - before_point, least_digits - smallest)
    # Values that were typed or stepped, such as times, end sooner than that or just after, and are shown exactly.
    for decimals in range(min(needed + 2, room) + 1):
        if np.all(np.abs(values - values.round(decimals)) <= 1e-12 * sizes):
            return decimals
    return needed if needed <= room else None


def _printed(title: str, units: str, values: Column, stream: Stream, abridged: bool) -> _Printed:
    def fit(text: str) -> str:
        return stream.fit(text.replace("\n", " ").replace("\t", " "))

    is_text = values.dtype.kind in "UT"
    least_digits = _LEAST_DIGITS_ON_SCREEN if stream.is_terminal else _DIGITS
    cells = [fit(cell) for cell in values.tolist()] if is_text else format_numbers(values, least_digits)
    if abridged:
        cells.insert(_END_ROWS, "...")
    title, units = fit(title), fit(f"({units})" if units else "")
    return _Printed(title, units, cells, is_text, max(map(display_width, (title, units, *cells))))


def _span(channels: list[_Printed]) -> int:
    return sum(channel.width + len(_GAP) for channel in channels) - len(_GAP)


def _sections(channels: list[_Printed], width: int) -> Iterator[list[_Printed]]:
    """Groups of channels that fit the width. Each starts with the first channel, which tells the rows apart."""
    first, last = channels[0], channels[-1]
    room = width - _span(channels) + last.width
    if last.is_text and last.width > room >= max(
        _NARROWEST_PROSE, display_width(last.title), display_width(last.units)
    ):
        yield [*channels[:-1], last._replace(width=room)]
        return
    section = [first]
    for channel in channels[1:]:
        if _span([*section, channel]) > width:
            yield section
            section = [first] if _span([first, channel]) <= width else []
        section.append(channel)
    yield section


def _show_section(channels: list[_Printed], stream: Stream) -> None:
    def joined(cells: Iterator[str] | tuple[str, ...]) -> str:
        return _GAP.join(map(_Printed.pad, channels, cells)).rstrip()

    if titles := joined(channel.title for channel in channels):
        stream.line((titles, "bold cyan"))
    if units := joined(channel.units for channel in channels):
        stream.line((units, "cyan"))
    if stream.is_terminal and titles:
        stream.line((joined("─" * channel.width for channel in channels), "dim"))
    last, lines = channels[-1], []
    for row in zip(*(channel.cells for channel in channels), strict=True):
        if display_width(row[-1]) <= last.width:
            lines.append(joined(row))
        else:
            prose = _wrapped(row[-1], last.width)
            lines += map(joined, zip_longest(*([cell] for cell in row[:-1]), prose, fillvalue=""))
    if lines:
        stream.line("\n".join(lines))


def _wrapped(text: str, width: int) -> list[str]:
    """Broken between words. `textwrap` counts characters, which need not be one column each."""
    lines: list[str] = []
    for word in text.split():
        if lines and display_width(f"{lines[-1]} {word}") <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines
