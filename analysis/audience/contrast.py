"""The difference of two means over viewers, some of whom may be on both sides."""

import numpy as np

from analysis.arrays import Floats
from analysis.statistics import divide, mean_present


def contrast(a: Floats, b: Floats) -> tuple[Floats, Floats, Floats]:
    """Each column's difference of means, its squared error and its degrees of freedom.

    The error adds up each person's pull on the difference. That is the paired t-test when everyone
    is in both, Welch's when nobody is, and wastes no one in between.
    """
    squares = (_pull(b) - _pull(a)) ** 2
    in_a, in_b = ~np.isnan(a), ~np.isnan(b)
    spread = sum(
        (squares * kind).sum(axis=0) ** 2 / np.maximum(kind.sum(axis=0) - 1, 1)
        for kind in (in_a & in_b, in_a & ~in_b, in_b & ~in_a)
    )
    squared_error = squares.sum(axis=0)
    known = (np.minimum(in_a.sum(axis=0), in_b.sum(axis=0)) > 1) & (squared_error > 1e-20)
    freedom = divide(squared_error**2, spread * known)
    return mean_present(b, 0) - mean_present(a, 0), squared_error, freedom


def _pull(values: Floats) -> Floats:
    n = np.count_nonzero(~np.isnan(values), axis=0)
    return np.nan_to_num(divide(values - mean_present(values, 0), np.sqrt(n * (n - 1))))
