"""Values that know their unit: what is converted, what warns, and what must do neither."""

import math
import warnings

import numpy as np
import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.sessions import ROOT, Script, windlang_command
from support.tree_strategies import SEEDED, arithmetic, node, operation, words

import windlang
from windlang.lang import nodes
from windlang.lang.printer import expression_text

PINT = pint.UnitRegistry()
RUN = """LOAD TABLE(Time=[0, 1, 2], Wind=[8, 9, 10], Speed=[48, 50, 52], Thrust=[6, 7, 8], Force=[5900, 6900, 7900],
  Torque=[6, 8, 10], Power=[30, 42, 54], Yaw=[10, 15, 20], Air=[10, 20, 30], Raw=[1, 2, 3], Bare=[1, 2, 3],
  units=["s", "m/s", "rpm", "kN", "N", "kN-m", "kW", "deg", "degC", "counts", ""])
"""


@pytest.fixture
def run(script):
    return script(RUN)


@pytest.mark.parametrize(
    ("expression", "unit"),
    [
        *[(text, "kN") for text in ("Thrust", "C4", "data.Thrust[2]", "Thrust[2:3]", "Thrust[Time > 0]", "-Thrust")],
        *[
            (text, "kN")
            for text in ("MAX(Thrust)", "STD(Thrust)", "ABS(Thrust) + 1", "Thrust*SIND(Yaw)", "SORT(Thrust)")
        ],
        *[(text, "kN") for text in ("SQRT(Thrust^2)", "WHERE(Time > 1, Thrust, 0)", "[MIN(Thrust), MAX(Thrust)]")],
        *[(text, "kN") for text in ("DEL(Thrust, m=4)", "INTERP(8.5, Wind, Thrust)", "Thrust*(Time > 0)")],
        *[(text, "kN") for text in ("JOIN(Thrust, Thrust)", "[t FOR t IN Thrust]", "TABLE(a=Thrust).a")],
        ("Torque/Thrust", "m"),
        ("Wind^2", "m^2/s^2"),
        ("DERIVATIVE(Wind)", "m/s^2"),
        ("Force/Force", "-"),
        ("ATAN2D(Thrust, Thrust)", "deg"),
        ("STD(Air)", "Δ°C"),
        ("Air - MEAN(Air)", "Δ°C"),
        ("MAX(Raw)", "counts"),
        ("50*KW", "W"),
        ("Power*KW", "W"),
        ("Power*KW/KW", "kW"),
        ("Wind/MPH", "mph"),
        ("Wind/FT", "ft/s"),
        ("9000*LBF*FT", "N·m"),
        ("2165*FT^2", "m^2"),
        ("Bare*1[mph]", "mph"),
        ("RANGE(4[mph], 10)", "mph"),
        ('CONVERT(Torque*Speed, "kW")', "kW"),
        *[(text, "") for text in ("Thrust*1000", "0.5*1.225*Wind^3", "Air + 273.15", "Torque/KW", "Raw*Wind", "7/MPH")],
        *[
            (text, "")
            for text in ("2*8[m]", "2*FT*3*FT", "SQRT(Wind)", "LOG(Wind)", "LEN(Wind)", "[MAX(Wind), MAX(Yaw)]")
        ],
    ],
)
def test_the_unit_that_follows(run, expression, unit):
    assert (run.value(f"UNIT({expression})"), run.warnings) == (unit, [])


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("MAX(Power) < 0.06[MW]", True),
        ("MAX(Thrust + 500[N])", 8.5),
        ("MAX(500[N] + Thrust)", 8.5),
        ("1[km] + 1[m]", 1.001),
        ("MAX(MIN(Power, 40000[W]))", 40),
        ("LEN(Thrust[Time > 500[ms]])", 2),
        ("MAX(Wind/36[km/h])", 1),
        ("SUM([1[m], 50[cm], 2])", 3.5),
        ("SIN(90[deg])", 1),
        ("200*(1 + 5[%]) + 5[%]*200", 220),
        ("COSD(1[rev])", 1),
        ("30[rpm]*2[s]", 2 * math.pi),
        ("EXP(1[km]/1000[m])", math.e),
        ("INTERP(30.6[km/h], Wind, Thrust)", 6.5),
        ("MAX(Air) > 80[degF]", True),
        ("MAX(Air + 9[delta_degF])", 35),
        ('CONVERT(MAX(Air) - MIN(Air), "delta_degF")', 36),
        ('CONVERT(-40[degC], "degF")', -40),
        ('MAX(CONVERT(Torque*Speed, "kW"))', 10 * 52 * math.pi / 30),
        ('CONVERT(PI*8[m]^2, "ft^2")', math.pi * 64 / 0.3048**2),
        ("MAX(HISTOGRAM(Thrust, 1, low=5000[N], high=9000[N]).centre)", 7),
        ("MAX(DERIVATIVE(Thrust, time=1[min]))", 1 / 60),
        ("MAX(TABLE(f=[1000, 2000]*1[N], units='kN').f)", 2),
    ],
)
def test_a_stated_unit_is_converted_to_fit(run, expression, expected):
    assert (run.value(expression), run.warnings) == (pytest.approx(expected), [])


