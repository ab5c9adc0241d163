"""What helps while typing: completion, the toolbar and highlighting."""

from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pygments.token import Comment, Keyword, Name, Number, String
from support.sessions import EXAMPLES
from support.shell import Seat

from windlang.shell.highlighting import WindlangLexer

TURBINE = 'IEC class=2, category="A", hub_height=18, diameter=16, cut_in=4, rated=13, cut_out=25'


@pytest.fixture
def seat(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("runs").mkdir()
    Path("runs/gust 1.out").touch()
    seat = Seat()
    said = seat(
        'LOAD TABLE(Time=[0, 1], RotTorq=[3, 4], units=["s", "kN-m"])',
        'CHANNEL "B1 Flap" "kN" = 1',
        "speed = 8",
        "DEF swept(radius, cone=0) = PI*radius^2",
    )
    assert said == ""
    return seat


@pytest.mark.parametrize(
    ("before", "inserted", "shown"),
    [
        ("rpm_sw", "RPM_SWEEP", "RPM_SWEEP"),
        ("2D", "2D_SWEEP", "2D_SWEEP"),
        ("FOR i IN [1]\n  PRI", "PRINT", "PRINT Show values."),
        ("WH", "WHILE", "WHILE"),
        ("x = sq", "SQRT", "SQRT"),
        ("x = sw", "swept", "swept swept(radius, cone=0)"),
        ("x = 2*sp", "speed", "speed 8"),
        ('PRINT "at {sp', "speed", "speed 8"),
        ("DEF f(gust)\n  x = gu", "gust", "gust"),
        ("RANGE(1,\n 5, st", "step=", "step="),
        ("swept(2, co", "cone=", "cone="),
        ("IEC hub", "hub_height=", "hub_height= m"),
        ("IEC category=", '"B"', "B"),
        ("MAX(rott", "RotTorq", "RotTorq C2 (kN-m)"),
        ("1 + C2", "C2", "C2 RotTorq (kN-m)"),
        ("B1", "C3", "B1 Flap C3 (kN)"),
        ("data.", "RotTorq", "RotTorq channel 2 (kN-m)"),
        ("data.B", '["B1 Flap"]', "B1 Flap channel 3 (kN)"),
        ('data["B1 ', 'B1 Flap"]', "B1 Flap"),
        ('SELECT(data, "Ti', 'Time"', "Time"),
        ('LOAD "ru', "runs/", "runs/"),
        ("LOAD ", '"runs/', "runs/"),
        ("x = READ_TABLE('runs/g", "gust 1.out'", "gust 1.out"),
        ("NEWT1ISWP ", "300", "300 peak power (kW)"),
        ("WRITE_FILES ", "40", "40 power against wind speed"),
        ("WRITE_FILES 45 4", "40", "40 power against wind speed"),
        ("RD 8[f", "ft", "ft"),
        ("IEC rated=30[", "mph", "mph"),
        ("x = 1.2[kg/m", "m", "m"),
        ("HELP WIND_S", "WIND_SWEEP", "WIND_SWEEP"),
        (":u", ":undo", ":undo"),
        (":save r", "runs/", "runs/"),
    ],
)
def test_completion_offers(seat, before, inserted, shown):
    assert seat.offers(before)[inserted].startswith(shown)


@pytest.mark.parametrize(
    ("before", "absent"),
    [
        ("x = PRI", "PRINT"),
        ("PITCH_FIXED SQ", "SQRT"),
        ("x = 1 ! sp", "speed"),
        ('PRINT "sp', "speed"),
        ("data.sp", "speed"),
        ("x = 2", "2D_SWEEP"),
        ("IEC rated=30[", "kW"),
        ("x = speed2[m", "mph"),
        ("RANGE(1, fi", "first="),
        ("IEC rated=1, ra", "rated="),
    ],
)
def test_completion_does_not_offer(seat, before, absent):
    assert absent not in seat.offers(before)


def test_condition_names_follow_the_turbine(seat):
    assert not seat.offers("gust = EOG")
    seat(TURBINE)
    assert "15 m/s" in seat.offers("gust = EOGr+")["EOGr+2.0"]
    assert 'EWM50"' in seat.offers('CONDITION("EWM')


def test_the_toolbar_and_fields_follow_the_rotor(seat):
    assert seat.toolbar("")[0] == "rotor none   data 2 rows, 3 channels"
    seat(f'INCLUDE "{(EXAMPLES / "aerostar-rotor.ipt").as_posix()}"')
    assert "3 blades, radius 8.001 m" in seat.toolbar("")[0]
    assert "tip_radius" in seat.offers("rotor.")
    assert "chord" in seat.offers("rotor.stations.c")


@pytest.mark.parametrize(
    ("before", "marked"),
    [
        ("RPM_SWEEP 40 ", "RPM_SWEEP first <last (rpm)> step"),
        ("RPM_SWEEP 4[rad/s] 1[r", "RPM_SWEEP first <last (rpm)> step"),
        ("RPM_SWEEP 40, 60.", "RPM_SWEEP first <last (rpm)> step"),
        ("RPM_SWEEP (speed*5) -speed (1 + ", "RPM_SWEEP first last <step (rpm)>"),
        ("x = RANGE(1, MAX([2, 3]), ", "RANGE(first, last, <step (as first)>)"),
        ("RANGE(step=2, last=", "RANGE(first, <last (as first)>, step=1)"),
        ("PRINT swept(", "swept(<radius>, cone=0)"),
        ('CHANNEL "a" "m" = 2*', "CHANNEL title units = <values>"),
        ("FOR x ", "FOR name IN values ... END"),
        ("FOR x IN [1]\n", "<close the block with END>"),
    ],
)
def test_the_toolbar_marks_the_current_argument(seat, before, marked):
    assert seat.toolbar(before)[0] == marked


def test_the_toolbar_keeps_the_current_argument_in_sight(seat):
    first, second = seat.toolbar("IEC class=1, cut_out=", width=40)
    assert "<cut_out (m/s)>" in first
    assert max(len(first) - len("<>"), len(second)) <= 40


def test_the_toolbar_lists_the_codes_that_give_a_unit(seat):
    assert "1 m/s, 2 mph" in seat.toolbar("WIND_SWEEP 5 ")[1]


def test_the_toolbar_explains_a_finished_name(seat):
    assert seat.toolbar("2*C2")[1] == "C2: RotTorq (kN-m)"


PIECES = [
    "RD ",
    "LOAD ",
    "FOR ",
    "DEF ",
    "END",
    "CH_TW",
    "CHANNEL ",
    "HELP ",
    "MAX",
    "data",
    "EOGr",
    *"()[]{}\"'.,=+!:1 \n\x1b",
]


@settings(
    derandomize=True, deadline=None, max_examples=200, suppress_health_check=[HealthCheck.function_scoped_fixture]
)
@given(st.lists(st.sampled_from(PIECES), max_size=9).map("".join))
def test_any_text_can_be_helped_with(seat, text):
    assert "\x1b" not in "".join([*seat.offers(text).values(), *seat.toolbar(text)])
    assert "".join(piece for _, _, piece in WindlangLexer().get_tokens_unprocessed(text)) == text


def colours(text):
    return {piece: token for _, token, piece in WindlangLexer().get_tokens_unprocessed(text)}


def test_highlighting_follows_the_parser():
    tokens = colours('rho = SQRT(C4) != 2.5 ! why\nRD 25\ng = EOGr+2.0\nPRINT "a ! b", "open')
    assert tokens["rho"] is Name
    assert tokens["RD"] is tokens["PRINT"] is Keyword
    assert (tokens["SQRT"], tokens["C4"], tokens["2.5"]) == (Name.Builtin, Name.Variable, Number)
    assert (tokens["! why"], tokens["EOGr+2.0"]) == (Comment.Single, Name.Constant)
    assert tokens['"a ! b"'] is tokens['"open'] is String
