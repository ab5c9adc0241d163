import numpy as np
import pytest

import windlang

TABLE = 'LOAD TABLE(Time=[0, 1, 2], Power=[1, 4, 9], units=["s", "kW"])\n'


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("1 + 1", "2"),
        ('print "a", 1/3, [1, 2.5], TRUE', "a 0.3333333333 [1, 2.5] TRUE"),
        ("x = (1 +\n 2)  ! goes on\nx\n*\nnever read", "3"),
        ("PRINT \"{2/3:.2f}|{7:03d}|{[1, 2]:.1f}|{{x}}|{'in'}\", 'C:\\new'", "0.67|007|[1.0, 2.0]|{x}|in C:\\new"),
        ("PRINT “curly”", "curly"),
        ("RANGE(0, 0.3, 0.1)", "[0, 0.1, 0.2, 0.3]"),
        ("PRINT RANGE(3, 1, -1), RANGE(1, 0), RANGE(1, 2, 0.75)", "[3, 2, 1] [] [1, 1.75]"),
        ("x = [5, 6, 7]\nPRINT x[1], x[[3, 1]], x[x > 5], LEN(x), ARGMAX(x)", "5 [7, 5] [6, 7] 3 3"),
        ("[n^2 FOR n IN RANGE(1, 4) IF n != 2]", "[1, 9, 16]"),
        ("x = [1, 2, 6]\nPRINT SUM(x), MEAN(x), MEDIAN(x), STD(x)^2, SUM(x > 1)", "9 3 2 7 2"),
        ("PRINT WHERE([1, 5] > 2, [7, 8], 0), INTERP(5, [8, 4], [30, 10]), JOIN([1], 2)", "[0, 8] 15 [1, 2]"),
        ("FALSE AND 1/0 > 1 OR NOT 1 > 2", "TRUE"),
        ("PRINT 60*MPH/FT, 2*KW, 1*LBF/9.80665", "88 2000 0.45359237"),
        ("n = 0\nWHILE TRUE\n n = n + 1\n IF n == 3\n  BREAK\n END\nEND\nn", "3"),
        ("for n in [1, 2, 3]\n if n < 2\n  'a'\n elseif n < 3\n  'b'\n else\n  'c'\n end\nend", "a\nb\nc"),
        ("DEF f(n)\n IF n < 2\n  RETURN 1\n END\n RETURN n*F(n - 1)\nEND\nf(5)", "120"),
        ("DEF f(a, b=10) = a - b\nPRINT f(1), f(b=1, a=3)", "-9 2"),
        ("x = 1\nDEF f()\n x = x + 1\n RETURN x\nEND\nPRINT f(), x", "2 1"),
        ("DEF f(a)\n DEF g(b) = a*b\n RETURN g(3)\nEND\nf(2)", "6"),
        ("DEF zero() = 0\nDEF sin(x) = 7\nPRINT SIN(0), zero()", "7 0"),
        ("E = 2\nend = 3\nrho = 4\nPRINT E*end*rho", "24"),
        ("DEFAULT a=1\nDEFAULT a=2, b=3\nPRINT a, b", "1 3"),
        (TABLE + 'PRINT c2, data.Power[2], data["power"][3], data[1]', "[1, 4, 9] 4 9 [0, 1, 2]"),
        (
            TABLE + 'CHANNEL "Net power" "kW" = Power - 1\nCHANNEL k = 2\nPRINT C3, k, UNITS(data)[3]',
            "[0, 3, 8] [2, 2, 2] kW",
        ),
        (TABLE + 't = SELECT(data, "Power", Time > 0)\nPRINT TITLES(t), t[1]', "[Power] [4, 9]"),
        (TABLE + "data = data[Time < 2]\nMAX(Power)", "4"),
    ],
)
def test_script_prints(script, text, printed):
    assert script(text).text == printed
    assert script.warnings == []


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("RD = 30", (1, 1), "RD is a keyword"),
        ("cone = 1\ncone -2", (2, 1), "write CONE -2 for the keyword, or PRINT cone - 2"),
        ("C45 = 1", (1, 1), "always means a channel"),
        ("DEF f(x)\n IF x\n ELSE\n  WHILE x\n   C45 = 1\n  END\n END\nEND", (5, 4), "always means a channel"),
        ("nwp10 = 1", (1, 1), "wind condition"),
        ("x = 2*pi", (1, 7), "did you mean PI?"),
        ("x = SQR(2)", (1, 5), "did you mean SQRT?"),
        ("x = [1, 2][0]", (1, 5), "from 1 to 2"),
        ("x = [1, 2] + [1]", (1, 5), "differ in length"),
        ('x = "a" * 2', (1, 5), "not a string"),
        ("x = RANGE(1)", (1, 5), "last is missing"),
        ("x = RANGE(1, 2, stp=1)", (1, 17), "did you mean step?"),
        ("x = LINSPACE(1, 2, 2.5)", (1, 20), "whole number"),
        ("IF [1] > 0\nEND", (1, 4), "ALL"),
        ("FOR i IN 3\nEND", (1, 10), "RANGE"),
        ("BREAK", (1, 1), "outside any loop"),
        ("RETURN 1", (1, 1), "outside any DEF"),
        ("DEF f()\nEND\nx = 1 + f()", (3, 9), "no value"),
        ("RD 30 feet", (1, 7), "one value too many"),
        ("ASSERT [1, 5] < 2, 'too heavy'", (1, 8), "first in row 2"),
        ("data = 1", (1, 1), "current table"),
        ("C1", (1, 1), "LOAD"),
        (TABLE + "CHANNEL 'x' = [1, 2]", (2, 1), "2 rows"),
        ("SAVE 1, 'a.csv'", (1, 6), "cannot be saved"),
        ("DEF f(x) = f(x)\nf(1)", (1, 12), "calls itself"),
    ],
)
def test_script_fails(script, text, place, words):
    error = script.error(text)
    assert (error.line, error.column) == place
    assert words in str(error)


