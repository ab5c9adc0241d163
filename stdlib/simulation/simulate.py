"""Plans a list of runs: their time steps, their batches and the processes that take them."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import NamedTuple

from windlang.stdlib.errors import Progress, Warn, WindlangError, counted, no_progress, python_warning
from windlang.stdlib.limits import DEFAULT_LIMITS, Limits
from windlang.stdlib.parallel.executor import Executor
from windlang.stdlib.simulation.aeroelastic import marching, planning
from windlang.stdlib.simulation.aeroelastic.local_wind import layout
from windlang.stdlib.simulation.concerns import Concern
from windlang.stdlib.simulation.run import Batch, Run, run_batch
from windlang.stdlib.simulation.stepping import Clock, longest_step
from windlang.stdlib.simulation.turbine import BLADES, Turbine
from windlang.stdlib.table import Table
from windlang.stdlib.wind.base import Wind
from windlang.stdlib.wind.uniform import History, UniformWind

USUAL_STEP = 0.02  # s, of the disc model

_LARGEST_BATCH, _CLUSTER_BATCH = 1000, 100  # runs
_CHANNELS, _TAIL_CHANNELS = 17, 10  # at most
_STRUCTURE_CHANNELS, _CHANNELS_A_BLADE = 7, 5
_UNSAFE_STEP = 3.0  # times the longest step that would be chosen


class Timing(NamedTuple):
    """In s. What is left out is taken from the turbine and the wind."""

    duration: float | None = None
    step: float | None = None
    output_step: float | None = None


def simulate(
    turbine: Turbine,
    winds: Sequence[Wind | float],
    timing: Timing,
    *,
    dynamic_inflow: bool | None = None,
    channels: Sequence[str] | None = None,
    jobs: int = 1,
    cluster: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
    warn: Warn = python_warning,
    progress: Progress = no_progress,
) -> list[Table]:
    """A table of FAST's channels for each wind, named after it. A number is a steady wind in m/s.

    No result depends on the other winds or on `jobs`. Unless told, the inflow is dynamic where the model has that.
    """
    by_blade = turbine.model == BLADES
    turbine = planning.completed(turbine, warn) if by_blade else _as_disc(turbine, dynamic_inflow, warn)
    if turbine.start.rpm is None and not (by_blade and "speed" in turbine.free):
        raise WindlangError("rpm is missing", "give the rotor's speed, or the speed that it starts from: rpm=...")
    limits.check("sweep", len(winds), "runs")
    durations = [_duration(turbine, wind, timing) for wind in winds]
    clocks = _clocks(turbine, durations, timing, len(channels) + 1 if channels else _width(turbine), limits, warn)
    listed = [_as_wind(wind) for wind in winds]
    # Runs of one length can be stepped together, if the model reads their winds alike.
    kinds = [(clock, layout(wind) if by_blade else (0, 0)) for clock, wind in zip(clocks, listed, strict=True)]
    order, batches = sorted(range(len(winds)), key=kinds.__getitem__), []
    for (clock, _), numbers in groupby(order, kinds.__getitem__):
        alike = [listed[number] for number in numbers]
        size = planning.largest_batch(turbine, alike, clock.step) if by_blade else _LARGEST_BATCH
        size = min(size, _CLUSTER_BATCH if cluster else math.ceil(len(winds) / jobs))
        starts = range(0, len(alike), size)
        batches += [Batch(alike[at : at + size], clock, channels, dynamic_inflow is not False) for at in starts]

    task = partial(marching.run_batch if by_blade else run_batch, turbine)
    if len(batches) > 1 and (jobs > 1 or cluster):
        with Executor(jobs, cluster) as executor:
            done = [run for _, runs in executor.map(task, batches, warn=warn, progress=progress) for run in runs]
    else:
        done = list(_run_here(task, batches, warn, progress))
    runs = [run for _, run in sorted(zip(order, done, strict=True), key=lambda pair: pair[0])]
    tables = _named_apart([run.table for run in runs])
    for concern in Concern:
        if names := [table.name for table, run in zip(tables, runs, strict=True) if concern in run.concerns]:
            message, hint = concern.value
            more = f" and {counted(len(names) - 1, 'more run')}" if names[1:] else ""
            warn(f"in {names[0]}{more}, {message}", hint)
    return tables


def _as_disc(turbine: Turbine, dynamic_inflow: bool | None, warn: Warn) -> Turbine:
    """The turbine without what the disc model cannot honour, saying so."""
    if dynamic_inflow:
        raise WindlangError("the disc model has no dynamic inflow", 'give model="blades"', argument="dynamic_inflow")
    if turbine.controller:
        turbine = replace(turbine, controller=None)
        speed = "follows the generator's table" if "speed" in turbine.free else "stays as it starts"
        warn(f"the disc model has no controller: the pitch is fixed, and the speed {speed}", 'give model="blades"')
    if turbine.rotor.blades < 3:
        message = "with fewer than three blades the loads swing widely within a revolution"
        warn(message, "the results are means over one, and the yaw motion is a rough guide only")
    return turbine


def _width(turbine: Turbine) -> float:
    """The arrays that a run's table holds, at most."""
    structure = _STRUCTURE_CHANNELS + _CHANNELS_A_BLADE * turbine.rotor.blades
    return _CHANNELS + _TAIL_CHANNELS * turbine.has_tail + structure * (turbine.model == BLADES)


