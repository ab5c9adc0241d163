"""A cantilever cut into equal elements, and its first bending modes. SI throughout."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial, legendre

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.simulation.structure import FINE, SecondMode, along

_SMALLEST = 1e-9  # kg/m or N m^2; far from where their ratio overflows


class Bending(NamedTuple):
    """A beam's modes in one direction. The matrices are by two modes."""

    shapes: list[Polynomial]  # against the fraction of the length
    stiffness: Floats
    damping: Floats


class Beam(NamedTuple):
    length: float
    stations: Floats | None
    mass_density: Floats
    elements: int
    end_mass: float = 0.0
    spin: float = 0.0  # rad/s, at which it is whirled round an axis
    root_radius: float = 0.0  # from that axis

    @property
    def centres(self) -> Floats:
        """Of the elements, as fractions of the length."""
        return (np.arange(self.elements, dtype=np.float64) + 0.5) / self.elements

    @property
    def lumps(self) -> tuple[Floats, Floats]:
        """The fractions of the length at which the masses lie, and those masses. The end's comes last."""
        masses = along(self.mass_density, self.stations, self.centres) * self.length / self.elements
        return np.append(self.centres, 1.0), np.append(masses, self.end_mass)

    def few_lumps(self, count: int) -> tuple[Floats, Floats]:
        """So many masses, placed so that they have the beam's own moments up to the power 2 count - 1.

        Reference: G. H. Golub and J. H. Welsch (1969), Mathematics of Computation 23.
        """
        fractions, masses = self.lumps
        if len(masses) <= count + 1:
            return fractions, masses
        basis = np.linalg.qr(np.sqrt(masses)[:, None] * legendre.legvander(2 * fractions - 1, count - 1))[0]
        places, vectors = np.linalg.eigh(basis.T @ (fractions[:, None] * basis))
        return places, masses.sum() * vectors[0] ** 2

    def modal_mass(self, shapes: Sequence[Polynomial]) -> Floats:
        fractions, masses = self.lumps
        return products(shapes, fractions, masses)

    def bending(
        self, stiffness: Floats | None, shape: Floats | None, damping: float, second: SecondMode | None = None
    ) -> Bending:
        """One mode or two, or none without a stiffness. A shape that is not given is worked out."""
        if stiffness is None:
            return Bending([], np.zeros((0, 0)), np.zeros((0, 0)))
        if min(stiffness.min(), self.mass_density.min()) < _SMALLEST:
            raise WindlangError("a beam's mass or stiffness is next to nothing", "they are in kg/m and N m^2")
        given = [shape, second.shape] if second else [shape]
        found = self._lowest_shapes(stiffness) if any(each is None for each in given) else np.zeros((2, 0))
        shapes = [Polynomial(np.r_[0.0, 0.0, found[n] if each is None else each]) for n, each in enumerate(given)]
        ratios, tuners = np.full(len(shapes), damping), np.ones(len(shapes))
        if second:
            ratios[1], tuners[1] = damping if second.damping is None else second.damping, second.tuner
        weights = along(stiffness, self.stations, self.centres) / (self.elements * self.length**3)
        springs = products([each.deriv(2) for each in shapes], self.centres, weights) * np.sqrt(
            np.outer(tuners, tuners)
        )
        return Bending(
            shapes, springs, 2 * ratios * springs * np.sqrt(np.diag(self.modal_mass(shapes)) / np.diag(springs))
        )

    def _lowest_shapes(self, stiffness: Floats) -> Floats:
        """The coefficients of the first two modes, by the Rayleigh-Ritz method. Each mode's largest value is 1."""
        fine, powers = self._replace(elements=FINE), [Polynomial.basis(power) for power in range(2, 7)]
        (fractions, masses), centres = fine.lumps, fine.centres
        pull = masses * self.spin**2 * (self.root_radius + self.length * fractions)
        tension = (np.cumsum(pull[::-1])[::-1] - pull / 2)[:-1]
        springs = products([each.deriv(2) for each in powers], centres, along(stiffness, self.stations, centres))
        springs = springs / self.length**3 + products([each.deriv() for each in powers], centres, tension) / self.length
        compliances, vectors = np.linalg.eig(np.linalg.solve(springs, fine.modal_mass(powers)))
        lowest = vectors.real.T[np.argsort(-compliances.real)[:2]]
        values = lowest @ [each(fractions) for each in powers]
        return np.asarray(lowest / np.take_along_axis(values, np.abs(values).argmax(axis=1)[:, None], axis=1))


def products(shapes: Sequence[Polynomial], fractions: Floats, weights: Floats) -> Floats:
    """For each two shapes, the weighted sum of their product."""
    values = np.array([shape(fractions) for shape in shapes]).reshape(len(shapes), len(fractions))
    return np.asarray(values * weights @ values.T)


def side_by_side(first: Floats, second: Floats) -> Floats:
    """The matrix of two sets of modes that do not touch one another."""
    apart = np.zeros((len(first), len(second)))
    return np.block([[first, apart], [apart.T, second]])
