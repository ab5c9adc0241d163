# Made by docs/make_stub.py. Change the declarations, not this file.
from typing import Any

from numpy.typing import ArrayLike

from windlang.stdlib.table import Table

def ABS(x: Any) -> Any:
    """The size without its sign."""

def ACOS(x: Any) -> Any:
    """The angle in radians whose cosine is x."""

def ACOSD(x: Any) -> Any:
    """The angle in degrees whose cosine is x."""

def AEP(curve: Any, power: ArrayLike | None = ..., mean: ArrayLike | None = ..., shape: float = ..., scale: ArrayLike | None = ...) -> Any:
    """The annual energy production in kWh of a power curve, in winds with a Weibull distribution."""

def ALL(conditions: Any) -> bool:
    """Whether every item is TRUE."""

def ANY(conditions: Any) -> bool:
    """Whether at least one item is TRUE."""

def ARGMAX(x: ArrayLike) -> float:
    """The position of the first largest value, counting from 1."""

def ARGMIN(x: ArrayLike) -> float:
    """The position of the first smallest value, counting from 1."""

def ASIN(x: Any) -> Any:
    """The angle in radians whose sine is x."""

def ASIND(x: Any) -> Any:
    """The angle in degrees whose sine is x."""

def ATAN(x: Any) -> Any:
    """The angle in radians whose tangent is x."""

def ATAN2(y: Any, x: Any) -> Any:
    """The direction of the point (x, y) in radians, up to ±PI."""

def ATAN2D(y: Any, x: Any) -> Any:
    """The direction of the point (x, y) in degrees, up to ±180."""

def ATAND(x: Any) -> Any:
    """The angle in degrees whose tangent is x."""

def AZIMUTH_AVERAGE(x: ArrayLike, azimuth: ArrayLike, bins: int = ...) -> Table:
    """The mean in each bin of rotor azimuth: a table of `azimuth` (the mean of the bin's own), `mean` and
    `count`."""

def BIN(x: ArrayLike, y: ArrayLike, width: float = ..., min_count: int = ...) -> Table:
    """The method of bins, as for a measured power curve. Bins of x are centred on the multiples of width."""

def BLOCK_STATS(x: Any, period: float = ..., time: Any | None = ...) -> Table:
    """Statistics of each whole period, such as ten-minute means. `Time` is where a block starts."""

def CEILING(x: Any) -> Any:
    """The smallest whole number that is not below x."""

def CIRCULAR_MEAN(x: ArrayLike) -> float:
    """The mean of directions in degrees, from 0 up to 360: that of their unit vectors."""

def CIRCULAR_STD(x: ArrayLike, method: str = ...) -> float:
    """The standard deviation of directions in degrees: SQRT(-2*LOG(R)) for a mean unit vector of length R."""

def CONTROLLER(source: Any | None = ..., rated_power: float | None = ..., rated_rpm: float | None = ..., torque_gain: float | None = ..., proportional_gain: float | None = ..., integral_gain: float | None = ..., gain_halving_pitch: float | None = ..., cut_in_rpm: float | None = ..., tracking_rpm: float | None = ..., slip: float | None = ..., overload: float | None = ..., torque_rate: float | None = ..., min_pitch: float | None = ..., max_pitch: float | None = ..., pitch_rate: float | None = ..., filter_frequency: float | None = ...) -> Any:
    """A torque and pitch controller for TURBINE. Named values replace those of the source."""

def CONVERT(x: Any, unit: str) -> Any:
    """A value in another unit. The result counts as stated, so it is converted again to fit what it meets."""

def COS(x: Any) -> Any:
    """The cosine of an angle in radians."""

def COSD(x: Any) -> Any:
    """The cosine of an angle in degrees."""

def COSH(x: Any) -> Any:
    """The hyperbolic cosine."""

def CROSSTALK(first: ArrayLike, second: ArrayLike, matrix: ArrayLike) -> Table:
    """Two gauges without their crosstalk: a table of `first` = X11*first + X12*second, and `second` likewise."""

def DEL(x: Any, m: ArrayLike, cycles: Any | None = ..., channels: Any | None = ..., ultimate: ArrayLike | None = ..., fixed_mean: ArrayLike | None = ..., half_weight: float = ..., time: Any | None = ...) -> Any:
    """The damage-equivalent load: the range, peak to peak, that does the same damage in so many cycles."""

def DERIVATIVE(x: ArrayLike, time: Any | None = ...) -> Any:
    """The rate of change, per s, by central differences of second order. The time steps may be uneven."""

def DIM(a: Any, b: Any) -> Any:
    """a - b if that is positive, and otherwise 0."""

def EXP(x: Any) -> Any:
    """E to the power x."""

def EXTRAPOLATE(x: Any, hours: float, quantile: float = ..., channels: Any | None = ..., time: Any | None = ...) -> Table:
    """The maximum to expect in so many hours like each run, and the one that is not passed with a given
    probability."""

def EXTREMES(x: Any, channels: Any | None = ..., others: Any | None = ..., time: Any | None = ...) -> Table:
    """Each channel's minimum and maximum over all the runs, with where it first came and the other channels
    then."""

