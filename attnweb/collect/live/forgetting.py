from attnweb.collect.live.models import Chunk
from attnweb.study.studies.models import Study


def forget(study: Study, session_ids: list[int]) -> None:
    """A viewing without a recording is never made into a file, so its log is these rows."""
    Chunk.objects.filter(visit__session__in=session_ids, visit__session__recordings=None).delete()
