"""Asking for a value's unit, and changing it."""

from windlang.runtime.declare.declarations import function
from windlang.runtime.declare.parameters import ANY_UNIT, Parameter, Text
from windlang.runtime.declare.results import OWN
from windlang.runtime.evaluate.context import Context
from windlang.runtime.places import excerpt, placed
from windlang.runtime.values.fitting import converted, why_not
from windlang.runtime.values.model import Value, as_quantity, is_numeric
from windlang.runtime.values.quantity import Quantity, stated
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.units.conversion import conversion


class _Measured(Parameter):
    expected = "a number or an array"

    def convert(self, value: Value) -> Quantity:
        if not is_numeric(as_quantity(value).magnitude):
            raise self.refuse(value, hint="pick a channel of a table; UNITS lists a table's units")
        return as_quantity(value)


_VALUE = _Measured("x", unit=ANY_UNIT, keeps_units=True)


@function("CONVERT", _VALUE, Text("unit"), gives=OWN, example='PRINT CONVERT(12[kN-m]*50[rpm], "kW")')
def convert(context: Context, value: Quantity, label: str) -> Quantity:
    """A value in another unit. The result counts as stated, so it is converted again to fit what it meets."""
    with placed(context.spans["unit"]):
        target = stated(label)
    own, written = value.unit and value.unit.unit, excerpt(context.spans["x"])
    way = own and target.unit and conversion(own, target.unit)
    if not (own and value.unit and (value.unit.certain or (way and value.unit.stated))):
        why = f"its label {value.label!r} is no unit that windlang knows" if value.label else "its unit is not known"
        hint = "a bare factor may be a conversion, so write a pure number as 2[-]; x*1[m/s] gives x a unit"
        raise WindlangError(f"{written} cannot be converted, as {why}", hint, argument="x")
    if not way:
        raise WindlangError(
            f"{written} is in {own}, which does not convert to {label}", why_not(own, target.unit), argument="unit"
        )
    return Quantity(converted(value.magnitude, way), target, value.timeline, value.title)


@function("UNIT", _VALUE, example="PRINT UNIT(12[kN]*2[m])")
def unit_of(context: Context, value: Quantity) -> str:
    """The unit of a number or an array, as a string. It is empty where the unit is not known."""
    return value.label
