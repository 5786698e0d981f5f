from collections.abc import Iterable
from typing import Any

from django.utils import timezone

from analysis.audience.ensemble import ensemble
from analysis.audience.report import render_report
from analysis.audience.summary import VideoSummary, storyboard_seconds
from analysis.errors import InputError
from attnweb import __version__
from attnweb.answers.comparisons.services import compare_selections, ranking_of
from attnweb.answers.moments.findings import weighed_of
from attnweb.answers.moments.frames import frames_of
from attnweb.answers.moments.services import cues_of
from attnweb.answers.reports.models import SharedReport
from attnweb.base.accounts.models import User
from attnweb.scoring.results.audience import current_result
from attnweb.scoring.results.lanes import audience_lanes
from attnweb.scoring.results.models import Result
from attnweb.scoring.results.selection import Selection, select, select_all
from attnweb.study.studies.models import Study
from attnweb.study.videos.models import Video

COMPARISON_SMOOTH_S = 5


def share(*, user: User, study: Study, video: Video | None = None, note: str = "") -> SharedReport:
    if video and video.study_id != study.pk:
        raise InputError(f"{video} is not a video of {study}.")
    return SharedReport.objects.create(study=study, video=video, note=note, created_by=user)


def shared_report(link: SharedReport) -> str:
    if link.video is None:
        return study_report(link.study, user=None)
    selection = select(link.video, user=None)
    if selection is None:
        return render_report(link.video.name, [], simulated=link.study.simulated)
    return video_report(selection)


def video_report(first: Selection, second: Selection | None = None, *, lane: str = "") -> str:
    """With a `second` side, the report compares the two."""
    sides = [first, second] if second else [first]
    compared = (
        [compare_selections(*sides, smooth_s=COMPARISON_SMOOTH_S, lane=lane)] if second else []
    )
    title = first.video.name if second else first.name
    result = first.audience.curves.result
    return _render(title, first.video.study, result, sides, comparisons=compared)


def study_report(study: Study, *, user: Any) -> str:
    ranking = [place.ranked for place in ranking_of(study, user=user)]
    selections = select_all(study, user=user)
    return _render(study.name, study, current_result(study), selections, ranking=ranking)


def _render(
    title: str, study: Study, result: Result | None, selections: Iterable[Selection], **more: Any
) -> str:
    provenance = {"Written": f"{timezone.now():%Y-%m-%d} by attnweb {__version__}"}
    videos = [_summary(selection) for selection in selections]
    if result and any(video.trust.n_viewers for video in videos):
        provenance["Method"] = f"{result} (attnweb {result.software_version})"
    return render_report(title, videos, simulated=study.simulated, provenance=provenance, **more)


def _summary(selection: Selection) -> VideoSummary:
    weighed, trust = weighed_of(selection)
    return VideoSummary(
        name=selection.name,
        curve=ensemble(selection.scores),
        moments=weighed.moments,
        trust=trust,
        segments=selection.segment_means,
        notes=selection.notes(),
        frames=frames_of(selection.video, storyboard_seconds(weighed.listed)),
        cues=cues_of(selection.video),
        quiz=selection.quiz,
        lanes=audience_lanes(selection),
        measure=selection.audience.measure,
        weighed=weighed,
    )
