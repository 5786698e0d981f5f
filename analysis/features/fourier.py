"""Power in 1 Hz bins (Nussbaum, 2013)."""

import numpy as np

from analysis.features.epochs import Columns, Epochs, Taper, tapered

BINS_HZ = np.arange(2, 81)


def bin_powers(epochs: Epochs, method: Taper) -> Columns:
    """Power in uV² at 2 to 80 Hz: 79 columns. Longer windows add up their finer bins."""
    from scipy.fft import rfft, rfftfreq

    windows = tapered(epochs, method)
    width = max(windows.shape[1], round(epochs.channel.rate_hz))
    power = 2 * np.abs(rfft(windows, width)) ** 2 / (width * windows.shape[1])
    nearest_hz = np.floor(rfftfreq(width, 1 / epochs.channel.rate_hz) + 0.55)
    values = power @ (nearest_hz[:, None] == BINS_HZ).astype(power.dtype)
    values[:, epochs.top_hz <= BINS_HZ] = np.nan
    return [f"{hz} Hz" for hz in BINS_HZ], values
