"""Belle's (2012) 210 EEG features: five bands, six wavelet arrays, seven statistics."""

from dataclasses import replace
from functools import partial

import numpy as np

from analysis.arrays import Floats
from analysis.features.epochs import Columns, Epochs, NoSettings
from analysis.features.filters import resample
from analysis.features.long_windows import in_batches, widened
from analysis.features.statistics import describe

BANDS = {
    "delta": ((0.5, 4.0), "db4"),
    "theta": ((4.0, 8.0), "db4"),
    "alpha": ((8.0, 13.0), "db4"),
    "beta": ((13.0, 30.0), "coif3"),
    "gamma": ((36.0, 44.0), "bior3.9"),
}
ARRAYS = ("D1", "D2", "D3", "D4", "D5", "A5")
STATISTICS = (
    *("sd", "log_variance", "fourier_mean", "distribution_variance"),
    *("autocorrelation_sum", "autocovariance_mean", "entropy"),
)
NAMES = tuple(f"{band} {a} {name}" for band in BANDS for a in ARRAYS for name in STATISTICS)
# The rate fixes what each level holds. At the source's 1000 Hz, most levels hold only leakage.
RATE_HZ = 256
# Five levels of the longest filter need this much.
WINDOW_S = 3.0


def band_of(column: str) -> str:
    """`eeg1/band-wavelets/gamma D2 sd` gives `gamma`."""
    return column.rpartition("/")[2].partition(" ")[0]


def band_wavelet_statistics(epochs: Epochs, method: NoSettings = None) -> Columns:
    """A band beyond the device's reach is NaN."""
    from scipy.signal import butter, sosfiltfilt

    epochs, channel, blocks = widened(epochs, WINDOW_S), resample(epochs.channel, RATE_HZ), []
    for band_hz, wavelet in BANDS.values():
        sections = butter(4, band_hz, "bandpass", fs=channel.rate_hz, output="sos")
        padding = min(len(channel.samples) - 1, 2 * RATE_HZ)
        band = replace(channel, samples=sosfiltfilt(sections, channel.samples, padlen=padding))
        values = in_batches(replace(epochs, channel=band), partial(_statistics, wavelet=wavelet))
        blocks.append(values if band_hz[1] <= epochs.top_hz else values * np.nan)
    return NAMES, np.hstack(blocks)


def _statistics(windows: Floats, wavelet: str) -> Floats:
    import pywt

    arrays = pywt.wavedec(windows, wavelet, level=len(ARRAYS) - 1)[::-1]
    return np.hstack([describe(array, STATISTICS) for array in arrays])