def FILTER(x: ArrayLike, low_pass: float | None = ..., high_pass: float | None = ..., time: Any | None = ...) -> Any:
    """Crunch's filter: first-order Butterworth, forward and backward, so with no lag and a gain of 0.5 at the cut-
    off."""

def FIT(x: ArrayLike, y: ArrayLike, degree: int = ...) -> Any:
    """The least-squares line or polynomial through the points (x, y)."""

def FIT_PEAKS(x: ArrayLike) -> Any:
    """Crunch's peak finder: each peak or trough becomes the vertex of the parabola through it and its
    neighbours."""

def FLOOR(x: Any) -> Any:
    """The largest whole number that is not above x."""

def GOODMAN(range: ArrayLike, mean: ArrayLike, ultimate: float, fixed_mean: float = ...) -> Any:
    """Goodman's correction: range * (ultimate - ABS(fixed_mean)) / (ultimate - ABS(mean))."""

def HISTOGRAM(x: ArrayLike, bins: int = ..., low: float | None = ..., high: float | None = ...) -> Table:
    """Counts in equal bins, as in Crunch's PMF: a table of `centre`, `count` and `density`."""

def INFLOW(u: ArrayLike, v: ArrayLike, w: ArrayLike, heights: ArrayLike | None = ..., speeds: Any | None = ..., temperatures: Any | None = ..., pressure: ArrayLike | None = ..., sonic_temperature: ArrayLike | None = ..., sonic_height: float | None = ..., time: Any | None = ...) -> Any:
    """A sonic anemometer's record turned into its mean flow, with its turbulence, as in NREL's SWRT report."""

def INT(x: Any) -> Any:
    """The whole part, towards zero."""

def INTERP(x: ArrayLike, xs: ArrayLike, ys: ArrayLike) -> Any:
    """The value at x on straight lines through the points (xs, ys). Outside xs the end values hold, with a
    warning."""

def ISNAN(x: ArrayLike) -> Any:
    """Whether each value is missing."""

def JOIN(*x: Any) -> Any:
    """One array or list from the items of several, and from single values."""

def LEN(x: Any) -> float:
    """The number of items in an array or list, rows in a table, or characters in a string."""

def LIFETIME_DEL(x: Any, m: ArrayLike, wind: Any | None = ..., mean: float | None = ..., shape: float = ..., scale: float | None = ..., years: float = ..., cycles: Any | None = ..., edges: ArrayLike | None = ..., channels: Any | None = ..., ultimate: ArrayLike | None = ..., fixed_mean: ArrayLike | None = ..., half_weight: float = ..., time: Any | None = ...) -> Table:
    """The DEL of a whole life, from runs at several wind speeds weighted by a Weibull distribution."""

def LINSPACE(first: float, last: float, count: int) -> Any:
    """A number of evenly spaced values from first to last."""

def LOAD_DURATION(x: Any, channel: Any | None = ..., bins: int | None = ..., width: float | None = ..., rpm: Any | None = ..., wind: Any | None = ..., mean: float | None = ..., shape: float = ..., scale: float | None = ..., years: float = ..., edges: ArrayLike | None = ..., time: Any | None = ...) -> Table:
    """The time that a load spends at each level, as gears and bearings are sized by."""

def LOAD_ROSE(load_0: ArrayLike, load_90: ArrayLike, sectors: int, name: str = ...) -> Table:
    """The load in each of n directions over half a turn: a table with the channels Sector01, Sector02 and so on."""

def LOG(x: Any) -> Any:
    """The natural logarithm."""

def LOG10(x: Any) -> Any:
    """The logarithm to base 10."""

def MAX(*x: Any) -> Any:
    """The largest value of one array, or the largest of several values in each row."""

def MEAN(x: ArrayLike) -> float:
    """The arithmetic mean of an array."""

def MEDIAN(x: ArrayLike) -> float:
    """The middle value of an array."""

def MIN(*x: Any) -> Any:
    """The smallest value of one array, or the smallest of several values in each row."""

def MINER(x: Any, m: ArrayLike, strength: ArrayLike, cycles: float, m2: float | None = ..., channels: Any | None = ..., ultimate: ArrayLike | None = ..., fixed_mean: ArrayLike | None = ..., half_weight: float = ...) -> Any:
    """Miner's sum of damage, where 1 is failure, on the S-N curve N = cycles * (strength / range)^m."""

def MOD(a: Any, p: Any) -> Any:
    """The remainder of a/p, with the sign of a."""

def MODULO(a: Any, p: Any) -> Any:
    """The remainder of a/p, with the sign of p."""

def MOVING_AVERAGE(x: ArrayLike, period: float, time: Any | None = ...) -> Any:
    """At each row, the mean of the last NINT(period/step) values up to it. At the start there are fewer."""

def NINT(x: Any) -> Any:
    """The nearest whole number; halves go away from zero."""

def PEAKS(x: ArrayLike, above: float | None = ..., below: float | None = ..., time: Any | None = ...) -> Table:
    """Peaks and troughs in time order: a table of `row`, `time` (if there is one), `value` and `kind`."""

