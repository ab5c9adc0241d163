"""windlang: one language for rotors (PROPID), IEC winds (IECWind) and time series (Crunch).

    >>> import windlang
    >>> windlang.evaluate("0.5*rho*V^2", rho=1.25, V=8)
    40.0

Names are imported on first use, so that `import windlang` costs a host program next to nothing.
"""

from __future__ import annotations

import importlib

from windlang import _moved  # noqa: F401

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from windlang import functions as functions
    from windlang.runtime.embed.expression import Expression
    from windlang.runtime.embed.functions import compile, evaluate
    from windlang.runtime.embed.session import Session
    from windlang.stdlib.errors import WindlangError, WindlangWarning
    from windlang.stdlib.formats.tables.data_files import read_table
    from windlang.stdlib.formats.wind.wind_files import read_wind
    from windlang.stdlib.table import Table
else:

    def __getattr__(name: str) -> Any:
        if name == "functions":
            return importlib.import_module("windlang.functions")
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
    "Expression": "runtime.embed.expression",
    "Session": "runtime.embed.session",
    "Table": "stdlib.table",
    "WindlangError": "stdlib.errors",
    "WindlangWarning": "stdlib.errors",
    "compile": "runtime.embed.functions",
    "evaluate": "runtime.embed.functions",
    "read_table": "stdlib.formats.tables.data_files",
    "read_wind": "stdlib.formats.wind.wind_files",
}


def load_ipython_extension(shell: Any) -> None:
    """What `%load_ext windlang` calls, to add the `%%windlang` magic."""
    from windlang.shell.notebook import register

    register(shell)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
