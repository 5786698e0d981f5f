"""Template tags about a study, which every template has without loading them."""

from typing import Any

from django import template
from django.apps import apps
from django.urls import reverse

from attnweb.study.studies import access

register = template.Library()
FEW_TABS = 5  # The most in one row: a phone has room for no more.


@register.simple_tag(takes_context=True)
def has_role(context: Any, study: Any, role: str) -> bool:
    return access.has_role(context["request"].user, study, role)


@register.inclusion_tag("core/tabs.html", takes_context=True)
def tabs(context: Any, kind: str, study: Any, pk: int) -> dict[str, Any]:
    """A page whose address lies under no tab's names its tab as `tab_url`."""
    request = context["request"]
    groups = _groups(kind, pk, access.role_in(request.user, study))
    here = context.get("tab_url", request.path)
    urls = (url for group in groups.values() for url in group if here.startswith(url))
    current = max(urls, key=len, default="")
    return {
        "kind": kind,
        "tabs": [(name, next(iter(group)), current in group) for name, group in groups.items()],
        "subtabs": next((group for group in groups.values() if current in group), {}),
        "current": current,
        "study": study,
        "video": context["video"] if kind == "video" else None,
        "request": request,
    }


def _groups(kind: str, pk: int, role: str | None) -> dict[str, dict[str, str]]:
    """For each top tab, the titles of the pages behind it, by address."""
    found = [tab for app in apps.get_app_configs() for tab in getattr(app, f"{kind}_tabs", ())]
    groups: dict[str, dict[str, str]] = {}
    for tab in sorted(found, key=lambda tab: tab.order):
        if role in access.at_least(tab.role):
            url = reverse(tab.url_name, args=[pk])
            groups.setdefault(tab.group or tab.title, {})[url] = tab.title
    return groups
