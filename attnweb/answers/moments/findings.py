"""Moments and trust figures, computed once for each selection of viewers."""

from contextlib import suppress
from dataclasses import asdict, replace
from typing import Any

import numpy as np
from django.db import IntegrityError, transaction

from analysis.audience.drift import Drift
from analysis.audience.evidence.probe_check import ProbeCheck
from analysis.audience.evidence.testing import Reliability
from analysis.audience.evidence.weighing import Weighed, weigh
from analysis.audience.findings import conclude, without_previews
from analysis.audience.moments import Evidence, Moment
from analysis.audience.trust import Trust
from attnweb import __version__
from attnweb.answers.moments.models import Finding
from attnweb.base.core.digest import digest
from attnweb.scoring.results.selection import Selection

FINDING_FORMAT = 3


def findings_of(selection: Selection) -> tuple[list[Moment], Trust]:
    """Of the score alone."""
    weighed, trust = weighed_of(selection)
    return list(weighed.moments), trust


def weighed_of(selection: Selection) -> tuple[Weighed, Trust]:
    curves, key = selection.audience.curves, _key(selection)
    found = curves.findings.filter(key=key).first()
    if found is None:
        found = Finding(curves=curves, key=key, **_compute(selection))
        # Another request was quicker, or a new analysis has just replaced the curves.
        with suppress(IntegrityError), transaction.atomic():
            selection.video.study.lock()
            found.save()
    stored = found.weighed
    # A group's counts of whole viewers could be subtracted from everyone's.
    weighed = Weighed(
        [_moment(each) for each in found.moments],
        [_moment(each) for each in stored["findings"]],
        [Reliability(**each) for each in stored["lanes"]],
        stored["check"] and ProbeCheck(**stored["check"]),
        [] if selection.is_guarded_group else stored["levels"],
    )
    drifts = tuple(Drift(**each) for each in found.trust["drifts"])
    return weighed, Trust(**found.trust | {"drifts": drifts})


def _moment(stored: dict[str, Any]) -> Moment:
    evidence = tuple(Evidence(**each) for each in stored["evidence"])
    return replace(Moment(**stored), warnings=tuple(stored["warnings"]), evidence=evidence)


def _key(selection: Selection) -> str:
    """Stands for all that can change while the curves stay."""
    audience, retention = selection.audience, selection.retention
    masks = [selection.rows]
    if selection.is_guarded_group:
        masks += [group.members for group in selection.all_groups]
    return digest(
        [
            [FINDING_FORMAT, __version__, selection.fewest, any(selection.previews)],
            [[mask.tobytes().hex() for mask in masks], [each.pk for each in audience.viewers]],
            [(quiz.start_s, quiz.end_s, sorted(quiz.right.items())) for quiz in audience.quizzes],
            retention and [retention.times_s.tolist(), retention.shares.tolist()],
        ]
    )


def _compute(selection: Selection) -> dict[str, object]:
    muscle, fewest = selection.array("muscle"), selection.fewest
    moments, trust = conclude(selection.scores, selection.traces, muscle=muscle, fewest=fewest)
    scores = np.full((len(selection.viewers), selection.audience.n_seconds), np.nan)
    scores[: len(selection.traces)] = without_previews(selection.scores, selection.traces, fewest)
    lanes, measure = selection.lanes, selection.audience.measure
    weighed = asdict(
        weigh(moments, trust, scores, lanes, selection.retention, measure=measure, fewest=fewest)
    )
    trust = _guarded(trust, selection)
    return {"moments": weighed.pop("moments"), "trust": asdict(trust), "weighed": weighed}


def _guarded(trust: Trust, selection: Selection) -> Trust:
    """Without the calibration figures that could show one viewer's."""
    too_few = range(1, selection.fewest)
    # Outside a group there may be just one calibrated viewer, whose figure would show.
    if selection.is_guarded_group or trust.n_calibrated in too_few:
        trust = replace(trust, calibration_auc=None, n_calibrated=0, calibration_hidden=True)
    if trust.calibration_hidden or trust.n_checked in too_few:
        return replace(trust, calibration_check=None, n_checked=0, calibration_hidden=True)
    # The two means differ by the viewers who have only one span a state.
    if trust.n_calibrated - trust.n_checked in too_few:
        return replace(trust, calibration_auc=None, n_calibrated=0)
    return trust
