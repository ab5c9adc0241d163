import numpy as np

from windlang.stdlib.plots.figure import Curve, Panel
from windlang.stdlib.plots.preparation import bar_width, drawable


def test_empty_bins_on_a_logarithmic_axis_do_not_widen_the_bars():
    bars = Curve(0.25 * np.arange(5), np.array([9.0, 0, 3, 0, 1]), style="bars")
    assert bar_width(drawable(Panel("range", "cycles", (bars,), log_y=True), 800).curves[0]) == 0.25
