"""The Small Wind Research Turbine in turbulence, against the real time that the runs cover."""

from pathlib import Path

from harness import Contest, workload

import windlang

TURBINES = Path(__file__).parent.parent / "examples" / "swrt" / "turbines.wind"
TEN_MINUTES = 600


def contest(winds: str, options: str, seconds: float, rounds: int) -> Contest:
    """The first round also solves the load table, so the best round shows the cost without it."""
    session = windlang.Session()
    session.run_file(TURBINES)
    session.run('IEC class=2, category="A", hub_height=25, diameter=5.8, cut_in=3, rated=13, cut_out=25')
    session.run(f"winds = {winds}")
    return Contest(lambda: session.run(f"runs = SIMULATE(swrt_a, winds{options})"), peer_seconds=seconds, rounds=rounds)


@workload("simulate one ten-minute run", peer="real time", target=200)
def one_run(folder: Path, scale: int) -> Contest:
    return contest(f"TURBULENCE(14, duration={TEN_MINUTES * scale})", "", TEN_MINUTES * scale, rounds=3)


@workload("simulate 1,000 ten-minute runs together", peer="real time", grows=False)
def many_runs(folder: Path, scale: int) -> Contest:
    winds = "[TURBULENCE(6 + n/80, seed=n, step=0.25) FOR n IN RANGE(1, 1000)]"
    return contest(winds, ", output_step=1", 1000 * TEN_MINUTES, rounds=1)
