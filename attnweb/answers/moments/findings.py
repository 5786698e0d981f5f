"""Moments and trust figures, computed once for each selection of viewers."""

from contextlib import suppress
from dataclasses import asdict, replace

from django.db import IntegrityError, transaction

from analysis.audience.drift import Drift
from analysis.audience.findings import conclude
from analysis.audience.moments import Moment
from analysis.audience.trust import Trust
from attnweb import __version__
from attnweb.answers.moments.models import Finding
from attnweb.base.core.digest import digest
from attnweb.scoring.results.selection import Selection

FINDING_FORMAT = 2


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
    drifts = tuple(Drift(**each) for each in found.trust["drifts"])
    return moments, Trust(**found.trust | {"drifts": drifts})


def _key(selection: Selection) -> str:
    shown = selection.chosen.shown if selection.chosen else None
    masks = [mask.tobytes().hex() for mask in (selection.rows, shown) if mask is not None]
    return digest([FINDING_FORMAT, __version__, selection.fewest, masks, any(selection.previews)])


def _compute(selection: Selection) -> dict[str, object]:
    muscle, fewest = selection.array("muscle"), selection.fewest
    moments, trust = conclude(selection.scores, selection.traces, muscle=muscle, fewest=fewest)
    trust = _guarded(trust, selection)
    return {"moments": [asdict(moment) for moment in moments], "trust": asdict(trust)}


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
