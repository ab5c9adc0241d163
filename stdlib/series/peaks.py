"""Peaks and troughs, by slope or by threshold, and extreme events. Missing samples are passed over."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats, Ints


class Turns(NamedTuple):
    """Rows from 0, in time order."""

    peaks: Ints
    troughs: Ints


def turns_of(samples: Floats) -> Turns:
    """Where the slope changes sign. On a plateau that is the last sample, and it is never an end of the record."""
    rows = np.flatnonzero(np.isfinite(samples))
    kept = samples[rows]
    moves = np.flatnonzero(kept[1:] != kept[:-1])
    rising = kept[moves + 1] > kept[moves]
    later = rows[moves[1:]]
    return Turns(later[rising[:-1] > rising[1:]], later[rising[:-1] < rising[1:]])


def turns_beyond(samples: Floats, *, above: float, below: float) -> Turns:
    """The first highest sample of each unbroken run above one threshold, and the lowest of each below the other."""
    rows = np.flatnonzero(np.isfinite(samples))
    kept = samples[rows]
    return Turns(rows[_tops_of_runs(kept, above)], rows[_tops_of_runs(-kept, -below)])


def _tops_of_runs(samples: Floats, threshold: float) -> Ints:
    rows = np.flatnonzero(samples > threshold)
    if not len(rows):
        return rows
    opens_run = np.diff(rows, prepend=-2) > 1
    run = np.cumsum(opens_run) - 1
    highest = np.maximum.reduceat(samples[rows], np.flatnonzero(opens_run))
    at_top = np.flatnonzero(samples[rows] == highest[run])
    return rows[at_top[np.diff(run[at_top], prepend=-1) > 0]]


@np.errstate(all="ignore")
def with_fitted_peaks(samples: Floats) -> Floats:
    """Crunch's peak finder: each turn becomes the vertex of the parabola through it and its two neighbours."""
    rows = np.concatenate(turns_of(samples))
    before, after = samples[rows] - samples[rows - 1], samples[rows + 1] - samples[rows]
    overshoot = -((before + after) ** 2) / (8 * (after - before))
    fitted = samples.copy()
    fitted[rows] += np.where(np.isfinite(overshoot), overshoot, 0)  # a turn beside a gap stays as it is
    return fitted


class Event(NamedTuple):
    """The record in which a channel first reaches an extreme."""

    value: float
    source: int  # the position of its file or run
    row: int  # from 1
    record: tuple[float, ...]


class Extremes(NamedTuple):
    minimum: Event
    maximum: Event


def extremes_of(samples: Floats, beside: Sequence[Floats], source: int = 0) -> Extremes | None:
    """A channel's extremes, with the values that the channels `beside` it had then. None if it has no samples."""
    finite = np.isfinite(samples)
    if not finite.any():
        return None

    def event(row: int) -> Event:
        return Event(float(samples[row]), source, row + 1, tuple(float(channel[row]) for channel in beside))

    lowest, highest = np.where(finite, samples, np.inf).argmin(), np.where(finite, samples, -np.inf).argmax()
    return Extremes(event(int(lowest)), event(int(highest)))


def more_extreme(earlier: Extremes | None, later: Extremes | None) -> Extremes | None:
    """The extremes of two records together. The earlier wins a tie."""
    if earlier is None or later is None:
        return earlier or later
    return Extremes(
        later.minimum if later.minimum.value < earlier.minimum.value else earlier.minimum,
        later.maximum if later.maximum.value > earlier.maximum.value else earlier.maximum,
    )
