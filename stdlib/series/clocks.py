"""Which channels of a table tell its time, and how their values become seconds."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.series.stamps import DAY, Stamps, days_of, first_stamp, has_clock, has_date, read_stamps
from windlang.stdlib.table import Column, Table
from windlang.stdlib.units.conversion import label_conversion

_TIME_TITLE = re.compile(
    r"(?i:(?:(?:unix|epoch|posix|utc|elapsed)[ _]?)?(?:time(?:[ _]?stamp)?|date[ _/]?time)|unix|zeit(?:stempel)?|tid"
    r"|temps|tiempo)(?:[ _](\w+))?|t"
)
_DATE_TITLE = re.compile(r"(?i)dat[eou]|stamp|stempel")
_TITLES_OF_DATES = ("date", "datum", "datenum", "epoch", "ts")  # which are the time only if the values are dates
_NOT_A_UNIT = re.compile(r"(?i)|utc|gmt|ts|unix|epoch|posix|[ymdhs]{6,14}")
# The titles of a date that is spread over channels. NDBC's MM is the month, and its mm the minute.
_PARTS = {
    "year": "(?i:#?(?:year|yr|yy|yyyy|jahr))",
    "month": "MM|(?i:month|mon?|monat)",
    "day": "(?i:day|dy|dd|tag)",
    "day of the year": "(?i:doy|jday|julian[ _]?day|day[ _]?of[ _]?year)",
    "hour": "(?i:hour|hr|hh|stunde)",
    "hhmm": "(?i:hhmm|hour[ _]?minute)",
    "minute": "mm|(?i:minute|min|mn|mi)",
    "second": "(?i:second|sec|ss|sekunde)",
}
_UNIX_YEARS = (6.3e8, 4.1e9)  # s, from 1990 to 2100
_SERIAL_DAYS = {"a spreadsheet's": (32_874, 73_051), "MATLAB's": (726_834, 767_011)}  # the same years
_ROWS_TO_TELL = 2000
_DIGIT_DATES = {8: "YYYYMMDD", 10: "YYYYMMDDhh", 12: "YYYYMMDDhhmm", 14: "YYYYMMDDhhmmss"}


class Clock(NamedTuple):
    numbers: tuple[int, ...]  # of the channels
    seconds: float  # in the unit of a channel that counts time, and 1 for stamps
    read: Callable[[], Stamps]
    may_guess: bool = False  # whether `read` can give a guess, so that reading a file need not parse all its stamps


def find_clock(table: Table) -> Clock | None:
    """The channels that `time=` named when the table was read, or else the first that its titles and values suggest."""
    if not table.timed_by:
        return next(_likely_clocks(table), None)
    if not all(len(table.matches(title)) == 1 for title in table.timed_by):
        return None
    return _named_clock(table, [table.number(title) for title in table.timed_by])


def seconds_in(units: str) -> float | None:
    """The seconds in a unit of time, or None for any other label."""
    found = label_conversion(units, "s") or label_conversion(units.lower(), "s")
    return found.factor if found else None


def _likely_clocks(table: Table) -> Iterator[Clock]:
    texts = [number for number, column in enumerate(table.columns, 1) if column.dtype.kind == "U"]
    stamps = {number: stamp for number in texts if (stamp := first_stamp(table[number]))}
    for number, (title, units) in enumerate(zip(table.titles, table.units, strict=True), 1):
        if match := _TIME_TITLE.fullmatch(title):
            if number in texts:
                yield _stamp_clock(table, number, stamps)
            elif clock := _counting_clock(table, number, units or match[1] or ""):
                yield clock
    if table.columns and 1 not in texts and seconds_in(table.units[0]) == 1:
        yield _counted(table, 1, "s", 1.0)
    dated = [number for number, stamp in stamps.items() if has_date(stamp)]
    for number in dated or stamps:
        clock = _stamp_clock(table, number, stamps)
        if rivals := [table.titles[other - 1] for other in dated or stamps if other not in clock.numbers]:
            guess = f"{table.titles[number - 1]} is taken as the time, though {rivals[0]} holds stamps too"
            clock = clock._replace(read=partial(_guessed, clock.read, guess), may_guess=True)
        yield clock
    parts = _parts(table)
    if "year" in parts and ({"month", "day"} <= set(parts) or "day of the year" in parts):
        yield Clock(tuple(parts.values()), 1.0, partial(_of_parts, table, parts))
    for number, title in enumerate(table.titles, 1):
        if table.columns[number - 1].dtype.kind == "f" and title.lower() in _TITLES_OF_DATES:
            yield from filter(None, [_calendar_number(table, number)])
            if len(table) and _UNIX_YEARS[0] < table[number][0] < _UNIX_YEARS[1]:
                yield _guessed_clock(table, number, "Unix seconds", 1.0, table[number])


def _named_clock(table: Table, numbers: Sequence[int]) -> Clock:
    texts = [number for number in numbers if table[number].dtype.kind != "f"]
    title, units = table.titles[numbers[0] - 1], table.units[numbers[0] - 1]
    if len(texts) == len(numbers) <= 2:
        return Clock(tuple(numbers), 1.0, partial(_of_stamps, table, numbers), may_guess=True)
    if len(numbers) == 1:
        if clock := _counting_clock(table, numbers[0], units):
            return clock
        hint = f'state its unit: time="{title} [s]"'
        raise WindlangError(f"{title} is in {units}, which is no unit of time", hint, argument="time")
    names = ["date"] if texts == [numbers[0]] else ["year", "month", "day"]
    names += ["hhmm"] if _parts(table).get("hhmm") == numbers[-1] else ["hour", "minute", "second"]
    if texts not in ([], [numbers[0]]) or not (2 if texts else 3) <= len(numbers) <= len(names):
        hint = (
            "name a date and a time of day; or the year, month, day, hour, minute and second, as far as there are any"
        )
        raise WindlangError("these channels make no time", hint, argument="time")
    return Clock(tuple(numbers), 1.0, partial(_of_parts, table, dict(zip(names, numbers, strict=False))))


def _stamp_clock(table: Table, number: int, stamps: dict[int, str]) -> Clock:
    """A channel of stamps, with the channels that complete it if it holds only dates or only times of day."""
    dates = [each for each, stamp in stamps.items() if not has_clock(stamp)]
    clocks = [each for each, stamp in stamps.items() if not has_date(stamp)]
    numbers = [number]
    if dates and clocks and number in dates + clocks:
        numbers = [min(among, key=lambda each: abs(each - number)) for among in (dates, clocks)]
    elif number in dates and {"hour", "hhmm"} & set(parts := _parts(table)):
        parts = {"date": number} | {name: parts[name] for name in list(_PARTS)[4:] if name in parts}
        return Clock(tuple(parts.values()), 1.0, partial(_of_parts, table, parts))
    return Clock(tuple(numbers), 1.0, partial(_of_stamps, table, numbers), may_guess=numbers[0] in clocks)


def _counting_clock(table: Table, number: int, units: str) -> Clock | None:
    if seconds := seconds_in(units):
        return _counted(table, number, units, seconds)
    if table.columns[number - 1].dtype.kind != "f" or not _NOT_A_UNIT.fullmatch(units):
        return None
    guessed = _calendar_number(table, number) or _time_of_day_number(table, number)
    return guessed or _counted(table, number, "s, for want of a unit", 1.0)


def _counted(table: Table, number: int, units: str, seconds: float) -> Clock:
    @np.errstate(over="ignore")
    def read() -> Stamps:
        return Stamps(table[number] if seconds == 1 else table[number] * seconds, f"in {units}")

    return Clock((number,), seconds, read)


def _calendar_number(table: Table, number: int) -> Clock | None:
    """Numbers without a unit whose size shows that they are dates, and so no seconds."""
    title, values, guessed = table.titles[number - 1], table[number], partial(_guessed_clock, table, number)
    if not len(values) or not (np.fmin.reduce(values) > 3e4 and np.fmax.reduce(values) < 1e19):
        return None
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    digits = len(f"{low:.0f}")
    if digits in _DIGIT_DATES and (times := _of_digits(values * 10.0 ** (14 - digits))) is not None:
        return guessed(_DIGIT_DATES[digits], 1.0, times)
    for name, seconds in (("milliseconds", 1e-3), ("microseconds", 1e-6), ("nanoseconds", 1e-9)):
        if _UNIX_YEARS[0] < low * seconds and high * seconds < _UNIX_YEARS[1]:
            return guessed(f"Unix {name}", seconds, values)
    for name, (first, last) in _SERIAL_DAYS.items():
        if first < low and high < last and (_DATE_TITLE.search(title) or _steps_by_minutes(values)):
            return guessed(f"{name} count of days", DAY, values)
    if low > _UNIX_YEARS[1]:
        return guessed("seconds, though it is too large for a date", 1.0, values)
    return None


@np.errstate(all="ignore")
def _time_of_day_number(table: Table, number: int) -> Clock | None:
    """Numbers such as 1050, 1100, 1110, which would leap wherever a minute or an hour is full if they were seconds."""
    values = table[number]
    steps = np.diff(values[:_ROWS_TO_TELL])
    if (
        len(steps) < 2
        or not (steps >= 40).any()
        or not ((values >= 0) & (values < 240_001) & (values % 100 < 60)).all()
    ):
        return None
    hours, rest = np.divmod(values, 10_000)
    times = 3600 * hours + 60 * (rest // 100) + rest % 100
    even = np.diff(times[:_ROWS_TO_TELL])
    if (rest >= 6000).any() or np.ptp(steps[steps > 0]) < 39 or np.ptp(even[steps > 0]) > 1e-6:
        return None
    layout, seconds = ("hhmm", 60.0) if values.max() <= 2400 else ("hhmmss", 1.0)
    return _guessed_clock(table, number, layout, seconds, times)


def _guessed_clock(table: Table, number: int, how: str, seconds: float, counts: Floats) -> Clock:
    times = (counts - counts[np.argmax(~np.isnan(counts))]) * seconds
    # A count of days has too few digits for fractions of a millisecond.
    found = Stamps(times.round(3) if seconds == DAY else times, how, f"{table.titles[number - 1]} is taken as {how}")
    return Clock((number,), seconds, lambda: found, may_guess=True)


def _steps_by_minutes(days: Floats) -> bool:
    """Whether steps such as 0.006944 are a logger's period in days. As seconds they would be a round number."""
    step = float(np.median(np.diff(days[~np.isnan(days)][:100]))) if np.count_nonzero(~np.isnan(days)) > 1 else 0.0
    return any(abs(step * 1440 / minutes - 1) < 2e-3 for minutes in (1, 5, 10, 15, 30, 60))


