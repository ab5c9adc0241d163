"""Looks into a session without leaving a trace in it."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from windlang.lang.nodes import Kind
from windlang.runtime.declare import registry
from windlang.runtime.declare.parameters import Parameter
from windlang.runtime.library.wind.named_conditions import condition_names
from windlang.runtime.session.workspace import Workspace
from windlang.runtime.values.echo import unit_text
from windlang.runtime.values.model import Value, noun, text_of
from windlang.runtime.values.picking import field_of
from windlang.runtime.values.quantity import Quantity
from windlang.stdlib.errors import WindlangError, counted
from windlang.stdlib.rotor.geometry import Rotor
from windlang.stdlib.table import Table

_LONGEST_VALUE = 50


@contextmanager
def dry_run(workspace: Workspace) -> Iterator[None]:
    """Whatever is done inside solves nothing, says nothing, and is undone."""
    real = workspace.checking, workspace.emit, workspace.ask, workspace.claims
    workspace.checking, workspace.claims = True, type(workspace.claims)()
    workspace.emit, workspace.ask = (lambda event: None), (lambda question: None)
    try:
        with workspace.state.transaction() as changes:
            yield
            workspace.state.undo(changes)
    finally:
        workspace.checking, workspace.emit, workspace.ask, workspace.claims = real


class Defined(NamedTuple):
    """What typing needs to know of a DEF."""

    name: str
    parameters: tuple[Parameter, ...]
    signature: str
    summary: str


class Scope(NamedTuple):
    """The names at a prompt or at a place in a file. Completion reads them on another thread, so they are a copy."""

    variables: Mapping[str, Value]  # with those of `data`, `rotor` and the like that have a value
    functions: Mapping[str, Defined]
    conditions: Mapping[str, str]
    table: Table | None
    notes: Mapping[str, str] = {}  # for a file that has not run: what to say of each variable, in place of its value
    has_run: bool = True  # if not, `table` is only the one that the text suggests
    folder: Path = Path()
    kind: Kind = Kind.SCRIPT

    @classmethod
    def of(cls, workspace: Workspace) -> "Scope":
        built_in, checking = {}, workspace.checking
        with dry_run(workspace):
            workspace.checking = checking  # while checking, results read as stand-ins
            for name, variable in registry.VARIABLES.items():
                with suppress(WindlangError):
                    built_in.update({} if variable.constant else {name: variable.read(workspace)})
            conditions = condition_names(workspace)
        functions = {
            key: Defined(each.name, each.parameters, each.signature, "a function of this session")
            for key, each in workspace.state.functions.items()
        }
        return cls({**built_in, **workspace.state.variables}, functions, conditions, workspace.table)

    @property
    def results(self) -> dict[str, Table]:
        """The tables that keyword lines leave, such as `sweep`."""
        read_only = (name for name, variable in registry.VARIABLES.items() if not variable.assign)
        return {name: value for name in read_only if isinstance(value := self.variables.get(name), Table)}

    def follow(self, names: Sequence[str]) -> Value | None:
        """The value of a chain such as rotor.stations, or None."""
        value = self.variables.get(names[0]) if names else None
        try:
            for name in names[1:]:
                value = None if value is None else field_of(value, name)
        except WindlangError:
            return None
        return value


def describe(value: Value) -> str:
    """A value in a few words."""
    if isinstance(value, Quantity):
        return f"{describe(value.magnitude)} {unit_text(value)}".rstrip()
    if isinstance(value, Table):
        return f"{value.name or 'a table'}: {counted(len(value), 'row')}, {counted(len(value.titles), 'channel')}"
    if isinstance(value, Rotor):
        shape = f"{value.blades:.4g} blade{'' if value.blades == 1 else 's'}, radius {value.tip_radius:.4g} m"
        return f"{value.name or 'a rotor'}: {shape}"
    if isinstance(value, np.ndarray) or type(value) is tuple:
        listed = text_of(value)
        return listed if len(listed) <= _LONGEST_VALUE else f"{noun(value)} of {counted(len(value), 'item')}"
    if isinstance(value, str):
        return f'"{value}"' if len(value) <= _LONGEST_VALUE else f'"{value[:_LONGEST_VALUE]}..."'
    if isinstance(value, float | bool):
        return text_of(value)
    return f"{name}: {noun(value)}" if (name := getattr(value, "name", "")) else noun(value)
