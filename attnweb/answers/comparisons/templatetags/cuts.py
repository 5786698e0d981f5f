from typing import Any

from django import template
from django.urls import reverse

from attnweb.study.videos.cuts import cuts_of
from attnweb.study.videos.models import Video

register = template.Library()

# Pages that every cut has. From any other, the switch leads to the cut's results.
SAME_PAGE = (
    "comparisons:compare", "reports:export", "results:viewers", "segments:edit", "videos:edit",
    "viewings:list",
)  # fmt: skip


@register.inclusion_tag("comparisons/cut_switch.html", takes_context=True)
def cut_switch(context: Any, video: Video) -> dict[str, Any]:
    here = getattr(context["request"].resolver_match, "view_name", "")
    route = here if here in SAME_PAGE else "results:video"
    return {
        "video": video,
        "cuts": [(cut, reverse(route, args=[cut.pk])) for cut in cuts_of(video)],
    }
