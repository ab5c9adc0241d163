"""What every wind can do, whatever it came from."""

from abc import ABC, abstractmethod

from numpy.typing import ArrayLike

from windlang.stdlib.arrays import Floats


class Wind(ABC):
    """A velocity field in the ground frame: x downwind, y to the left looking downwind, z up from the ground."""

    name: str

    @abstractmethod
    def velocity(self, t: ArrayLike, x: ArrayLike, y: ArrayLike, z: ArrayLike) -> tuple[Floats, Floats, Floats]:
        """The components u, v and w in m/s, at times in s and places in m. The arguments broadcast."""

    @property
    @abstractmethod
    def hub_height(self) -> float | None:
        """The height that the wind was made for, in m. None for a uniform file that does not say."""

    @property
    @abstractmethod
    def duration(self) -> float:
        """The last time that the wind describes, in s: 0 for a steady wind, one period for a periodic one."""

    def for_rotor(self, hub_height: float, diameter: float) -> "Wind":
        """This wind, with the rotor's sizes in m standing in for any reference height and length that it lacks."""
        return self
