"""How long a client waits for `windlang lsp` after a keystroke in a script of 500 lines. It needs the extra `test`."""

import atexit
import sys
from itertools import count
from pathlib import Path

from harness import Contest, workload

import windlang

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

ROTOR = Path(__file__).parent.parent / "examples" / "aerostar-rotor.ipt"
OPENING = f"""INCLUDE "{ROTOR.as_posix()}"
LOAD "run.outb"
IEC class=2, category="A", hub_height=18, diameter=16, cut_in=4, rated=13, cut_out=25
RPM_FIXED 50.3
WIND_SWEEP 7 50 1 2
"""
SECTION = """! The peak power at one pitch, and the fatigue of one channel.
DEF peak_N(pitch)
  PITCH_FIXED pitch
  2D_SWEEP
  RETURN MAX(sweep.power)
END
density_N = 1.225*(1 - N/1000)
peaks_N = [peak_N(p)/KW FOR p IN RANGE(-2, 4)]
CHANNEL "Pressure_N" "Pa" = 0.5*density_N*Load1^2
IF MAX(peaks_N) > 70
  PRINT "{MAX(peaks_N):.1f} kW", DEL(Load2, m=4)
END
gust_N = EOGr+2.0
PITCH_FIXED 2.5
SAVE gust_N, "gust_N.wnd"
"""


def typist(folder: Path, scale: int):
    """An open script, and what types one more character on its last line."""
    from support.editor import Buffer, Editor

    channels = ", ".join(f"Load{number}=SIN({number}*t)" for number in range(1, 100))
    windlang.Session(folder).run(f't = RANGE(0, 600, 0.05)\nSAVE TABLE(Time=t, {channels}), "run.outb"')
    text = OPENING + "".join(SECTION.replace("_N", f"_{n}").replace("N/", f"{n}/") for n in range(33 * scale))
    editor, keys = Editor(), count()
    atexit.register(editor.quit)
    script = Buffer(editor, (folder / "study.wind").as_uri(), text)
    assert text.count("\n") >= 500 * scale and not script.diagnostics, script.diagnostics
    return lambda: script.type(f"{text}x = {next(keys)} + Lo‸")


@workload("editor: completion after a keystroke, in 500 lines", peer="the limit")
def completion(folder: Path, scale: int) -> Contest:
    press = typist(folder, scale)

    def complete() -> None:
        assert "Load99" in press().offers()

    return Contest(complete, peer_seconds=0.05, rounds=20)


@workload("editor: diagnostics after a keystroke, in 500 lines", peer="the limit")
def diagnostics(folder: Path, scale: int) -> Contest:
    press = typist(folder, scale)

    def check() -> None:
        assert [text for _, text in press().checked().marked] == ["Lo"]

    return Contest(check, peer_seconds=0.3, rounds=10)
