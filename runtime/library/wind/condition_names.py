"""What IECWind 5's condition names mean for a turbine, and where the program itself reads them otherwise."""

from collections.abc import Iterator

from windlang.lang import nodes
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.wind.iec import IECWIND_FEET_PER_METRE, IecTurbine
from windlang.stdlib.wind.iec_conditions import Condition

_WIDEST_OFFSET = 2.0  # m/s from rated
_ROUNDING = 5e-4  # m/s: a name with three decimals can still reach the end of a range
_LONGEST_NUMBER = 20
_NUMBER_WIDTH = 4  # the characters of a name's number that IECWind reads


def resolve(name: nodes.Condition, turbine: IecTurbine, *, english: bool = False) -> Condition:
    """The condition that a name stands for. In `english` units its number is in ft/s."""
    sign = -1 if name.sign == "-" else 1
    if name.family == "EWM":
        years = int(name.digits)
        return Condition(name.name, name.family, turbine.extreme_gust(years), years=years)
    if turbine.edition == 2 and name.family in ("EOG", "EDC"):
        example = "EOG_50_R" if name.family == "EOG" else "EDC_50PR"
        message = f"edition 2 has a 1-year and a 50-year {name.family}, and {name.name} does not say which"
        raise WindlangError(message, f'write CONDITION("{example}"), or IEC edition=3')
    if len(name.digits) > _LONGEST_NUMBER:
        raise WindlangError("the number in this name is too long")
    scale, unit = (IECWIND_FEET_PER_METRE, "ft/s") if english else (1.0, "m/s")
    number = float(name.digits or 0) / scale
    if name.hub_speed:
        if abs(number) > _WIDEST_OFFSET + _ROUNDING:
            raise _out_of_range(name, f"is more than {_WIDEST_OFFSET * scale:.3g} {unit} from the rated speed")
        return Condition(name.name, name.family, turbine.operating_speed(name.hub_speed) + number, sign)
    # IECWind takes any speed for NWP. One without a point may have been meant in tenths, so that one is checked.
    if name.family != "NWP" or "." not in name.digits:
        lowest, highest = turbine.operating_speed("I"), turbine.operating_speed("O")
        if not lowest - _ROUNDING <= number <= highest + _ROUNDING:
            raise _out_of_range(name, f"is outside cut-in to cut-out, {lowest * scale:g} to {highest * scale:g} {unit}")
    return Condition(name.name, name.family, number, sign)


def _out_of_range(name: nodes.Condition, fault: str) -> WindlangError:
    hint = ""
    if "." not in name.digits:
        hint = f"IECWind reads a number without a point in tenths; for that, write {name.name[:-1]}.{name.name[-1]}"
        hint += f", and for the whole number {name.name}.0" if name.family == "NWP" else ""
    return WindlangError(f"{name.name} {fault}", hint)


def _as_iecwind_reads(name: nodes.Condition) -> float:
    digits = name.digits[:_NUMBER_WIDTH]
    return float(digits) if "." in digits else float(digits) / 10


def misreadings(name: nodes.Condition, *, in_script: bool) -> Iterator[tuple[str, str]]:
    """A warning and its hint, if IECWind would take another number from this name."""
    if name.family == "EWM" or not name.digits:
        return
    written, original = float(name.digits), _as_iecwind_reads(name)
    message = f"the number in {name.name} is read as {written:g}, where IECWind reads {original:g}"
    if written != original and "." not in name.digits:
        yield message, f"it takes a number without a point in tenths; {name.name}.0 leaves no doubt"
    elif written != original and not in_script:
        yield message, f"it reads only {_NUMBER_WIDTH} characters of the number"
