"""What the report's charts and the chart images have in common."""

import numpy as np

from analysis.arrays import Floats
from analysis.audience.ensemble import Ensemble

INK = "#1c2530"
BLUE = "#1f5fa8"
KIND_COLOURS = {"peak": "#00806b", "dip": "#c2490a"}
KIND_SYMBOLS = {"peak": "▲", "dip": "▼"}


def time_ticks_s(duration_s: int, at_most: int) -> range:
    """Round times from zero."""
    steps_s = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200)
    step_s = next((step for step in steps_s if duration_s / step < at_most), 6 * 3600)
    return range(0, duration_s + 1, step_s)


def difference_limit(curve: Ensemble) -> float:
    """The half-height of an axis around zero that holds a difference and its band."""
    sizes: Floats = np.nan_to_num(abs(np.array([curve.mean, curve.lower, curve.upper])))
    return max(1, int(np.ceil(sizes.max(initial=0) * 5))) / 5
