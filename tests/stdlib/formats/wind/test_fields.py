"""Reading, sampling and writing full fields. See wind_support for the small field that most of these use."""

import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.interpolate import RegularGridInterpolator
from support.wind import SUMMARY, TURBINE, bladed, bts, counts, read, tower_file

import windlang
from windlang import WindlangError
from windlang.stdlib.formats.wind.bladed import write_bladed
from windlang.stdlib.formats.wind.bts import write_bts
from windlang.stdlib.wind.field import FullField, Grid, Packed

# At t = 0 a field that is not periodic is W/U = 1 s in, which is step 2. This is row 1 and column 1 there.
POINT, AT_POINT = (0, 0, 10, 50), (10 + 2110e-3, 2111 * 2e-3, 2112 * 3e-3)
WITHOUT_OFFSET = SUMMARY.replace("Height offset = 0\n", "")


@pytest.mark.parametrize("model", [None, 3, 4, 5, 6, 7, 8])
def test_every_header_of_three_components(tmp_path, model):
    field, heard = read(tmp_path, bladed(model=model))
    assert field.velocity(*POINT) == approx(AT_POINT)
    assert len(heard) == (model == 6)


@pytest.mark.parametrize(("model", "components"), [(None, 1), (None, 2), (1, 1), (2, 1), (4, 2), (7, 1)])
def test_missing_components_are_zero(tmp_path, model, components):
    field, _ = read(tmp_path, bladed(counts(components=components), model))
    assert field.velocity(*POINT) == approx((*AT_POINT[:components], 0, 0)[:3])


def test_the_headers_intensities_replace_the_summarys(tmp_path):
    assert read(tmp_path, bladed(intensities=(0, 10, 0)))[0].velocity(*POINT) == approx((12.11, 2.111, AT_POINT[2]))


@pytest.mark.parametrize(("held", "steps"), [(4, 4), (5, 5), (7, 5)])
def test_one_step_more_than_the_header_says_counts(tmp_path, held, steps):
    assert read(tmp_path, bladed(counts(held), half=2))[0].steps == steps


@pytest.mark.parametrize(
    ("summary", "u", "v", "words"),
    [
        (SUMMARY.replace("F Clockwise\n", ""), 2110, 2111, ""),
        (SUMMARY.replace("F Clock", ".true. clock"), 2100, 2101, ""),
        (SUMMARY.replace("F Clock", "YES | Clock").replace("Hub height", "| ZHUB"), 2100, 2101, ""),
        (f"T clockwise\n{SUMMARY}", 2100, 2101, ""),
        (f"YES clockwise\n{SUMMARY}", 2110, 2111, ""),
        (f"{SUMMARY}T clockwise", 2110, 2111, "CLOCKWISE is ignored"),
        ("50 hub height\n10.05 UBAR\n10% TI\n1D1 = 2D1\n30", 2110, 2111, ""),
        (SUMMARY.replace("offset = 0", "offset = 10"), 2210, 2211, ""),
        (f"10 height offset\n{WITHOUT_OFFSET}", 2110, 2111, "HEIGHT OFFSET is ignored"),
        (f"T periodic\n{SUMMARY}", 2110, 2111, ""),
        (f"{SUMMARY}Creating a PERIODIC file", 110, 111, ""),
        (f"{SUMMARY}NON-PERIODIC", 110, 111, "switches PERIODIC on"),
        (f"{SUMMARY}F periodic", 110, 111, "switches PERIODIC on"),
        (f"{WITHOUT_OFFSET}PERIODIC", 2110, 2111, "without a HEIGHT OFFSET"),
        (f"{SUMMARY}Periodic\nBladed left-hand rule", 110, -111, ""),
        (f"{SUMMARY}Bladed left-hand rule\nPeriodic", 2110, -2111, "PERIODIC is ignored"),
        (f"{WITHOUT_OFFSET}Bladed left-hand rule", 2110, 2111, "RULE is ignored"),
        ("\ufeff" + SUMMARY.replace("\n", "\r").replace(" m/s", "\tm/s"), 2110, 2111, ""),
    ],
)
def test_the_rules_and_traps_of_a_summary(tmp_path, summary, u, v, words):
    field, heard = read(tmp_path, bladed(), summary=summary)
    assert field.velocity(*POINT)[:2] == approx((10 + u * 1e-3, v * 2e-3))
    assert [words in message for message in heard] == ([True] if words else [])


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("F Clock", "maybe Clock", 1, "YES or NO"),
        ("50 Hub height", "Hub height = 50", 2, "first on this line"),
        ("50 Hub", "50,5 Hub", 2, "decimal comma"),
        ("Hub height", "Hub-height", None, "no line with HUB HEIGHT"),
        ("UBar", "Mean", None, "no line with UBAR"),
        ("= 10 m/s", "= 10.2 m/s", 3, "mean speed of 10"),
        ("TI(v)", "\nTI(v)", 5, "expected TI"),
    ],
)
def test_check_finds_the_faults_of_a_summary(script, old, new, line, words):
    (script.folder / "field.wnd").write_bytes(bladed())
    assert script.session.check_file(script.write("field.sum", SUMMARY)) == []
    (error,) = script.session.check_file(script.write("field.sum", SUMMARY.replace(old, new)))
    assert (error.line, words in error.message) == (line, True)


