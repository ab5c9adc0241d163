"""ROTOR_MODEL bem beside CCBlade, through a session's PERFORMANCE. Both sides solve every point."""

from pathlib import Path

import ccblade_rotor
import numpy as np
from ccblade_agreement import TOLERANCE
from ccblade_rotor import Floats
from harness import Contest, workload

from windlang import Table

_STATEMENT = f"found = PERFORMANCE(blade, wind={ccblade_rotor.WIND}, rpm=speeds, pitch=pitches)"


def _contest(rpm: Floats, pitch: Floats, *, calls: int = 1, rounds: int, peer_rounds: int | None = None) -> Contest:
    """Each side builds its rotor from tables of lift and drag, and then makes its call `calls` times.

    windlang's tables are CCBlade's smoothed curves, finely sampled, so that the results can be held to agree.
    """
    session = ccblade_rotor.session_with_rotor(ccblade_rotor.peer_airfoils())
    session["speeds"], session["pitches"] = rpm, pitch

    def ours() -> Table:
        session.run(ccblade_rotor.rotor_statement())
        for _ in range(calls):
            session.run(_STATEMENT)
        found: Table = session["found"]
        return found

    def theirs() -> Floats:
        peer = ccblade_rotor.peer_rotor(ccblade_rotor.peer_airfoils())
        for _ in range(calls):
            coefficients = ccblade_rotor.peer_coefficients(peer, rpm, pitch)
        return coefficients

    def agree(found: Table, expected: Floats) -> None:
        np.testing.assert_allclose([found["cp"], found["ct"]], expected, rtol=0, atol=TOLERANCE)

    return Contest(ours, theirs, agree, rounds=rounds, peer_rounds=peer_rounds)


@workload("bem, a new rotor at one point", peer="CCBlade", grows=False)
def bem_point(folder: Path, scale: int) -> Contest:
    return _contest(np.array([11.4]), np.array([0.0]), rounds=40)


@workload("bem, a loop of 20 calls of one point", peer="CCBlade", grows=False)
def bem_loop(folder: Path, scale: int) -> Contest:
    return _contest(np.array([11.4]), np.array([0.0]), calls=20, rounds=20)


@workload("bem, a curve of 25 points", peer="CCBlade", grows=False)
def bem_curve(folder: Path, scale: int) -> Contest:
    return _contest(*ccblade_rotor.surface(25, 1), rounds=20)


@workload("bem, a surface of 625 points", peer="CCBlade", grows=False)
def bem_surface(folder: Path, scale: int) -> Contest:
    return _contest(*ccblade_rotor.surface(25, 25), rounds=7, peer_rounds=3)


@workload("bem, 10,000 points", peer="CCBlade")
def bem_large_surface(folder: Path, scale: int) -> Contest:
    return _contest(*ccblade_rotor.surface(100 * scale, 100), rounds=7, peer_rounds=1)
