"""Statistics of angles in degrees, for which 359 and 1 are neighbours."""

import math
import re
from collections.abc import Iterable

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Warn, WindlangError, listed, python_warning
from windlang.stdlib.series.missing import present
from windlang.stdlib.series.screening import complete_rows
from windlang.stdlib.units.spelling import read_unit

_LEAST_RESULTANT = 1e-12  # below this it is only rounding
_DIRECTION_TITLE = re.compile(r"dir|vane|azim|yaw|heading|^wd", re.IGNORECASE)


def circular_mean(angles: Floats, warn: Warn = python_warning) -> float:
    """The direction of the mean unit vector, in degrees from 0 up to 360."""
    degrees = math.degrees(_mean_vector(angles, warn)[0]) % 360
    return degrees if degrees < 360 - 1e-10 else 0.0


def circular_deviation(angles: Floats, warn: Warn = python_warning) -> float:
    """sqrt(-2 ln R) in degrees, where R is the length of the mean unit vector.

    Reference: K. V. Mardia (1972), Statistics of Directional Data.
    """
    return math.degrees(math.sqrt(-2 * math.log1p(-_mean_vector(angles, warn)[1])))


def yamartino_deviation(angles: Floats, warn: Warn = python_warning) -> float:
    """The estimate of the standard deviation, in degrees, that data loggers use for wind direction.

    Reference: R. J. Yamartino (1984), Journal of Climate and Applied Meteorology 23.
    """
    shortfall = _mean_vector(angles, warn)[1]
    spread = math.sqrt(min(1.0, shortfall * (2 - shortfall)))
    return math.degrees(math.asin(spread) * (1 + (2 / math.sqrt(3) - 1) * spread**3))


def warn_of_wraps(channels: Iterable[tuple[str, str, Floats]], warn: Warn) -> None:
    """For an analysis that averages or differences these titles, units and values as plain numbers."""
    if wrapped := [title for title, units, values in channels if _wraps(title, units, values)]:
        message = f"these angles jump by a turn, and are treated as plain numbers: {listed(wrapped)}"
        warn(message, "work on their SIND and COSD, or use CIRCULAR_MEAN")


def _wraps(title: str, units: str, samples: Floats) -> bool:
    """Whether a channel is an angle that jumps by most of a turn between two rows. Without a unit, the title tells."""
    unit = read_unit(units)
    if not (unit.is_angle if unit else _DIRECTION_TITLE.search(title)):
        return False
    samples = present(samples)
    if unit is None and np.abs(samples).max(initial=0) > 360:
        return False
    with np.errstate(all="ignore"):
        return bool((np.abs(np.diff(samples)) > 0.75 * (math.tau / unit.size if unit else 360)).any())


def _mean_vector(angles: Floats, warn: Warn) -> tuple[float, float]:
    """Its direction in radians, and 1 - R, which is summed as such to stay exact for a narrow spread."""
    radians = np.radians(angles[complete_rows({"x": angles}, warn)] % 360)
    east, north = float(np.sin(radians).mean()), float(np.cos(radians).mean())
    if math.hypot(east, north) < _LEAST_RESULTANT:
        raise WindlangError("these directions cancel out, so they have no mean")
    direction = math.atan2(east, north)
    return direction, float(np.mean(2 * np.sin((radians - direction) / 2) ** 2))
