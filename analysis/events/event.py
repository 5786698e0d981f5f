"""Events, and their way from a video's clock to a recording's."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from analysis.recordings.recording import Recording
from analysis.recordings.timeline import Timeline

CONTROL = "between events"
CONTROL_CLEARANCE_S = 1.5


@dataclass(frozen=True)
class Event:
    """`label` is its class. Events of one `group`, such as a passage, are held out together.

    An event that goes on after a pause in the video comes in parts, and only one has the `onset`.
    """

    time_s: float
    label: str
    duration_s: float = 0.0
    group: str = ""
    onset: bool = True


def marker_events(recording: Recording) -> list[Event]:
    return [Event(m.time_s, m.label, max(m.duration_s, 0)) for m in recording.markers if m.label]


def on_recording_clock(events: Iterable[Event], timeline: Timeline) -> list[Event]:
    """Events of a video, at the times when they were first on this viewer's screen."""
    return [
        part
        for number, event in enumerate(events)
        for part in _parts(replace(event, group=event.group or f"#{number}"), timeline)
    ]


def _parts(event: Event, timeline: Timeline) -> Iterator[Event]:
    at_s, end_s = event.time_s, event.time_s + event.duration_s
    while at_s == event.time_s or at_s < end_s:
        play = next((p for p in timeline.plays if p.video_start_s <= at_s < p.video_end_s), None)
        if play is None:
            later_s = [p.video_start_s for p in timeline.plays if p.video_start_s > at_s]
            at_s = min(later_s, default=np.inf)
            continue
        yield replace(
            event,
            time_s=at_s - play.video_start_s + play.recording_start_s,
            duration_s=min(end_s, play.video_end_s) - at_s,
            onset=at_s == event.time_s,
        )
        at_s = play.video_end_s


def control_events(events: Sequence[Event]) -> list[Event]:
    """A moment midway between each two onsets that leave room for one: a class to compare with."""
    onsets_s = sorted(event.time_s for event in events if event.onset)
    return [
        Event((first_s + second_s) / 2, CONTROL)
        for first_s, second_s in pairwise(onsets_s)
        if second_s - first_s >= 2 * CONTROL_CLEARANCE_S
    ]
