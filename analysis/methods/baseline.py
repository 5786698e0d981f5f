"""A viewer's threshold, from the scores of their own calibration (Nussbaum, 2013)."""

import numpy as np

from analysis.arrays import Floats

NEUTRAL = 0.5
# A threshold at the very end of the scale would leave one side of it no room.
MARGIN = 1e-3


def find_threshold(low: Floats, high: Floats, baseline: str) -> float | None:
    """None if calibration sets none. With no high span, a double baseline becomes a single one."""
    if baseline == "none" or not len(low):
        return None
    if baseline == "single" or not len(high):
        return float(low.max())
    return float(low.mean() + high.mean()) / 2


def apply_threshold(raw: Floats, threshold: float) -> Floats:
    """Stretch each side of the threshold so that it lies at 0.5, keeping the scores' order."""
    return np.interp(raw, [0, np.clip(threshold, MARGIN, 1 - MARGIN), 1], [0, NEUTRAL, 1])
