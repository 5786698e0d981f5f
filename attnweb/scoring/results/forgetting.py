from attnweb.base.core.files import delete_with_files
from attnweb.scoring.results.scheduling import request_analysis
from attnweb.study.studies.models import Study
from attnweb.study.studies.settings import Settings


def forget(study: Study, session_ids: list[int]) -> None:
    # One query each, since joining them would multiply their rows.
    ways = ("training_sessions__in", "curves__traces__session__in", "curves__sessions__in")
    used = {pk for way in ways for pk in _ids(study, way, session_ids)}
    tainted = study.results.filter(pk__in=used)
    for result in tainted:
        request_analysis(study, Settings(**result.settings))
    delete_with_files(tainted)


def _ids(study: Study, way: str, session_ids: list[int]) -> list[int]:
    return list(study.results.filter(**{way: session_ids}).values_list("pk", flat=True))
