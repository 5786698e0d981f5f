from typing import Any

from django import template

from attnweb.comparisons.services import ranking_of
from attnweb.studies.models import Study

register = template.Library()


@register.inclusion_tag("comparisons/ranking.html", takes_context=True)
def ranking(context: Any, study: Study) -> dict[str, Any]:
    return {"study": study, "places": ranking_of(study, user=context["request"].user)}
