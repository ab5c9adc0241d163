"""National Instruments' TDMS files, through npTDMS. A table is the channels of one group that were sampled together."""

import logging
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from windlang.stdlib.errors import listed
from windlang.stdlib.formats.tables.headings import bare_units, heading_parts
from windlang.stdlib.formats.tables.request import Request, extra
from windlang.stdlib.formats.tables.typed_columns import column_of
from windlang.stdlib.series.clocks import find_clock
from windlang.stdlib.table import Table

_KIND = "a TDMS file"


def read_tdms(request: Request) -> Table:
    nptdms = extra("nptdms", _KIND, request.path)
    with request.through_library(_KIND), _log_as_warnings(request), request.path.open("rb") as file:
        groups = {group.name: [*filter(len, group.channels())] for group in nptdms.TdmsFile.read(file).groups()}
        name, wanted = _pick({name: channels for name, channels in groups.items() if channels}, request)
        request.note(f"TDMS, group {name}")
        sampling = _sampling(wanted) if wanted else Counter(map(_sampling, groups[name])).most_common(1)[0][0]
        channels = [each for each in groups[name] if _sampling(each) == sampling and each.dtype.kind in "fiubOM"]
        if not wanted and (others := [each.name for each in groups[name] if each not in channels]):
            message = f"these channels were sampled otherwise or are complex, and are left out: {listed(others)}"
            request.warn(message, f'read them apart: sheet="{name}/{others[0]}"')
        table = Table.of(column_of(*_heading(each), each[:], request) for each in channels)
        rows, step, start = sampling
        if step is None or find_clock(table):
            return table
        return Table.of([("Time", "s", float(start) + float(step) * np.arange(rows)), *table.channels()])


def _pick(groups: dict[str, list[Any]], request: Request) -> tuple[str, Any]:
    """The group to read, and the channel of it that was named, if one was."""
    for name, channels in groups.items():
        for channel in channels:
            if request.options.sheet == f"{name}/{channel.name}":
                return name, channel
    return request.pick_sheet(list(groups), "group"), None


def _sampling(channel: Any) -> tuple[int, Any, Any]:
    """The rows, and for a waveform in time its step and its start in s."""
    facts = channel.properties
    in_time = facts.get("wf_xunit_string", "s") in ("s", "")
    return len(channel), facts.get("wf_increment") if in_time else None, facts.get("wf_start_offset", 0.0)


def _heading(channel: Any) -> tuple[str, str]:
    units = channel.properties.get("unit_string") or channel.properties.get("NI_UnitDescription")
    return (channel.name, bare_units(str(units))) if units else heading_parts(channel.name)


@contextmanager
def _log_as_warnings(request: Request) -> Iterator[None]:
    """npTDMS tells of a file that was cut short only in its log, which it prints."""
    loggers = [logging.getLogger(name) for name in list(logging.root.manager.loggerDict) if name.startswith("nptdms.")]
    messages: list[str] = []

    def keep(record: logging.LogRecord) -> bool:
        if record.levelno >= logging.WARNING:
            messages.append(record.getMessage())
        return False

    for logger in loggers:
        logger.addFilter(keep)
    try:
        yield
    finally:
        for logger in loggers:
            logger.removeFilter(keep)
    for message in dict.fromkeys(messages):
        request.warn(f"this TDMS file may be incomplete: {message}")
