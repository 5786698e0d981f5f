"""Copies a study folder into a study. Repeating it adds only what is missing."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import astuple
from typing import Any

from django.db import transaction

from analysis.errors import InputError
from analysis.folder.attributes import attributes_by_participant, merge_attributes
from analysis.folder.study import FolderRecording, FolderSession, FolderVideo, StudyFolder
from analysis.recordings.concerns import Concerns
from analysis.recordings.options import ReadOptions
from analysis.recordings.read import read_recording
from analysis.recordings.timeline import blocks_of
from attnweb.scoring.frozen.services import apply_model, upload_model
from attnweb.study.studies.models import Study
from attnweb.study.studies.services import participant_for, update_participant, update_study
from attnweb.study.videos import ffmpeg
from attnweb.study.videos import services as videos
from attnweb.study.videos.models import RetentionFile, Segment, Video
from attnweb.study.videos.retention import set_retention
from attnweb.study.viewings import intake, loading, services
from attnweb.study.viewings.models import Recording, Session, as_pairs


def load_folder(
    study: Study,
    folder: StudyFolder,
    *,
    read_options: dict[str, Any] | None = None,
    on_progress: Callable[[float], None] = lambda share: None,
) -> list[str]:
    """Returns the problems. One bad row never stops the others."""
    problems, concerns = list(folder.problems), Concerns()
    options = ReadOptions.from_dict(read_options).for_study() if read_options else None
    for entry in folder.videos:
        with _noted(problems, f"Video {entry.name}"):
            _load_video(study, entry, problems)
    for done, row in enumerate(folder.sessions):
        with _noted(problems, f"{row.participant} watching {row.video}"):
            _load_session(study, row, options.to_dict() if options else None, problems)
            # Its job reads it anyway, but whoever gave flags must hear now if they go unused.
            for each in row.recordings if options else ():
                with suppress(InputError):  # The recording's own page says why, and offers a cure.
                    concerns.add(each.files[0].name, read_recording(each.files, options))
        on_progress(done / len(folder.sessions))
    return [*problems, *_load_attributes(study, folder), *concerns]


def adopt_settings(study: Study, folder: StudyFolder) -> list[str]:
    """An exported study's settings come along, unless the study has data scored by its own.

    Returns the problems.
    """
    from analysis.methods.presets import PRESETS

    settings, problems = folder.settings, list[str]()
    if settings is None or study.participants.exists():
        return problems
    method = settings.method
    study = update_study(
        study,
        method=method.name[:80],
        method_settings={} if PRESETS.get(method.name) == method else method.to_dict(),
        channels=",".join(settings.channels)[:400],
        frozen_model="",
    )
    if settings.model:
        with _noted(problems, "The saved model is not used"):
            apply_model(upload_model(study=study, files=[settings.model]), study=study)
    return problems


@contextmanager
def _noted(problems: list[str], subject: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        problems.append(f"{subject}: {error}")


def _load_video(study: Study, entry: FolderVideo, problems: list[str]) -> None:
    video = study.videos.filter(name=entry.name).first() or videos.add_video(
        study=study,
        name=entry.name,
        files=[entry.file] if entry.file else [],
        duration_s=entry.duration_s,
    )
    for span in entry.segments:
        place = {"start_s": span.start_s, "end_s": span.end_s, "name": span.name[:200]}
        if not video.segments.filter(**place).exists():
            with _noted(problems, f"Segment {span.name or span.label} of {video}"):
                videos.save_segment(Segment(video=video, label=span.label[:80], **place))
    if entry.retention and not RetentionFile.objects.filter(video=video).exists():
        duration_s = video.duration_s
        if duration_s is None and entry.file:  # The job that checks the file has yet to run.
            duration_s = ffmpeg.length_s(entry.file)
        set_retention(video=video, files=[entry.retention], duration_s=duration_s)


@transaction.atomic
def _load_attributes(study: Study, folder: StudyFolder) -> list[str]:
    """Also of participants who were here already. Returns the problems."""
    given, problems = attributes_by_participant(folder.sessions)
    study.lock()
    for participant in study.participants.all():
        code, stored = participant.code, participant.attributes
        merged, changes = merge_attributes(code, stored, given.get(code, {}))
        if merged != stored:
            update_participant(participant, attributes=merged)
        problems += changes
    return problems


def _load_session(
    study: Study, row: FolderSession, read_options: dict[str, Any] | None, problems: list[str]
) -> None:
    video = study.videos.filter(name=row.video).first()
    if video is None:
        raise InputError("its video could not be added.")
    if not row.recordings:
        with transaction.atomic():
            study.lock()
            _session_for(video, row)
    for index, entry in enumerate(row.recordings):
        with intake.storing(study, entry.files) as stored:
            session = _session_for(video, row)
            copies = Recording.objects.filter(session__video=video, sha256=stored.sha256)
            if copies.filter(session=session).exists():
                stored.discard()
                continue
            if not index and session.recordings.exists():
                raise InputError("this viewing is already here, with another recording.")
            if copy := copies.first():
                problems.append(f"{stored.name} is the same file as {copy} ({copy.session}).")
            start_s = entry.video_start_s if index else None
            intake.attach(session, stored, video_start_s=start_s, read_options=read_options)


def _start_of(entry: FolderRecording, study: Study) -> dict[str, Any]:
    """A table that awaits confirmation is placed once it has been read."""
    if entry.placement and math.isnan(entry.video_start_s):
        return services.start_fields(entry.placement, study.time_zone)
    return {"video_start_s": entry.video_start_s}


def _session_for(video: Video, row: FolderSession) -> Session:
    participant = participant_for(video.study, row.participant)
    times = {
        **(_start_of(row.recordings[0], video.study) if row.recordings else {}),
        "low_spans": as_pairs(blocks_of(row.low)),
        "high_spans": as_pairs(blocks_of(row.high)),
    }
    if existing := participant.sessions.filter(video=video).first():
        if row.recordings and not (loading.is_placed(existing) or existing.recordings.exists()):
            services.update_times(existing, **times)  # Its row has been given a recording since.
        return existing
    extras = {
        "plays": None if row.plays is None else [list(astuple(play)) for play in row.plays],
        "ratings": [[each.start_s, each.end_s, each.label] for each in row.ratings],
        "inclusion": row.inclusion,
        "actions": None if row.actions is None else [list(astuple(each)) for each in row.actions],
        "expects_recording": row.expects_recording,
        "clock_origin": row.clock_origin,
    }
    return services.create_session(participant=participant, video=video, **times, **extras)
