"""Units. Here are the sizes in SI that solvers use; `spelling` reads labels, and `conversion` compares them."""

import math

FOOT = 0.3048  # m
MPH = 0.44704  # m/s
KILOWATT = 1000.0  # W
POUND_FORCE = 4.4482216152605  # N
SLUG_PER_CUBIC_FOOT = POUND_FORCE / FOOT**4  # kg/m^3
RPM = math.pi / 30  # rad/s
