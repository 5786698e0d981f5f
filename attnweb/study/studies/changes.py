"""How an app tells those above it that a study has changed, without knowing them.

Listeners run at once, in the caller's transaction, so a change and the work that it queues are
committed together.
"""

from typing import Any

from django.db.models import QuerySet

from attnweb.base.core.discovery import modules_named
from attnweb.study.studies.models import Study


def announce(change: object) -> None:
    """Calls `heard(change)` in each app's `listening`. A change is usually the row that changed."""
    for module in modules_named("listening"):
        module.heard(change)


def forget_sessions(study: Study, sessions: QuerySet[Any]) -> None:
    """Deletes and queues again whatever was computed from sessions that are about to go."""
    _forget(study, sessions.values_list("pk", flat=True))


def forget_study(study: Study) -> None:
    watched = study.participants.filter(sessions__isnull=False)
    _forget(study, watched.values_list("sessions", flat=True))


def _forget(study: Study, session_ids: QuerySet[Any, Any]) -> None:
    study = study.lock()
    ids = list(session_ids)  # Read under the lock, so that none is added meanwhile.
    # From the top down, since each app's things were made from those below it.
    for module in reversed(modules_named("forgetting")):
        module.forget(study, ids)
