"""What a report says of one video, for the team or for the reader of a shared link."""

from dataclasses import replace

import numpy as np
from django.urls import reverse

from analysis.audience.ensemble import ensemble
from analysis.audience.remarks import Remark
from analysis.audience.summary import (
    VideoSummary,
    clip_span_s,
    storyboard_seconds,
    summarise_video,
)
from attnweb.answers.comments.services import remarks_of
from attnweb.answers.moments.findings import weighed_of
from attnweb.answers.moments.frames import frames_of
from attnweb.answers.moments.observing import observe
from attnweb.answers.moments.services import cues_of
from attnweb.answers.reports.models import SharedReport
from attnweb.scoring.results.lanes import audience_lanes
from attnweb.scoring.results.selection import Selection
from attnweb.study.videos.models import Video


def summary_of(selection: Selection, link: SharedReport | None = None) -> VideoSummary:
    video, (weighed, trust) = selection.video, weighed_of(selection)
    spans_s = map(clip_span_s, weighed.listed) if link and link.plays_moments else ()
    return VideoSummary(
        name=selection.name,
        curve=ensemble(selection.scores),
        moments=weighed.moments,
        trust=trust,
        segments=selection.segment_means,
        notes=selection.notes(),
        frames=frames_of(video, storyboard_seconds(weighed.listed)),
        cues=cues_of(video),
        quiz=selection.quiz,
        lanes=audience_lanes(selection),
        measure=selection.audience.measure,
        weighed=weighed,
        observed=observe(video, weighed.listed),
        remarks=_remarks(video, link),
        clips={
            span_s: reverse("reports:clip", args=[link.token, video.pk, *span_s])
            for span_s in spans_s
            if link and video.playable
        },
        n_watched=len(selection.viewers),
    )


def unwatched_summaries(video: Video, link: SharedReport | None = None) -> list[VideoSummary]:
    """A video that has no viewers is in a report only for the sake of its comments."""
    if not (remarks := _remarks(video, link)):
        return []
    return [replace(summarise_video(video.name, np.empty((0, 1))), remarks=remarks)]


def _remarks(video: Video, link: SharedReport | None) -> list[Remark]:
    if link is None:
        return remarks_of(video)
    return remarks_of(video, named=False) if link.shows_comments else []
