"""The two tools of Nussbaum (2013) for choosing spike thresholds and a wavelet.

Each has one function for a session, which reads the signal, and one that joins their results.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.features import wavelet
from analysis.features.epochs import tapered
from analysis.features.filters import clean_channel
from analysis.methods.extract import good_epochs
from analysis.methods.method import WAVELETS, Method
from analysis.methods.presets import DWT
from analysis.methods.sessions import label_at
from analysis.methods.signals import Signal, pick_signals
from analysis.methods.targets import HIGH, LOW
from analysis.methods.windows import Windows
from analysis.recordings.timeline import Segment
from analysis.recordings.viewing import Viewing
from analysis.statistics import mean_present

N_BINS = 1000
NOISE_INTERVALS_S = (0.5, 1.0, 2.0)
OUTLIER_SD, DRIFT_P = 3.5, 0.05
SAMPLES_PER_CLASS, DEEPEST_LEVEL = 3, 10


def spike_thresholds(
    samples: Floats, rate_hz: float, noise_interval_s: float
) -> tuple[float, float] | None:
    """The outer edges of the histogram's bins that get a sample in every noise interval."""
    counts, edges = np.histogram(samples, N_BINS)
    busy = np.flatnonzero(counts >= len(samples) / (rate_hz * noise_interval_s))
    return (float(edges[busy[0]]), float(edges[busy[-1] + 1])) if len(busy) else None


def noise_thresholds(viewing: Viewing, channels: Sequence[str] = ()) -> dict[str, Any]:
    """One recording's thresholds in uV, for each of `NOISE_INTERVALS_S`; None where it has none."""
    channel = _first_signal(viewing, channels).channel
    received = replace(channel, samples=channel.samples[np.isfinite(channel.samples)])
    if len(received.samples) < channel.rate_hz:
        raise InputError(f"{channel.name} has less than a second of signal during the viewing.")
    plain = clean_channel(received, DWT)
    found = [spike_thresholds(plain.samples, plain.rate_hz, each) for each in NOISE_INTERVALS_S]
    return {
        "channel": channel.name,
        "low_uv": [pair[0] if pair else None for pair in found],
        "high_uv": [pair[1] if pair else None for pair in found],
    }


