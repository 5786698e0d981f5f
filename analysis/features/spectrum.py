"""Honal's (2005) features: power in 90 bins of 0.5 Hz."""

import numpy as np

from analysis.features.epochs import Columns, Epochs, Taper, tapered
from analysis.features.long_windows import widened

N_BINS, BIN_HZ = 90, 0.5
WINDOW_S = 1 / BIN_HZ
NAMES = tuple(f"{number * BIN_HZ:g} Hz" for number in range(N_BINS))
# |FFT|² grows with the square of the window's samples, so it is scaled to the source's 512.
SOURCE_SAMPLES = 512


def half_hertz_powers(epochs: Epochs, method: Taper) -> Columns:
    """|FFT|² as at 256 Hz, at any rate. Longer windows add up their finer bins."""
    from scipy.fft import rfft, rfftfreq

    windows = tapered(widened(epochs, WINDOW_S), method)
    width = windows.shape[1]
    bins = np.floor(rfftfreq(width, 1 / epochs.channel.rate_hz) / BIN_HZ + 0.5)
    bins = bins[bins < N_BINS]
    power = np.abs(rfft(windows)[:, : len(bins)] * (SOURCE_SAMPLES / width)) ** 2
    values = power @ np.equal.outer(bins, np.arange(N_BINS)).astype(power.dtype)
    values[:, np.arange(N_BINS) * BIN_HZ >= epochs.top_hz] = np.nan
    return NAMES, values


def log_half_hertz_powers(epochs: Epochs, method: Taper) -> Columns:
    """The logarithm keeps one blink from outweighing a minute of signal."""
    return NAMES, np.log(half_hertz_powers(epochs, method)[1] + 1e-30)
