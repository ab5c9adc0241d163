"""The PLOT command."""

from typing import TYPE_CHECKING, Any, cast

from windlang.runtime.declare.declarations import command
from windlang.runtime.declare.parameters import ANY_UNIT, Choice, FileName, Flag, Many, Parameter, Text
from windlang.runtime.session import events
from windlang.runtime.session.workspace import Workspace
from windlang.runtime.values.model import Value, items_of, text_of
from windlang.stdlib.errors import WindlangError

if TYPE_CHECKING:
    from windlang.stdlib.plots.figure import Figure, Panel, Style


class Labels(Parameter):
    expected = "a list of strings or numbers"

    def convert(self, value: Value) -> Any:
        try:
            return (value,) if isinstance(value, str) else tuple(map(text_of, items_of(value)))
        except WindlangError:
            raise self.refuse(value) from None


@command(
    "PLOT",
    Many(
        Parameter(
            "value", keeps_units=True, about="arrays, a table and titles of its channels, or values that have a picture"
        )
    ),
    FileName("file", default=None, about="a .png, .svg or .pdf to write, in place of the terminal"),
    Text("title", default=None),
    Text("x_label", default=None),
    Text("y_label", default=None),
    Labels("labels", unit=ANY_UNIT, default=None, about="the legend, with one entry for each curve"),
    Choice("style", "line", "points", "bars", default=None),
    Flag("log_x", default=None, about="whether the horizontal axis is logarithmic"),
    Flag("log_y", default=None, about="whether the vertical axis is logarithmic"),
    example='wind = RANGE(0, 25)\nPLOT wind, 0.5*1.225*wind^3, y_label="Power in the wind (W/m^2)"',
)
def plot(
    workspace: Workspace,
    values: tuple[Value, ...],
    file: str | None,
    title: str | None,
    x_label: str | None,
    y_label: str | None,
    labels: tuple[str, ...] | None,
    style: str | None,
    log_x: bool | None,
    log_y: bool | None,
) -> None:
    """Draw values in the terminal, or to a file.

    A table, rotor, polar or wind has its own picture, and several of them are drawn over one another.
    PLOT x, y1, y2 draws arrays against the first, and PLOT table, "x", "y1", "y2" does so with channels.
    A lone channel, or a list of them in square brackets, goes against its table's time.
    """
    from windlang.runtime.library.core.plot_arguments import figure_of_arguments
    from windlang.runtime.session.pictures import save_picture

    figure = figure_of_arguments(workspace, values)
    options: dict[str, Any] = {"x_label": x_label, "y_label": y_label, "log_x": log_x, "log_y": log_y}
    changes = {name: option for name, option in options.items() if option is not None}
    panels = tuple(_styled(panel, cast("Style | None", style))._replace(**changes) for panel in figure.panels)
    figure = figure._replace(title=figure.title if title is None else title, panels=panels)
    figure = figure if labels is None else _labelled(figure, labels)
    _warn_of_unseen(workspace, figure)
    if file is None:
        workspace.emit(events.Picture(figure))
        return
    try:
        save_picture(workspace, figure, workspace.save_path(file))
    except WindlangError as error:
        error.argument = "file"
        raise


def _styled(panel: "Panel", style: "Style | None") -> "Panel":
    return panel._replace(curves=tuple(curve._replace(style=style or curve.style) for curve in panel.curves))


def _labelled(figure: "Figure", labels: tuple[str, ...]) -> "Figure":
    """The labels name all the curves in turn, or those of each panel alike."""
    counts = [len(panel.curves) for panel in figure.panels]
    if len(labels) != sum(counts) and set(counts) != {len(labels)}:
        message = f"labels has {len(labels)} entries, but there are {sum(counts)} curves"
        raise WindlangError(message, "give one for each curve", argument="labels")
    waiting = iter(labels * len(counts))
    panels = (
        panel._replace(curves=tuple(curve._replace(label=next(waiting)) for curve in panel.curves))
        for panel in figure.panels
    )
    return figure._replace(panels=tuple(panels))


def _warn_of_unseen(workspace: Workspace, figure: "Figure") -> None:
    """A gap speaks for itself, but not a value that a logarithmic axis cannot hold."""
    hidden = sum(
        int((((curve.x < 0) & panel.log_x) | ((curve.y < 0) & panel.log_y)).sum())
        for panel in figure.panels
        for curve in panel.curves
    )
    if hidden:
        workspace.warn(
            f"a logarithmic axis cannot show negative values, so {hidden} are left out", "ABS gives their size"
        )
