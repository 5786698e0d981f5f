"""Figures of merit for scores and decisions."""

import numpy as np

from analysis.arrays import Floats, Ints


def roc(negatives: Floats, positives: Floats, false_rates: Floats) -> Floats:
    """The share of positives found at each of these shares of false alarms."""
    cuts = np.unique(np.concatenate([negatives, positives]))[::-1]
    false, true = (
        np.append(0, 1 - np.searchsorted(np.sort(scores), cuts) / len(scores))
        for scores in (negatives, positives)
    )
    return np.interp(false_rates, false, true)


def confusion(truth: Ints, decided: Ints, n_classes: int) -> Ints:
    """Counts of shape (true class, decided class)."""
    counts = np.bincount(truth * n_classes + decided, minlength=n_classes**2)
    return counts.reshape(n_classes, n_classes)


def balanced_accuracy(counts: Ints | Floats) -> float:
    """The mean recall of the classes that occur in a confusion matrix."""
    totals = counts.sum(axis=1)
    return float(np.mean(np.diag(counts)[totals > 0] / totals[totals > 0]))


def p_above(values: Floats, chance: float) -> float | None:
    """A one-sided t-test that the values' mean exceeds `chance`; None with fewer than two."""
    from scipy.special import stdtr

    if len(values) < 2:
        return None
    if not np.ptp(values):
        # With no spread there is no t, but each value on one side is like a coin's toss.
        return 0.5 ** len(values) if values[0] > chance else 1.0
    t = (values.mean() - chance) / values.std(ddof=1) * np.sqrt(len(values))
    return float(stdtr(len(values) - 1, -t))
