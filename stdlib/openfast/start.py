"""The speed and pitch from which a run starts: near where the model's generator and controller would settle.

Speeds are the rotor's in rpm, torques are on its shaft in N m, and angles are in degrees.
"""

import math
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Warn, WindlangError, no_warning
from windlang.stdlib.formats.aerodyn.aerodyn_rotor import read_rotor
from windlang.stdlib.formats.common.text import find_file
from windlang.stdlib.formats.fast.fast_settings import read_drivetrain
from windlang.stdlib.openfast.copies import Copy
from windlang.stdlib.openfast.keyed_file import KeyedFile
from windlang.stdlib.openfast.model import COMPILED_CONTROLLER, Model
from windlang.stdlib.rotor.geometry import Rotor
from windlang.stdlib.simulation.operating_point import axial_flow, balance
from windlang.stdlib.units import RPM

_THEVENIN = 2  # as GenModel
_PLACEHOLDER = 9999.9  # what NREL's models hold in keys that they do not use
_FEATHERED = 90.0
_OVERSPEED = 1.15  # of the rated speed
_TIP_SPEED_RATIOS = np.arange(2, 16, 0.1)
_TELL = "give rpm= and pitch="


class Regulation(NamedTuple):
    load: Callable[[Floats], Floats]
    top_rpm: float
    rated_rpm: float
    fine_pitch: float = 0.0


