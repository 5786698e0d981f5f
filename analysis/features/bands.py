"""Log band powers, which mean the same at any sampling rate."""

from itertools import pairwise

import numpy as np

from analysis.features.epochs import Columns, Epochs, tapered
from analysis.methods.method import Method

EDGES_HZ = (1, 2, 4, 6, 8, 10, 12, 14, 17, 20, 25, 30, 36, 44)
NAMES = tuple(f"{low}-{high} Hz" for low, high in pairwise(EDGES_HZ))


def log_band_powers(epochs: Epochs, method: Method) -> Columns:
    """The natural log of each band's mean density, in uV²/Hz."""
    from scipy.fft import rfft, rfftfreq

    windows, rate_hz = tapered(epochs, method), epochs.channel.rate_hz
    hz = rfftfreq(windows.shape[1], 1 / rate_hz) + 0.05
    inside = np.array([(hz >= low) & (hz < high) for low, high in pairwise(EDGES_HZ)])
    power = np.abs(rfft(windows)) ** 2 / (rate_hz * windows.shape[1])
    values = np.log(power @ inside.T / np.maximum(inside.sum(axis=1), 1) + 1e-30)
    values[:, (np.array(EDGES_HZ[1:]) > epochs.top_hz) | ~inside.any(axis=1)] = np.nan
    return NAMES, values
