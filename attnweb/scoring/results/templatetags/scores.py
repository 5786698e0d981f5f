"""Scores of 0-1 as pages speak of them: in points out of 100."""

import math

from django import template

from analysis.audience import wording

register = template.Library()
register.filter("points", wording.points)


@register.filter
def signed_points(score: float) -> str:
    return wording.points(score, signed=True)


@register.simple_tag
def starter_limits() -> str:
    return wording.STARTER_LIMITS


@register.filter
def is_known(value: float) -> bool:
    return not math.isnan(value)
