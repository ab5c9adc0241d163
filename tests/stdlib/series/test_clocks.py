"""Which channels are a table's time. The expected seconds come from Python's datetime, or from arithmetic."""

from datetime import datetime, timedelta

import numpy as np
import pytest
from support.tables import SAMPLES, read, read_file

from windlang import Table, WindlangError
from windlang.stdlib.series.time_base import time_channel, unrounded

MOMENTS = [datetime(2023, 12, 30, 22, 50) + timedelta(hours=13 * row, seconds=row) for row in range(130)]
SECONDS = [(moment - MOMENTS[0]).total_seconds() for moment in MOMENTS]


def times_of(**channels):
    return time_channel(Table.of((title, "", values) for title, values in channels.items())).tolist()


def written(layout):
    return [moment.strftime(layout) for moment in MOMENTS]


@pytest.mark.parametrize(
    "layout",
    [
        *("%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M:%S.%fZ", "%Y/%m/%d %H:%M:%S +0100", "%Y%m%dT%H%M%S", "%Y%m%d_%H%M%S"),
        *(
            "%d/%m/%Y %H:%M:%S",
            "%m/%d/%Y %I:%M:%S %p",
            "%d.%m.%y %H:%M:%S CET",
            "%d-%m-%Y %H.%M.%S",
            "%y-%m-%d %H:%M:%S",
        ),
        *("%d-%b-%Y %H:%M:%S", "%b %d, %Y %H:%M:%S", "%a, %d %B %Y %H:%M:%S GMT", "%d%b%Y:%H:%M:%S"),
    ],
)
def test_stamps_under_any_title(layout):
    assert times_of(x=SECONDS, Recorded=written(layout)) == SECONDS


def test_stamps_without_padding_or_with_fractions():
    assert times_of(Time=["1/9/2024 9:05", "1/13/2024", "1/13/2024 0:00:01,25"]) == [0, 312_900, 312_901.25]


@pytest.mark.parametrize("zones", [("+02:00", "+01:00"), (" CEST", " CET"), ("-0400", "-0500"), (" UTC+1", "Z")])
def test_the_hour_that_comes_twice(zones):
    assert times_of(Time=[f"2024-10-27 02:50{zones[0]}", f"2024-10-27 02:00{zones[1]}"]) == [0, 600]


def test_a_time_that_is_spread_over_channels():
    assert times_of(Date=written("%d.%m.%Y"), Time=written("%H:%M:%S")) == SECONDS
    parts = {
        name.title(): [getattr(each, name) for each in MOMENTS]
        for name in ("year", "month", "day", "hour", "minute", "second")
    }
    assert times_of(**parts) == SECONDS
    assert times_of(Date=["2024-02-28", "2024-03-01"], Hour=[24, 1]) == [0, 90_000]
    assert times_of(Year=[2024, 2025], DOY=[366, 1], hhmm=[2350, 10]) == [0, 1200]


@pytest.mark.parametrize(("name", "step"), [("buoy.txt", 600), ("scada.csv", 14_400), ("mast.dat", 600)])
def test_the_times_of_the_samples(name, step):
    table, warnings = read_file(SAMPLES / name)
    assert (time_channel(table).tolist(), warnings) == ([step * row for row in range(len(table))], [])


def test_a_missing_stamp_is_a_missing_time():
    np.testing.assert_equal(times_of(Time=["NaT", "2024-01-01", "", "2024-01-02"]), [np.nan, 0, np.nan, 86_400])


def test_one_day_needs_no_order():
    assert times_of(Time=["01/02/2024 10:00", "01/02/2024 10:10"]) == [0, 600]


@pytest.mark.parametrize(
    ("stamps", "message"),
    [
        (["01/02/2024 23:50", "02/02/2024 00:00"], "dayfirst="),
        (["01/01/20", "01/01/21"], "which part of '01/01/20' is the year"),
        (["13/01/2024", "01/13/2024"], "do not keep to one order"),
        (["2023-02-28", "2023-02-29"], "'2023-02-29' in row 2"),
        (["2024-01-01 10:00", "2024-01-01 10:61"], "no such time of day"),
        (["2024-01-01 10:00", "2024-01-01 10:10Z"], "others have none"),
        (["2024-01-01 10:00", "10:10"], "'10:10' in row 2"),
        (["morning", "noon"], "'morning' in row 1"),
    ],
)
def test_stamps_that_give_no_time(stamps, message):
    with pytest.raises(WindlangError, match=message):
        times_of(Time=stamps)


@pytest.mark.parametrize(
    ("title", "cells", "step", "guess"),
    [
        ("timestamp", (1741000000000, 1741000000250), 0.25, "Unix milliseconds"),
        ("time", (1741000000000000, 1741000000250000), 0.25, "Unix microseconds"),
        ("Time", (1741000000 * 10**9, 1741000002 * 10**9), 2, "Unix nanoseconds"),
        ("Timestamp", (202402292350, 202403010000), 600, "YYYYMMDDhhmm"),
        ("epoch", (1741000000, 1741000002), 2, "Unix seconds"),
        ("Date", (20240229, 20240301), 86_400, "YYYYMMDD"),
        ("DateTime", (45351.5, 45351.75), 21_600, "a spreadsheet's count of days"),
        ("Time", (739311, 739311 + 1 / 144), 600, "MATLAB's count of days"),
        ("Time", ("23:59:59", "00:00:01"), 2, "passing midnight"),
        ("Time", ("10:00", "10:10"), 600, "hours and minutes"),
    ],
)
def test_what_is_guessed_is_said_until_it_is_confirmed(tmp_path, title, cells, step, guess):
    content = f"{title},x\n{cells[0]},1\n{cells[1]},2\n"
    table, warnings = read(tmp_path, content)
    assert time_channel(table) == pytest.approx([0, step], rel=1e-6)
    assert warnings[0][0].endswith(guess)
    confirmed, warnings = read(tmp_path, content, time=title)
    assert (np.diff(time_channel(confirmed)), warnings) == (np.diff(time_channel(table)), [])


@pytest.mark.parametrize(("cells", "step"), [((1040, 1050, 1100, 1110), 600), ((105958, 105959, 110000, 110001), 1)])
def test_a_time_of_day_without_its_colons(tmp_path, cells, step):
    table, warnings = read(tmp_path, "Time,x\n" + "".join(f"{cell},1.5\n" for cell in cells))
    assert (time_channel(table).tolist(), "is taken as hhmm" in warnings[0][0]) == ([0, step, 2 * step, 3 * step], True)


@pytest.mark.parametrize("cells", [(1741000000, 1741000001), (45351.5, 45351.51), (0, 1)])
def test_seconds_stay_seconds(tmp_path, cells):
    table, warnings = read(tmp_path, f"Time,x\n{cells[0]},1\n{cells[1]},2\n")
    assert (tuple(time_channel(table)), warnings) == (cells, [])


def test_times_that_were_packed_into_levels_are_made_even():
    true = np.arange(4000) * 0.0125
    level = 0.0125 / 2.73
    assert unrounded(np.rint(true / level) * level) == pytest.approx(true, abs=1e-5)
    jittered = true + np.random.default_rng(0).uniform(-0.002, 0.002, len(true))
    assert unrounded(jittered) is jittered
