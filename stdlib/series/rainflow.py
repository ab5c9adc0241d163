"""Rainflow counting by the four-point rule, on unrounded values. Ranges are peak to peak.

With half cycles weighted 0.5 the totals are those of ASTM E1049. Reference: S. D. Downing and D. F. Socie (1982),
Simple rainflow counting algorithms, International Journal of Fatigue 4(1).
"""

from array import array
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.series.missing import present

_SAMPLES_IN_CACHE = 100_000
_POINTS_LEFT_OF_BLOCK = 4_000  # fewer are swept faster together with those of the other blocks
_FEWEST_POINTS_TO_SWEEP = 64
_LEAST_YIELD = 0.01  # cycles closed for each point swept; below it the sweeps would take quadratic time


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


def count_cycles(samples: Floats, half_weight: float = 0.5) -> Cycles:
    """Every cycle of a history, the residue's last. Missing samples are passed over."""
    return Cycles.joined(list(cycles_in_parts(samples, half_weight)))


def cycles_in_parts(samples: Floats, half_weight: float) -> Iterator[Cycles]:
    """The same a part at a time, which is faster for a caller that only sums over them."""
    left: list[Floats] = []
    yield from _closed_in_blocks(samples, left)
    closed, residue = _closed_across(left)
    yield Cycles.joined([closed, residue_cycles(residue, half_weight)])


def close_cycles(samples: Floats, *, in_order: bool = False) -> Count:
    """Take the closed cycles out of a history. `in_order` lists them as they close, which is far slower."""
    if in_order:
        return _one_by_one(turning_points(present(samples)))
    left: list[Floats] = []
    parts = list(_closed_in_blocks(samples, left))
    closed, residue = _closed_across(left)
    return Count(Cycles.joined([*parts, closed]), residue)


def _closed_in_blocks(samples: Floats, left: list[Floats]) -> Iterator[Cycles]:
    """Sweep each block while it is in the cache, and add its open points to `left`.

    A cycle that closes within a block closes in the whole history too.
    """
    for start in range(0, len(samples) or 1, _SAMPLES_IN_CACHE):
        closed, points = _swept(present(samples[start : start + _SAMPLES_IN_CACHE]), _POINTS_LEFT_OF_BLOCK)
        left.append(points)
        yield closed


def _closed_across(left: list[Floats]) -> Count:
    closed, points = _swept(np.concatenate(left), _FEWEST_POINTS_TO_SWEEP)
    last, residue = _one_by_one(points)
    return Count(Cycles.joined([closed, last]), residue)


def _swept(samples: Floats, fewest: int) -> tuple[Cycles, Floats]:
    """Sweep while that pays. Give the cycles closed, and the turning points that are left."""
    points = turning_points(samples)
    starts, ends = [points[:0]], [points[:0]]
    while len(points) >= fewest:
        start, end, points = _sweep(points)
        starts.append(start)
        ends.append(end)
        if len(start) < _LEAST_YIELD * len(points):
            break
    return Cycles.between(np.concatenate(starts), np.concatenate(ends), 1.0), points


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
    distinct = points[1:] != points[:-1]
    return points if distinct.all() else _where_rising_changes(points.compress(np.append(True, distinct)))


def _where_rising_changes(samples: Floats) -> Floats:
    rising = samples[1:] > samples[:-1]
    keep = np.ones(len(samples), dtype=np.bool_)
    np.not_equal(rising[1:], rising[:-1], out=keep[1:-1])
    return samples.compress(keep)


def _sweep(points: Floats) -> tuple[Floats, Floats, Floats]:
    """Close at once every leg that lies within both its neighbours. Give the cycles' two ends, and what is left."""
    # A leg is no longer than the next if the point after it reaches or passes the leg's start.
    earlier, later = points[:-2], points[2:]
    shrinks, grows = later <= earlier, later >= earlier
    troughs = slice(int(points[0] > points[1]), None, 2)
    shrinks[troughs], grows[troughs] = grows[troughs], shrinks[troughs].copy()
    closes = shrinks[:-1] & grows[1:]
    # Legs that close side by side are equal and share a point, so only every other one can go.
    if (closes[1:] & closes[:-1]).any():
        closes[1::2] &= ~closes[:-1:2]
        closes[2::2] &= ~closes[1:-1:2]
    at = np.flatnonzero(closes)
    keep = np.ones(len(points), dtype=np.bool_)
    keep[1:-2] = ~closes
    keep[2:-1] &= ~closes
    return points[1:].take(at), points[2:].take(at), points.compress(keep)


def _one_by_one(points: Floats) -> Count:
    stack, starts, ends = array("d"), array("d"), array("d")  # lists of millions of floats would fall out of the cache
    for point in array("d", points.tobytes()):
        while len(stack) > 2:
            start, end = stack[-2], stack[-1]
            if (point > start or end > stack[-3]) if end > start else (point < start or end < stack[-3]):
                break
            starts.append(start)
            ends.append(end)
            del stack[-2:]
        stack.append(point)
    return Count(Cycles.between(np.array(starts), np.array(ends), 1.0), np.array(stack))
