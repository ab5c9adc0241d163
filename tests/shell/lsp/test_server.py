"""The language server, through a real client. The texts hold 🌬, which is two UTF-16 units, before what is tested."""

import shutil
import subprocess
import sys

import pytest
from lsprotocol import types
from support.editor import Buffer, Editor
from support.sessions import EXAMPLES

ROTOR = (EXAMPLES / "aerostar-rotor.ipt").read_text(encoding="utf-8").rstrip("*\n").replace("! blades", "! Blätter 🌬")
JOB = (EXAMPLES / "swrt-data" / "swrt.cru").read_text(encoding="utf-8").replace('"Azimuth"', '"Azi🌬ö"')
IECWIND = (EXAMPLES / "iecwind5.ipt").read_text(encoding="utf-8").replace("hub height", "Nabenhöhe 🌬")
DESIGN = "DP 1 50.3 2.5 999 2\nNEWT1ISWP 300 70 8 40 1 1 1 1 2 999 100 .05 .1"
LOG = "Time,RotTorq,B1 Flap,Höhe\n(s),(kN-m),(kN),(m)\n0,1,2,3\n1,4,5,6\n"


@pytest.fixture(scope="module")
def editor():
    editor = Editor()
    yield editor
    editor.quit()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("Prüfung 1")
    shutil.copy(EXAMPLES / "aerostar-rotor.ipt", folder)
    shutil.copy(EXAMPLES / "swrt-data" / "raw.tsv", folder)
    (folder / "runs").mkdir()
    (folder / "runs" / "log.csv").write_text(LOG, encoding="utf-8")
    (folder / "other.csv").write_text("Time,Pitch\n0,1\n1,2\n")
    (folder / "tools.wind").write_bytes('x = "🌬"\r\n! The swept area.\r\nDEF área(radius) = PI*radius^2\r\n'.encode())
    return folder


@pytest.fixture
def edit(editor, folder):
    opened = []

    def edit(text, name="study.wind"):
        opened.append(Buffer(editor, (folder / name).as_uri(), text))
        return opened[-1]

    yield edit
    for each in opened:
        assert each.close().diagnostics == []


def line_of(text, part):
    return text[: text.index(part)].count("\n") + 1


# Errors and warnings


def test_errors_follow_the_unsaved_text(edit, folder):
    (folder / "saved.wind").write_text("x = 1\n")
    script = edit('speed = 8\nPRINT "🌬ö", sped', "saved.wind")
    assert script.marked == [(2, "sped")]
    assert script.diagnostics[0].message == "unknown name sped\ndid you mean speed?"
    assert script.diagnostics[0].severity == types.DiagnosticSeverity.Error
    assert script.type("speed = (").type("speed = 8\nPRINT speed").checked().diagnostics == []


@pytest.mark.parametrize(
    ("slip", "mended"),
    [
        ('PRINT "🌬", SQRTT(4)', 'PRINT "🌬", SQRT(4)'),
        ('PRINT "🌬", RANGE(1, 5, stpe=2)', 'PRINT "🌬", RANGE(1, 5, step=2)'),
        ("RPM_SWEP 40 60 5", "RPM_SWEEP 40 60 5"),
        ('LOAD "runs/lag.csv"', 'LOAD "runs/log.csv"'),
        ('INCLUDE "aerostar-rotr.ipt"', 'INCLUDE "aerostar-rotor.ipt"'),
    ],
)
def test_did_you_mean_is_a_quick_fix(edit, slip, mended):
    assert edit(f"! Böe\n{slip}").fixed() == [mended]


def test_a_deck_has_errors_warnings_and_fixes(edit):
    text = f"{ROTOR}\nRPM_FIXD 50\n  PITCH_FIXED 2"
    deck, last = edit(text, "rotor.ipt"), text.count("\n") + 1
    assert deck.marked == [(last - 1, "RPM_FIXD"), (last, "PITCH_FIXED")]
    assert [each.severity for each in deck.diagnostics] == [1, 2]
    assert deck.fixed() == ["RPM_FIXED 50"]


def test_a_job_has_errors(edit):
    job = edit(JOB, "job.cru")
    assert job.marked == []
    job.type(JOB.replace('"(deg)"    2 ', '"(deg)"    99 ').replace("C21*TAND", "C21*TANDD")).checked()
    assert job.marked[0] == (line_of(JOB, "Azi🌬"), "99")
    assert job.fixed() == ['"SideThrust" "(N)"     "C21*TAND(C26)"']


