"""Rainflow counting by the four-point rule, on unrounded values. Ranges are peak to peak.

With half cycles weighted 0.5 the totals are those of ASTM E1049. Reference: S. D. Downing and D. F. Socie (1982),
Simple rainflow counting algorithms, International Journal of Fatigue 4(1).
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats, Ints
from windlang.stdlib.series.four_point import Step, closing_steps, heights_of, in_closing_order, points_of
from windlang.stdlib.series.missing import present

_SAMPLES_IN_CACHE = 100_000
_HALF_BY_SIDE = np.array([0.5, -0.5])  # for a cycle that starts at a peak, and at a trough


class Cycles(NamedTuple):
    ranges: Floats
    means: Floats
    counts: Floats

    @classmethod
    @np.errstate(over="ignore", invalid="ignore")
    def between(cls, starts: Floats, ends: Floats, count: float) -> "Cycles":
        ranges, means = ends - starts, ends + starts
        means /= 2
        return cls(np.abs(ranges, out=ranges), means, np.full(len(starts), count))

    @classmethod
    def joined(cls, parts: Sequence["Cycles"]) -> "Cycles":
        return cls(*(np.concatenate(arrays) for arrays in zip(*parts, strict=True)))


class Count(NamedTuple):
    """The cycles that a history closes, and the residue of turning points that it leaves open."""

    closed: Cycles
    residue: Floats


class Ranges(NamedTuple):
    values: Floats
    closed: int  # the first so many are of closed cycles, and the rest are the legs of the residue


def count_cycles(samples: Floats, half_weight: float = 0.5) -> Cycles:
    """Every cycle of a history, the residue's last. Missing samples are passed over."""
    return Cycles.joined(list(cycles_in_parts(samples, half_weight)))


def cycles_in_parts(samples: Floats, half_weight: float) -> Iterator[Cycles]:
    """The same a part at a time, which is faster for a caller that only sums over them."""
    for closed, residue in map(_count, _steps_of_blocks(samples)):  # noqa: B007
        yield closed
    yield residue_cycles(residue, half_weight)


def close_cycles(samples: Floats, *, in_order: bool = False) -> Count:
    """Take the closed cycles out of a history. `in_order` lists them as they close, which is far slower."""
    if in_order:
        return _count([in_closing_order(_heights(samples))])
    counts = list(map(_count, _steps_of_blocks(samples)))
    return Count(Cycles.joined([count.closed for count in counts]), counts[-1].residue)


def ranges_of_each(histories: Sequence[Floats]) -> Iterator[Iterable[Ranges]]:
    """The ranges of each history's cycles, in parts. It is fast: it finds no means, and sweeps many at once."""
    together = max(2 * _SAMPLES_IN_CACHE // max([1, *map(len, histories)]), 1)
    for start in range(0, len(histories), together):
        batch = histories[start : start + together]
        yield from zip(_ranges_together(batch)) if batch[1:] else [_ranges_in_parts(batch[0])]


def _ranges_in_parts(samples: Floats) -> Iterator[Ranges]:
    blocks = _steps_of_blocks(samples)
    steps: list[Step] | None = next(blocks)
    while steps:
        ends, left = np.concatenate([step.ends for step in steps]), steps[-1].left
        steps = next(blocks, None)
        legs = left[:0] if steps else left[1:] + left[:-1]
        yield Ranges(np.concatenate([ends[::2] + ends[1::2], legs[legs > 0]]), len(ends) // 2)


def _ranges_together(histories: Sequence[Floats]) -> list[Ranges]:
    each = list(map(_heights, histories))
    bounds = np.array([0, *accumulate(map(len, each))])
    parts = []
    for ends, positions, left in closing_steps(np.concatenate(each)):  # noqa: B007
        gone = positions.searchsorted(bounds)
        bounds -= gone
        parts.append(_split(ends[::2] + ends[1::2], gone // 2))
    legs = left[1:] + left[:-1]
    real = np.flatnonzero(legs > 0)
    parts.append(_split(legs[real], real.searchsorted(bounds)))
    ranges = map(np.concatenate, zip(*parts, strict=True))
    return [Ranges(found, len(found) - len(residue)) for found, residue in zip(ranges, parts[-1], strict=True)]


def _split(values: Floats, bounds: Ints) -> list[Floats]:
    return [values[start:stop] for start, stop in pairwise(bounds.tolist())]


def _heights(samples: Floats) -> Floats:
    return heights_of(turning_points(present(samples)))


def _steps_of_blocks(samples: Floats) -> Iterator[list[Step]]:
    """Count each block while it is in the cache, and then their residues. The last leaves the residue of the whole.

    A cycle that closes within a block closes in the whole history too.
    """
    left = []
    for start in range(0, len(samples) or 1, _SAMPLES_IN_CACHE):
        steps = list(closing_steps(_heights(samples[start : start + _SAMPLES_IN_CACHE])))
        left.append(steps[-1].left)
        yield steps
    if len(left) > 1:
        yield list(closing_steps(_heights(points_of(np.concatenate(left)))))


@np.errstate(over="ignore", invalid="ignore")
def _count(steps: Iterable[Step]) -> Count:
    ends, sides = [], []
    for step in steps:
        ends.append(step.ends)
        sides.append(step.positions[::2] & 1)
    first, second = np.concatenate(ends).reshape(-1, 2).T
    means = first - second
    means *= _HALF_BY_SIDE.take(np.concatenate(sides))
    means += 0.0  # or a mean of 0 could print as -0
    return Count(Cycles(first + second, means, np.ones(len(means))), points_of(step.left))


def residue_cycles(residue: Floats, half_weight: float) -> Cycles:
    """Each leg of the residue counts `half_weight`. As in Crunch, a weight of 1 closes it by repeating the history."""
    if half_weight < 1 or len(residue) < 2:
        return Cycles.between(residue[:-1], residue[1:], half_weight)
    top = int(residue.argmax())
    closed, largest = close_cycles(np.concatenate([residue[top:], residue[: top + 1]]), in_order=True)
    return Cycles.joined([closed, Cycles.between(largest[:1], largest[1:2], 1.0)])


def turning_points(samples: Floats) -> Floats:
    """The ends of a history and its peaks and troughs, with no value twice in a row."""
    # The first round takes a level step for a fall, which leaves the second few points to put right.
    points = _where_rising_changes(samples)
    level = points[1:] == points[:-1]
    return _where_rising_changes(points.compress(np.append(True, ~level))) if np.count_nonzero(level) else points


def _where_rising_changes(samples: Floats) -> Floats:
    rising = samples[1:] > samples[:-1]
    keep = np.empty(len(samples), dtype=np.bool_)
    keep[:1] = keep[-1:] = True
    np.not_equal(rising[1:], rising[:-1], out=keep[1:-1])
    return samples.compress(keep)
