"""Imports matplotlib whatever MPLBACKEND says.

Its import fails on a backend that is not installed, such as the one that a notebook leaves to the programs it starts.
Writing a file needs none.
"""

import os
import sys
from contextlib import suppress

_backend = None if "matplotlib" in sys.modules else os.environ.pop("MPLBACKEND", None)
try:
    from matplotlib import colormaps, rcParams
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Sheet
    from matplotlib.font_manager import FontProperties, findfont, get_font
finally:
    if _backend is not None:
        os.environ["MPLBACKEND"] = _backend
if _backend:
    with suppress(ValueError):  # a host that plots later still gets the backend that it asked for
        rcParams["backend"] = _backend

__all__ = ["Axes", "FontProperties", "Sheet", "colormaps", "findfont", "get_font"]