def threshold_report(recordings: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """Join `noise_thresholds` results, given in date order. Any other keys in them are kept.

    Outliers and drift are judged by the distance between the thresholds at an interval of 1 s.
    `changes` are for `Method.changed`, and None if the thresholds do not lie around zero.
    """
    from scipy.stats import kendalltau, theilslopes

    lows, highs = (
        np.array([each[side][NOISE_INTERVALS_S.index(1)] for each in recordings], dtype=float)
        for side in ("low_uv", "high_uv")
    )
    if np.isnan(lows).all():
        raise InputError("No recording is steady enough to give spike thresholds.")
    sizes = np.log(highs - lows)
    off = np.abs(sizes - np.nanmedian(sizes))
    # Histogram bins make near-equal recordings tie, so the spread has a floor of 5%.
    steady = off <= OUTLIER_SD * max(1.4826 * np.nanmedian(off), 0.05)
    low, high = (round(float(np.median(side[steady])), 1) for side in (lows, highs))
    drift = None
    if steady.sum() >= 5 and np.ptp(sizes[steady]):
        order, widths = np.flatnonzero(steady), (highs - lows)[steady]
        p_value = float(kendalltau(order, widths).pvalue)
        slope = float(theilslopes(widths, order).slope)
        drift = {"uv_per_recording": slope, "p_value": p_value, "found": p_value < DRIFT_P}
    changes = {"remove_spikes": True, "spike_low_uv": low, "spike_high_uv": high}
    return {
        "noise_intervals_s": list(NOISE_INTERVALS_S),
        "recordings": [
            {**each, "outlier": not ok} for each, ok in zip(recordings, steady, strict=True)
        ],
        "drift": drift,
        "low_uv": low,
        "high_uv": high,
        "changes": changes if -5000 <= low <= -1 and 1 <= high <= 5000 else None,
    }


def wavelet_sample(
    viewing: Viewing, segments: Sequence[Segment], method: Method, channels: Sequence[str] = ()
) -> dict[str, Any]:
    """One viewer's `grid` of largest coefficients in uV, by band, wavelet and level.

    It averages six evenly spaced seconds, half from each class, cleaned as `method` says.
    """
    method, signal = replace(method, rate_hz=DWT.rate_hz), _first_signal(viewing, channels)
    windows = Windows.of(viewing, 1, 1)
    rows = _six_seconds(windows, good_epochs(signal, windows), segments)
    cleaned = clean_channel(signal.channel, method)
    epochs = windows.epochs(cleaned, rows, top_hz=signal.channel.rate_hz / 2)
    bands = np.array(list(wavelet.isolate_bands(tapered(epochs, method), cleaned.rate_hz)))
    peaks = [
        [
            level.max(axis=2).mean(axis=1)
            for level in wavelet.approximations(bands, name, DEEPEST_LEVEL)
        ]
        for name in WAVELETS
    ]
    grids = zip(np.transpose(peaks, (2, 0, 1)).tolist(), wavelet.BANDS_HZ, strict=True)
    return {
        "grid": [g if wavelet.is_delivered(low_hz, epochs) else None for g, (low_hz, _) in grids]
    }


def wavelet_report(samples: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """Join `wavelet_sample` results: each band's mean `grid` (wavelets, levels) and its best."""
    if not samples:
        raise InputError("No viewing has low and high seconds to choose a wavelet from.")
    bands, levels = [], list(DWT.wavelet_levels)
    for band, name in enumerate(wavelet.BAND_NAMES):
        if grids := [each["grid"][band] for each in samples if each["grid"][band]]:
            grid = mean_present(np.array(grids), axis=0)
            bands.append({"band": name, "grid": grid.round(4).tolist(), **best_in_grid(grid)})
            levels[band] = bands[-1]["level"]
    winners = [band["wavelet"] for band in bands]
    return {
        "wavelets": list(WAVELETS),
        "levels": list(range(1, DEEPEST_LEVEL + 1)),
        "n_sessions": len(samples),
        "bands": bands,
        "changes": {"wavelet": max(winners, key=winners.count), "wavelet_levels": levels},
    }


def best_in_grid(grid: Floats) -> dict[str, Any]:
    """The highest cell, unless it lies at the deepest level and an inner local maximum exists.

    Past a band's own level only the window's edges are left, and they grow with every level.
    """
    at_edge = bool(grid[:, -1].max() >= grid.max())
    rising = np.diff(grid, prepend=-np.inf, append=np.inf)
    inner = (rising[:, :-1] >= 0) & (rising[:, 1:] < 0)
    candidates = np.where(inner, grid, -np.inf) if at_edge and inner.any() else grid
    row, column = np.unravel_index(candidates.argmax(), grid.shape)
    return {"wavelet": WAVELETS[row], "level": int(column) + 1, "highest_at_edge": at_edge}


def _first_signal(viewing: Viewing, channels: Sequence[str]) -> Signal:
    return pick_signals(viewing, DWT, channels)[0]


def _six_seconds(windows: Windows, good: np.ndarray, segments: Sequence[Segment]) -> np.ndarray:
    n_high = len(good) - windows.n_video - windows.n_low
    in_video = label_at(np.arange(windows.n_video) + 0.5, segments, (LOW, HIGH))
    labels = np.concatenate([in_video, np.repeat([0, 1], [windows.n_low, n_high])])
    rows = np.zeros(len(good), dtype=bool)
    for label in (0, 1):
        places = np.flatnonzero(good & (labels == label))
        if len(places) < SAMPLES_PER_CLASS:
            raise InputError("The viewing needs three usable seconds each of low and high.")
        rows[[part[len(part) // 2] for part in np.array_split(places, SAMPLES_PER_CLASS)]] = True
    return rows
