import pytest


def problems(script, text, name="input.wind"):
    return [(error.line, error.message) for error in script.session.check_file(script.write(name, text))]


def test_all_errors_come_at_once_and_nothing_runs(script):
    text = """\
speed = 8
broken = 1 +
PRINT sped, broken
x = RANGE(1) + NOPE(2)
DEF f(a) = a + missing + later
later = f(1, 2)
FOR i IN [1]
  RPM_SWEEP 40 i
END
SAVE TABLE(a=[1]), "a.csv"
y = speed/0
"""
    assert problems(script, text) == [
        (2, "expected a value, found the end of the line"),
        (3, "unknown name sped"),
        (4, "last is missing"),
        (4, "unknown function NOPE"),
        (5, "unknown name missing"),
        (6, "this is one value too many"),
        (8, "step is missing"),
        (11, "speed/0 has no value: division by zero"),
    ]
    assert (script.text, "speed" in script.session) == ("", False)
    assert [path.name for path in script.folder.iterdir()] == ["input.wind"]


@pytest.mark.parametrize(
    "text",
    [
        "FOR i IN [1, 2]\n IF i > 1\n  PRINT last\n END\n last = i\nEND",
        "x = 0\nIF 1 < 2\n x = 1\nEND\nPRINT 1/x",
        "x = 0\nIF x > 0\n PRINT 1/x\nEND",
        "DEF f() = g()\nDEF g() = k\nk = 1\nPRINT f()",
        "DEF f()\n LOAD TABLE(Speed=[1])\nEND\nf()\nPRINT Speed",
        'SAVE TABLE(Speed=[1]), "made.csv"\nLOAD "made.csv"\nPRINT Speed',
        "[n FOR n IN RANGE(1, 3) IF n > 1]",
        "DEFAULT n=2\nPRINT n, FALSE AND 1/0 > 1",
        "ROTOR_MODEL bem",
        "DEF SQRT(a, b) = a\nPRINT SQRT(-1, 2)",
        "x = 0\nDEF f(x) = 1/x\nPRINT f(2), [1/x FOR x IN [1]]",
    ],
)
def test_a_sound_script_gets_no_error(script, text):
    assert problems(script, text) == []
    script.run_file("input.wind")


def test_titles_and_included_files_are_followed(script):
    script.write("run.csv", "Time,Speed\n0,1\n1,2\n")
    script.write("lib.wind", "DEF f(a) = a\nk = oops\n")
    text = 'LOAD "run.csv"\nINCLUDE "lib.wind"\nCHANNEL "Twice" = 2*Speed*k\nPRINT f(Twice), Sped\nLOAD "none.csv"'
    assert problems(script, text) == [(2, "unknown name oops"), (4, "unknown name Sped"), (5, "cannot find none.csv")]


def test_a_name_that_could_be_a_title_only_warns(script):
    assert problems(script, "pitch = 1\nLOAD [TABLE(a=1)][1]\nPRINT ptich, a") == []
    assert script.warnings == ["ptich is unknown, unless it is a channel's title"]


def test_a_deck_gives_all_its_errors(script):
    found = problems(script, "RD 26,25\nRPM_SWEP 1 2 3\nBN three\nHUB 0.1x\nCONE 4 5\n BN 2\n", "deck.ipt")
    assert [line for line, _ in found] == [1, 2, 3, 4]
    assert len(script.warnings) == 2


def test_a_broken_block_line_is_one_error(script):
    assert [line for line, _ in problems(script, "DEF f()\n AIRFOIL_MODE 1*\n 1 2\nEND\nCH_TW (\n")] == [2, 5]


def test_a_file_that_the_run_may_write_first_is_not_missing(script):
    script.write("deck.in", "NS_NSEC 1 1\nAIRFOIL_MODE 4\n1\nmade.pd\n.2 10 2\n")
    assert problems(script, 'INCLUDE "deck.in"') == [(4, "cannot find made.pd")]
    assert problems(script, 'SAVE TABLE(a=[1]), "a.csv"\nINCLUDE "deck.in"') == []


@pytest.mark.parametrize(
    ("line", "refused"),
    [("RD 26,25", True), ("NS_NSEC 10,5 1", True), ("BN 3  2, 3 or 4", False), ("RD 26.25, 8", False)],
)
def test_a_surplus_number_is_an_error_only_after_what_may_be_a_decimal_comma(script, line, refused):
    assert bool(problems(script, line, "deck.ipt")) == refused
    assert bool(script.warnings) != refused


def test_a_file_that_a_function_saves_is_not_missing(script):
    assert problems(script, 'DEF f()\n SAVE TABLE(a=[1]), "made.csv"\nEND\nf()\nLOAD "made.csv"') == []


def test_an_error_in_an_included_deck_hides_none_after_it(script):
    script.write("deck.ipt", "RD abc\n")
    assert [line for line, _ in problems(script, 'INCLUDE "deck.ipt"\nPRINT nope')] == [1, 2]