class Starts:
    """What the model holds fixed is never changed, and nor is the start of one whose generator is off at first."""

    def __init__(self, model: Model, copy: Copy, rated_wind: float | None, warn: Warn) -> None:
        self._model, self._copy, self._rated_wind, self._warn = model, copy, rated_wind, warn
        self._servo = servo = model.part("ServoFile")
        self.pitch_is_free = servo is not None and servo.optional("PCMode") > 0 and servo.optional("TPCOn") <= 0
        self._is_producing = (
            servo is not None
            and model.structure.input.flag("GenDOF")
            and servo.input.flag("GenTiStr")
            and servo.optional("TimGenOn") <= 0 < servo.optional("TimGenOf")
        )
        self._found: dict[tuple[float, float | None], tuple[float, float | None]] = {}

    def at(self, wind: float, pitch: float | None) -> tuple[float | None, float | None]:
        """The speed and pitch for a wind in m/s along the shaft, with None for what stays the model's or the user's."""
        if not self._is_producing or self._turbine is None:
            return None, None
        case = round(wind, 1), pitch
        if case not in self._found:
            self._found[case] = self._settled(*case, *self._turbine)
        return self._found[case]

    def _settled(self, wind: float, pitch: float | None, rotor: Rotor, law: Regulation) -> tuple[float, float | None]:
        assert self._servo is not None
        if pitch is None and self.pitch_is_free:
            rpm, pitch = balance(rotor, wind, law.load, law.rated_rpm, law.fine_pitch, _FEATHERED)
            return round(rpm, 2), round(pitch, 2)
        if pitch is None:
            pitch = self._servo.optional("PitNeut", self._model.structure.optional("BlPitch"))
        # A rotor that stall holds at its rated speed could also run away, so the slower state is looked for first.
        for top_rpm in (law.rated_rpm, _OVERSPEED * law.rated_rpm, law.top_rpm)[: 1 if self.pitch_is_free else 3]:
            if (rpm := balance(rotor, wind, law.load, top_rpm, pitch).rpm) < top_rpm:
                break
        if rpm > _OVERSPEED * law.rated_rpm:
            message = f"the model has no pitch control, and at a pitch of {pitch:g} deg it runs far above"
            self._warn(f"{message} its rated speed of {law.rated_rpm:.3g} rpm", "give a larger pitch=, or a controller")
        return round(rpm, 2), None

    @cached_property
    def _turbine(self) -> tuple[Rotor, Regulation] | None:
        try:
            with TemporaryDirectory() as folder:
                rotor = read_rotor(self._copy.write(Path(folder), {}), warn=no_warning)
            return rotor, self._regulation(rotor)
        except WindlangError as error:
            self._warn(f"runs start as the model says, since their operating point is unknown: {error.message}", _TELL)
            return None

    def _regulation(self, rotor: Rotor) -> Regulation:
        servo = self._servo
        assert servo is not None
        drivetrain = read_drivetrain(self._model.structure.input, servo.input, find_file)
        ratio, control = drivetrain.gear_ratio, servo.optional("VSContrl")
        if control == COMPILED_CONTROLLER:
            return self._compiled(servo, rotor, ratio, drivetrain.gearbox_efficiency)
        if control == 0 and servo.optional("GenModel") == _THEVENIN:
            # It stays within a few per cent of its synchronous speed.
            rated = 120 * servo.input.number("TEC_Freq", above=0) / servo.input.number("TEC_NPol", above=0) / ratio
            return Regulation(lambda rpm: np.where(rpm < rated, -1e30, 1e30), rated, rated)
        if drivetrain.generator_rpm is None:
            raise WindlangError("the generator's law is in a routine of the user's")
        slip = servo.optional("SIG_SlPc") / 100
        rated = servo.optional("VS_RtGnSp") if control else servo.optional("SIG_SySp") * (1 + slip)
        speeds, torques = drivetrain.load_table()
        fine_pitch = servo.optional("Ptch_Min")
        return Regulation(lambda rpm: np.interp(rpm, speeds, torques), float(speeds[-1]), rated / ratio, fine_pitch)

    def _compiled(self, servo: KeyedFile, rotor: Rotor, ratio: float, efficiency: float) -> Regulation:
        """A library's law cannot be read. It is taken to hold a tip-speed ratio, up to its rated speed and torque."""
        rosco = self._model.part("DLL_InFile")
        if rosco and rosco.called("PC_RefSpd") and rosco.called("VS_RtTq"):
            rated_rpm, least_rpm = (rosco.optional(key) / RPM / ratio for key in ("PC_RefSpd", "VS_MinOMSpd"))
            torque, pitch = rosco.optional("VS_RtTq") * ratio / efficiency, math.degrees(rosco.optional("PC_FinePit"))
            return _tracking(rotor, rated_rpm, torque, pitch, least_rpm, rosco.optional("VS_TSRopt"))
        pitch = servo.optional("Ptch_Min")
        for keys in (("GenSpd_Dem", "GenTrq_Dem"), ("VS_RtGnSp", "VS_RtTq")):
            speed, torque = map(servo.optional, keys)
            if min(speed, torque) > 0 and _PLACEHOLDER not in (speed, torque):
                rated_rpm, torque, source = speed / ratio, torque * ratio / efficiency, " and ".join(keys)
                break
        else:
            rated_rpm, source = self._model.structure.optional("RotSpeed"), "RotSpeed and IEC's rated wind speed"
            if not self._rated_wind or rated_rpm <= 0:
                raise WindlangError("no file gives the controller's rated speed and torque")
            torque = float(axial_flow(rotor, self._rated_wind, rated_rpm, pitch).torque[0])
        rating = f"{rated_rpm:.3g} rpm and {torque * rated_rpm * RPM / 1000:,.0f} kW at the shaft"
        self._warn(f"to start the runs, the controller is taken to be rated at {rating}, from {source}", _TELL)
        return _tracking(rotor, rated_rpm, torque, pitch)


def _tracking(
    rotor: Rotor, rated_rpm: float, rated_torque: float, pitch: float, least_rpm: float = 0, tip_speed_ratio: float = 0
) -> Regulation:
    """Without a `tip_speed_ratio`, the rotor's best is held."""
    wind = 8.0
    rpms = (np.array([tip_speed_ratio]) if tip_speed_ratio > 0 else _TIP_SPEED_RATIOS) * wind / rotor.tip_radius / RPM
    torques = axial_flow(rotor, wind, rpms, pitch).torque
    best = np.argmax(torques * rpms)
    gain = torques[best] / rpms[best] ** 2

    def load(rpm: Floats) -> Floats:
        return np.where(rpm >= rated_rpm, rated_torque, np.minimum(gain * rpm**2, rated_torque) * (rpm >= least_rpm))

    return Regulation(load, 3 * rated_rpm, rated_rpm, pitch)