def test_a_stated_unit_fits_a_parameter_and_a_line_of_propid(script):
    script("RD 8[m]\nNS_NSEC 1 1\nWIND_FIXED 10[m/s] 2")
    script('IEC class=2, category="A", hub_height=60[ft], diameter=16, cut_in=4, rated=13, cut_out=25')
    assert script.value("VELOCITY(NWP10.0, 0, 0, 0, 18.288).u[1]") == pytest.approx(10)
    assert script.warnings == []
    assert "is in kg" in script.error("RD 8[kg]").message


@pytest.mark.parametrize(
    ("line", "hint"),
    [
        ("x = Thrust - Force", 'CONVERT(Force, "kN")'),
        ("x = MAX(Power) > 50*KW", 'CONVERT(50*KW, "kW")'),
        ("x = MAX(Thrust, Force)", 'CONVERT(Force, "kN")'),
        ("x = WHERE(Time > 1, Thrust, Force)", 'CONVERT(Force, "kN")'),
        ("x = JOIN(Thrust, Force)", 'CONVERT(Force, "kN")'),
        ("x = SIN(Yaw)", 'CONVERT(Yaw, "rad")'),
        ("x = SIND(ATAN2(Wind, Wind))", '"deg")'),
        ("x = COS(Speed*Time)", '"rad")'),
        ("x = Thrust + Wind", "do not measure the same"),
        ("x = Power/KW", "CONVERT"),
        ("x = CIRCULAR_MEAN(ASIN(Force/Force))", '"deg")'),
        ("x = PEAKS(Thrust, above=MEAN(Force))", 'CONVERT(MEAN(Force), "kN")'),
        ('CHANNEL "Shaft" "kW" = Torque*Speed', 'CONVERT(Torque*Speed, "kW")'),
        ('x = TABLE(p=Power, units=["W"])', '"W")'),
        ("r = 26*FT\nRD r", 'CONVERT(r, "ft")'),
        ("DEF same(a) = a\nx = same(Thrust)[1] + [Force][1][1]", '"kN")'),
    ],
)
def test_any_other_unit_warns_once_and_changes_nothing(run, tmp_path, line, hint):
    (warning,) = run(line).session.warnings
    assert hint in warning.hint
    without = Script(tmp_path)(RUN.replace(RUN[RUN.index(",\n  units") :], ")\n") + line)
    if line.startswith("x = ") and isinstance(run["x"], float | np.ndarray):
        np.testing.assert_array_equal(run["x"], without["x"])


@pytest.mark.parametrize(
    "line",
    [
        "x = Thrust*1000 - Force + Raw + Bare",
        "x = SIN(Yaw*PI/180) + SIN(Time) + SIND(Bare)",
        'CHANNEL "Sine" "deg" = SIND(Yaw)',
        'CHANNEL "Same" "m-s" = Wind',
        'CHANNEL "Shaft" "kW" = Torque*Speed*PI/30',
        "x = Wind + 30*FT",
        "x = DEL(Thrust, m=4, cycles=MAX(Time)) + LEN(HISTOGRAM(Wind, bins=MAX(Wind)))",
        "x = JOIN(MAX(Thrust), MAX(Wind))",
    ],
)
def test_what_may_be_right_draws_no_warning(run, line):
    assert run(line).warnings == []


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("Thrust + 1[m]", "1[m] is in m, but Thrust is in kN"),
        ("SIN(1[m])", "the angle of SIN is in rad"),
        ("3[furlongs]", "unknown unit 'furlongs'"),
        ('CONVERT(Thrust, "m")', "does not convert to m"),
        ('CONVERT(Thrust*1000, "N")', "its unit is not known"),
        ('CONVERT(Raw, "N")', "'counts' is no unit"),
        ("Air + 5[K]", "a temperature or a change"),
        ("DEL(data, m=4, ultimate=50[kN])", "the unit of each channel"),
        ("TABLE(a=[1[m], 1[s]])", "different units"),
        ("Thrust[1[s]:2[s]]", "a position has no unit"),
    ],
)
def test_what_cannot_be_converted_is_an_error(run, line, message):
    assert message in run.error(line).message


def test_a_unit_after_a_name_gets_a_hint(run):
    assert "multiply by 1[m/s]" in run.error("Bare[m/s]").hint


def test_a_stated_value_with_a_bare_factor_is_converted_and_says_so(run):
    assert run.value("MAX(Thrust) + 2*500[N]") == 9
    assert "bare factor" in run.warnings[0]


def test_a_channel_takes_the_unit_of_its_equation(run):
    run('CHANNEL "Arm" = Torque/Thrust\nCHANNEL "Scaled" = 2*Thrust\nCHANNEL "InN" "N" = CONVERT(Thrust, "MN")')
    assert run["data"].units[-3:] == ("m", "", "N")
    assert run["InN"].tolist() == pytest.approx([6000, 7000, 8000])


