"""How the REPL shows a value that was typed alone: with its unit, and a long channel as a summary."""

from contextlib import suppress

import numpy as np

from windlang.runtime.values.model import Value, shown, text_of
from windlang.runtime.values.quantity import Quantity
from windlang.stdlib.errors import WindlangError, counted
from windlang.stdlib.table import Table
from windlang.stdlib.units.unit import ONE

_MOST_LISTED_ROWS = 8


def echoed(value: Value) -> list[str | Table]:
    if type(value) is tuple and Quantity in map(type, value) and len(value) <= _MOST_LISTED_ROWS:
        return [f"[{', '.join(_line(item) if isinstance(item, Quantity) else text_of(item) for item in value)}]"]
    return [_line(value)] if isinstance(value, Quantity) else shown(value)


def unit_text(value: Quantity) -> str:
    """The unit in its usual spelling, or nothing if it is not known or is that of a pure number."""
    unit = value.unit
    return "" if not (unit and unit.label) or unit.unit is ONE else str(unit.unit or unit.label)


def _line(value: Quantity) -> str:
    values, unit = value.magnitude, unit_text(value)
    if not isinstance(values, np.ndarray) or values.ndim != 1 or len(values) <= _MOST_LISTED_ROWS:
        return f"{text_of(values)} {unit}".rstrip()
    facts = [counted(len(values), "row")]
    with suppress(WindlangError):
        if value.timeline and (times := value.timeline.seconds()) is not None:
            facts[0] += f" from {times[0]:.6g} to {times[-1]:.6g} s"
    if values.dtype.kind == "b":
        facts.append(f"{np.count_nonzero(values):,} TRUE")
    elif values.dtype.kind == "U":
        facts.append(f'from "{values[0]}" to "{values[-1]}"')
    else:
        present = values[~np.isnan(values)]
        facts += [f"range {present.min():.6g} to {present.max():.6g} {unit}".rstrip()] if len(present) else []
        facts += [f"{len(values) - len(present):,} missing"] if len(present) < len(values) else []
    return f"{value.title or 'array'}{f' ({unit})' if unit else ''}: {', '.join(facts)}"
