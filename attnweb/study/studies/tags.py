"""Template tags about a study, which every template has without loading them."""

from typing import Any

from django import template
from django.apps import apps
from django.urls import reverse

from attnweb.study.studies import access

register = template.Library()
FEW_TABS = 8


@register.simple_tag(takes_context=True)
def has_role(context: Any, study: Any, role: str) -> bool:
    return access.has_role(context["request"].user, study, role)


@register.inclusion_tag("core/tabs.html", takes_context=True)
def tabs(context: Any, kind: str, study: Any, pk: int) -> dict[str, Any]:
    """A page whose address lies under no tab's names its tab as `tab_url`."""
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
