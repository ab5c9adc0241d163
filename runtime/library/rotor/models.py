"""Which rotor model the session uses."""

from typing import NamedTuple

from windlang.runtime.declarations import keyword
from windlang.runtime.library.rotor.deck.rotor_lines import RotorLines
from windlang.runtime.parameters import Choice
from windlang.runtime.workspace import Workspace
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


def current_model(workspace: Workspace, name: str | None = None) -> RotorModel:
    """The session's model, or the one called `name`, with the options that the keyword lines have set."""
    if (name or workspace.get(ChosenModel).name) == "bem":
        from windlang.stdlib.rotor.bem import solve

        return solve
    from windlang.stdlib.rotor.propid.model import PropidModel

    return PropidModel(workspace.get(RotorLines).model_options)
