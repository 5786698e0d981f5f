from attnweb.scoring.frozen.models import Origin
from attnweb.scoring.frozen.services import erase
from attnweb.study.studies.models import Study


def forget(study: Study, session_ids: list[int]) -> None:
    """A model cannot unlearn, so it goes from every study that has a copy."""
    trained = Origin.objects.filter(sessions__in=session_ids).values("pk")
    for origin in Origin.objects.select_for_update().filter(pk__in=trained):
        for saved in origin.copies.all():
            erase(saved)
        origin.sessions.clear()
        origin.withdrawn = True
        origin.save()
