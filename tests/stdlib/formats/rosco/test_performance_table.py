import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.bem import sample_rotor

SURFACE = 's = PERFORMANCE(blade, wind=9, tsr=[7, 0, 4], pitch=[-2, 5], grid=TRUE, model="bem")\n'


@pytest.fixture
def saved(script):
    script.session["blade"] = sample_rotor()
    return script(SURFACE + 'SAVE s, "Cp_Ct_Cq.txt"')


def test_the_numbers_stand_on_the_lines_that_the_controller_counts(saved):
    lines = (saved.folder / "Cp_Ct_Cq.txt").read_text().split("\n")
    pitch, tsr, wind = (np.array(lines[at].split(), float).tolist() for at in (4, 6, 8))
    assert (pitch, tsr, wind) == ([-2, 5], [0, 4, 7], [9])
    cp, ct, cq = (np.loadtxt(lines[first : first + 3]) for first in (12, 19, 26))
    force = 0.5 * 1.225 * np.pi * 10**2 * 9**2
    power, thrust, torque = (saved["s"][name].reshape(2, 3).T[[1, 2, 0]] for name in ("power", "thrust", "torque"))
    assert_allclose([cp, ct, cq], [power / (force * 9), thrust / force, torque / (force * 10)], atol=1e-6)


def test_weio_reads_it(saved):
    rosco = pytest.importorskip("weio.rosco_performance_file")
    surface = rosco.ROSCOPerformanceFile("Cp_Ct_Cq.txt")
    assert surface["CP"][2, 1] == pytest.approx(saved["s"]["cp"][3], abs=1e-6)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("SELECT(s, s.cp < MAX(s.cp))", "each pair"),
        ("SELECT(s, s.pitch == 5)", "two or more"),
        ("TABLE(x=[1])", "ROSCO"),
    ],
)
def test_only_a_whole_surface_is_saved(saved, table, words):
    assert words in saved.error(f'SAVE {table}, "other.txt"').message
    assert not (saved.folder / "other.txt").exists()
