from attnweb.collect.speller.models import SpellerCheck
from attnweb.study.studies.models import Study


def forget(study: Study, session_ids: list[int]) -> None:
    """A visit outlives its session, but what was read from the session's EEG must not."""
    SpellerCheck.objects.filter(visit__session__in=session_ids).delete()
