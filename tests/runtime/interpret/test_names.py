"""Which value or function a name means, and ranges of positions."""

import subprocess
import sys

import numpy as np
import pytest
from support.sessions import EXAMPLES, windlang_command

import windlang

SWEEP = "RPM_FIXED 50\nPITCH_FIXED 0\nWIND_FIXED 10 1\n2D_SWEEP\n"


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("DEF twice(f, x) = f(f(x))\nDEF square(x) = x^2\nPRINT twice(square, 3)", "81"),
        ("DEF adder(n)\n DEF add(x) = x + n\n RETURN add\nEND\na = adder(1)\nb = adder(10)\nPRINT a(1), b(1)", "2 11"),
        ("DEF one() = 1\nDEF two() = 2\nPRINT [f() FOR f IN [one, two]]", "[1, 2]"),
        ("DEF at(sin) = sin(2)\nDEF cube(x) = x^3\nPRINT at(cube), at(5) < 1", "8 TRUE"),
        ("DEF h() = 1\nDEF f()\n DEF h() = 2\n RETURN h()\nEND\nPRINT f(), h()", "2 1"),
        ("DEF f()\n DEF sqrt(x) = 0\n RETURN SQRT(4)\nEND\nPRINT f(), SQRT(4)", "0 2"),
        ("DEF setup()\n DEF later() = 7\nEND\nsetup()\nPRINT later()", "7"),
        ("x = 1\nDEF read() = x\nDEF call(x) = read()\nPRINT call(2)", "1"),
        ("FOR i IN [1, 2]\n PRINT ABS(-1)\n DEF abs(x) = 5\nEND", "1\n5"),
        ("DEF cone(x)\n PRINT 'mine', x\nEND\ncone(30)", "mine 30"),
        ("DEF plot(a, b=2) = a + b\nplot(1, b=5)\nplot(1)", "6\n3"),
        ("DEF cone(x)\n CONE(x)\n PRINT 'set'\nEND\ncone(3)", "set"),
        ("LOAD TABLE(power=[2])\nDEF power(x) = x\nPRINT power, power(3)", "[2] 3"),
        (
            "a = [5, 6, 7, 8]\nPRINT a[2:3], a[:1], a[3:], a[3:2], '{a[2:3]}{a[4]:.1f}'",
            "[6, 7] [5] [7, 8] [] [6, 7]8.0",
        ),
        ("PRINT TABLE(a=[5, 6, 7], b=1)[2:3].a, ['x', 'y', 'z'][2:3]", "[6, 7] [y, z]"),
        ("a = [5, 6, 7, 8]\nPRINT a[0.3/0.1], a[[0.3/0.1]], LEN(LINSPACE(0, 1, 0.3/0.1))", "7 [7] 3"),
        ("PRINT SUM(RANGE(0, 1, 0.1) == 0.3), SUM(RANGE(-0.35, 1, 0.05) == 0.7)", "1 1"),
    ],
)
def test_what_a_script_prints(script, text, shown):
    assert (script(text).text, script.warnings) == (shown, [])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[1, 2][0:1]", "no item 0"),
        ("TABLE(a=[1, 2])[1:3]", "no row 3"),
        ("[1, 2, 3][3:1]", "runs backwards"),
        ("[1, 2, 3][1.5:2]", "not 1.5"),
        ("[1, 2, 3][2.999999]", "no item 2.999999"),
        ("PRINT(1, 2)", "PRINT is a keyword"),
        ("DEF f(x) = x\nf + 1", "not a function"),
    ],
)
def test_faults(script, text, message):
    assert message in script.error(text).message


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{SWEEP}sweep = sweep[1:1]\n2D_SWEEP", "hides the result"),
        (f"DEF power(rotor)\n{SWEEP}END\nother = rotor\nCONE 1\npower(other)", "not on its parameter rotor"),
        ("LOAD TABLE(a=[1])\nDEF f(data) = a\nx = f(TABLE(a=[2]))", "not of the variable data"),
        ("a = 1\ndata = TABLE(a=[2])", "variables hide"),
        ("LOAD TABLE(Time=[0], C1=[7])\nx = C1", "not the channel titled C1"),
        ("x = [0.5 -0.2]", "spaced like two values"),
        ("x = MAX(3 -1, 1)", "spaced like two values"),
    ],
)
def test_a_name_or_a_sign_that_may_mislead_warns(script, text, message):
    (warning,) = script(f'INCLUDE "{EXAMPLES / "aerostar-rotor.ipt"}"\n{text}').warnings
    assert message in warning


