"""IECWind's inputs, the wind files, and the wind functions."""

from support import wind as made

import windlang
from windlang.stdlib.wind.picture import uniform_figure
from windlang.stdlib.wind.uniform import UniformWind

CONDITIONS = ("ECD+r-2.0", "EOGr+1.5", "EOGo", "EDC-i", "EWSV+12.0", "NWP07", "EWM50")
SCRIPTS = (
    f'{made.TURBINE}, inflow=3, start=5, shear=0.14\nPRINT DLC("3.3"), DLC("1.3", speeds=[4, 9]), EWM(50), ETM(12)',
    f'{made.TURBINE}\nIEC class="S", v_ref=40, i_ref=0.15, v_ave=9\nPRINT VELOCITY(EWSH-12.0, 16, 1, 30, 80), EOGr',
    f"{made.TURBINE}\nf = TURBULENCE(12, intensity=0.1, duration=8, step=0.5, ny=2, nz=3, width=30, shear=0.1)\n"
    'PRINT f, VELOCITY(f, 3, 2, 1, 88)\nSAVE f, "f.wnd"\nSAVE f, "f.bts"',
    f'{made.TURBINE}\nf = TURBULENCE(12, seed=4, duration=8, step=0.5, hub_height=70)\nSAVE f, "f.hh"\nSAVE f, "f.bts"',
)


def _run_as(kind):
    def run(data, folder):
        (folder / "input").write_bytes(data)
        windlang.Session(folder / "out", limits={"array": 100_000, "grid": 100}).run_file(folder / "input", kind=kind)

    return run


def _read_as(name, wind_name="field.wnd", tower=False):
    def run(data, folder):
        files = {"field.wnd": made.bladed(), "field.sum": made.SUMMARY.encode(), name: data}
        for each, content in files.items():
            (folder / each).write_bytes(content)
        wind = windlang.read_wind(folder / wind_name, tower=tower).for_rotor(50, 20)
        session = windlang.Session(folder / "out")
        session["wind"] = wind
        session.run('PRINT wind\nSAVE wind, "again.wnd"')
        if isinstance(wind, UniformWind):
            uniform_figure(wind)
        else:
            session.run('SAVE wind, "again.bts"')
        wind.velocity([0, 0.3], 0, 1, [45, 50])
        if getattr(wind, "tower", None):
            wind.velocity(0, 0, 1, 5)

    return run


def _inputs():
    texts = (
        made.input_5(*CONDITIONS),
        made.input_5(*CONDITIONS, units="False", standard=3),
        made.input_5(*CONDITIONS, wind_class=4, category="S", i_ref=15, v_ref=40, standard=1),
        made.input_4("ALL", step=1),
        made.input_4("ECG"),
    )
    return [text.encode() for text in texts]


TARGETS = {
    "IECWind input": (_inputs, _run_as("iecwind")),
    "wind functions": (lambda: [script.encode() for script in SCRIPTS], _run_as("script")),
    "uniform wind": (
        lambda: [made.UNIFORM.encode(), b"0,8,170,0,.1,.2,.3,0,4\n2,9,-170,1,0,0,0,1,5\n"],
        _read_as("field.wnd"),
    ),
    "Bladed field": (lambda: [made.bladed(model=model) for model in (None, 3, 4, 7)], _read_as("field.wnd")),
    "Bladed summary": (lambda: [f"{made.SUMMARY}Periodic\nBladed left-hand rule\n".encode()], _read_as("field.sum")),
    "Bladed tower": (lambda: [made.tower_file()], _read_as("field.twr", tower=True)),
    "TurbSim field": (lambda: [made.bts(), made.bts(tower=2, kind=8)], _read_as("field.bts", "field.bts")),
}
