"""The one table of units, with the spellings of FAST, Crunch, Bladed, HAWC2 and loggers.

Sizes: NIST Special Publication 811, appendix B.
"""

import math

from windlang.stdlib.units import FOOT, MPH, POUND_FORCE, RPM
from windlang.stdlib.units.unit import Dimension, Unit

_PREFIXES = {"G": 1e9, "M": 1e6, "k": 1e3, "h": 1e2, "c": 1e-2, "m": 1e-3, "µ": 1e-6, "n": 1e-9}
_NONE = Dimension()
_LENGTH = Dimension(length=1)
_MASS = Dimension(mass=1)
_TIME = Dimension(time=1)
_RATE = Dimension(time=-1)
_TEMPERATURE = Dimension(temperature=1)
_SPEED = Dimension(length=1, time=-1)
_FORCE = Dimension(length=1, mass=1, time=-2)
_PRESSURE = Dimension(length=-1, mass=1, time=-2)
_ENERGY = Dimension(length=2, mass=1, time=-2)
_POWER = Dimension(length=2, mass=1, time=-3)

SYMBOLS: dict[str, Unit] = {}


def _add(names: str, size: float, dimension: Dimension, prefixes: str = "", angle: int = 0, offset: float = 0) -> None:
    """The first name is the symbol, and takes the prefixes. The others are its other spellings."""
    symbol, *others = names.split()
    SYMBOLS.update(dict.fromkeys((symbol, *others), Unit(((symbol, 1),), size, dimension, angle, offset)))
    for prefix in prefixes:
        SYMBOLS[prefix + symbol] = Unit(((prefix + symbol, 1),), size * _PREFIXES[prefix], dimension, angle)
    if "µ" in prefixes:
        SYMBOLS[f"u{symbol}"] = SYMBOLS[f"µ{symbol}"]


_add("m meter meters metre metres", 1, _LENGTH, "kcmµ")
_add("ft foot feet", FOOT, _LENGTH)
_add("in inch inches", FOOT / 12, _LENGTH)
_add("mi mile miles", 5280 * FOOT, _LENGTH)
_add("g gram grams", 1e-3, _MASS, "k")
_add("tonne tonnes", 1e3, _MASS)
_add("lbm", 0.45359237, _MASS)
_add("slug slugs", POUND_FORCE / FOOT, _MASS)
_add("s sec secs second seconds", 1, _TIME, "µn")
_add("ms msec millisecond milliseconds", 1e-3, _TIME)
_add("min mins minute minutes", 60, _TIME)
_add("h hr hrs hour hours", 3600, _TIME)
_add("d day days", 86400, _TIME)
_add("year years yr", 365.25 * 86400, _TIME)
_add("Hz hertz", 1, _RATE, "k")
_add("rad radian radians", 1, _NONE, "m", angle=1)
_add("deg degs degree degrees ° degT degN degM", math.pi / 180, _NONE, angle=1)
_add("rev revs revolution revolutions", 2 * math.pi, _NONE, angle=1)
_add("rpm", RPM, _RATE, angle=1)
_add("rps", 2 * math.pi, _RATE, angle=1)
_add("mph", MPH, _SPEED)
_add("knot knots kt kts", 1852 / 3600, _SPEED)
_add("N newton newtons", 1, _FORCE, "kM")
_add("lbf", POUND_FORCE, _FORCE)
_add("kip kips", 1000 * POUND_FORCE, _FORCE)
_add("Pa pascal pascals", 1, _PRESSURE, "hkMG")
_add("bar", 1e5, _PRESSURE)
_add("mbar mb millibar millibars", 100, _PRESSURE)
_add("psi", POUND_FORCE / (FOOT / 12) ** 2, _PRESSURE)
_add("atm", 101_325, _PRESSURE)
_add("mmHg", 133.322387415, _PRESSURE)
_add("inHg", 25.4 * 133.322387415, _PRESSURE)
_add("J joule joules", 1, _ENERGY, "kMG")
_add("Wh", 3600, _ENERGY, "kMG")
_add("W watt watts", 1, _POWER, "mkMG")
_add("hp", 550 * FOOT * POUND_FORCE, _POWER)
_add("VA", 1, _POWER, "kM")
_add("var", 1, _POWER, "kM")
_add("A amp amps ampere amperes", 1, Dimension(current=1), "mk")
_add("V volt volts", 1, _POWER._replace(current=-1), "µmk")
_add("K kelvin degK °K", 1, _TEMPERATURE)
_add("°C degC celsius", 1, _TEMPERATURE, offset=273.15)
_add("°F degF fahrenheit", 5 / 9, _TEMPERATURE, offset=459.67 * 5 / 9)
_add("Δ°C delta_degC", 1, _TEMPERATURE)
_add("Δ°F delta_degF", 5 / 9, _TEMPERATURE)
_add("% percent pct", 0.01, _NONE)
_add("µstrain ustrain microstrain µε", 1e-6, _NONE)

# Products that are written with nothing between their symbols.
RUN_TOGETHER = {
    **{f"{force}m": f"{force} m" for force in ("N", "kN", "MN")},
    **{f"{force}ms": f"{force} m s" for force in ("N", "kN")},
    "Ns": "N s",
    "kgm": "kg m",
    "kph": "km/h",
    "kmh": "km/h",
    "mps": "m/s",
}

# What these mean as a whole label. Inside a product they would mean something else, or nothing sure.
WHOLE_LABELS = {
    **dict.fromkeys(("m-s", "ms-1", "ms^-1"), "m/s"),
    **dict.fromkeys(("ms-2", "ms^-2"), "m/s^2"),
    **dict.fromkeys(("1/min", "min-1", "min^-1", "r/min", "U/min"), "rpm"),
    **dict.fromkeys(("ft-lb", "ft-lbs", "lb-ft"), "lbf ft"),
    **dict.fromkeys(("in-lb", "in-lbs", "lb-in"), "lbf in"),
    **dict.fromkeys(("-", "none", "unitless", "dimensionless"), "1"),
    "kn": "knot",
    "C": "°C",
    "F": "°F",
}

# A gram or gravity; a kilonewton or a knot.
AMBIGUOUS_LABELS = frozenset(("g", "G", "KN", "Kn"))