def test_a_missing_summary_names_bladeds_own_files(tmp_path):
    with pytest.raises(WindlangError, match="Bladed itself"):
        read(tmp_path, bladed(), summary=None)


def test_tower_points_of_a_bladed_field(tmp_path):
    (tmp_path / "field.twr").write_bytes(tower_file())
    field, heard = read(tmp_path, bladed(), summary=f"{SUMMARY}Bladed left-hand rule", tower=True)
    u, v, _ = field.velocity(0, 0, 999, [35, 30, 15, 0])
    assert u == approx([12.05, 12.1, 6.05, 0])
    assert v[1] == approx(-2.101)
    assert "InflowWind leaves out" in heard[0]
    (tmp_path / "field.twr").write_bytes(tower_file(top=41))
    with pytest.raises(WindlangError, match="41 for the tower, but 40"):
        read(tmp_path, bladed(), tower=True)


def test_a_bts_is_told_by_content_and_has_its_tower(tmp_path):
    field, _ = read(tmp_path, bts(tower=2), summary=None)
    assert field.velocity(0, 0, 10, [50, 30])[0] == approx([7.11, 2.9])


@pytest.mark.parametrize("kind", [7, 8])
def test_sampling_agrees_with_a_plain_interpolator(tmp_path, kind):
    random = np.random.default_rng(1)
    data = random.integers(-3000, 3000, (9, 4, 3, 3)).astype("<i2")
    field, _ = read(tmp_path, bts(data, kind=kind))
    closed = np.concatenate([data, data[:1]]) / 1000 + [5, 0, 0]
    plain = RegularGridInterpolator((0.5 * np.arange(10), [40, 50, 60, 70], [-20, 0, 20]), closed)
    t, x, y, z = random.uniform((0, -5, -20, 40), (1.5 if kind == 7 else 20, 15, 20, 70), (40_000, 4)).T
    age = t + (20 - x) / 10 if kind == 7 else (t - x / 10) % 4.5
    assert np.abs(np.transpose(field.velocity(t, x, y, z)) - plain((age, z, y))).max() < 1e-12


@pytest.mark.parametrize(
    ("point", "words"),
    [
        ((0, 0, 10.1, 50), "y from -10 to 10 m, z from 40 to 60 m"),
        ((0, 0, 0, 60.1), "z from 40 to 60 m"),
        ((0, 0, 0, 39.9), "z from 40 to 60 m"),
        ((1, 0, 0, 50), "from -1 to 0.5 s"),
        ((0, 30, 0, 50), "from 2 to 3.5 s"),
    ],
)
def test_outside_the_field_the_error_gives_the_usable_range(tmp_path, point, words):
    with pytest.raises(WindlangError, match=words):
        read(tmp_path, bts())[0].velocity(*point)


def test_the_edges_of_a_field(tmp_path):
    field, _ = read(tmp_path, bts())
    assert field.velocity(0, 0, 10.01, [60.005, 39.995, -1])[0] == approx([7.21, 7.01, 0])
    assert field.duration == 0.5
    with pytest.warns(windlang.WindlangWarning, match="last step is held"):
        assert field.velocity(0.9, 0, 10, 50)[0] == approx(8.11)


