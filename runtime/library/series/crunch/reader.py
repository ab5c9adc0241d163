"""Reads a job file of Crunch 2.8x to 3.x, up to the stages that make channels. Values go by Crunch's names."""

from functools import partial
from typing import NamedTuple

import numpy as np

from windlang.lang import nodes
from windlang.runtime.declare.parameters import Code, FileName, Flag, Number, Text, Whole
from windlang.runtime.evaluate.compiler import Dialect
from windlang.runtime.evaluate.context import Context
from windlang.runtime.evaluate.formula import Calculation, Equation, Formula
from windlang.runtime.library.series.crunch import analysis_sections
from windlang.runtime.library.series.crunch.job_lines import Lines, Reference
from windlang.runtime.places import placed
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.crunch import job
from windlang.stdlib.errors import Location, Warn, WindlangError
from windlang.stdlib.formats.common.fortran import NumberFormat, parse_format
from windlang.stdlib.table import Table
from windlang.stdlib.units.conversion import same_unit

_LONGEST_TITLE = 10
_NARROWEST_FIXED_FORMAT = 11


class JobFile(NamedTuple):
    job: job.Job
    echo: bool
    layout_is_sound: bool  # whether data files can be read by it, whatever faults come later
    files: tuple[tuple[str, Location], ...]
    added: int  # channels beyond the inputs
    rose_places: tuple[Location, ...]


