"""The natural picture of any value, and writing one to a file."""

from pathlib import Path

from windlang.runtime import registry
from windlang.runtime.values import Value, noun
from windlang.runtime.workspace import Workspace
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.plots.figure import Figure
from windlang.stdlib.plots.views import table_figure
from windlang.stdlib.table import Table


def figure_of(workspace: Workspace, value: Value) -> Figure:
    """The picture of a table, or of a kind of value that declares one."""
    if isinstance(value, Figure):
        return value
    if isinstance(value, Table):
        return table_figure(value, workspace.limits)
    for python_type, plot in registry.PLOTTERS.items():
        if isinstance(value, python_type):
            return plot(value)
    raise WindlangError(f"{noun(value)} has no picture", "PLOT draws arrays, tables, rotors, polars and winds")


def save_picture(workspace: Workspace, value: Value, path: Path) -> None:
    """Write a value's picture, or a ready `Figure`, as the PNG, SVG or PDF that the path names."""
    from windlang.stdlib.plots.image import write_image

    figure = figure_of(workspace, value)
    with workspace.writing(path):
        write_image(figure, path, warn=workspace.warn)
