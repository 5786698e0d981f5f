from attnweb.answers.moments.models import Finding
from attnweb.study.studies.models import Study


def forget(study: Study, session_ids: list[int]) -> None:
    """Someone who only answered a quiz is in the findings, but in no stored curves."""
    Finding.objects.filter(curves__video__sessions__in=session_ids).delete()
