"""The kinds of parameter that a declaration can have. Each checks a value and converts it for the action."""

import math
import operator
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from windlang.runtime.values.model import FunctionValue, Value, is_numeric, noun, text_of, to_value
from windlang.runtime.values.quantity import Quantity
from windlang.stdlib.arrays import is_whole
from windlang.stdlib.codes import Coded
from windlang.stdlib.errors import WindlangError, suggest
from windlang.stdlib.table import Table
from windlang.stdlib.units.spelling import read_unit

REQUIRED: Any = object()
ANY_UNIT = "any unit"
_UNIT_IN_BRACKETS = re.compile(r".*\((.+)\)")


class Parameter:
    """Any value. With a `default`, even None, it may be left out.

    One that takes numbers has a `unit` ("-" for a pure number, or `ANY_UNIT`), or is in the same unit as the
    parameter that `like` names. `convert` and the action then get plain numbers in that unit, unless `keeps_units`.
    """

    expected = "a value"
    takes_words = False  # in a deck or job, whether a field that is no number can be this value

    def __init__(
        self,
        name: str,
        *,
        unit: str = "",
        like: str = "",
        keeps_units: bool = False,
        shares_rows: bool = True,  # whether an array here goes row by row with the other arrays of the call
        default: Any = REQUIRED,
        about: str = "",
    ) -> None:
        self.name = name
        self.unit = unit
        self.like = like
        self.keeps_units = keeps_units
        self.shares_rows = shares_rows
        self.default = default
        self.about = about

    @property
    def shown_unit(self) -> str:
        return f"as {self.like}" if self.like else "" if self.unit in ("-", ANY_UNIT) else self.unit

    def prepare(self, value: Quantity) -> Quantity:
        """A value as it is to be fitted to this parameter's unit."""
        return value

    def unit_given(self, other: Callable[[str], Any]) -> str:
        """Its unit in one call. `other` gives the value of another parameter by name."""
        return self.unit

    @property
    def single(self) -> "Parameter":
        """What one value must be, which for `Many` is each of them."""
        return self

    @property
    def required(self) -> bool:
        return self.default is REQUIRED

    def choices(self) -> dict[str, str]:
        """What can be typed here, with its meaning, for completion and HELP."""
        return {}

    def usage(self, *, named: bool) -> str:
        if self.required:
            return self.name
        if not named:
            return f"[{self.name}]"
        if isinstance(self.default, str):
            return f'{self.name}="{self.default}"'
        if isinstance(self.default, float | int):
            return f"{self.name}={text_of(to_value(self.default))}"
        return f"{self.name}="

    def convert(self, value: Value) -> Any:
        return value

    def refuse(self, value: Value | None, expected: str = "", hint: str = "") -> WindlangError:
        found = repr(value[:40]) if isinstance(value, str) else text_of(value) if type(value) is float else noun(value)
        unit = f"{self.name} is in {self.unit}" if self.unit and self.shown_unit else ""
        return WindlangError(
            f"{self.name} must be {expected or self.expected}, not {found}", hint or self.about or unit
        )


class Number(Parameter):
    """One finite number. `unit_from` names the `Code` parameter whose meaning is this one's unit."""

    expected = "a number"

    def __init__(
        self,
        name: str,
        *,
        above: float | None = None,
        at_least: float | None = None,
        below: float | None = None,
        at_most: float | None = None,
        unit_from: str = "",
        **options: Any,
    ) -> None:
        super().__init__(name, **options)
        self.unit_from = unit_from
        bounds = (
            ("above", operator.le, above),
            ("at least", operator.lt, at_least),
            ("below", operator.ge, below),
            ("at most", operator.gt, at_most),
        )
        self.bounds = [(words, breaks, bound) for words, breaks, bound in bounds if bound is not None]

    def unit_given(self, other: Callable[[str], Any]) -> str:
        """A code's meaning is a unit, or ends with one in brackets. Any other meaning is that of a pure number."""
        code = other(self.unit_from) if self.unit_from else None
        if not isinstance(code, Coded):
            return self.unit
        found = _UNIT_IN_BRACKETS.fullmatch(code.meaning)
        return next((label for label in (code.meaning, found[1] if found else "") if read_unit(label)), "-")

    def convert(self, value: Value) -> Any:
        if type(value) is not float or not math.isfinite(value):
            raise self.refuse(value)
        self.check_bounds(value)
        return value

    def check_bounds(self, values: Any) -> None:
        for words, breaks, bound in self.bounds:
            if (broken := breaks(values, bound)) is not False and np.count_nonzero(broken):
                raise self.refuse(float(np.asarray(values)[broken][0]), f"{words} {bound:.10g}")


class Whole(Number):
    """A whole number, as an int. It may be written 10.0."""

    expected = "a whole number"

    def prepare(self, value: Quantity) -> Quantity:
        """A count is often taken from a size, as in bins=CEILING(MAX(Wind)), so only a stated unit is looked at."""
        return (
            value
            if self.unit not in ("", "-") or (value.unit and value.unit.stated)
            else Quantity(value.magnitude, None)
        )

    def unit_given(self, other: Callable[[str], Any]) -> str:
        return self.unit or "-"

    def convert(self, value: Value) -> Any:
        if type(value) is float and not value.is_integer() and is_whole(value):
            value = float(round(value))
        number = super().convert(value)
        if not number.is_integer() or abs(number) > 2**53:
            raise self.refuse(value)
        return int(number)


