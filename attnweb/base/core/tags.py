"""Template tags and filters that every template has without loading them."""

import re
import secrets
from functools import cache
from typing import Any

from django import template
from django.conf import settings

from attnweb.base.core.manual import address_of, part_for

register = template.Library()

READING_FORM = "“Change how it is read”"
FLAG = re.compile(r"--(unit|rate|kind|columns|time-column)\b( (?!or |and ))?")
PROPOSED_FLAGS = re.compile(r"( If it is not EEG, add --kind\.)? Confirm or correct: --.*")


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


@register.filter
def without_flags(message: object) -> str:
    """A message about reading a file, for someone who has a form and no command line."""
    worded, count = FLAG.subn(_in_words, PROPOSED_FLAGS.sub("", str(message)))
    return f"{worded} See {READING_FORM}." if count and READING_FORM not in worded else worded


def _in_words(flag: re.Match[str]) -> str:
    if not flag[2]:
        return READING_FORM
    opens = flag.string[: flag.start()][-2:] in ("", ". ", ": ")
    return f"{'The' if opens else 'the'} {flag[1].replace('-', ' ')} "


@register.simple_tag
def manual(part: str) -> str:
    """The address of a part of the manual, such as `designer#moments`."""
    return address_of(part)


@register.simple_tag(takes_context=True)
def manual_of_page(context: Any) -> str:
    route = getattr(context.get("request"), "resolver_match", None)
    return address_of(part_for(route.view_name if route else ""))


@register.simple_tag
def new_id() -> str:
    """For an element that a page may hold many times."""
    return f"id-{secrets.token_hex(4)}"


@register.simple_tag
@cache
def plotly_map_style_id() -> str:
    """Plotly adds an inline style for maps, which the policy blocks, unless this id is taken."""
    source = (settings.PLOTLY / "plotly.min.js").read_bytes()
    found = re.search(rb'getElementById\("([0-9a-f]{64})"\)', source)
    return found[1].decode() if found else "no-map-style"
