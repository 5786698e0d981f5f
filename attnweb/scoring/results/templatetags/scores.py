"""Scores of 0-1 as pages speak of them: in points out of 100."""

import math

from django import template

from analysis.audience import wording
from analysis.audience.findings import is_preview
from analysis.audience.phrases import beside
from analysis.audience.trust_words import CLEAR_CONTRAST

register = template.Library()
register.filter("points", wording.points)
register.filter("is_preview", is_preview)


@register.filter
def signed_points(score: float) -> str:
    return wording.points(score, signed=True)


@register.simple_tag
def starter_limits() -> str:
    return wording.STARTER_LIMITS


@register.filter
def first_sentence(text: str) -> tuple[str, str]:
    """It, and the rest."""
    first, stop, rest = text.partition(". ")
    return first + stop.strip(), rest


@register.filter
def contrast(check: float | None) -> str:
    return "–" if check is None else beside(check, CLEAR_CONTRAST)


@register.filter
def reduced(weight: float) -> str:
    """A weight below 1, which must not read as full."""
    return f"{min(weight, 0.99):.0%}"


@register.filter
def is_known(value: float) -> bool:
    return not math.isnan(value)
