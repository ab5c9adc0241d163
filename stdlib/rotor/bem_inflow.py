"""Finds the inflow angle at which each blade element's forces balance the momentum of its annulus.

Reference: S. A. Ning (2014), A simple solution method for the blade element momentum equations with guaranteed
convergence, Wind Energy 17; M. L. Buhl (2005), NREL/TP-500-36834, for the turbulent wake.
"""

from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Bools, Floats, Ints
from windlang.stdlib.rotor.losses import prandtl_factor
from windlang.stdlib.rotor.polar_lookup import Complexes, PolarLookup

_EDGE = 1e-6  # radians kept clear of 0 and pi, where the residual has poles
_TOLERANCE = 1e-9  # of the residual, whose slope against the angle in radians is about 1 or more
_OVERSHOOT = 1.25
_NARROWEST = 1e-13  # radians
_SECANT_PASSES = 12  # after these every other pass bisects, which makes convergence certain
_MOST_PASSES = 120
_FEW = 200  # elements, below which the number of numpy calls matters more than their size


class Balance(NamedTuple):
    """The state of elements at given inflow angles."""

    residual: Floats
    coefficients: Complexes  # lift + i drag
    normal: Floats  # force coefficient along the axis
    tangential: Floats  # force coefficient along the motion
    loss: Floats
    slowing: Floats  # 1 / (1 - a)
    turning: Floats  # cos(inflow) / (1 + a')
    sin: Floats
    cos: Floats


class Annuli(NamedTuple):
    """Flat arrays of elements, each seen from its upwind side, so that its axial flow is positive."""

    polars: PolarLookup
    swirl: bool
    side: Floats | None  # -1 where the wind comes from behind the rotor; None if it never does
    axial: Floats  # the sine of the inflow angle without induction
    tangential: Floats  # its cosine
    quarter_solidity: Floats
    loss_exponents: Floats  # a row for the tip and one for the hub
    place: Floats  # in the polars, at an inflow angle of 0
    blend: Floats

    def take(self, which: Ints) -> "Annuli":
        side = None if self.side is None else self.side.take(which)
        return Annuli(self.polars, self.swirl, side, *(values.take(which, axis=-1) for values in self[3:]))

    def balance(self, inflow: Floats, *, brake: bool = False) -> Balance:
        """Ning's residual, times the cosine of the undisturbed angle so that it holds in reversed flow too."""
        sin, cos = _sin_and_cos(inflow)
        coefficients = self.polars.at(self.place + (inflow if self.side is None else self.side * inflow), self.blend)
        lift, drag = coefficients.real if self.side is None else self.side * coefficients.real, coefficients.imag
        normal, tangential = lift * cos + drag * sin, lift * sin - drag * cos
        tip, hub = prandtl_factor(self.loss_exponents, sin)
        loss = tip * hub
        share = self.quarter_solidity / (loss * sin)
        loading = share * normal / sin
        if brake:
            slowing = 1.0 - loading
        else:
            # Momentum gives 1 + loading. Past 2/3, Buhl's parabola solved for 1 / (1 - a) has no singular case.
            excess = np.maximum(loading - 2 / 3, 0.0)
            slowing = loading - excess + (1.0 - loss) + np.sqrt(loss * (loss + excess + excess))
        turning = cos - share * tangential if self.swirl else cos
        residual = self.tangential * sin * slowing - self.axial * turning
        return Balance(residual, coefficients, normal, tangential, loss, slowing, turning, sin, cos)


def _sin_and_cos(angle: Floats) -> tuple[Floats, Floats]:
    """For many angles one tangent is several times faster, since numpy has vector code for it."""
    if angle.size <= _FEW:
        return np.sin(angle), np.cos(angle)
    tangent = np.tan(0.5 * angle)
    twice_cos_squared = 2.0 / (1.0 + tangent * tangent)
    return tangent * twice_cos_squared, twice_cos_squared - 1.0


class _Bracket(NamedTuple):
    """Two angles for each element, the later first, with their residuals."""

    new: Floats
    new_residual: Floats
    old: Floats
    old_residual: Floats


