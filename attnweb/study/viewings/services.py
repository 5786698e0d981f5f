"""Changing sessions. Every change that bears on a score queues the session again."""

from dataclasses import astuple
from datetime import timedelta
from typing import Any

from django.db import transaction

from analysis.errors import InputError
from analysis.recordings.placing import Placement, in_utc
from attnweb.base.accounts.models import User
from attnweb.base.core.files import delete_with_files, discard
from attnweb.study.studies import changes
from attnweb.study.studies.models import Participant
from attnweb.study.videos.models import Video
from attnweb.study.viewings import calibration
from attnweb.study.viewings.models import Decision, Recording, Session, calibration_fields

STARTS = {"video_start_marker": "", "video_started_at": None, "video_start_s": None}


@transaction.atomic
def create_session(*, participant: Participant, video: Video, **times: Any) -> Session:
    video.study.lock()
    if participant.study_id != video.study_id:
        raise InputError("The viewer and the video belong to different studies.")
    if participant.sessions.filter(video=video).exists():
        raise InputError(f"{participant} already has a viewing for {video}.")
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
        raise InputError("This viewing has a recording. Delete that first, if it is not theirs.")
    if changed:
        _set_times(session, changed)
    return session


def start_fields(placement: Placement, study_zone: str) -> dict[str, Any]:
    """A session's fields for a start that is given by marker, by clock time or in seconds."""
    if placement.marker:
        return {"video_start_marker": placement.marker[:200], "marker_offset_s": placement.offset_s}
    if placement.started_at is None:
        return {"video_start_s": placement.offset_s}
    try:
        moment = in_utc(placement.started_at, placement.zone or study_zone or "UTC", "video")
        return {"video_started_at": moment + timedelta(seconds=placement.offset_s)}
    except OverflowError:
        raise InputError("video_started_at and video_start_s give no date.") from None


def _set_times(session: Session, times: dict[str, Any]) -> None:
    starts = [name for name, empty in STARTS.items() if times.get(name, empty) != empty]
    if len(starts) > 1:
        raise InputError("Place the video in one way: by seconds, by a marker or by clock time.")
    fields = {name: value for name, value in times.items() if name not in calibration.NAMES}
    fields |= calibration.changed_calibration(session, times)
    for name, value in ((STARTS if starts else {}) | fields).items():
        setattr(session, name, value)
    if not session.video_start_marker:
        if times.get("marker_offset_s"):
            raise InputError("Seconds after a marker need the marker too.")
        session.marker_offset_s = 0.0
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
def confirm_table(recording: Recording, *, options: dict[str, Any], alike: bool = False) -> None:
    """Reads the recording again, as `options` say.

    The choice for an unknown table is remembered, and applied to the study's others of that layout.
    `alike` applies it to every recording of the same format and channels.
    """
    study, options = recording.session.video.study.lock(), options | {"shared": False}
    again = {recording, *(recordings_like(recording) if alike else ())}
    if recording.preview:
        signature = recording.preview["signature"]
        study.table_choices[signature] = options
        study.save(update_fields=["table_choices"])
        tables = Recording.objects.filter(session__video__study=study, preview__signature=signature)
        again |= set(tables.exclude(status=Recording.Status.READY))
    for each in sorted(again, key=lambda each: each.pk):
        discard(each.signal.name)
        each.read_options, each.status, each.signal = options, Recording.Status.WAITING, ""
        each.save()
        changes.announce(each.session)


def recordings_like(recording: Recording) -> list[Recording]:
    """The study's other recordings that were read in the same format, with the same channels."""
    others = Recording.objects.filter(
        session__video__study=recording.session.video.study,
        summary__format=recording.summary.get("format", ""),
    ).exclude(pk=recording.pk)
    return [other for other in others if other.channel_names == recording.channel_names]


@transaction.atomic
def move_logged(session: Session, *, video_start_s: float) -> None:
    """Lays a logged viewing, with its calibration, elsewhere in a file that the viewer saved."""
    session.video.study.lock()
    session.refresh_from_db()
    if not (plays := session.logged_plays):
        raise InputError("This viewing has no logged playback to move.")
    by_s = video_start_s - plays[0].offset_s
    low, high = (state and state.shifted(by_s) for state in (session.low, session.high))
    if any(state.start_s < 0 for state in (low, high) if state):
        raise InputError("That would put the calibration before the recording's start.")
    moved = [list(astuple(play.shifted(by_s))) for play in plays]
    fields = {"plays": moved, "clock_origin": None, **calibration_fields(low, high)}
    Session.objects.filter(pk=session.pk).update(**fields)
    changes.announce(session)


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
