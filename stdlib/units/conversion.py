"""Compares units, and converts between them."""

import math
from functools import lru_cache
from typing import NamedTuple, TypeVar

from windlang.stdlib.arrays import Floats
from windlang.stdlib.units.spelling import read_unit
from windlang.stdlib.units.unit import Dimension, Unit

_Values = TypeVar("_Values", float, Floats)
_RATE = Dimension(time=-1)


class Conversion(NamedTuple):
    factor: float = 1.0
    shift: float = 0.0

    @property
    def changes_nothing(self) -> bool:
        return self.factor == 1 and self.shift == 0

    def __call__(self, values: _Values) -> _Values:
        if self.shift:
            return values * self.factor + self.shift
        # Dividing by 1000 is exact where multiplying by 0.001 is not, so 70000 W is 70 kW to the last bit.
        if self.factor < 1 and (divisor := round(1 / self.factor)) and 1 / divisor == self.factor:
            return values / divisor
        return values if self.factor == 1 else values * self.factor


@lru_cache(maxsize=2048)
def conversion(source: Unit, target: Unit) -> Conversion | None:
    """From one unit to another, or None if they do not measure the same thing.

    A radian counts as 1, so torque times rpm is a power. Beside a speed of rotation a hertz is one turn a second.
    A bare 1/s could be either, so it converts to rad/s and to Hz, but to no other speed of rotation.
    """
    if source.dimension != target.dimension or (source.offset and _is_difference(target)):
        return None
    if target.offset and _is_difference(source):
        return None
    factor = source.size / target.size
    if source.dimension == _RATE and {source.angle, target.angle} == {0, 1}:
        rate, rotation = (target, source) if source.angle else (source, target)
        if any(symbol.endswith("Hz") for symbol, _ in rate.symbols):
            factor *= (2 * math.pi) ** (target.angle - source.angle)
        elif rotation.size != 1:
            return None
    rounded = float(f"{factor:.12g}")
    factor = rounded if math.isclose(factor, rounded, rel_tol=1e-15) else factor
    return Conversion(factor, (source.offset - target.offset) / target.size)


def label_conversion(source: str, target: str) -> Conversion | None:
    """The same for two labels. It is None too if either cannot be read."""
    first, second = read_unit(source), read_unit(target)
    return conversion(first, second) if first and second else None


def same_unit(first: str, second: str) -> bool:
    """Whether two labels spell one unit, as kN-m and kNm do. Labels that cannot be read must look alike."""
    if read_unit(first) and read_unit(second):
        found = label_conversion(first, second)
        return found is not None and found.changes_nothing
    return _letters(first) == _letters(second)


def _is_difference(unit: Unit) -> bool:
    return not unit.is_temperature


def _letters(label: str) -> str:
    return label.casefold().translate(str.maketrans("", "", "-·*. ()[]"))
