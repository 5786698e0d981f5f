"""The 19 statistics that Belle (2012) takes of every series, and the cross-level entropy."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from analysis.arrays import Floats

STATISTICS = (
    *("minimum", "maximum", "mean", "median", "range", "sd", "energy", "power", "slope"),
    *("skewness", "kurtosis", "mobility", "complexity", "log_variance", "fourier_mean"),
    *("distribution_variance", "autocorrelation_sum", "autocovariance_mean", "entropy"),
)
HISTOGRAM_BINS = 16
VARIANCE_FLOOR = 1e-24


def describe(values: Floats, names: Sequence[str] = STATISTICS) -> Floats:
    """The named statistics of each row of `values` (rows, n), shape (rows, names); n is 3 or more.

    `total` is the sum. A statistic whose denominator is zero is 0.
    """
    rows = _Rows(np.asarray(values, dtype=float))
    return np.column_stack([getattr(rows, name) for name in names])


def cross_level_entropy(approximation: Floats, details: Sequence[Floats]) -> Floats:
    """-p log p per row, where p is the approximation's power over the details' energy."""
    energy = np.sum([(detail**2).sum(axis=1) for detail in details], axis=0)
    share = ratio((approximation**2).mean(axis=1), energy)
    return -share * np.log(np.where(share > 0, share, 1))


def ratio(top: Floats, bottom: Floats) -> Floats:
    """`top / bottom`, and 0 where `bottom` is 0."""
    return np.where(bottom == 0, 0.0, top / np.where(bottom == 0, 1, bottom))


def _rms(values: Floats) -> Floats:
    return np.sqrt((values**2).mean(axis=1))


class _Rows:
    """Computes a costly statistic only when it is asked for, and shared steps only once."""

    def __init__(self, values: Floats) -> None:
        self.values, self.n = values, values.shape[1]
        self.minimum, self.maximum = values.min(axis=1), values.max(axis=1)
        self.range = self.maximum - self.minimum
        self.total = values.sum(axis=1)
        self.mean = self.total / self.n
        # Rounding in the mean would give a constant row a skewness of ±1.
        self.centred = (values - self.mean[:, None]) * (self.range > 0)[:, None]
        self.squares = self.centred**2
        self.second_moment = self.squares.mean(axis=1)
        variance = self.second_moment * self.n / (self.n - 1)
        self.sd = np.sqrt(variance)
        self.log_variance = np.log2(np.maximum(variance, VARIANCE_FLOOR))
        self.power = self.second_moment + self.mean**2
        self.energy = self.power * self.n
        self.slope = (values[:, -1] - values[:, 0]) / (self.n - 1)

    @property
    def median(self) -> Floats:
        return np.median(self.values, axis=1)

    @property
    def skewness(self) -> Floats:
        return ratio((self.squares * self.centred).mean(axis=1), self.second_moment**1.5)

    @property
    def kurtosis(self) -> Floats:
        return ratio((self.squares**2).mean(axis=1), self.second_moment**2)

    @cached_property
    def step_rms(self) -> Floats:
        return _rms(np.diff(self.values))

    @property
    def mobility(self) -> Floats:
        return ratio(self.step_rms, np.sqrt(self.power))

    @property
    def complexity(self) -> Floats:
        bend = ratio(_rms(np.diff(self.values, 2)), self.step_rms)
        return np.sqrt(np.maximum(bend**2 - self.mobility**2, 0))

    @property
    def fourier_mean(self) -> Floats:
        sizes = np.abs(np.fft.rfft(self.values))
        mirrored = sizes[:, 1 : (self.n + 1) // 2]
        return (sizes.sum(axis=1) + mirrored.sum(axis=1)) / self.n

    @cached_property
    def autocovariance_mean(self) -> Floats:
        from scipy.fft import irfft, next_fast_len, rfft

        length = next_fast_len(2 * self.n - 1, real=True)
        spectrum = rfft(self.centred, length)
        lags = irfft(spectrum.real**2 + spectrum.imag**2, length)[:, : self.n]
        return np.abs(lags).mean(axis=1) / self.n

    @property
    def autocorrelation_sum(self) -> Floats:
        return ratio(self.autocovariance_mean * self.n, self.second_moment)

    @cached_property
    def histogram(self) -> Floats:
        """The share of each row in each of equal bins from its minimum to its maximum."""
        places = HISTOGRAM_BINS * ratio(self.values - self.minimum[:, None], self.range[:, None])
        bins = np.minimum(places.astype(int), HISTOGRAM_BINS - 1)
        bins += np.arange(len(bins))[:, None] * HISTOGRAM_BINS
        counts = np.bincount(bins.ravel(), minlength=len(bins) * HISTOGRAM_BINS)
        return counts.reshape(-1, HISTOGRAM_BINS) / self.n

    @property
    def distribution_variance(self) -> Floats:
        return self.histogram.var(axis=1, ddof=1)

    @property
    def entropy(self) -> Floats:
        shares = self.histogram
        return -(shares * np.log2(np.where(shares > 0, shares, 1))).sum(axis=1)
