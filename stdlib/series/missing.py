"""What every analysis does about missing samples."""

from collections.abc import Iterable

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Warn

_MOST_LISTED = 12


def present(samples: Floats) -> Floats:
    """The samples that are finite, side by side in memory. It copies nothing if it need not."""
    finite = np.isfinite(samples)
    return np.ascontiguousarray(samples) if np.count_nonzero(finite) == len(samples) else samples[finite]


def count_missing(samples: Floats) -> int:
    return len(samples) - int(np.count_nonzero(np.isfinite(samples)))


def warn_of_missing(counts: Iterable[tuple[str, int]], rows: int, warn: Warn) -> None:
    """Say how many values of each titled channel an analysis leaves out."""
    gaps = [f"{missing} of {title}" for title, missing in counts if missing]
    if gaps:
        more = f", and some of {len(gaps) - _MOST_LISTED} more channels" if gaps[_MOST_LISTED:] else ""
        warn(f"missing values are left out: {', '.join(gaps[:_MOST_LISTED])}{more}, in {rows} rows")
