"""The peaks and dips that an audience shares. The method is in docs/statistics.md."""

from dataclasses import dataclass, replace

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.audience.drift import MIN_CHANGE, Drift, shared_drifts
from analysis.audience.drift_fit import fit_drift, without_drift
from analysis.audience.edges import Stretch, fit_steps, stretches
from analysis.audience.ensemble import as_scores
from analysis.audience.scan import (
    ALPHA,
    MARGIN,
    MIN_LENGTH_S,
    MIN_VIEWERS,
    deviations,
    in_fixed_order,
    scan,
)
from analysis.errors import InputError
from analysis.methods.targets import ATTENTIVENESS
from analysis.statistics import mean_present

# The scan asks only that some part of a stretch be clear of the level. This is for the whole.
MIN_EFFECT = 0.03
# A fitted drift may be out by this share of its size, so the margin grows by as much.
DRIFT_MISFIT = 0.04
# The flips do not know that the drift was fitted, so their p-values run small.
ALPHA_ON_DRIFT = 0.02
MUSCLE_EXCESS = 0.1
LOST_SHARE = 0.25

MUSCLE_WARNING = (
    "Muscle activity, such as frowning, laughing or talking, was {change} here than in the rest of "
    "the video. The score may be following that rather than attention."
)
LOST_WARNING = (
    "{share:.0%} of the viewers' signal is missing here, so this rests on part of the audience."
)


@dataclass(frozen=True)
class Evidence:
    """What another lane shows during a moment. `verdict` is one of `evidence.weighing.VERDICTS`.

    `effect` is against that lane's usual level, and None if it could not be measured.
    """

    lane: str
    verdict: str
    effect: float | None = None
    n_agree: int = 0
    n_viewers: int = 0


@dataclass(frozen=True)
class Moment:
    """A stretch above (`peak`) or below (`dip`) the video's own level. `end_s` is exclusive.

    `effect` is the signed distance from that level, in score units. `p_value` is corrected for
    searching the whole video. `n_agree` of `n_viewers` were on that side of their own level.
    `measure` is what the scores stand for. With `on_drift`, the level follows a slow change.

    A finding in another `lane` is a `rise` or a `fall` in that lane's unit, and its `p_value` is
    corrected for the other lanes too. Where viewers did or said something, `n_agree` counts them.
    """

    kind: str
    start_s: int
    end_s: int
    effect: float
    p_value: float
    n_agree: int
    n_viewers: int
    warnings: tuple[str, ...] = ()
    measure: str = ATTENTIVENESS
    on_drift: bool = False
    lane: str = ""
    evidence: tuple[Evidence, ...] = ()


@dataclass(frozen=True, eq=False)
class Changes:
    """`drift_curve` is what the moments had to stand out of, even if no part of it is reported."""

    moments: list[Moment]
    drifts: list[Drift]
    drift_curve: Floats


def can_find_moments(scores: Floats) -> bool:
    """Whether enough viewers overlap for an empty list of moments to mean that none stood out."""
    return bool(np.count_nonzero(_well_watched(as_scores(scores))) >= 2 * MIN_LENGTH_S)


def find_moments(scores: Floats, *, muscle: Floats | None = None) -> list[Moment]:
    """The moments in `scores` (viewers, seconds), in time order. Give one row per person.

    `muscle`, of the same shape, is the share of each second that was muscle activity. If viewers
    share nothing, or only a drift, the chance of reporting any moment is at most 5%.
    """
    return find_changes(scores, muscle=muscle).moments


def find_changes(scores: Floats, *, muscle: Floats | None = None) -> Changes:
    """The moments, as `find_moments` gives them, and the slow changes that they stand out of."""
    scores = as_scores(scores)
    if muscle is not None and np.shape(muscle) != scores.shape:
        raise InputError(f"Muscle shares have shape {np.shape(muscle)}, not {scores.shape}.")
    if not can_find_moments(scores):
        return Changes([], [], np.zeros(scores.shape[1]))
    centred = deviations(in_fixed_order(np.where(_well_watched(scores), scores, np.nan)))
    fit = fit_drift(centred)
    moments, drifts = _moments_in(centred, fit.curve, scores, muscle), shared_drifts(centred, fit)
    if np.ptp(fit.curve) >= MIN_CHANGE:
        # Readers would not know a level that follows a drift too unsure to report.
        plain = None if drifts else _from_plain_level(moments, centred)
        moments = plain or [replace(moment, on_drift=True) for moment in moments]
    return Changes(moments, drifts, fit.curve)


