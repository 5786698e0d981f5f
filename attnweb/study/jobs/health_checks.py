"""Whether the database and the broker answer, and how long jobs are waiting."""

import logging
from typing import Any

from django.db import DatabaseError, InterfaceError
from django.utils import timezone

from attnweb.celery import app
from attnweb.study.jobs.models import Job

logger = logging.getLogger(__name__)


def check() -> dict[str, Any]:
    try:
        database, waiting_s = "ok", _oldest_waiting_s()
    except (DatabaseError, InterfaceError):
        database, waiting_s = "down", None
    broker = "ok" if _broker_answers() else "down"
    return {"database": database, "broker": broker, "oldest_waiting_job_s": waiting_s}


def _oldest_waiting_s() -> float | None:
    oldest = Job.objects.filter(status=Job.Status.QUEUED).order_by("queued_at").first()
    return round((timezone.now() - oldest.queued_at).total_seconds(), 1) if oldest else None


def _broker_answers() -> bool:
    try:
        with app.connection_for_write(connect_timeout=2) as connection:
            connection.ensure_connection(max_retries=0)
            connection.default_channel.queue_declare("analysis")
    except Exception as error:  # Each transport has errors of its own.
        logger.warning("The broker does not answer: %s", error)
        return False
    return True
