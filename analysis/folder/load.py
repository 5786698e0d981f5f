"""From a row of a study folder to what a method needs."""

from analysis.errors import InputError
from analysis.folder.sessions import FolderSession
from analysis.recordings.options import ReadOptions
from analysis.recordings.placing import check_placement, merge_recordings
from analysis.recordings.read import read_recording
from analysis.recordings.timeline import Timeline
from analysis.recordings.viewing import Viewing


def load_viewing(
    session: FolderSession, duration_s: float, options: ReadOptions | None = None
) -> Viewing:
    """Read the session's files onto one clock, and check where a video of `duration_s` lies."""
    first = session.recordings[0]
    recording, *others = (read_recording(each.files, options) for each in session.recordings)
    try:
        for other, listed in zip(others, session.recordings[1:], strict=True):
            shift_s = first.video_start_s - listed.video_start_s
            recording = merge_recordings(recording, other, shift_s)
        timeline = Timeline.from_offset(first.video_start_s, duration_s)
        if session.plays is not None:
            timeline = Timeline(duration_s, session.plays)
        viewing = Viewing(recording, timeline, session.low, session.high)
        check_placement(viewing)
    except InputError as error:
        raise InputError(f"{first.files[0].name}: {error}") from error
    return viewing
