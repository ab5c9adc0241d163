"""What the readers of IECWind's two generations of input share."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

from windlang.lang.source import ParseError
from windlang.runtime.declare.parameters import Number, Parameter
from windlang.runtime.library.wind.iec_command import LARGEST, warn_of_steep_inflow
from windlang.runtime.places import syntax_error
from windlang.runtime.session.positional_lines import PositionalLines
from windlang.runtime.session.rows import Rows
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.errors import Location, Warn, WindlangError, raise_all
from windlang.stdlib.wind.iec import IECWIND_FEET_PER_METRE, IecTurbine
from windlang.stdlib.wind.uniform import UniformWind

START = Number("start", unit="s", at_least=0, at_most=LARGEST)
INFLOW = Number("inflow", unit="deg", above=-90, below=90)
HUB_HEIGHT = Number("hub_height", above=0, at_most=LARGEST)
DIAMETER = Number("diameter", above=0, at_most=LARGEST)


class Job(NamedTuple):
    version: str
    english: bool
    turbine: IecTurbine | None  # None if the input leaves out what its condition does not need
    winds: list[UniformWind]


class InputLines(PositionalLines):
    """One value a line. An error's `argument` names the value at fault."""

    def __init__(self, workspace: Workspace, rows: Rows) -> None:
        super().__init__(rows)
        self.values: dict[str, Any] = {}
        self.english = False
        self._workspace = workspace

    def read(self, parameter: Parameter, what: str) -> Any:
        """The next line's value, or None if it is at fault."""
        with self.noting():
            (self.values[parameter.name],) = self.rows.take(parameter, what=what)
        if parameter.name not in self.values:
            fault = self.errors[-1]
            fault.argument, fault.hint = parameter.name, fault.hint or f"line {self.rows.position} starts with {what}"
        self._locations[parameter.name] = self.rows.location(parameter.name)
        return self.values.get(parameter.name)

    def warn(self, name: str, message: str, hint: str = "") -> None:
        self._workspace.warn(message, hint, self.location(name))

    def in_si(self, name: str) -> float:
        """A length or speed that was read in the input's units."""
        return float(self.values[name]) / (IECWIND_FEET_PER_METRE if self.english else 1.0)

    def warn_of_site(self, has_transient: bool) -> None:
        warn_of_steep_inflow(self._workspace, self.values.get("inflow", 0.0), self.location("inflow"))
        if has_transient and self.values.get("start") == 0:
            self.warn("start", "the row at 0 s is written once, where IECWind writes it twice", "times must rise")

    @contextmanager
    def making(self, location: Location) -> Iterator[Warn]:
        """Give one condition a way to warn at its place, keep its fault, and go on to the next."""
        try:
            yield partial(self._workspace.warn, location=location)
        except ParseError as error:
            self.errors.append(syntax_error(error))
        except WindlangError as error:
            error.location = location
            self.errors.append(error)

    def raise_faults(self) -> None:
        by_place = {str(fault.location): fault for fault in self.errors}  # several conditions may share a line
        raise_all(sorted(by_place.values(), key=lambda fault: fault.line or 0))
