"""Builds the `Viewing` that the analysis takes from a stored session."""

from analysis.errors import InputError
from analysis.recordings import placing
from analysis.recordings import recording as science
from analysis.recordings.store import load_recording
from analysis.recordings.timeline import Play, Span, Timeline
from analysis.recordings.viewing import Viewing
from attnweb.core.files import read_bytes
from attnweb.viewings.models import Recording, Session


class IncompleteError(InputError):
    """The session lacks something that a researcher has yet to supply."""


def check_complete(session: Session) -> list[Recording]:
    """The recordings to use. A further recording that cannot be read is left aside."""
    recordings = list(session.recordings.all())
    if not recordings:
        raise IncompleteError("This session has no recording yet.")
    main = recordings[0]
    if main.status == Recording.Status.FAILED:
        raise InputError(main.error)
    if main.status == Recording.Status.UNCONFIRMED:
        raise IncompleteError(f"Confirm how to read {main}.")
    if not main.signal:
        raise IncompleteError(f"{main} has not been read yet.")
    if not is_placed(session):
        raise IncompleteError(f"Say where the video starts in {main}.")
    if session.video.duration_s is None:
        raise IncompleteError(f"The length of {session.video} is not known yet.")
    return [recording for recording in recordings if recording.signal]


def is_placed(session: Session) -> bool:
    starts = (session.video_start_s, session.video_started_at, session.plays)
    return bool(session.video_start_marker) or any(start is not None for start in starts)


def load_viewing(session: Session) -> Viewing:
    main, *others = check_complete(session)
    content = load_recording(read_bytes(main.signal))
    try:
        viewing = _place(session, content)
        for other in others:
            viewing = _with_further(viewing, other, session.video.study.time_zone or None)
        placing.check_placement(viewing)
    except InputError as error:
        raise type(error)(f"{main}: {error}") from error
    return viewing


def _place(session: Session, content: science.Recording) -> Viewing:
    zone, duration_s = session.video.study.time_zone or None, session.video.duration_s or 0
    origin = session.clock_origin
    shift_s = placing.seconds_from_start(content, origin, zone) if origin else 0.0
    if session.plays is not None:
        plays = tuple(Play(at_s + shift_s, *shown) for at_s, *shown in session.plays)
        timeline = Timeline(duration_s, plays)
    elif session.video_start_marker:
        start_s = placing.start_by_marker(content, session.video_start_marker)
        timeline = Timeline.from_offset(start_s, duration_s)
    elif session.video_started_at:
        start_s = placing.start_by_clock(content, session.video_started_at, zone)
        timeline = Timeline.from_offset(start_s, duration_s)
    else:
        timeline = Timeline.from_offset((session.video_start_s or 0) + shift_s, duration_s)
    low, high = (
        Span(span.start_s + shift_s, span.end_s + shift_s) if span else None
        for span in (session.low, session.high)
    )
    return Viewing(content, timeline, low, high)


def _with_further(viewing: Viewing, other: Recording, zone: str | None) -> Viewing:
    content = load_recording(read_bytes(other.signal))
    if other.video_start_s is not None and viewing.timeline.plays:
        first = viewing.timeline.plays[0]
        shift_s = first.recording_start_s - first.video_start_s - other.video_start_s
    elif content.started_at and viewing.recording.started_at:
        shift_s = placing.seconds_from_start(viewing.recording, content.started_at, zone)
    else:
        raise IncompleteError(f"say where the video starts in {other} too.")
    merged = placing.merge_recordings(viewing.recording, content, shift_s)
    return Viewing(merged, viewing.timeline, viewing.low, viewing.high)