def _from_plain_level(moments: list[Moment], centred: Floats) -> list[Moment] | None:
    """None if one of them stands out only from the drift."""
    plain = []
    for moment in moments:
        stretch = Stretch(moment.start_s, moment.end_s, 1 if moment.kind == "peak" else -1)
        plain.append(_measure(stretch, moment.p_value, centred, moment.warnings))
        if stretch.sign * plain[-1].effect < MIN_EFFECT:
            return None
    return plain


def _moments_in(
    centred: Floats, drift: Floats, scores: Floats, muscle: Floats | None
) -> list[Moment]:
    watched, centred = _well_watched(scores), without_drift(centred, drift)
    tested = scan(centred, MARGIN + DRIFT_MISFIT * float(np.ptp(drift)))
    steps = fit_steps(centred, np.count_nonzero(~np.isnan(centred), axis=0) * 1.0)
    taken = np.zeros(scores.shape[1], dtype=bool)
    least_p = 2.0 ** (1 - len(centred))
    alpha = max(ALPHA_ON_DRIFT, least_p) if np.ptp(drift) >= MIN_CHANGE else ALPHA
    moments = []
    for candidate in stretches(steps, taken):
        stretch = _trim(candidate, watched)
        p_value = tested.p_value(stretch.start_s, stretch.end_s, stretch.sign)
        if p_value > alpha:
            continue
        moment = _measure(stretch, p_value, centred, _warnings(stretch, scores, muscle))
        if stretch.sign * moment.effect >= MIN_EFFECT:
            taken[candidate.start_s : candidate.end_s] = True
            moments.append(moment)
    return sorted(moments, key=lambda moment: moment.start_s)


def _well_watched(scores: Floats) -> Bools:
    return np.count_nonzero(~np.isnan(scores), axis=0) >= MIN_VIEWERS


def _trim(stretch: Stretch, watched: Bools) -> Stretch:
    """A moment neither starts nor ends on seconds that too few people saw."""
    seen = stretch.start_s + np.flatnonzero(watched[stretch.start_s : stretch.end_s])
    return Stretch(int(seen[0]), int(seen[-1]) + 1, stretch.sign) if seen.size else stretch


def _measure(
    stretch: Stretch, p_value: float, centred: Floats, warnings: tuple[str, ...]
) -> Moment:
    inside = centred[:, stretch.start_s : stretch.end_s]
    by_viewer = mean_present(inside, 1)
    return Moment(
        kind="peak" if stretch.sign > 0 else "dip",
        start_s=stretch.start_s,
        end_s=stretch.end_s,
        effect=float(np.nanmean(inside)),
        p_value=p_value,
        n_agree=int(np.count_nonzero(stretch.sign * by_viewer > 0)),
        n_viewers=int(np.count_nonzero(~np.isnan(by_viewer))),
        warnings=warnings,
    )


def _warnings(stretch: Stretch, scores: Floats, muscle: Floats | None) -> tuple[str, ...]:
    inside = np.zeros(scores.shape[1], dtype=bool)
    inside[stretch.start_s : stretch.end_s] = True
    missing = np.isnan(scores)
    viewers = ~missing.all(axis=1)
    warnings = []
    if muscle is not None:
        shares = np.asarray(muscle, dtype=float)[viewers]
        change = mean_present(shares[:, inside], 1) - mean_present(shares[:, ~inside], 1)
        excess = float(mean_present(change, 0))
        if abs(excess) >= MUSCLE_EXCESS:
            warnings.append(MUSCLE_WARNING.format(change="higher" if excess > 0 else "lower"))
    if (share := missing[viewers][:, inside].mean()) >= LOST_SHARE:
        warnings.append(LOST_WARNING.format(share=share))
    return tuple(warnings)
