"""Which rotor model the session uses."""

import math
from typing import NamedTuple

from windlang.runtime.declare.declarations import keyword
from windlang.runtime.declare.parameters import Choice
from windlang.runtime.library.rotor.propid.rotor_lines import RotorLines
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.rotor.solution import RotorModel


class ChosenModel(NamedTuple):
    name: str = "propid"


@keyword(
    "ROTOR_MODEL",
    Choice("model", "propid", "bem"),
    example='INCLUDE "aerostar-rotor.ipt"\nROTOR_MODEL bem\nPRINT PERFORMANCE(rotor, wind=8, rpm=50.3)',
)
def choose_model(workspace: Workspace, name: str) -> None:
    """Choose the rotor model of sweeps, designs and reports.

    `propid`, the default, gives PROPID's numbers, oddities included. `bem` is today's blade-element momentum theory,
    and takes no notice of IBR, TIPMODE, TIPON and ATOL.
    """
    workspace.put(ChosenModel(name))


def current_model(workspace: Workspace, name: str | None = None, *, element_tolerance: float = math.inf) -> RotorModel:
    """The session's model, or the one called `name`, with the options that the keyword lines have set.

    `element_tolerance` can tighten that of the PROPID model.
    """
    if (name or workspace.get(ChosenModel).name) == "bem":
        from windlang.stdlib.rotor.bem import solve

        return solve
    from windlang.stdlib.rotor.propid.model import PropidModel

    options = workspace.get(RotorLines).model_options
    return PropidModel(options._replace(tolerance=min(options.tolerance, element_tolerance)))
