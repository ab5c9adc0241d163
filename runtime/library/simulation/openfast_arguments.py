"""OPENFAST's winds and starts, as one case for each run."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from windlang.runtime.library.simulation.simulate import Winds
from windlang.runtime.library.wind.load_cases import Conditions
from windlang.runtime.session.workspace import Workspace
from windlang.runtime.values.model import Value
from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.wind.turbulence import Turbulence

if TYPE_CHECKING:
    from windlang.stdlib.openfast.planning import Case


class RunWinds(Winds):
    """Turbulent conditions too, and lists of load cases."""

    expected = "a wind, a steady speed, a load case, or a list of them"

    def convert(self, value: Value) -> Any:
        if isinstance(value, Conditions | Turbulence):
            return value
        if type(value) is not tuple:
            return super().convert(value)
        return [wind for item in value for wind in _listed(self.convert(item))]


def cases_of(
    workspace: Workspace, wind: Any, seeds: int | None, starts: Mapping[str, Floats | None]
) -> tuple[list["Case"], bool]:
    """The cases, and whether the call was for a set of runs. A single wind or value goes with each of the others."""
    from windlang.stdlib.openfast.inflow import Seeded
    from windlang.stdlib.openfast.planning import Case

    winds = _listed(wind)
    sizes = {name: len(values) for name, values in starts.items() if values is not None and values.ndim}
    count = next(iter(sizes.values()), 1) if len(winds) == 1 else len(winds)
    for name, size in sizes.items():
        if size != count:
            raise WindlangError(f"{name} has {size} values for {count} runs", "give one, or one each", argument=name)
    if not count:
        raise WindlangError("there is nothing to run", "the list is empty")
    if not any(isinstance(each, Turbulence) for each in winds):
        if seeds:
            hint = "a wind that TURBULENCE has made has its seed already"
            raise WindlangError(
                'seeds is for turbulent conditions, such as those of DLC("1.2")', hint, argument="seeds"
            )
    elif seeds is None:
        workspace.warn("each turbulent condition is run with one seed, and a design needs several", "give seeds=6")
    workspace.limits.check("sweep", count * (seeds or 1), "runs")
    cases = []
    for at in range(count):
        own = {
            name: float(values[at] if values.ndim else values) for name, values in starts.items() if values is not None
        }
        place = at % len(winds)
        if isinstance(each := winds[place], Turbulence):
            # The first seed is the one that SAVE gives a load case's member, and more seeds leave it as it is.
            cases += [Case(Seeded(each, 1 + place + turn * len(winds)), **own) for turn in range(seeds or 1)]
        else:
            cases.append(Case(each, **own))
    return cases, bool(sizes) or len(cases) > 1 or isinstance(wind, list | Conditions)


def _listed(wind: Any) -> list[Any]:
    return list(wind.members) if isinstance(wind, Conditions) else wind if isinstance(wind, list) else [wind]
