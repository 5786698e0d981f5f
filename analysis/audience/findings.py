"""What may be claimed from an audience's traces, for a study folder and the site alike."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.audience.ensemble import as_scores, hide_thin_seconds
from analysis.audience.moments import Moment, find_changes
from analysis.audience.trust import Trust, assess_trust, with_drift


class Scored(Protocol):
    """A trace, fresh from the pipeline or stored."""

    @property
    def calibrated(self) -> bool: ...
    @property
    def starter(self) -> bool: ...
    @property
    def calibration_auc(self) -> float | None: ...
    @property
    def calibration_check(self) -> float | None: ...


def is_preview(trace: Scored) -> bool:
    """Whether it may be drawn but not concluded from, because an unproven model scored it."""
    if not trace.starter:
        return False
    from analysis.methods.starter import is_proven

    return not is_proven()


def without_previews(scores: Floats, traces: Sequence[Scored] = (), fewest: int = 1) -> Floats:
    """The scores that findings may rest on."""
    return hide_thin_seconds(np.where(_previews(scores, traces)[:, None], np.nan, scores), fewest)


def _previews(scores: Floats, traces: Sequence[Scored]) -> Bools:
    return np.array([is_preview(trace) for trace in traces] or [False] * len(scores), bool)


def conclude(
    scores: Floats, traces: Sequence[Scored] = (), *, muscle: Floats | None = None, fewest: int = 1
) -> tuple[list[Moment], Trust]:
    """The moments and trust figures of `scores` (viewers, seconds), without the previews.

    `traces` say how each row was scored. No second counts that rests on under `fewest` viewers.
    """
    scores = as_scores(scores)
    previews, counted = _previews(scores, traces), without_previews(scores, traces, fewest)
    changes = find_changes(counted, muscle=muscle)
    trust = assess_trust(
        counted,
        calibration_aucs=[trace.calibration_auc for trace in traces],
        calibration_checks=[trace.calibration_check for trace in traces],
    )
    shown = ~np.isnan(scores).all(axis=1)
    trust = replace(trust, n_viewers=int(shown.sum()), n_preview=int((shown & previews).sum()))
    return changes.moments, with_drift(trust, counted, changes)
