"""Audiences with given traces, stored as an analysis would store them, but with no EEG."""

import io

import numpy as np

from analysis.recordings.simulation import simulate_scores
from attnweb.base.core.files import store
from attnweb.scoring.results.models import Curves, Result, Trace
from attnweb.scoring.results.scoring import CURVES_FORMAT
from attnweb.study.studies.models import Participant
from attnweb.study.studies.settings import settings_of
from attnweb.study.viewings.models import Session

# A dip in the middle third of a 30 s video.
DIP = np.repeat([0.7, 0.2, 0.7], 10)


def plant(video, scores=None, *, prefix="p", **attributes):
    """Returns the sessions. Each attribute has one value for each row of `scores`."""
    scores = simulate_scores(DIP, 12, seed=0) if scores is None else scores
    study, settings, arrays = video.study, settings_of(video.study), io.BytesIO()
    people = Participant.objects.bulk_create(
        Participant(
            study=study,
            code=f"{prefix}{row:03}",
            attributes={name: values[row] for name, values in attributes.items()},
        )
        for row in range(len(scores))
    )
    sessions = Session.objects.bulk_create(
        Session(participant=person, video=video, status=Session.Status.READY) for person in people
    )
    facts = {"method": settings.method.name, "settings": settings.to_dict()}
    result, _ = Result.objects.get_or_create(study=study, key=settings.key, defaults=facts)
    raw = (scores / 2).astype(np.float32)
    np.savez(arrays, format=CURVES_FORMAT, score=scores, raw=raw, muscle=np.zeros_like(raw))
    file = store(arrays.getvalue(), study_id=study.pk)
    curves = Curves.objects.create(result=result, video=video, file=file)
    scored = {"threshold": 0.25, "calibrated": True, "starter": False, "calibration_auc": 0.8}
    Trace.objects.bulk_create(
        Trace(curves=curves, session=session, row=row, channels=["Fp1"], **scored)
        for row, session in enumerate(sessions)
    )
    return sessions