class Numbers(Number):
    """A number or an array, as a float array of 0 or 1 dimensions. It may hold NaN only if `missing` is set."""

    expected = "a number or an array"

    def __init__(self, name: str, *, missing: bool = False, **options: Any) -> None:
        super().__init__(name, **options)
        self._missing = missing

    def convert(self, value: Value) -> Any:
        if not is_numeric(value) or np.ndim(value) > 1:
            raise self.refuse(value)
        array = np.asarray(value, dtype=np.float64)
        if not self._missing and np.count_nonzero(finite := np.isfinite(array)) < array.size:
            hint = f"the first is at row {np.argmin(finite) + 1}; x[NOT ISNAN(x)] leaves them out"
            raise WindlangError(f"{self.name} has missing or infinite values ({np.count_nonzero(~finite)})", hint)
        self.check_bounds(array)
        return array


class Array(Numbers):
    """An array of one dimension."""

    expected = "an array"

    def convert(self, value: Value) -> Any:
        if not isinstance(value, np.ndarray):
            raise self.refuse(value)
        return super().convert(value)


class ArrayOrTable(Array):
    expected = "an array or a table"

    def convert(self, value: Value) -> Any:
        return value if isinstance(value, Table) else super().convert(value)


class Code(Whole):
    """A numeric code, as a member of its enum."""

    def __init__(self, name: str, codes: type[Coded], **options: Any) -> None:
        super().__init__(name, **options)
        self.codes = codes

    def choices(self) -> dict[str, str]:
        return {str(member.value): member.meaning for member in self.codes}

    def convert(self, value: Value) -> Any:
        try:
            return self.codes(super().convert(value))
        except (ValueError, WindlangError):
            listed = "; ".join(f"{code} {meaning}" for code, meaning in self.choices().items())
            raise self.refuse(value, "one of its codes", f"the codes are {listed}") from None


class Text(Parameter):
    """A string. In a deck, `rest_of_line` takes every word up to a comment."""

    expected = "a string"
    takes_words = True

    def __init__(self, name: str, *, rest_of_line: bool = False, **options: Any) -> None:
        super().__init__(name, **options)
        self.rest_of_line = rest_of_line

    def convert(self, value: Value) -> Any:
        if not isinstance(value, str):
            raise self.refuse(value, hint="put it in quotes")
        return value


class FileName(Text):
    """A string that completion treats as a path."""

    expected = "a file name"


class Choice(Text):
    """One of some words, in any letter case. On a PROPID line it needs no quotes."""

    def __init__(self, name: str, *words: str, **options: Any) -> None:
        super().__init__(name, **options)
        self.words = words

    def choices(self) -> dict[str, str]:
        return dict.fromkeys(self.words, "")

    def convert(self, value: Value) -> Any:
        typed = text_of(value) if isinstance(value, str | float) else ""
        for word in self.words:
            if word.upper() == typed.strip().upper():
                return word
        raise self.refuse(value, f"one of {', '.join(self.words)}", suggest(typed, self.words))


class Flag(Parameter):
    """TRUE or FALSE. Fortran's T, F and .true. are read too."""

    expected = "TRUE or FALSE"
    takes_words = True

    def choices(self) -> dict[str, str]:
        return {"TRUE": "", "FALSE": ""}

    def convert(self, value: Value) -> Any:
        if isinstance(value, str) and value.strip(".").upper() in ("T", "TRUE", "F", "FALSE"):
            return value.strip(".")[0] in "tT"
        if not isinstance(value, bool):
            raise self.refuse(value)
        return value


class Instance(Parameter):
    """A value of a declared kind: `Instance("rotor", Rotor, "a rotor")`."""

    def __init__(self, name: str, python_type: type | tuple[type, ...], expected: str, **options: Any) -> None:
        super().__init__(name, **options)
        self.python_type = python_type
        self.expected = expected

    def convert(self, value: Value) -> Any:
        if not isinstance(value, self.python_type):
            raise self.refuse(value)
        return value


class Tabular(Instance):
    def __init__(self, name: str, **options: Any) -> None:
        super().__init__(name, Table, "a table", **options)


class Callback(Instance):
    """A DEF, which the action calls through `context.call`."""

    def __init__(self, name: str, **options: Any) -> None:
        super().__init__(name, FunctionValue, "the name of a DEF", **options)


class Many(Parameter):
    """All the remaining unnamed values, as a tuple. Parameters after it must be named."""

    def __init__(self, each: Parameter, *, at_least: int = 1) -> None:
        default = REQUIRED if at_least else ()
        options: dict[str, Any] = {name: getattr(each, name) for name in ("unit", "like", "keeps_units", "about")}
        super().__init__(each.name, default=default, shares_rows=each.shares_rows, **options)
        self.each = each
        self.at_least = at_least
        self.expected = each.expected
        self.takes_words = each.takes_words

    @property
    def single(self) -> Parameter:
        return self.each

    def choices(self) -> dict[str, str]:
        return self.each.choices()

    def usage(self, *, named: bool) -> str:
        return f"{self.name}..."

    def unit_given(self, other: Callable[[str], Any]) -> str:
        return self.each.unit_given(other)

    def convert(self, value: Value) -> Any:
        return self.each.convert(value)


class Named(Many):
    """All the named values that no other parameter takes, as a dict."""

    def usage(self, *, named: bool) -> str:
        return f"{self.name}=..."