def PERIODIC_PART(x: ArrayLike, azimuth: ArrayLike, bins: int = ...) -> Any:
    """The part of a signal that repeats with the rotor: its azimuth average at each row, Crunch's `aa` channel."""

def PSD(x: ArrayLike, segment: float | None = ..., overlap: float = ..., time: Any | None = ...) -> Table:
    """Welch's one-sided power spectral density: a table of `frequency` and `psd`, whose integral is the
    variance."""

def RAINFLOW(x: Any, channel: Any | None = ..., bins: int | None = ..., mean_bins: int | None = ..., half_weight: float = ...) -> Table:
    """The rainflow cycles of a channel, as in ASTM E1049: a table of `range`, `mean` and `count`, in no set
    order."""

def RANGE(first: float, last: float, step: float = ...) -> Any:
    """Numbers from first in whole steps, up to and including last. It is empty if the steps lead away from last."""

def REGRESSION(y: ArrayLike, *x: ArrayLike) -> Any:
    """Multiple regression of y, which comes first, on one or more x. It has a constant, and the fields of FIT."""

def RESAMPLE(x: Any, step: float, time: Any | None = ...) -> Table:
    """A table of `Time` in even steps, and of each channel interpolated linearly. It does not filter."""

def RICHARDSON(heights: ArrayLike, speeds: Any, temperatures: Any, pressure: ArrayLike) -> float:
    """The gradient Richardson number between two heights: above 0 the air is stable. Of a channel it takes the
    mean."""

def ROOT(x: Any, n: Any) -> Any:
    """The n-th root. A negative x needs an odd n."""

def ROTOR(radius: ArrayLike, chord: ArrayLike, twist: ArrayLike, polars: Any, blades: float, hub_radius: float, tip_radius: float, cone: float = ..., tilt: float = ..., hub_height: Any | None = ..., shear: float = ..., density: float = ..., viscosity: float = ..., width: ArrayLike | None = ..., tip_loss: bool = ..., hub_loss: bool = ..., swirl: bool = ..., sectors: int | None = ..., name: str = ...) -> Any:
    """A rotor from its blade's chord, twist and polar at any stations, in SI."""

def SELECT(table: Any, *pick: Any) -> Table:
    """Part of a table: the channels named by title or number, and the rows where every condition holds."""

def SHEAR_EXPONENT(heights: ArrayLike, speeds: Any) -> float:
    """The exponent of the power law that fits speeds at two or more heights. Of a channel it takes the mean."""

def SIGN(a: Any, b: Any) -> Any:
    """The size of a with the sign of b; positive if b is 0."""

def SIN(x: Any) -> Any:
    """The sine of an angle in radians."""

def SIND(x: Any) -> Any:
    """The sine of an angle in degrees."""

def SINH(x: Any) -> Any:
    """The hyperbolic sine."""

def SORT(x: Any, by: Any | None = ..., descending: bool = ...) -> Any:
    """An array in rising order, or a table's rows in the rising order of a channel. Missing values come last."""

def SQRT(x: Any) -> Any:
    """The square root."""

def STATS(x: Any, channels: Any | None = ..., aggregate: bool = ..., m: ArrayLike | None = ..., fatigue: Any | None = ..., cycles: Any | None = ..., time: Any | None = ...) -> Table:
    """Crunch's statistics, with a row for each channel of each run."""

def STD(x: ArrayLike) -> float:
    """The standard deviation of an array, over N - 1 as in Crunch."""

def SUM(x: ArrayLike) -> float:
    """The sum of an array. Of booleans, it counts those that are TRUE."""

def TABLE(*, units: Any | None = ..., **title: Any) -> Table:
    """A table with a channel for each named array. A single value fills its channel."""

def TAN(x: Any) -> Any:
    """The tangent of an angle in radians."""

def TAND(x: Any) -> Any:
    """The tangent of an angle in degrees."""

def TANH(x: Any) -> Any:
    """The hyperbolic tangent."""

def TITLES(table: Any) -> Any:
    """The titles of a table's channels, as a list."""

def UNIT(x: Any) -> str:
    """The unit of a number or an array, as a string. It is empty where the unit is not known."""

def UNITS(table: Any) -> Any:
    """The units of a table's channels, as a list."""

def VELOCITY(wind: Any, t: ArrayLike, x: ArrayLike = ..., y: ArrayLike = ..., z: ArrayLike | None = ...) -> Table:
    """Sample a wind. The table has a row for each point: time, u, v, w, horizontal speed, direction, x, y and z."""

def WEIBULL_FIT(speed: ArrayLike, method: str = ...) -> Any:
    """The Weibull distribution of wind speeds, with the fields `shape` (k), `scale` (c or A), `mean` and
    `count`."""

def WHERE(condition: Any, then: Any, otherwise: Any) -> Any:
    """In each row, one value where the condition holds and another where it does not. Both are always computed."""

def WIND_ROSE(speed: ArrayLike, direction: ArrayLike, sectors: int = ..., edges: ArrayLike | None = ...) -> Table:
    """How often the wind comes from each sector at each speed. PLOT draws it as a rose."""
