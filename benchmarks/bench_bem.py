"""ROTOR_MODEL bem beside CCBlade, through a session's PERFORMANCE."""

from pathlib import Path

import ccblade_rotor
import numpy as np
from ccblade_agreement import TOLERANCE
from ccblade_rotor import Floats
from harness import Contest, workload

from windlang import Table

_STATEMENT = f"found = PERFORMANCE(blade, wind={ccblade_rotor.WIND}, rpm=speeds, pitch=pitches)"


def _contest(rpm: Floats, pitch: Floats, *, stride: int, calls: int, rounds: int, peer_rounds: int) -> Contest:
    """Each side makes its call `calls` times. CCBlade solves point by point, so it is given one in `stride`."""
    airfoils = ccblade_rotor.peer_airfoils()
    session, peer = ccblade_rotor.session_with_rotor(airfoils), ccblade_rotor.peer_rotor(airfoils)
    session["speeds"], session["pitches"] = rpm, pitch

    def ours() -> Table:
        for _ in range(calls):
            session.run(_STATEMENT)
        found: Table = session["found"]
        return found

    def theirs() -> Floats:
        for _ in range(calls):
            coefficients = ccblade_rotor.peer_coefficients(peer, rpm[::stride], pitch[::stride])
        return coefficients

    def agree(found: Table, expected: Floats) -> None:
        np.testing.assert_allclose([found["cp"][::stride], found["ct"][::stride]], expected, rtol=0, atol=TOLERANCE)

    share = len(rpm[::stride]) / len(rpm)
    return Contest(ours, theirs, agree, peer_share=share, rounds=rounds, peer_rounds=peer_rounds)


@workload("bem, 10,000 points", peer="CCBlade", target=150)
def bem_surface(folder: Path, scale: int) -> Contest:
    return _contest(*ccblade_rotor.surface(100 * scale, 100), stride=7, calls=1, rounds=7, peer_rounds=2)


@workload("bem, one point, 20 calls", peer="CCBlade", target=3, grows=False)
def bem_point(folder: Path, scale: int) -> Contest:
    return _contest(np.array([11.4]), np.array([0.0]), stride=1, calls=20, rounds=40, peer_rounds=40)
