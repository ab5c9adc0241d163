"""What a user of PROPID's decks waits for. No row has a peer, since no other program here solves PROPID's model."""

import subprocess
import sys
from pathlib import Path

from harness import Contest, workload

import windlang

EXAMPLES = Path(__file__).parent.parent / "examples"
_PITCHES, _WINDS = 100, 200


def _run_deck(name: str, folder: Path) -> str:
    """From the command's start to its end, with the files written. It gives what was shown."""
    words = [sys.executable, "-m", "windlang", "run", str(EXAMPLES / name), "--out", str(folder)]
    return subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=True).stdout


@workload("the analysis of PROPID's manual, whole process", grows=False)
def analysis(folder: Path, scale: int) -> Contest:
    def ours() -> None:
        _run_deck("aerostar.ipt", folder)
        assert (folder / "FORT040.DAT").stat().st_size

    return Contest(ours, rounds=9)


@workload("a four-stage design of 18 variables, whole process", grows=False)
def design(folder: Path, scale: int) -> Contest:
    def ours() -> None:
        assert _run_deck("inverse-design.ipt", folder).count("Converged") == 4

    return Contest(ours, rounds=9)


@workload("PROPID model: read the AeroStar and sweep 20,000 points")
def sweep(folder: Path, scale: int) -> Contest:
    winds = _WINDS * scale
    lines = f"RPM_FIXED 50.3\nPITCH_SWEEP -2 10 (12 / {_PITCHES - 1})\nWIND_SWEEP 7 50 (43 / {winds - 1}) 2\n2D_SWEEP"

    def ours() -> None:
        session = windlang.Session(folder)
        session.run_file(EXAMPLES / "aerostar-rotor.ipt")
        session.run(lines)
        assert len(session["sweep"]) == _PITCHES * winds

    return Contest(ours)
