"""Crunch's constants, and units as their size in SI."""

import math

import numpy as np

from windlang.runtime.declare.declarations import constant
from windlang.stdlib import units

constant("PI", "The ratio of a circle's circumference to its diameter.", lambda context: math.pi)
constant("E", "The base of natural logarithms.", lambda context: math.e)
constant("GAMMA", "Euler's constant 0.5772..., not the gamma function.", lambda context: np.euler_gamma)
constant(
    "RAND", "A fresh uniform number from 0 up to 1; in a channel, one for each row.", lambda context: context.uniform()
)
constant("TRUE", "The boolean true.", lambda context: True)
constant("FALSE", "The boolean false.", lambda context: False)
constant("NAN", "A missing value.", lambda context: math.nan)
constant("FT", "One foot in m.", lambda context: units.FOOT)
constant("MPH", "One mile an hour in m/s.", lambda context: units.MPH)
constant("KW", "One kilowatt in W.", lambda context: units.KILOWATT)
constant("LBF", "One pound of force in N.", lambda context: units.POUND_FORCE)
