"""ROTOR_MODEL bem beside CCBlade, through a session's PERFORMANCE."""

from pathlib import Path

import ccblade_rotor
import numpy as np
from ccblade_agreement import TOLERANCE
from ccblade_rotor import Floats
from harness import Contest, workload

from windlang import Table

_PEER_STRIDE = 7  # CCBlade solves point by point, so it is given every seventh, which visits every speed and pitch


def _contest(rpm: Floats, pitch: Floats, stride: int, rounds: int, peer_rounds: int, calls: int = 1) -> Contest:
    """With several `calls`, each side repeats its call in a loop of its own language."""
    airfoils = ccblade_rotor.peer_airfoils()
    session, peer = ccblade_rotor.session_with_rotor(airfoils), ccblade_rotor.peer_rotor(airfoils)
    session["speeds"], session["pitches"] = rpm, pitch
    call = f"found = PERFORMANCE(blade, wind={ccblade_rotor.WIND}, rpm=speeds, pitch=pitches)"
    script = call if calls == 1 else f"FOR call IN RANGE(1, {calls})\n{call}\nEND"

    def ours() -> Table:
        session.run(script)
        found: Table = session["found"]
        return found

    def agree(found: Table, theirs: Floats) -> None:
        np.testing.assert_allclose([found["cp"][::stride], found["ct"][::stride]], theirs, rtol=0, atol=TOLERANCE)

    return Contest(
        ours,
        lambda: [ccblade_rotor.peer_coefficients(peer, rpm[::stride], pitch[::stride]) for _ in range(calls)][-1],
        agree,
        peer_share=len(rpm[::stride]) / len(rpm),
        rounds=rounds,
        peer_rounds=peer_rounds,
    )


@workload("bem, 10,000 points", peer="CCBlade", target=150)
def bem_surface(folder: Path, scale: int) -> Contest:
    return _contest(*ccblade_rotor.surface(100 * scale, 100), _PEER_STRIDE, rounds=7, peer_rounds=2)


@workload("bem, one point", peer="CCBlade", target=3, grows=False)
def bem_point(folder: Path, scale: int) -> Contest:
    return _contest(np.array([11.4]), np.array([0.0]), 1, rounds=200, peer_rounds=200)


@workload("bem, one point 50 times in a script's loop", peer="CCBlade", target=3, grows=False)
def bem_point_in_loop(folder: Path, scale: int) -> Contest:
    return _contest(np.array([11.4]), np.array([0.0]), 1, rounds=15, peer_rounds=15, calls=50)
