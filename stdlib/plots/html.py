"""Tables and lines of text as HTML, for Jupyter. All text is escaped."""

import math
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any, Protocol

from windlang.stdlib.errors import printable

_MOST_ROWS = 20
_MOST_CHANNELS = 30
_GAP = "…"


class Table(Protocol):
    """What is read of `stdlib.table.Table`, which draws itself with this module."""

    @property
    def name(self) -> str: ...
    @property
    def titles(self) -> Sequence[str]: ...
    @property
    def units(self) -> Sequence[str]: ...
    @property
    def columns(self) -> Sequence[Any]: ...
    def __len__(self) -> int: ...


def parts_html(parts: Iterable[str | Table]) -> str:
    """What a value shows: its lines of text and its tables, in order."""
    blocks = (
        f'<pre style="margin: 0">{_escaped(part)}</pre>' if isinstance(part, str) else table_html(part)
        for part in parts
    )
    return f"<div>{''.join(blocks)}</div>"


def table_html(table: Table) -> str:
    """A table with its titles and units. A long or wide one shows its two ends, and its size says so."""
    channels, rows = _ends(len(table.columns), _MOST_CHANNELS), _ends(len(table), _MOST_ROWS)
    headings = (table.titles, table.units) if any(table.units) else (table.titles,)
    head = [_row("th", "", [_GAP if at is None else heading[at] for at in channels]) for heading in headings]
    body = [
        _row("td", _GAP, [_GAP] * len(channels))
        if row is None
        else _row("td", str(row + 1), [_GAP if at is None else _cell(table.columns[at][row]) for at in channels])
        for row in rows
    ]
    size = f"{len(table):,} rows × {len(table.columns):,} channels"
    caption = _escaped(f"{table.name}: {size}" if table.name else size)
    return f"<table><caption>{caption}</caption><thead>{''.join(head)}</thead><tbody>{''.join(body)}</tbody></table>"


def _ends(count: int, most: int) -> list[int | None]:
    """The positions to show, with None for those left out."""
    return [*range(count)] if count <= most else [*range(most // 2), None, *range(count - most // 2, count)]


def _row(tag: str, number: str, cells: Sequence[str]) -> str:
    return f"<tr><th>{number}</th>{''.join(f'<{tag}>{_escaped(cell)}</{tag}>' for cell in cells)}</tr>"


def _cell(value: str | float) -> str:
    return value if isinstance(value, str) else "NaN" if math.isnan(value) else f"{value + 0.0:.6g}"


def _escaped(text: str) -> str:
    # Jupyter typesets what stands between two dollar signs in one run of text.
    return escape(printable(text)).replace("$", "<span>$</span>")