def solve_inflow(annuli: Annuli) -> tuple[Floats, Bools]:
    """Each element's inflow angle in radians, and where none balances, which keeps its undisturbed angle.

    A negative angle is the propeller brake.
    """
    bracket = _bracket(annuli)
    unsolved = _is_open(bracket)
    if np.count_nonzero(unsolved):
        inflow, usual = _undisturbed(annuli), np.flatnonzero(~unsolved)
        inflow[usual] = _root(annuli.take(usual), _Bracket(*(values[usual] for values in bracket)))
    else:
        inflow = _root(annuli, bracket)
    # A false root has the air come from the side that the blade moves away from.
    if (doubtful := np.flatnonzero((inflow - np.pi / 2) * annuli.tangential > 0)).size:
        unsolved[doubtful] |= _runs_backwards(annuli.take(doubtful), inflow[doubtful])
    if not (rest := np.flatnonzero(unsolved)).size:
        return inflow, unsolved
    inflow[rest] = _undisturbed(annuli.take(rest))
    low, high = np.full(len(rest), -np.pi / 4), np.full(len(rest), -_EDGE)
    at_low, at_high = (annuli.take(rest).balance(end, brake=True).residual for end in (low, high))
    found = (at_low < 0) & (at_high > 0)
    braking = rest[found]
    bracket = _Bracket(low[found], at_low[found], high[found], at_high[found])
    roots = _root(annuli.take(braking), bracket, brake=True)
    sound = ~_runs_backwards(annuli.take(braking), roots, brake=True)
    inflow[braking[sound]], unsolved[braking[sound]] = roots[sound], False
    return inflow, unsolved & (annuli.quarter_solidity != 0)


def _runs_backwards(annuli: Annuli, inflow: Floats, *, brake: bool = False) -> Bools:
    """The residual also vanishes where the air's speed comes out negative, and drag would drive the blade."""
    state = annuli.balance(inflow, brake=brake)
    backwards = annuli.axial * state.sin * state.slowing + annuli.tangential * state.turning < 0
    # In the brake, drag adds swirl against the blade, without bound as the speed nears that change of sign.
    return backwards | (state.turning < state.cos / 2) if brake else backwards


def _undisturbed(annuli: Annuli) -> Floats:
    return np.minimum(np.maximum(np.arctan2(annuli.axial, annuli.tangential), _EDGE), np.pi - _EDGE)


def _is_open(bracket: _Bracket) -> Bools:
    return bracket.new_residual * bracket.old_residual > 0


def _bracket(annuli: Annuli) -> _Bracket:
    """Walk from the undisturbed angle, until the residual changes sign or 0 or pi is reached.

    Where stall allows several solutions this favours the one with the least induction.
    """
    start = _undisturbed(annuli)
    at_start = annuli.balance(start).residual
    angle = _stepped(start, -_OVERSHOOT * at_start)
    bracket = _Bracket(angle, annuli.balance(angle).residual, start, at_start)
    walking = _is_open(bracket).nonzero()[0]
    while walking.size:
        last, at_last = bracket.new[walking], bracket.new_residual[walking]
        # Aim a little past where the secant meets zero, but at most double the step, so as not to leap over two roots.
        ahead = at_last / (bracket.old_residual[walking] - at_last)
        growth = np.where(ahead > 0, np.minimum(_OVERSHOOT * ahead, 2), 2)
        angle = _stepped(last, growth * (last - bracket.old[walking]))
        residual = annuli.take(walking).balance(angle).residual
        for values, update in zip(bracket, (angle, residual, last, at_last), strict=True):
            values[walking] = update
        walking = walking[(residual * at_last > 0) & (angle > _EDGE) & (angle < np.pi - _EDGE)]
    return bracket


def _stepped(angle: Floats, step: Floats) -> Floats:
    """A step that goes only part of the way to either pole, and that rounding cannot swallow."""
    lowest, highest = np.maximum(0.4 * angle, _EDGE), np.minimum(0.6 * angle + 0.4 * np.pi, np.pi - _EDGE)
    return np.minimum(np.maximum(angle + step + np.copysign(_TOLERANCE, step), lowest), highest)


def _root(annuli: Annuli, bracket: _Bracket, *, brake: bool = False) -> Floats:
    """Close the brackets by Anderson and Björck's false position (BIT 13, 1973).

    The root is one more step from the last angle tried, which makes it far closer than the tolerance.
    """
    new, at_new, old, at_old = bracket
    roots, which = np.empty(len(new)), np.arange(len(new))
    for turn in range(_MOST_PASSES):
        estimate = new + np.fmax(at_new / (at_new - at_old), 0.0) * (old - new)  # fmax passes over 0 / 0
        going = np.abs(at_new) > _TOLERANCE
        if turn >= _SECANT_PASSES:
            going &= np.abs(new - old) > _NARROWEST
            estimate = np.where(going, (new + old) / 2, estimate) if turn % 2 else estimate
        count = np.count_nonzero(going)
        if not count:
            break
        if len(new) > _FEW and count < 0.75 * len(new):
            roots[which] = estimate
            kept = going.nonzero()[0]
            annuli, which = annuli.take(kept), which.take(kept)
            new, at_new, old, at_old, estimate = (values.take(kept) for values in (new, at_new, old, at_old, estimate))
        residual = annuli.balance(estimate, brake=brake).residual
        shrink = 1.0 - residual / at_new
        crossed = shrink > 1.0
        old = np.where(crossed, new, old)
        at_old = np.where(crossed, at_new, at_old * np.where(shrink > 0.0, shrink, 0.5))
        new, at_new = estimate, residual
    roots[which] = estimate
    return roots
