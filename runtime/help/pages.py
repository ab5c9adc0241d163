"""HELP: the entries of the declarations, laid out as plain text."""

import textwrap
from collections.abc import Iterable, Sequence

from windlang.lang.builder import CHANNEL_NUMBER
from windlang.lang.parser import is_condition
from windlang.lang.source import Source
from windlang.runtime import discovery
from windlang.runtime.declare import registry
from windlang.runtime.help.entries import Entry, all_entries, entry_of, groups_of, is_laid_out
from windlang.runtime.help.topics import AREAS, Area
from windlang.runtime.interpret.functions import Function
from windlang.runtime.session.events import Text
from windlang.runtime.session.workspace import Workspace
from windlang.runtime.values.model import noun
from windlang.stdlib.errors import WindlangError, listed, suggest
from windlang.stdlib.plots.figure import axis_label

_WIDTH = 79


def help_events(topic: str | None, workspace: Workspace | None = None) -> list[Text]:
    """Describe a name or an area, or with no topic list everything. A workspace adds the user's own names."""
    discovery.load_all()
    # People type HELP "PLOT" and HELP SIN() too.
    word = (topic or "").strip("\"'").partition("(")[0]
    sections = _sections(word, workspace) if word else [_overview()]
    return [Text("\n\n".join("\n".join(lines) for lines in sections))]


def _sections(word: str, workspace: Workspace | None) -> list[list[str]]:
    """Everything that goes by a word. `rotor` is a value and ROTOR a function, so the one typed comes first."""
    sought = "CONDITIONS" if is_condition(Source(word).whole) else word.upper()
    if CHANNEL_NUMBER.fullmatch(word):
        sought = "CHANNELS"
    entries = list(all_entries())
    found = [entry for entry in entries if sought in map(str.upper, entry.words)]
    if refused := registry.KEYWORDS.get(sought):
        found += [] if refused.example else [entry_of(refused)]
    sections = _own_names(word, workspace) if workspace else []
    sections += [_entry(entry) for entry in sorted(found, key=lambda entry: entry.name != word)]
    sections += [_area(area) for area in AREAS if word.lower() in (area.name, "" if found else area.folder)]
    if not sections:
        raise _unknown(word, entries, workspace)
    return sections


def _own_names(word: str, workspace: Workspace) -> list[list[str]]:
    sections = []
    if isinstance(function := workspace.state.functions.get(word.upper()), Function):
        sections.append([function.signature, "  A function that this session defined with DEF."])
    if word in workspace.state.variables:
        sections.append([word, f"  A variable of this session. It holds {noun(workspace.state.variables[word])}."])
    if (table := workspace.table) is not None:
        sections += [
            [axis_label(title, units), f"  Channel {number} of the current table."]
            for number, (title, units, _) in enumerate(table.channels(), start=1)
            if word.upper() in (title.upper(), f"C{number}")
        ]
    return sections


def _unknown(word: str, entries: Sequence[Entry], workspace: Workspace | None) -> WindlangError:
    known = [*(name for entry in entries for name in entry.words), *(area.name for area in AREAS)]
    known += [each.name for each in workspace.state.functions.values()] if workspace else ()
    mentions = [entry.name for entry in entries if word.upper() in f"{entry.name} {entry.summary}".upper()]
    hints = [suggest(word, known), f"it is mentioned by {listed(mentions)}" if mentions else ""]
    return WindlangError(
        f"there is no help on {word[:40]}",
        " ".join(filter(None, hints)) or "HELP alone lists the names",
        argument="name",
    )


def _overview() -> list[str]:
    lines = []
    for area in AREAS:
        rows = [(group, " ".join(entry.name for entry in members)) for group, members in groups_of(area).items()]
        lines += [f"{area.title} (HELP {area.name})", *_columns(rows), ""]
    return [*lines, "HELP and one of these names gives its arguments, their units and an example."]


def _area(area: Area) -> list[str]:
    lines = [area.title]
    for group, members in groups_of(area).items():
        lines += ["", group, *_columns([(entry.name, entry.summary) for entry in members])]
    return lines


def _entry(entry: Entry) -> list[str]:
    lines = _wrapped(entry.signature, "", "    ")
    for paragraph in entry.paragraphs:
        lines += [textwrap.indent(paragraph, "  ")] if is_laid_out(paragraph) else _wrapped(paragraph, "  ", "  ")
        lines.append("")
    described = [each for each in entry.parameters if each.unit or each.meaning or each.codes]
    names = [axis_label(parameter.name, parameter.unit) for parameter in described]
    for name, parameter in zip(names, described, strict=True):
        widest = max(map(len, names))
        lines += _columns([(name.ljust(widest), parameter.meaning or ("one of" if parameter.codes else ""))])
        lines += _columns(parameter.codes.items(), indent=widest + 6)
    lines += [""] if described else []
    return [*lines, "Example", textwrap.indent(entry.example, "  ")] if entry.example else lines[:-1]


def _columns(rows: Iterable[tuple[str, str]], indent: int = 2) -> list[str]:
    """Names, each with its text wrapped beside it."""
    rows = list(rows)
    start = indent + max((len(name) for name, _ in rows), default=0) + 2
    return [line for name, text in rows for line in _wrapped(text, f"{'':{indent}}{name}".ljust(start), " " * start)]


def _wrapped(text: str, first: str, later: str) -> list[str]:
    lines = textwrap.wrap(
        text, _WIDTH, initial_indent=first, subsequent_indent=later, break_on_hyphens=False, break_long_words=False
    )
    return lines or [first.rstrip()]
