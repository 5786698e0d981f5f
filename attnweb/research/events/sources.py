"""A session's events, from wherever they are kept."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property

from django.db.models import Q

from analysis.events import timing
from analysis.events.event import Event, control_events, marker_events, on_recording_clock
from analysis.recordings.store import load_recording
from analysis.recordings.timeline import Timeline
from analysis.recordings.viewing import Viewing
from attnweb.answers.moments.services import cues_of
from attnweb.answers.segments.services import scene_cuts_s
from attnweb.base.core.files import read_bytes
from attnweb.research.events.models import Source, TableEvent
from attnweb.study.videos.models import Segment, Video
from attnweb.study.viewings import loading
from attnweb.study.viewings.models import Session

NUMBERING = re.compile(r"[\s#_-]*\d+$")
SLACKS = {Source.CUTS: timing.SCENE_CUTS, Source.CAPTIONS: timing.CAPTIONS}


@dataclass
class VideoEvents:
    """The events that all viewers of a video share, on its clock."""

    video: Video
    sources: Collection[str]

    @cached_property
    def by_source(self) -> dict[str, list[Event]]:
        readers = {Source.SEGMENTS: _segments, Source.CUTS: _cuts, Source.CAPTIONS: _captions}
        return {s: read(self.video) for s, read in readers.items() if s in self.sources}


def _segments(video: Video) -> list[Event]:
    return [
        Event(segment.start_s, segment.label or kind_of(segment), segment.end_s - segment.start_s)
        for segment in video.segments.all()
    ]


def kind_of(segment: Segment) -> str:
    """`Rest 2` is of the kind `Rest`."""
    return NUMBERING.sub("", segment.name) or "segment"


def _cuts(video: Video) -> list[Event]:
    return [Event(time_s, "scene cut") for time_s in scene_cuts_s(video) or ()]


def _captions(video: Video) -> list[Event]:
    return [
        Event(
            cue.start_s,
            "question" if set("?？؟") & set(cue.text) else "caption",
            cue.end_s - cue.start_s,
        )
        for cue in cues_of(video)
    ]


def viewing_of(session: Session) -> Viewing:
    """Markers need no video, so a session that is not placed yet has a timeline with no play."""
    try:
        return loading.load_viewing(session)
    except loading.IncompleteError:
        main = session.recordings.first()
        if main is None or not main.signal:
            raise
        return Viewing(load_recording(read_bytes(main.signal)), Timeline(0, ()))


def events_of(
    session: Session, viewing: Viewing, shared: VideoEvents
) -> tuple[list[Event], list[timing.Slack]]:
    """The events on the recording's clock, and what makes their times uncertain."""
    recorded = marker_events(viewing.recording) if Source.MARKERS in shared.sources else []
    shown = dict(shared.by_source)
    if Source.TABLE in shared.sources:
        recorded += _from_table(session, "recording")
        shown[Source.TABLE] = _from_table(session, "video")
    in_video = [event for events in shown.values() for event in events]
    events = recorded + on_recording_clock(in_video, viewing.timeline)
    slacks = [*timing.rounding_slack(recorded), *timing.rounding_slack(in_video)]
    slacks += [slack for source, slack in SLACKS.items() if shown.get(source)]
    slacks += _placement_slack(session) if in_video else ()
    return events + (control_events(events) if Source.BETWEEN in shared.sources else []), slacks


def _from_table(session: Session, clock: str) -> list[Event]:
    rows = TableEvent.objects.filter(
        Q(video=None) | Q(video=session.video_id),
        Q(participant=None) | Q(participant=session.participant_id),
        study=session.video.study_id,
        clock=clock,
    )
    return [Event(*row) for row in rows.values_list("time_s", "label", "duration_s", "group")]


def _placement_slack(session: Session) -> Iterator[timing.Slack]:
    """Logged playback and markers are on the samples' own clock."""
    if session.clock_origin or session.video_started_at:
        yield timing.CLOCK_START
    elif session.plays is None and not session.video_start_marker:
        yield timing.TYPED_START
