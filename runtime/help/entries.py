"""The declarations in words. HELP and the reference pages lay out the same entries."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from windlang.runtime import discovery
from windlang.runtime.declare import registry
from windlang.runtime.declare.parameters import Choice, Flag, Number, Parameter
from windlang.runtime.declare.registry import Declaration
from windlang.runtime.help.topics import SYNTAX, Area
from windlang.runtime.values.model import text_of, to_value

GROUPS = ("Syntax", "Commands", "Keywords", "Functions", "Names")


class ParameterEntry(NamedTuple):
    name: str
    unit: str
    meaning: str  # what it is for, what it takes, and its default
    codes: dict[str, str]


class Entry(NamedTuple):
    words: tuple[str, ...]  # its name, then any others that lead to it
    group: str
    folder: str
    signature: str
    description: str
    parameters: tuple[ParameterEntry, ...] = ()
    example: str = ""

    @property
    def name(self) -> str:
        return self.words[0]

    @property
    def paragraphs(self) -> list[str]:
        return self.description.split("\n\n")

    @property
    def summary(self) -> str:
        return " ".join(self.paragraphs[0].split())


def all_entries() -> Iterator[Entry]:
    """Everything that a script can name, apart from the keywords that are only there to be refused."""
    discovery.load_all()
    for topic in SYNTAX:
        yield Entry(topic.words, "Syntax", "core", topic.signature, topic.description, example=topic.example)
    for declared in (*registry.KEYWORDS.values(), *registry.FUNCTIONS.values()):
        if declared.example:
            yield entry_of(declared)
    for name, variable in registry.VARIABLES.items():
        yield Entry(
            (name,),
            "Names",
            "core" if variable.constant else variable.read.__module__.split(".")[3],
            name,
            variable.description,
        )


def groups_of(area: Area) -> dict[str, list[Entry]]:
    """An area's entries in the order of the alphabet, under each group that has any."""
    own = sorted(
        (entry for entry in all_entries() if entry.folder == area.folder), key=lambda entry: entry.name.upper()
    )
    return {group: members for group in GROUPS if (members := [entry for entry in own if entry.group == group])}


def is_laid_out(paragraph: str) -> bool:
    """Whether a paragraph's lines must stay as they are, as in a list or the layout of a data block."""
    return any(line.startswith((" ", "- ")) for line in paragraph.splitlines())


def entry_of(declared: Declaration) -> Entry:
    group = "Functions" if declared.is_function else "Keywords" if declared.form.in_decks else "Commands"
    parameters = tuple(map(parameter_entry, declared.parameters))
    return Entry(
        (declared.name,), group, declared.area, declared.signature, declared.description, parameters, declared.example
    )


def parameter_entry(parameter: Parameter) -> ParameterEntry:
    each = parameter.single
    codes = each.choices() if any(each.choices().values()) else {}
    takes = "" if codes or _takes(each) in each.about else _takes(each)
    unit = f"the code in {each.unit_from} gives its units" if isinstance(each, Number) and each.unit_from else ""
    facts = [each.about.rstrip("."), takes, unit, _default(parameter)]
    return ParameterEntry(parameter.name, parameter.shown_unit, "; ".join(filter(None, facts)), codes)


def _takes(parameter: Parameter) -> str:
    if parameter.choices() and not isinstance(parameter, Flag):
        return f"one of {', '.join(parameter.words if isinstance(parameter, Choice) else parameter.choices())}"
    if parameter.expected == Parameter.expected:
        return ""
    bounds = {words: _short(bound) for words, _, bound in parameter.bounds} if isinstance(parameter, Number) else {}
    if bounds.keys() == {"at least", "at most"}:
        return f"{parameter.expected}, from {bounds['at least']} to {bounds['at most']}"
    limits = " and ".join(f"{words} {bound}" for words, bound in bounds.items())
    return f"{parameter.expected}, {limits}" if limits else parameter.expected


def _short(bound: float) -> str:
    return re.sub(r"e\+?(-?)0?", r"e\1", f"{bound:.8g}")


def _default(parameter: Parameter) -> str:
    if parameter.required:
        return ""
    if isinstance(parameter.default, float | int):
        return f"default {text_of(to_value(parameter.default))}"
    if isinstance(parameter.default, str) and parameter.default:
        return f'default "{parameter.default}"'
    return "optional"
