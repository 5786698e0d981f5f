"""Putting viewers on a common scale. Nothing here sees a label of a video second."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from analysis.arrays import Floats
from analysis.audience.intervals import mean_present

# Takes a session's low and high epochs, and the video epochs of all of its participant's sessions.
# Returns the function that is applied to each of the session's epochs.
PerViewer: TypeAlias = Callable[[Floats, Floats, Floats], Callable[[Floats], Floats]]


def _unchanged(low: Floats, high: Floats, viewed: Floats) -> Callable[[Floats], Floats]:
    return lambda values: values


def _centre(low: Floats, high: Floats, viewed: Floats) -> Callable[[Floats], Floats]:
    """Zero lies midway between the calibration spans or, lacking them, at the person's mean."""
    centre = (mean_present(low, axis=0) + mean_present(high, axis=0)) / 2
    if np.isnan(centre).any():
        centre = np.where(np.isnan(centre), mean_present(viewed, axis=0), centre)
    return lambda values: values - centre


PER_VIEWER: dict[str, PerViewer] = {
    "none": _unchanged,
    "centre": _centre,
}
