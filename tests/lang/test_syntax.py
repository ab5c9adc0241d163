import os
import subprocess
import sys

import pytest

from windlang.lang import nodes
from windlang.lang.kinds import kind_of
from windlang.lang.nodes import Kind
from windlang.lang.parser import parse, parse_condition
from windlang.lang.source import ParseError, Source
from windlang.runtime.declare import registry


def parsed(text, kind=Kind.SCRIPT, name="input"):
    return parse(Source(text, name), kind, registry.forms())


@pytest.mark.parametrize(
    ("text", "column", "message", "hint"),
    [
        ("x = 1 +", 8, "expected a value", "inside brackets"),
        ("x = 2y", 6, "expected an operator", "2*x"),
        ("x = (1 + 2", 5, "never closed", "add a )"),
        ("x = 1)", 6, "closes nothing", "remove it"),
        ("x = 1 < 2 < 3", 11, "found '<'", "do not chain"),
        ("x = 1 != 2 != 3", 12, "found '!='", "do not chain"),
        ("x = 1,5", 6, "found ','", "decimal point"),
        ("x = 1e999", 5, "too large", "1.8e308"),
        ('x = "abc', 5, "never closed", "same quote"),
        ('x = "a {1 +} b"', 12, "expected a value", "{{"),
        ("x = a && b", 7, "found '&&'", "AND"),
        ("RD 10-2", 4, "found '10-2'", "brackets"),
        ("RD (10)-2", 8, "found '-2'", "brackets"),
        ("RD 10 - 2", 7, "found '-'", "brackets"),
        ("cone * 2", 6, "found '*'", "PRINT"),
        ("RPM_SWEP 40 60 5", 1, "unknown keyword RPM_SWEP", "RPM_SWEEP"),
        ("2D_SWEP", 1, "unknown keyword 2D_SWEP", "2D_SWEEP"),
        ("END", 1, "closes nothing", "FOR"),
        ("ELSE", 1, "follows no IF", "IF"),
        ("WHILE TRUE", 1, "has no END", "END"),
        ("IF x = 1\nEND", 6, "found '='", "=="),
    ],
)
def test_a_syntax_error_says_where_what_and_how_to_mend_it(text, column, message, hint):
    (error,) = parsed(text).errors
    assert (error.span.line, error.span.column) == (1, column)
    assert message in error.message
    assert hint in error.hint


def test_every_broken_line_is_reported_once_and_the_rest_is_kept():
    text = "a = 1 +\nFOR i 3\n  b = (2,\n       3)\nEND\nc = f(1\nd = 4\nCH_TW\n1 2-3\n4 5\ne = ]\n"
    program = parsed(text)
    assert [error.span.line for error in program.errors] == [1, 2, 3, 6, 9, 11]
    assert [each.target.text for each in program.body if isinstance(each, nodes.Assign)] == ["d"]


@pytest.mark.parametrize(("text", "unfinished"), [("x = [1,", True), ("IF a\n b", True), ("x = 1 +", False)])
def test_only_an_open_bracket_or_block_waits_for_more(text, unfinished):
    assert [error.unfinished for error in parsed(text).errors] == [unfinished]


def test_a_data_block_ends_at_a_sweep_and_only_block_keywords_have_one():
    block, sweep, line, shown = parsed("CH_TW\n .1 2\n\n ! note\n (a) -b\n2D_SWEEP\nRD 3\n-1\n").body
    assert [len(row.values) for row in block.rows] == [2, 2]
    assert (sweep.keyword.text, line.rows, type(shown)) == ("2D_SWEEP", (), nodes.Show)


def test_an_exclamation_mark_is_a_comment_unless_it_compares():
    first, second, third = parsed("a = 1 ! != 2\n!= note\nb = a != 2 # note\nRD 3 != note").body
    assert (type(first.value), second.value.steps[0].operator, len(third.values)) == (nodes.Number, "!=", 1)


