"""For families whose signals change slowly, and so need windows of several seconds."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from analysis.arrays import Floats
from analysis.features.epochs import Epochs
from analysis.features.statistics import ratio


def widened(epochs: Epochs, least_s: float) -> Epochs:
    """The same epochs, at least `least_s` long, and slid inwards to stay inside their spans."""
    if epochs.length_s >= least_s:
        return epochs
    first_s = np.maximum(epochs.span_starts_s, epochs.channel.start_s)
    last_s = np.minimum(epochs.span_ends_s, epochs.channel.end_s) - least_s
    centred_s = epochs.starts_s + (epochs.length_s - least_s) / 2
    starts_s = np.where(last_s >= first_s, np.clip(centred_s, first_s, last_s), centred_s)
    return replace(epochs, starts_s=starts_s, length_s=least_s)


def edges_s(epochs: Epochs) -> Floats:
    """Shape (2, epochs): where each starts and ends, from the channel's first sample."""
    return epochs.starts_s - epochs.channel.start_s + np.array([[0], [epochs.length_s]])


def window_means(times_s: Floats, values: Floats, windows_s: Floats) -> Floats:
    """The mean of the finite `values` (events, columns) in each window; NaN where there is none."""
    known = np.isfinite(values)
    first, after = np.searchsorted(times_s, windows_s)
    sums, counts = (
        np.pad(np.cumsum(each, axis=0), ((1, 0), (0, 0)))
        for each in (np.where(known, values, 0), known)
    )
    n_events = counts[after] - counts[first]
    return np.where(n_events > 0, ratio(sums[after] - sums[first], n_events), np.nan)


def in_batches(epochs: Epochs, compute: Callable[[Floats], Floats], size: int = 64) -> Floats:
    """`compute` of the windows' samples, a few at a time, so that memory stays small."""
    batches = (epochs.starts_s[i : i + size] for i in range(0, len(epochs.starts_s), size))
    return np.vstack([compute(replace(epochs, starts_s=batch).cut()) for batch in batches])
