"""Placing many sessions at once: by rows, or by one rule for all."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any

from django.db import transaction

from analysis.errors import InputError
from analysis.folder.attributes import merge_attributes
from analysis.recordings import recording as science
from analysis.recordings.marker_choice import start_by_marker
from analysis.recordings.spans import SPANS
from attnweb.study.studies.models import Participant
from attnweb.study.studies.services import update_participant
from attnweb.study.videos.models import Video
from attnweb.study.viewings import services
from attnweb.study.viewings.loading import is_placed
from attnweb.study.viewings.models import MOST_MARKER_LABELS, Recording, Session
from attnweb.study.viewings.sheets import Entry

LOGGED = "its times were logged during the viewing, and are kept."


@dataclass
class Placed:
    sessions: set[int] = field(default_factory=set)
    problems: list[str] = field(default_factory=list)


def place_by_rows(video: Video, entries: Sequence[Entry]) -> Placed:
    """One bad row never stops the others. An empty cell changes nothing."""
    placed, done = Placed(), set()
    sessions = list(_sessions(video))
    for entry in entries:
        try:
            session, recording = _named(sessions, entry)
            if (session, recording) in done:
                raise InputError(f"{session.participant} has a row above, which was used.")
            done.add((session, recording))
            _place(session, recording, entry)
            placed.sessions.add(session.pk)
            kept = _describe(session.participant, entry)
            placed.problems += [f"{entry.where}: {problem}" for problem in kept]
        except InputError as error:
            placed.problems.append(f"{entry.where}: {error}")
    return placed


def place_by_rule(video: Video, *, replace: bool, **times: Any) -> Placed:
    """Gives each session the `times` that it lacks or, with `replace`, all that are not empty."""
    given = {name: value for name, value in times.items() if value not in (None, "", [])}
    if not given.keys() - {"marker_offset_s"}:
        raise InputError("Give a start, a marker or calibration spans.")
    placed, lacking = Placed(), []
    for session in (each for each in _sessions(video) if each.needs_times):
        own = given if replace else _missing(session, given)
        if not _may_have(session, own.get("video_start_marker")):
            lacking.append(session.participant.code)
            own = {name: own[name] for name in own.keys() & SPANS}
        try:
            if own:
                placed.sessions.add(services.update_times(session, **own).pk)
        except InputError as error:
            placed.problems.append(f"{session.participant}: {error}")
    if lacking:
        marker, codes = given["video_start_marker"], ", ".join(lacking)
        placed.problems.append(f"No marker “{marker}” is in the recording of {codes}.")
    return placed


def markers_of(video: Video) -> dict[str, int]:
    """For each label, the sessions whose first recording has it. The commonest come first."""
    to_place = (session for session in _sessions(video) if session.needs_times)
    counts = Counter(label for session in to_place for label in session.marker_labels)
    return dict(counts.most_common(MOST_MARKER_LABELS))


def _sessions(video: Video) -> Any:
    return video.sessions.select_related("participant").prefetch_related("recordings")


def _missing(session: Session, times: dict[str, Any]) -> dict[str, Any]:
    """Calibration goes as a whole, since half of another's spans would not fit."""
    has = dict.fromkeys(SPANS, bool(session.low or session.high))
    return {name: value for name, value in times.items() if not has.get(name, is_placed(session))}


def _may_have(session: Session, marker: str | None) -> bool:
    """A recording that has yet to be read, or whose list of labels is cut, may have any."""
    main = next(iter(session.recordings.all()), None)
    labels = session.marker_labels
    unknown = not (main and main.signal) or len(labels) >= MOST_MARKER_LABELS
    if not marker or unknown:
        return True
    try:  # as it will be looked up, whatever its case or stream
        start_by_marker(
            science.Recording("", (), tuple(science.Marker(0, each) for each in labels)), marker
        )
    except InputError:
        return False
    return True


def _named(sessions: Sequence[Session], entry: Entry) -> tuple[Session, Recording | None]:
    """The session, and the recording if it is a further one. Times go with the file's name."""
    coded = [s for s in sessions if s.participant.code == entry.code] or [
        s for s in sessions if s.participant.code.casefold() == entry.code.casefold()
    ]
    found = _with_file(coded, entry.file) or _with_file(sessions, entry.file)
    if not (found or entry.file or coded):
        found = _with_file(sessions, entry.code)
    if len(found) > 1:
        raise InputError(f"{len(found)} recordings are named {found[0][1]}. Give the code too.")
    if found:
        session, recording = found[0]
        return session, None if recording == session.recordings.all()[0] else recording
    if len(coded) != 1:
        names = " or ".join(filter(None, [entry.code, entry.file]))
        raise InputError(f"no viewing belongs to {names}." if names else "it names nobody.")
    if entry.file and (others := ", ".join(map(str, coded[0].recordings.all()))):
        raise InputError(f"its times are for {entry.file}, but {entry.code} has {others}.")
    return coded[0], None


def _with_file(sessions: Sequence[Session], name: str) -> list[tuple[Session, Recording]]:
    pairs = [(s, recording) for s in sessions for recording in s.recordings.all()]
    return [pair for pair in pairs if name and pair[1].name.casefold() == name.casefold()] or [
        pair for pair in pairs if name and PurePath(pair[1].name).stem.casefold() == name.casefold()
    ]


@transaction.atomic
def _place(session: Session, further: Recording | None, entry: Entry) -> None:
    if further:
        _place_further(session, further, entry.times)
    elif entry.times and not session.needs_times:
        raise InputError(LOGGED if session.plays is not None else "that viewer wore no sensor.")
    else:
        services.update_times(session, **entry.times)


def _place_further(session: Session, recording: Recording, times: dict[str, Any]) -> None:
    """Its row counts from its own start. A session's spans count from the first recording's."""
    start_s = times.get("video_start_s")
    if times.keys() & {"video_start_marker", "video_started_at"}:
        raise InputError(f"give video_start_s for {recording}, or leave it to the clock times.")
    if start_s is not None:
        services.place_recording(recording, video_start_s=start_s)
    if not (spans := {name: times[name] for name in SPANS if name in times}):
        return
    session.refresh_from_db(fields=["video_start_s"])
    if start_s is None or session.video_start_s is None:
        raise InputError("give its spans in the row of the viewing's first recording.")
    by_s = session.video_start_s - start_s
    moved = {name: [[a + by_s, b + by_s] for a, b in pairs] for name, pairs in spans.items()}
    services.update_times(session, **moved)


def _describe(participant: Participant, entry: Entry) -> list[str]:
    """A row that names a file also says whose it is, unless that would rename someone elsewhere."""
    code = entry.code if entry.file and entry.code else participant.code
    if code.casefold() == participant.code.casefold():
        code = participant.code
    elif (
        len(code) > 64
        or participant.sessions.count() > 1
        or participant.study.participants.filter(code=code).exists()
    ):
        raise InputError(
            f"the times are saved, but {entry.file} is {participant}'s here, not {code}'s. "
            "To change that, delete the viewing, and drop the file together with the table."
        )
    attributes, problems = merge_attributes(code, participant.attributes, entry.attributes)
    update_participant(participant, code=code, attributes=attributes)
    return list(problems)
