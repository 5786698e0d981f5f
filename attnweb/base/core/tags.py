"""Template tags and filters that every template has without loading them."""

import re
from functools import cache
from typing import Any

from django import template
from django.conf import settings

register = template.Library()


@register.filter
def clock(seconds: float | None) -> str:
    """83.4 as 1:23."""
    from analysis.audience import wording

    return "–" if seconds is None else wording.clock(seconds)


@register.filter
def percent(share: float | None) -> str:
    return "–" if share is None else f"{share:.0%}"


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
