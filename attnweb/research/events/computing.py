"""Runs an event analysis, and stores its results."""

from collections import defaultdict
from collections.abc import Sequence

from django.utils import timezone

from analysis.errors import InputError
from analysis.events.results import Results
from analysis.events.settings import Settings
from analysis.events.study import Run, analyse_events
from analysis.events.trials import Who
from attnweb import __version__
from attnweb.base.core.files import discard, store
from attnweb.research.events import services
from attnweb.research.events.models import EventAnalysis, Source
from attnweb.research.events.sources import VideoEvents, events_of, kind_of, viewing_of
from attnweb.study.jobs.lease import Lease
from attnweb.study.videos.models import Segment
from attnweb.study.viewings.models import Recording, Session


def compute(analysis: EventAnalysis, lease: Lease) -> None:
    sessions = services.sessions_of(analysis)
    inputs = services.inputs_of(analysis, sessions)
    runs, notes = _runs(analysis, sessions)
    if not runs:
        raise InputError("There is no viewing with a recording to analyse yet.")
    results = analyse_events(runs, Settings.picked_from(analysis.settings), lease.report)
    results.about["notes"] += notes
    results.about.update(meanings=_meanings(analysis), version=__version__)
    _save(analysis, results, sessions, inputs, lease)


def _runs(analysis: EventAnalysis, sessions: Sequence[Session]) -> tuple[list[Run], list[str]]:
    shared = {s.video_id: VideoEvents(s.video, analysis.sources) for s in sessions}
    runs, notes = [], []
    for session in sessions:
        try:
            runs.append(_run(analysis, session, shared[session.video_id]))
        except InputError as error:
            notes.append(f"{session} is left out. {error}")
    return runs, notes


def _run(analysis: EventAnalysis, session: Session, shared: VideoEvents) -> Run:
    events, slacks = events_of(session, viewing_of(session), shared)
    who, group = Who(session.participant.code, str(session)), services.group_of(analysis, session)
    return Run(who, events, lambda: viewing_of(session).recording, slacks, group)


def _meanings(analysis: EventAnalysis) -> dict[str, str]:
    """What a label stands for, where all of its segments are named alike: `low` for Rest."""
    kinds = defaultdict(set)
    if Source.SEGMENTS in analysis.sources:
        for segment in Segment.objects.filter(video__in=services.videos_of(analysis)).exclude(
            label=""
        ):
            kinds[segment.label].add(kind_of(segment))
    named = {label: found.pop() for label, found in kinds.items() if len(found) == 1}
    return {k: v for k, v in named.items() if v.casefold() not in (k.casefold(), "segment")}


def _save(
    analysis: EventAnalysis,
    results: Results,
    sessions: Sequence[Session],
    inputs: str,
    lease: Lease,
) -> None:
    name = store(results.to_bytes(), study_id=analysis.study_id, suffix=".json")
    read = [recording.pk for session in sessions for recording in session.recordings.all()]
    with lease.saving(name):
        current = EventAnalysis.objects.filter(pk=analysis.pk).first()
        n_left = Session.objects.filter(pk__in=[session.pk for session in sessions]).count()
        whole = n_left == len(sessions) and Recording.objects.filter(pk__in=read).count() == len(
            read
        )
        if current and whole:
            discard(current.file.name)
            current.file, current.inputs, current.computed_at = name, inputs, timezone.now()
            current.save()
            current.sessions.set(sessions)
            return
        discard(name)
        if current:  # Somebody withdrew while this ran.
            services.request_run(current)
