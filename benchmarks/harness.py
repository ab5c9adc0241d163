"""Times windlang beside a peer, interleaved, and checks that both give the same result."""

import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Contest:
    """One prepared workload. `agree(ours, theirs)` raises if the two results differ."""

    ours: Callable[[], Any]
    peer: Callable[[], Any] | None = None
    agree: Callable[[Any, Any], None] | None = None
    peer_share: float = 1.0  # the part of our work that a slow peer is given; its time is scaled up to match
    peer_seconds: float | None = None  # stands in for a peer, such as the real time that a simulation covers
    rounds: int = 5
    peer_rounds: int | None = None  # fewer, for a slow peer


@dataclass(frozen=True)
class Workload:
    name: str
    peer: str
    prepare: Callable[[Path, int], Contest]
    grows: bool


WORKLOADS: list[Workload] = []


def workload(name: str, *, peer: str = "", grows: bool = True) -> Callable[..., Any]:
    """Declare `prepare(folder, scale) -> Contest`. At a scale of 10 only our side is run, unless `grows` is off."""

    def decorate(prepare: Callable[[Path, int], Contest]) -> Callable[[Path, int], Contest]:
        WORKLOADS.append(Workload(name, peer, prepare, grows))
        return prepare

    return decorate


def timed(action: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    result = action()
    return time.perf_counter() - start, result


def race(contest: Contest) -> tuple[float, float | None]:
    """The best time of each side, in seconds."""
    ours, theirs = [], []
    for turn in range(contest.rounds):
        seconds, our_result = timed(contest.ours)
        ours.append(seconds)
        if contest.peer and turn < (contest.peer_rounds or contest.rounds):
            seconds, their_result = timed(contest.peer)
            theirs.append(seconds / contest.peer_share)
            if turn == 0 and contest.agree:
                contest.agree(our_result, their_result)
            del their_result
        del our_result
    return min(ours), min(theirs, default=contest.peer_seconds)


def cost(contest: Contest, rounds: int) -> tuple[float, int]:
    """Our best time in seconds, and our peak of allocated memory in bytes."""
    seconds = min(timed(contest.ours)[0] for _ in range(rounds))
    tracemalloc.start()
    try:
        contest.ours()
        return seconds, tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
