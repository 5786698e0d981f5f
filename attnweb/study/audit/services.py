from collections.abc import Iterator
from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone

from attnweb.study.audit.models import Entry

COLUMNS = ("time", "study", "user", "action", "detail")
# A script that polls a curve would otherwise bury everything else.
SAME_EXPORT = timedelta(minutes=10)


def record(*, study_id: int, user: str, action: str, detail: str) -> None:
    fields = {"study_id": study_id, "user": user, "action": action, "detail": detail[:400]}
    recent = Entry.objects.filter(created_at__gt=timezone.now() - SAME_EXPORT, **fields)
    if action != Entry.Action.EXPORT or not recent.exists():
        Entry.objects.create(**fields)


def rows(entries: QuerySet[Entry]) -> Iterator[tuple[object, ...]]:
    for entry in entries.order_by("id").iterator():
        time = entry.created_at.isoformat(timespec="seconds")
        yield time, entry.study_id, entry.user, entry.action, entry.detail
