"""windlang: one language for rotors (PROPID), IEC winds (IECWind) and time series (Crunch).

    >>> import windlang
    >>> windlang.evaluate("0.5*rho*V^2", rho=1.25, V=8)
    40.0

Names are imported on first use, so that `import windlang` costs a host program next to nothing.
"""

from __future__ import annotations

import importlib

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from windlang.runtime.embedding import compile, evaluate
    from windlang.runtime.expression import Expression
    from windlang.runtime.session import Session
    from windlang.stdlib.errors import WindlangError, WindlangWarning
    from windlang.stdlib.formats.tables import read_table
    from windlang.stdlib.formats.winds import read_wind
    from windlang.stdlib.table import Table
else:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'windlang' has no attribute {name!r}")
        globals()[name] = getattr(importlib.import_module(f"windlang.{_HOMES[name]}"), name)
        return globals()[name]


__version__ = "0.1.0"
__all__ = [
    "Expression",
    "Session",
    "Table",
    "WindlangError",
    "WindlangWarning",
    "compile",
    "evaluate",
    "read_table",
    "read_wind",
]

_HOMES = {
    "Expression": "runtime.expression",
    "Session": "runtime.session",
    "Table": "stdlib.table",
    "WindlangError": "stdlib.errors",
    "WindlangWarning": "stdlib.errors",
    "compile": "runtime.embedding",
    "evaluate": "runtime.embedding",
    "read_table": "stdlib.formats.tables",
    "read_wind": "stdlib.formats.winds",
}


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
