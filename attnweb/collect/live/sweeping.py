from datetime import timedelta

from django.db.models import Q
from django.utils import timezone

from attnweb.collect.live.models import Visit
from attnweb.collect.live.sealing import request_sealing

ABANDONED_AFTER = timedelta(minutes=10)
LATE_CHUNKS_SETTLE = timedelta(seconds=15)


def sweep() -> None:
    """Keeps what an abandoned viewing has, and adds chunks that came after the finish."""
    now = timezone.now()
    late = Q(finished_at__isnull=False, heard_at__lt=now - LATE_CHUNKS_SETTLE)
    for visit in Visit.objects.filter(Q(heard_at__lt=now - ABANDONED_AFTER) | late, unsealed=True):
        request_sealing(visit)
