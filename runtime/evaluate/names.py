"""Code that reads a name or a channel's number, for each place where an expression can stand."""

from collections.abc import Iterator
from typing import cast

from windlang.lang import nodes
from windlang.runtime import discovery
from windlang.runtime.declare import registry
from windlang.runtime.evaluate.calls import Script
from windlang.runtime.evaluate.closures import CONTEXT, OUTER, Code, Frame
from windlang.runtime.evaluate.context import Context, UnknownNameError
from windlang.runtime.places import error_at, place
from windlang.runtime.values.model import Value, bare, to_value
from windlang.runtime.values.quantity import Quantity
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.table import Table

Named = nodes.Name | nodes.ChannelNumber


def in_script(node: Named, script: Script) -> Code:
    """The innermost variable, else what the session has, else a DEF."""
    name, context = _name_of(node), script.context
    last_table: Table | None = None  # a loop reads the same channel many times, and a table never changes
    last_channel: Value = ()

    def look_up(frame: Frame) -> Value:
        nonlocal last_table, last_channel
        value: Value | None = frame.get(name)
        scope, has_own_data = frame, False
        while value is None and OUTER in scope:
            has_own_data = has_own_data or "data" in scope
            scope = scope[OUTER]
            value = scope.get(name)
        if value is not None:
            return value
        if last_table is not None and last_table is context.table:
            value = last_channel
        else:
            try:
                value = _read(node, context)
            except WindlangError as error:
                if function := script.function(frame, name):
                    return function
                raise _explained(error, node, context, frame) from None
            if type(node) is nodes.Name and type(value) is Quantity and value.title == name and value.timeline:
                last_table, last_channel = context.table, value
        if has_own_data and type(value) is Quantity and value.timeline:
            script.note_channel(frame, node.span)
        return value

    return look_up


def in_expression(node: Named) -> Code:
    """A host's call on plain numbers has no context. Whatever needs one raises KeyError, and is run again with it."""
    name = _name_of(node)
    discovery.load_core()
    built_in = registry.VARIABLES.get(name.upper())
    constant = built_in.value if built_in else None

    def look_up(frame: Frame) -> Value:
        value: Value | None = frame.get(name)
        if type(value) is float:
            return value
        if CONTEXT not in frame:
            if isinstance(value, int | float) and not isinstance(value, bool):
                return float(value)
            if constant is not None and name not in frame and "data" not in frame:
                return constant
        context = frame[CONTEXT]
        try:
            return _read(node, context) if value is None else value
        except WindlangError as error:
            raise _explained(error, node, context, frame) from None

    return look_up


def in_job(node: Named) -> Code:
    if isinstance(node, nodes.Name):
        discovery.load_core()
        found = registry.VARIABLES.get(node.name.upper())
        if found is None or not found.constant:
            hint = "an equation reads C1, C2 and so on, PI, E, GAMMA and RAND"
            raise error_at(node.span, f"unknown name {node.name}", hint)
        return lambda frame: bare(to_value(found.read(frame[CONTEXT])))

    def channel(frame: Frame) -> Value:
        try:
            return cast(Table, frame[CONTEXT].table)[node.number]
        except WindlangError as error:
            raise place(error, node.span) from None

    return channel


def _name_of(node: Named) -> str:
    return node.name if isinstance(node, nodes.Name) else f"C{node.number}"


def _read(node: Named, context: Context) -> Value:
    return context.lookup(node.name) if isinstance(node, nodes.Name) else context.channel(node.number, node.span)


def _explained(error: WindlangError, node: Named, context: Context, frame: Frame) -> WindlangError:
    if isinstance(error, UnknownNameError):
        error = context.unknown_name(_name_of(node), _visible_names(frame))
    return place(error, node.span)


def _visible_names(frame: Frame) -> Iterator[str]:
    yield from filter(str.isidentifier, frame)
    if OUTER in frame:
        yield from _visible_names(frame[OUTER])
