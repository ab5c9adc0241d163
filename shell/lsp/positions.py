"""Translates between offsets in a source and the client's lines and columns, which as a rule count UTF-16 units."""

from lsprotocol import types
from pygls.workspace import PositionCodec

from windlang.lang.source import Source, Span
from windlang.stdlib.formats.common.text import normalise

_BYTE_ORDER_MARK = "\ufeff"


class Positions:
    """`text` is as the client holds it. The source lacks its carriage returns and its byte-order mark."""

    def __init__(self, text: str, codec: PositionCodec) -> None:
        self.sent = text
        self.source = Source(normalise(text))
        self._codec = codec
        self._mark = _BYTE_ORDER_MARK * text.startswith(_BYTE_ORDER_MARK)
        # With its line end, as the codec takes a column beyond a line for that of its last character.
        self._lines = [f"{line}\n" for line in (self._mark + self.source.text).split("\n")]

    def offset(self, position: types.Position) -> int:
        if position.line >= len(self._lines):
            return len(self.source.text)
        column = self._codec.position_from_client_units(self._lines, position).character
        column = min(column, len(self._lines[position.line]) - 1) - len(self._mark) * (position.line == 0)
        return self.source.line_starts[position.line] + max(column, 0)

    def position(self, offset: int) -> types.Position:
        at = Span(self.source, offset, offset)
        line = at.line - 1
        before = self._lines[line][: at.column - 1 + len(self._mark) * (line == 0)]
        return types.Position(line, len(before) if before.isascii() else self._codec.client_num_units(before))

    def range(self, start: int, end: int) -> types.Range:
        return types.Range(self.position(start), self.position(end))

    def of(self, span: Span) -> types.Range:
        return self.range(span.start, span.end)

    def elsewhere(self, line: int, line_text: str, column: int, width: int) -> types.Range:
        """A place in another file. `line` and `column` count from 1."""
        start, end = (self._codec.client_num_units(line_text[:each]) for each in (column - 1, column - 1 + width))
        return types.Range(types.Position(line - 1, start), types.Position(line - 1, end))
