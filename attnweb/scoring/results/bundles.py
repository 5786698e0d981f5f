"""Gathers each video's traces and lanes into the file of its `Curves`."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats
from analysis.audience.lanes import stacked, trace_series
from analysis.methods.scoring import StudyScores, Trace, Viewer
from analysis.recordings.timeline import whole_seconds
from attnweb.scoring.results.archive import pack
from attnweb.scoring.results.features import conduct_lanes, signal_lanes
from attnweb.study.jobs.lease import Lease
from attnweb.study.questionnaires.findings import quiz_results
from attnweb.study.videos.models import RetentionFile, Video
from attnweb.study.viewings.models import Session

# Since format 2, the series have rows for the `unscored` sessions too, after those of the traces.
CURVES_FORMAT = 2


@dataclass(frozen=True)
class Bundle:
    """`series` has the lanes of each viewer who is `scored`, and then of each `unscored` id."""

    video_id: int
    n_seconds: int
    scored: list[Viewer]
    traces: list[Trace]
    unscored: list[int]
    series: list[dict[str, Floats]]

    def to_bytes(self) -> bytes:
        shape = len(self.traces), len(self.traces[0].score) if self.traces else self.n_seconds
        series = stacked(self.series)
        arrays = {
            "format": CURVES_FORMAT,
            "score": np.array([trace.score for trace in self.traces], np.float64).reshape(shape),
            "raw": np.array([trace.raw for trace in self.traces], np.float32).reshape(shape),
            "muscle": np.array([v.features.muscle for v in self.scored], np.float32).reshape(shape),
            "unscored": np.array(self.unscored, dtype=np.int64),
            "series": np.array(list(series), dtype=str),
        }
        return pack(arrays, packed={f"series_{i}": each for i, each in enumerate(series.values())})


def bundles_of(
    sessions: Sequence[Session],
    viewers: Sequence[Viewer],
    scores: StudyScores,
    target: str,
    lease: Lease,
) -> list[Bundle]:
    """One for each video that has anything in any lane."""
    scored = {int(viewer.key): viewer for viewer in viewers if viewer.key in scores.traces}
    sessions, bundles = sorted(sessions, key=lambda session: session.participant.code), []
    for video in lease.study.videos.exclude(duration_s=None):
        own = {
            session.pk: conduct_lanes(session) | signal_lanes(session, lease)
            for session in sessions
            if session.video_id == video.pk
        }
        with_trace = [scored[pk] for pk in own if pk in scored]
        traces = [scores.traces[viewer.key] for viewer in with_trace]
        unscored = [pk for pk in own if own[pk] and pk not in scored]
        series = [
            own[int(viewer.key)] | trace_series(trace, target)
            for viewer, trace in zip(with_trace, traces, strict=True)
        ] + [own[pk] for pk in unscored]
        if series or _has_live_lanes(video):
            n_seconds = whole_seconds(video.duration_s or 0)
            bundles.append(Bundle(video.pk, n_seconds, with_trace, traces, unscored, series))
    return bundles


def _has_live_lanes(video: Video) -> bool:
    """These two are read when a page is asked for, so they need only a `Curves` to hang on."""
    return RetentionFile.objects.filter(video=video).exists() or bool(quiz_results(video))
