"""PLOT and HELP, with each picture drawn as the terminal would."""

import windlang
from windlang.runtime.session import events
from windlang.stdlib.plots.terminal import draw

SCRIPTS = (
    b"""LOAD TABLE(Time=[0, 1, 2.5], Load=[5, NAN, 6e3], Speed=[50, 51, 53], units=["s", "kN", "rpm"])
PLOT data, data, title="Run {1+1}"
PLOT Speed, [Load, Load/KW], labels=["a", 2], style="bars", log_y=TRUE
PLOT [Load, ABS(Load), SORT(Speed), C3]
PLOT HISTOGRAM(Speed), RAINFLOW(Speed, bins=2, mean_bins=2), STATS(data)
PLOT data, "Time", [2, 3], x_label="t", log_x=TRUE
PLOT WIND_ROSE(Speed, 90*Time, 4, [1, 52]), WEIBULL_FIT(Speed), LOAD_DURATION(Load, width=500), SORT(data, 2)
""",
    b"""x = RANGE(-1, 9, 0.01)
PLOT [SIN(k*x) FOR k IN [1, 2]], style="points"
PLOT ["flap", "edge"], [3, -5.5]
PLOT TABLE(name=["a", "b"], y=[1, 2])
HELP EOGr+2.0
HELP plot
""",
)


def draw_pictures(event):
    if isinstance(event, events.Picture):
        draw(event.figure, 80, 24, colour=True, unicode=True)


def run(data, folder):
    path = folder / "fuzz.wind"
    path.write_bytes(data)
    windlang.Session(folder, limits={"array": 20_000}, on_event=draw_pictures).run_file(path)


TARGETS = {"plots": (lambda: list(SCRIPTS), run)}
