"""Averaging over time that never crosses a pause, a seek or a span's edge."""

import numpy as np

from analysis.arrays import Floats, Ints


def average_epochs(values: Floats, width: int, runs: Ints | None = None) -> Floats:
    """The mean of `width` rows around each row, within its run. What is missing stays missing.

    An even width reaches one row further back than forward.
    """
    if width == 1 or not len(values):
        return values
    runs = np.zeros(len(values), dtype=int) if runs is None else runs
    there = ~np.isnan(values)
    filled = np.where(there, values, 0)
    sums, counts = filled.copy(), there.astype(float)
    for lag in range(1, width // 2 + 1):
        same = (runs[lag:] == runs[:-lag])[:, None]
        sums[lag:] += filled[:-lag] * same
        counts[lag:] += there[:-lag] & same
        if 2 * lag < width:
            sums[:-lag] += filled[lag:] * same
            counts[:-lag] += there[lag:] & same
    return np.where(there, sums / np.maximum(counts, 1), np.nan)


def steady(shares: Floats, runs: Ints, steady_epochs: float) -> Floats:
    """Smooth class shares of shape (epochs, classes)."""
    logs = average_epochs(np.log(np.clip(shares, 1e-4, 1)), 5, runs)
    return np.exp(logs) / np.exp(logs).sum(axis=1, keepdims=True)
