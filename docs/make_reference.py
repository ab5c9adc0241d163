"""Writes docs/reference/ from the declarations: `python docs/make_reference.py`. A test holds the pages current."""

from pathlib import Path

from windlang.runtime.help.entries import Entry, groups_of
from windlang.runtime.help.markdown import entry_blocks, table
from windlang.runtime.help.topics import AREAS, Area

FOLDER = Path(__file__).with_name("reference")
_NOTICE = "<!-- Made by docs/make_reference.py. Change the declarations, not this page. -->"


def pages() -> dict[str, str]:
    """The text of each page, by its file name."""
    blocks = {"README.md": _index(), **{f"{area.name}.md": _area_page(area) for area in AREAS}}
    return {name: "\n\n".join([_NOTICE, *page]) + "\n" for name, page in blocks.items()}


def _index() -> list[str]:
    blocks = [
        "# Reference",
        "Every keyword, command, function and built-in name. `HELP name` in the REPL and `windlang help name` show "
        "the same text.",
        "A keyword is a PROPID line: it takes values with blanks between them, in a deck or a script. A command takes "
        "whole expressions with commas between them. `[name]` and `name=` may be left out, and `name...` repeats. "
        "The examples run in the folder that `windlang examples DIR` fills.",
    ]
    for area in AREAS:
        rows = [
            (group, " ".join(f"[{entry.name}]({area.name}.md#{_anchor(entry)})" for entry in members))
            for group, members in groups_of(area).items()
        ]
        blocks += [f"## [{area.title}]({area.name}.md)", "\n".join(f"- **{group}:** {links}" for group, links in rows)]
    return blocks


def _anchor(entry: Entry) -> str:
    return "names" if entry.group == "Names" else entry.name.lower()


def _area_page(area: Area) -> list[str]:
    blocks = [f"# {area.title}", "Part of the [reference](README.md)."]
    for group, members in groups_of(area).items():
        blocks.append(f"## {group}")
        if group == "Names":
            blocks.append(table(("name", "meaning"), [(f"`{each.name}`", each.description) for each in members]))
        else:
            blocks += [block for entry in members for block in (f"### {entry.name}", *entry_blocks(entry))]
    return blocks


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for file_name, page_text in pages().items():
        (FOLDER / file_name).write_text(page_text, encoding="utf-8", newline="\n")
