"""What both exports take from a study."""

from collections.abc import Iterator

from analysis.audience.wording import SIMULATED_NOTE
from analysis.errors import InputError
from analysis.recordings.store import load_recording
from analysis.recordings.timeline import Timeline
from analysis.recordings.viewing import Viewing
from attnweb.base.core.files import read_bytes
from attnweb.study.studies.models import Study
from attnweb.study.videos.models import Video
from attnweb.study.viewings.loading import load_viewing
from attnweb.study.viewings.models import Session

SIMULATED = f"Simulated data. {SIMULATED_NOTE}\n"


def viewings(study: Study, notes: list[str]) -> Iterator[tuple[Session, Viewing | None]]:
    """Each session's signals on one clock, if it has any.

    One that cannot be placed has no plays, and a note.
    """
    sessions = Session.objects.filter(video__study=study)
    for pk in list(sessions.values_list("pk", flat=True)):
        # Read afresh, since someone may withdraw during a long download.
        session = sessions.select_related("participant", "video__study").filter(pk=pk).first()
        if session is None:
            continue
        if not session.expects_recording and not session.recordings.exists():
            yield session, None
            continue
        try:
            yield session, load_viewing(session)
        except InputError:
            main = session.recordings.exclude(signal="").first()
            lack = "is not placed on its video" if main else "has no signal that could be read"
            notes.append(f"{session} {lack}. Its page in attnweb says why.")
            if main:
                yield session, Viewing(load_recording(read_bytes(main.signal)), Timeline(0, ()))
            else:
                yield session, None


def video_suffix(video: Video) -> str:
    """Of the playable file."""
    return video.content_type.replace("video/", ".")
