"""Finding blinks in forehead EEG."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.recordings.quality_signal import bridge_gaps, moving_mean, robust_sd, thin, thinning


@dataclass(frozen=True)
class Blink:
    """Seconds from the signal's first sample. `time_s` is the peak."""

    time_s: float
    start_s: float
    end_s: float


def detect_blinks(signal_uv: Floats, rate_hz: float) -> list[Blink]:
    """The blinks in one channel, shape (samples,), in order."""
    if len(signal_uv) < rate_hz:
        return []
    factor = thinning(rate_hz)
    slow_hz = rate_hz / factor
    peaks_s = blink_peaks(thin(bridge_gaps(signal_uv), factor), slow_hz) / slow_hz
    return [Blink(time_s, time_s - 0.2, time_s + 0.3) for time_s in peaks_s.tolist()]


def blink_peaks(slow: Floats, rate_hz: float) -> Ints:
    from scipy.signal import find_peaks

    bumps = moving_mean(slow, 0.1 * rate_hz) - moving_mean(slow, 0.6 * rate_hz)
    return find_peaks(abs(bumps), height=5 * robust_sd(bumps), distance=0.5 * rate_hz + 1)[0]