def test_python_gets_plain_values(run):
    run("a = MAX(Thrust)\nb = Thrust\nc = [Thrust, 1[m]]\nd = SELECT(data, 'Wind')")
    assert [type(each) for each in (run["a"], run["b"], *run["c"], run["d"])] == [
        float, np.ndarray, np.ndarray, float, windlang.Table,
    ]  # fmt: skip
    assert type(windlang.evaluate("16[mph]")) is float


def test_print_and_holes_stay_plain(run):
    assert run('PRINT MAX(Thrust), "{MAX(Thrust):.1f}"\nMAX(Thrust)').text == "8 8.0\n8"


@pytest.mark.parametrize("rows", [3, 50_000])
def test_an_embedded_expression_warns_at_any_length_and_every_time(rows):
    table = windlang.Table.of([("P", "kW", np.ones(rows)), ("Q", "W", np.ones(rows))])
    for _ in range(2):
        with pytest.warns(windlang.WindlangWarning, match="Q is in W") as caught:
            assert windlang.evaluate("P + Q", table)[-1] == 2
        assert len(caught) == 1
    assert windlang.evaluate("P + 500[W]", table)[-1] == 1.5


def test_the_swrt_equations_draw_no_warning(script, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    from swrt_equations import SWRT_EQUATIONS

    # The raw channels that have physical units, as in the report's appendix C.
    units = {1: "Sec", **dict.fromkeys((4, 5, 6, 29, 30, 31), "m/s"), 24: "degC", 25: "kPa", 27: "deg", 28: "deg"}
    values = np.random.default_rng(1).uniform(1, 9, (40, 5))
    script.session["data"] = windlang.Table.of((f"raw{n}", units.get(n, "V"), values[n - 1]) for n in range(1, 41))
    script("\n".join(f'CHANNEL "{title}" "{unit}" = {equation}' for title, unit, equation in SWRT_EQUATIONS))
    assert (len(script["data"].titles), script.warnings) == (86, [])


def test_strict_makes_a_warning_fail_the_run(tmp_path):
    strict = Script(tmp_path, strict=True)(RUN)
    assert "Force is in N" in strict.error('FOR i IN [1]\nx = Thrust - Force\nSAVE data, "t.csv"\nEND').message
    assert "x" not in strict.session and not (tmp_path / "t.csv").exists()
    done = windlang_command("eval", "--strict", "SQRT([-1, 1])")
    assert (done.returncode, done.stdout) == (1, "")


LABELS = ["", "m", "ft", "kN", "N", "deg", "rad", "degC", "K", "rpm", "Hz", "%", "-", "kW", "counts"]
leaves = node(nodes.Number, st.sampled_from([1.0, 2.0, 1000.0])) | node(
    nodes.Name, st.sampled_from(["x", "y", "FT", "KW"])
)


def calls(inner):
    argument = node(nodes.Argument, st.none(), inner)
    of_one = node(nodes.Call, words("SIN", "SIND", "SQRT", "ABS", "EXP", "MEAN", "MAX"), st.tuples(argument))
    return of_one | node(nodes.Call, words("MAX", "MOD", "ATAN2", "DIM", "JOIN"), st.tuples(argument, argument))


@SEEDED
@given(
    st.recursive(leaves, lambda inner: arithmetic(inner) | calls(inner) | operation(inner, "<", most=1), max_leaves=6),
    st.sampled_from(LABELS),
    st.sampled_from(LABELS),
)
def test_units_that_nobody_stated_never_change_a_number(tree, first, second):
    text, x, y = expression_text(tree), [0.3, 2.0], [41.5, -7.25]

    def outcome(data, **values):
        try:
            return windlang.evaluate(text, data, **values)
        except windlang.WindlangError as error:
            return error.message

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", windlang.WindlangWarning)
        labelled = outcome(windlang.Table.of([("x", first, x), ("y", second, y)]))
        np.testing.assert_equal(labelled, outcome(None, x=x, y=y, FT=0.3048, KW=1000.0))


FAMILIES = [
    ["m", "ft", "km", "inch"],
    ["m/s", "mph", "knot", "km/h", "ft/s"],
    ["N*m", "kN*m", "lbf*ft", "kWh", "MJ"],
    ["W", "kW", "MW", "hp", "kN*m*rpm"],
    ["deg", "rad", "revolution"],
    ["rpm", "deg/s", "rad/s"],
    ["kg/m^3", "slug/ft^3"],
    ["Pa", "hPa", "psi", "bar"],
    ["degC", "degF", "kelvin"],
]


@SEEDED
@given(st.sampled_from(FAMILIES).flatmap(lambda units: st.tuples(*[st.sampled_from(units)] * 2)), st.floats(0.1, 1e4))
def test_a_stated_conversion_agrees_with_pint(units, value):
    source, target = units
    expected = pytest.approx(PINT.Quantity(value, source).to(target).magnitude, rel=1e-9, abs=1e-9)
    assert windlang.evaluate(f'CONVERT({value!r}[{source}], "{target}")') == expected
    channel = windlang.Table.of([("x", target, [-1e9])])
    assert windlang.evaluate(f"MAX(x, {value!r}[{source}])[1]", channel) == expected
