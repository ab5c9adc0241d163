"""The kinds of value that the library declares: rotors, winds, turbines and the like."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from windlang.runtime import discovery
from windlang.stdlib.table import Table


class ValueKind(NamedTuple):
    python_type: type
    noun: str  # "a rotor"
    show: Callable[[Any], Iterable[str | Table]]
    fields: Mapping[str, Callable[[Any], object]]
    items: Callable[[Any], Iterable[Any]] | None  # for a kind that FOR and [n] treat as a list
    units: Mapping[str, str]  # of the fields that hold numbers


KINDS: list[ValueKind] = []


def kind_of(value: object) -> ValueKind | None:
    discovery.load_all()
    return next((kind for kind in KINDS if isinstance(value, kind.python_type)), None)
