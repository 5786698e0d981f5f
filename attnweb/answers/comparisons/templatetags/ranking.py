from collections.abc import Iterable
from typing import Any

from django import template

from attnweb.answers.comparisons.services import ranking_of
from attnweb.study.studies.models import Study
from attnweb.study.videos.models import Video

register = template.Library()


@register.inclusion_tag("comparisons/ranking.html", takes_context=True)
def ranking(context: Any, study: Study, videos: Iterable[Video]) -> dict[str, Any]:
    """One row for each video: the ranked ones first, and then those with no average to show."""
    places = ranking_of(study, user=context["request"].user)
    unranked = {video.pk: video for video in videos}
    ranked = [(unranked.pop(place.video.pk, place.video), place.ranked) for place in places]
    rows = [*ranked, *((video, None) for video in unranked.values())]
    return {"study": study, "rows": rows, "n_ranked": len(ranked)}
