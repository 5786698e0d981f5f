"""An observer's notes, and where on the video they fall."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from django.utils import timezone

from analysis.errors import InputError
from analysis.recordings.browser.playback import video_time_at
from analysis.recordings.browser.runs import Run
from attnweb.base.accounts.models import User
from attnweb.collect.live.chunks import latest_run
from attnweb.collect.live.models import Visit
from attnweb.collect.observer.models import Note
from attnweb.study.viewings.models import Session

RECENT_CHUNKS = 120


def add_note(
    *, visit: Visit, author: User, kind: str = Note.Kind.NOTE, text: str = "", ago_s: float = 0
) -> Note:
    """`ago_s` dates the note back to the key press, before the time that it took to type."""
    if kind == Note.Kind.NOTE and not text:
        raise InputError("A note needs some text.")
    at = timezone.now() - timedelta(seconds=ago_s)
    return visit.notes.create(
        session=visit.session,
        author=author,
        kind=kind,
        text=text,
        at=at,
        video_s=_estimate_s(visit, at),
    )


def _estimate_s(visit: Visit, at: datetime) -> float | None:
    """From the last chunks. `place_notes` corrects it once the whole log is here."""
    if visit.state.get("stage") != "video":
        return None
    run = latest_run(visit, RECENT_CHUNKS)
    position_s = video_time_at([run], at.timestamp()) if run else None
    if position_s is None:  # It has been paused for longer than these chunks reach back.
        resumed_s = (event.value_s for event in (run.events if run else ()) if event.kind == "play")
        position_s = next(resumed_s, visit.state.get("video_s"))
    return None if position_s is None else _on_video(position_s, visit)


def place_notes(visit: Visit, runs: Sequence[Run]) -> None:
    session = Session.objects.filter(visit=visit).first()
    notes = list(visit.notes.all())
    for note in notes:
        position_s = video_time_at(runs, note.at.timestamp())
        note.session = session
        note.video_s = None if position_s is None else _on_video(position_s, visit)
    Note.objects.bulk_update(notes, ["session", "video_s"])


def _on_video(position_s: float, visit: Visit) -> float:
    return round(min(max(position_s, 0), visit.video.duration_s or position_s), 2)


def notes_of(session: Session) -> list[tuple[float | None, str]]:
    """The video's time and the words of each note, in the order in which they were made."""
    return [(note.video_s, str(note)) for note in Note.objects.filter(visit__session=session)]
