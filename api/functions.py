"""Every pure function of the language, as a Python function.

    >>> from windlang import functions
    >>> functions.MEAN([1, 2, 6])
    3.0

They take and give plain numbers and arrays, in the units of the reference. `Session.call` reaches the others.
"""

from typing import Any

from windlang.runtime.declare import registry
from windlang.runtime.embed.python_functions import pure_functions, python_function

_DECLARED = pure_functions()
__all__ = list(_DECLARED)
globals().update({name: python_function(declared) for name, declared in _DECLARED.items()})


def __getattr__(name: str) -> Any:
    hint = f'; it needs a session: windlang.Session.call("{name}", ...)' if name in registry.FUNCTIONS else ""
    raise AttributeError(f"module 'windlang.functions' has no attribute {name!r}{hint}")