def test_an_iecwind_input_has_errors(edit):
    text = IECWIND.replace("18.0", "-18").replace("EDC-o", "EDC-x")
    assert edit(text, "IEC.ipt").marked == [(line_of(text, "-18"), "-18"), (line_of(text, "EDC-x"), "EDC-x")]


def test_a_fault_in_an_included_file_shows_on_its_include_until_that_is_saved(edit, editor, folder):
    (folder / "part.wind").write_text('x = 1\nPRINT "🌬", nothing\n', encoding="utf-8")
    script = edit('y = 2\nINCLUDE "part.wind"')
    assert script.marked == [(2, '"part.wind"')]
    (related,) = script.diagnostics[0].related_information
    assert related.location.uri == (folder / "part.wind").as_uri()
    assert related.location.range == types.Range(types.Position(1, 12), types.Position(1, 19))

    (folder / "part.wind").write_text("x = 1\n")
    saved = types.TextDocumentIdentifier((folder / "part.wind").as_uri())
    editor.client.text_document_did_save(types.DidSaveTextDocumentParams(saved))
    assert script.checked().diagnostics == []


def test_text_without_a_file_and_odd_line_ends(editor):
    script = Buffer(editor, "untitled:Untitled-1", "\ufeffPRINT one\n! \x0c \u2028 \x85\nPRINT two")
    assert script.marked == [(1, "one"), (3, "two")]
    script.close()


# Completion and signatures

SCRIPT = """INCLUDE "tools.wind"
LOAD "runs/log.csv"
CHANNEL "Load" "kW" = 2*RotTorq
speed = MAX(RotTorq) ! at the hub
other = READ_TABLE("other.csv")
! The tip's speed.
DEF tip(radius, rpm=50)
  factor = PI/30
  2D_SWEEP
  RETURN radius*rpm*factor
END
"""


@pytest.mark.parametrize(
    ("typed", "label", "completed", "detail"),
    [
        ('PRINT "🌬", rott‸ + 1', "RotTorq", 'PRINT "🌬", RotTorq + 1', "C2 (kN-m)"),
        ("x = hö‸", "Höhe", "x = Höhe", "C4 (m)"),
        ("x = B1‸", "B1 Flap", 'x = data["B1 Flap"]', "C3 (kN)"),
        ("x = Loa‸", "Load", "x = Load", "C5 (kW)"),
        ('x = data["B‸"]', "B1 Flap", 'x = data["B1 Flap"]', "channel 3 (kN)"),
        ("x = other.‸", "Pitch", "x = other.Pitch", "channel 2"),
        ("x = sweep.po‸", "power", "x = sweep.power", "channel 5 (W)"),
        ("x = sp‸", "speed", "x = speed", "speed = MAX(RotTorq) ! at the hub"),
        ("x = ár‸", "área", "x = área", "área(radius)"),
        ("x = tip(8,\n   r‸", "rpm=", "   rpm=", None),
        ('LOAD "runs/‸"', "log.csv", 'LOAD "runs/log.csv"', None),
        ("x = EOGi‸", "EOGi", "x = EOGi", "extreme operating gust"),
        ("NEWT1ISWP 30‸", "300 peak power (kW)", "NEWT1ISWP 300", None),
    ],
)
def test_completion_in_a_script(edit, typed, label, completed, detail):
    assert edit(SCRIPT).type(SCRIPT + typed).offers()[label] == (completed, detail)


def test_completion_keeps_to_what_holds_at_the_cursor(edit):
    script = edit(SCRIPT.replace("RETURN radius", "RETURN ‸radius") + 'LOAD "other.csv"\n')
    assert {"factor", "radius", "RotTorq"} <= script.offers().keys() and "Pitch" not in script.offers()
    at_the_end = script.type(SCRIPT + 'LOAD "other.csv"\nx = ‸').checked().offers()
    assert "Pitch" in at_the_end and not {"factor", "radius", "RotTorq"} & at_the_end.keys()


