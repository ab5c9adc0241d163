"""A cantilever cut into equal elements, and its first bending mode. SI throughout."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial, legendre

from windlang.stdlib.arrays import Floats
from windlang.stdlib.simulation.structure import FINE, along

_POWERS = np.arange(2, 7)  # of a mode's polynomial, as in ElastoDyn


class Beam(NamedTuple):
    length: float
    stations: Floats | None
    mass_density: Floats
    elements: int
    end_mass: float = 0.0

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

    def modal_mass(self, shape: Polynomial) -> float:
        fractions, masses = self.lumps
        return float(masses @ shape(fractions) ** 2)

    def modal_stiffness(self, shape: Polynomial, stiffness: Floats) -> float:
        curvature = shape.deriv(2)(self.centres)
        return float(np.mean(along(stiffness, self.stations, self.centres) * curvature**2) / self.length**3)

    def first_mode(
        self, stiffness: Floats, given: Floats | None = None, *, spin: float = 0.0, root_radius: float = 0.0
    ) -> Polynomial:
        """The shape against the fraction of the length, 1 at the end. `given` holds the coefficients of x^2 to x^6.

        Without them it is found by the Rayleigh-Ritz method, for a beam that is whirled at `spin` in rad/s.
        """
        if given is None:
            fine = self._replace(elements=FINE)
            (fractions, masses), x = fine.lumps, fine.centres[:, None]
            values, slopes = fractions[:, None] ** _POWERS, _POWERS * x ** (_POWERS - 1)
            curvatures = _POWERS * (_POWERS - 1) * x ** (_POWERS - 2)
            pull = masses * spin**2 * (root_radius + self.length * fractions)
            tension = (np.cumsum(pull[::-1])[::-1] - pull / 2)[:-1, None]
            bending = curvatures.T @ (along(stiffness, self.stations, x) * curvatures) / self.length**3
            springs = (bending + slopes.T @ (tension * slopes) / self.length) / FINE
            compliances, shapes = np.linalg.eig(np.linalg.solve(springs, values.T @ (masses[:, None] * values)))
            given = shapes[:, np.argmax(compliances.real)].real
        return Polynomial(np.r_[0.0, 0.0, given / given.sum()])