class JobReader:
    """One method a section. A section with a fault gives what it can, and `lines.errors` holds the fault."""

    def __init__(self, workspace: Workspace, lines: Lines) -> None:
        self._workspace = workspace
        self._lines = lines
        self._added = 0  # channels that the stages read so far have made
        self._rose_places: list[Location] = []
        # Crunch never reads the version in the banner, so the shape tells: in 2.x lines 2 to 6 start with numbers.
        self._old = all(row.values and isinstance(row.values[0], nodes.Number) for row in lines.rows.rows[1:4:2])

    def read(self) -> JobFile:
        lines, echo = self._lines, False
        lines.skip("a title")
        if self._old:
            layout = self._layout()
            options = self._options()
        else:
            lines.skip("the job options", 2)
            echo = lines.value(Flag("Echo"), False)
            options = self._options()
            layout = self._layout()
        layout = self._channels(layout)
        layout_is_sound = not lines.errors
        filtering = self._filter()
        calculated = self._calculated(has_units=bool(layout.inputs or layout.unit_row or layout.binary))
        moving_averages = self._moving_averages()
        timed_from_start = filtering.channels or (layout.window and not layout.binary)
        before_time = 0 if timed_from_start else len(calculated.headings) if moving_averages else None
        time, wind = self._time_and_wind(before_time)
        roses = self._roses()
        azimuth_averages = self._azimuth_averages()
        crosstalk = self._crosstalk()
        fitted_peaks = lines.channel_list("PF_Cols", self._open("NumPFCols"), None)
        peak_lists = analysis_sections.peak_lists(lines, self._open("NumPLCh"))
        pmfs = analysis_sections.pmfs(lines, self._open("NumPMF"), self._workspace.limits)
        rainflow = analysis_sections.rainflow(lines, self._open("NumRFCols"), self._workspace.limits, old=self._old)
        extremes = analysis_sections.extreme_groups(lines, self._open("NumEEGrps"))
        summaries = lines.channel_list("SF_Cols", self._open("NumSFCols"), None)
        extrapolations = analysis_sections.extrapolations(lines, self._open("NumESCols"))
        files = self._files()
        read = job.Job(
            options=options,
            layout=layout,
            filter=filtering,
            calculated=calculated,
            moving_averages=moving_averages,
            time=time,
            wind=wind,
            roses=roses,
            azimuth_averages=azimuth_averages,
            crosstalk=crosstalk,
            fitted_peaks=fitted_peaks,
            peak_lists=peak_lists,
            pmfs=pmfs,
            pmf_suffix="pdf" if self._old else "pmf",
            rainflow=rainflow,
            extremes=extremes,
            summaries=summaries,
            extrapolations=extrapolations,
            highest_channel=max((reference.number for reference in lines.references), default=0),
            inputs=tuple(each.heading for each in layout.inputs),
            pictures=self._workspace.settings.plots,
        )
        self._check_together(read)
        return JobFile(read, echo, layout_is_sound, files, self._added, tuple(self._rose_places))

    def _divider(self) -> None:
        self._lines.skip("a divider", 0 if self._old else 1)

    def _open(self, count: str) -> int:
        """Start a section, and give its count."""
        self._divider()
        return self._lines.count(count)

    def _options(self) -> job.Options:
        lines = self._lines
        statistics, modified_data, tabs = (
            lines.value(Flag(name), True) for name in ("Out_Stats", "Out_Data", "TabDelim")
        )
        number_format = NumberFormat("ES", 12, 5)
        with lines.noting():
            (typed,) = lines.take(Text("RealFmt"))
            with placed(lines.field("RealFmt").span):
                number_format = parse_format(typed)
        if not tabs and number_format.width < _NARROWEST_FIXED_FORMAT:
            message = f"without tabs the format must be at least {_NARROWEST_FIXED_FORMAT} wide, to hold the titles"
            lines.refuse("RealFmt", message, "widen it, or set TabDelim to True")
        if not lines.value(Flag("Aggregate"), False):
            lines.skip("AggRoot")
            return job.Options(statistics, modified_data, tabs, number_format, None)
        return job.Options(statistics, modified_data, tabs, number_format, lines.value(Text("AggRoot"), "").strip())

    def _layout(self) -> job.Layout:
        lines = self._lines
        self._divider()
        row = lines.rows.peek()
        has_flag = not self._old and row and row.values and not isinstance(row.values[0], nodes.Number)  # from 3.01 on
        binary = lines.value(Flag("FASTbin"), False) if has_flag else False
        if binary:
            lines.skip("the row settings", 4)
            title_row = unit_row = first_data_row = records = 0
        else:
            title_row, unit_row = (lines.value(Whole(name, at_least=0), 0) for name in ("CTRow", "CURow"))
            lowest = max(title_row, unit_row) + 1
            first_data_row = lines.value(Whole("FDRow", at_least=0), lowest) or 1
            if first_data_row < lowest:
                lines.refuse("FDRow", f"the first row of data must be below the titles and units, so at least {lowest}")
            records = lines.value(Whole("NumRecs", at_least=0), 0)
        window = None
        with lines.noting():
            window = analysis_sections.limits_of(
                lines, "TEnd", *lines.take(Number("TStart", unit="s"), Number("TEnd", unit="s"))
            )
        if window and records:
            message = f"NumRecs is given too, so only the window's first {records} records are taken"
            self._workspace.warn(message, "set NumRecs to 0 to take the whole window", lines.location("NumRecs"))
        return job.Layout(binary, title_row, unit_row, first_data_row, records, window)

    def _channels(self, layout: job.Layout) -> job.Layout:
        lines = self._lines
        columns = self._open("NumInCols")
        if not columns:
            lines.skip("NumCols and the heading of the channels", 2)
            return layout
        count = lines.count("NumCols")
        if not count:
            lines.refuse("NumCols", "the job uses no channels", "set NumInCols to 0 to take every column as it is")
        lines.skip("the heading of the channels")

        def read() -> job.Input:
            with lines.noting():
                column = Whole("OrigChan", at_least=1, at_most=columns, about="it is a column of the data files")
                title, units, *rest = lines.take(
                    Text("Title"), Text("Units"), column, Number("Scale"), Number("Offset")
                )
                return job.Input(job.Heading(self._cut("Title", title), self._cut("Units", units)), *rest)
            return job.Input(job.Heading("", ""), 1, 1, 0)  # keeps the numbers of the channels after it

        return layout._replace(columns=columns, inputs=lines.each(count, read))

    def _cut(self, name: str, text: str, longest: int = _LONGEST_TITLE) -> str:
        text = " ".join(text.strip().split("\t"))
        if len(text) > longest:
            message = f"this is cut to {longest} characters, as in Crunch: {text[:longest]}"
            self._workspace.warn(message, location=self._lines.location(name))
        return text[:longest].rstrip()

    def _filter(self) -> job.Filter:
        lines = self._lines
        count = self._open("NumFilt")
        channels = lines.channel_list("FiltCols", count, 0)
        kind = lines.value(Code("FiltType", job.FilterType), None, ignored=not count)
        high_pass, low_pass = (
            lines.value(Number(name, unit="Hz", at_least=0), None, ignored=kind in (None, unused_by))
            for name, unused_by in (("LoCut", job.FilterType.LOW_PASS), ("HiCut", job.FilterType.HIGH_PASS))
        )
        if low_pass is not None and low_pass <= (high_pass or 0):
            lines.refuse("HiCut", f"HiCut must be above {high_pass or 0:g} Hz, or nothing passes the filter")
        return job.Filter(channels, low_pass, high_pass)

    def _calculated(self, *, has_units: bool) -> job.Calculated:
        lines = self._lines
        count = self._open("NumCChan")
        seed = lines.value(Whole("Seed"), 0, ignored=not count)
        lines.skip("the heading of the calculated channels")

        def read() -> Equation:
            before, self._added = self._added, self._added + 1
            title, *units, _ = lines.take(Text("Title"), *[Text("Units")] * has_units, Text("Equation"))
            formula = self._formula(has_units=has_units)
            numbers = [int(name[1:]) for name in formula.inputs if name[1:].isdigit()]
            lines.references += [Reference(number, before, lines.location("Equation")) for number in numbers]
            return Equation(self._cut("Title", title), self._cut("Units", "".join(units)), formula)

        equations = lines.each(count, read)
        headings = tuple(job.Heading(title, units) for title, units, _ in equations)
        return job.Calculated(headings, partial(_calculate, Calculation(equations), seed % 2**32))

    def _formula(self, *, has_units: bool) -> Formula:
        lines = self._lines
        field = lines.field("Equation")
        rest = field.span.source.text[field.span.end : lines.rows.span.end].lstrip()
        quoted = isinstance(field, nodes.Word) and field.quoted
        if not has_units and rest.startswith(('"', "'")):
            raise lines.error("Equation", "these files have no units, so a row has only a title and an equation")
        if not quoted and rest.startswith(tuple("+-*/^(,")):
            raise lines.error("Equation", "an equation with blanks or commas needs quotes round it")
        return Formula(field.span.inside if quoted else field.span, Dialect.CRUNCH, self._workspace.limits)

    def _moving_averages(self) -> tuple[job.MovingAverage, ...]:
        lines = self._lines
        count = self._open("NumMA")
        lines.skip("the heading of the moving averages")

        def read() -> job.MovingAverage:
            before, self._added = self._added, self._added + 1
            period = Number("Period", unit="s", above=0)
            title, channel, seconds = lines.take(Text("Title"), analysis_sections.CHANNEL, period)
            return job.MovingAverage(self._cut("Title", title), lines.refer(channel, "Channel", before), seconds)

        return lines.each(count, read)

    def _time_and_wind(self, before_time: int | None) -> tuple[int, int]:
        """`before_time` is how many channels have been added when the time is first needed."""
        lines = self._lines
        self._divider()
        time = lines.value(Whole("TimeCol", at_least=0), 1)
        wind = lines.value(Whole("WS_Col", at_least=0), 0)
        return time and lines.refer(time, "TimeCol", before_time), wind and lines.refer(wind, "WS_Col", None)

    def _roses(self) -> tuple[job.Rose, ...]:
        lines, before = self._lines, self._added
        count = self._open("NumRoses")
        lines.skip("the heading of the load roses")

        def read() -> job.Rose:
            self._added += 99  # so that after a fault no later channel number is refused wrongly
            loads = (Whole(name, at_least=1) for name in ("Load0", "Load90"))
            title, load_0, load_90, sectors = lines.take(
                Text("Title"), *loads, Whole("Sectors", at_least=1, at_most=99)
            )
            self._added += sectors - 99
            self._rose_places.append(lines.location("Load90"))
            load_0, load_90 = lines.refer(load_0, "Load0", before), lines.refer(load_90, "Load90", before)
            return job.Rose(self._cut("Title", title, _LONGEST_TITLE - 2), load_0, load_90, sectors)

        return lines.each(count, read)

    def _azimuth_averages(self) -> job.AzimuthAverages:
        lines, before = self._lines, self._added
        count = self._open("NumAACols")
        channels = lines.channel_list("AA_Cols", count, before)
        if not count:
            lines.skip("the azimuth averages' settings", 3)
            return job.AzimuthAverages()
        self._added += 2 * count
        bins = analysis_sections.bins(lines, "NumAABins", 1, count, self._workspace.limits)
        azimuth = lines.refer(lines.value(Whole("AzimCol", at_least=1), 1), "AzimCol", before)
        return job.AzimuthAverages(channels, bins, azimuth, lines.value(Flag("Out_AA"), False))

    def _crosstalk(self) -> tuple[job.Crosstalk, ...]:
        lines = self._lines
        count = self._open("NumXT")
        lines.skip("the heading of the crosstalk pairs")

        def read() -> job.Crosstalk:
            pair = (Whole(name, at_least=1) for name in ("Channel1", "Channel2"))
            first, second, *matrix = lines.take(*pair, *map(Number, ("XT11", "XT12", "XT21", "XT22")))
            if first == second:
                raise lines.error("Channel2", "crosstalk is between two different channels")
            return job.Crosstalk(lines.refer(first, "Channel1", 0), lines.refer(second, "Channel2", 0), tuple(matrix))

        return lines.each(count, read)

    def _files(self) -> tuple[tuple[str, Location], ...]:
        lines = self._lines
        count = self._open("NumFiles")
        if not count:
            lines.refuse("NumFiles", "the job has no input files")
        files = lines.each(count, lambda: (lines.take(FileName("File"))[0].strip(), lines.location("File")))
        following = lines.rows.peek()
        if following and len(following.values) == 1 and "." in following.span.text.strip(". "):
            lines.skip("")
            message = f"NumFiles is {count}, so this file and any below it are not read"
            self._workspace.warn(message, location=lines.rows.location())
        return files

    def _check_together(self, read: job.Job) -> None:
        if read.options.aggregate_root is not None and (read.summaries or read.extrapolations):
            hint = "they have a row for each file, so they need a job of their own"
            self._lines.refuse("Aggregate", "an aggregate cannot have summary files or extrapolation", hint)
        needs_time = {
            "a time window": read.layout.window and not read.layout.binary,
            "the filter": read.filter.channels,
            "a moving average": read.moving_averages,
            "a peak list with times": any(listed.with_time for listed in read.peak_lists),
            "a binned rainflow count": read.rainflow.range_bins,
            "extrapolation": read.extrapolations,
        }
        if not read.time and (need := next((what for what, needs in needs_time.items() if needs), None)):
            self._lines.refuse("TimeCol", f"{need} needs a time channel")


def _calculate(calculation: Calculation, seed: int, table: Table, position: int, warn: Warn) -> Table:
    return calculation.apply(Context(table=table, warn=warn, random=np.random.default_rng([seed, position])))


def check_channels(read: JobFile, lines: Lines) -> list[WindlangError]:
    """The faults that show once the input channels are known."""
    inputs, errors = len(read.job.inputs), []
    for number, added, location in lines.references:
        highest, last = inputs + (read.added if added is None else added), inputs + read.added
        if not 1 <= number <= last:
            errors.append(WindlangError(f"there is no channel {number}", f"the channels are 1 to {last}", location))
        elif number > highest:
            hint = f"only channels 1 to {highest} exist at that stage"
            errors.append(WindlangError(f"channel {number} is made too late to be used here", hint, location))
    if not (errors or lines.errors):
        headings = read.job.headings()
        for rose, location in zip(read.job.roses, read.rose_places, strict=True):
            first, second = headings[rose.load_0 - 1].units, headings[rose.load_90 - 1].units
            if not same_unit(first, second):
                message = f"the loads of a rose must have the same units, not {first or 'none'} and {second or 'none'}"
                errors.append(WindlangError(message, location=location))
    return errors
