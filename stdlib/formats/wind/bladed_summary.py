"""The summary file, .sum, that InflowWind needs beside a Bladed-style field.

InflowWind makes one pass, and looks for each key only once it has found the one before. Results rest on that, so
this reader does the same, and warns where a line is thereby lost or means the opposite of what it says.
"""

import re
from pathlib import Path
from typing import NamedTuple

from windlang.stdlib.errors import Location, Warn, WindlangError
from windlang.stdlib.formats.common.numbers import WITH_POINT, parse_number
from windlang.stdlib.formats.common.text import read_text

_ORDER = "a summary gives, in this order: [CLOCKWISE], HUB HEIGHT, UBAR, three lines of TI, [HEIGHT OFFSET, PERIODIC]"
_NUMBER = re.compile(rf"\s*({WITH_POINT})(?![\w.])(,[0-9])?")
_DENIED = re.compile(r"^\s*(\.?F(ALSE)?\b|NO?\b)|\b(NO[NT]?[-_ ]?|A)PERIODIC|[=:]\s*(\.?F(ALSE)?|NO)\b")
_OFFSET, _PERIODIC, _LEFT_HAND = "HEIGHT OFFSET", "PERIODIC", "BLADED LEFT-HAND RULE"


class Summary(NamedTuple):
    hub_height: float  # m
    mean_speed: float  # m/s
    intensities: tuple[float, ...]  # of u, v and w, in percent
    height_offset: float = 0.0  # m by which the hub lies above the middle of the grid
    periodic: bool = False
    clockwise: bool = False  # whether the grid's columns run from +y to -y
    left_handed: bool = False  # whether v is negated
    speed_location: Location | None = None


class _Lines:
    """A summary's lines in capitals, counted from 0."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._written = read_text(path).split("\n")
        self.texts = [line.upper() for line in self._written]

    def location(self, at: int) -> Location:
        return Location(self._path, at + 1, text=self._written[at])

    def holding(self, *keys: str, start: int = 0, stop: int | None = None) -> list[int]:
        return [at for at in range(len(self.texts))[start:stop] if any(key in self.texts[at] for key in keys)]

    def first(self, *keys: str, start: int) -> int | None:
        return next(iter(self.holding(*keys, start=start)), None)

    def required(self, *keys: str, start: int) -> int:
        at = self.first(*keys, start=start)
        if at is None:
            where = f" below line {start}" if start else ""
            raise WindlangError(f"this summary has no line with {keys[0]}{where}", _ORDER, Location(self._path))
        return at

    def number(self, at: int, what: str, *, after_equals: bool = True) -> float:
        if at >= len(self.texts):
            raise WindlangError(f"this summary ends before {what}", _ORDER, Location(self._path))
        found = _NUMBER.match(self.texts[at].split("=", 1)[-1] if after_equals else self.texts[at])
        if found and found[2]:
            raise WindlangError(f"{what} has a decimal comma", "write it with a point", self.location(at))
        value = parse_number(found[1]) if found else None
        if value is None or abs(value) > 1e7:
            where = "after the =, or else first on this line" if after_equals else "first on this line"
            raise WindlangError(f"expected {what} {where}", _ORDER, self.location(at))
        return value

    def answer(self, at: int) -> str:
        """The T, F, Y or N that a line starts with, if it does."""
        found = re.match(r"\s*(\.?[TF]|[YN])", self.texts[at])
        return found[1][-1] if found else ""


def read_summary(path: Path, warn: Warn) -> Summary:
    lines = _Lines(path)
    hub_line = lines.required("HUB HEIGHT", "ZHUB", start=0)
    clockwise = _clockwise(lines, hub_line, warn)
    hub_height = lines.number(hub_line, "the hub height", after_equals=False)
    if hub_height <= 0:
        raise WindlangError("the hub height must be above 0", "", lines.location(hub_line))
    speed_line = lines.required("UBAR", start=hub_line + 1)
    speed = lines.number(speed_line, "UBAR")
    intensities = tuple(lines.number(speed_line + below, f"TI({name})") for below, name in enumerate("uvw", 1))
    summary = Summary(hub_height, speed, intensities, clockwise=clockwise, speed_location=lines.location(speed_line))
    return _with_options(summary, lines, speed_line + 4, warn)


def _clockwise(lines: _Lines, hub_line: int, warn: Warn) -> bool:
    clockwise = False
    for at in lines.holding("CLOCKWISE", stop=hub_line + 1):
        if not (answer := lines.answer(at)):
            raise WindlangError("expected T, F, YES or NO first on the CLOCKWISE line", "", lines.location(at))
        clockwise = answer in "TY"
        if answer in "TF":
            break
    for at in lines.holding("CLOCKWISE", start=hub_line + 1):
        if (lines.answer(at) in ("T", "Y")) != clockwise:
            warn("CLOCKWISE is ignored below the hub height, as in InflowWind", "move it up", lines.location(at))
    return clockwise


def _with_options(summary: Summary, lines: _Lines, start: int, warn: Warn) -> Summary:
    """Add the optional lines, which begin at `start`."""

    def warn_if_lost(key: str, reason: str, hint: str, start: int = start) -> None:
        if (at := lines.first(key, start=start)) is not None and not _DENIED.search(lines.texts[at]):
            warn(f"{key} is ignored {reason}, as in InflowWind", hint, lines.location(at))

    offset_line = lines.first(_OFFSET, start=start)
    if offset_line is None:
        warn_if_lost(_OFFSET, "above the TI lines", "move it below them", start=0)
        for key in (_PERIODIC, _LEFT_HAND):
            warn_if_lost(key, "without a HEIGHT OFFSET line", "add `0 HEIGHT OFFSET` above it")
        return summary
    left_hand_line = lines.first(_LEFT_HAND, start=offset_line + 1)
    stop = None if left_hand_line is None else left_hand_line + 1
    periodic_lines = lines.holding(_PERIODIC, start=offset_line + 1, stop=stop)
    if not periodic_lines:
        warn_if_lost(_PERIODIC, "here", "it counts only below HEIGHT OFFSET and above any left-hand rule")
    if left_hand_line is None:
        warn_if_lost(_LEFT_HAND, "above HEIGHT OFFSET", "move it to the end")
    for key, at in ((_PERIODIC, next(iter(periodic_lines), None)), (_LEFT_HAND, left_hand_line)):
        if at is not None and _DENIED.search(lines.texts[at]):
            message = f"this line switches {key} on, as in InflowWind, which only looks for the words"
            warn(message, "remove the line to switch it off", lines.location(at))
    offset = lines.number(offset_line, "the height offset")
    return summary._replace(height_offset=offset, periodic=bool(periodic_lines), left_handed=stop is not None)


def summary_text(summary: Summary) -> str:
    """A summary that old and new versions of InflowWind read alike: it has CLOCKWISE, and no left-hand rule."""
    lines = [
        "Summary of a Bladed-style full field, written by windlang",
        "",
        f"{'T' if summary.clockwise else 'F'}  Clockwise",
        f"{summary.hub_height:.10g}  Hub height [m]",
        "",
        f"UBar  = {summary.mean_speed:.10g} m/s",
        *(f"TI({name}) = {intensity:.4f} %" for name, intensity in zip("uvw", summary.intensities, strict=True)),
        "",
        f"Height offset = {round(summary.height_offset, 8) + 0.0:.10g} m",
        *(["Periodic"] if summary.periodic else []),
    ]
    return "\n".join([*lines, ""])
