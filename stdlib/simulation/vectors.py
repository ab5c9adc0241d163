"""Arithmetic that works alike on the plain floats of one run and on arrays with a value for each of many runs."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias, cast

import numpy as np

from windlang.stdlib.arrays import Floats

Real: TypeAlias = Any  # a float, or an array of them
Vector: TypeAlias = tuple[Real, Real, Real]


class Maths(NamedTuple):
    """What the operators do not cover. `least` and `most` return their first argument if the second is NaN."""

    sin: Callable[[Real], Real]
    cos: Callable[[Real], Real]
    atan2: Callable[[Real, Real], Real]
    sqrt: Callable[[Real], Real]
    least: Callable[[Real, Real], Real]
    most: Callable[[Real, Real], Real]
    whole: Callable[[Real], Any]
    every: Callable[[Any], object]
    interpolate: Callable[[Real, Floats, Floats], Real]
    unpack: Callable[[Floats], Any]  # an array's rows, as Reals


ARRAYS = Maths(np.sin, np.cos, np.arctan2, np.sqrt, np.fmin, np.fmax, np.intp, np.all, np.interp, np.ascontiguousarray)
# numpy's sine and arc tangent can differ from math's in the last bit, and a run must not depend on its company.
FLOATS = Maths(
    lambda angle: float(np.sin(angle)),
    lambda angle: float(np.cos(angle)),
    lambda y, x: float(np.arctan2(y, x)),
    math.sqrt,
    min,
    max,
    int,
    bool,
    lambda x, known_x, known_y: float(np.interp(x, known_x, known_y)),
    np.ndarray.tolist,
)


def add(a: Vector, b: Vector) -> Vector:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2]


def subtract(a: Vector, b: Vector) -> Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


def scale(factor: Real, a: Vector) -> Vector:
    return factor * a[0], factor * a[1], factor * a[2]


def dot(a: Vector, b: Vector) -> Real:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def single(values: Real) -> Floats:
    """In single precision, which halves the time of work on long arrays. It is typed as any other array of floats."""
    return cast(Floats, np.asarray(values, dtype=np.float32))


def crossed(a: Floats, b: Floats) -> Floats:
    """The cross product of arrays with the three components on their first axis."""
    return np.array(cross((a[0], a[1], a[2]), (b[0], b[1], b[2])))


def applied(matrix: Floats, vectors: Floats) -> Floats:
    """The matrix times each vector along the first axis. Unlike BLAS, it rounds alike however many there are."""
    return cast(Floats, np.einsum("ij,j...->i...", matrix, vectors))


def crossing(a: Vector) -> Floats:
    """The matrix that turns any vector b into a x b."""
    return np.array([[0.0, -a[2], a[1]], [a[2], 0.0, -a[0]], [-a[1], a[0], 0.0]])


def direction(skew: float, tilt: float) -> Vector:
    """The unit vector that is raised by `tilt` and turned to the left by `skew`, both in degrees."""
    skew, tilt = math.radians(skew), math.radians(tilt)
    return math.cos(tilt) * math.cos(skew), math.cos(tilt) * math.sin(skew), math.sin(tilt)


def yawed(a: Vector, cos: Real, sin: Real) -> Vector:
    """A vector's components in a frame that is turned about z by the angle with this cosine and sine."""
    return cos * a[0] + sin * a[1], cos * a[1] - sin * a[0], a[2]


def turning(a: Vector, axis: Vector) -> Callable[[Real, Real], Vector]:
    """The vector `a` turned about a unit axis, as a function of the angle's cosine and sine (Rodrigues' formula)."""
    x, y, z = along = scale(dot(a, axis), axis)
    cos_x, cos_y, cos_z = subtract(a, along)
    sin_x, sin_y, sin_z = cross(axis, a)
    return lambda cos, sin: (
        x + cos * cos_x + sin * sin_x,
        y + cos * cos_y + sin * sin_y,
        z + cos * cos_z + sin * sin_z,
    )
