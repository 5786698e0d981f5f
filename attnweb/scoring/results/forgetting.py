from django.db.models import Q

from attnweb.base.core.files import delete_with_files
from attnweb.scoring.results.scheduling import request_analysis
from attnweb.study.studies.models import Study
from attnweb.study.studies.settings import Settings


def forget(study: Study, session_ids: list[int]) -> None:
    used = Q(training_sessions__in=session_ids) | Q(curves__traces__session__in=session_ids)
    tainted = study.results.filter(pk__in=study.results.filter(used).values("pk"))
    for result in tainted:
        request_analysis(study, Settings(**result.settings))
    delete_with_files(tainted)
