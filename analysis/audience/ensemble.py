"""The audience's curve: the mean over viewers at each second, with its 95% band."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.audience.intervals import half_width, mean_and_variance
from analysis.errors import InputError
from analysis.statistics import divide, mean_present


@dataclass(frozen=True, eq=False)
class Ensemble:
    """Each array has shape (seconds,). The mean is NaN with no viewer, the band with under two."""

    mean: Floats
    lower: Floats
    upper: Floats
    n: Ints

    @property
    def level(self) -> float:
        """The video's own level: the mean of the curve."""
        return float(mean_present(self.mean, 0))


def as_scores(scores: Floats) -> Floats:
    """Check for the shape (viewers, seconds)."""
    scores = np.asarray(scores, dtype=float)
    if scores.ndim != 2:
        raise InputError(f"Scores need one row per viewer, but their shape is {scores.shape}.")
    return scores


def hide_thin_seconds(scores: Floats, fewest: int) -> Floats:
    """Blanks the seconds with too few viewers, before anything is smoothed or tested."""
    return np.where(np.isfinite(scores).sum(axis=0) >= fewest, scores, np.nan)


def ensemble(scores: Floats, *, smooth_s: int = 1) -> Ensemble:
    """Average `scores` (viewers, seconds), with Student's interval over viewers, within 0-1.

    Traces are smoothed before they are averaged, so that the band belongs to the curve shown.
    """
    mean, variance, n = mean_and_variance(smooth(as_scores(scores), smooth_s))
    # A few viewers who all sit at 0 or 1 do not make that second certain.
    varied = variance > 1e-12
    if varied.any():
        variance = np.where(varied, variance, np.median(variance[varied]))
    half = half_width(divide(variance, n), n - 1)
    return Ensemble(mean, np.clip(mean - half, 0, 1), np.clip(mean + half, 0, 1), n)


def smooth(scores: Floats, width_s: int) -> Floats:
    """A centred mean along the last axis. Missing seconds stay missing and pull on nothing."""
    if width_s < 1:
        raise InputError(f"Smoothing must be 1 second or more, not {width_s}.")
    scores = np.array(scores, dtype=float)
    if width_s == 1 or not scores.size:
        return scores
    present = ~np.isnan(scores)
    totals = _centred_sums(np.where(present, scores, 0.0), width_s)
    return np.where(present, divide(totals, _centred_sums(present * 1.0, width_s)), np.nan)


def coarsen(values: Floats, step_s: int) -> Floats:
    """Means of `step_s` seconds at a time along the last axis; the last may hold fewer."""
    firsts, present = np.arange(0, values.shape[-1], step_s), ~np.isnan(values)
    totals = np.add.reduceat(np.where(present, values, 0.0), firsts, axis=-1)
    return divide(totals, np.add.reduceat(present, firsts, axis=-1, dtype=int))


def running_totals(values: Floats) -> Floats:
    """Totals such that `values[..., a:b]` sums to `totals[..., b] - totals[..., a]`."""
    totals = np.zeros((*values.shape[:-1], values.shape[-1] + 1))
    np.cumsum(values, axis=-1, out=totals[..., 1:])
    return totals


def _centred_sums(values: Floats, width_s: int) -> Floats:
    """An even width takes half of each outermost second, so that it shifts nothing."""
    totals = running_totals(values)
    seconds = np.arange(values.shape[-1])
    reaches = {min(reach, len(seconds)) for reach in ((width_s - 1) // 2, width_s // 2)}
    sums = np.zeros(values.shape)
    for reach in reaches:
        sums += totals.take(seconds + reach + 1, -1, mode="clip")
        sums -= totals.take(seconds - reach, -1, mode="clip")
    return sums / len(reaches)
