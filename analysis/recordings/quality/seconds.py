"""Measurements of each second of a signal, for the quality rules to judge."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.recordings.cleaning.hum import LINES_HZ
from analysis.recordings.recording import Reason

# For each reason, the seconds that it applies to.
Verdicts = dict[Reason, Bools]

BANDS_HZ = ((2, 7.5), (7.5, 13.5), (13.5, 24.5), (24.5, 44.5))
SLOW, ALPHA, BETA, FAST, TOP = range(5)


def by_second(values: Floats | Bools, width: int) -> np.ndarray:
    """Rows of `width` values. A last part-row is filled out backwards from the end."""
    whole = values[: len(values) // width * width].reshape(-1, width)
    return np.vstack([whole, values[-width:]]) if len(values) % width else whole


@dataclass(frozen=True)
class Spectra:
    """Per second: `density` (5, seconds) in each band, per Hz, and the power of `hum`.

    The `TOP` band lies just under half the sampling rate. A band out of reach is zero.
    """

    density: Floats
    hum: Floats

    @classmethod
    def of(cls, seconds: Floats, rate_hz: float) -> Self:
        from scipy.fft import rfft

        width = seconds.shape[1]
        window = np.hanning(width + 1)[:-1].astype(np.float32)
        # Single precision is twice as fast, and enough once the offset is off.
        centred = np.empty(seconds.shape, dtype=np.float32)
        np.subtract(seconds, seconds[:, width // 2, None], out=centred, casting="same_kind")
        centred *= window
        power = np.abs(rfft(centred))
        power *= power
        weights = _weights(width, rate_hz) * 2 / (rate_hz * window @ window)
        sums = (power @ weights.T.astype(np.float32)).T.astype(float)
        return cls(sums[:-1], sums[-1])

    def scaled(self, gain: float) -> Self:
        return type(self)(self.density * gain**2, self.hum * gain**2)


@lru_cache(maxsize=8)
def _weights(width: int, rate_hz: float) -> Floats:
    """Rows that average each band, clear of the hum, and one that sums the hum."""
    hz = np.fft.rfftfreq(width, 1 / rate_hz)
    off_line_hz = np.abs(hz[:, None] - np.array(LINES_HZ)).min(axis=1)
    bands = (*BANDS_HZ, (0.42 * rate_hz, 0.49 * rate_hz))
    inside = np.array([(hz > low - 0.1) & (hz < high) & (off_line_hz > 2.5) for low, high in bands])
    means = inside / np.maximum(inside.sum(axis=1, keepdims=True), 1)
    return np.vstack([means, (off_line_hz < 2.5) * hz[1]])
