from typing import Any

from django import template
from django.template.defaultfilters import stringfilter

from analysis.evaluation.wording import in_todays_words, p_text
from attnweb.research.bench import pages, values, wording

register = template.Library()
register.filter("written", values.written)
register.filter("subject", wording.subject_of)
register.filter("tiles", pages.tiles)
register.filter("reworded", stringfilter(in_todays_words))


@register.filter
def figure(value: Any) -> str:
    """To three decimals, as `attnweb evaluate` prints them."""
    return f"{value:.3f}".replace("-", "−") if isinstance(value, int | float) else "–"


@register.filter
def signed(value: float | None) -> str:
    return "–" if value is None else f"{value:+.3f}".replace("-", "−")


@register.filter
def p_value(value: float | None) -> str:
    return "untested" if value is None else p_text(value)


@register.filter
def shade(share: float) -> str:
    """The class that tints a cell of the confusion matrix."""
    return f"shade-{round(share * 4)}"
