"""What `windlang check` asks of a text file: whether it is a table, and what each of its lines was taken for."""

import re
from itertools import groupby, islice
from pathlib import Path

from windlang.stdlib.errors import counted, python_warning
from windlang.stdlib.formats.common.text import opened
from windlang.stdlib.formats.tables.request import Request
from windlang.stdlib.formats.tables.text.body import Body
from windlang.stdlib.formats.tables.text.cells import is_content
from windlang.stdlib.formats.tables.text.header import Header
from windlang.stdlib.formats.tables.text.shape import SAMPLE_ROWS, Shape, find_shape
from windlang.stdlib.formats.tables.text.source import Line, Source

_MOST_NOTES = 12
_LINES_TO_TELL = 200
_CODE = re.compile(r"=|\w\(|[])]\s*$|\d [-+*/^] \d")


def ends_of_table(path: Path) -> tuple[str, str] | None:
    """The first lines and the last of a file that ends in rows. The caller tells by them if it is a program."""
    with opened(path) as file:
        source = Source(file, path, python_warning)
        shape = find_shape(source)
        top = [line.text for line in islice(source.lines(), _LINES_TO_TELL)]
        tail = list(islice((line.text for line in source.lines_backwards() if is_content(line.text)), SAMPLE_ROWS))
    rows = [text for text in tail if shape.split(text) in shape.sample]
    is_code = not shape.stamp_columns and any(map(_CODE.search, (tail[0], *rows)))
    return None if is_code or (len(rows) < 3 and 2 * len(rows) < len(tail)) else ("\n".join(top), "\n".join(tail))


def note_lines(source: Source, request: Request, shape: Shape, header: Header, first: Line, body: Body) -> None:
    roles = {line.offset: "remark" for line in header.lines}
    roles |= {line.offset: role for line, role in ((header.unit_line, "units"), (header.title_line, "titles")) if line}

    def role_of(line: Line) -> str:
        if line.offset in roles:
            return roles[line.offset]
        if first.offset <= line.offset < body.stop:
            return "rows"
        return "remark" if line.text.strip() else "blank"

    if not request.notes:
        request.note(f"text, with cells parted by {shape.separator.name.lower().replace('_', ' ').removesuffix('s')}s")
    notes, number = [], 1
    for role, lines in groupby(source.lines(), key=role_of):
        text, count = next(lines).text, 1 + sum(1 for _ in lines)  # noqa: B031
        span = f"line {number}" if count == 1 else f"lines {number}-{number + count - 1}"
        if role == "rows":
            others = count - body.values.shape[1]
            role = counted(count - others, "row") + (f", among {others} blank lines or remarks" if others else "")
        elif role == "remark":
            role = f"remark: {' '.join(text.split())[:60]}"
        notes += [] if role == "blank" else [f"{span}: {role}"]
        number += count
    for note in notes if len(notes) <= _MOST_NOTES else [*notes[:4], "...", *notes[5 - _MOST_NOTES :]]:
        request.note(note)
    if not header.titles:
        request.note("no titles")
