"""From the page's log to what was on the screen when.

While the video plays, the page notes its position five times a second. Browsers' events come late
by unknown amounts, so they only say where playback broke off: the positions give the timing.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import median

from analysis.recordings.browser.chunk import BLOCKS, CLIPS, MARKER, PLAYING, STOPS, Event
from analysis.recordings.browser.runs import Run
from analysis.recordings.recording import Marker
from analysis.recordings.timeline import Play, Span, as_blocks

SLIP_S = 0.04  # the video and the clock may part by this much within one play
JOIN_S = 0.25  # playback that resumes this near to where it stopped skipped nothing
BUSY_S = 3.0  # a busy page may miss this much playback, and Firefox then reports an old position


def find_plays(runs: Sequence[Run], origin_s: float = 0.0) -> list[Play]:
    """Each unbroken stretch of playback, in order, timed from `origin_s` on the viewing's clock."""
    plays: list[Play] = []
    for run in runs:
        for stood, positions, stop in _stretches(run.events):
            for lag_s, start_s, end_s in _steady_parts(stood, positions, stop):
                if plays and 0 < start_s - plays[-1].video_end_s <= JOIN_S:
                    start_s = plays[-1].video_end_s
                if end_s > start_s:
                    plays.append(Play(run.start_s + lag_s + start_s - origin_s, start_s, end_s))
    return plays


def find_calibration(runs: Sequence[Run], origin_s: float = 0.0) -> dict[str, Span]:
    """By `low` and `high`, the blocks that were seen to their end. One seen twice counts once."""
    spans: dict[str, Span] = {}
    for run in runs:
        for event in (event for event in run.events if event.kind in BLOCKS):
            shift_s = run.start_s - origin_s
            spans.setdefault(event.kind, Span(event.value_s + shift_s, event.time_s + shift_s))
    states = {name: as_blocks(spans[k] for k in spans if BLOCKS[k] == name) for name in CLIPS}
    return {name: state for name, state in states.items() if state}


def find_markers(runs: Sequence[Run], origin_s: float = 0.0) -> Iterator[Marker]:
    for run in runs:
        for event in run.events:
            time_s = run.start_s + event.time_s - origin_s
            if event.kind == MARKER:
                yield Marker(time_s, event.label)
            elif event.kind in BLOCKS:
                length_s = event.time_s - event.value_s
                yield Marker(time_s - length_s, f"calibration: {BLOCKS[event.kind]}", length_s)
            elif event.kind in ("play", *STOPS):  # What the viewer said is no marker.
                yield Marker(time_s, f"video: {event.kind}")


def video_time_at(runs: Sequence[Run], server_s: float) -> float | None:
    """Where the video stood at a Unix time by the server's clock; None before it and after it."""
    position_s = None
    for run in runs:
        elapsed_s = server_s - (run.server_started_s or run.started_s)
        seen = [e for e in run.events if e.kind in PLAYING + STOPS and e.time_s <= elapsed_s]
        if seen and seen[-1].kind in PLAYING:
            position_s = seen[-1].value_s + min(elapsed_s, run.length_s) - seen[-1].time_s
        elif seen:
            position_s = None if seen[-1].kind == "ended" else seen[-1].value_s
    return position_s


def _stretches(events: Sequence[Event]) -> Iterator[tuple[Event, list[Event], Event | None]]:
    """Where the video stood, the positions from there on, and the stop, unless the log is cut."""
    positions: list[Event] = []
    stood = None
    for event in events:
        if event.kind in PLAYING:
            positions.append(event)
        elif event.kind in STOPS:
            if positions:
                yield stood or positions[0], positions, event
            positions, stood = [], event
    if positions:
        yield stood or positions[0], positions, None


def _steady_parts(
    stood: Event, positions: list[Event], stop: Event | None
) -> Iterator[tuple[float, ...]]:
    """The clock's lead over the video, and the video's start and end, while that lead holds."""
    groups = [[positions[0]]]
    for position in positions[1:]:
        if abs(_lag_s(position) - _lag_s(groups[-1][0])) > SLIP_S:
            groups.append([])
        groups[-1].append(position)
    before, least_lag_s = positions[0], _lag_s(stood)
    if 0 < before.value_s - stood.value_s <= BUSY_S and _lag_s(before) >= least_lag_s - SLIP_S:
        before = replace(stood, time_s=before.time_s - (before.value_s - stood.value_s))
    for group in groups:
        lag_s = median(map(_lag_s, group))
        start_s = min(before.value_s, group[0].value_s)
        ahead_s = before.time_s - lag_s - start_s
        had_time = ahead_s <= BUSY_S and lag_s >= least_lag_s - JOIN_S
        if ahead_s > SLIP_S and not had_time:
            start_s += ahead_s  # The video jumped ahead without saying so.
        end_s = group[-1].value_s
        if stop and group is groups[-1]:
            end_s = max(end_s, _stopped_at_s(stop, lag_s))
        yield lag_s, start_s, end_s
        before, least_lag_s = group[-1], min(least_lag_s, lag_s)


def _lag_s(position: Event) -> float:
    return position.time_s - position.value_s


def _stopped_at_s(stop: Event, lag_s: float) -> float:
    """A seek is announced only once the position has changed, so the clock has to tell."""
    by_clock_s = stop.time_s - lag_s
    return by_clock_s if stop.kind == "seek" else min(stop.value_s, by_clock_s + SLIP_S)
