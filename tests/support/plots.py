"""What the tests of pictures share."""

import numpy as np

from windlang.runtime.session import events
from windlang.stdlib.plots.figure import Curve, Figure, Panel


def plotted(script, text):
    """The figure that the last PLOT of some statements sends to the terminal."""
    return [event.figure for event in script(text).events if isinstance(event, events.Picture)][-1]


def one_curve(x, y, style="line", **options):
    curve = Curve(np.asarray(x, dtype=float), np.asarray(y, dtype=float), style=style)
    return Figure("", (Panel("x", "y", (curve,), **options),))
