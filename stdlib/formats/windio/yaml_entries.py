"""The entries of a YAML file, each with its place, so that a fault in a large file can be found."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Location, WindlangError, suggest
from windlang.stdlib.formats.common.nrel_input import Word
from windlang.stdlib.formats.common.text import Locate, read_text

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)  # these leave every value as text
_DEEPEST = 100  # levels; the parser recurses in C
_LARGEST = 1e12


@dataclass(frozen=True)
class Entry:
    name: str
    node: Any
    path: Path
    lines: list[str]
    locate: Locate

    @property
    def location(self) -> Location:
        return _location(self.path, self.lines, self.node.start_mark)

    def error(self, message: str, hint: str = "") -> WindlangError:
        return WindlangError(message, hint, self.location)

    def get(self, *keys: str) -> "Entry | None":
        """The entry that these keys lead to, one within another."""
        inner = self._inside().get(keys[0])
        if inner is None:
            return None
        found = self._child(keys[0], inner)
        return found.get(*keys[1:]) if keys[1:] else found

    def __getitem__(self, key: str) -> "Entry":
        if (found := self.get(key)) is None:
            raise self.error(f"{self.name} has no {key}", suggest(key, self._inside()).replace("did you mean", "is it"))
        return found

    def items(self) -> list["Entry"]:
        if not isinstance(self.node, yaml.SequenceNode) or not self.node.value:
            raise self.error(f"{self.name} must be a list with something in it")
        return [self._child(self.name, node) for node in self.node.value]

    @property
    def text(self) -> str:
        if not isinstance(self.node, yaml.ScalarNode):
            raise self.error(f"{self.name} must be a single value")
        return str(self.node.value)

    def number(self, *, above: float = -math.inf, at_least: float = -math.inf) -> float:
        value = Word(self.text, self.location).number(self.name, above=above, at_least=at_least)
        if abs(value) > _LARGEST:
            raise self.error(f"{self.name} is too large for any turbine")
        return value

    def numbers(self) -> Floats:
        return np.array([item.number() for item in self.items()])

    def _inside(self) -> dict[str, Any]:
        pairs = self.node.value if isinstance(self.node, yaml.MappingNode) else []
        merged = [pair for key, node in pairs if key.value == "<<" and node.id == "mapping" for pair in node.value]
        return {key.value: node for key, node in merged + pairs if isinstance(key, yaml.ScalarNode)}

    def _child(self, name: str, node: Any) -> "Entry":
        child = Entry(name, node, self.path, self.lines, self.locate)
        if node.tag != "!include":
            return child
        try:
            return read_yaml(self.locate(child.text, self.path.parent), self.locate, name)
        except WindlangError as error:
            error.location = error.location or child.location
            raise


def read_yaml(path: Path, locate: Locate, name: str = "this file") -> Entry:
    text = read_text(path)
    lines, depth = text.split("\n"), 0
    try:
        for event in yaml.parse(text, _LOADER):
            depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
            if depth > _DEEPEST:
                raise WindlangError("this is nested too deeply", "", _location(path, lines, event.start_mark))
        root = yaml.compose(text, _LOADER)
    except yaml.YAMLError as error:
        mark, problem = getattr(error, "problem_mark", None), getattr(error, "problem", None) or str(error)
        place = _location(path, lines, mark) if mark else Location(path)
        hint = "YAML is indented with blanks, not tabs" if "\t" in place.text else ""
        raise WindlangError(f"this is not valid YAML: {problem.splitlines()[0]}", hint, place) from None
    if root is None:
        raise WindlangError("this file is empty", location=Location(path))
    return Entry(name, root, path, lines, locate)


def _location(path: Path, lines: list[str], mark: Any) -> Location:
    line = min(mark.line, len(lines) - 1)
    return Location(path, line + 1, mark.column + 1, text=lines[line])
