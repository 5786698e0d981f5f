"""The tables and the report of a scored study folder."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from analysis.audience import lanes, tables
from analysis.audience.comparison import Audience, rank_videos
from analysis.audience.evidence.weighing import weigh
from analysis.audience.findings import is_preview
from analysis.audience.report import render_report
from analysis.audience.summary import VideoSummary, storyboard_seconds, summarise_video
from analysis.audience.wording import curve_notes
from analysis.folder.content import MeasuredOf, with_observed
from analysis.folder.lanes import OwnSeries, VideoLanes
from analysis.folder.scoring import FolderScores
from analysis.folder.study import FolderVideo, StudyFolder
from analysis.methods.sessions import Viewer
from analysis.methods.targets import measure_of
from analysis.tables import write_csv

FramesOf = Callable[[FolderVideo, set[int]], Mapping[int, bytes]]


def summarise_folder(
    folder: StudyFolder,
    scored: FolderScores,
    frames_of: FramesOf,
    measured_of: MeasuredOf | None = None,
) -> Iterator[tuple[Audience, VideoSummary]]:
    """Each video that has anything in any lane. The audience is its scored viewers, by code."""
    for video in folder.videos:
        if _viewers_of(video, scored) or scored.lanes.get(video.name):
            audience, summary = _by_score(video, scored)
            summary = _with_lanes(folder, video, scored, summary)
            summary = with_observed(summary, video, measured_of, scored.problems)
            frames = frames_of(video, storyboard_seconds(summary.listed))
            yield audience, replace(summary, frames=frames)


def _by_score(video: FolderVideo, scored: FolderScores) -> tuple[Audience, VideoSummary]:
    viewers, measure = _viewers_of(video, scored), measure_of(scored.target)
    traces = [scored.scores.traces[viewer.key] for viewer in viewers]
    shape = len(viewers), len(traces[0].score) if traces else scored.lanes[video.name].n_seconds
    scores = np.reshape([trace.score for trace in traces], shape)
    summary = summarise_video(
        video.name,
        scores,
        muscle=np.reshape([viewer.features.muscle for viewer in viewers], shape),
        segments=video.segments,
        traces=traces,
        measure=measure,
        notes=curve_notes(measure, traces) if traces else [],
    )
    codes = [viewer.participant for viewer in viewers]
    return Audience(video.name, codes, scores, previews=[is_preview(t) for t in traces]), summary


def _with_lanes(
    folder: StudyFolder, video: FolderVideo, scored: FolderScores, summary: VideoSummary
) -> VideoSummary:
    own, found = _own_series(folder, video, scored), _lanes_of(video, scored)
    scores = np.full((len(own), len(summary.curve.n)), np.nan)
    for row, place in enumerate(own):
        if (trace := scored.scores.traces.get(str(place))) and not is_preview(trace):
            scores[row] = trace.score
    data = lanes.lane_data(lanes.stacked(list(own.values())))
    moments, measure = summary.moments, summary.measure
    weighed = weigh(moments, summary.trust, scores, data, found.retention, measure=measure)
    drawn = lanes.average(data) + found.imported
    return replace(summary, moments=weighed.moments, weighed=weighed, lanes=drawn)


def _viewers_of(video: FolderVideo, scored: FolderScores) -> list[Viewer]:
    own = (viewer for viewer in scored.viewers if viewer.video == video.name)
    return sorted(own, key=lambda viewer: viewer.participant)


def _lanes_of(video: FolderVideo, scored: FolderScores) -> VideoLanes:
    return scored.lanes.get(video.name, VideoLanes(0, {}))


def _own_series(
    folder: StudyFolder, video: FolderVideo, scored: FolderScores
) -> dict[int, OwnSeries]:
    """By their place in the folder, and in the order of their codes."""
    own = dict(_lanes_of(video, scored).series)
    for viewer in _viewers_of(video, scored):
        by_trace = lanes.trace_series(scored.scores.traces[viewer.key], scored.target)
        own[int(viewer.key)] = own.get(int(viewer.key), viewer.features.lanes) | by_trace
    return dict(sorted(own.items(), key=lambda item: folder.sessions[item[0]].participant))


def lane_files(folder: StudyFolder, scored: FolderScores) -> dict[str, str]:
    """The lanes' curves, and each viewer's values if there are any."""
    means: list[tables.Row] = []
    values: list[tables.Row] = []
    for video in folder.videos:
        own = _own_series(folder, video, scored)
        series = lanes.stacked(list(own.values()))
        drawn = lanes.build_lanes(series) + _lanes_of(video, scored).imported
        means += lanes.lane_rows(video.name, drawn)
        codes = [folder.sessions[place].participant for place in own]
        values += lanes.series_rows(video.name, codes, series)
    files = {"lanes.csv": write_csv(lanes.LANE_COLUMNS, means)}
    return files | ({"series.csv": write_csv(lanes.SERIES_COLUMNS, values)} if values else {})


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
    scored = [video for audience, video in results if audience.participants]
    curves = (row for video in scored for row in tables.ensemble_rows(video.name, video.curve))
    moments = (row for video in videos for row in tables.moment_rows(video.name, video.moments))
    report = render_report(
        folder.name,
        videos,
        simulated=folder.simulated,
        ranking=rank_videos([audience for audience in audiences if audience.participants]),
        problems=problems,
        provenance=provenance,
    )
    return {
        "traces.csv": write_csv(tables.TRACE_COLUMNS, traces),
        "ensemble.csv": write_csv(tables.ENSEMBLE_COLUMNS, curves),
        "moments.csv": write_csv(tables.MOMENT_COLUMNS, moments),
        "report.html": report,
    } | _weighed_files(videos)


def _weighed_files(videos: list[VideoSummary]) -> dict[str, str]:
    texts: dict[str, str] = {}
    for video in videos:
        for name, (header, rows) in tables.weighed_tables(video.name, video.weighed).items():
            earlier = texts.get(f"{name}.csv", "")
            texts[f"{name}.csv"] = earlier + write_csv(None if earlier else header, rows)
    return texts
