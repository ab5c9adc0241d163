"""The base of enums that stand for an input file's numeric codes."""

from enum import IntEnum
from typing import Self


class Coded(IntEnum):
    """Members are written `PEAK_POWER = 300, "peak power (kW)"`. Errors, HELP and completion show the meaning."""

    meaning: str

    def __new__(cls, code: int, meaning: str = "") -> Self:
        member = int.__new__(cls, code)
        member._value_ = code
        member.meaning = meaning
        return member
