"""Asks for the work that brings a study's results up to date."""

from django.db import transaction
from django.db.models import Q, QuerySet

from attnweb.core.discovery import modules_named
from attnweb.core.files import delete_with_files
from attnweb.jobs.models import Job
from attnweb.jobs.services import enqueue
from attnweb.results.settings import Settings, settings_of
from attnweb.studies.models import Study
from attnweb.videos.models import Video
from attnweb.viewings.models import Session


def prepare(session: Session) -> None:
    """Reads the session's new files, judges its signal and extracts its features."""
    study, title = session.video.study, f"Prepare {session}"
    enqueue("prepare_session", study=study, session=session, title=title, session_id=session.pk)
    session.status, session.reason = Session.Status.WAITING, ""
    session.save(update_fields=["status", "reason"])


@transaction.atomic
def prepare_all(study: Study, *, video: Video | None = None) -> None:
    sessions = video.sessions.all() if video else Session.objects.filter(video__study=study)
    for session in sessions.select_related("participant", "video__study"):
        prepare(session)


def request_analysis(study: Study, settings: Settings | None = None) -> Job:
    """With no `settings`, the job takes the study's own at the time when it runs."""
    if settings is None or settings.key == settings_of(study).key:
        return enqueue("analyse_study", study=study, title="Score the audience")
    title = f"Score the audience with {settings.method.name}"
    return enqueue("analyse_study", study=study, title=title, settings=settings.to_dict())


def forget_sessions(study: Study, sessions: QuerySet[Session]) -> None:
    """Deletes and queues again whatever was computed from sessions that are about to go.

    An app that keeps such things of its own has a module `forgetting` with `forget(study, ids)`.
    """
    study = study.lock()
    ids = list(sessions.values_list("pk", flat=True))
    for module in modules_named("forgetting"):
        module.forget(study, ids)
    used = Q(training_sessions__in=ids) | Q(curves__traces__session__in=ids)
    tainted = study.results.filter(pk__in=study.results.filter(used).values("pk"))
    for result in tainted:
        request_analysis(study, Settings(**result.settings))
    delete_with_files(tainted)