def test_showing_a_field_and_its_hub_series(script):
    (script.folder / "a.bts").write_bytes(bts(kind=8))
    script('field = READ_WIND("a.bts")\nPRINT field\nLOAD field.hub')
    u = 5.105 + np.arange(4)
    assert (script["time"], script["u"]) == (approx([0, 0.5, 1, 1.5]), approx(u))
    assert "grid of 2 by 3 points" in script.text
    assert "periodic, repeats every 2 s" in script.text
    horizontal = np.hypot(u.mean(), 1.606)
    assert script.tables[0]["intensity"][0] == approx(100 * u.std() / horizontal, abs=1e-3)


@pytest.mark.parametrize(
    "content", [bts(claimed_steps=2**31 - 1), bladed(half=2**31 - 1), bts()[:-1], bladed()[:50]], ids=len
)
def test_a_header_that_claims_too_much_is_refused(tmp_path, content):
    with pytest.raises(WindlangError, match="cut short"):
        read(tmp_path, content)


def test_a_large_field_is_mapped_and_not_expanded(tmp_path):
    steps, size = 20_000, 20_000 * 31 * 31 * 6
    with (tmp_path / "large.bts").open("wb") as file:
        file.write(bts(np.zeros((1, 31, 31, 3), "<i2"), kind=8, claimed_steps=steps))
        file.truncate(size + 74)
    tracemalloc.start()
    u = windlang.read_wind(tmp_path / "large.bts").hub_series()["u"]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert u == approx(np.full(steps, 5))
    assert peak < size / 10


@settings(derandomize=True, deadline=None, max_examples=30)
@given(st.tuples(*[st.integers(1, 4)] * 3), st.integers(0, 2), st.booleans(), st.sampled_from([0, 1e-4, 2, 30]))
def test_written_fields_read_back_within_their_resolution(tmp_path_factory, shape, tower_points, periodic, spread):
    folder, random = tmp_path_factory.mktemp("field"), np.random.default_rng(shape)
    plane, tower = (
        Packed(random.uniform(-1, 1, (*size, 3)), np.full(3, spread), np.array([9.0, 0, 1]))
        for size in (shape, (shape[0], tower_points))
    )
    grid = Grid(shape[2], shape[1], 3.3, 2.2, 20.1)
    field = FullField("any", grid, 0.05, 9.1, 21.0, periodic, plane, tower if tower_points else None)
    write_bts(field, folder / "a.bts")
    write_bladed(field, folder / "a.wnd")
    # Half of a step: a .bts spreads the range over 16 bits, and a .wnd counts thousandths of a standard deviation,
    # or more where 16 bits would not reach from zero to the largest w.
    for name, tolerance in (("a.bts", spread / 65_000), ("a.wnd", max(spread / 2000, (spread + 1) / 64_000))):
        again = windlang.read_wind(folder / name, tower=bool(tower_points))
        assert next(again.blocks()) == approx(next(field.blocks()), abs=tolerance + 1e-6)
        assert (*again.grid, again.time_step, again.hub_height) == approx((*grid, 0.05, 21))
        assert again.periodic == periodic


def test_weio_reads_a_bts_to_the_same_values(script):
    reader = pytest.importorskip("weio.turbsim_file")
    script(f'{TURBINE}\nfield = TURBULENCE(12, duration=20, step=0.25, ny=3, nz=4)\nSAVE field, "a.bts"')
    theirs = reader.TurbSimFile(str(script.folder / "a.bts"))
    t, y, z = np.meshgrid(theirs["t"], theirs["y"], theirs["z"], indexing="ij")
    assert np.abs(theirs["u"] - script["field"].velocity(t, 0, y, z)).max() < 2e-4
    assert theirs["zRef"] == 90


def test_saving_never_replaces_the_summary_that_was_read(script):
    (script.folder / "field.wnd").write_bytes(bladed())
    script.write("field.sum", SUMMARY)
    assert "is an input" in script.error('SAVE READ_WIND("field.sum"), "field.WND"').message
    assert (script.folder / "field.sum").read_text() == SUMMARY


@pytest.mark.parametrize("content", [bts(), bladed(), bladed(model=None)], ids=["TurbSim", "new", "old"])
def test_a_field_that_is_loaded_as_a_table_names_its_reader(script, content):
    (script.folder / "field").write_bytes(content)
    assert "READ_WIND" in script.error('LOAD "field"').hint


def test_results_that_are_read_as_a_wind_name_theirs(script):
    script('SAVE TABLE(Time=[0, 1], x=[2, 3]), "run.outb"')
    assert "LOAD" in script.error('READ_WIND("run.outb")').hint
