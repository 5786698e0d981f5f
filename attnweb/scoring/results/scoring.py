"""Scores a study from its cached features and stores the result."""

import math
from collections.abc import Sequence

from analysis.methods.scoring import StudyScores, Viewer, score_study
from analysis.methods.targets import labels_for
from attnweb import __version__
from attnweb.base.core.files import delete_with_files, discard, store
from attnweb.scoring.results import features
from attnweb.scoring.results.bundles import bundles_of
from attnweb.scoring.results.frozen_model import is_dropped, model_for
from attnweb.scoring.results.models import Curves, Result, Trace
from attnweb.study.jobs.lease import Lease
from attnweb.study.studies import changes
from attnweb.study.studies.settings import Settings, settings_of
from attnweb.study.viewings.models import Session


def study_viewers(lease: Lease, settings: Settings, *, progress_to: float = 0.5) -> list[Viewer]:
    """The study's usable sessions. A viewer's `key` is the session's id and `video` the video's."""
    sessions = _sessions_of(lease)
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


def _sessions_of(lease: Lease) -> list[Session]:
    return list(
        Session.objects.filter(video__study=lease.study)
        .select_related("participant", "video__study")
        .prefetch_related("recordings", "feature_sets", "video__segments")
    )


def analyse(lease: Lease, settings: Settings) -> None:
    if is_dropped(lease.study, settings):
        return
    viewers, scores = study_viewers(lease, settings), StudyScores({}, {}, ())
    if viewers:
        scores = score_study(viewers, settings.method, frozen=model_for(lease.study, settings))
    lease.report(0.9)
    is_current = settings == settings_of(lease.study)
    bundles = []
    if viewers or is_current:
        bundles = bundles_of(_sessions_of(lease), viewers, scores, settings.target, lease)
    if not (viewers or bundles):
        with lease.saving():
            delete_with_files(lease.study.results.filter(key=settings.key))
        return
    files = [store(each.to_bytes(), study_id=lease.study.pk, suffix=".npz") for each in bundles]
    with lease.saving(*files):
        check_still_there(viewers)
        _check_present({pk for bundle in bundles for pk in bundle.unscored})
        if is_dropped(lease.study, settings):
            discard(*files)
            return
        result = _replace_result(lease, settings, scores)
        if settings == settings_of(lease.study):
            _explain_unscored(viewers, scores.problems)
            changes.announce(result)
        for bundle, file in zip(bundles, files, strict=True):
            if lease.study.videos.filter(pk=bundle.video_id).exists():
                curves = Curves.objects.create(result=result, video_id=bundle.video_id, file=file)
                curves.sessions.set(bundle.unscored)
                _add_traces(curves, bundle.scored, scores)
            else:
                discard(file)


def _explain_unscored(viewers: Sequence[Viewer], problems: dict[str, str]) -> None:
    """A session with good signal gets no trace if the method has nothing to learn from."""
    usable = Session.objects.filter(pk__in=[v.key for v in viewers], status=Session.Status.READY)
    usable.exclude(reason="").update(reason="")
    for key, problem in problems.items():
        usable.filter(pk=key).update(reason=problem)


def check_still_there(viewers: Sequence[Viewer]) -> None:
    """Sends the job round again if someone withdrew while it ran."""
    _check_present({int(viewer.key) for viewer in viewers})


def _check_present(session_ids: set[int]) -> None:
    if Session.objects.filter(pk__in=session_ids).count() < len(session_ids):
        raise FileNotFoundError("A session was deleted during the analysis.")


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
