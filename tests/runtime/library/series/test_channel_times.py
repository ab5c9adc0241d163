"""An array does not know its table, yet an analysis must not give it another table's time in silence."""

import numpy as np

TWO_TABLES = """
n = RANGE(0, 8)
slow = TABLE(Time=2*n, x=6*n, wave=MOD(n, 2), units=["s", "m", "m"])
LOAD TABLE(Time=n, x=n, units=["s", "m"])
"""


def test_a_channel_brings_the_time_of_its_own_table(script):
    script(TWO_TABLES)
    np.testing.assert_allclose(script.value("DERIVATIVE(slow.x)"), 3)
    np.testing.assert_allclose(script.value("DERIVATIVE([slow][1][2])"), 3)
    np.testing.assert_allclose(script.value("DERIVATIVE(x)"), 1)
    # Four cycles of range 1, spread over one cycle a second for 16 s.
    assert script.value("DEL(slow.wave, m=1)") == 4 / 16
    assert script.warnings == []


def test_a_computed_array_warns_where_the_time_is_in_doubt(script):
    script(TWO_TABLES + "rate = DERIVATIVE(2*slow.x)")
    assert "another table" in script.warnings[0]
