"""What a dry run read each line as. An editor names the bare values by it."""

from collections.abc import Sequence
from typing import NamedTuple

from windlang.lang.source import Span
from windlang.runtime.declare.parameters import Parameter


class Reading(NamedTuple):
    """A line can have several: one when it is reached, and one for each group of values that is taken from it."""

    line: Span
    what: str = ""  # the line's purpose in words
    parameters: Sequence[Parameter] = ()
    values: Sequence[Span] = ()  # in the order of the parameters; the rest of the line is a remark
