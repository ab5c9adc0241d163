"""Reads time stamps as loggers and spreadsheets write them.

Stamps that differ only in their digits share an outline, such as 00/00/0000 00:00. Each outline is matched once, and
its fields are then cut from all its rows at a time.
"""

import re
from functools import cache
from itertools import islice
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Bools, Floats, Ints
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.table import Column

DAY = 86_400.0  # s
_NO_STAMP = frozenset(("", "-", "--", "NAT", "NAN", "NA", "N/A", "#N/A", "NULL", "NONE"))

_LONGEST = 64
# In English, German, the Nordic languages, Dutch, French and Spanish, by their first letters.
_MONTHS = ["JAN|ENE", "FEB|F[EÉ]V", "M[AÄ]R|MRZ|MRT", "APR|AVR|ABR", "MA[YIJ]|MEI", "JUN|JUIN", "JUL|JUIL"]
_MONTHS += ["AUG|AO[UÛ]|AGO", "SEP", "O[CK]T", "NOV", "D[EÉ][CZS]|DIC"]
_NAME = rf"(?P<name>(?:{'|'.join(_MONTHS)})[A-ZÉÛ]*+)\.?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_DATES = (
    r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
    r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)(?=[T _]\d)",
    rf"(?P<first>\d\d?)(?P<mark>[-/.]) ?(?P<middle>\d\d?)(?P=mark) ?{_YEAR}",
    rf"(?P<day>\d\d?)[-/. ]*+{_NAME}[-/, ]*+{_YEAR}",
    rf"{_NAME}[-/ ]*+(?P<day>\d\d?)[-/, ]++{_YEAR}",
    rf"(?P<year>\d{{4}})[-/ ]{_NAME}[-/ ](?P<day>\d\d?)",
)
_WEEKDAY = r"(?:(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*+,? )?"
_SECOND = r"(?P<second>\d\d)(?:[.,:](?P<fraction>\d++))?"
_HALF_AND_ZONE = (
    r" ?(?P<half>[AP]\.?M\.?)? ?(?P<zone>Z|[A-Z]{3,4})? ?"
    r"(?:(?P<sign>[-+])(?P<zone_hours>\d\d?)(?::?(?P<zone_minutes>\d\d))?)?"
)
_AFTER_DATE = rf"(?:(?:[T_:]|,? ++(?:- )?|-)(?P<hour>\d\d?)(?:[:.-]?(?P<minute>\d\d)(?:[:.-]?{_SECOND})?)?)?"
_DATED = [f"{_WEEKDAY}{date}{_AFTER_DATE}{_HALF_AND_ZONE}" for date in _DATES]
_UNDATED = [
    rf"(?:(?P<days>\d{{1,5}}) DAYS?,? )?(?P<hour>\d{{1,4}}):(?P<minute>\d\d)(?::{_SECOND})?{_HALF_AND_ZONE}",
    r"(?P<minute>\d\d?):(?P<second>\d\d)[.,](?P<fraction>\d++)",
]
# Hours east of UTC. Stamps that all name one zone need none of these.
_ZONES = {"Z": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "BST": 1, "CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2}
_ZONES |= {"EET": 2, "EEST": 3, "EST": -5, "EDT": -4, "CST": -6, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7}
_OPENS_LIKE_ONE = re.compile(r"\d{1,4}[-/.: ]|\d\d?[A-Za-z]{3}|\d{8}[T _]|[^\W\d]{3,9}[-/,. ]")
_DATE_FIELDS = ("year", "month", "day", "first", "middle", "days")
_CLOCK_FIELDS = ("hour", "minute", "second", "fraction", "zone_hours", "zone_minutes")
_ORDER_HINT = "give dayfirst=TRUE or dayfirst=FALSE where the file is read"


class Stamps(NamedTuple):
    seconds: Floats  # since the first, and NaN where a row has no stamp
    how: str  # in words, how they were read
    guess: str = ""  # what had to be assumed


def is_stamp(text: str) -> bool:
    """Whether text is laid out as a date, a time of day, or both."""
    return _OPENS_LIKE_ONE.match(text) is not None and _match(text) is not None


def has_date(text: str) -> bool:
    match = _match(text)
    return match is not None and "year" in match.re.groupindex


def has_clock(text: str) -> bool:
    match = _match(text)
    return match is not None and bool(match.groupdict().get("hour") or match["minute"])


def first_stamp(cells: Column) -> str:
    """The first stamp, if the cells open with stamps. Missing ones and a few stray headings may stand before it."""
    filled = (cell for cell in map(str, cells) if cell.strip().upper() not in _NO_STAMP)
    return next(filter(is_stamp, islice(filled, 4)), "")


def read_stamps(stamps: Column) -> Stamps:
    """The whole column settles whether the day or the month comes first. If it cannot, that is an error."""
    fields = _Fields(stamps)
    if not fields.present.any():
        return Stamps(np.full(len(stamps), np.nan), "no stamps")
    clock = fields.clock()
    if not fields.dated:
        return _undated(fields, clock)
    days, how = _days(fields)
    return Stamps(_since_first(days * DAY, fields.present) + _since_first(clock, fields.present), how)


def with_iso_dates(stamps: Column, *, dayfirst: bool) -> Column:
    """Stamps with dates such as 01/02/2024 written as 2024-02-01, so that nothing can mistake their order again."""
    from datetime import date

    @cache
    def rewritten(first: str, middle: str, year: str) -> str:
        day, month = (first, middle) if dayfirst else (middle, first)
        return date(int(_full_years(np.array(int(year)))), int(month), int(day)).isoformat()

    pattern, found = re.compile(_DATES[2] + r"(?!\d)"), stamps.tolist()
    for row, stamp in enumerate(found):
        if match := pattern.search(stamp):
            try:
                day = rewritten(match["first"], match["middle"], match["year"])
            except ValueError:
                message = f"{stamp[:40]!r} in row {row + 1} is no date with the {'day' if dayfirst else 'month'} first"
                raise WindlangError(message, argument="dayfirst") from None
            found[row] = day + stamp[match.end() :]
    return np.array(found, str)


def days_of(year: Floats, month: Floats, day: Floats) -> Floats:
    """Days since 1970, and NaN for a date that does not exist. Years of two digits run from 1969 to 2068."""
    with np.errstate(invalid="ignore"):
        valid = (year >= 0) & (year <= 9999) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
        valid &= (year % 1 == 0) & (month % 1 == 0)
    months = np.where(valid, (_full_years(year) - 1970) * 12 + month - 1, 0).astype(np.int64)
    start, end = ((months + later).astype("M8[M]").astype("M8[D]").astype(np.int64) for later in (0, 1))
    return np.where(valid & (day < end - start + 1), start + day - 1, np.nan)


class _Fields:
    """The numbers in each row's stamp. A field that a stamp lacks is 0."""

    def __init__(self, stamps: Column) -> None:
        self._stamps = stamps
        self.values = {name: np.zeros(len(stamps)) for name in (*_DATE_FIELDS, *_CLOCK_FIELDS)}
        self.present, self.unordered = np.zeros((2, len(stamps)), bool)
        self.matches: list[re.Match[str]] = []
        self._zones: list[tuple[str, Ints]] = []
        self.dated = False
        if not len(stamps):
            return
        text = stamps.astype(f"U{min(int(np.strings.str_len(stamps).max()), _LONGEST) + 1}")
        codes = text.view(np.uint32).reshape(len(text), -1)
        digits = codes - ord("0")
        outlines = np.where(digits < 10, ord("0"), codes).view(text.dtype).ravel()
        if (outlines == outlines[0]).all():
            groups = [np.arange(len(text))]
        else:
            order = np.argsort(outlines, kind="stable")
            groups = np.split(order, np.flatnonzero(outlines[order][1:] != outlines[order][:-1]) + 1)
        for rows in sorted(groups, key=lambda rows: int(rows[0])):
            if outlines[rows[0]].strip().upper() not in _NO_STAMP:
                self._cut(str(outlines[rows[0]]), rows, digits[rows])

    def error(self, rows: Bools | int, why: str = "") -> WindlangError:
        row = rows if isinstance(rows, int) else int(np.argmax(rows))
        hint = why or "stamps look like 2024-02-01 13:50:00 or 25/03/2024 13:50; for others give the step: time=600"
        message = f"cannot tell the time from {str(self._stamps[row])[:40]!r} in row {row + 1}"
        return WindlangError(message, hint, argument="time")

    def stamp(self, row: int) -> str:
        return str(self._stamps[row])

    def clock(self) -> Floats:
        """Seconds since midnight, in UTC where the stamps have a zone."""
        hour, minute, second, fraction, zone_hours, zone_minutes = (self.values[name] for name in _CLOCK_FIELDS)
        if (wrong := (minute > 59) | (second > 60) | (self.dated & (hour > 24))).any():
            raise self.error(wrong, "there is no such time of day")
        if len({zone for zone, _ in self._zones}) > 1:
            zone_hours = zone_hours.copy()
            for zone, rows in self._zones:
                if zone not in _ZONES:
                    unzoned = "some stamps have a zone, and others have none"
                    raise self.error(int(rows[0]), "write zones as offsets, such as +01:00" if zone else unzoned)
                zone_hours[rows] += _ZONES[zone]
        return 3600 * (hour - zone_hours) + 60 * (minute - zone_minutes) + second + fraction

    def _cut(self, outline: str, rows: Ints, digits: Column) -> None:
        match = _match(outline)
        if match is None or (self.matches and self.dated != ("year" in match.re.groupindex)):
            raise self.error(int(rows[0]))
        found = match.groupdict()
        self.matches.append(match)
        self.dated, self.present[rows], self.unordered[rows] = "year" in found, True, "first" in found
        for name, values in self.values.items():
            if found.get(name):
                start, end = match.span(name)
                whole = digits[:, start:end] @ 10.0 ** np.arange(end - start - 1, -1, -1)
                scale = 10.0 ** (end - start) if name == "fraction" else 1
                values[rows] = whole / (-1 if "zone" in name and found["sign"] == "-" else scale)
        if found.get("name"):
            named = (number for number, month in enumerate(_MONTHS, 1) if re.match(month, match["name"], re.I))
            self.values["month"][rows] = next(named)
        if found.get("half"):
            self.values["hour"][rows] = self.values["hour"][rows] % 12 + 12 * (match["half"][0] in "Pp")
        self._zones.append(((found.get("zone") or ("UTC" if found.get("sign") else "")).upper(), rows))


def _match(text: str) -> re.Match[str] | None:
    if len(text) > _LONGEST:
        return None
    return next(filter(None, (_compiled(pattern).fullmatch(text) for pattern in (*_DATED, *_UNDATED))), None)


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    """On first use, since most files have no stamps. Only ASCII digits will do."""
    return re.compile(" *+" + pattern.replace(r"\d", "[0-9]") + " *+", re.IGNORECASE)


def _days(fields: _Fields) -> tuple[Floats, str]:
    year, month, day, first, middle = (fields.values[name] for name in _DATE_FIELDS[:5])
    plain, unordered, present = days_of(year, month, day), fields.unordered, fields.present
    orders = {"stamps": plain}
    if unordered.any():
        dates = {
            "stamps with the day first": (year, middle, first),
            "stamps with the month first": (year, first, middle),
        }
        if _year_comes_first(fields):
            dates = {"stamps with the year first": (first, middle, year)}
        orders = {how: np.where(unordered, days_of(*date), plain) for how, date in dates.items()}
    possible = [(days, how) for how, days in orders.items() if not np.isnan(days[present]).any()]
    if not possible:
        row = max(int(np.argmax(np.isnan(days) & present)) for days in orders.values())
        raise fields.error(row, "there is no such date, or the stamps do not keep to one order of day and month")
    if len(possible) == 1:
        return possible[0]
    differ = present & (_since_first(possible[0][0], present) != _since_first(possible[1][0], present))
    if differ.any():
        stamp = fields.stamp(int(np.argmax(differ)))
        message = f"cannot tell the time from {stamp!r}, as no stamp shows whether the day or the month comes first"
        raise WindlangError(message, _ORDER_HINT)
    return possible[0][0], "stamps whose order of day and month makes no difference"


def _year_comes_first(fields: _Fields) -> bool:
    """Whether a date such as 24-03-01 starts with its year. It does if its last field is the one that counts days."""
    first, last = (fields.values[name][fields.unordered] for name in ("first", "year"))
    if last.max() > 31:
        return False
    changes = np.count_nonzero(np.diff(last))
    counts_days = changes > np.count_nonzero(np.diff(first))
    if counts_days and changes == len(last) - 1:
        stamp = fields.stamp(int(np.argmax(fields.unordered)))
        hint = f"if it is last, {_ORDER_HINT}; if it is first, write it with four digits"
        raise WindlangError(f"no stamp shows which part of {stamp!r} is the year", hint)
    return bool(counts_days or first.max() > 31)


def _undated(fields: _Fields, clock: Floats) -> Stamps:
    present, guess = fields.present, ""
    clock = clock + DAY * fields.values["days"]
    midnights = np.diff(clock[present], prepend=clock[present][0]) < -DAY / 2
    if midnights.any() and fields.values["hour"].max() <= 24:
        clock[present] += DAY * np.cumsum(midnights)
        guess = "the stamps have no date, so each step back of over 12 hours is taken as passing midnight"
    elif not any(match["second"] or match.groupdict().get("half") for match in fields.matches):
        guess = f"stamps such as {fields.stamp(int(np.argmax(present)))} are taken as hours and minutes"
    return Stamps(_since_first(clock, present), "times of day", guess)


def _since_first(values: Floats, present: Bools) -> Floats:
    return np.where(present, values - values[np.argmax(present)], np.nan)


def _full_years(year: Floats) -> Floats:
    return np.where(year < 69, year + 2000, np.where(year < 100, year + 1900, year))
