"""Scores a study from its cached features and stores the result."""

import io
import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from analysis.audience.lanes import series_of
from analysis.methods.scoring import StudyScores, Viewer, score_study
from analysis.methods.targets import labels_for
from attnweb import __version__
from attnweb.base.core.files import delete_with_files, discard, store
from attnweb.scoring.results import features
from attnweb.scoring.results.frozen_model import is_dropped, model_for
from attnweb.scoring.results.models import Curves, Result, Trace
from attnweb.study.jobs.lease import Lease
from attnweb.study.studies import changes
from attnweb.study.studies.settings import Settings, settings_of
from attnweb.study.viewings.models import Session

CURVES_FORMAT = 1


def study_viewers(lease: Lease, settings: Settings, *, progress_to: float = 0.5) -> list[Viewer]:
    """The study's usable sessions. A viewer's `key` is the session's id and `video` the video's."""
    sessions = list(
        Session.objects.filter(video__study=lease.study)
        .select_related("participant", "video__study")
        .prefetch_related("recordings", "feature_sets", "video__segments")
    )
    viewers = []
    for done, session in enumerate(sessions):
        cached = features.feature_set(session, settings, lease)
        if cached.file:
            segments = tuple(each.span for each in session.video.segments.all())
            viewers.append(
                Viewer(
                    key=str(session.pk),
                    participant=session.participant.code,
                    video=str(session.video_id),
                    features=features.load_features(cached),
                    segments=labels_for(settings.target, session.rated_segments, segments),
                )
            )
        if done % max(1, len(sessions) // 20) == 0:
            lease.report(progress_to * done / len(sessions))
    return viewers


def analyse(lease: Lease, settings: Settings) -> None:
    if is_dropped(lease.study, settings):
        return
    viewers = study_viewers(lease, settings)
    if not viewers:
        with lease.saving():
            delete_with_files(lease.study.results.filter(key=settings.key))
        return
    scores = score_study(viewers, settings.method, frozen=model_for(lease.study, settings))
    lease.report(0.9)
    audiences: dict[int, list[Viewer]] = defaultdict(list)
    for viewer in sorted(viewers, key=lambda viewer: viewer.participant):
        if viewer.key in scores.traces:
            audiences[int(viewer.video)].append(viewer)
    files = {
        video_id: store(_dump(audience, scores, settings), study_id=lease.study.pk, suffix=".npz")
        for video_id, audience in audiences.items()
    }
    with lease.saving(*files.values()):
        check_still_there(viewers)
        if is_dropped(lease.study, settings):
            discard(*files.values())
            return
        result = _replace_result(lease, settings, scores)
        if settings == settings_of(lease.study):
            _explain_unscored(lease, scores.problems)
            changes.announce(result)
        for video_id, audience in audiences.items():
            curves = Curves.objects.create(result=result, video_id=video_id, file=files[video_id])
            _add_traces(curves, audience, scores)


def _explain_unscored(lease: Lease, problems: dict[str, str]) -> None:
    """A session with good signal gets no trace if the method has nothing to learn from."""
    usable = Session.objects.filter(video__study=lease.study, status=Session.Status.READY)
    usable.exclude(reason="").update(reason="")
    for key, problem in problems.items():
        usable.filter(pk=key).update(reason=problem)


def check_still_there(viewers: Sequence[Viewer]) -> None:
    """Sends the job round again if someone withdrew while it ran."""
    if Session.objects.filter(pk__in=[v.key for v in viewers]).count() < len(viewers):
        raise FileNotFoundError("A session was deleted during the analysis.")


def _dump(audience: list[Viewer], scores: StudyScores, settings: Settings) -> bytes:
    traces, buffer = [scores.traces[viewer.key] for viewer in audience], io.BytesIO()
    series = series_of([(scores.traces[v.key], v.features) for v in audience], settings.target)
    further: dict[str, Any] = {f"series_{i}": values for i, values in enumerate(series.values())}
    np.savez(
        buffer,
        format=CURVES_FORMAT,
        score=np.array([trace.score for trace in traces], dtype=np.float64),
        raw=np.array([trace.raw for trace in traces], dtype=np.float32),
        muscle=np.array([viewer.features.muscle for viewer in audience], dtype=np.float32),
        series=np.array(list(series), dtype=str),
        **further,
    )
    return buffer.getvalue()


def _replace_result(lease: Lease, settings: Settings, scores: StudyScores) -> Result:
    delete_with_files(lease.study.results.filter(key=settings.key))
    result = Result.objects.create(
        study=lease.study,
        key=settings.key,
        method=settings.method.name,
        settings=settings.to_dict(),
        software_version=__version__,
        problems=scores.problems,
    )
    result.training_sessions.set([int(key) for key in scores.training_keys])
    return result


def _add_traces(curves: Curves, audience: list[Viewer], scores: StudyScores) -> None:
    rows = []
    for row, viewer in enumerate(audience):
        trace = scores.traces[viewer.key]
        rows.append(
            Trace(
                curves=curves,
                session_id=int(viewer.key),
                row=row,
                channels=list(viewer.features.channels),
                threshold=trace.threshold,
                calibrated=trace.calibrated,
                starter=trace.starter,
                calibration_auc=_finite(trace.calibration_auc),
                calibration_check=_finite(trace.calibration_check),
                weight=trace.weight,
            )
        )
    Trace.objects.bulk_create(rows)


def _finite(figure: float | None) -> float | None:
    return figure if figure is not None and math.isfinite(figure) else None