def test_what_only_looks_alike_does_not(script):
    script(f'INCLUDE "{EXAMPLES / "aerostar-rotor.ipt"}"\nsweep = 25\n{SWEEP}x = [1 - 2, 1-2, (1 -2), SQRT(sweep -1)]')
    script("LOAD TABLE(C1=[1])\nDEF f(data) = C1\nx = f(data)")
    assert script.warnings == []


def test_a_title_in_another_case_comes_before_a_constant_in_another_case():
    table = windlang.Table.of([("kW", "", [5, 6])])
    assert (windlang.evaluate("MAX(kw)", table), windlang.evaluate("KW", table)) == (6, 1000)


def test_a_path_means_the_file_of_the_script_that_wrote_it(script):
    script.write("mast.csv", "Wind\n9\n"), script.write("lib/mast.csv", "Wind\n1\n")
    script.write("lib/tools.wind", 'DEF of(name) = READ_TABLE(name).Wind[1]\nDEF own() = of("mast.csv")')
    script.run_file(script.write("study.wind", 'INCLUDE "lib/tools.wind"\nPRINT of("mast.csv"), own()'))
    assert (script.text, script.warnings) == ("9 1", [])


def test_a_pattern_means_the_files_of_the_script_that_wrote_it(script):
    script.write("mast.csv", "Wind\n9\n9\n"), script.write("lib/mast.csv", "Wind\n1\n1\n")
    script.write("lib/tools.wind", 'DEF of(pattern) = STATS(FILES(pattern)).mean[1]\nDEF own() = of("m*.csv")')
    script.run_file(script.write("study.wind", 'INCLUDE "lib/tools.wind"\nPRINT of("m*.csv"), own()'))
    assert script.text == "9 1"


def test_set_is_read_as_its_default_is(tmp_path):
    text = 'DEFAULT mast="A", run="1", wind=16[mph]\nPRINT mast, run, CONVERT(wind, "m/s")'
    done = windlang_command("run", "-", "--set", "mast=E", "--set", "run=007", "--set", "wind=10", stdin=text)
    assert (done.stdout, done.stderr) == ("E 007 4.4704\n", "")


def test_a_failed_loop_takes_back_its_assignments(script):
    script("x = 1").error("FOR i IN [1, 0]\n x = 2/i\n y = 3\nEND")
    assert (script["x"], "y" in script.session, "i" in script.session) == (1, False, False)


def test_deep_recursion_needs_no_room_on_the_c_stack():
    text = "DEF down(n) = SUM([1 + down(n - 1) FOR i IN [1]])\\nx = down(1)"
    code = f"""
import sys, threading, windlang
def run():
    try: windlang.Session(limits={{"recursion": 5000}}).run("{text}")
    except windlang.WindlangError as error: print(error.message)
sys.setrecursionlimit(200_000); threading.stack_size(1 << 20); threading.Thread(target=run).start()
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True, timeout=120)
    assert "5000 calls deep" in done.stdout


def test_an_embedded_loop_is_charged_for_what_it_makes_not_for_what_it_picks_from():
    x = np.arange(6000.0) ** 2
    np.testing.assert_array_equal(windlang.evaluate("[x[i] - x[i-1] FOR i IN RANGE(2, LEN(x))]", x=x), np.diff(x))
    with pytest.raises(windlang.WindlangError, match="limit"):
        windlang.compile("[SUM(x) FOR i IN x]", limits={"array": 100_000})(x=x)
    with pytest.raises(windlang.WindlangError, match="limit"):
        windlang.compile('TABLE(a=x, s="{1:999}")', limits={"array": 100_000})(x=x)


def test_check_knows_the_titles_of_tables_and_reads_past_brackets_in_strings(script):
    script.write("mast.csv", "Time,Speed\n0,4\n")
    lines = ['LOAD "mast.csv"', "a = data.Sped", 't = READ_TABLE("mast.csv")', 'b = t["Sped"] + t.speed']
    lines += ["u = TABLE(x=1)", "c = u.y", "u = t", "d = u.Speed", 'PRINT "a (" 2', "e = 1 +", 'PRINT "b )"']
    errors = script.session.check_file(script.write("study.wind", "\n".join(lines)))
    assert [error.line for error in errors] == [2, 4, 6, 9, 10]
