"""A study's own check of the score: was it higher when people said that they were on the video?"""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats
from analysis.audience.intervals import estimate
from analysis.audience.scan import MIN_VIEWERS
from analysis.statistics import auc, mean_present

BEFORE_S = 10


@dataclass(frozen=True)
class ProbeCheck:
    """The mean of `n` viewers' own AUCs, with its 95% interval. None if they are too few."""

    n: int
    auc: float | None = None
    lower: float | None = None
    upper: float | None = None

    @property
    def verdict(self) -> str:
        if self.lower is None or self.upper is None:
            return "unknown"
        return "told" if self.lower > 0.5 else "reversed" if self.upper < 0.5 else "did not tell"


def check_score(scores: Floats, answers: Floats, fewest: int = 1) -> ProbeCheck | None:
    """None if nobody has both. `answers` is 1 for elsewhere, in the last second before a probe.

    Only those who gave both answers count, since people differ in how readily they say elsewhere.
    """
    both = np.isfinite(scores).any(axis=1) & np.isfinite(answers).any(axis=1)
    if both.sum() < fewest:
        return None
    aucs = np.array([_own_auc(*rows) for rows in zip(scores[both], answers[both], strict=True)])
    found = estimate(aucs)
    if found.n < max(MIN_VIEWERS, fewest):
        return ProbeCheck(0)
    # A few people with two answers each can all be right by chance, and then show no spread.
    least = 1 - 0.025 ** (1 / found.n)
    lower, upper = min(found.lower, 1 - least), max(found.upper, least)
    return ProbeCheck(found.n, found.mean, lower, upper)


def _own_auc(score: Floats, answers: Floats) -> float:
    before: dict[float, list[float]] = {0.0: [], 1.0: []}
    for second in np.flatnonzero(np.isfinite(answers)):
        recent = score[max(0, second + 1 - BEFORE_S) : second + 1]
        if np.isfinite(recent).sum() >= BEFORE_S / 2:
            before[answers[second]].append(float(mean_present(recent, 0)))
    on_video, elsewhere = (np.array(before[answer]) for answer in (0.0, 1.0))
    return auc(elsewhere, on_video) if len(on_video) and len(elsewhere) else np.nan
