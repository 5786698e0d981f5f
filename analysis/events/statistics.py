"""Tests of means, and corrections for their number. What cannot be known is NaN."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from analysis.arrays import Floats
from analysis.audience.intervals import half_width, mean_and_variance
from analysis.statistics import divide

Row: TypeAlias = dict[str, Any]

ALPHA = 0.05
# With fewer people than this, trials are the unit, and a result holds for those people only.
FEWEST_PEOPLE = 3
CORRECTIONS = {
    "benjamini-hochberg": "Benjamini-Hochberg false discovery rate",
    "benjamini-yekutieli": "Benjamini-Yekutieli false discovery rate",
    "bonferroni": "Bonferroni",
}


@dataclass(frozen=True, eq=False)
class Mean:
    """Column means with 95% intervals, and Student's two-tailed test against 0."""

    mean: Floats
    lower: Floats
    upper: Floats
    n: np.ndarray
    t: Floats
    p_value: Floats

    @property
    def p_above(self) -> Floats:
        """One-tailed: that the mean is above 0."""
        return np.where(self.t > 0, self.p_value / 2, 1 - self.p_value / 2)

    def row(self, column: int) -> Row:
        return {name: values[column].item() for name, values in vars(self).items()}


def mean_of(values: Floats) -> Mean:
    """`values` has shape (units, columns), with NaN where a unit has no value."""
    from scipy.special import stdtr

    mean, variance, n = mean_and_variance(np.asarray(values, dtype=float))
    squared_error = divide(variance, n)
    half = half_width(squared_error, n - 1)
    # The floor gives identical values an answer: no doubt about a mean, and no effect at 0.
    t = mean / np.sqrt(squared_error + 1e-18)
    return Mean(mean, mean - half, mean + half, n, t, 2 * stdtr(np.maximum(n - 1, 1), -np.abs(t)))


def corrected(p_values: Iterable[float], correction: str) -> Floats:
    """Adjusted p-values. A test that could not be run does not count."""
    from scipy.stats import false_discovery_control

    adjusted = np.array(list(p_values), dtype=float)
    run = np.isfinite(adjusted)
    if correction == "bonferroni":
        return np.minimum(adjusted * run.sum(), 1)
    if run.any():
        method = "bh" if correction == "benjamini-hochberg" else "by"
        adjusted[run] = false_discovery_control(np.clip(adjusted[run], 0, 1), method=method)
    return adjusted


def judged(rows: Iterable[Row], correction: str) -> list[Row]:
    """The rows of one family of tests, with `p_corrected`, `n_tests` and `significant`."""
    rows = list(rows)
    adjusted = corrected((row["p_value"] for row in rows), correction)
    n_tests = int(np.isfinite(adjusted).sum())
    return [
        row | {"p_corrected": p, "n_tests": n_tests, "significant": p <= ALPHA}
        for row, p in zip(rows, adjusted.tolist(), strict=True)
    ]


def permutation_p(observed: float, shuffled: Floats) -> float:
    return float((1 + np.count_nonzero(shuffled >= observed)) / (1 + len(shuffled)))
