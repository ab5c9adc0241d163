"""IEC, condition names and load cases. The turbine is class I B: H = 90 m, D = 126 m, so Λ = 42 m and D/Λ = 3."""

import math

import numpy as np
import pytest
from pytest import approx
from support.wind import TURBINE

import windlang
from windlang.runtime.embed.session import interpreter_of
from windlang.runtime.library.wind.named_conditions import condition_names
from windlang.stdlib.wind.load_cases import LOAD_CASES
from windlang.stdlib.wind.picture import uniform_figure


@pytest.fixture
def iec(script):
    return script(TURBINE)


def sigma(speed):
    return 0.14 * (0.75 * speed + 5.6)


def test_operating_gust_follows_the_formula(iec):
    gust, time = iec.value("EOGr+2.0"), np.arange(0, 10.51, 0.1)
    size = 3.3 * sigma(13.4) / 1.3
    expected = 13.4 - 0.37 * size * np.sin(3 * np.pi * time / 10.5) * (1 - np.cos(2 * np.pi * time / 10.5))
    assert gust.velocity(10 + time, 0, 0, 90)[0] == approx(expected)
    assert gust.velocity(5, 0, 0, 45)[0] == approx(13.4 * 0.5**0.2)


def test_operating_gust_is_capped_by_the_yearly_extreme_wind(iec):
    iec('IEC class="S", v_ref=24, step=0.25')
    assert iec.value("MAX(CONDITION('EOGo').hub.u)") == approx(25 + 0.74 * 1.35 * (0.8 * 1.4 * 24 - 25))
    assert "one-year extreme" in iec.error("IEC v_ref=20\nEOGo").message


def test_coherent_gust_turns_while_its_speed_rises(iec):
    u, v, _ = iec.value("ECD-r").velocity(100, 0, 0, 90)
    assert math.hypot(u, v) == approx(11.4 + 15)
    assert math.degrees(math.atan2(v, u)) == approx(720 / 11.4)
    assert iec("IEC rated=3.5").value("CONDITION('ECD+r').hub.direction")[-1] == approx(180)


def test_direction_change_and_its_limit(iec):
    assert iec.value("CONDITION('EDC+o').hub.direction")[-1] == approx(
        4 * math.degrees(math.atan(sigma(25) / 25 / 1.3))
    )
    assert not iec.warnings
    assert iec("IEC cut_in=0.2").value("CONDITION('EDC-i').hub.direction")[-1] == approx(-180)
    assert "limited" in iec.warnings[0]


def test_shears_give_the_standards_speeds_at_the_tips(iec):
    extra = 2.5 + 0.2 * 6.4 * sigma(12) * 3**0.25
    assert iec.value("EWSV+12.0").velocity(16, 0, 0, 153)[0] == approx(12 * (153 / 90) ** 0.2 + extra)
    assert iec.value("EWSH-12.0").velocity(16, 0, [63, -63], 90)[0] == approx([12 - extra, 12 + extra])


def test_inflow_tilts_the_wind_and_its_gust(iec):
    u, _, w = iec("IEC inflow=8").value("ECD+r").hub_series().columns[1:4]
    assert (u[0], w[-1]) == approx((11.4 * math.cos(math.radians(8)), 26.4 * math.sin(math.radians(8))))


@pytest.mark.parametrize(
    ("change", "name", "speed"),
    [
        ("class=1", "EWM50", 70),
        ('class="III"', "EWM01", 0.8 * 1.4 * 37.5),
        ('class="T", edition=4', "EWM50", 79.8),
        ('class="2T", edition=4', "EWM01", 63.84),
        ("class=4, edition=2", "EWM01", 0.75 * 1.4 * 30),
    ],
)
def test_steady_extreme_winds(iec, change, name, speed):
    wind = iec(f"IEC {change}").value(name)
    assert wind.velocity(0, 0, 0, [90, 45])[0] == approx([speed, speed * 0.5**0.11])
    assert wind.duration == 0


def test_turbulence_models(iec):
    assert (iec.value("NTM(12)"), iec.value("ETM(12)")) == approx((2.044, 3.12256))
    assert iec.value("[EWM(50).speed, EWM(1).speed, EWM(1).sigma]") == approx([50, 40, 4.4])
    assert iec('IEC class="T", edition=4').value("[ETM(12), EWM(50).speed]") == approx([3.12256, 57])
    assert iec('IEC category="A+"').value("NTM([12, 20])") == approx([0.18 * 14.6, 0.18 * 20.6])
    assert iec('IEC class=1, category="B", edition=2').value("NTM(12)") == approx(0.16 * (15 + 36) / 4)
    assert not iec.warnings


def test_class_s_states_its_own_figures(script):
    script('IEC class="S", v_ref=40, i_ref=0.2, hub_height=20, diameter=10, cut_in=3, rated=10, cut_out=20')
    assert script.value("[NTM(12), ETM(12)]") == approx([0.2 * 14.6, 0.4 * (0.072 * 7 * 2 + 10)])
    assert script("IEC v_ave=10").value("ETM(12)") == approx(3.12256 * 0.2 / 0.14)


