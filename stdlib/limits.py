"""Bounds far above real use, so that a slip or a hostile input is refused before it costs time or memory."""

from collections.abc import Mapping
from typing import NamedTuple

from windlang.stdlib.errors import WindlangError, suggest


class Limits(NamedTuple):
    length: int = 100_000  # characters in an embedded expression
    nesting: int = 100  # brackets or blocks inside one another
    array: int = 50_000_000  # values in an array or a computed table
    sweep: int = 1_000_000  # operating points in one rotor analysis
    grid: int = 2_500  # points in a generated wind field's plane
    recursion: int = 200  # calls and INCLUDEs inside one another

    def check(self, name: str, size: float, what: str) -> None:
        """Refuse a `size` past the limit called `name`. `what` is the plural of the thing counted."""
        limit = getattr(self, name)
        if not size <= limit:
            count = f"{size:,.0f}" if size < 1e15 else f"{size:.3g}"
            hint = f"if that is meant, raise the limit: --limit {name}=N, or limits={{'{name}': N}} in Python"
            raise WindlangError(f"this needs {count} {what}, and the limit is {limit:,}", hint)

    def changed(self, changes: Mapping[str, float] | None) -> "Limits":
        for name, value in (changes or {}).items():
            if name not in self._fields:
                hint = suggest(name, self._fields, f"the limits are {', '.join(self._fields)}")
                raise WindlangError(f"there is no limit called {name}", hint)
            if not 1 <= value < 2**63:
                raise WindlangError(f"the limit {name} must be a number from 1 up, not {value}")
        return self._replace(**{name: int(value) for name, value in (changes or {}).items()})


DEFAULT_LIMITS = Limits()