@pytest.mark.parametrize("unsure", ['IF speed > 1\n  CHANNEL "Maybe" = 1\nEND', 'CHANNEL "At{speed}" = 1'])
def test_no_number_is_given_to_a_channel_after_one_that_only_a_run_can_tell(edit, unsure):
    offers = edit(f'{SCRIPT}{unsure}\nCHANNEL "Later" = 2\nx = L‸').offers()
    assert (offers["Load"][1], offers["Later"][1]) == ("C5 (kW)", "a channel")


def test_completion_follows_the_options_of_a_reader(edit):
    offers = edit('t = READ_TABLE("runs/log.csv", header=0, skip=2)\nx = t.‸').offers()
    assert list(offers) == ["Chan001", "Chan002", "Chan003", "Chan004"]


def test_completion_in_a_loop_over_files(edit):
    assert "RotTorq" in edit('FOR file IN FILES("runs/*.csv")\n  LOAD file\n  PRINT Rot‸\nEND').offers()


def test_completion_in_a_deck(edit):
    deck = edit(f"{ROTOR}\nP‸", "rotor.ipt")
    assert "PITCH_FIXED" in deck.offers() and not {"PRINT", "PI"} & deck.offers().keys()
    assert list(deck.type(f"{ROTOR}\nWIND_SWEEP 5 9 1 ‸").offers())[:3] == ["0 ft/s", "1 m/s", "2 mph"]
    assert deck.type(f"{ROTOR}\nRD 26 P‸").offers() == {}


def test_completion_in_a_job(edit):
    job = edit(JOB.replace("False        Echo", "T‸        Echo"), "job.cru")
    assert job.offers() == {"TRUE": ("TRUE        Echo", None)}
    assert job.type(JOB.replace('"raw.tsv"', '"ra‸')).offers()["raw.tsv"][0] == '"raw.tsv"'
    offers = job.type(JOB.replace("TAND(C26)", "‸")).offers()
    assert offers["YawPos"] == ('"SideThrust" "(N)"     "C21*C14"', "C14 (deg)")
    assert "TAND" in offers and "RAINFLOW" not in offers


def test_completion_in_an_iecwind_input(edit):
    text = edit(IECWIND.replace("\nA    ", "\n‸A    "), "IEC.ipt")
    assert {"A", "B", "C"} <= text.offers().keys()
    assert text.type(IECWIND + "EDC+‸").offers()["EDC+i"] == ("EDC+i", "extreme direction change")


@pytest.mark.parametrize(
    ("name", "text", "signature", "about"),
    [
        ("a.wind", SCRIPT + 'PRINT "🌬", tip(8, ‸', "tip(radius, <rpm>)", "The tip's speed."),
        ("a.wind", "IF 1 > 2\nELSEIF LEN(RANGE(1, ‸", "RANGE(first, <last (as first)>, step=1)", ""),
        ("a.ipt", f"{ROTOR}\nRPM_SWEEP 40 -‸", "RPM_SWEEP first <last (rpm)> step", ""),
        ("a.ipt", f"{ROTOR}\nWIND_FIXED 16 ‸", "WIND_FIXED wind <unit>", "- 2 mph"),
        ("a.ipt", ROTOR.replace("0.1356  7.40", "0.1356 ‸"), "chord <twist (deg)>", ""),
        ("a.cru", JOB.replace('"(deg)"    2 ', '"(deg)"    ‸2 '), "Title Units <OrigChan> Scale Offset", "a column"),
        ("IEC.ipt", IECWIND.replace("18.0", "1‸"), "<hub_height>", "the hub height"),
    ],
    ids=["DEF", "ELSEIF", "deck", "codes", "row", "job", "iecwind"],
)
def test_signature_help(edit, name, text, signature, about):
    label, said = edit(text, name).signature()
    assert label == signature
    assert about in said


# Hover


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ('PRINT "🌬", Rot‸Torq', "RotTorq (kN-m): channel 2 of log.csv"),
        ('PRINT "🌬 {MAX(C‸3):.1f}"', "B1 Flap (kN): channel 3 of log.csv"),
        ("PRINT spe‸ed", "speed = MAX(RotTorq) ! at the hub"),
        ("PRINT oth‸er", "Channels: Time, Pitch"),
        ("PRINT ár‸ea(2)", "The swept area.\n\nLine 3 of tools.wind"),
        ("PRINT RAN‸GE(1, 2)", "RANGE(first, last, step=1)"),
        ("PRINT sweep.pow‸er", "(W)"),
        ("IEC hub_‸height=18", "hub_height (m)"),
        ("PRINT ECD+‸r-2.0", "extreme coherent gust with direction change"),
        ("RPM_SW‸EEP 40 60 (", "RPM_SWEEP first last step"),
        ("WH‸ILE speed > 9\nEND", "WHILE condition"),
    ],
)
def test_hover_in_a_script(edit, line, said):
    assert said in edit(SCRIPT + line).hover()


