"""Crunch's constants, and units as their size in SI."""

import math

import numpy as np

from windlang.runtime.declare.declarations import constant
from windlang.runtime.values.quantity import Quantity, ValueUnit
from windlang.stdlib.units.spelling import stated_unit


def _factor(unit: str, in_si: str) -> Quantity:
    own = stated_unit(unit)
    return Quantity(own.size, ValueUnit(stated_unit(in_si), in_si, replaces=own, from_constant=True))


constant("PI", "The ratio of a circle's circumference to its diameter.", math.pi)
constant("E", "The base of natural logarithms.", math.e)
constant("GAMMA", "Euler's constant 0.5772..., not the gamma function.", np.euler_gamma)
constant(
    "RAND", "A fresh uniform number from 0 up to 1; in a channel, one for each row.", lambda context: context.uniform()
)
constant("TRUE", "The boolean true.", True)
constant("FALSE", "The boolean false.", False)
constant("NAN", "A missing value.", math.nan)
constant("FT", "One foot in m.", _factor("ft", "m"))
constant("MPH", "One mile an hour in m/s.", _factor("mph", "m/s"))
constant("KW", "One kilowatt in W.", _factor("kW", "W"))
constant("LBF", "One pound of force in N.", _factor("lbf", "N"))