def test_a_deck_reads_column_one_up_to_the_star():
    program = parsed("RD 2.0d1, in feet\n BN 2\n\tprose\n#CONE 3\nbn 3 ! blades\n* end\nHUB 1\n", Kind.PROPID)
    assert [(line.keyword.text, line.values[0].value) for line in program.body] == [("RD", 20), ("bn", 3)]
    assert [span.text for span in program.indented] == ["BN"]


def test_a_deck_tells_a_polar_file_from_a_misspelt_keyword():
    block, unknown = parsed(
        "AIRFOIL_MODE 4\n2\ns809.pd\n.2 9 3\nroot\n.3 9 3\nAIRFOIL_FAMLY 2\n0 1 1\n", Kind.PROPID
    ).body
    assert (len(block.rows), unknown.keyword.text, len(unknown.rows)) == (5, "AIRFOIL_FAMLY", 1)


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("ECD-r-1.8", ("ECD", "-", "R", "-1.8")),
        ("ecd+R", ("ECD", "+", "R", "")),
        ("EOGr2.0", ("EOG", "", "R", "2.0")),
        ("EDC-o", ("EDC", "-", "O", "")),
        ("EWSH-08.0", ("EWSH", "-", "", "08.0")),
        ("NWP07", ("NWP", "", "", "07")),
        ("EWM01", ("EWM", "", "", "01")),
    ],
)
def test_a_condition_name_is_one_literal(name, parts):
    assert parse_condition(Source(name).whole)[:4] == parts
    assert parsed(f"x = {name}").body[0].value[:4] == parts


@pytest.mark.parametrize("name", ["EOGi+2.0", "EWM50x", "NWP", "NWP-5.0", "ECDr", "EOG r", "EWSV12", ""])
def test_a_near_miss_is_no_condition_name(name):
    with pytest.raises(ParseError, match="not a condition name"):
        parse_condition(Source(name).whole)


@pytest.mark.parametrize(
    ("name", "text", "kind"),
    [
        ("a.txt", "! deck\nRD 26.25 feet\n*\nx = 1", Kind.PROPID),
        ("a.txt", "r = 3\nRD r", Kind.SCRIPT),
        ("a.wind", "RD 26.25", Kind.SCRIPT),
        ("a.txt", "&ALFILES INFILE='A.IPT' &END", Kind.PROPID),
        ("propid.in", "# a remark\nblade.in\n", Kind.PROPID),
        ("a.ipt", "title\ntitle\nTrue SI\n30.0 start\n", Kind.IECWIND),
        ("a.ipt", "EOG01 condition\nENGLISH units\n", Kind.IECWIND),
        ("a.txt", "--- Crunch ---\ntitle\n--- Job ---\nFalse\nTrue\nF\n", Kind.CRUNCH),
        ("a.txt", "title\n0\n0\n1\n0\n0.0, 0.0\nTrue\nTrue\nTrue\n", Kind.CRUNCH),
    ],
)
def test_the_content_tells_the_kind(name, text, kind):
    assert kind_of(Source(text, name), registry.forms()) is kind


@pytest.mark.skipif(os.name == "nt", reason="POSIX permissions")
def test_the_grammar_cache_is_private_and_never_read_from_a_shared_folder(tmp_path):
    caches = tmp_path / "caches"  # in the working folder, its windlang/ would hide an editable install

    def run():
        command = [sys.executable, "-c", "import windlang; assert windlang.evaluate('1+1') == 2"]
        subprocess.run(command, env={**os.environ, "XDG_CACHE_HOME": str(caches)}, cwd=tmp_path, check=True)

    run()
    (cache,) = (caches / "windlang").iterdir()
    assert cache.stat().st_mode & 0o077 == 0
    leaves_a_mark = b"cos\nmkdir\n(S'unpickled'\ntR."
    cache.write_bytes(leaves_a_mark)
    cache.parent.chmod(0o777)
    run()
    assert not (tmp_path / "unpickled").exists()
    cache.parent.chmod(0o700)
    cache.write_bytes(b"damaged")
    run()
    assert cache.stat().st_size > 1000
