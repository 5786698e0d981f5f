"""Takes in recording files. They are stored before anything tries to read them."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from django.db import transaction

from analysis.errors import InputError
from attnweb.base.core.files import discard, removed_on_failure, sha256_of, store_path
from attnweb.study.studies import changes
from attnweb.study.studies.models import Study
from attnweb.study.studies.services import participant_for
from attnweb.study.videos.models import Video
from attnweb.study.viewings import placing, services, sheets
from attnweb.study.viewings.models import Original, Recording, Session

# A file name becomes a participant's code only if it cannot be a person's name.
CODE_LIKE = re.compile(r"(?:[a-z]{0,2}|sub|subject|participant)[-_]?\d{1,6}", re.IGNORECASE)


@dataclass(frozen=True)
class Stored:
    """The files of one recording, as (user's name, name in storage)."""

    files: list[tuple[str, str]]
    sha256: str

    @property
    def name(self) -> str:
        return self.files[0][0]

    def discard(self) -> None:
        discard(*(name for _, name in self.files))


@dataclass
class Intake:
    sessions: list[Session] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    n_placed: int = 0


def add_sessions(*, video: Video, files: Sequence[Path], code: str = "", **times: Any) -> Intake:
    """A session for each recording among `files`; with a `code`, all are that person's.

    A sessions.csv among them names and places those recordings, and any that are here already.
    """
    intake = Intake()
    entries, recordings = _take_tables(video, files, intake.problems)
    for group in _in_rows_order(_groups(recordings) if recordings or not files else [], entries):
        rows = _rows_for(group, entries)
        try:
            owner = code or (rows[0].code if len(rows) == 1 else "")
            intake.sessions.append(_add_to_video(video, group, owner, times))
        except InputError as error:
            intake.problems.append(f"{group[0].name}: {error}")
    if not entries:
        return intake
    placed = placing.place_by_rows(video, entries)
    return Intake(intake.sessions, intake.problems + placed.problems, len(placed.sessions))


def add_recordings(
    session: Session, *, files: Sequence[Path], video_start_s: float | None = None
) -> list[Recording]:
    for path in filter(sheets.is_sheet, files):
        raise InputError(f"{path.name} lists viewings. Drop it under Viewers, Recordings.")
    added = []
    for group in _groups(files):
        with storing(session.video.study, group) as stored:
            _refuse_repeat(session.video, stored)
            added.append(attach(session, stored, video_start_s=video_start_s))
    return added


def _take_tables(
    video: Video, files: Sequence[Path], problems: list[str]
) -> tuple[list[sheets.Entry], list[Path]]:
    """The rows of any tables of sessions, and the files that may be recordings."""
    entries, recordings = [], []
    for path in files:
        try:
            if sheets.is_other_table(path):
                raise InputError(f"{path.name} is no recording. Import the study's zip to use it.")
            if sheets.is_sheet(path):
                entries += sheets.read_sheet(path, video, problems)
            else:
                recordings.append(path)
        except InputError as error:
            problems.append(str(error))
    return entries, recordings


def _rows_for(group: list[Path], entries: list[sheets.Entry]) -> list[sheets.Entry]:
    return [entry for entry in entries if entry.file.casefold() == group[0].name.casefold()]


def _in_rows_order(groups: list[list[Path]], entries: list[sheets.Entry]) -> list[list[Path]]:
    """A session's first row gives its first recording. Files without a row are numbered last."""
    return sorted(
        groups, key=lambda g: min(map(entries.index, _rows_for(g, entries)), default=len(entries))
    )


def _groups(files: Sequence[Path]) -> list[list[Path]]:
    from analysis.recordings.read import group_files

    if not files:
        raise InputError("Choose at least one recording.")
    return group_files(files)


def _add_to_video(video: Video, group: list[Path], code: str, times: dict[str, Any]) -> Session:
    with storing(video.study, group) as stored:
        _refuse_repeat(video, stored)
        participant = participant_for(video.study, code or _code_from(group[0], video))
        session = participant.sessions.filter(video=video).first()
        if session is None:
            session = services.create_session(participant=participant, video=video, **times)
            attach(session, stored)
        else:
            attach(session, stored, video_start_s=times.get("video_start_s"))
        return session


def _code_from(path: Path, video: Video) -> str:
    taken = video.sessions.filter(participant__code=path.stem, recordings__isnull=False).exists()
    return path.stem if CODE_LIKE.fullmatch(path.stem) and not taken else ""


def _refuse_repeat(video: Video, stored: Stored) -> None:
    earlier = Recording.objects.filter(session__video=video, sha256=stored.sha256).first()
    if earlier:
        raise InputError(
            f"The same file is already here as {earlier}, for {earlier.session.participant}, "
            "so it was not added again."
        )


@contextmanager
def storing(study: Study, group: Sequence[Path]) -> Iterator[Stored]:
    """Stores the files, then opens the transaction that is to refer to them."""
    digests = sorted(map(sha256_of, group))
    digest = digests[0] if len(group) == 1 else hashlib.sha256(str(digests).encode()).hexdigest()
    stored = Stored([(path.name, store_path(path, study_id=study.pk)) for path in group], digest)
    with removed_on_failure(*(name for _, name in stored.files)), transaction.atomic():
        study.lock()
        yield stored


def attach(session: Session, stored: Stored, **fields: Any) -> Recording:
    recording = Recording.objects.create(
        session=session, name=stored.name, sha256=stored.sha256, **fields
    )
    for name, file in stored.files:
        Original.objects.create(recording=recording, name=name, file=file)
    session.expects_recording = True
    session.save(update_fields=["expects_recording"])
    changes.announce(session)
    return recording
