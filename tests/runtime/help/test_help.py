"""HELP."""

import pytest

from windlang.lang.lines import CONTROL_WORDS, OPERATOR_WORDS
from windlang.lang.nodes import Form
from windlang.runtime.declare import registry
from windlang.runtime.declare.parameters import Choice, Code, Number
from windlang.runtime.declare.registry import Declaration
from windlang.runtime.help.pages import help_events
from windlang.runtime.help.topics import AREAS
from windlang.stdlib.codes import Coded


class SpeedUnit(Coded):
    SI = 1, "m/s"
    ENGLISH = 2, "mph"


def help_text(topic):
    return "\n".join(event.text for event in help_events(topic))


def test_a_declaration_is_all_that_help_needs(script, monkeypatch):
    parameters = (
        Number("yaw", unit="deg", above=-90, at_most=90, about="from the wind"),
        Number("speed", unit_from="units"),
        Code("units", SpeedUnit, default=SpeedUnit.SI),
        Choice("side", "up", "down", default="up"),
    )
    declared = Declaration(
        "YAWED", parameters, print, "Turn the rotor.\n\nMore.", "YAWED 5 8", Form.VALUES, module="a.b.library.rotor"
    )
    monkeypatch.setitem(registry.KEYWORDS, "YAWED", declared)
    assert script("HELP yawed").text.splitlines() == [
        "YAWED yaw speed [units] [side]",
        "  Turn the rotor.",
        "",
        "  More.",
        "",
        "  yaw (deg)  from the wind; a number, above -90 and at most 90",
        "  speed      a number; the code in units gives its units",
        "  units      default 1",
        "               1  m/s",
        "               2  mph",
        '  side       one of up, down; default "up"',
        "",
        "Example",
        "  YAWED 5 8",
    ]


def test_the_overview_and_the_areas_list_every_name(script):
    declared = (*registry.KEYWORDS.values(), *registry.FUNCTIONS.values())
    names = {each.name for each in declared if each.example} | set(registry.VARIABLES)
    assert names <= set(script("HELP").text.split())
    assert names <= {line.split()[0] for area in AREAS for line in help_text(area.name).splitlines() if line}


@pytest.mark.parametrize("word", [*CONTROL_WORDS, *OPERATOR_WORDS])
def test_every_word_of_the_language_has_help(word):
    assert word in help_text(word.lower()).splitlines()[0]


@pytest.mark.parametrize(
    ("topic", "expected"),
    [
        ("sin", "SIN(x)"),
        ("SIN()", "SIN(x)"),
        ('"SIN"', "SIN(x)"),
        ("mph", "One mile an hour in m/s."),
        ("data", "The current table"),
        ("EOGr+2.0", "extreme operating gust"),
        ("ewm50", "extreme operating gust"),
        ("C45", "that channel of the current table"),
        ("wind", "Standard winds and wind files"),
    ],
)
def test_topics(script, topic, expected):
    assert expected in " ".join(script(f"HELP {topic}").text.split())


def test_the_users_own_names(script):
    script(
        'DEF area(radius, hub=0) = PI*(radius^2 - hub^2)\nx = [1, 2]\nLOAD TABLE(Load=[1], Tq=[2], units=["", "N-m"])'
    )
    assert script("HELP AREA\nHELP x\nHELP Tq").text.splitlines() == [
        "area(radius, hub=0)",
        "  A function that this session defined with DEF.",
        "x",
        "  A variable of this session. It holds an array.",
        "Tq (N-m)",
        "  Channel 2 of the current table.",
    ]


@pytest.mark.parametrize(
    ("topic", "hint"),
    [("linspce", "did you mean LINSPACE?"), ("hyperbolic", "SINH, COSH, TANH"), ("zzzz", "HELP alone lists the names")],
)
def test_an_unknown_name_points_to_the_nearest(script, topic, hint):
    error = script.error(f"HELP {topic}")
    assert (error.message, error.column) == (f"there is no help on {topic}", 6)
    assert hint in error.hint
