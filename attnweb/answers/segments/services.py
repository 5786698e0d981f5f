import math
from dataclasses import dataclass
from itertools import pairwise

from django.db import transaction

from analysis.audience.intervals import Estimate
from analysis.audience.summary import QuizResult, quiz_between
from analysis.errors import InputError
from attnweb.answers.segments.models import SceneCuts
from attnweb.scoring.results.selection import Selection
from attnweb.study.jobs.models import Job
from attnweb.study.jobs.services import enqueue
from attnweb.study.videos.models import Segment, Video
from attnweb.study.videos.services import save_segment

UNKNOWN = Estimate(math.nan, math.nan, math.nan, 0)
SAME_EDGE_S = 0.5
MEASURING = "find_scene_cuts"


@dataclass(frozen=True)
class SegmentResult:
    segment: Segment
    estimate: Estimate
    quiz: list[QuizResult]


def segment_results(video: Video, selection: Selection | None) -> list[SegmentResult]:
    segments = list(video.segments.all())
    if selection is None:
        return [SegmentResult(segment, UNKNOWN, []) for segment in segments]
    estimates = {each.segment: each.estimate for each in selection.segment_means}
    return [
        SegmentResult(
            segment,
            estimates.get(segment.span, UNKNOWN),
            quiz_between(selection.quiz, segment.start_s, segment.end_s),
        )
        for segment in segments
    ]


def request_scene_cuts(*, video: Video) -> Job:
    if video.playable is None:
        raise InputError(f"{video} has no playable file in which to find scene cuts.")
    title = f"Measure the picture and sound of {video}"
    return enqueue(MEASURING, study=video.study, title=title, video_id=video.pk)


def scene_cuts_s(video: Video) -> list[float] | None:
    """None until the video has been searched."""
    return SceneCuts.objects.filter(video=video).values_list("times_s", flat=True).first()


def suggested_segments(video: Video) -> list[Segment]:
    """An unsaved segment for each scene that is not a segment yet."""
    cuts_s = scene_cuts_s(video)
    edges_s = [0.0, *cuts_s, video.duration_s or 0] if cuts_s else []
    drawn = list(video.segments.values_list("start_s", "end_s"))
    return [
        Segment(video=video, start_s=start_s, end_s=end_s, name=f"Scene {number}")
        for number, (start_s, end_s) in enumerate(pairwise(edges_s), 1)
        if not any(max(abs(start_s - a), abs(end_s - b)) <= SAME_EDGE_S for a, b in drawn)
    ]


@transaction.atomic
def accept_suggestions(*, video: Video) -> list[Segment]:
    video.study.lock()
    return [save_segment(segment) for segment in suggested_segments(video)]
