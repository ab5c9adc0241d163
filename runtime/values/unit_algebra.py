"""The unit of a product or a power. None stands for a bare number, and no rule here gives a label that may be false."""

from functools import lru_cache
from typing import NamedTuple

from windlang.runtime.values.quantity import UNKNOWN, ValueUnit
from windlang.stdlib.units.conversion import conversion
from windlang.stdlib.units.spelling import stated_unit
from windlang.stdlib.units.unit import ONE, Unit, difference, product

PURE_NUMBER = ValueUnit(ONE, "-")


class Product(NamedTuple):
    unit: ValueUnit | None
    converted_twice: bool = False  # FT or its like met a value that already had the unit which it gives


@lru_cache(maxsize=2048)
def multiplied(left: ValueUnit | None, right: ValueUnit | None, sign: int) -> Product:
    """The unit of left*right, or with a `sign` of -1 of left/right."""
    if left and right and left.replaces and right.replaces and left.unit and right.unit:
        unit = product([(left.unit, 1), (right.unit, sign)])
        replaces = product([(left.replaces, 1), (right.replaces, sign)])
        return Product(left.changed_to(unit)._replace(replaces=replaces) if unit and replaces else UNKNOWN)
    if right and right.replaces:
        return _converted(left, right, sign)
    if left and left.replaces and sign > 0:
        return _converted(right, left, sign)
    if left is None and right is None:
        return Product(None)
    first, second = (each or ValueUnit(ONE, "", certain=False) for each in (left, right))
    is_stated, is_certain = first.stated or second.stated, first.certain and second.certain
    if not (first.unit and second.unit and (is_stated or is_certain)):
        return Product(UNKNOWN)
    unit = first.unit if second.unit is ONE else product([(first.unit, 1), (second.unit, sign)])
    from_constant = first.from_constant or second.from_constant
    found = ValueUnit(None, "", is_stated, is_certain, None, from_constant)
    return Product(found.changed_to(unit) if unit else UNKNOWN)


@lru_cache(maxsize=2048)
def raised(base: ValueUnit | None, power: float) -> ValueUnit | None:
    if base is None:
        return None
    unit = base.unit and product([(base.unit, power)])
    replaces = base.replaces and product([(base.replaces, power)])
    return base.changed_to(unit)._replace(replaces=replaces) if unit else UNKNOWN


def range_of(unit: ValueUnit | None) -> ValueUnit | None:
    """The unit of a range or a deviation, which is no point on a scale of temperature."""
    return unit.changed_to(difference(unit.unit)) if unit and unit.unit and unit.unit.offset else unit


def rate_of(unit: ValueUnit | None) -> ValueUnit | None:
    return unit and multiplied(range_of(unit), ValueUnit(stated_unit("s"), "s"), -1).unit


def _converted(old: ValueUnit | None, factor: ValueUnit, sign: int) -> Product:
    """Multiplying by FT turns feet into metres, and dividing by it turns metres into feet."""
    assert factor.unit and factor.replaces
    removed, added = (factor.replaces, factor.unit)[::sign]
    if old is None or old.unit is ONE:
        # A bare number over KW may have been a torque, so only a unit that was multiplied in is certain.
        return Product(ValueUnit(None, "", certain=sign > 0, from_constant=True).changed_to(added))
    if old.unit is None:
        return Product(UNKNOWN)
    if unit := _exchanged(old.unit, removed, added):
        return Product(old.changed_to(unit))
    if _exchanged(old.unit, added, removed):
        return Product(UNKNOWN, converted_twice=old.certain)
    return multiplied(old, factor._replace(replaces=None), sign) if old.from_constant else Product(UNKNOWN)


def _exchanged(unit: Unit, removed: Unit, added: Unit) -> Unit | None:
    """`unit` with one of its parts in place of another, or None if it has no such part."""
    whole = conversion(unit, removed)
    if whole and whole.changes_nothing:
        return added
    rest = product([(unit, 1), (removed, -1)])
    is_part = rest is not None and _length(rest) == _length(unit) - _length(removed)
    return product([(added, 1), (rest, 1)]) if rest and is_part else None


def _length(unit: Unit) -> int:
    return sum(abs(power) for _, power in unit.symbols)
