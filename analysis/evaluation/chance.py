"""Two tests against chance. A method must pass both."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from analysis.arrays import Floats
from analysis.evaluation.figures import Marked
from analysis.evaluation.metrics import p_above
from analysis.methods.sessions import UNLABELLED

N_DRAWS = 4999
DESCRIPTION = (
    "The larger of two one-sided p-values: a t-test of the viewers' AUCs against 0.5, and a "
    "test that slides the labels along the video. Viewers share a video, so they can all agree "
    "with labels that fit by luck; only the second test sees that."
)


def against_chance(marked: Sequence[Marked], aucs: Sequence[float]) -> dict[str, float | None]:
    """Either test is None where the study cannot support it."""
    both = {"participants": p_above(np.array(aucs), 0.5), "timing": _p_timing(marked)}
    return {**both, "p_value": max((p for p in both.values() if p is not None), default=None)}


def _p_timing(marked: Sequence[Marked]) -> float | None:
    """How often the labels fit as well when moved round each video, equally for all its viewers."""
    videos: dict[str, list[Floats]] = defaultdict(list)
    for each in marked:
        if len(np.unique(each.truth[each.truth != UNLABELLED])) > 1:
            videos[each.viewer.video].append(_fit_at_each_shift(each))
    # Sorted by value, so that the draws do not depend on what a caller names the videos.
    fits = sorted((np.sum(each, axis=0) for each in videos.values()), key=lambda fit: fit[0])
    if not fits:
        return None
    shifted = fits[0]
    if len(fits) > 1:
        rng = np.random.default_rng(0)
        shifted = np.sum([np.append(fit[0], rng.choice(fit, N_DRAWS)) for fit in fits], axis=0)
    return float(np.mean(shifted >= shifted[0] - 1e-9))


def _fit_at_each_shift(marked: Marked) -> Floats:
    """The covariance of the merits' ranks with the labels, which rises and falls with the AUC."""
    from scipy.stats import rankdata

    n_seconds, labelled = len(marked.truth), marked.truth != UNLABELLED
    ranks = rankdata(marked.merits, axis=0, nan_policy="omit")
    ranks = np.nan_to_num(ranks - np.nanmean(ranks, axis=0)) / np.nanmax(ranks)
    members = np.equal.outer(marked.truth, np.arange(ranks.shape[1]))
    members = (members - members[labelled].mean(axis=0)) * labelled[:, None]
    products = np.fft.rfft(ranks, axis=0) * np.fft.rfft(members, axis=0).conj()
    return np.fft.irfft(products.sum(axis=1), n_seconds) / labelled.sum()
