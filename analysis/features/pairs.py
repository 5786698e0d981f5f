"""What two EEG channels share, band by band."""

from itertools import pairwise

import numpy as np

from analysis.arrays import Floats
from analysis.features.bands import band_means, tapers
from analysis.features.epochs import Columns, Epochs

EDGES_HZ = (1, 4, 8, 13, 30, 44)
BANDS = tuple(f"{low}-{high} Hz" for low, high in pairwise(EDGES_HZ))
NAMES = tuple(f"{what} {band}" for what in ("correlation", "difference") for band in BANDS)
# Bridged electrodes correlate perfectly, and their difference is nothing.
MOST_CORRELATION = 0.9999


def pair_features(first: Epochs, second: Epochs) -> Columns:
    """Fisher's z of the correlation, and the log density of the difference, in each band.

    Both epochs hold the same windows at one rate. The difference is free of the reference
    electrode, whose noise is in every channel.
    """
    a, b = _spectra(first), _spectra(second)
    rate_hz = first.channel.rate_hz
    means = band_means(round(first.length_s * rate_hz), rate_hz, EDGES_HZ) * (2 / rate_hz)
    aa, bb, ab = ((x * y.conj()).real.sum(axis=0) @ means for x, y in ((a, a), (b, b), (a, b)))
    scale = np.sqrt(aa) * np.sqrt(bb) + 1e-15
    correlation = np.clip(ab / scale, -MOST_CORRELATION, MOST_CORRELATION)
    difference = np.maximum(aa + bb - 2 * ab, (1 - MOST_CORRELATION) * scale)
    values = np.stack([np.arctanh(correlation), np.log(difference)], axis=1)
    values[..., (np.array(EDGES_HZ[1:]) > first.top_hz) | ~means.any(axis=0)] = np.nan
    return NAMES, values.reshape(len(values), -1)


def _spectra(epochs: Epochs) -> Floats:
    """Shape (tapers, epochs, bins), up to the last band."""
    from scipy.fft import rfft

    windows = epochs.cut()
    windows -= windows.mean(axis=1, keepdims=True)
    n_bins = len(band_means(windows.shape[1], epochs.channel.rate_hz, EDGES_HZ))
    return rfft(windows * tapers(windows.shape[1], False)[:, None])[..., :n_bins]
