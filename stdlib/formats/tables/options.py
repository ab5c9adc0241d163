"""What a user can state about a data file, where the reader's guess is wrong. Scripts and Python share these."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np

from windlang.stdlib.errors import WindlangError, suggest


def _items(value: Any) -> list[Any]:
    return [each.item() if isinstance(each, np.generic) else each for each in (value if _is_list(value) else [value])]


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple | range | set) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _only(value: Any, *kinds: type) -> Any:
    (item,) = _items([value])
    if not isinstance(item, kinds):
        raise ValueError
    return item


def _whole(value: Any, at_least: float = 0) -> int:
    number = _only(value, int, float)
    if not (at_least <= number < 2**31 and number == int(number)):
        raise ValueError
    return int(number)


def _lines(value: Any) -> int | tuple[int, ...]:
    if not _is_list(value):
        return _whole(value)
    numbers = tuple(_whole(each, -(2**31)) for each in _items(value))
    if 0 in numbers:
        raise ValueError
    return numbers


def _mark(value: Any) -> str:
    if _only(value, str) not in (".", ","):
        raise ValueError
    return str(value)


def _marks(value: Any) -> tuple[float | str, ...]:
    return tuple(each.strip() if isinstance(each, str) else float(_only(each, int, float)) for each in _items(value))


def _time(value: Any) -> float | tuple[str, ...]:
    if (titles := _items(value)) and all(isinstance(each, str) for each in titles):
        return tuple(titles)
    if isinstance(value, bool) or not 0 < _only(value, int, float) < math.inf:
        raise ValueError
    return float(value)


def _flag(value: Any) -> bool:
    return bool(_only(value, bool))


def _sheet(value: Any) -> str | int:
    return value if isinstance(value, str) else _whole(value, 1)


def _option(read: Callable[[Any], Any], expected: str, about: str) -> Any:
    return field(default=None, metadata={"read": read, "expected": expected, "about": about})


@dataclass(frozen=True)
class ReadOptions:
    """None leaves the choice to the reader. Lines are those of the file or the sheet, and count from 1."""

    header: int | None = _option(_whole, "a line number", "the line of the titles; 0 if there is none")
    units_row: int | None = _option(_whole, "a line number", "the line of the units; 0 if there is none")
    skip: int | tuple[int, ...] | None = _option(
        _lines, "a count or a list of line numbers", "so many lines at the top, or the listed lines; -1 is the last"
    )
    decimal: str | None = _option(_mark, '"." or ","', "the decimal mark; the other one then parts thousands")
    missing: tuple[float | str, ...] | None = _option(
        _marks, "a number, a string or a list of them", 'what stands for a missing value, such as 9999 or "ERR"'
    )
    time: float | tuple[str, ...] | None = _option(
        _time, "a title, a list of titles or a step above 0", "the channels that hold the time, or else its step in s"
    )
    dayfirst: bool | None = _option(_flag, "TRUE or FALSE", "whether 01/02/2024 is the first of February")
    sheet: str | int | None = _option(_sheet, "a name or a number", "a workbook's sheet, or a TDMS file's group")

    @classmethod
    def of(cls, **given: Any) -> "ReadOptions":
        """The options as a user gave them, checked."""
        known, read = {each.name: each.metadata for each in fields(cls)}, {}
        for name, value in given.items():
            if name not in known:
                hint = suggest(name, known, f"the options are {', '.join(known)}")
                raise WindlangError(f"a data file has no option {name}", hint)
            try:
                read[name] = None if value is None else known[name]["read"](value)
            except (ValueError, OverflowError):
                message = f"{name} must be {known[name]['expected']}"
                raise WindlangError(message, known[name]["about"], argument=name) from None
        if read.get("header") and read["header"] == read.get("units_row"):
            raise WindlangError("the titles and the units cannot be on one line", argument="units_row")
        return cls(**read)

    def refuse(self, what: str, *names: str) -> None:
        """An option that would do nothing is an error, since the user counts on it."""
        for name in names:
            if getattr(self, name) is not None:
                raise WindlangError(f"{name}= does not apply to {what}", "leave it out", argument=name)


NO_OPTIONS = ReadOptions()
LAYOUT_OPTIONS = ("header", "units_row", "skip", "decimal")  # those that only text and sheets have use for
