"""Turns a model and a list of cases into runs, each with its edits and a folder that is named after its inputs."""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from windlang.stdlib.errors import Warn, WindlangError, python_warning, raise_all
from windlang.stdlib.formats.common.numbers import parse_number
from windlang.stdlib.formats.common.safe_writing import safe_name
from windlang.stdlib.formats.common.text import Locate, find_file
from windlang.stdlib.limits import DEFAULT_LIMITS, Limits
from windlang.stdlib.openfast.blade_swap import ROTOR_KEYS, with_rotor
from windlang.stdlib.openfast.changes import Change, changed
from windlang.stdlib.openfast.channels import with_channels
from windlang.stdlib.openfast.copies import Copy, file_digest
from windlang.stdlib.openfast.cover import Reach
from windlang.stdlib.openfast.inflow import FIELD_FILE, CaseWind, Inflow, digest_of, inflow_for
from windlang.stdlib.openfast.keyed_file import Edits, KeyedFile, number_text
from windlang.stdlib.openfast.model import Model
from windlang.stdlib.openfast.run import OUTPUT_KEYS, RESULT, Run
from windlang.stdlib.openfast.start import Starts
from windlang.stdlib.rotor.geometry import Rotor

_DIGITS = 12  # of the digest in a folder's name
_LONGEST_NAME = 60

# ElastoDyn's key, and ServoDyn's that would pull the turbine back from it. PitNeut came with 5.0.
_POSITIONS = {"rpm": ("RotSpeed", ""), "pitch": ("BlPitch", "PitNeut"), "yaw": ("NacYaw", "YawNeut")}


class Case(NamedTuple):
    """None leaves the wind to the model, and the rest to the operating point or the model. Angles are in degrees."""

    wind: CaseWind | None = None
    rpm: float | None = None
    pitch: float | None = None
    yaw: float | None = None


class Variant(NamedTuple):
    """How the model differs in all of the runs."""

    duration: float | None = None  # s
    rotor: Rotor | None = None
    changes: Sequence[Change] = ()
    channels: Sequence[str] = ()


class Plan(NamedTuple):
    program: Path
    copy: Copy
    folder: Path  # which holds those of the runs
    runs: list[Run]


def plan_runs(
    path: Path,
    cases: Sequence[Case],
    variant: Variant,
    program: Path,
    out: Path,
    *,
    rated_wind: float | None = None,
    find: Callable[[str], Path] = lambda name: find_file(name, Path()),
    locate: Locate = find_file,
    limits: Limits = DEFAULT_LIMITS,
    warn: Warn = python_warning,
) -> Plan:
    """Check all that can be checked before a run starts. `rated_wind`, in m/s, helps to guess at a controller."""
    model = Model(path, locate, own_wind=any(case.wind is None for case in cases))
    model, told = changed(model, variant.changes, find)
    raise_all(model.missing)
    _check_kind(model)
    if variant.rotor:
        for _, key in told:
            if key.upper().startswith(tuple(map(str.upper, ROTOR_KEYS))):
                raise _clash(key, "rotor=")
        model = with_rotor(model, variant.rotor, warn)
    model = with_channels(model, variant.channels)
    copy = Copy.of(model, (RESULT, FIELD_FILE))
    planner = _Planner(model, told, variant.duration, Starts(model, copy, rated_wind, warn), limits, warn)
    folder, program_digest = out / "openfast" / safe_name(path.stem), file_digest(program)
    runs = []
    errors: dict[str, WindlangError] = {}
    for case, label, name in zip(cases, *_names(cases, path.stem), strict=True):
        try:
            edits, inflow = planner.edits(case)
        except WindlangError as error:
            errors.setdefault(error.hint or error.message, error)  # cases with one remedy are reported once
            continue
        source, speed = (inflow.source, inflow.mean_speed) if inflow else (None, None)
        digest = copy.digest_with(edits, digest_of(source), program_digest)[:_DIGITS]
        own = folder / f"{safe_name(label.replace(' ', '')[:_LONGEST_NAME].replace('/', ''))}-{digest}"
        runs.append(Run(name, own, edits, source, planner.duration, speed))
    raise_all(errors.values())
    return Plan(program, copy, folder, runs)


def _check_kind(model: Model) -> None:
    for key, usual, what in (("NRotors", 1, "several rotors"), ("MHK", 0, "a turbine in water")):
        if model.main.optional(key, usual) != usual:
            raise model.main.input.word(key).error(f"OPENFAST cannot run a model of {what}")


