"""What a Crunch job asks for. Channels are given by their numbers, from 1."""

from collections.abc import Callable
from typing import NamedTuple

from windlang.stdlib.codes import Coded
from windlang.stdlib.errors import Warn
from windlang.stdlib.formats.common.fortran import NumberFormat
from windlang.stdlib.table import Table


class Heading(NamedTuple):
    """A channel's title and its units as written, brackets included."""

    title: str
    units: str
    mark: str = ""  # " aa" for an azimuth average, and "-aa" for what it leaves

    @property
    def name(self) -> str:
        return self.title + self.mark


class Options(NamedTuple):
    statistics: bool
    modified_data: bool
    tabs: bool
    number_format: NumberFormat
    aggregate_root: str | None


class Input(NamedTuple):
    heading: Heading
    column: int
    scale: float
    offset: float


class Layout(NamedTuple):
    """Rows are line numbers, and 0 is none, or all. With no `inputs` every column is taken as it is."""

    binary: bool
    title_row: int
    unit_row: int
    first_data_row: int
    records: int
    window: tuple[float, float] | None
    columns: int = 0
    inputs: tuple[Input, ...] = ()


class FilterType(Coded):
    LOW_PASS = 1, "low-pass"
    HIGH_PASS = 2, "high-pass"
    BAND_PASS = 3, "band-pass"


class Filter(NamedTuple):
    channels: tuple[int, ...] = ()
    low_pass: float | None = None
    high_pass: float | None = None


class Calculated(NamedTuple):
    """`apply(table, file's position, warn)` gives the table with these channels added."""

    headings: tuple[Heading, ...]
    apply: Callable[[Table, int, Warn], Table]


class MovingAverage(NamedTuple):
    title: str
    channel: int
    period: float


class Rose(NamedTuple):
    title: str
    load_0: int
    load_90: int
    sectors: int


class AzimuthAverages(NamedTuple):
    channels: tuple[int, ...] = ()
    bins: int = 0
    azimuth: int = 0
    written: bool = False


class Crosstalk(NamedTuple):
    first: int
    second: int
    matrix: tuple[float, ...]


class PeakMethod(Coded):
    SLOPE = 1, "slope change"
    THRESHOLD = 2, "thresholds"


class PeakList(NamedTuple):
    channel: int
    method: PeakMethod
    with_time: bool
    troughs: bool
    peaks: bool
    thresholds: tuple[float, float] | None  # for troughs and for peaks; None is the channel's mean


class Pmf(NamedTuple):
    channel: int
    bins: int
    limits: tuple[float, float] | None  # None: as found


class RainflowChannel(NamedTuple):
    channel: int
    half_weight: float
    largest_range: float  # 0: as found
    mean_limits: tuple[float, float] | None


class Rainflow(NamedTuple):
    channels: tuple[RainflowChannel, ...] = ()
    period: float = 1.0
    normalised: bool = False
    blank_zeros: bool = False
    range_bins: int = 0  # 0: list the cycles themselves
    mean_bins: int = 1  # 1: ranges only


class ExtremeGroup(NamedTuple):
    title: str
    channels: tuple[int, ...]
    others: tuple[int, ...]


class Extrapolation(NamedTuple):
    channel: int
    hours: float
    quantile: float


class Job(NamedTuple):
    options: Options
    layout: Layout
    filter: Filter
    calculated: Calculated
    moving_averages: tuple[MovingAverage, ...]
    time: int  # 0: none
    wind: int  # 0: none
    roses: tuple[Rose, ...]
    azimuth_averages: AzimuthAverages
    crosstalk: tuple[Crosstalk, ...]
    fitted_peaks: tuple[int, ...]
    peak_lists: tuple[PeakList, ...]
    pmfs: tuple[Pmf, ...]
    pmf_suffix: str
    rainflow: Rainflow
    extremes: tuple[ExtremeGroup, ...]
    summaries: tuple[int, ...]
    extrapolations: tuple[Extrapolation, ...]
    highest_channel: int  # that any line names
    inputs: tuple[Heading, ...] = ()  # from the job's own rows, or else from its first readable file
    pictures: bool = False

    def headings(self, inputs: tuple[Heading, ...] | None = None) -> tuple[Heading, ...]:
        """Every channel in the order of its number, for a file with these input channels."""
        headings = [*(inputs or self.inputs), *self.calculated.headings]
        for average in self.moving_averages:
            headings.append(Heading(average.title, headings[average.channel - 1].units))
        for rose in self.roses:
            units = headings[rose.load_0 - 1].units
            headings += [Heading(f"{rose.title}{sector:02d}", units) for sector in range(1, rose.sectors + 1)]
        averaged = [headings[channel - 1] for channel in self.azimuth_averages.channels]
        return (*headings, *(heading._replace(mark=mark) for mark in (" aa", "-aa") for heading in averaged))
