from django import template

from analysis.methods.targets import measure_of
from attnweb.study.studies.models import Study
from attnweb.study.studies.settings import settings_of

register = template.Library()


@register.filter
def measure(study: Study) -> str:
    """What the study's scores stand for, as a title."""
    return measure_of(settings_of(study).target).capitalize()
