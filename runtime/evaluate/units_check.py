"""Warns where FT, MPH, KW or LBF is plainly misapplied. Values carry no units, so this reads the tree."""

from collections.abc import Callable, Container, Mapping

from windlang.lang import nodes
from windlang.lang.nodes import Expression
from windlang.runtime.evaluate.context import Context
from windlang.runtime.places import excerpt, location_of
from windlang.runtime.values.model import Value
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.table import Table

# Each constant's own unit as files spell it, and the SI unit that multiplying by it gives.
_UNITS = {
    "FT": (("ft", "feet", "ft/s"), ("m", "m/s")),
    "MPH": (("mph",), ("m/s",)),
    "KW": (("kw",), ("w",)),
    "LBF": (("lbf", "lb"), ("n",)),
}
_KEEP_UNITS = ("MAX", "MIN", "MEAN", "STD", "MEDIAN", "ABS", "SUM")


def _factors(node: Expression) -> list[tuple[str, Expression]]:
    """The factors of a product, each with its * or /."""
    if isinstance(node, nodes.Unary):
        return _factors(node.operand)
    if isinstance(node, nodes.Operation) and node.steps[0].operator in "*/":
        return [*_factors(node.first), *node.steps]
    return [("*", node)]


def _conversion(node: Expression) -> tuple[str, str] | None:
    """The operator and unit constant of a product that has exactly one."""
    found = [
        (symbol, each.name) for symbol, each in _factors(node) if isinstance(each, nodes.Name) and each.name in _UNITS
    ]
    return found[0] if len(found) == 1 else None


def check_line_units(context: Context, node: Expression, name: str, unit: str, variables: Container[str]) -> None:
    """Warn if a value of a PROPID line, which is read in `unit`, was converted to another unit."""
    conversion = _conversion(node)
    if conversion is None or conversion[1] in variables:
        return
    symbol, constant = conversion
    own, metric = _UNITS[constant]
    gives = metric if symbol == "*" else own
    if unit.lower() in (*own, *metric, "mph", "ft/s") and unit.lower() not in gives:
        message = f"{name} is read in {unit}, but {excerpt(node.span)} converts to {'SI' if symbol == '*' else own[0]}"
        hint = f"PROPID's lines keep PROPID's units; {constant} is that unit in SI, so dividing by it leaves SI"
        context.warn(message, hint, location_of(node.span))


def check_channel_units(
    node: nodes.Operation, code: Callable[[Context, Mapping[str, Value]], Value]
) -> Callable[[Context, Mapping[str, Value]], Value]:
    """Add to a product's code a warning if it converts a channel to the unit which that has already."""
    conversion = _conversion(node)
    others = [each for _, each in _factors(node) if not isinstance(each, nodes.Number)]
    if conversion is None or len(others) != 2:
        return code
    symbol, constant = conversion
    operand = next(each for each in others if not (isinstance(each, nodes.Name) and each.name == constant))
    already = _UNITS[constant][symbol == "*"]

    def checked(context: Context, local: Mapping[str, Value]) -> Value:
        result = code(context, local)
        units = _units_of(context, local, operand)
        if units.strip("()[]").lower() in already:
            message = f"{excerpt(operand.span)} is already in {units}, so {symbol} {constant} converts it twice"
            context.warn(message, "channels keep the units of their file", location_of(node.span))
        return result

    return checked


def _units_of(context: Context, local: Mapping[str, Value], node: Expression) -> str:
    """The units of the channel that an expression plainly reads, or nothing."""

    def named(name: str) -> Value:
        return local[name] if name in local else context.lookup(name)

    def of(table: Value, channel: str | int) -> str:
        return table.units[table.number(channel) - 1] if isinstance(table, Table) else ""

    try:
        match node:
            case nodes.Call(function, (argument,)) if function.text.upper() in _KEEP_UNITS:
                return _units_of(context, local, argument.value)
            case nodes.ChannelNumber(number):
                return of(context.table, number)
            case nodes.Name(name) if context.table is not None and named(name) is context.table[name]:
                return of(context.table, name)
            case nodes.Field(nodes.Name(name), nodes.Word(title)):
                return of(named(name), title)
            case nodes.Index(nodes.Name(name), nodes.String((str() as title,))):
                return of(named(name), title)
    except WindlangError:
        pass
    return ""
