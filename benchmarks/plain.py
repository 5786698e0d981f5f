"""The methods as one would first write them: a window at a time, with NumPy and scikit-learn.

The speed benchmark times these, and the tests hold the tuned features equal to them.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.features.bands import EDGES_HZ
from analysis.features.eight_statistics import SMALLEST_MEAN
from analysis.recordings.units import THINKGEAR_UV_PER_COUNT


def statistics(values: Floats) -> list[Any]:
    shares = np.unique(np.round(values), return_counts=True)[1] / len(values)
    mean = np.mean(values)
    return [
        -np.sum(shares * np.log2(shares)),
        np.mean(values**2),
        np.median(values),
        np.min(values),
        np.max(values),
        np.mean(np.diff(values)),
        np.max(values) / mean if abs(mean) >= SMALLEST_MEAN else 0.0,
        np.count_nonzero(np.diff(np.sign(values))),
    ]


def gradient_features(window_uv: Floats) -> Floats:
    counts = window_uv * (1 / THINKGEAR_UV_PER_COUNT)
    return np.concatenate([statistics(np.diff(counts, depth)) for depth in range(3)])


def band_features(window_uv: Floats) -> Floats:
    """For a window of one second."""
    width = len(window_uv)
    phase = np.pi * (np.arange(width) + 0.5) / width
    centred = window_uv - window_uv.mean()
    first, second = (np.abs(np.fft.rfft(centred * np.sin(k * phase))) ** 2 for k in (1, 2))
    density = first + second
    return np.log([2 * density[low:high].mean() / width**2 for low, high in pairwise(EDGES_HZ)])


def without_spikes(signal_uv: Floats, low_uv: float, high_uv: float) -> Floats:
    kept = signal_uv.copy()
    crossings = np.flatnonzero(np.diff(signal_uv > 0)) + 1
    edges = np.concatenate([[0], crossings, [len(kept)]])
    spikes = np.flatnonzero((signal_uv < low_uv) | (signal_uv > high_uv))
    for wave in np.unique(np.searchsorted(edges, spikes, "right")):
        kept[edges[wave - 1] : edges[wave]] = 0
    return kept


def each_second(signal_uv: Floats, rate_hz: int, features: Callable[[Floats], Floats]) -> Floats:
    return np.array([features(window) for window in signal_uv.reshape(-1, rate_hz)])


def neighbour_traces(people: Sequence[Floats], labels: Ints, n_calibration: int) -> list[Floats]:
    """The published classifier, with one person held out. Calibration is the first rows."""
    from sklearn.neighbors import KNeighborsRegressor

    averaged = [np.vstack([rows[:1], (rows[1:] + rows[:-1]) / 2]) for rows in people]
    places = [np.flatnonzero(labels == label) for label in (0, 1)]
    taken = np.concatenate([each[np.linspace(0, len(each) - 1, 42).astype(int)] for each in places])
    traces = []
    for person, rows in enumerate(averaged):
        others = [other[taken] for number, other in enumerate(averaged) if number != person]
        model = KNeighborsRegressor(25).fit(np.vstack(others), np.tile(labels[taken], len(others)))
        scores = model.predict(rows)
        traces.append(scores[n_calibration:] - scores[:n_calibration].mean() + 0.5)
    return traces


def personal_traces(people: Sequence[Floats], labels: Ints, n_calibration: int) -> list[Floats]:
    """Logistic regression on everyone else, with the viewer's calibration weighted 30 times."""
    from sklearn.linear_model import LogisticRegression

    centred = [rows - rows[:n_calibration].mean(axis=0) for rows in people]
    traces = []
    for person, rows in enumerate(centred):
        others = [other[: len(labels)] for number, other in enumerate(centred) if number != person]
        values = np.vstack([rows[:n_calibration], *others])
        targets = np.concatenate([labels[:n_calibration], np.tile(labels, len(others))])
        weights = np.where(np.arange(len(targets)) < n_calibration, 30, 1)
        model = LogisticRegression().fit(values, targets, weights)
        evidence = np.convolve(
            model.decision_function(rows[n_calibration:]), np.ones(5) / 5, "same"
        )
        traces.append(1 / (1 + np.exp(-evidence)))
    return traces
