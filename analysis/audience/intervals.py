"""Means over viewers with 95% intervals. The viewer, never the second, is the unit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.statistics import divide, mean_present


@dataclass(frozen=True)
class Estimate:
    """A mean over `n` viewers and its 95% interval. What cannot be known is NaN."""

    mean: float
    lower: float
    upper: float
    n: int

    def of_at_least(self, fewest: int) -> "Estimate":
        """Unknown, if it rests on fewer viewers than that."""
        return self if self.n >= fewest else Estimate(math.nan, math.nan, math.nan, 0)


def mean_and_variance(values: Floats) -> tuple[Floats, Floats, Ints]:
    """The mean, sample variance and count of each column's values that are present."""
    n = np.count_nonzero(~np.isnan(values), axis=0)
    mean = mean_present(values, 0)
    return mean, divide(np.nansum((values - mean) ** 2, axis=0), n - 1), n


def half_width(squared_error: Floats, freedom: Floats | Ints) -> Floats:
    """Half of Student's 95% interval; NaN with no degree of freedom."""
    from scipy.special import stdtrit

    distinct, where = np.unique(np.where(freedom > 0, freedom, np.nan), return_inverse=True)
    return stdtrit(distinct, 0.975)[where] * np.sqrt(squared_error)


def share_interval(share: Floats, n: Ints) -> tuple[Floats, Floats]:
    """Wilson's 95% interval, which stays open when all viewers agree; NaN with under two."""
    pull = divide(np.full(len(n), 1.96**2), n * (n > 1))
    middle, half = share + pull / 2, np.sqrt(pull * (abs(share * (1 - share)) + pull / 4))
    return np.clip((middle - half) / (1 + pull), 0, 1), np.clip((middle + half) / (1 + pull), 0, 1)


def share_difference(first: Sequence[Floats], second: Sequence[Floats]) -> Sequence[Floats]:
    """The second less the first, for as long as both last. Each is a share and its interval.

    The intervals' arms add in quadrature, so seconds in which nobody acted are not taken as sure.
    """
    length = min(len(first[0]), len(second[0]))
    (a, a_low, a_high), (b, b_low, b_high) = (
        np.array(each)[:, :length] for each in (first, second)
    )
    return b - a, b - a - np.hypot(b - b_low, a_high - a), b - a + np.hypot(b_high - b, a - a_low)


def estimate(values: Floats, bounds: tuple[float, float] = (0, 1)) -> Estimate:
    """The mean of one value per viewer."""
    mean, variance, n = mean_and_variance(values[:, None])
    half = half_width(divide(variance, n), n - 1)
    lower, upper = np.clip([mean - half, mean + half], *bounds)[:, 0]
    return Estimate(float(mean[0]), float(lower), float(upper), int(n[0]))
