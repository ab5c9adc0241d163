"""Gathers the rows of a batch into a table for each run."""

from collections.abc import Sequence

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.simulation.aeroelastic.dynamics import Dynamics
from windlang.stdlib.simulation.aeroelastic.load_channels import SYNONYMS, Snapshot, load_channels
from windlang.stdlib.simulation.channels import chosen, views
from windlang.stdlib.simulation.run import Batch
from windlang.stdlib.simulation.stepping import runaway
from windlang.stdlib.simulation.turbine import Turbine
from windlang.stdlib.table import Table


class Results:
    """Each run's channels, filled in a stretch at a time."""

    def __init__(self, batch: Batch) -> None:
        self._batch, self._filled, self._times = batch, 0, batch.clock.times
        self._units: dict[str, str] = {}
        self._values: list[Floats] = []

    def add(self, dynamics: Dynamics, rows: Sequence[Snapshot]) -> None:
        found = {title: (unit, values) for title, unit, values in load_channels(dynamics, Snapshot.joined(rows))}
        if not self._filled:
            self._titles = chosen([*found, *SYNONYMS], self._batch.channels)
            self._units = {(own := SYNONYMS.get(title, title)): found[own][0] for title in self._titles}
            self._values = [np.empty((len(self._units), len(self._times))) for _ in self._batch.winds]
        block = np.array([found[title][1] for title in self._units]).reshape(-1, len(rows), len(rows[0].pitch)) + 0.0
        if not (finite := np.isfinite(block).all(axis=(0, 1))).all():
            raise runaway(self._batch.winds[int(np.argmin(finite))].name)
        for run, values in enumerate(self._values):
            values[:, self._filled : self._filled + len(rows)] = block[:, :, run]
        self._filled += len(rows)

    def table(self, turbine: Turbine, run: int) -> Table:
        columns = dict(zip(self._units, self._values[run], strict=True))
        stored = [SYNONYMS.get(title, title) for title in self._titles]
        return Table(
            ("Time", *self._titles),
            ("s", *(self._units[title] for title in stored)),
            (self._times, *(columns[title] for title in stored)),
            self._batch.winds[run].name,
            views(turbine, self._titles),
        )
