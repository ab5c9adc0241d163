"""The table of units, against pint."""

import math

import pint
import pytest

from windlang import WindlangError
from windlang.stdlib.units.conversion import label_conversion, same_unit
from windlang.stdlib.units.spelling import read_unit, stated_unit
from windlang.stdlib.units.symbols import SYMBOLS

PINT = pint.UnitRegistry()
# Symbols that pint spells otherwise.
IN_PINT = {
    "lbm": "pound",
    "rev": "revolution",
    "µstrain": "ppm",
    "Δ°C": "delta_degC",
    "Δ°F": "delta_degF",
    **{f"{prefix}var": f"{prefix}VA" for prefix in ("", "k", "M")},
}
BASES = ("[length]", "[mass]", "[time]", "[temperature]", "[current]")


def assert_is(unit, theirs):
    for value in (0.0, 7.0):
        expected = PINT.Quantity(value, theirs).to_base_units()
        assert value * unit.size + unit.offset == pytest.approx(expected.magnitude, rel=1e-9)
    assert tuple(unit.dimension) == tuple(expected.dimensionality[base] for base in BASES)


@pytest.mark.parametrize("symbol", sorted({str(unit) for unit in SYMBOLS.values()}))
def test_every_symbol_agrees_with_pint(symbol):
    assert_is(SYMBOLS[symbol], IN_PINT.get(symbol, symbol))


@pytest.mark.parametrize(
    ("labels", "theirs"),
    [
        ("kN-m|kN·m|kN*m|kNm|kN m|kN.m|(kN-m)|[kNm]|KNM|kNÂ·m", "kN*m"),
        ("m/s|m/sec|M/s|m s-1|ms-1|m.s^-1|m s⁻¹|m-s|mps|meters per second|m / s", "m/s"),
        ("deg/s^2|deg/sec2|deg/s/s|°/s²|degrees/s**2", "deg/s**2"),
        ("kg/m^3|kg/m3|kg m-3|kg/m³", "kg/m**3"),
        ("kg m^2|kgm^2|kg-m2", "kg*m**2"),
        ("N m s/rad|Nms/rad|N-m/(rad/s)", "N*m*s/rad"),
        ("(m/s)^3|m^3/s^3", "m**3/s**3"),
        ("1/(m/s)|s/m", "s/m"),
        ("°C|degC|deg C|degrees C|Deg_C|C|℃", "degC"),
        ("°C/s|K/s", "K/s"),
        ("knots|kn|kt|Knots", "knot"),
        ("rpm|RPM|1/min|rev/min", "rpm"),
        ("kW|KW|kw", "kW"),
        ("min|Min|MINUTES", "minute"),
        ("ft-lb|lbf-ft|ft·lbf", "lbf*ft"),
        ("-|(-)|1", "dimensionless"),
    ],
)
def test_the_spellings_of_real_files(labels, theirs):
    for label in labels.split("|"):
        assert_is(read_unit(label), theirs)
        assert_is(read_unit(str(read_unit(label))), theirs)
        assert same_unit(label, labels.split("|")[0])


@pytest.mark.parametrize(
    "label", ["", "counts", "mw", "MM", "g", "KN", "lb", "W/m K", "m/", "(m", "m^99", "10 m", "dec%"]
)
def test_what_is_unknown_or_ambiguous_is_not_read(label):
    assert read_unit(label) is None


@pytest.mark.parametrize(
    "pair", [("MW", "mW"), ("deg", "rad"), ("rpm", "Hz"), ("rad/s", "Hz"), ("°C", "K"), ("kN", "kn"), ("N", "counts")]
)
def test_units_that_differ(pair):
    assert not same_unit(*pair)


def test_a_hertz_is_a_turn_a_second_beside_a_speed_of_rotation():
    assert label_conversion("rpm", "Hz")(120.0) == pytest.approx(2)
    assert label_conversion("Hz", "rad/s")(1.0) == pytest.approx(2 * math.pi)
    assert label_conversion("kN-m rpm", "kW")(30.0) == pytest.approx(math.pi)
    assert label_conversion("1/s", "rpm") is None


def test_decimal_conversions_are_exact():
    assert label_conversion("W", "kW")(70_100.0) == 70.1
    assert label_conversion("ft", "in")(1.0) == 12


def test_a_difference_of_temperature_is_no_temperature():
    assert label_conversion("°F", "°C")(212.0) == pytest.approx(100)
    assert label_conversion("delta_degF", "K")(18.0) == pytest.approx(10)
    assert label_conversion("delta_degC", "°F") is None


def test_a_misspelt_unit_gets_a_hint():
    with pytest.raises(WindlangError, match="did you mean mph"):
        stated_unit("mphh")
