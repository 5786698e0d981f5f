"""Template tags and filters that every template has without loading them."""

import re
from functools import cache
from typing import Any

from django import template
from django.apps import apps
from django.conf import settings
from django.urls import reverse

register = template.Library()
FEW_TABS = 8


@register.filter
def clock(seconds: float | None) -> str:
    """83.4 as 1:23."""
    from analysis.audience import wording

    return "–" if seconds is None else wording.clock(seconds)


@register.filter
def percent(share: float | None) -> str:
    return "–" if share is None else f"{share:.0%}"


@register.simple_tag(takes_context=True)
def has_role(context: Any, study: Any, role: str) -> bool:
    from attnweb.studies import access

    return access.has_role(context["request"].user, study, role)


@register.inclusion_tag("core/tabs.html", takes_context=True)
def tabs(context: Any, kind: str, study: Any, pk: int) -> dict[str, Any]:
    """A page whose address lies under no tab's names its tab as `tab_url`."""
    from attnweb.studies import access

    request = context["request"]
    role = access.role_in(request.user, study)
    found = [tab for app in apps.get_app_configs() for tab in getattr(app, f"{kind}_tabs", ())]
    links = [
        (tab, reverse(tab.url_name, args=[pk]))
        for tab in sorted(found, key=lambda tab: tab.order)
        if role in access.at_least(tab.role)
    ]
    here = context.get("tab_url", request.path)
    current = max((url for _, url in links if here.startswith(url)), key=len, default="")
    return {"kind": kind, "links": links, "current": current, "grouped": len(links) > FEW_TABS}


@register.filter
def unfinished_jobs(study: Any) -> int:
    return study.jobs.filter(status__in=study.jobs.model.UNFINISHED).count()


@register.filter
def pairs(mapping: dict[str, Any]) -> list[tuple[str, Any]]:
    """For users' dictionaries, where `.items` would find a key of that name first."""
    return list(mapping.items())


@register.simple_tag
@cache
def plotly_map_style_id() -> str:
    """Plotly adds an inline style for maps, which the policy blocks, unless this id is taken."""
    source = (settings.PLOTLY / "plotly.min.js").read_bytes()
    found = re.search(rb'getElementById\("([0-9a-f]{64})"\)', source)
    return found[1].decode() if found else "no-map-style"