@pytest.mark.parametrize("line", ["! spe‸ed", 'PRINT "spe‸ed"', "PRINT 1 +‸ 2"])
def test_no_hover_on_plain_text(edit, line):
    assert edit(SCRIPT + line).hover() is None


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("a.ipt", f"{ROTOR}\n{DESIGN.replace('300', '3‸00')}", "300 means peak power (kW)"),
        ("a.ipt", ROTOR.replace("RD 26.25", "RD 2‸6.25"), "radius (ft)"),
        ("a.ipt", ROTOR.replace("RD 26.25", "R‸D 26.25"), "RD radius"),
        ("a.cru", JOB.replace("TAND(C26)", "TAND(C‸26)"), "YawError (deg): channel 26"),
        ("a.cru", JOB.replace("6 7          AA", "6 ‸7          AA"), "7 is EdgeMom"),
        ("IEC.ipt", IECWIND.replace("20.0", "2‸0.0"), "the start of the transient in seconds"),
        ("IEC.ipt", IECWIND.replace("EWSH", "EW‸SH"), "extreme horizontal wind shear"),
    ],
    ids=["code", "unit", "keyword", "equation", "channel", "value", "condition"],
)
def test_hover_in_old_files(edit, name, text, said):
    assert said in edit(text, name).hover()


# Inlay hints


def test_hints_name_the_values_of_a_deck(edit):
    lines = edit(f"{ROTOR}\n{DESIGN}\nWIND_SWEEP 7 50 1 2  then 3 more", "rotor.ipt").hinted()
    assert lines[-2].startswith(
        "NEWT1ISWP <quantity:>300<peak power (kW)> <target:>70<kW> <first:>8<mph> <last:>40<mph> <step:>1<mph> "
        "<rpm_point:>1 <pitch_point:>1 <wind_point:>1 <group:>2<the chord of the segment named…> <item:>999"
    )
    assert lines[-2].endswith("999<all segments> <detail:>100<all segments alike> <clamp:>.05 <tolerance:>.1<kW>")
    assert lines[-1] == "WIND_SWEEP <first:>7<mph> <last:>50<mph> <step:>1<mph> <unit:>2<mph>  then 3 more"
    assert " <chord:>0.1356  <twist:>7.40<deg>" in lines


@pytest.mark.parametrize(("group", "meaning"), [(1, "cone angle"), (3, "segment 5")])
def test_a_code_is_explained_by_the_one_before_it(edit, group, meaning):
    (line,) = edit(f"NEWT1ISWP 300 70 8 40 1 1 1 1 {group} 5 999").hinted()
    assert f"<item:>5<{meaning}>" in line


def test_hints_name_values_in_a_script_that_the_dry_run_cannot_try(edit):
    lines = edit("DEF f(größe, code)\n  RPM_SWEEP größe (größe + 1) 5\n  RD 8[m]\n  WIND_FIXED 9 code\nEND").hinted()
    assert lines[1] == "  RPM_SWEEP <first:>größe <last:>(größe + 1) <step:>5<rpm>"
    assert lines[2] == "  RD <radius:>8[m]"
    assert lines[3] == "  WIND_FIXED <wind:>9 <unit:>code"


def test_hints_name_the_lines_of_a_job(edit):
    lines = edit(JOB, "job.cru").hinted()
    assert '<Title:>"Azi🌬ö"    <Units:>"(deg)"    <OrigChan:>2      <Scale:>1      <Offset:>0' in lines
    assert "<TStart:>0<s>, <TEnd:>0<s>         TStart, TEnd" in lines
    assert "<WS_Col:>25<Wind>           WS_Col" in lines
    assert "1            FiltType" in lines  # with no channel to filter, the line is not read


def test_hints_name_the_lines_of_an_iecwind_input(edit):
    lines = edit(IECWIND, "IEC.ipt").hinted()
    assert lines[line_of(IECWIND, "Nabenhöhe") - 1].startswith("<hub_height:>18.0")
    assert lines[1] == "! Output"


