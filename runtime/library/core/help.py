"""The HELP command."""

from windlang.lang.nodes import Form
from windlang.runtime.declare.declarations import command
from windlang.runtime.declare.parameters import Parameter
from windlang.runtime.session.workspace import Workspace


@command(
    "HELP",
    Parameter(
        "name", keeps_units=True, default=None, about="a keyword, function, built-in name or area, without quotes"
    ),
    form=Form.WORD,
    example="HELP RANGE",
)
def show_help(workspace: Workspace, name: str | None) -> None:
    """Describe a name, with its arguments, their units and an example. HELP alone lists every name."""
    from windlang.runtime.help.pages import help_events

    for event in help_events(name, workspace):
        workspace.emit(event)