def _of_digits(values: Floats) -> Floats | None:
    """The seconds of numbers that spell YYYYMMDDhhmmss, if all do."""
    year, (month, day, hour, minute, second) = values // 1e10, (values // 100.0**n % 100 for n in range(4, -1, -1))
    times: Floats = days_of(year, month, day) * DAY + 3600 * hour + 60 * minute + second
    valid = ~np.isnan(times) & (year >= 1900) & (year <= 2100) & (hour <= 24) & (minute < 60) & (second < 60)
    return times if (valid | np.isnan(values)).all() else None


def _parts(table: Table) -> dict[str, int]:
    found: dict[str, int] = {}
    for number, (title, units, values) in enumerate(table.channels(), 1):
        named = (name for name, titles in _PARTS.items() if re.fullmatch(titles, title))
        name = "hhmm" if units.lower() == "hhmm" else next(named, "")
        if name and values.dtype.kind == "f":
            found.setdefault(name, number)
    # A minimum is no minute, and a channel in hhmm beside the hour is the time of something else, such as a gust.
    unused = ["hhmm"] if "hour" in found else ["minute"] if "hhmm" in found else ["minute", "second"]
    unused += ["day of the year"] if {"month", "day"} <= set(found) else ["month", "day"]
    if "minute" in found and not np.isin(table[found["minute"]][:100], [*range(60)]).any():
        unused.append("minute")
    return {name: number for name, number in found.items() if name not in unused}