def test_an_error_shows_the_chain_of_calls_and_includes(script):
    script.write("lib/inner.wind", "DEF ratio(x) = 1/x\nDEF twice(x) = 2*ratio(x)\ntwice(0)\n")
    script.write("lib/outer.wind", 'INCLUDE "INNER.WIND"\n')
    error = script.error('INCLUDE "Lib\\outer.wind"')
    assert (error.path.replace("\\", "/").lower(), error.line, error.column) == ("lib/inner.wind", 1, 16)
    assert [(how.split(",")[0].lower(), where.line) for how, where in error.calls] == [
        ("in ratio", 2),
        ("in twice", 3),
        ("in inner.wind", 1),
        ("in outer.wind", 1),
    ]


def test_a_cycle_of_includes_is_named(script):
    script.write("a.wind", 'INCLUDE "b.wind"')
    script.write("b.wind", 'INCLUDE "a.wind"')
    assert "a.wind -> b.wind -> a.wind" in script.error('INCLUDE "a.wind"').message


def test_a_failed_statement_leaves_no_trace(script):
    script.write("half.wind", f"b = 2\n{TABLE}x = 1/0")
    script.error("a = 1\nFOR i IN [1, 0]\n a = 5/i\nEND")
    script.error('INCLUDE "half.wind"')
    assert script["a"] == 1
    assert not any(name in script.session for name in ("i", "b", "data"))


def test_a_syntax_error_anywhere_keeps_the_whole_script_from_running(script):
    error = script.error("a = 1\nb = +\nc = )")
    assert [each.line for each in (error, *error.others)] == [2, 3]
    assert "a" not in script.session


@pytest.mark.parametrize(
    ("text", "warns"),
    [
        ("WIND_FIXED (16*MPH) 2", True),
        ("WIND_FIXED (16*MPH) 1", False),
        ("WIND_FIXED (7/MPH) 2", False),
        ("WIND_FIXED (7/MPH) 1", True),
        ("RD (26*FT)", True),
        ("RD (8/FT)", False),
        (TABLE + "x = Power / KW", True),
        (TABLE + "x = MAX(data.Power)/KW", True),
        (TABLE + "x = C2 * KW", False),
    ],
)
def test_a_unit_that_is_plainly_misapplied_warns(script, text, warns):
    assert len(script(text).warnings) == warns


def test_a_loop_gives_its_warning_once(script):
    assert len(script("FOR i IN RANGE(1, 5)\n x = SQRT([-1, 1])\nEND").warnings) == 1


def test_sessions_share_nothing_and_print_nothing(capsys):
    first, second = windlang.Session(), windlang.Session()
    speeds = np.array([1.0, 2.0])
    first["speeds"] = speeds
    speeds[0] = 9
    first.run("PRINT SQRT(-speeds)\nx = SUM(speeds)")
    assert (first["x"], "x" in second, len(first.warnings)) == (3, False, 1)
    assert capsys.readouterr() == ("", "")
    with pytest.raises(ValueError, match="read-only"):
        first["speeds"][0] = 0


@pytest.mark.parametrize(
    ("text", "hint"),
    [("x += 1", "x = x + 1"), ("x[2] = 5", "WHERE"), ("PRINT(1, 2)", "without brackets"), ("ROTOR_MODEL bme", "bem")],
)
def test_a_habit_from_elsewhere_gets_its_own_hint(script, text, hint):
    assert hint in script.error(text).hint


def test_a_list_that_holds_itself_twice_over_is_sized_at_once(script):
    assert "limit" in script.error("x = [1]\nFOR i IN RANGE(1, 60)\n x = [x, x]\nEND\ny = [x FOR i IN [1]]").message
