"""Reads columns of text. Every line is titles, units, a row or a remark, and a doubtful remark is reported."""

import numpy as np

from windlang.stdlib.formats.tables.headings import bare_units, default_title, heading_parts
from windlang.stdlib.formats.tables.request import Request
from windlang.stdlib.formats.tables.text.account import note_lines
from windlang.stdlib.formats.tables.text.body import Body, BodyReader
from windlang.stdlib.formats.tables.text.cells import Notation, Separator
from windlang.stdlib.formats.tables.text.extent import find_first_row
from windlang.stdlib.formats.tables.text.header import Header, find_header, stated_header
from windlang.stdlib.formats.tables.text.remarks import report_first_row, report_remarks
from windlang.stdlib.formats.tables.text.shape import Shape, find_shape
from windlang.stdlib.formats.tables.text.source import Source
from windlang.stdlib.table import Table, text_column
from windlang.stdlib.units.spelling import read_unit

_BYTES_FOR_HEADINGS = 1 << 16


def read_text_table(source: Source, request: Request, separator: Separator | None = None) -> Table:
    options = request.options
    if isinstance(options.skip, tuple):
        source.blank_out(options.skip)
    if request.headings_only:
        source.cut_after(_BYTES_FOR_HEADINGS)
    skipped = options.skip if isinstance(options.skip, int) else 0
    top, start = source.top(max(skipped, options.header or 0, options.units_row or 0))
    marks = frozenset(mark for mark in options.missing or () if isinstance(mark, str) and mark)
    shape = find_shape(source, start, Notation(options.decimal, marks), separator)
    seeks_titles = options.header is None and not options.units_row
    above, first = find_first_row(source, shape, start, seeks_titles=seeks_titles)
    if options.header is None and options.units_row is None:
        header = find_header(source, shape, above, first)
    else:
        header = stated_header(source, shape, top, above, first, options)
    report_remarks(source, shape, header, above)
    if seeks_titles and not options.skip:
        report_first_row(source, shape, header, first)
    body = BodyReader(source, shape, first, len(header.titles) or shape.width).read(top + above)
    if request.notes is not None:
        note_lines(source, request, shape, header, first, body)
    return _table(shape, header, body)


def _table(shape: Shape, header: Header, body: Body) -> Table:
    channels = []
    for at, (values, title, units) in enumerate(zip(body.values, *header.fitted(len(body.values)), strict=True)):
        # Spreadsheets leave empty columns beside a table. Without titles, those in front keep the others' numbers.
        if not title and (header.titles or at >= shape.filled) and at not in body.labels and np.isnan(values).all():
            continue
        column = text_column(body.labels[at]) if at in body.labels else values
        if units in ("", "-") and at not in body.labels and read_unit(in_title := heading_parts(title)[1]):
            units = in_title
        channels.append((title or default_title(at + 1), bare_units(units), column))
    return Table.of(channels)
