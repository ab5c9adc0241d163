"""The ways in which a run can leave the ground that its model stands on."""

from enum import Enum

from windlang.stdlib.simulation.load_table import TOP_SPEED

MOST_DEFLECTION = 0.15  # of a blade's length
MOST_SWAY = 0.05  # of the tower's
DEEP_STALL = 20.0  # degrees: the mean angle of attack on the outer half of the blades
MOST_SKEW = 45.0  # degrees
MOST_TURN = 15.0  # degrees in a step


class Concern(Enum):
    """A warning and its hint."""

    DOUBTFUL = (
        "some loads are unreliable, since momentum theory breaks down or does not converge there",
        "this happens where a rotor turns too fast for the wind and stops it, or its blades twist without bound",
    )
    TOO_FAST = (
        f"the air passes the blade tips at over {TOP_SPEED:g} m/s, where the load table ends",
        "the loads there are scaled from the table's edge, and the air is taken as incompressible",
    )
    COMPRESSIBLE = (f"the blade tips move at over {TOP_SPEED:g} m/s", "the air is taken as incompressible")
    OFF_TORQUE_TABLE = ("the generator's speed leaves its torque table", "the torque at the table's end holds there")
    OVERTURNED = ("the tail turns past 180 degrees", "give its hinge a stop")
    LARGE_DEFLECTION = (
        f"a blade's tip deflects by over {MOST_DEFLECTION:.0%} of its length",
        "the blade's few modes do not hold for so large a deflection",
    )
    LARGE_SWAY = (f"the tower's top deflects by over {MOST_SWAY:.0%} of its height", "the model takes that as small")
    TOWER_STRIKE = ("a blade strikes the tower", "the run goes on as if it had passed through")
    DEEP_STALL = (
        f"the outer blade is in deep stall, at over {DEEP_STALL:g} degrees",
        "there is no dynamic stall, so peaks can be too low and vibrations too large",
    )
    PARKED = (
        "the rotor is parked or idling, with its tips slower than the wind",
        "momentum theory and steady airfoils do not give a parked rotor's vibrations",
    )
    LARGE_SKEW = (f"the wind meets the shaft at over {MOST_SKEW:g} degrees", "the skewed wake is a rough guess there")
    COARSE_STEP = (f"the rotor turns by over {MOST_TURN:g} degrees in one time step", "give a shorter step=")
