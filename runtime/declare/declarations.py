"""The decorators that declare a keyword, function, built-in name, kind of value or file format, each in one place."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, TypeVar

from windlang.lang.nodes import Form, Kind
from windlang.runtime.declare import registry
from windlang.runtime.declare.parameters import Parameter
from windlang.runtime.declare.registry import Declaration, Variable
from windlang.runtime.declare.results import Gives
from windlang.runtime.values.kinds import KINDS, ValueKind

_Action = TypeVar("_Action", bound=Callable[..., Any])
_Entry = TypeVar("_Entry")


def _enter(entries: dict[str, _Entry], name: str, entry: _Entry) -> None:
    if name in entries:
        raise ValueError(f"{name} is declared twice")
    entries[name] = entry


def declare(declaration: Declaration) -> None:
    entries = registry.FUNCTIONS if declaration.is_function else registry.KEYWORDS
    _enter(entries, declaration.name.upper(), declaration)


def _describe(action: Callable[..., Any]) -> str:
    return inspect.cleandoc(action.__doc__ or "")


def _declarer(
    name: str, parameters: tuple[Parameter, ...], example: str, **options: Any
) -> Callable[[_Action], _Action]:
    def decorate(action: _Action) -> _Action:
        declare(Declaration(name, parameters, action, _describe(action), example, module=action.__module__, **options))
        return action

    return decorate


def keyword(name: str, *parameters: Parameter, example: str, form: Form = Form.VALUES) -> Callable[[_Action], _Action]:
    """Declare a PROPID line: `action(workspace, *values)`, or `action(workspace, rows, *values)` with a data block.

    `windlang check` runs these too, with `workspace.checking` set: validate and record as usual, but solve nothing.
    """
    return _declarer(name, parameters, example, form=form)


def command(name: str, *parameters: Parameter, example: str, form: Form = Form.COMMAND) -> Callable[[_Action], _Action]:
    """Declare a script's command, which takes whole expressions: `action(workspace, *values)`."""
    return _declarer(name, parameters, example, form=form)


def function(
    name: str,
    *parameters: Parameter,
    example: str,
    needs_session: bool = False,
    gives: Gives = None,
    keeps_rows: str = "",
) -> Callable[[_Action], _Action]:
    """Declare a function: `action(context, *values)`.

    Embedded expressions can call it on a stranger's text, so it must check `context.limits` before it allocates.
    One that touches files or session state sets `needs_session`, gets a `Workspace`, and is refused there.

    A result that is a number or an array has the unit that `gives` declares. An array or a table with a row for
    each row of an argument names that in `keeps_rows`, and has its times.
    """
    options = {"needs_session": needs_session, "gives": gives, "keeps_rows": keeps_rows}
    return _declarer(name, parameters, example, is_function=True, **options)


def constant(name: str, description: str, value: object) -> None:
    """Declare a name that needs no session. Its value may be a function, `value(context)`."""
    read = value if callable(value) else lambda context: value
    number = value if type(value) is float else None
    _enter(registry.VARIABLES, name, Variable(name, description, read, constant=True, value=number))


def variable(
    name: str, assign: Callable[[Any, Any], None] | None = None, renewed_by: str = ""
) -> Callable[[_Action], _Action]:
    """Declare a name that reads the session: `read(workspace)`. It may be the result of the keyword `renewed_by`."""

    def decorate(read: _Action) -> _Action:
        _enter(registry.VARIABLES, name, Variable(name, _describe(read), read, False, assign, renewed_by=renewed_by))
        return read

    return decorate


def value_kind(
    python_type: type,
    noun: str,
    fields: Mapping[str, Callable[[Any], object]] | None = None,
    items: Callable[[Any], Iterable[Any]] | None = None,
    units: Mapping[str, str] | None = None,
) -> Callable[[_Action], _Action]:
    """Declare a class as a kind of value, by the function that shows one as lines of text and tables.

    `units` has the unit of each field that holds numbers, unless the field gives a `Quantity`.
    """

    def decorate(show: _Action) -> _Action:
        KINDS.append(ValueKind(python_type, noun, show, fields or {}, items, units or {}))
        return show

    return decorate


def saves(python_type: type, *suffixes: str) -> Callable[[_Action], _Action]:
    """Declare a format for SAVE: `save(workspace, value, path)`. The suffix "" stands for a folder.

    Each file goes through `with workspace.writing(path)`, since only the format knows which files it writes.
    """

    def decorate(save: _Action) -> _Action:
        registry.SAVERS.append((python_type, suffixes, save))
        return save

    return decorate


def plots(python_type: type) -> Callable[[_Action], _Action]:
    """Declare what PLOT draws for a kind of value: `plot(value) -> Figure`."""

    def decorate(plot: _Action) -> _Action:
        registry.PLOTTERS[python_type] = plot
        return plot

    return decorate


def runs(kind: Kind) -> Callable[[_Action], _Action]:
    """Declare what runs a positional file: `run(workspace, rows)`. It heeds `workspace.checking` as a keyword does."""

    def decorate(run: _Action) -> _Action:
        registry.JOB_RUNNERS[kind] = run
        return run

    return decorate


def checks(*suffixes: str, recognises: Callable[[Path], bool] | None = None) -> Callable[[_Action], _Action]:
    """Declare what `windlang check` does with a data file: `check(workspace, path)`.

    `recognises` tells such a file by its content, where its ending says nothing.
    """

    def decorate(check: _Action) -> _Action:
        registry.FILE_CHECKS.update(dict.fromkeys(suffixes, check))
        registry.CONTENT_CHECKS.extend([(recognises, check)] if recognises else [])
        return check

    return decorate
