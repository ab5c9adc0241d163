"""Compare Cp and Ct with CCBlade's over a surface of tip-speed ratio and pitch. It fails past 0.001.

python benchmarks/ccblade_agreement.py [POINTS_PER_SIDE]
"""

import sys

import ccblade_rotor
import numpy as np

TOLERANCE = 0.001
CASES: dict[str, dict[str, float]] = {
    "axial flow": {},
    "cone 5": {"cone": 5},
    "tilt 6": {"tilt": 6},
    "yaw 30": {"yaw": 30},
    "shear 0.2": {"shear": 0.2},
    "cone 2.5, tilt 5, yaw -15, shear 0.2": {"cone": 2.5, "tilt": 5, "yaw": -15, "shear": 0.2},
}


def largest_differences(side: int, yaw: float = 0, **mounting: float) -> tuple[float, float]:
    """In Cp and in Ct, over `side` by `side` points."""
    airfoils = ccblade_rotor.peer_airfoils()
    rpm, pitch = ccblade_rotor.surface(side, side)
    theirs = ccblade_rotor.peer_coefficients(ccblade_rotor.peer_rotor(airfoils, yaw=yaw, **mounting), rpm, pitch)
    session = ccblade_rotor.session_with_rotor(airfoils, **mounting)
    session["speeds"], session["pitches"] = rpm, pitch
    session.run(f"found = PERFORMANCE(blade, wind={ccblade_rotor.WIND}, rpm=speeds, pitch=pitches, yaw={yaw})")
    cp, ct = np.abs([session["found"]["cp"], session["found"]["ct"]] - theirs).max(axis=1)
    return cp, ct


def main() -> int:
    side = int(sys.argv[1]) if len(sys.argv) > 1 else 25
    print("| case | largest difference in Cp | in Ct |\n|---|---|---|")
    agree = True
    for name, case in CASES.items():
        cp, ct = largest_differences(side, **case)
        print(f"| {name} | {cp:.1e} | {ct:.1e} |", flush=True)
        agree &= cp <= TOLERANCE and ct <= TOLERANCE
    return 0 if agree else 1


if __name__ == "__main__":
    sys.exit(main())
