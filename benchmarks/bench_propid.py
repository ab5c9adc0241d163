"""PROPID's rotor model on the AeroStar, and an inverse design as a whole process."""

import subprocess
import sys
from pathlib import Path

import numpy as np
from harness import Contest, workload

import windlang

EXAMPLES = Path(__file__).parent.parent / "examples"
_PITCHES, _WINDS, _PEER_STRIDE = 100, 200, 97


@workload("ROTOR_MODEL propid: AeroStar, 20,000 points", peer="CCBlade", target=50)
def aerostar(folder: Path, scale: int) -> Contest:
    """Both solve the same nine elements a point. The models differ, so they agree only roughly, and before stall."""
    session = windlang.Session(folder)
    session.run_file(EXAMPLES / "aerostar-rotor.ipt")
    count = _WINDS * scale
    lines = f"RPM_FIXED 50.3\nPITCH_SWEEP -2 10 (12 / {_PITCHES - 1})\nWIND_SWEEP 7 50 (43 / {count - 1}) 2\n2D_SWEEP"

    def ours() -> windlang.Table:
        session.run(lines)
        return session["sweep"]

    if scale > 1:
        return Contest(ours)
    from wisdem.ccblade.ccblade import CCAirfoil, CCBlade

    rotor, sweep = session["rotor"], ours().with_rows(slice(None, None, _PEER_STRIDE))
    loaded = rotor.width > 0
    tables = [polar.tables[0] for polar, used in zip(rotor.airfoils.polars(rotor), loaded, strict=True) if used]
    blade = CCBlade(
        *(values[loaded] for values in (rotor.radius, rotor.chord, rotor.twist)),
        [CCAirfoil(table.alpha, [1e6], table.cl, table.cd) for table in tables],
        rotor.hub_radius,
        rotor.tip_radius,
        rho=rotor.density,
        precone=rotor.cone,
        shearExp=0,
    )

    def peer() -> np.ndarray:
        return blade.evaluate(sweep["wind"], sweep["rpm"], sweep["pitch"])[0]["P"]

    def agree(table: windlang.Table, power: np.ndarray) -> None:
        working = (sweep["tsr"] > 4.5) & (sweep["tsr"] < 7) & (sweep["pitch"] < 6)
        np.testing.assert_allclose(table["power"][::_PEER_STRIDE][working], power[working], rtol=0.12)

    return Contest(ours, peer, agree, peer_share=len(sweep) / (_PITCHES * _WINDS), peer_rounds=3)


@workload("a four-stage design of 18 variables, whole process", peer="windlang eval 1", target=1 / 3, grows=False)
def design(folder: Path, scale: int) -> Contest:
    def command(*arguments: str | Path) -> str:
        words = [sys.executable, "-m", "windlang", *map(str, arguments)]
        return subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=True).stdout

    def agree(shown: str, one: str) -> None:
        assert shown.count("Converged") == 4
        assert float(one) == 1

    return Contest(
        lambda: command("run", EXAMPLES / "inverse-design.ipt", "--out", folder),
        lambda: command("eval", "1"),
        agree,
        rounds=9,
    )
