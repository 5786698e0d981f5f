"""A viewer's threshold, from the scores of their own calibration (Nussbaum, 2013)."""

import numpy as np

from analysis.arrays import Floats

NEUTRAL = 0.5


def find_threshold(low: Floats, high: Floats, baseline: str) -> float | None:
    """None if calibration sets none. With no high span, a double baseline becomes a single one."""
    if baseline == "none" or not len(low):
        return None
    if baseline == "single" or not len(high):
        return float(low.max())
    return float(low.mean() + high.mean()) / 2


def apply_threshold(raw: Floats, threshold: float) -> Floats:
    """Stretch each side of the threshold so that it lies at 0.5, keeping the scores' order."""
    room = np.where(raw > threshold, 1 - threshold, threshold)
    return NEUTRAL * (1 + (raw - threshold) / np.where(room > 0, room, 1))
