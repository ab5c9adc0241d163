"""The commands that belong to no one area."""

from windlang.runtime.declare import registry
from windlang.runtime.declare.declarations import command
from windlang.runtime.declare.parameters import FileName, Many, Named, Parameter, Text
from windlang.runtime.interpret.rules import why_not_a_variable
from windlang.runtime.library.core.arrays import Booleans
from windlang.runtime.places import excerpt
from windlang.runtime.session.workspace import Workspace
from windlang.runtime.values.model import Value, as_quantity, is_numeric, noun, shown
from windlang.runtime.values.quantity import quantity
from windlang.stdlib.arrays import Bools
from windlang.stdlib.errors import WindlangError


@command(
    "PRINT", Many(Parameter("value", keeps_units=True), at_least=0), example='PRINT "Tip speed: {50.3*PI/30*8:.1f} m/s"'
)
def print_values(workspace: Workspace, values: tuple[Value, ...]) -> None:
    """Show values. Numbers, strings and arrays share a line, with a blank between them."""
    line: list[str] = []
    for value in values:
        match shown(value):
            case [str() as text]:
                line.append(text)
            case parts:
                for part in (" ".join(line), *parts) if line else parts:
                    workspace.show(part)
                line = []
    if line or not values:
        workspace.say(" ".join(line))


@command("ASSERT", Booleans("condition"), Text("message", default=""), example='ASSERT 2 < 3, "too heavy"')
def assert_holds(workspace: Workspace, condition: Bools, message: str) -> None:
    """Stop with an error unless the condition holds, in every row if it is an array."""
    if not condition.all():
        written = excerpt(workspace.spans["condition"])
        rows = f" in {(~condition).sum()} of {condition.size} rows, first in row {condition.argmin() + 1}"
        hint = f"{written} is FALSE{rows if condition.ndim else ''}"
        raise WindlangError(
            f"assertion failed: {message}" if message else "assertion failed", hint, argument="condition"
        )


@command("DEFAULT", Named(Parameter("name", keeps_units=True)), example="DEFAULT pitch=2.5, rpm=50.3\nPRINT pitch")
def default(workspace: Workspace, values: dict[str, Value]) -> None:
    """Give session variables their values, unless --set or an earlier line has."""
    for name, value in values.items():
        if problem := why_not_a_variable(name):
            raise WindlangError(*problem)
        if name not in workspace.state.variables:
            workspace.assign(name, value)
        elif name in workspace.preset:
            workspace.assign(name, _as_the_default(workspace, name, value))


def _as_the_default(workspace: Workspace, name: str, default: Value) -> Value:
    """What --set gave, read as the default is: --set mast=E is text if that is, and 20 is in its stated unit."""
    given, unit = workspace.state.variables[name], as_quantity(default).unit
    if isinstance(default, str) and not isinstance(given, str):
        return workspace.preset[name]
    return quantity(given, unit) if unit and unit.stated and is_numeric(given) else given


@command("INCLUDE", FileName("file"), example='INCLUDE "aerostar-rotor.ipt"\nPRINT rotor')
def include(workspace: Workspace, name: str) -> None:
    """Run another file in this session: a script, a PROPID deck, a Crunch job or an IECWind input."""
    workspace.include(workspace.locate(name))


@command(
    "SAVE",
    Parameter("value", keeps_units=True),
    FileName("file"),
    example='SAVE TABLE(wind=[4, 8], power=[1.5, 12]), "curve.csv"',
)
def save(workspace: Workspace, value: Value, name: str) -> None:
    """Write a value to a file in the output folder, in the format that the file's extension names."""
    path = workspace.save_path(name)
    formats = [(suffixes, write) for python_type, suffixes, write in registry.SAVERS if isinstance(value, python_type)]
    if not formats:
        hint = "a table, rotor or wind can: TABLE(x=...) holds numbers, and TURBULENCE makes a condition a wind"
        raise WindlangError(f"{noun(value)} cannot be saved", hint, argument="value")
    write = next((write for suffixes, write in formats if path.suffix.lower() in suffixes), None)
    write = write or next((write for suffixes, write in formats if "" in suffixes), None)  # a folder called dlc1.4
    if write is None or not name.strip():
        known = ", ".join(suffix or "a folder" for suffixes, _ in formats for suffix in suffixes)
        raise WindlangError(
            f"{noun(value)} cannot be saved as {name!r}", f"it can be saved as {known}", argument="file"
        )
    write(workspace, value, path)
