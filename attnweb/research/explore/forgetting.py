from attnweb.research.explore.services import request_exploration
from attnweb.study.studies.models import Study


def forget(study: Study, session_ids: list[int]) -> None:
    for tainted in study.explorations.filter(sessions__in=session_ids).distinct():
        request_exploration(study=study, kind=tainted.kind)
        tainted.delete()
