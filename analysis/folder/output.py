"""The tables and the report of a scored study folder."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from analysis.audience import lanes, tables
from analysis.audience.comparison import Audience, rank_videos
from analysis.audience.findings import is_preview
from analysis.audience.report import render_report
from analysis.audience.summary import VideoSummary, storyboard_seconds, summarise_video
from analysis.audience.wording import curve_notes
from analysis.folder.scoring import FolderScores
from analysis.folder.study import FolderVideo, StudyFolder
from analysis.methods.sessions import Viewer
from analysis.methods.targets import measure_of
from analysis.tables import write_csv

FramesOf = Callable[[FolderVideo, set[int]], Mapping[int, bytes]]


def summarise_folder(
    folder: StudyFolder, scored: FolderScores, frames_of: FramesOf
) -> Iterator[tuple[Audience, VideoSummary]]:
    """Each video that has a scored viewer, with its viewers in the order of their codes."""
    measure = measure_of(scored.target)
    for video in folder.videos:
        viewers = _viewers_of(video, scored)
        if not viewers:
            continue
        traces = [scored.scores.traces[viewer.key] for viewer in viewers]
        scores = np.array([trace.score for trace in traces])
        summary = summarise_video(
            video.name,
            scores,
            muscle=np.array([viewer.features.muscle for viewer in viewers]),
            segments=video.segments,
            traces=traces,
            measure=measure,
            notes=curve_notes(measure, traces),
        )
        codes = [viewer.participant for viewer in viewers]
        audience = Audience(video.name, codes, scores, previews=[is_preview(t) for t in traces])
        frames = frames_of(video, storyboard_seconds(summary.moments))
        under = lanes.build_lanes(_series_of(viewers, scored))
        yield audience, replace(summary, frames=frames, lanes=under)


def _viewers_of(video: FolderVideo, scored: FolderScores) -> list[Viewer]:
    own = (viewer for viewer in scored.viewers if viewer.video == video.name)
    return sorted(own, key=lambda viewer: viewer.participant)


def _series_of(viewers: list[Viewer], scored: FolderScores) -> lanes.Series:
    pairs = [(scored.scores.traces[viewer.key], viewer.features) for viewer in viewers]
    return lanes.series_of(pairs, scored.target)


def lane_files(folder: StudyFolder, scored: FolderScores) -> dict[str, str]:
    """The two further files of a study that has states, fused signals, skin or heat flux."""
    means: list[tables.Row] = []
    values: list[tables.Row] = []
    for video in folder.videos:
        if viewers := _viewers_of(video, scored):
            series = _series_of(viewers, scored)
            means += lanes.lane_rows(video.name, lanes.build_lanes(series))
            values += lanes.series_rows(video.name, [v.participant for v in viewers], series)
    if not values:
        return {}
    return {
        "lanes.csv": write_csv(lanes.LANE_COLUMNS, means),
        "series.csv": write_csv(lanes.SERIES_COLUMNS, values),
    }


def result_files(
    folder: StudyFolder,
    results: list[tuple[Audience, VideoSummary]],
    *,
    problems: list[str],
    provenance: Mapping[str, str],
) -> dict[str, str]:
    """The text of each file that `analyze` writes, by its name."""
    audiences, videos = [each for each, _ in results], [each for _, each in results]
    traces = (
        row
        for audience in audiences
        for code, score in zip(audience.participants, audience.scores, strict=True)
        for row in tables.trace_rows(audience.name, code, score)
    )
    curves = (row for video in videos for row in tables.ensemble_rows(video.name, video.curve))
    moments = (row for video in videos for row in tables.moment_rows(video.name, video.moments))
    report = render_report(
        folder.name,
        videos,
        simulated=folder.simulated,
        ranking=rank_videos(audiences),
        problems=problems,
        provenance=provenance,
    )
    return {
        "traces.csv": write_csv(tables.TRACE_COLUMNS, traces),
        "ensemble.csv": write_csv(tables.ENSEMBLE_COLUMNS, curves),
        "moments.csv": write_csv(tables.MOMENT_COLUMNS, moments),
        "report.html": report,
    }
