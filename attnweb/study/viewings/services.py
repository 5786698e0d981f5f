"""Changing sessions. Every change that bears on a score queues the session again."""

from typing import Any

from django.db import transaction

from analysis.errors import InputError
from attnweb.base.accounts.models import User
from attnweb.base.core.files import delete_with_files, discard
from attnweb.study.studies import changes
from attnweb.study.studies.models import Participant
from attnweb.study.videos.models import Video
from attnweb.study.viewings import calibration
from attnweb.study.viewings.models import Decision, Recording, Session

STARTS = {"video_start_marker": "", "video_started_at": None, "video_start_s": None}


@transaction.atomic
def create_session(*, participant: Participant, video: Video, **times: Any) -> Session:
    video.study.lock()
    if participant.study_id != video.study_id:
        raise InputError("The participant and the video belong to different studies.")
    if participant.sessions.filter(video=video).exists():
        raise InputError(f"{participant} already has a session for {video}.")
    session = Session(participant=participant, video=video)
    _set_times(session, times)
    return session


@transaction.atomic
def update_times(session: Session, **times: Any) -> Session:
    """Sets where the video and the calibration lie. A new start replaces the other two kinds."""
    session.video.study.lock()
    session.refresh_from_db()
    changed = {name: value for name, value in times.items() if getattr(session, name) != value}
    if changed.get("expects_recording") is False and session.recordings.exists():
        raise InputError("This session has a recording. Delete that first, if it is not theirs.")
    if changed:
        _set_times(session, changed)
    return session


def _set_times(session: Session, times: dict[str, Any]) -> None:
    starts = [name for name, empty in STARTS.items() if times.get(name, empty) != empty]
    if len(starts) > 1:
        raise InputError("Place the video in one way: by seconds, by a marker or by clock time.")
    fields = {name: value for name, value in times.items() if name not in calibration.NAMES}
    fields |= calibration.changed_calibration(session, times)
    for name, value in ((STARTS if starts else {}) | fields).items():
        setattr(session, name, value)
    session.save()
    changes.announce(session)


@transaction.atomic
def decide_inclusion(session: Session, *, user: User, inclusion: str, note: str = "") -> None:
    session.video.study.lock()
    Decision.objects.create(session=session, user=user, inclusion=inclusion, note=note)
    session.inclusion = inclusion
    session.save(update_fields=["inclusion"])
    changes.announce(session)


@transaction.atomic
def delete_session(session: Session) -> None:
    sessions = Session.objects.filter(pk=session.pk)
    changes.forget_sessions(session.video.study, sessions)
    session.participant.submissions.filter(video=session.video).delete()
    delete_with_files(sessions)


@transaction.atomic
def confirm_table(recording: Recording, *, options: dict[str, Any]) -> None:
    """Remembers the choice for the study, and applies it to tables of the same layout."""
    if not recording.preview:
        raise InputError(f"{recording} states its own columns, rate and unit.")
    study, signature = recording.session.video.study.lock(), recording.preview["signature"]
    study.table_choices[signature] = options
    study.save(update_fields=["table_choices"])
    alike = Recording.objects.filter(session__video__study=study, preview__signature=signature)
    for table in alike.select_related("session__video__study"):
        if table == recording or table.status != Recording.Status.READY:
            discard(table.signal.name)
            table.read_options, table.status, table.signal = options, Recording.Status.WAITING, ""
            table.save()
            changes.announce(table.session)


@transaction.atomic
def place_recording(recording: Recording, *, video_start_s: float | None) -> None:
    recording.session.video.study.lock()
    recording.video_start_s = video_start_s
    recording.save(update_fields=["video_start_s"])
    changes.announce(recording.session)


@transaction.atomic
def delete_recording(recording: Recording) -> None:
    session = recording.session
    changes.forget_sessions(session.video.study, Session.objects.filter(pk=session.pk))
    delete_with_files(Recording.objects.filter(pk=recording.pk))
    delete_with_files(session.feature_sets.all())
    changes.announce(session)
