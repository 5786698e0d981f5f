from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django.db import transaction
from django.utils import timezone

from analysis.audience.report import render_report
from analysis.audience.summary import VideoSummary
from analysis.errors import InputError
from attnweb import __version__
from attnweb.answers.comparisons.services import compare_selections, ranking_of
from attnweb.answers.reports.clips import drop_unshared
from attnweb.answers.reports.models import SharedReport
from attnweb.answers.reports.summaries import summary_of, unwatched_summaries
from attnweb.base.accounts.models import User
from attnweb.scoring.results.audience import current_result
from attnweb.scoring.results.models import Result
from attnweb.scoring.results.selection import Selection, select
from attnweb.study.studies.models import Study
from attnweb.study.videos.models import Video

COMPARISON_SMOOTH_S = 5


def share(
    *,
    user: User,
    study: Study,
    video: Video | None = None,
    note: str = "",
    shows_comments: bool = False,
    plays_moments: bool = False,
) -> SharedReport:
    """What a link shows is settled here for good, since its readers were chosen with it."""
    if video and video.study_id != study.pk:
        raise InputError(f"{video} is not a video of {study}.")
    shows = {"shows_comments": shows_comments, "plays_moments": plays_moments}
    return SharedReport.objects.create(
        study=study, video=video, note=note, created_by=user, **shows
    )


@transaction.atomic
def revoke(link: SharedReport) -> None:
    study = link.study.lock()
    link.delete()
    drop_unshared(study)


def shared_report(link: SharedReport) -> str:
    if link.video is None:
        return study_report(link.study, user=None, link=link)
    summaries = _summaries(link.video, None, link)
    return _render(link.video.name, link.study, current_result(link.study), summaries)


def video_report(first: Selection, second: Selection | None = None, *, lane: str = "") -> str:
    """With a `second` side, the report compares the two."""
    study, result = first.video.study, first.audience.curves.result
    if second is None:
        return _render(first.name, study, result, [summary_of(first)])
    compared = compare_selections(first, second, smooth_s=COMPARISON_SMOOTH_S, lane=lane)
    sides = [summary_of(first), summary_of(second)]
    if first.video == second.video:  # Two groups of one video have one list of comments.
        sides[1] = replace(sides[1], remarks=())
    return _render(second.video.name, study, result, sides, comparisons=[compared])


def unwatched_report(video: Video) -> str:
    return _render(video.name, video.study, None, unwatched_summaries(video))


def study_report(study: Study, *, user: Any, link: SharedReport | None = None) -> str:
    ranking = [place.ranked for place in ranking_of(study, user=user)]
    videos = [each for video in study.videos.all() for each in _summaries(video, user, link)]
    return _render(study.name, study, current_result(study), videos, ranking=ranking)


def _summaries(video: Video, user: Any, link: SharedReport | None) -> list[VideoSummary]:
    selection = select(video, user=user)
    return [summary_of(selection, link)] if selection else unwatched_summaries(video, link)


def _render(
    title: str, study: Study, result: Result | None, videos: Sequence[VideoSummary], **more: Any
) -> str:
    provenance = {"Written": f"{timezone.now():%Y-%m-%d} by attnweb {__version__}"}
    if result and any(video.trust.n_viewers for video in videos):
        provenance["Method"] = f"{result} (attnweb {result.software_version})"
    return render_report(title, videos, simulated=study.simulated, provenance=provenance, **more)
