"""A template filter that every template has without loading it."""

from django import template

from attnweb.study.jobs.models import Job
from attnweb.study.studies.models import Study

register = template.Library()


@register.filter
def unfinished_jobs(study: Study) -> int:
    return study.jobs.filter(status__in=Job.UNFINISHED).count()