def _names(cases: Sequence[Case], model_name: str) -> tuple[list[str], list[str]]:
    """Each case's wind, which names its folder, and a name that also tells it from the others."""
    winds = [
        model_name if wind is None else f"{wind:g} m/s" if isinstance(wind, float) else wind.name for wind, *_ in cases
    ]
    varied = [field for field in _POSITIONS if len({getattr(case, field) for case in cases}) > 1]
    names = [
        " ".join([wind, *(f"{field}={getattr(case, field):g}" for field in varied)])
        for wind, case in zip(winds, cases, strict=True)
    ]
    counts = Counter(names)
    return winds, [f"{name} ({number})" if counts[name] > 1 else name for number, name in enumerate(names, start=1)]


class _Planner:
    """`told` holds the files and keys that the user has set, which nothing else may then change."""

    def __init__(
        self,
        model: Model,
        told: frozenset[tuple[Path, str]],
        duration: float | None,
        starts: Starts,
        limits: Limits,
        warn: Warn,
    ) -> None:
        self._model, self._told, self._starts, self._limits, self._warn = model, told, starts, limits, warn
        self._servo, self._reach = model.part("ServoFile"), Reach.of(model)
        main = model.main
        self.duration = duration or main.input.number("TMax", above=0)
        if (first := main.optional("TStart")) >= self.duration:
            raise WindlangError(f"the model's output starts at {first:g} s, and the run ends at {self.duration:g} s")
        self._shared = self._put(main, OUTPUT_KEYS, "OPENFAST, to check the output")
        if duration:
            self._shared |= self._put(main, {"TMax": number_text(duration)}, "duration=")

    def edits(self, case: Case) -> tuple[Edits, Inflow | None]:
        edits, inflow = dict(self._shared), None
        positions = {field: getattr(case, field) for field in _POSITIONS}
        if case.wind is not None:
            yaw = self._model.structure.optional("NacYaw") if case.yaw is None else case.yaw
            inflow = inflow_for(case.wind, self._reach, yaw, self.duration, self._limits, self._warn)
            edits |= self._put(self._inflow_file(), inflow.keys, "the wind")
            positions |= self._start(case, inflow.start_speed * max(math.cos(math.radians(yaw)), 0.0))
        for field, value in positions.items():
            edits |= self._position(field, value)
        return edits, inflow

    def _start(self, case: Case, speed: float) -> dict[str, float | None]:
        structure = self._model.structure
        pitch = structure.optional("BlPitch") if self._is_told(structure, "BlPitch") else case.pitch
        open_fields = ["rpm"] if case.rpm is None and not self._is_told(structure, "RotSpeed") else []
        open_fields += ["pitch"] if pitch is None and self._starts.pitch_is_free else []
        found = dict(zip(("rpm", "pitch"), self._starts.at(speed, pitch), strict=True)) if open_fields else {}
        return {field: found[field] for field in open_fields}

    def _position(self, field: str, value: float | None) -> Edits:
        """A neutral position follows ElastoDyn's, also where set= changed that alone."""
        structure, servo, (key, neutral) = self._model.structure, self._servo, _POSITIONS[field]
        edits = {} if value is None else self._put(structure, {key: number_text(value)}, f"{field}=")
        if servo is None or not neutral:
            return edits
        for own, other in zip(structure.called(key), servo.called(neutral), strict=False):
            if (servo.path, other.key) in self._told:
                continue
            if own.location in edits or (structure.path, own.key) in self._told:
                edits[other.location] = edits.get(own.location, own.text)
            elif (
                field == "pitch" and not servo.optional("PCMode") and parse_number(own.text) != parse_number(other.text)
            ):
                message = f"the pitch is that of {neutral}, {other.text} deg, and {key} is ignored"
                self._warn(message, "pitch= sets both", structure.called(key)[0].location)
        return edits

    def _inflow_file(self) -> KeyedFile:
        file = self._model.part("InflowFile")
        if file is None or self._model.main.optional("CompInflow") != 1:
            hint = 'set="CompInflow=1" switches it on, if InflowFile names its input'
            raise WindlangError("this model does not take its wind from InflowWind", hint, argument="wind")
        for key in ("PropagationDir", "VFlowAng"):
            if (angle := file.optional(key)) and not self._is_told(file, key):
                self._warn(f"the model's {key} turns the wind by a further {angle:g} deg", f'set="{key}=0" undoes that')
        return file

    def _is_told(self, file: KeyedFile, key: str) -> bool:
        """For a key of each blade, whether all are set."""
        settings = file.called(key)
        return bool(settings) and all((file.path, each.key) in self._told for each in settings)

    def _put(self, file: KeyedFile, values: Mapping[str, str], source: str) -> Edits:
        edits: Edits = {}
        for key, value in values.items():
            if self._is_told(file, key):
                raise _clash(key, source)
            told = [each.location for each in file.called(key) if (file.path, each.key) in self._told]
            edits |= {place: text for place, text in file.edits(key, value).items() if place not in told}
        return edits


def _clash(key: str, source: str) -> WindlangError:
    return WindlangError(f"{key} comes from {source}, so set= cannot change it too", argument="set")
