"""Checks that a run has the channels of the first, since the results of many runs are matched by position."""

from collections.abc import Sequence
from typing import NamedTuple

from windlang.stdlib.errors import Warn, WindlangError
from windlang.stdlib.units.conversion import same_unit


class Rule(NamedTuple):
    """What a difference between two runs is: an error, or else a warning."""

    hint: str
    refuses: bool = True

    def report(self, message: str, warn: Warn) -> None:
        if self.refuses:
            raise WindlangError(message, self.hint)
        warn(message, self.hint)


class ChannelCheck(NamedTuple):
    """The defaults are those for pooling. A Crunch job is more lenient."""

    this: str = "this run"
    first: str = "the first run"
    number: Rule | None = Rule("name those to analyse: channels=[...]")
    titles: Rule = Rule("only like channels can be pooled")
    units: Rule = Rule("only like channels can be pooled")
    compared: int | None = None  # how many channels matter, if not all

    def apply(
        self, channels: Sequence[tuple[int, str, str]], first: Sequence[tuple[int, str, str]], warn: Warn
    ) -> None:
        """A channel is its number, title and units."""
        if self.number and len(channels) != len(first):
            self.number.report(f"{self.this} has {len(channels)} channels, but {self.first} has {len(first)}", warn)
        for (number, title, units), (_, its_title, its_units) in zip(channels, first[: self.compared], strict=False):
            if title.upper() != its_title.upper():
                self.titles.report(f"channel {number} is {title} in {self.this}, but {its_title} in {self.first}", warn)
                return
            if units != its_units and not same_unit(units, its_units):
                ours, theirs = units or "no unit", its_units or "no unit"
                self.units.report(f"{title} is in {ours} in {self.this}, but in {theirs} in {self.first}", warn)
