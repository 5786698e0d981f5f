"""The files of a study folder. Originals stay behind, because their headers may hold names."""

import json
from collections.abc import Iterator
from dataclasses import astuple
from typing import Any

from analysis.folder import extras
from analysis.folder.sessions import OWN_COLUMNS
from analysis.recordings.formats import exported
from analysis.recordings.placing import CALIBRATION
from analysis.recordings.spans import SPANS, exact_seconds, format_spans
from analysis.recordings.timeline import blocks_of
from analysis.recordings.viewing import Viewing
from analysis.tables import write_csv
from attnweb.answers.exports import content
from attnweb.answers.exports.zipping import Member, stored
from attnweb.study.questionnaires.models import Submission
from attnweb.study.questionnaires.sheets import ANSWER_COLUMNS, answer_rows
from attnweb.study.studies.models import Study
from attnweb.study.studies.settings import settings_of
from attnweb.study.videos.models import Segment
from attnweb.study.viewings.models import Session

MODEL_FILE = "frozen-model.json"


def folder_members(study: Study) -> Iterator[Member]:
    notes: list[str] = []
    yield from _videos(study)
    yield from _sessions(study, notes)
    submissions = Submission.objects.filter(questionnaire__study=study)
    if submissions.exists():
        yield "answers.csv", write_csv(ANSWER_COLUMNS, answer_rows(submissions))
    if study.frozen_model:
        yield MODEL_FILE, stored(study.frozen_model)
    if study.simulated:
        yield "SIMULATED", content.SIMULATED
    if notes:
        yield "problems.txt", "\n".join(notes) + "\n"


def _videos(study: Study) -> Iterator[Member]:
    rows = []
    for video in study.videos.all():
        file = f"videos/{video.pk}{content.video_suffix(video)}" if video.playable else ""
        rows.append((video.name, file, _exact(video.duration_s)))
        if video.playable:
            yield file, stored(video.playable)
    yield "videos.csv", write_csv(("video", "file", "duration_s"), rows)
    segments = (
        (each.video.name, _exact(each.start_s), _exact(each.end_s), each.name, each.label)
        for each in Segment.objects.filter(video__study=study).select_related("video")
    )
    yield "segments.csv", write_csv(("video", "start_s", "end_s", "name", "label"), segments)


def _sessions(study: Study, notes: list[str]) -> Iterator[Member]:
    rows, by_file = [], {}
    for session, viewing in content.viewings(study, notes):
        name = f"session-{session.pk}{exported.SUFFIX}"
        yield f"recordings/{name}", exported.write(viewing.recording)
        rows.append(_row(session, viewing, f"recordings/{name}"))
        plays = None if session.plays is None else list(map(astuple, viewing.timeline.plays))
        by_file[name] = {"plays": plays, "ratings": session.ratings, "inclusion": session.inclusion}
    columns = ["participant", "recording", "video", "video_start_s", *CALIBRATION]
    others = {name for row in rows for name in row} - set(columns)
    columns += [*sorted(others - set(SPANS)), *(name for name in SPANS if name in others)]
    yield "sessions.csv", write_csv(columns, ([row.get(name) for name in columns] for row in rows))
    yield extras.FILE, json.dumps(_settings(study) | {"sessions": by_file}, indent=1)


def _row(session: Session, viewing: Viewing, file: str) -> dict[str, Any]:
    row = {
        f"{name}_attribute" if name.casefold() in OWN_COLUMNS else name: value
        for name, value in session.participant.attributes.items()
    }
    row |= {"participant": session.participant.code, "recording": file, "video": session.video.name}
    for first in viewing.timeline.plays[:1]:
        row["video_start_s"] = _exact(first.offset_s)
    for name, span in (("low", viewing.low), ("high", viewing.high)):
        if span:
            row |= {f"{name}_start_s": _exact(span.start_s), f"{name}_end_s": _exact(span.end_s)}
        if len(blocks := blocks_of(span)) > 1:
            row[f"{name}_spans"] = format_spans(blocks)
    return row


def _settings(study: Study) -> dict[str, Any]:
    settings = settings_of(study)
    return {
        "format": extras.FORMAT,
        "method": settings.method_settings,
        "channels": settings.channels,
        "model": MODEL_FILE if study.frozen_model else None,
    }


def _exact(seconds: float | None) -> str:
    """As text, which is not rounded: a rounded start could move an epoch by a sample."""
    return "" if seconds is None else exact_seconds(seconds)
