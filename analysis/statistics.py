"""Small statistics that every layer uses."""

import numpy as np

from analysis.arrays import Floats, Ints


def mean_present(values: Floats, axis: int) -> Floats:
    """The mean of the values that are not NaN; NaN, with no warning, where there are none."""
    present = ~np.isnan(values)
    return divide(np.where(present, values, 0.0).sum(axis), present.sum(axis))


def divide(above: Floats, below: Floats | Ints) -> Floats:
    """`above / below`, and NaN where `below` is not positive."""
    return above / np.where(below > 0, below, np.nan)


def auc(negatives: Floats, positives: Floats) -> float:
    """The chance that a positive outscores a negative, with ties counting half."""
    ordered = np.sort(negatives)
    below = np.searchsorted(ordered, positives, "left") + np.searchsorted(
        ordered, positives, "right"
    )
    return float(below.sum() / (2 * len(negatives) * len(positives)))
