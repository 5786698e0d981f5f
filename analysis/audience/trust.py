"""How far a curve can be believed: would another audience of this size draw the same one?"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from analysis.arrays import Floats
from analysis.audience.drift import Drift
from analysis.audience.drift_fit import without_drift
from analysis.audience.ensemble import as_scores
from analysis.audience.moments import Changes, can_find_moments
from analysis.audience.scan import MIN_VIEWERS, deviations, in_fixed_order
from analysis.statistics import divide, mean_present

RELIABLE = 0.8
# Below this the figure is mostly chance, and a forecast from it would be a guess.
TOO_LOW_TO_FORECAST = 0.2
MIN_VIEWERS_TO_SPLIT = 4
MIN_SECONDS = 10
N_SPLITS = 200


@dataclass(frozen=True)
class Trust:
    """`reliability` is in 0-1. A figure that cannot be estimated is None.

    `viewers_needed` is the whole audience expected to reach a reliability of `RELIABLE`, beyond
    the `drifts` if there are any. `calibration_check` is the mean AUC on held-out blocks of
    `n_checked` viewers. `calibration_auc`, of `n_calibrated`, also counts halves of one span, which
    flatter. No figure rests on the `n_preview` of `n_viewers` whose traces are only a preview.
    """

    n_viewers: int
    can_find_moments: bool
    reliability: float | None
    viewers_needed: int | None
    calibration_auc: float | None = None
    n_calibrated: int = 0
    calibration_check: float | None = None
    n_checked: int = 0
    calibration_hidden: bool = False
    n_preview: int = 0
    drifts: tuple[Drift, ...] = ()
    reliability_beyond_drift: float | None = None

    @property
    def more_viewers(self) -> int | None:
        if self.viewers_needed is None:
            return None
        return max(0, self.viewers_needed - self.n_viewers + self.n_preview)

    @property
    def judged_reliability(self) -> float | None:
        """The one figure that is shown, and that `more_viewers` goes by."""
        return self.reliability_beyond_drift if self.drifts else self.reliability

    @property
    def is_reliable(self) -> bool:
        return self.can_find_moments and (self.judged_reliability or 0) >= RELIABLE

    @property
    def is_preview(self) -> bool:
        """Whether previews leave too few other viewers for an answer."""
        return bool(self.n_preview) and not self.can_find_moments


def assess_trust(
    scores: Floats,
    *,
    calibration_aucs: Iterable[float | None] = (),
    calibration_checks: Iterable[float | None] = (),
) -> Trust:
    """Trust figures for `scores` (viewers, seconds) and the viewers' calibration figures."""
    scores = in_fixed_order(as_scores(scores))
    reliability = split_half_reliability(scores)
    return Trust(
        len(scores),
        can_find_moments(scores),
        reliability,
        _viewers_needed(reliability, len(scores)),
        *mean_and_count(calibration_aucs),
        *mean_and_count(calibration_checks),
    )


def with_drift(trust: Trust, scores: Floats, changes: Changes) -> Trust:
    """A shared drift makes any curve reliable, so the forecast goes by what is left without it."""
    if not changes.drifts:
        return trust
    rest = without_drift(deviations(in_fixed_order(scores)), changes.drift_curve)
    beyond = split_half_reliability(rest) or 0.0
    return replace(
        trust,
        drifts=tuple(changes.drifts),
        reliability_beyond_drift=beyond,
        viewers_needed=_viewers_needed(beyond, len(rest)),
    )


def mean_and_count(figures: Iterable[float | None]) -> tuple[float | None, int]:
    known = [each for each in figures if each is not None and math.isfinite(each)]
    return float(np.mean(known)) if known else None, len(known)


def split_half_reliability(scores: Floats) -> float | None:
    """The correlation of two random halves' curves, stepped up by the Spearman-Brown formula."""
    if len(scores) < MIN_VIEWERS_TO_SPLIT:
        return None
    half = len(scores) // 2
    places = np.random.default_rng(0).random((N_SPLITS, len(scores))).argsort(axis=1)
    centred = deviations(scores)
    values, present = np.nan_to_num(centred), ~np.isnan(centred) * 1.0
    first, second = (
        divide(members @ values, members @ present)
        for members in ((places // half == 0) * 1.0, (places // half == 1) * 1.0)
    )
    correlation = float(mean_present(_correlations(first, second), 0))
    if math.isnan(correlation):
        return None
    correlation, growth = min(max(correlation, 0.0), 1.0), len(scores) / half
    return growth * correlation / (1 + (growth - 1) * correlation)


def _correlations(first: Floats, second: Floats) -> Floats:
    """Pearson's r, row by row, on the seconds that both rows have."""
    shared = ~np.isnan(first + second)
    a, b = (np.where(shared, curves, np.nan) for curves in (first, second))
    a, b = (np.nan_to_num(curves - mean_present(curves, 1)[:, None]) for curves in (a, b))
    scale = np.sqrt((a * a).sum(axis=1) * (b * b).sum(axis=1))
    known = (shared.sum(axis=1) >= MIN_SECONDS) & (scale > 1e-12)
    return divide((a * b).sum(axis=1), scale * known)


def _viewers_needed(reliability: float | None, n_viewers: int) -> int | None:
    if reliability is None or reliability < TOO_LOW_TO_FORECAST:
        return None
    growth = RELIABLE * (1 - reliability) / (reliability * (1 - RELIABLE))
    return max(MIN_VIEWERS, math.ceil(n_viewers * growth))
