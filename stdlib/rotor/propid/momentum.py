"""The momentum balance of PROPID's blade elements. Speeds are in units of the element's own wind."""

from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Bools, Floats, Ints
from windlang.stdlib.codes import Coded
from windlang.stdlib.rotor.losses import prandtl_factor
from windlang.stdlib.rotor.propid.lookup import Lookup

_TURBULENT_WAKE = 0.96  # the loading above which an empirical parabola replaces momentum theory
_GLAUERT_OFFSET = 0.6427 * 0.889 - 0.0203


class BrakeModel(Coded):
    CLASSICAL = 0, "classical momentum theory at any loading"
    ADVANCED = 1, "Glauert's empirical curve at high loading"


class TipMode(Coded):
    MODIFIED = 1, "PROP's modified Prandtl loss"
    PRANDTL = 2, "ordinary Prandtl loss"


class Options(NamedTuple):
    """What the PROPID model needs beyond a rotor."""

    brake: BrakeModel = BrakeModel.ADVANCED
    tip_mode: TipMode = TipMode.MODIFIED
    loss_past_stall: bool = False  # otherwise a stalled element has no tip or hub loss
    tolerance: float = 1e-6  # the step in the inductions at which an element is done


class Annuli(NamedTuple):
    """What stays fixed while elements are solved: the last axis has a value for each."""

    section: Ints
    speed_ratio: Floats
    cross_flow: Floats  # the wind along the element's path, which tilt gives it
    through_flow: Floats  # the wind normal to that path
    blade_angle: Floats  # degrees
    thrust_scale: Floats  # the solidity, times the square of cos(cone) over `through_flow`
    swirl_scale: Floats  # a quarter of the solidity, or 0 without swirl
    loss_exponents: Floats  # a row for each of the tip and hub losses that is on
    reynolds_scale: Floats
    stall_angle: Floats  # above which the losses are dropped

    def pick(self, elements: Ints | slice) -> "Annuli":
        if isinstance(elements, slice):
            return Annuli._make([values[..., elements] for values in self])
        return Annuli._make([values.take(elements, axis=-1) for values in self])

    def distinct(self) -> tuple[Ints, Ints]:
        """One element of each kind, and which of those each element is."""
        rows = np.ascontiguousarray(np.vstack(self).T)
        _, first, kind = np.unique(rows.view(f"V{rows.shape[1] * rows.itemsize}")[:, 0], True, True)
        return first, kind


class Flow(NamedTuple):
    inflow_angle: Floats  # radians
    alpha: Floats  # degrees
    reynolds: Floats
    cl: Floats
    loss: Floats
    loading: Floats  # the thrust coefficient of lift alone
    wanted: Floats  # the axial and swirl inductions, as two rows, that would balance these forces


class Momentum(NamedTuple):
    lookup: Lookup
    options: Options

    def flow(self, annuli: Annuli, inductions: Floats, at_zero: Bools | None = None) -> Flow:
        """The flow at the given axial and swirl inductions. Elements marked `at_zero` read their airfoil at 0."""
        slowed, swirled = 1 - inductions[0], 1 + inductions[1]
        motion = annuli.speed_ratio * swirled
        normal, tangential = slowed * annuli.through_flow, motion + annuli.cross_flow
        tangent = normal / tangential
        secant = np.sqrt(1 + tangent * tangent)
        inflow_angle = np.arctan(tangent)
        alpha = inflow_angle * (180 / np.pi) - annuli.blade_angle
        if at_zero is not None:
            alpha[at_zero] = 0
        reynolds = annuli.reynolds_scale
        if self.lookup.uses_reynolds:
            reynolds = reynolds * np.sqrt(slowed * slowed + motion * motion)
        cl = self.lookup.lift(annuli.section, alpha, reynolds)
        loss = prandtl_factor(annuli.loss_exponents, tangent / secant).prod(axis=0)
        loss[alpha > annuli.stall_angle] = 1
        lift_over_cos = cl * secant
        loading = annuli.thrust_scale * lift_over_cos * tangential * tangential
        wanted = np.empty_like(inductions)
        wanted[0] = self._axial_induction(loading, slowed, loss)
        wanted[1] = annuli.swirl_scale * lift_over_cos * swirled / loss
        return Flow(inflow_angle, alpha, reynolds, cl, loss, loading, wanted)

    def _axial_induction(self, loading: Floats, slowed: Floats, loss: Floats) -> Floats:
        """Each root is taken only where it is real, so the NaNs of the other branch are passed over."""
        advanced = self.options.brake is BrakeModel.ADVANCED
        if advanced and self.options.tip_mode is TipMode.MODIFIED:
            light, heavy = 0.5 - 0.5 * np.sqrt(1 - loading), 0.143 + np.sqrt(0.6427 * loading - _GLAUERT_OFFSET)
            return np.where(loading > _TURBULENT_WAKE, heavy, light) / loss
        k = loading / np.maximum(4 * slowed * slowed, 1e-30)
        if self.options.tip_mode is TipMode.MODIFIED:
            root = np.sqrt(np.maximum(loss * loss + 4 * k * loss * (1 - loss), 0))
            return (2 * k + loss - root) / (2 * (k + loss * loss))
        if not advanced:
            return k / (k + loss)
        buhl = 18 * loss - 20 - 3 * np.sqrt(loading * (50 - 36 * loss) + 12 * loss * (3 * loss - 4))
        return np.where(loading > _TURBULENT_WAKE * loss, buhl / (36 * loss - 50), k / (k + loss))
