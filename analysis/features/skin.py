"""Skin conductance: the tonic level, and the responses that ride on it.

Responses are scored trough to peak (Boucsein et al., Psychophysiology 49(8), 2012).
"""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats
from analysis.features.epochs import Columns, Epochs, NoSettings
from analysis.features.long_windows import edges_s, widened, window_means
from analysis.samples import bridge_gaps, moving_mean, runs, thin

NAMES = (
    "log tonic level",
    "tonic slope",
    "responses a minute",
    "response amplitude",
    "rise time",
    "half-recovery time",
)
WORKING_RATE_HZ = 8.0
MIN_RATE_HZ = 1.0
WINDOW_S = 10.0
MIN_AMPLITUDE_US = 0.01
MIN_LEVEL_US = 0.01
# A quicker rise is the electrode moving, and a slower one is the tonic level.
RISE_S = (0.5, 8.0)
TONIC_S = 12.0


@dataclass(frozen=True, eq=False)
class Responses:
    """`half_recovery_s` is NaN where the next response starts before this one has halved."""

    onset_s: Floats
    amplitude_us: Floats
    rise_s: Floats
    half_recovery_s: Floats


def smooth_skin(signal_us: Floats, rate_hz: float) -> tuple[Floats, float]:
    """The signal below about 1 Hz, at a lower rate, and that rate."""
    from scipy.ndimage import gaussian_filter1d

    # A sensor reads 0 until it touches, and the jump from there is no response.
    touching = np.where(signal_us >= MIN_LEVEL_US, signal_us, np.nan)
    factor = max(1, int(rate_hz / WORKING_RATE_HZ))
    slow, slow_hz = thin(bridge_gaps(touching), factor), rate_hz / factor
    return gaussian_filter1d(slow, 0.25 * slow_hz, mode="nearest"), slow_hz


def tonic_level(smooth_us: Floats, rate_hz: float) -> Floats:
    """The floor under the responses, which keeps any slope that lasts."""
    from scipy.ndimage import grey_opening

    width = 2 * int(TONIC_S * rate_hz / 2) + 1
    return moving_mean(grey_opening(smooth_us, width, mode="nearest"), width / 2)


def find_responses(smooth_us: Floats, rate_hz: float) -> Responses:
    # A rise starts where it is steep enough to reach the least amplitude in the longest time.
    onsets, peaks = runs(np.diff(smooth_us) * rate_hz > MIN_AMPLITUDE_US / RISE_S[1])
    amplitude_us, rise_s = smooth_us[peaks] - smooth_us[onsets], (peaks - onsets) / rate_hz
    real = (amplitude_us >= MIN_AMPLITUDE_US) & (rise_s >= RISE_S[0]) & (rise_s <= RISE_S[1])
    onsets, peaks, amplitude_us = onsets[real], peaks[real], amplitude_us[real]
    recovery_s = np.full(len(peaks), np.nan)
    for index, (peak, end) in enumerate(zip(peaks, [*onsets[1:], None], strict=False)):
        halved = np.flatnonzero(smooth_us[peak:end] <= smooth_us[peak] - amplitude_us[index] / 2)
        if len(halved):
            recovery_s[index] = halved[0] / rate_hz
    return Responses(onsets / rate_hz, amplitude_us, rise_s[real], recovery_s)


def skin_features(signal_us: Floats, rate_hz: float, windows_s: Floats) -> Floats:
    """Shape (windows, 6), for `windows_s` (2, windows). With no response, size and times are 0."""
    smooth_us, slow_hz = smooth_skin(signal_us, rate_hz)
    level = np.log(np.maximum(tonic_level(smooth_us, slow_hz), MIN_LEVEL_US))
    tonic = np.column_stack([level, np.diff(level, prepend=level[0]) * slow_hz * 60])
    found = find_responses(smooth_us, slow_hz)
    peaks_s = found.onset_s + found.rise_s
    first, after = np.searchsorted(peaks_s, windows_s)
    sizes = np.column_stack([found.amplitude_us, found.rise_s, found.half_recovery_s])
    return np.column_stack(
        [
            window_means(np.arange(len(level)) / slow_hz, tonic, windows_s),
            (after - first) * 60 / (windows_s[1] - windows_s[0]),
            np.nan_to_num(window_means(peaks_s, sizes, windows_s)),
        ]
    )


def skin_conductance(epochs: Epochs, method: NoSettings = None) -> Columns:
    channel = epochs.channel
    windows_s = edges_s(widened(epochs, WINDOW_S))
    values = skin_features(channel.samples, channel.rate_hz, windows_s)
    if channel.rate_hz < MIN_RATE_HZ:  # too slow to show a response
        values[:, 2:] = np.nan
    return NAMES, values