# Going places


@pytest.mark.parametrize(
    ("text", "line", "name"),
    [
        (SCRIPT + 'PRINT "🌬", ti‸p(2)', 7, "tip"),
        (SCRIPT + 'PRINT "{spe‸ed}"', 4, "speed"),
        (SCRIPT + "speed = 2\nspeed = spe‸ed + 1", 12, "speed"),
        (SCRIPT + "PRINT Lo‸ad", 3, '"Load"'),
        ("radius = 1\n" + SCRIPT.replace("RETURN radius", "RETURN rad‸ius"), 8, "radius"),
        ('n = 1\nx = ["🌬{‸n}" FOR n IN [1]]', 2, "n"),
        (SCRIPT + "g = ti‸p", 7, "tip"),
        ("DEF f() = la‸te\nlate = 1", 2, "late"),
    ],
    ids=["DEF", "hole", "latest", "channel", "parameter", "comprehension", "passed", "later"],
)
def test_go_to_a_definition(edit, text, line, name):
    script = edit(text)
    found = script.definition()
    assert (found.uri, found.range.start.line + 1, script.text_in(found.range)) == (script.uri, line, name)


def test_go_to_other_files(edit, folder):
    found = edit(SCRIPT + "PRINT ár‸ea(2)").definition()
    assert found.uri == (folder / "tools.wind").as_uri()
    assert found.range == types.Range(types.Position(2, 4), types.Position(2, 8))
    deck = (folder / "aerostar-rotor.ipt").as_uri()
    assert edit('INCLUDE "AEROSTAR-‸ROTOR.IPT"', "b.wind").definition().uri == deck
    assert edit("&ALFILES INFILE='aero‸star-rotor.ipt' &END", "RUNFILES.TXT").definition().uri == deck
    assert edit(JOB.replace("raw.tsv", "ra‸w.tsv"), "job.cru").definition().uri == (folder / "raw.tsv").as_uri()


def test_outlines(edit):
    tip = ("tip", ["radius", "rpm", "factor"])
    assert edit(SCRIPT + "speed = 2").outline() == ["tools.wind", "data", "Load", "speed", "other", tip]
    assert edit(ROTOR, "rotor.ipt").outline()[:3] == ["MODE", "INCV", "LTIP"]
    assert ("Time and wind", ["TimeCol", "WS_Col"]) in edit(JOB, "job.cru").outline()
    assert {"hub_height", "EOGr+2.0"} <= set(edit(IECWIND, "IEC.ipt").outline())


# Semantic tokens


def test_tokens_of_a_script(edit):
    colours = edit(SCRIPT + 'PRINT "🌬 ! no remark", RotTorq != tip(rpm=2) ! Böe\nrho = 1').colours()
    assert colours[-12:] == [
        ("PRINT", "keyword"),
        ('"🌬 ! no remark"', "string"),
        ("RotTorq", "property"),
        ("!=", "operator"),
        ("tip", "function"),
        ("rpm", "parameter"),
        ("=", "operator"),
        ("2", "number"),
        ("! Böe", "comment"),
        ("rho", "variable"),
        ("=", "operator"),
        ("1", "number"),
    ]


def test_what_an_old_file_does_not_read_is_a_comment(edit):
    deck = edit(f"{ROTOR}\nRD 26.25 is 8 m 🌬\n*\nRD 3", "rotor.ipt").colours()
    assert deck[-5:-3] == [("RD", "keyword"), ("26.25", "number")]
    assert deck[-3:] == [("is 8 m 🌬", "comment"), ("*", "comment"), ("RD 3", "comment")]
    job = edit(JOB, "job.cru").colours()
    assert {("1            FiltType", "comment"), ('"Azi🌬ö"', "string"), ("True", "enumMember")} <= set(job)
    wind = edit(IECWIND, "IEC.ipt").colours()
    assert {("18.0", "number"), ("Nabenhöhe 🌬", "comment"), ("EOGr+2.0", "enumMember")} <= set(wind)


def test_without_pygls_the_error_names_the_extra():
    code = "import sys; sys.modules['lsprotocol'] = None; from windlang.shell.cli import main; sys.exit(main(['lsp']))"
    ended = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, stdin=subprocess.DEVNULL)
    assert (ended.returncode, ended.stdout) == (1, "")
    assert "extra called editor" in ended.stderr
