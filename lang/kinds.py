"""Tells the kind of a file from the shape of its content, and from its name only where the content is silent."""

import re
from collections.abc import Mapping
from pathlib import PurePath

from windlang.lang.lines import STOP, DeckLines, ScriptLines
from windlang.lang.nodes import Form, Kind
from windlang.lang.source import Source

_REST = r"[^\n]*\n"
_BLANKS = r"[^\S\n]*"
_LOGICAL = rf"{_BLANKS}\.?(t|f|true|false)\b"
_UNITS = rf"{_BLANKS}(si|english)\b"
_NUMBER = rf"{_BLANKS}[-+]?\.?[0-9]"
_SHAPES = (
    (Kind.CRUNCH, rf"{_BLANKS}--{_REST}{_REST}{_REST}({_LOGICAL}{_REST}){{3}}"),
    (Kind.CRUNCH, rf"{_REST}({_NUMBER}{_REST}){{5}}({_LOGICAL}{_REST}){{3}}"),
    (Kind.IECWIND, rf"{_BLANKS}(all|e[a-z]{{2}}){_REST}{_UNITS}"),
    (Kind.IECWIND, rf"{_REST}{_REST}({_LOGICAL}|{_UNITS}){_REST}{_NUMBER}"),
)
_FIRST_WORD = re.compile(r"^[^\S\n]*([^\s!#]+)[^\S\n]*([^\s!#]?)", re.MULTILINE)
_DECK_SUFFIXES = (".ipt", ".in")


def kind_of(source: Source, forms: Mapping[str, Form]) -> Kind:
    path = PurePath(source.name.lower())
    if path.suffix == ".wind":
        return Kind.SCRIPT
    for kind, shape in _SHAPES:
        if re.match(shape, source.text, re.IGNORECASE):
            return kind
    if is_deck_pointer(source, forms):
        return Kind.PROPID
    deck_lines, script_lines = count_lines(source.text, forms)
    if deck_lines and (path.suffix in _DECK_SUFFIXES or not script_lines):
        return Kind.PROPID
    if script_lines:
        return Kind.SCRIPT
    if path.suffix == ".cru":
        return Kind.CRUNCH
    if path.suffix in _DECK_SUFFIXES:
        return Kind.IECWIND if "iec" in path.name else Kind.PROPID
    return Kind.SCRIPT


def is_deck_pointer(source: Source, forms: Mapping[str, Form]) -> bool:
    """Whether this is RUNFILES.TXT or propid.in, which only name a deck."""
    first = _FIRST_WORD.search(source.text)
    if first is None or first[1].upper() in forms:
        return False
    by_name = PurePath(source.name.lower()).name in ("runfiles.txt", "propid.in")
    names_a_deck = not first[2] and first[1].lower().endswith(_DECK_SUFFIXES)
    return by_name or names_a_deck or first[1].upper() in ("&ALFILES", "$ALFILES")


def count_lines(text: str, forms: Mapping[str, Form]) -> tuple[int, int]:
    """Count the lines that start with a PROPID keyword in column 1, and those there that only a script can hold."""
    deck_lines = script_lines = 0
    as_deck, as_script = DeckLines(forms), ScriptLines(forms)
    for line in text.split("\n"):
        opening = as_deck.open(line, "")
        if opening.type == STOP:
            break
        if opening.type == "DECK_KEYWORD":
            opener = as_script.open(line, "").type
            deck_lines += opener in ("KEYWORD", "BLOCK_KEYWORD")
            script_lines += opener not in ("KEYWORD", "BLOCK_KEYWORD", "SHOW", "ROW")
    return deck_lines, script_lines
