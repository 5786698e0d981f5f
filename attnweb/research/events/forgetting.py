from attnweb.base.core.files import discard
from attnweb.research.events.services import request_run
from attnweb.study.studies.models import Study


def forget(study: Study, session_ids: list[int]) -> None:
    """Results name participants and hold their figures, so they go, and are computed again."""
    for analysis in study.event_analyses.filter(sessions__in=session_ids).distinct():
        discard(analysis.file.name)
        analysis.file, analysis.inputs, analysis.computed_at = "", "", None
        analysis.save()
        analysis.sessions.clear()
        request_run(analysis)
