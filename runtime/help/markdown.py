"""The entries of the declarations as Markdown, for the reference pages and an editor's hover."""

import re
import textwrap
from collections.abc import Iterable, Sequence

from windlang.runtime.help.entries import Entry, is_laid_out

_CODE_OR_MARKUP = re.compile(r"(`[^`]*`)|[\\*<\[|$~]|(?<!\w)_")


def entry_blocks(entry: Entry) -> list[str]:
    blocks = [f"`{entry.signature}`"]
    for paragraph in entry.paragraphs:
        blocks.append(f"```text\n{textwrap.dedent(paragraph)}\n```" if is_laid_out(paragraph) else escaped(paragraph))
    if any(each.unit or each.meaning or each.codes for each in entry.parameters):
        rows = [(f"`{each.name}`", each.unit, each.meaning or "a code" * bool(each.codes)) for each in entry.parameters]
        blocks.append(table(("argument", "unit", "what it takes"), rows))
    blocks += [table((f"`{each.name}`", "meaning"), each.codes.items()) for each in entry.parameters if each.codes]
    return [*blocks, f"```wind\n{entry.example}\n```"] if entry.example else blocks


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [headings, ["---"] * len(headings), *([escaped(" ".join(cell.split())) for cell in row] for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def escaped(text: str) -> str:
    """Text in which Markdown finds no markup but code spans."""
    return _CODE_OR_MARKUP.sub(lambda found: found[1] or f"\\{found[0]}", text)
