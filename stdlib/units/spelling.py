"""Reads a label such as `kN-m`, `deg/sec2` or `(m/s)^3` as a unit."""

import re
from functools import cache, lru_cache

from windlang.stdlib.errors import WindlangError, suggest
from windlang.stdlib.units.symbols import AMBIGUOUS_LABELS, RUN_TOGETHER, SYMBOLS, WHOLE_LABELS
from windlang.stdlib.units.unit import ONE, Unit, difference, product

_LONGEST_LABEL = 80
# Â is what UTF-8 leaves before a · or a ° when it is read as Windows-1252.
_LOOK_ALIKES = str.maketrans({"μ": "µ", "º": "°", "˚": "°", "−": "-", "⋅": "·", "×": "*", "℃": "°C", "Â": None})
_SUPERSCRIPTS = re.compile("⁻?[¹²³⁴]")
_PLAIN_DIGITS = str.maketrans("⁻¹²³⁴", "-1234")
_DEGREES_OF = re.compile(r"(?i)(?<![a-z_])(?:deg(?:rees?)?|°)[ ._]*(c(?:elsius)?|f(?:ahrenheit)?|k(?:elvin)?)\b")
_BRACKETED = re.compile(r"\[([^\[\]]*)\]|\(([^()]*)\)")
_SYMBOL = re.compile(r"delta_deg[CF]|(?:[^\W\d_]|[°%])+|1(?![0-9.])")
_POWER = re.compile(r"\s*(?:\^|\*\*)\s*(?:\(([-+]?[0-9]{1,2})\)|([-+]?[0-9]{1,2}))|(-?[0-9])(?![0-9])")
_JOINT = re.compile(r"\s*(/|\bper\b)\s*|\s*[-*·._]\s*|\s+")


class _UnreadableError(Exception):
    pass


@lru_cache(maxsize=2048)
def read_unit(label: str) -> Unit | None:
    """The unit that a label spells, or None if it is empty, unknown or ambiguous. A dash is a pure number."""
    if len(label) > _LONGEST_LABEL:
        return None
    text = label.translate(_LOOK_ALIKES).strip()
    if bracketed := _BRACKETED.fullmatch(text):
        text = (bracketed[1] or bracketed[2] or "").strip()
    text = _SUPERSCRIPTS.sub(lambda found: "^" + found[0].translate(_PLAIN_DIGITS), text)
    text = _DEGREES_OF.sub(lambda found: "°" + found[1][0].upper(), text)
    if text in AMBIGUOUS_LABELS:
        return None
    text = WHOLE_LABELS.get(text, text)
    try:
        unit, end = _product(text, 0)
    except _UnreadableError:
        return None
    return unit if end == len(text) else None


def stated_unit(label: str) -> Unit:
    """The unit that a user wrote, which must be one that can be read."""
    unit = read_unit(label)
    if unit is None:
        hint = "units look like m/s, kN-m, kg/m^3 or W/(m K); a pound is lbf or lbm, and - is a pure number"
        raise WindlangError(f"unknown unit {label[:_LONGEST_LABEL]!r}", suggest(label, SYMBOLS, hint))
    return unit


def _product(text: str, at: int) -> tuple[Unit, int]:
    factors: list[tuple[Unit, int]] = []
    sign = 1
    while True:
        unit, at = _factor(text, at)
        power = _POWER.match(text, at)
        factors.append((unit, sign * (int(power[1] or power[2] or power[3]) if power else 1)))
        at = power.end() if power else at
        joint = _JOINT.match(text, at)
        if not joint:
            break
        if sign < 0 and not joint[1]:
            raise _UnreadableError  # some read W/m K as W/(m K), and others as W K/m
        sign, at = -1 if joint[1] else 1, joint.end()
    if len(factors) == 1 and factors[0][1] == 1:
        return unit, at
    whole = product((difference(unit), power) for unit, power in factors)
    if whole is None:
        raise _UnreadableError
    return whole, at


def _factor(text: str, at: int) -> tuple[Unit, int]:
    if text.startswith("(", at):
        unit, at = _product(text, at + 1)
        if not text.startswith(")", at):
            raise _UnreadableError
        return unit, at + 1
    found = _SYMBOL.match(text, at)
    if not found:
        raise _UnreadableError
    name = found[0] if found[0] in SYMBOLS or found[0] in RUN_TOGETHER else _by_capitals().get(found[0].upper())
    if name in SYMBOLS:
        return SYMBOLS[name], found.end()
    if name in RUN_TOGETHER:
        # A power belongs to the last symbol, as in kgm^2.
        power = _POWER.match(text, found.end())
        return _product(RUN_TOGETHER[name] + (power[0] if power else ""), 0)[0], (power or found).end()
    if found[0] == "1":
        return ONE, found.end()
    raise _UnreadableError


@cache
def _by_capitals() -> dict[str, str]:
    """The names that can be told in any letter case. KW can, but not mw, nor Mm, whose prefix would change."""
    names: dict[str, list[str]] = {}
    for name in (*SYMBOLS, *RUN_TOGETHER):
        names.setdefault(name.upper(), []).append(name)
    sure = {capitals: alike[0] for capitals, alike in names.items() if len(alike) == 1}
    return {
        capitals: name
        for capitals, name in sure.items()
        if (len(name) > 1 or name in "ms") and not (name[0] in "mM" and name[1:] in SYMBOLS and name[1:] != "in")
    }
