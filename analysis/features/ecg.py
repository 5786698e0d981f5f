"""Belle's (2012) ECG families, which all read one smoothed and levelled lead at 128 Hz."""

from dataclasses import replace
from functools import partial

import numpy as np

from analysis.arrays import Floats
from analysis.features import beat_shape, ecg_wavelets, stockwell
from analysis.features.epochs import Columns, Epochs, NoSettings
from analysis.features.filters import resample
from analysis.features.heart import Beats, beat_times_s
from analysis.features.long_windows import edges_s, in_batches, widened

RATE_HZ = 128
WINDOW_S = 10.0
SMOOTHING_SAMPLES, SMOOTHING_ORDER = 7, 3


def level_lead(signal_mv: Floats) -> Floats:
    """A 128 Hz lead after Savitzky-Golay smoothing, less the best line through each second."""
    from scipy.signal import detrend, savgol_filter

    smooth = savgol_filter(signal_mv, SMOOTHING_SAMPLES, SMOOTHING_ORDER, mode="nearest")
    seconds = np.pad(smooth, (0, -len(smooth) % RATE_HZ), "edge").reshape(-1, RATE_HZ)
    return detrend(seconds).ravel()[: len(smooth)]


def shape(epochs: Epochs, method: NoSettings = None) -> Columns:
    levelled, beats = _levelled(epochs)
    return beat_shape.SHAPE_NAMES, beat_shape.shape_features(beats, edges_s(levelled))


def autonomic(epochs: Epochs, method: NoSettings = None) -> Columns:
    """LF and HF come from the two minutes that end with the epoch, or a span's first two."""
    epochs, slow_s = widened(epochs, WINDOW_S), beat_shape.SLOW_WINDOW_S
    first_s = np.maximum(epochs.span_starts_s, epochs.channel.start_s)
    starts_s = np.maximum(epochs.starts_s + epochs.length_s - slow_s, first_s)
    fits = starts_s + slow_s <= np.minimum(epochs.span_ends_s, epochs.channel.end_s) + 1e-6
    slow = replace(epochs, starts_s=np.where(fits, starts_s, np.nan), length_s=slow_s)
    beats_s = beat_times_s(epochs.channel)
    values = beat_shape.autonomic_features(beats_s, edges_s(epochs), edges_s(slow))
    return beat_shape.AUTONOMIC_NAMES, values


def stockwell_transform(epochs: Epochs, method: NoSettings = None) -> Columns:
    compute = partial(stockwell.stockwell_features, rate_hz=RATE_HZ)
    return stockwell.NAMES, in_batches(_levelled(epochs)[0], compute, size=8)


def dual_tree(epochs: Epochs, method: NoSettings = None) -> Columns:
    values = in_batches(_levelled(epochs)[0], ecg_wavelets.dual_tree_features)
    return ecg_wavelets.DUAL_TREE_NAMES, values


def plain_wavelet(epochs: Epochs, method: NoSettings = None) -> Columns:
    return ecg_wavelets.PLAIN_NAMES, in_batches(_levelled(epochs)[0], ecg_wavelets.plain_features)


def _levelled(epochs: Epochs) -> tuple[Epochs, Beats]:
    samples = epochs.channel.samples
    channel = resample(replace(epochs.channel, samples=samples - np.median(samples)), RATE_HZ)
    lead = level_lead(channel.samples.astype(float))
    beats = Beats(lead, channel.rate_hz, beat_times_s(epochs.channel)).upright()
    return replace(widened(epochs, WINDOW_S), channel=replace(channel, samples=beats.lead)), beats
