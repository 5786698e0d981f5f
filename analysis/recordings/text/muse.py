"""What the programs that record a Muse have in common."""

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.recordings.text.guesses import rate_from_stamps, rows_a_second

SITES = ("TP9", "AF7", "AF8", "TP10")
PACKET = 12
RATE_HZ = 256.0
OTHER_RATES_HZ = (220.0, 500.0, 128.0, 512.0)  # the first model, and resampled files
LEAST_RATE_HZ = 100


def muse_rate(times_s: Floats, remedy: str) -> float:
    """The headset's rate. Rows too far apart to be samples are refused, with the `remedy`."""
    rows_hz = rate_from_stamps(times_s, snap=False) or RATE_HZ
    # A few bursts say little about the rate, unless they are plainly snapshots.
    if rows_hz < LEAST_RATE_HZ and np.nanmax(times_s) - np.nanmin(times_s) > 0.5:
        raise InputError(f"it has {rows_a_second(rows_hz)}, so it holds no EEG waveform. {remedy}")
    return next((hz for hz in OTHER_RATES_HZ if abs(rows_hz / hz - 1) < 0.02), RATE_HZ)
