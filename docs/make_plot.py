"""Draws the README's plot, docs/power-curves.png: `python docs/make_plot.py`."""

from pathlib import Path

import windlang

DOCS = Path(__file__).parent
SCRIPT = """
RPM_FIXED 50.3
PITCH_SWEEP -2 4 1
WIND_SWEEP 4 22 0.25 1
2D_SWEEP
PLOT sweep.wind, sweep.power / KW, title="AeroStar 7.4 m blade at 50.3 rpm", file="power-curves.png"
"""


def draw(folder: Path) -> None:
    session = windlang.Session(folder)
    session.run_file(DOCS.parent / "examples" / "aerostar-rotor.ipt")
    session.run(SCRIPT)


if __name__ == "__main__":
    draw(DOCS)
