"""The four-point rainflow rule, applied to whole arrays at a time.

It works on heights: turning points with the troughs negated, and the peaks at even positions. A leg's range is then
the sum of its ends, and a leg is at least as long as the one before if it ends at least as high as that one started.
A leg closes a cycle if neither neighbour is shorter, and the order of closing does not matter. Nothing closes across
a NaN, so many histories can share one array.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats, Ints

_FEWEST_TO_SWEEP = 48  # heights; the plain stack is faster on fewer
_LEAST_YIELD = 0.01  # of the heights swept; below it the sweeps would take quadratic time
_FEWEST_TO_UNWIND = 1_000


class Step(NamedTuple):
    """Some closed cycles, each as two neighbouring items."""

    ends: Floats
    positions: Ints  # among the heights before this step; those of one history stand together
    left: Floats


def heights_of(points: Floats) -> Floats:
    """The heights of turning points. NaN pads them to an even number, with at least one at the end."""
    first = int(len(points) > 1 and points[0] < points[1])
    last = first + len(points)
    heights = np.empty(last + 2 - last % 2)
    heights[0] = heights[-2] = heights[-1] = np.nan
    heights[first:last] = points
    heights[1::2] *= -1
    return heights


def points_of(heights: Floats) -> Floats:
    points = heights.copy()
    points[1::2] *= -1
    return points.compress(~np.isnan(points))


def closing_steps(heights: Floats) -> Iterator[Step]:
    """Close every cycle, in no set order. The last step leaves the residue."""
    while len(heights) >= _FEWEST_TO_SWEEP:
        step = _sweep(heights)
        yield step
        heights, closed = step.left, len(step.ends)
        if not closed:
            return
        if closed < _LEAST_YIELD * len(heights) and len(heights) >= _FEWEST_TO_UNWIND:
            step = _unwound(heights)
            yield step
            heights = step.left
    yield in_closing_order(heights)


def in_closing_order(heights: Floats) -> Step:
    """The plain count, with a stack."""
    values = heights.tolist()
    stack: list[int] = []
    closed: list[int] = []
    for position, height in enumerate(values):
        while len(stack) > 2 and height >= values[stack[-2]] and values[stack[-1]] <= values[stack[-3]]:
            closed += stack[-2:]
            del stack[-2:]
        stack.append(position)
    positions = np.array(closed, dtype=np.intp)
    return Step(heights.take(positions), positions, heights.take(stack))


def _sweep(heights: Floats) -> Step:
    """Close at once every leg that lies within both its neighbours."""
    closes = np.zeros(len(heights) + 1, dtype=np.bool_)  # the leg that ends at each position
    np.logical_and(heights[2:-1] <= heights[:-3], heights[3:] >= heights[1:-2], out=closes[2:-2])
    gone = closes[1:] | closes[:-1]
    positions = gone.nonzero()[0]
    if len(positions) < 2 * np.count_nonzero(closes):
        # Legs that close side by side are equal and share a point, so only every other one can go.
        closes[1::2] &= ~closes[:-1:2]
        closes[2::2] &= ~closes[1:-1:2]
        gone = closes[1:] | closes[:-1]
        positions = gone.nonzero()[0]
    return Step(heights.take(positions), positions, heights.compress(~gone))


def _unwound(heights: Floats) -> Step:
    """Close each swing that dies down and then grows, as in a beat. A sweep gets only its innermost cycle."""
    shrinks, grows = heights[2:] < heights[:-2], heights[2:] >= heights[:-2]
    narrowest = np.flatnonzero(shrinks[:-1] & grows[1:]) + 1
    starts = np.flatnonzero(shrinks & ~np.append(False, shrinks[:-1]))
    stops = np.flatnonzero(grows & ~np.append(grows[1:], False))
    starts, stops = starts[starts.searchsorted(narrowest) - 1], stops[stops.searchsorted(narrowest)]
    # Neighbouring swings share two points, so each leaves one of them to the other.
    swings = zip((starts + 1).tolist(), (narrowest + 2).tolist(), (stops + 2).tolist(), strict=True)
    parts = [start + _swing(heights[start:stop], turn - start) for start, turn, stop in swings if stop > turn]
    positions = np.concatenate([np.empty(0, np.intp), *parts])
    kept = np.ones(len(heights), dtype=np.bool_)
    kept[positions] = False
    return Step(heights.take(positions), positions, heights.compress(kept))


def _swing(heights: Floats, turn: int) -> Ints:
    """The positions of the cycles of heights that fall up to `turn` and rise from there, on either side.

    This is the plain count in closed form. The falling part is the stack, and each rising point cuts it down to the
    first point on its side that it reaches.
    """
    depths = np.empty(len(heights) - turn + 1, dtype=np.intp)  # of the stack, from the point before the turn on
    depths[0] = turn - 1
    for side in (0, 1):
        falling, first = heights[side : turn - 1 : 2], turn + (turn + side) % 2
        higher = len(falling) - np.ascontiguousarray(falling[::-1]).searchsorted(heights[first::2], side="right")
        depths[first - turn + 1 :: 2] = 2 * higher + side
    if depths[past_start := int(depths.argmin())] == 0:  # what lies beyond the first point is for a later step
        depths = depths[: past_start + 1]
        depths[-1] = 2
    np.minimum.accumulate(depths, out=depths)
    rising = np.arange(turn - 1, turn - 1 + len(depths))
    alone = (rising - depths) & 1 == 0  # on top of the stack, with no other rising point under it
    # A point that is alone pairs with the one under it if the next cuts deeper. All others pair with a neighbour.
    across = np.flatnonzero(alone[:-1] & (depths[1:] < depths[:-1]))
    pairs = np.column_stack([depths[across] - 1, rising[across]]).ravel()
    others = np.zeros(len(heights), dtype=np.bool_)
    others[depths[-1] : rising[-1] - (not alone[-1])] = True
    others[pairs] = False
    return np.concatenate([pairs, others.nonzero()[0]])
