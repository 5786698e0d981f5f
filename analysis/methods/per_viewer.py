"""Putting viewers on a common scale. Nothing here sees a label of a video second."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from analysis.arrays import Floats
from analysis.statistics import divide, mean_present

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


def _z_scores(values: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """The weighted mean and SD of each column; NaN where there is nothing to measure."""
    weights = weights[:, None] * np.isfinite(values)
    total, values = weights.sum(axis=0), np.nan_to_num(values)
    mean = divide((weights * values).sum(axis=0), total)
    spread = np.sqrt(divide((weights * (values - mean) ** 2).sum(axis=0), total))
    return mean, np.where(spread == 0, np.inf, spread)


def _user_norm(low: Floats, high: Floats, viewed: Floats) -> Callable[[Floats], Floats]:
    """Honal's UserNorm: z-scores over all that the person watched, which erases its mean level."""
    mean, spread = _z_scores(viewed, np.ones(len(viewed)))
    return lambda values: (values - mean) / spread


def _calibration_norm(low: Floats, high: Floats, viewed: Floats) -> Callable[[Floats], Floats]:
    """Z-scores over the two calibration spans, counted equally; lacking one, UserNorm."""
    weights = np.concatenate([np.full(len(span), 1 / max(len(span), 1)) for span in (low, high)])
    calibrated = np.isfinite(low).any(axis=0) & np.isfinite(high).any(axis=0)
    mean, spread = np.where(
        calibrated,
        _z_scores(np.concatenate([low, high]), weights),
        _z_scores(viewed, np.ones(len(viewed))),
    )
    return lambda values: (values - mean) / spread


def _relative_power(low: Floats, high: Floats, viewed: Floats) -> Callable[[Floats], Floats]:
    """Honal's RelPower: each epoch over its own sum, across all channels."""
    return lambda values: divide(values, np.nansum(np.abs(values), axis=1, keepdims=True))


PER_VIEWER: dict[str, PerViewer] = {
    "none": _unchanged,
    "centre": _centre,
    "user-norm": _user_norm,
    "calibration-norm": _calibration_norm,
    "relative-power": _relative_power,
}
