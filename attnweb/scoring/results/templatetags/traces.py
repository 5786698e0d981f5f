from django import template

from attnweb.scoring.results.audience import current_result
from attnweb.scoring.results.models import Trace
from attnweb.study.viewings.models import Session

register = template.Library()


@register.simple_tag
def trace_of(session: Session) -> Trace | None:
    return session.traces.filter(curves__result=current_result(session.video.study)).first()
