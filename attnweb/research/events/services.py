"""Asking for analyses, keeping the uploaded table, and exporting sessions."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from django.db import transaction
from django.db.models import Count, Max, QuerySet

from analysis.audience.wording import marked
from analysis.errors import InputError
from analysis.events.eeglab import Dataset
from analysis.events.event import Event
from analysis.events.results import Results
from analysis.events.settings import Settings
from analysis.events.table import MAX_BYTES, TableRow, read_events_table
from analysis.tables import safe_cell
from attnweb.answers.moments.models import Captions
from attnweb.answers.segments.models import SceneCuts
from attnweb.answers.segments.services import request_scene_cuts
from attnweb.base.core.digest import digest
from attnweb.base.core.files import delete_with_files, read_bytes
from attnweb.research.events.models import EventAnalysis, Source, TableEvent
from attnweb.research.events.sources import VideoEvents, events_of, viewing_of
from attnweb.study.jobs.models import Job
from attnweb.study.jobs.services import cancel, enqueue
from attnweb.study.studies.models import Study
from attnweb.study.videos.models import Segment, Video
from attnweb.study.viewings.models import Inclusion, Session


@transaction.atomic
def create_analysis(
    *, study: Study, sources: Sequence[str], settings: Mapping[str, Any], **fields: Any
) -> EventAnalysis:
    study.lock()
    analysis = EventAnalysis(
        study=study, sources=[s for s in Source.values if s in sources], **fields
    )
    analysis.settings = asdict(Settings.picked_from(dict(settings)))
    named = [Source(source).label for source in analysis.sources if source != Source.BETWEEN]
    if not named:
        raise InputError("Choose where the events come from.")
    if analysis.video and analysis.video.study_id != study.pk:
        raise InputError("The video belongs to another study.")
    _check_group(analysis)
    analysis.name = analysis.name or ", ".join(named).capitalize()
    analysis.save()
    return request_run(analysis)


def _check_group(analysis: EventAnalysis) -> None:
    if analysis.only_group and not analysis.group_by:
        raise InputError("Name the attribute whose value picks the group.")
    if analysis.group_by and analysis.group_by not in attribute_names(analysis.study):
        raise InputError(f"No viewer has the attribute “{analysis.group_by}”.")


def attribute_names(study: Study) -> list[str]:
    return sorted(
        {name for each in study.participants.values_list("attributes", flat=True) for name in each}
    )


@transaction.atomic
def request_run(analysis: EventAnalysis) -> EventAnalysis:
    if Source.CUTS in analysis.sources:
        for video in videos_of(analysis).filter(status=Video.Status.READY, scene_cuts=None):
            request_scene_cuts(video=video)
    title = f"Analyse events: {analysis}"
    analysis.job = enqueue(
        "analyse_events", study=analysis.study, title=title, analysis_id=analysis.pk
    )
    EventAnalysis.objects.filter(pk=analysis.pk).update(job=analysis.job)
    return analysis


@transaction.atomic
def delete_analysis(analysis: EventAnalysis) -> None:
    analysis.study.lock()
    cancel(Job.objects.filter(pk=analysis.job_id or 0))
    delete_with_files(EventAnalysis.objects.filter(pk=analysis.pk))


def videos_of(analysis: EventAnalysis) -> QuerySet[Video]:
    videos = analysis.study.videos.all()
    return videos.filter(pk=analysis.video_id) if analysis.video_id else videos


def sessions_of(analysis: EventAnalysis) -> list[Session]:
    """All but those that a researcher left out: a poor forehead may come with good others."""
    sessions = Session.objects.filter(video__in=videos_of(analysis)).exclude(
        inclusion=Inclusion.EXCLUDE
    )
    return [
        session
        for session in sessions.select_related("participant", "video__study").prefetch_related(
            "recordings"
        )
        if analysis.only_group in ("", group_of(analysis, session))
    ]


def group_of(analysis: EventAnalysis, session: Session) -> str:
    return (
        str(session.participant.attributes.get(analysis.group_by, "")) if analysis.group_by else ""
    )


def inputs_of(analysis: EventAnalysis, sessions: Sequence[Session]) -> str:
    """Changes whenever the results might."""
    videos = videos_of(analysis)
    kept: dict[str, QuerySet[Any, Any]] = {
        Source.SEGMENTS: Segment.objects.filter(video__in=videos).values_list(),
        Source.CUTS: SceneCuts.objects.filter(video__in=videos).order_by("id").values_list("id"),
        Source.CAPTIONS: Captions.objects.filter(video__in=videos).order_by("id").values_list("id"),
        Source.TABLE: analysis.study.table_events.order_by()
        .values("study")
        .annotate(Count("id"), Max("id")),
    }
    viewed = [
        [s.pk, s.participant.code, group_of(analysis, s), s.video_start_s, s.plays]
        + [recording.signal.name for recording in s.recordings.all()]
        for s in sessions
    ]
    return digest(
        [viewed, [list(rows) for source, rows in kept.items() if source in analysis.sources]]
    )


def is_outdated(analysis: EventAnalysis) -> bool:
    return bool(analysis.file) and analysis.inputs != inputs_of(analysis, sessions_of(analysis))


def results_of(analysis: EventAnalysis) -> Results | None:
    try:
        return Results.from_bytes(read_bytes(analysis.file)) if analysis.file else None
    except FileNotFoundError:
        return None  # A withdrawal or a new run replaced it just now.


def replace_table(*, study: Study, files: Sequence[Path]) -> None:
    """The table that was there stays, unless all of the new one can be read."""
    if len(files) != 1:
        raise InputError("Choose one table of events.")
    with files[0].open("rb") as file:
        rows = read_events_table(file.read(MAX_BYTES + 1), files[0].name)
    with transaction.atomic():
        remove_table(study=study)
        ids = {
            "video": _ids_by_cell(study.videos.values_list("name", "pk")),
            "participant": _ids_by_cell(study.participants.values_list("code", "pk")),
        }
        events = [_table_event(study, row, ids, files[0].name) for row in rows]
        TableEvent.objects.bulk_create(events, batch_size=500)


def _ids_by_cell(named: Iterable[tuple[str, int]]) -> dict[str, int]:
    """Also as our own download writes a name that a spreadsheet would take for a formula."""
    ids = dict(named)
    return {safe_cell(name).replace("\r\n", "\n"): pk for name, pk in ids.items()} | ids


def _table_event(
    study: Study, row: TableRow, ids: dict[str, dict[str, int]], name: str
) -> TableEvent:
    fields = {key: getattr(row, key) for key in ("time_s", "duration_s", "label", "group", "clock")}
    for column, known in ids.items():
        if (cell := getattr(row, column)) and cell not in known:
            raise InputError(f"{name}, line {row.line}: the study has no {column} “{cell[:80]}”.")
        fields[f"{column}_id"] = known.get(cell)
    return TableEvent(study=study, **fields)


@transaction.atomic
def remove_table(*, study: Study) -> None:
    study.lock().table_events.all().delete()


def export_eeglab(*, session: Session) -> Dataset:
    """The session's EEG, with the events of every source and the start of each play."""
    viewing = viewing_of(session)
    sources = set(Source.values) - {Source.BETWEEN}
    events, _ = events_of(session, viewing, VideoEvents(session.video, sources))
    events += [
        Event(
            play.recording_start_s,
            f"video from {play.video_start_s:.3f} s",
            play.video_end_s - play.video_start_s,
        )
        for play in viewing.timeline.plays
    ]
    name = marked(f"{session.participant} {session.video}", simulated=session.video.study.simulated)
    return Dataset.of(viewing.recording, events, name)
