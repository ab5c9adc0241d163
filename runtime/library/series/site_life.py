"""The parameters of the functions that weigh runs at several wind speeds into a whole life."""

from typing import Any

import numpy as np

from windlang.runtime.declare.parameters import Array, Number, Parameter
from windlang.runtime.library.series.runs import Channels
from windlang.runtime.values.model import Value


class _RunWinds(Parameter):
    expected = "the wind channel's title or number, or an array with a speed for each run"

    def convert(self, value: Value) -> Any:
        if isinstance(value, np.ndarray):
            return Array(self.name, at_least=0).convert(value)
        if not isinstance(value, str | float):
            raise self.refuse(value)
        return Channels(self.name).convert(value)


SITE = (
    _RunWinds("wind", unit="m/s", default=None, about="its channel, or each run's speed; OPENFAST's runs know theirs"),
    Number("mean", unit="m/s", above=0, default=None, about="the site's mean wind speed at hub height"),
    Number(
        "shape", unit="-", at_least=0.1, at_most=100, default=2.0, about="Weibull's k; 2 is Rayleigh's distribution"
    ),
    Number("scale", unit="m/s", above=0, default=None, about="Weibull's c, in place of mean"),
    Number("years", unit="year", above=0, default=20.0),
)
WIND_EDGES = Array(
    "edges", unit="m/s", at_least=0, default=None, about="of the wind bins; by default halfway between runs"
)
