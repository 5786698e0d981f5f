"""Builds the `Viewing` that the analysis takes from a stored session."""

from dataclasses import replace

from analysis.errors import InputError
from analysis.recordings import recording as science
from analysis.recordings.placing import Further, IncompleteError, Placement, place_video
from analysis.recordings.store import load_recording
from analysis.recordings.viewing import Viewing
from attnweb.base.core.files import read_bytes
from attnweb.study.viewings.models import Recording, Session


def check_complete(session: Session) -> list[Recording]:
    """The recordings to use. A further recording that cannot be read is left aside."""
    recordings = list(session.recordings.all())
    if not recordings and not session.expects_recording:
        raise InputError("This viewer wore no sensor, so the viewing has no recording.")
    if not recordings:
        raise IncompleteError("This viewing has no recording yet.")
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
    content = _signal_of(main)
    further = (Further(each.name, _signal_of(each), each.video_start_s) for each in others)
    try:
        viewing = place_video(
            content, placement_of(session), session.video.duration_s or 0, further
        )
    except InputError as error:
        raise type(error)(f"{main}: {error}") from error
    return replace(viewing, actions=session.logged_actions or ())


def _signal_of(recording: Recording) -> science.Recording:
    return load_recording(read_bytes(recording.signal))


def placement_of(session: Session) -> Placement:
    # Beside a marker or a clock time, `video_start_s` only shows where that was last found.
    looked_up = session.video_start_marker or session.video_started_at
    return Placement(
        offset_s=session.marker_offset_s if looked_up else session.video_start_s or 0,
        marker=session.video_start_marker,
        started_at=session.video_started_at,
        plays=session.logged_plays,
        low=session.low,
        high=session.high,
        origin=session.clock_origin,
        zone=session.video.study.time_zone or None,
    )