def test_edition_2_names_go_through_condition(iec):
    iec('IEC edition=2, category="A"')
    size = 6.4 * 0.18 * (15 + 2 * 25) / 3 / (1 + 0.1 * 126 / 21)
    assert iec.value('CONDITION("eog_50_o")').velocity(17, 0, 0, 90)[0] == approx(25 + 0.74 * size)
    assert iec.value('CONDITION("EDC01").name') == "EDC_01PR"
    assert "taken as" in iec.warnings[0]
    assert "does not say which" in iec.error("EOGr").message


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("IEC class=4", "only edition 2"),
        ('IEC edition=2, category="C"', "A and B"),
        ('IEC class="S"', "needs v_ref"),
        ("IEC v_ref=40", "class S only"),
        ('IEC class="S", v_ref=40, i_ref=16', "below 1"),
        ("IEC diameter=180", "half the diameter"),
        ("IEC rated=25", "above the rated"),
        ("EOGr+2.1", "more than 2 m/s"),
        ("EWSV+25.1", "outside cut-in to cut-out"),
        ('CONDITION("EOG_50_R")', "edition 2"),
        ('CONDITION("EOGx")', "not a condition name"),
        ("EOGr * 2", "wind"),
        ('DLC("1.4", speeds=10)', "fixes the speeds"),
        ('DLC("8.1")', "maintenance speed"),
        ('SAVE DLC("1.4"), "all.wnd"', "go to a folder"),
        ('SAVE [EOGr, EOGr], "twice"', "2 of these winds"),
        ('SAVE EOGr, "gust.bts"', "no grid"),
    ],
)
def test_refusals_leave_the_turbine_as_it_was(iec, line, words):
    assert words in iec.error(line).message
    assert iec.value("NTM(12)") == approx(2.044)
    assert not list(iec.folder.iterdir())


def test_the_first_iec_needs_the_whole_turbine(script):
    assert "IEC class=" in script.error("EOGr").hint
    assert script.error("IEC class=1, rated=10").message.endswith("category, hub_height, diameter, cut_in, cut_out")


def test_showing_a_condition_gives_its_statistics(iec):
    text = iec("EOGr").text
    assert "extreme operating gust" in text
    assert "peak gust = 3.721" in text  # IECWind's own header for this turbine
    assert "time of the peak = 15.25 s" in text


def test_a_load_case_is_saved_to_a_folder(iec):
    iec('SAVE DLC("1.4"), "dlc1.4"')
    names = {f"ECD{sign}R{offset}.wnd" for sign in "+-" for offset in ("-2.0", "", "+2.0")}
    assert {path.name for path in (iec.folder / "dlc1.4").iterdir()} == names
    u, v, _ = windlang.read_wind(iec.folder / "dlc1.4/ECD+R-2.0.wnd").velocity(30, 0, 0, 90)
    assert math.hypot(u, v) == approx(9.4 + 15)


def test_ranges_of_load_cases_reach_both_ends(iec):
    assert iec("IEC cut_out=10, rated=8").value('[c.speed FOR c IN DLC("1.3")]') == approx([3, 5, 7, 9, 10])
    assert len(iec.value('DLC("1.5").names')) == 4 * 5
    assert iec.value('DLC("1.1", speeds=[12])[1].sigma') == approx(2.044)
    assert iec.value('MAX([c.speed FOR c IN DLC("6.4")])') == 34  # the last even speed below 0.7 Vref


def test_a_turbulent_load_case_is_saved_as_fields(iec):
    iec('SAVE DLC("8.1", speeds=4), "repair"')
    field = windlang.read_wind(iec.folder / "repair/NTM4.0.bts")
    assert field.hub_series()["u"].std() == approx(sigma(4), rel=1e-4)
    assert field.grid.half_width > 63


@pytest.mark.parametrize("number", sorted(LOAD_CASES.keys() - {"8.1"}))
def test_every_load_case_shows_a_row_for_each_member(iec, number):
    iec(f'case = DLC("{number}")\nPRINT case')
    assert tuple(iec.tables[0]["condition"]) == iec.value("case.names")


def test_completion_offers_only_names_that_work(script):
    workspace = interpreter_of(script.session).workspace
    assert condition_names(workspace) == {}
    names = condition_names(interpreter_of(script(TURBINE).session).workspace)
    assert names["EOGr+2.0"] == "extreme operating gust at 13.4 m/s"
    assert [script.value(name).name for name in names] == [name.upper() for name in names]
    script("IEC edition=2")
    assert "EOGr" not in condition_names(workspace)


def test_the_picture_has_speed_direction_and_the_tips(iec):
    speed, direction = uniform_figure(iec.value("ECD+r")).panels
    assert (speed.curves[0].y[-1], direction.curves[0].y[-1]) == approx((26.4, 720 / 11.4))
    assert [curve.label for curve in uniform_figure(iec.value("EWSH+12.0")).panels[0].curves] == [
        "hub",
        "left",
        "right",
    ]


@pytest.mark.parametrize("step", [0.8, 0.9, 1])
def test_a_transient_reaches_its_peak_and_its_end_whatever_the_step(script, step):
    script(f"{TURBINE}, step={step}")
    felt = 0.14 * (0.75 * 3 + 5.6) / (1 + 0.1 * 126 / 42)
    assert script.value("VELOCITY(EDC+i, t=100).direction") == pytest.approx(4 * np.degrees(np.arctan(felt / 3)))
    assert script.value("VELOCITY(EOGi, t=[15.25, 100]).u") == pytest.approx([3 + 0.74 * 3.3 * felt, 3])
    assert script.value("VELOCITY(ECD+r, t=100).speed") == pytest.approx(11.4 + 15)