def _as_wind(wind: Wind | float) -> Wind:
    return wind if isinstance(wind, Wind) else UniformWind(f"{wind:g} m/s", History.of(0.0, speed=wind))


def _duration(turbine: Turbine, wind: Wind | float, timing: Timing) -> float:
    duration = timing.duration or turbine.duration or _as_wind(wind).duration
    if not duration:
        raise WindlangError("duration is missing", "a steady wind has no end, so say how long to run: duration=...")
    return duration


def _clocks(
    turbine: Turbine, durations: list[float], timing: Timing, width: float, limits: Limits, warn: Warn
) -> list[Clock]:
    by_blade = turbine.model == BLADES
    longest = planning.stable_step(turbine) if by_blade else longest_step(turbine)
    usual = planning.usual_step(turbine) if by_blade else min(USUAL_STEP, longest)
    step = timing.step or usual
    output_step = timing.output_step or timing.step or (usual if by_blade else USUAL_STEP)
    if not step > 0:
        raise WindlangError("this turbine is too stiff to step", "check the sizes and units of its values")
    step = min(step, output_step) if turbine.free or by_blade else output_step
    if step > _UNSAFE_STEP * longest:
        hint = f"the motion may be wrong or grow without bound; left out, it would be {usual:.2g} s"
        warn(f"a step of {step:g} s is long for this turbine's springs and damping", hint)
    values = sum(durations) / output_step * width
    limits.check("array", values, f"values, with a row for each output_step of {output_step:g} s")
    limits.check("array", max([output_step, *durations]) / step, f"steps of {step:.3g} s")
    steps_per_row = math.ceil(output_step / step - 1e-9)
    return [Clock(math.floor(each / output_step + 1e-9) + 1, output_step, steps_per_row) for each in durations]


def _run_here(task: Callable[..., list[Run]], batches: list[Batch], warn: Warn, progress: Progress) -> Iterator[Run]:
    done, total = 0, sum(len(batch.winds) * batch.clock.steps for batch in batches) + 1

    def advance(steps: int) -> None:
        nonlocal done
        done += steps
        progress(done, total)

    progress(0, total)
    for batch in batches:
        yield from task(batch, warn, advance)
    progress(total, total)


def _named_apart(tables: list[Table]) -> list[Table]:
    """Runs whose winds share a name get their place in the list as well."""
    uses = Counter(table.name for table in tables)
    return [
        replace(table, name=f"{table.name} {number}") if uses[table.name] > 1 else table
        for number, table in enumerate(tables, start=1)
    ]
