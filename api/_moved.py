"""Keeps pickles of earlier releases loading. A pickle names each class's module, and some of those have moved."""

import importlib
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType

# For each module that is gone, its classes that a pickle may hold, and where they are now.
MOVED = {
    "runtime.compiler": {"Dialect": "runtime.evaluate.compiler.Dialect"},
    "runtime.events": {
        name: f"runtime.session.events.{name}"
        for name in ("Text", "TableShown", "Picture", "Notice", "Failure", "Advance", "Written", "Beep", "Question")
    },
    "runtime.expression": {name: f"runtime.embed.expression.{name}" for name in ("Expression", "Channels")},
    "runtime.formula": {name: f"runtime.evaluate.formula.{name}" for name in ("Formula", "Equation", "Calculation")},
    "runtime.library.series.inflow": {"Inflow": "runtime.library.series.site_inflow.SiteInflow"},
    "stdlib.formats.nrel_input": {"Word": "stdlib.formats.common.nrel_input.Word"},
}


class _MovedModules:
    """The last finder that Python asks, so it sees only imports that would otherwise fail."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        package, _, inside = name.partition(".")
        return ModuleSpec(name, self) if package == "windlang" and inside in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        for name, place in MOVED[module.__name__.removeprefix("windlang.")].items():
            home, _, now = place.rpartition(".")
            setattr(module, name, getattr(importlib.import_module(f"windlang.{home}"), now))


sys.meta_path.append(_MovedModules())
