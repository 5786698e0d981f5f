"""What the report's charts and the chart images have in common."""

from collections.abc import Iterable

import numpy as np

from analysis.arrays import Floats
from analysis.audience.ensemble import Ensemble

INK = "#1c2530"
BLUE = "#1f5fa8"
KIND_COLOURS = {"peak": "#00806b", "dip": "#c2490a", "reaction": "#6a4c9c"}
KIND_SYMBOLS = {"peak": "▲", "dip": "▼", "reaction": "◆"}


def time_ticks_s(duration_s: int, at_most: int) -> range:
    """Round times from zero."""
    steps_s = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200)
    step_s = next((step for step in steps_s if duration_s / step < at_most), 6 * 3600)
    return range(0, duration_s + 1, step_s)


def difference_limit(curve: Ensemble) -> float:
    """The half-height of an axis around zero that holds a difference and its band."""
    sizes: Floats = np.nan_to_num(abs(np.array([curve.mean, curve.lower, curve.upper])))
    return max(1, int(np.ceil(sizes.max(initial=0) * 5))) / 5


def limits(style: str, curves: Iterable[Ensemble]) -> tuple[float, float]:
    """The ends of a lane's axis. Replays can lift an imported curve over 1."""
    sizes = [np.nan_to_num(abs(np.array([c.mean, c.lower, c.upper]))) for c in curves]
    most = max(float(size.max(initial=0)) for size in sizes)
    if style != "change":
        return 0, max(1, np.ceil(most * 10) / 10)
    step = 10 ** np.floor(np.log10(most or 1))
    return -np.ceil(most / step) * step or -1, np.ceil(most / step) * step or 1


def axis_title(name: str, unit: str) -> str:
    """Every lane is drawn in hundredths, as the score is."""
    scale = {"%": "%", "": "0–100"}.get(unit, f"100 is 1 {unit}")
    return f"{name} ({scale})"
