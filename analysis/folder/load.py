"""From a row of a study folder to what a method needs."""

from dataclasses import replace

from analysis.errors import InputError
from analysis.folder.sessions import FolderSession
from analysis.recordings.options import ReadOptions
from analysis.recordings.placing import Further, Placement, place_video
from analysis.recordings.read import read_recording
from analysis.recordings.viewing import Viewing


def load_viewing(
    session: FolderSession, duration_s: float, options: ReadOptions | None = None
) -> Viewing:
    """Read the session's files onto one clock, and check where a video of `duration_s` lies."""
    if not session.recordings:
        raise InputError(f"{session.participant} has no recording for {session.video}.")
    first, *others = session.recordings
    recording = read_recording(first.files, options)
    further = [
        Further(each.files[0].name, read_recording(each.files, options), each.video_start_s)
        for each in others
    ]
    placement = Placement(
        first.video_start_s, plays=session.plays, low=session.low, high=session.high
    )
    try:
        viewing = place_video(recording, placement, duration_s, further)
    except InputError as error:
        raise InputError(f"{first.files[0].name}: {error}") from error
    return replace(viewing, actions=session.actions or ())
