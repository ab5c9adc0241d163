"""The wind that a FAST 7 model names in its AeroDyn file, or an OpenFAST model in its InflowWind file."""

from dataclasses import replace

from windlang.stdlib.errors import Warn, WindlangError, python_warning
from windlang.stdlib.formats.common.nrel_input import InputFile, Word
from windlang.stdlib.formats.common.text import Locate, find_file
from windlang.stdlib.formats.fast.fast_settings import switched_on
from windlang.stdlib.formats.wind.wind_files import read_wind
from windlang.stdlib.simulation.turbine import Turbine
from windlang.stdlib.wind.base import Wind
from windlang.stdlib.wind.uniform import History, UniformWind

_STEADY, _UNIFORM, _TURBSIM, _BLADED = 1, 2, 3, 4  # WindType
_GIVE_A_WIND = "give a wind, a list of winds, or a steady speed in m/s"


def read_own_wind(turbine: Turbine, *, locate: Locate = find_file, warn: Warn = python_warning) -> Wind:
    """As in FAST 7, a uniform wind that AeroDyn's file names refers to the turbine's own sizes."""
    if turbine.inflow_file:
        return _read_inflow(InputFile(Word(*turbine.inflow_file).file(locate)), locate, warn)
    if not turbine.wind_file:
        raise WindlangError("wind is missing", _GIVE_A_WIND)
    wind = _read_named(Word(*turbine.wind_file), locate, warn)
    if isinstance(wind, UniformWind):
        return replace(wind, ref_height=turbine.rotor.hub_height, ref_length=2 * turbine.rotor.tip_radius)
    return wind


def _read_named(named: Word, locate: Locate, warn: Warn) -> Wind:
    try:
        path = named.file(locate)
    except WindlangError as missing:
        try:
            path = named._replace(text=f"{named.text}.wnd").file(locate)  # a full field is named by its root
        except WindlangError:
            raise missing from None
    return read_wind(path, warn=warn, locate=locate)


def _read_inflow(file: InputFile, locate: Locate, warn: Warn) -> Wind:
    kind = file.whole("WindType")
    wind: Wind
    if kind == _STEADY:
        speed = file.number("HWindSpeed", at_least=0)
        history = History.of(0.0, speed=speed, exponent=file.number("PLexp"))
        wind = UniformWind(f"{speed:g} m/s", history, file.number("RefHt", above=0))
    elif kind == _UNIFORM:
        wind = _read_named(file.word("FileName_Uni"), locate, warn)
        if isinstance(wind, UniformWind):
            height, length = file.number("RefHt_Uni", above=0), file.number("RefLength", above=0)
            wind = replace(wind, ref_height=height, ref_length=length)
    elif kind in (_TURBSIM, _BLADED):
        names = ("FileName_BTS", "Filename") if kind == _TURBSIM else ("FilenameRoot",)
        wind = _read_named(file.word(*names), locate, warn)
    else:
        raise file.word("WindType").error(f"WindType {kind} cannot be read, only 1 to 4", _GIVE_A_WIND)
    for name in switched_on(file, "PropagationDir", "VFlowAng"):
        raise file.word(name).error(f"{name} turns the wind, which SIMULATE cannot do", "set it to 0, and give yaw=")
    return wind
