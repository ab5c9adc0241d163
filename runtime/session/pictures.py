"""The natural picture of any value, and writing one to a file."""

from pathlib import Path

from windlang.runtime.declare import registry
from windlang.runtime.session.workspace import Workspace
from windlang.runtime.values.model import noun
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.plots.figure import Figure
from windlang.stdlib.table import Table


def figure_of(workspace: Workspace, value: object) -> Figure:
    """The picture of a table, or of a kind of value that declares one."""
    if isinstance(value, Figure):
        return value
    if isinstance(value, Table):
        from windlang.stdlib.plots.views import table_figure

        return table_figure(value, workspace.limits)
    for python_type, plot in registry.PLOTTERS.items():
        if isinstance(value, python_type):
            return plot(value)
    raise WindlangError(f"{noun(value)} has no picture", "PLOT draws arrays, tables, rotors, polars and winds")


def save_picture(workspace: Workspace, value: object, path: Path) -> None:
    """Write a value's picture, or a ready `Figure`, as the PNG, SVG or PDF that the path names."""
    from windlang.stdlib.plots.image import write_image

    figure = figure_of(workspace, value)
    with workspace.writing(path):
        write_image(figure, path, warn=workspace.warn)


def illustrate(workspace: Workspace, name: str, value: object) -> None:
    """Under --plots, write the natural picture of a result, or a ready `Figure`, as `name`.png."""
    if workspace.settings.plots and not workspace.checking:
        save_picture(workspace, value, workspace.output_path(f"{name}.png"))
