"""FAST 7's generator models, each as a table of torque in N m against speed in rpm on the generator's shaft."""

import math
from pathlib import Path

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Location, WindlangError
from windlang.stdlib.formats.common.nrel_input import InputFile
from windlang.stdlib.formats.common.text import Locate

TORQUE_FILE = "Spd_Trq.dat"  # the fixed name under which the routine that comes with FAST looks for its table

_NO_CONTROL, _SIMPLE_CONTROL, _USER_CONTROL = 0, 1, 2  # VSContrl
_SIMPLE_INDUCTION = 1  # GenModel
_PARABOLA_ROWS = 101
_OVERSPEED = 3.0  # how far a table reaches, over the rated speed


def read_generator(file: InputFile, locate: Locate) -> tuple[Floats, Floats] | None:
    """The table for the main file's settings, or None if they ask for a model that is not here."""
    control = file.whole("VSContrl")
    if control == _SIMPLE_CONTROL:
        return variable_speed(file)
    if control == _USER_CONTROL:
        try:
            path = locate(TORQUE_FILE, file.path.parent)
        except WindlangError as error:
            hint = f"with VSContrl 2 the torque comes from {TORQUE_FILE} beside this file; GenDOF False does without"
            raise file.word("VSContrl").error(error.message, hint) from None
        return read_torque_table(path)
    return induction(file) if control == _NO_CONTROL and file.whole("GenModel") == _SIMPLE_INDUCTION else None


def read_torque_table(path: Path) -> tuple[Floats, Floats]:
    """Title lines, then rows of speed and torque."""
    lines = InputFile(path).lines
    # The first line is FAST's title, which may start with a number, unless it is plainly a row.
    first = next((at for at, line in enumerate(lines) if line.leading_numbers >= (1 if at else 2)), len(lines))
    rows = lines[first:]
    if len(rows) < 2:
        raise WindlangError("a torque table needs two rows or more", "each holds rpm and N m", Location(path))
    speeds, torques = np.array([row.numbers(2, "the torque table") for row in rows]).T
    if (falling := np.flatnonzero(np.diff(speeds) <= 0)).size:
        raise rows[falling[0] + 1].first.error("this speed is not above the one before")
    return speeds, torques


def variable_speed(file: InputFile) -> tuple[Floats, Floats]:
    """A parabola, then a straight line up to the rated point, then the rated torque."""
    rated_speed, rated_torque = file.number("VS_RtGnSp", above=0), file.number("VS_RtTq", at_least=0)
    gain, slip = file.number("VS_Rgn2K", at_least=0), file.number("VS_SlPc", above=0) / 100
    if gain * rated_speed**2 > rated_torque:
        raise file.word("VS_Rgn2K").error("VS_Rgn2K times the square of VS_RtGnSp must not exceed VS_RtTq")
    # The parabola meets the line at this share of the rated speed. This form of the root allows a gain of 0.
    bend = gain * rated_speed**2 / rated_torque if gain else 0.0
    share = 2 / (1 + slip + math.sqrt((1 + slip) ** 2 - 4 * bend * slip))
    speeds = np.linspace(0, min(share, 1 - 1e-9) * rated_speed, _PARABOLA_ROWS)
    return np.r_[speeds, rated_speed, _OVERSPEED * rated_speed], np.r_[gain * speeds**2, rated_torque, rated_torque]


def induction(file: InputFile) -> tuple[Floats, Floats]:
    """Torque in proportion to slip up to the pull-out torque, which holds beyond."""
    synchronous, slip = file.number("SIG_SySp", above=0), file.number("SIG_SlPc", above=0) / 100
    pull_out = file.number("SIG_PORt", at_least=1)
    most, reach = file.number("SIG_RtTq", above=0) * pull_out, slip * pull_out
    far = max(1.0, 2 * reach)
    return synchronous * (1 + np.array([-far, -reach, reach, far])), most * np.array([-1.0, -1.0, 1.0, 1.0])
