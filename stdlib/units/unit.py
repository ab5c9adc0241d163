"""A unit as a product of symbols, with its size in SI and its dimension."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

_HIGHEST_POWER = 24  # a fatigue slope is the most that real work raises a load to


class Dimension(NamedTuple):
    """Powers of the base quantities. An angle is a ratio of lengths, so it is none of them."""

    length: int = 0
    mass: int = 0
    time: int = 0
    temperature: int = 0
    current: int = 0


@dataclass(frozen=True, eq=False, slots=True)
class Unit:
    """A value x in this unit is `x*size + offset` in SI, with angles in radians."""

    symbols: tuple[tuple[str, int], ...] = ()  # each with its power
    size: float = 1.0
    dimension: Dimension = Dimension()  # noqa: RUF009
    angle: int = 0  # the power of the angles in it
    offset: float = 0.0

    def __str__(self) -> str:
        above = [_power_text(symbol, power) for symbol, power in self.symbols if power > 0]
        below = [_power_text(symbol, -power) for symbol, power in self.symbols if power < 0]
        if not below:
            return "·".join(above) or "-"
        return f"{'·'.join(above) or '1'}/" + (below[0] if len(below) == 1 else f"({'·'.join(below)})")

    @property
    def is_angle(self) -> bool:
        return self.angle == 1 and not any(self.dimension)

    @property
    def is_temperature(self) -> bool:
        """Whether it is a point on a scale of temperature, and not a difference."""
        return self.symbols in ((("K", 1),), (("°C", 1),), (("°F", 1),))


ONE = Unit()


@lru_cache(maxsize=1024)
def difference(unit: Unit) -> Unit:
    """The unit of one value less another. It differs only for °C and °F, whose zero is not that of SI."""
    return replace(unit, symbols=((f"Δ{unit}", 1),), offset=0.0) if unit.offset else unit


def product(factors: Iterable[tuple[Unit, float]]) -> Unit | None:
    """The product of units, each to a power. None where there is no such unit, as for the root of a metre."""
    powers: dict[str, float] = {}
    dimension, angle, size = [0.0] * len(Dimension._fields), 0.0, 1.0
    for unit, power in factors:
        if unit.offset or not abs(power) <= _HIGHEST_POWER:
            return None
        for symbol, own in unit.symbols:
            powers[symbol] = powers.get(symbol, 0) + own * power
        dimension = [total + own * power for total, own in zip(dimension, unit.dimension, strict=True)]
        angle += unit.angle * power
        try:
            size *= unit.size**power
        except OverflowError:
            return None
    if not 0 < size < math.inf or any(abs(p - round(p)) > 1e-9 or abs(p) > _HIGHEST_POWER for p in powers.values()):
        return None
    symbols = tuple((symbol, round(power)) for symbol, power in powers.items() if round(power))
    return Unit(symbols, size, Dimension(*map(round, dimension)), round(angle)) if symbols else ONE


def _power_text(symbol: str, power: int) -> str:
    return symbol if power == 1 else f"{symbol}^{power}"
