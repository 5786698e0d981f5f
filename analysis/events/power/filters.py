"""The conditioning of Hoffmann, "EEG Signal Processing and Emotiv's Neuro Headset" (2010)."""

from functools import lru_cache

import numpy as np

from analysis.arrays import Floats

BASELINE_S = 0.5
BANDS_HZ = {
    "delta": (0, 4),
    "theta": (4, 8),
    "alpha": (8, 12),
    "alpha 1": (8, 10),
    "alpha 2": (10, 12),
    "beta": (12, 30),
    "gamma": (30, 80),
}


def remove_running_baseline(samples: Floats, rate_hz: float) -> Floats:
    """Each sample less the mean of the latest half second, in its own place in time.

    The first half second, which has no full mean, is NaN.
    """
    width = round(BASELINE_S * rate_hz)
    sums = np.cumsum(samples - samples[0])
    level = np.full(len(samples), np.nan)
    level[width:] = (sums[width:] - sums[:-width]) / width
    return samples - samples[0] - level


@lru_cache(maxsize=64)
def band_section(band_hz: tuple[float, float], rate_hz: float) -> Floats | None:
    """One Butterworth section, `b0 b1 b2 1 a1 a2`; None if the rate is too low for the band."""
    from scipy.signal import butter

    low_hz, high_hz = band_hz
    if low_hz >= 0.4 * rate_hz:
        return None
    if low_hz == 0:
        return butter(2, high_hz, "lowpass", fs=rate_hz, output="sos")
    if high_hz >= 0.49 * rate_hz:
        return butter(2, low_hz, "highpass", fs=rate_hz, output="sos")
    return butter(1, band_hz, "bandpass", fs=rate_hz, output="sos")


def band_filter(samples: Floats, rate_hz: float, band_hz: tuple[float, float]) -> Floats:
    """Filtered both ways, which squares the gains: one way would delay alpha by 158 ms."""
    from scipy.signal import sosfiltfilt

    section = band_section(band_hz, rate_hz)
    if section is None:
        return np.full(len(samples), np.nan)
    return sosfiltfilt(section, np.nan_to_num(samples), padlen=min(len(samples) - 1, 9))
