"""Reads the sections of a job that ask for analyses, from the line after each one's count."""

from windlang.runtime.declare.parameters import Code, Flag, Number, Parameter, Text, Whole
from windlang.runtime.library.series.crunch.job_lines import Lines
from windlang.runtime.places import placed
from windlang.runtime.values.model import Value
from windlang.stdlib.crunch import job
from windlang.stdlib.limits import Limits

CHANNEL = Whole("Channel", at_least=1)
_TEXT_COST = 20  # a bin's cells are strings, each the size of about this many numbers


class Threshold(Number):
    """A number, or None for the word MEAN."""

    expected = "a number or MEAN"

    def convert(self, value: Value) -> float | None:
        return None if isinstance(value, str) and value.upper() == "MEAN" else float(super().convert(value))


def limits_of(lines: Lines, name: str, low: float, high: float) -> tuple[float, float] | None:
    """A pair whose second value was read as `name`. Two zeros leave it to the data."""
    if low >= high and (low or high):
        raise lines.error(name, f"{name} must be above {low:g}", "two zeros take the limits from the data")
    return (low, high) if low or high else None


def bins(lines: Lines, name: str, at_least: int, times: int, limits: Limits) -> int:
    """A number of bins, of which the job needs `times` sets."""
    with lines.noting():
        count: int = lines.take(Whole(name, at_least=at_least))[0]
        with placed(lines.field(name).span):
            limits.check("array", count * times * _TEXT_COST, "values")
        return count
    return at_least


def peak_lists(lines: Lines, count: int) -> tuple[job.PeakList, ...]:
    if not count:
        lines.skip("the peak lists' settings", 3)
        return ()
    method = lines.value(Code("PL_Meth", job.PeakMethod), job.PeakMethod.SLOPE)
    with_time = lines.value(Flag("WrPLtime"), False)
    lines.skip("the heading of the peak lists")

    def read() -> job.PeakList:
        thresholds = None
        if method is job.PeakMethod.SLOPE:
            channel, troughs, _, peaks = lines.take(CHANNEL, Flag("Troughs"), Text("TroughThresh"), Flag("Peaks"))
        else:
            channel, troughs, low, peaks, high = lines.take(
                CHANNEL, Flag("Troughs"), Threshold("TroughThresh"), Flag("Peaks"), Threshold("PeakThresh")
            )
            if (low is None) != (high is None):
                raise lines.error("PeakThresh", "both thresholds must be MEAN, or neither")
            if low is not None and low > high:
                raise lines.error("TroughThresh", "the trough threshold may not exceed the peak threshold")
            thresholds = None if low is None else (low, high)
        if not (troughs or peaks):
            raise lines.error("Peaks", "this row asks for neither troughs nor peaks")
        return job.PeakList(lines.refer(channel, "Channel", None), method, with_time, troughs, peaks, thresholds)

    return lines.each(count, read)


def pmfs(lines: Lines, count: int, limits: Limits) -> tuple[job.Pmf, ...]:
    if not count:
        lines.skip("the PMFs' settings", 2)
        return ()
    number = bins(lines, "NumPMFBins", 2, count, limits)
    lines.skip("the heading of the PMFs")

    def read() -> job.Pmf:
        channel, low, high = lines.take(CHANNEL, Number("Minimum"), Number("Maximum"))
        return job.Pmf(lines.refer(channel, "Channel", None), number, limits_of(lines, "Maximum", low, high))

    return lines.each(count, read)


def rainflow(lines: Lines, count: int, limits: Limits, *, old: bool) -> job.Rainflow:
    if not count:
        lines.skip("the rainflow settings", 6)
        return job.Rainflow()
    period = lines.value(Number("RF_Per", unit="s", above=0), 1.0)
    normalised, blank_zeros = (lines.value(Flag(name), False) for name in ("RF_Norm", "RFZC_Blank"))
    range_bins = bins(lines, "NumRFRBins", 0, count, limits)
    mean_bins = bins(lines, "NumRFMBins", min(range_bins, 1), count * range_bins, limits)
    heading = lines.rows.next("the heading of the rainflow channels").span.line_text
    parameters: list[Parameter] = [CHANNEL]
    if not old or "half" in heading.lower():
        parameters.append(Number("HalfCycMult", at_least=0, at_most=1))
    binning = [Number("MaxRange", at_least=0), Number("MinMean"), Number("MaxMean")]
    needed = 0 if not range_bins else 1 if mean_bins == 1 else 3
    parameters += binning[:needed]

    def read() -> job.RainflowChannel:
        values = lines.take(*parameters, spare=len(binning) - needed)
        given = {parameter.name: value for parameter, value in zip(parameters, values, strict=True)}
        means = limits_of(lines, "MaxMean", given.get("MinMean", 0), given.get("MaxMean", 0))
        channel = lines.refer(given["Channel"], "Channel", None)
        return job.RainflowChannel(channel, given.get("HalfCycMult", 1.0), given.get("MaxRange", 0.0), means)

    return job.Rainflow(lines.each(count, read), period, normalised, blank_zeros, range_bins, mean_bins)


def extreme_groups(lines: Lines, count: int) -> tuple[job.ExtremeGroup, ...]:
    lines.skip("the heading of the extreme events")

    def read() -> job.ExtremeGroup:
        fields = lines.running_on("a group of extreme events")
        title = lines.next_value(Text("GroupTitle"), fields)
        channels = lines.channels("ExtCols", fields, lines.next_value(Whole("NumExtCols", at_least=1), fields), None)
        others = lines.channels("InfCols", fields, lines.next_value(Whole("NumInfCols", at_least=0), fields), None)
        return job.ExtremeGroup(title.strip(), channels, others)

    return lines.each(count, read)


def extrapolations(lines: Lines, count: int) -> tuple[job.Extrapolation, ...]:
    lines.skip("the heading of the extrapolations")

    def read() -> job.Extrapolation:
        channel, hours, quantile = lines.take(CHANNEL, Number("Hours", above=0), Number("Quantile", above=0, below=1))
        return job.Extrapolation(lines.refer(channel, "Channel", None), hours, quantile)

    return lines.each(count, read)
