from collections.abc import Collection
from typing import Any

from django import template

from attnweb.answers.comparisons.services import ranking_of
from attnweb.study.studies.models import Study
from attnweb.study.videos.models import Video

register = template.Library()


@register.inclusion_tag("comparisons/ranking.html", takes_context=True)
def ranking(context: Any, study: Study, videos: Collection[Video]) -> dict[str, Any]:
    """Nothing is loaded for a study whose `videos` are too few to rank."""
    places = ranking_of(study, user=context["request"].user) if len(videos) > 1 else []
    return {"study": study, "places": places}
