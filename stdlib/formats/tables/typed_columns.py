"""Turns the typed arrays of Parquet and TDMS into channels, which hold floats or strings."""

import numpy as np

from windlang.stdlib.formats.tables.request import Request
from windlang.stdlib.table import Column, is_text, text_column

_LARGEST_EXACT = 2**53


def column_of(title: str, units: str, values: Column, request: Request) -> tuple[str, str, Column]:
    """Dates become ISO stamps, in UTC if they have a zone, and durations become seconds."""
    kind = values.dtype.kind
    if kind == "M":
        exact = (unit for unit in ("D", "s", "ms", "us") if _are_whole(values, unit))
        stamps = np.datetime_as_string(values, unit=next(exact, "ns"))  # type: ignore[call-overload]
        return title, units, text_column(["" if each == "NaT" else each.replace("T", " ") for each in stamps.tolist()])
    if kind == "m":
        return title, "s", values / np.timedelta64(1, "s")
    if kind == "O":
        return title, units, text_column(list(map(str, values)))
    if kind in "iu" and len(values) and max(int(values.max()), -int(values.min())) > _LARGEST_EXACT:
        request.warn(f"{title} has whole numbers of over 15 digits, whose last digits are rounded")
    with np.errstate(invalid="ignore"):
        return title, units, values if is_text(values) else values.astype(np.float64, copy=False)


def _are_whole(moments: Column, unit: str) -> bool:
    return bool(((moments.astype(f"M8[{unit}]") == moments) | np.isnat(moments)).all())
