"""Moments and trust figures, computed once for each selection of viewers."""

from contextlib import suppress
from dataclasses import asdict

from django.db import IntegrityError, transaction

from analysis.audience.moments import Moment, find_moments
from analysis.audience.trust import Trust, assess_trust
from attnweb import __version__
from attnweb.answers.moments.models import Finding
from attnweb.base.core.digest import digest
from attnweb.scoring.results.selection import Selection

FINDING_FORMAT = 1


def findings_of(selection: Selection) -> tuple[list[Moment], Trust]:
    curves, key = selection.audience.curves, _key(selection)
    found = curves.findings.filter(key=key).first()
    if found is None:
        found = Finding(curves=curves, key=key, **_compute(selection))
        # Another request was quicker, or a new analysis has just replaced the curves.
        with suppress(IntegrityError), transaction.atomic():
            selection.video.study.lock()
            found.save()
    measure = selection.audience.measure
    moments = [
        Moment(**each | {"warnings": tuple(each["warnings"]), "measure": measure})
        for each in found.moments
    ]
    return moments, Trust(**found.trust)


def _key(selection: Selection) -> str:
    shown = selection.chosen.shown if selection.chosen else None
    masks = [mask.tobytes().hex() for mask in (selection.rows, shown) if mask is not None]
    return digest([FINDING_FORMAT, __version__, selection.fewest, masks])


def _compute(selection: Selection) -> dict[str, object]:
    aucs = [each.calibration_auc for each in selection.traces if each.calibration_auc is not None]
    # Outside a group there may be just one calibrated viewer, whose figure would show.
    is_safe = len(aucs) >= selection.fewest and not selection.is_guarded_group
    moments = find_moments(selection.scores, muscle=selection.array("muscle"))
    trust = assess_trust(selection.scores, calibration_aucs=aucs if is_safe else [])
    return {"moments": [asdict(moment) for moment in moments], "trust": asdict(trust)}
