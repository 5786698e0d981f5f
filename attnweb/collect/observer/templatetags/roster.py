from collections import Counter
from typing import Any

from django import template
from django.core.paginator import Paginator

from attnweb.collect.live.progress import counted_in, goal_of, tally
from attnweb.collect.observer import roster
from attnweb.study.studies.models import Study
from attnweb.study.videos.models import Video

register = template.Library()
PAGE_SIZE = 100


@register.simple_tag(takes_context=True)
def roster_of(context: Any, study: Study) -> dict[str, Any]:
    """For the Progress page, filtered as its address says."""
    counted = counted_in(study)
    query, everyone = context["request"].GET, roster.viewers_of(study, counted=counted)
    show = query["show"] if query.get("show") in roster.FILTERS else "all"
    search = query.get("search", "").replace("\0", "")
    sizes = {key: len(roster.matching(everyone, show=key)) for key in roster.FILTERS}
    shown = roster.matching(everyone, show=show, search=search)
    usable = Counter[Video]()
    for viewing in (each for viewer in everyone for each in viewer.viewings):
        usable[viewing.video] += viewing.usable
    return {
        "tally": tally(study, counted=counted),
        "goal": goal_of(study, counted=counted),
        "n_in_lanes_only": sum(
            any(each.in_lanes_only for each in viewer.viewings) and not viewer.usable
            for viewer in everyone
        ),
        "show": show,
        "search": search,
        "filters": [
            (key, title, sizes[key])
            for key, (title, _) in roster.FILTERS.items()
            if sizes[key] or key == show
        ],
        "page": Paginator(shown, PAGE_SIZE).get_page(query.get("page")),
        "videos": sorted(usable.items(), key=lambda pair: pair[0].pk) if len(usable) > 1 else [],
    }
