from collections.abc import Iterable
from typing import Any

from django import template

from attnweb.answers.comments.services import to_fix_count
from attnweb.answers.overview.checklist import set_up_steps
from attnweb.collect.live.progress import counted_in, goal_of
from attnweb.study.studies import access
from attnweb.study.studies.models import Study
from attnweb.study.videos.cuts import families
from attnweb.study.videos.models import Video

register = template.Library()


@register.inclusion_tag("overview/study.html", takes_context=True)
def study_overview(context: Any, study: Study) -> dict[str, Any]:
    request, counted = context["request"], counted_in(study)
    goal, usable = goal_of(study, counted=counted), counted.usable_by_video
    videos = list(study.videos.select_related("retention"))
    steps = set_up_steps(study, goal.video)
    role = access.role_in(request.user, study)
    return {
        "request": request,
        "study": study,
        "goal": goal,
        "steps": [(step, role in access.at_least(step.role)) for step in steps],
        # Viewers who were imported or uploaded need no link, so their results come next.
        "next": None if goal.tally.usable else next((s for s in steps if not s.is_done), None),
        "families": [_listed(family, usable) for family in families(videos)],
        "videos": videos,
    }


def _listed(cuts: list[Video], usable: dict[int, int]) -> list[dict[str, Any]]:
    """The newest cut first."""
    return [
        {
            "video": video,
            "cut": number if len(cuts) > 1 else None,
            "n_usable": usable.get(video.pk, 0),
            "n_to_fix": to_fix_count(video),
        }
        for number, video in enumerate(cuts, start=1)
    ][::-1]


@register.inclusion_tag("overview/studies.html")
def study_cards(studies: Iterable[Study]) -> dict[str, Any]:
    return {"cards": [_card(study) for study in studies]}


def _card(study: Study) -> dict[str, Any]:
    """It shows the newest video that has viewers, or else the newest."""
    videos, usable = list(study.videos.all()), counted_in(study).usable_by_video
    shown = [video for video in videos if usable.get(video.pk)] or videos
    video = shown[-1] if shown else None
    return {
        "study": study,
        "video": video,
        "n_videos": len(videos),
        "n_usable": sum(usable.values()),
    }


@register.filter
def poster_s(video: Video) -> int:
    """A little way in, since many videos open on black."""
    return int((video.duration_s or 0) // 10)
