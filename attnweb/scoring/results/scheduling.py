"""Asks for the work that brings a study's results up to date."""

from django.db import transaction

from attnweb.study.jobs.models import Job
from attnweb.study.jobs.services import enqueue
from attnweb.study.studies.models import Study
from attnweb.study.studies.settings import Settings, settings_of
from attnweb.study.videos.models import Video
from attnweb.study.viewings.models import Session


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
