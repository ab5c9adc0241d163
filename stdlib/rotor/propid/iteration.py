"""PROPID's search for the inductions, pass for pass.

An element near stall can have two balances, right where peak power lies, so the path decides the answer. Both
inductions start at 0, and each has a step of its own that never grows: it is halved when it comes close, and halved
and turned when it has gone too far.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Bools, Floats, Ints
from windlang.stdlib.rotor.propid.momentum import Annuli, Flow, Momentum

_BLOCK = 8192  # elements moved together, which keeps the work in the processor's cache
_FEW = 128  # elements; with fewer, numpy's calls cost more than their arithmetic
_USUAL_PASSES = 16  # before which no element is expected to be done
_SLOWEST_START = 5e-5  # a first step below it comes from an airfoil with next to no lift at 0 degrees
_PATIENCE = (2_000_000, 5_000)  # passes allowed in all, and more for each element


class Settled(NamedTuple):
    inductions: Floats  # axial and swirl, as two rows, at which the last pass was made
    at_zero: Bools  # stopped on the first pass, which reads the airfoil at 0 degrees
    symmetric: Bools  # PROPID would have stopped there too, though the airfoil has lift
    done: Bools  # before patience ran out


def settle(momentum: Momentum, annuli: Annuli) -> Settled:
    """Find every element's inductions."""
    count, tolerance = len(annuli.section), momentum.options.tolerance
    steps, at_zero, symmetric = np.empty((2, count)), np.empty(count, bool), np.empty(count, bool)
    for block in _blocks(count):
        steps[:, block], at_zero[block], symmetric[block] = _first_steps(momentum, annuli.pick(block))
    inductions, waiting = steps.copy(), np.arange(count)
    patience, passes = _PATIENCE[0] + _PATIENCE[1] * count, _USUAL_PASSES
    while (len(waiting) > _FEW or passes == _USUAL_PASSES) and patience > 0:
        for block in _blocks(len(waiting)):
            own = waiting[block]
            part, here, step = annuli.pick(own), inductions.take(own, axis=1), steps.take(own, axis=1)
            for _ in range(passes):
                step = _next_steps(momentum.flow(part, here).wanted - here, step, tolerance)
                here += step
            inductions[:, own], steps[:, own] = here, step
        patience -= passes * len(waiting)
        waiting, passes = waiting[_moving(steps.take(waiting, axis=1))], 3
    went, room = 1, float(2 * _FEW)
    while len(waiting) and patience > 0:
        window = max(1, min(4 * went, int(room) // len(waiting)))
        here, step, went = _leap(momentum, annuli, waiting, inductions[:, waiting], steps[:, waiting], window)
        inductions[:, waiting], steps[:, waiting] = here, step
        patience -= max(window * len(waiting), _FEW)
        waiting, room = waiting[_moving(step)], min(1.1 * room, _BLOCK)  # long leaps pay only for long crawls
    return Settled(inductions, at_zero, symmetric, ~_moving(steps))


def settle_alike(momentum: Momentum, annuli: Annuli) -> Settled:
    """The same, solving equal elements once. A column of a Jacobian changes few of them."""
    first, kind = annuli.distinct()
    return Settled._make(values[..., kind] for values in settle(momentum, annuli.pick(first)))


def trace(momentum: Momentum, annuli: Annuli) -> Iterator[tuple[Flow, Bools]]:
    """The flow at each pass, one at a time, and the elements that make that pass."""
    tolerance = momentum.options.tolerance
    steps, _, _ = _first_steps(momentum, annuli)
    inductions = np.zeros_like(steps)
    yield momentum.flow(annuli, inductions, np.ones(len(annuli.section), bool)), np.ones(len(annuli.section), bool)
    while steps.any():
        inductions = inductions + steps
        flow = momentum.flow(annuli, inductions)
        yield flow, _moving(steps)
        steps = _next_steps(flow.wanted - inductions, steps, tolerance)


def _blocks(count: int) -> Iterator[slice]:
    return (slice(start, start + _BLOCK) for start in range(0, count, _BLOCK))


def _moving(steps: Floats) -> Bools:
    """An element that is done has steps of 0."""
    return np.asarray(steps.any(axis=0))


def _first_steps(momentum: Momentum, annuli: Annuli) -> tuple[Floats, Bools, Bools]:
    """Half way to the balance at 0 degrees, or at the true angle for an airfoil that has no lift just there."""
    start = np.zeros((2, len(annuli.section)))
    steps = np.nan_to_num(momentum.flow(annuli, start, np.ones(len(annuli.section), bool)).wanted / 2)
    size, lifts = np.abs(steps).max(axis=0), momentum.lookup.lifts[annuli.section]
    stops = size < momentum.options.tolerance
    (stuck,) = (lifts & (size < _SLOWEST_START)).nonzero()
    if len(stuck):
        steps[:, stuck] = np.nan_to_num(momentum.flow(annuli.pick(stuck), start[:, stuck]).wanted / 2)
    moves = np.abs(steps).max(axis=0) >= momentum.options.tolerance
    return steps * moves, stops & ~lifts, stops & moves


def _next_steps(gap: Floats, steps: Floats, tolerance: float) -> Floats:
    """A gap that is NaN counts as one that was overshot, so that its element comes to an end."""
    steps = steps * (1.5 * (gap * steps >= 0) - 0.5)
    size = np.abs(steps)
    shrink = 1 - 0.5 * (np.abs(gap) < 0.75 * size)
    size *= shrink
    shrink *= np.maximum(size[0], size[1]) >= tolerance
    steps *= shrink
    return steps


def _leap(
    momentum: Momentum, annuli: Annuli, elements: Ints, inductions: Floats, steps: Floats, window: int
) -> tuple[Floats, Floats, int]:
    """Make up to `window` passes at once: for each element, those up to the first that changes a step.

    A few elements crawl on one step for thousands of passes. Where they will be is known, so those passes are tried
    together. This gives the new inductions and steps, and the most passes that any element made.
    """
    count = len(elements)
    path = (inductions[:, :, None] + steps[:, :, None] * np.arange(window)).reshape(2, -1)
    held = steps.repeat(window, axis=1)
    gap = momentum.flow(annuli.pick(elements.repeat(window)), path).wanted - path
    following = _next_steps(gap, held, momentum.options.tolerance)
    changes = (following != held).any(axis=0).reshape(count, window)
    changes[:, -1] = True
    made = changes.argmax(axis=1)
    taken = np.arange(count) * window + made
    return path[:, taken] + following[:, taken], following[:, taken], int(made.max()) + 1
