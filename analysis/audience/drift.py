"""The slow changes that an audience shares: a settling-in at the start, and a trend."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from analysis.arrays import Floats
from analysis.audience.drift_fit import DriftFit
from analysis.audience.scan import MIN_LENGTH_S, MIN_VIEWERS
from analysis.statistics import mean_present

MIN_CHANGE = 0.05
# Stricter than for moments, since the shape that is tested was chosen to fit.
DRIFT_ALPHA = 0.01
# After three time constants, 95% of a settling is over.
SETTLED_AFTER = 3


@dataclass(frozen=True)
class Drift:
    """A `settling` or a `trend`. `change` is the fitted score at `end_s` less that at `start_s`.

    `n_agree` of `n_viewers` moved that way.
    """

    kind: str
    start_s: int
    end_s: int
    change: float
    p_value: float
    n_agree: int
    n_viewers: int


def shared_drifts(centred: Floats, fit: DriftFit) -> list[Drift]:
    """The legs of the fitted drift that are large enough to tell, and hold over viewers."""
    if not fit.curve.any():
        return []
    legs, seconds = _legs(centred, fit), np.arange(centred.shape[1])
    shapes = np.array([fit.curve[np.clip(seconds, start, end)] for _, start, end in legs])
    drifts = []
    for (kind, start, end), sizes in zip(legs, _sizes(centred, shapes, fit).T, strict=True):
        change = float(fit.curve[end] - fit.curve[start])
        sizes = sizes[~np.isnan(sizes)]
        if abs(change) >= MIN_CHANGE and (p_value := _p_value(sizes)) <= DRIFT_ALPHA:
            end_s, n_agree = end + (end == legs[-1][2]), int((sizes > 0).sum())
            drifts.append(Drift(kind, start, end_s, change, p_value, n_agree, len(sizes)))
    return drifts


def _legs(centred: Floats, fit: DriftFit) -> list[tuple[str, int, int]]:
    """Kind, first and last second. A drift is cut where its settling ends and where it turns."""
    first, last = np.flatnonzero(~np.isnan(centred).all(axis=0))[[0, -1]].tolist()
    settled = _settled(fit, first, last)
    rest = fit.curve[settled : last + 1]
    turns = {
        settled + int(place)
        for place in (rest.argmin(), rest.argmax())
        if min(abs(rest[place] - rest[[0, -1]])) >= MIN_CHANGE
    }
    trends = [("trend", *span) for span in pairwise(sorted({settled, *turns, last}))]
    return [("settling", first, settled)] * (settled > first) + trends


def _settled(fit: DriftFit, first: int, last: int) -> int:
    """Where a settling ends. There is none unless the drift is much quicker at the start."""
    if fit.settling_s is None:
        return first
    moves = np.diff(fit.curve[first : last + 1])
    turns = np.flatnonzero(moves * moves[0] < 0)
    length = min([round(SETTLED_AFTER * fit.settling_s), *turns[:1].tolist()])
    if not MIN_LENGTH_S <= length <= 0.8 * len(moves):
        return first
    early, late = moves[:length].mean(), moves[length:].mean()
    is_quicker = late * early <= 0 or abs(early) >= 3 * abs(late)
    return first + length if is_quicker and abs(early) * length >= MIN_CHANGE else first


def _sizes(centred: Floats, shapes: Floats, fit: DriftFit) -> Floats:
    """Each viewer's multiple of each shape, beside the stretches. NaN if they saw too little."""
    terms = np.vstack([shapes, np.ones(centred.shape[1])])
    if len(fit.stretches):
        # One term for all the stretches, at the heights that the audience gives them.
        curve = mean_present(centred, 0) - fit.curve
        seen, free = ~np.isnan(curve), np.vstack([fit.stretches, terms[-1]])
        heights = np.linalg.lstsq(free[:, seen].T, curve[seen])[0]
        terms = np.vstack([terms, heights @ free])
    sizes = np.full((len(centred), len(shapes)), np.nan)
    for viewer, row in enumerate(centred):
        seen = ~np.isnan(row)
        enough = np.ptp(shapes[:, seen], axis=1) >= np.ptp(shapes, axis=1) / 2
        found = np.linalg.lstsq(terms[:, seen].T, row[seen])[0][: len(shapes)]
        sizes[viewer, enough] = found[enough]
    return sizes


def _p_value(sizes: Floats) -> float:
    """Student's two-sided test; 1 if the viewers are too few, or on balance went the other way."""
    from scipy.special import stdtr

    if len(sizes) < MIN_VIEWERS or sizes.mean() <= 0:
        return 1.0
    error = sizes.std(ddof=1) / np.sqrt(len(sizes))
    return float(2 * stdtr(len(sizes) - 1, -sizes.mean() / (error + 1e-12)))
