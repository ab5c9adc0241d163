"""Drives the real REPL in a pseudo-terminal, and draws its screen as docs/repl.svg."""

import shutil
import sys
import tempfile
from collections.abc import Iterator
from html import escape
from itertools import groupby
from pathlib import Path

import pyte

ROOT = Path(__file__).parent.parent
sys.path.insert(0, str(ROOT / "tests"))

from support.shell import Terminal  # noqa: E402

SIZE = (100, 31)  # columns and lines
CELL_WIDTH, CELL_HEIGHT, MARGIN = 8.4, 18, 14  # px
BACKGROUND, FOREGROUND = "#1b2028", "#d8dee6"
PALETTE = {
    "black": "#1b2028",
    "red": "#f07178",
    "green": "#98c379",
    "brown": "#e5c07b",
    "blue": "#61afef",
    "magenta": "#c792ea",
    "cyan": "#56c2ce",
    "white": "#d8dee6",
    "brightblack": "#7f8894",
}
ENTRIES = (
    'INCLUDE "aerostar-rotor.ipt"',
    "RPM_FIXED 50.3",
    "PITCH_FIXED 2.5",
    "WIND_SWEEP 10 40 6 2  ! mph",
    "2D_SWEEP",
    "sweep",
    'PRINT "Peak power: {MAX(sweep.power)/KW:.1f} kW"',
)


def capture(folder: Path) -> pyte.Screen:
    shutil.copy(ROOT / "examples" / "aerostar-rotor.ipt", folder)
    terminal = Terminal(folder=folder, home=folder, size=SIZE)
    for entry in ENTRIES:
        terminal.enter(entry)
    terminal.ready().send("NEWT1ISWP ").sees("300 peak power").sees(" NEWT1ISWP ")
    terminal.send("\t").until(lambda: terminal.text.count("300 peak power") == 2)  # in the menu and the toolbar
    terminal.process.close(force=True)
    return terminal.screen


def colour(name: str, default: str) -> str:
    if name == "default":
        return default
    return PALETTE.get(name) or PALETTE.get(name.removeprefix("bright")) or f"#{name}"


def shapes(screen: pyte.Screen) -> Iterator[str]:
    for row in range(screen.lines):
        column, top = 0, row * CELL_HEIGHT
        cells = (screen.buffer[row][each] for each in range(screen.columns))
        for look, run in groupby(cells, key=lambda cell: cell._replace(data="")):
            text = "".join(cell.data for cell in run)
            ink, paper = colour(look.fg, FOREGROUND), colour(look.bg, BACKGROUND)
            if look.reverse:
                ink, paper = paper, ink
            if paper != BACKGROUND:
                size = f'width="{len(text) * CELL_WIDTH:.1f}" height="{CELL_HEIGHT}"'
                yield f'<rect x="{column * CELL_WIDTH:.1f}" y="{top}" {size} fill="{paper}"/>'
            # Each character has its own place, so that columns line up in whatever font the reader has.
            if marks := {column + place: mark for place, mark in enumerate(text) if mark != " "}:
                places = " ".join(f"{place * CELL_WIDTH:.1f}" for place in marks)
                style = ' font-weight="bold"' * look.bold + ' text-decoration="underline"' * look.underscore
                yield f'<text x="{places}" y="{top + 14}" fill="{ink}"{style}>{escape("".join(marks.values()))}</text>'
            column += len(text)


def picture(screen: pyte.Screen) -> str:
    width, height = screen.columns * CELL_WIDTH + 2 * MARGIN, screen.lines * CELL_HEIGHT + 2 * MARGIN
    font = 'font-family="Menlo, Consolas, DejaVu Sans Mono, monospace" font-size="14"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height}" {font}>',
        f'<rect width="100%" height="100%" rx="8" fill="{BACKGROUND}"/>',
        f'<g transform="translate({MARGIN} {MARGIN})" shape-rendering="crispEdges">',
        *shapes(screen),
        "</g></svg>",
    ]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        (ROOT / "docs" / "repl.svg").write_text(picture(capture(Path(scratch))), encoding="utf-8")