@np.errstate(all="ignore")
def _of_parts(table: Table, parts: dict[str, int]) -> Stamps:
    values = {name: table[number] for name, number in parts.items()}
    zero = np.zeros(len(table))
    hour, minute = (
        np.divmod(values["hhmm"], 100) if "hhmm" in values else (values.get(n, zero) for n in ("hour", "minute"))
    )
    second = values.get("second", zero)
    if "date" in values:
        days = read_stamps(values.pop("date")).seconds / DAY
        values["date"] = days
    elif "day of the year" in values:
        days = days_of(values["year"], zero + 1, zero + 1) + values["day of the year"] - 1
    else:
        days = days_of(values["year"], values["month"], values["day"])
    present = ~np.isnan([*values.values()]).any(axis=0)
    valid = np.isfinite(days) & (hour >= 0) & (hour <= 24) & (minute >= 0) & (minute < 60) & (abs(second - 30) < 31)
    if (wrong := present & ~valid).any():
        row = int(np.argmax(wrong))
        listed = ", ".join(f"{table.titles[number - 1]} {table[number][row]}" for number in parts.values())
        hint = 'name the right channels where the file is read: time=["Year", "Month", "Day", "Hour"]'
        raise WindlangError(f"row {row + 1} has no such time as {listed}", hint, argument="time")
    times = days * DAY + 3600 * hour + 60 * minute + second
    return Stamps(times - times[np.argmax(present)] if len(times) else times, f"as {', '.join(parts)}")


def _of_stamps(table: Table, numbers: Sequence[int]) -> Stamps:
    stamps: Column = table[numbers[0]]
    if len(numbers) > 1:
        clock = table[numbers[1]]
        has_digits = (np.strings.find(clock, ":") >= 0) & (np.strings.str_len(stamps) > 5)
        stamps = np.where(has_digits, np.strings.add(np.strings.add(stamps, " "), clock), "")
    found = read_stamps(stamps)
    states_layout = table.units[numbers[0] - 1].lower() == "hh:mm" and "midnight" not in found.guess
    return found._replace(guess="") if states_layout else found


def _guessed(read: Callable[[], Stamps], guess: str) -> Stamps:
    return read()._replace(guess=guess)
