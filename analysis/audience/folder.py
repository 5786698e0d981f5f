"""The tables and the report of a scored study folder."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from analysis.audience import tables
from analysis.audience.comparison import Audience, rank_videos
from analysis.audience.report import render_report
from analysis.audience.summary import VideoSummary, storyboard_seconds, summarise_video
from analysis.audience.wording import calibration_notes
from analysis.folder.scoring import FolderScores
from analysis.folder.study import FolderVideo, StudyFolder

FramesOf = Callable[[FolderVideo, set[int]], Mapping[int, bytes]]


def summarise_folder(
    folder: StudyFolder, scored: FolderScores, frames_of: FramesOf
) -> Iterator[tuple[Audience, VideoSummary]]:
    """Each video that has a scored viewer, with its viewers in the order of their codes."""
    in_order = sorted(scored.viewers, key=lambda viewer: viewer.participant)
    for video in folder.videos:
        viewers = [viewer for viewer in in_order if viewer.video == video.name]
        if not viewers:
            continue
        traces = [scored.scores.traces[viewer.key] for viewer in viewers]
        scores = np.array([trace.score for trace in traces])
        summary = summarise_video(
            video.name,
            scores,
            muscle=np.array([viewer.features.muscle for viewer in viewers]),
            segments=video.segments,
            calibration_aucs=[trace.calibration_auc for trace in traces],
            notes=calibration_notes(
                len(traces),
                n_uncalibrated=sum(not trace.calibrated for trace in traces),
                n_starter=sum(trace.starter for trace in traces),
            ),
        )
        audience = Audience(video.name, [viewer.participant for viewer in viewers], scores)
        yield (
            audience,
            replace(summary, frames=frames_of(video, storyboard_seconds(summary.moments))),
        )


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
        "traces.csv": tables.write_csv(tables.TRACE_COLUMNS, traces),
        "ensemble.csv": tables.write_csv(tables.ENSEMBLE_COLUMNS, curves),
        "moments.csv": tables.write_csv(tables.MOMENT_COLUMNS, moments),
        "report.html": report,
    }
