"""Recovers jobs whose worker died or whose message was lost. Any number of sweepers may run."""

import logging
import threading
from datetime import timedelta

from django.conf import settings
from django.db import close_old_connections
from django.db.models import Q
from django.utils import timezone

from attnweb.base.core.discovery import modules_named
from attnweb.celery import app
from attnweb.study.jobs import runner, services
from attnweb.study.jobs.kinds import QUEUES
from attnweb.study.jobs.models import Job

logger = logging.getLogger(__name__)

INTERVAL_S = 2
# A long backlog would otherwise fill the broker with copies of messages that were not lost.
MOST_RESENT = 200


def sweep() -> None:
    _reclaim_abandoned()
    _resend_waiting()
    for module in modules_named("sweeping"):  # Work that only the passing of time calls for.
        module.sweep()


def _reclaim_abandoned() -> None:
    abandoned = Job.objects.filter(status=Job.Status.RUNNING, lease_until__lt=timezone.now())
    for job in abandoned:
        runner.give_back(
            abandoned.filter(pk=job.pk), attempts=job.attempts, cause="Its worker stopped."
        )


def _resend_waiting() -> None:
    stale = timezone.now() - timedelta(seconds=settings.JOB_LEASE_S / 2)
    due = Job.objects.filter(status=Job.Status.QUEUED, not_before__lte=timezone.now())
    oldest = list(due.order_by("id").values_list("pk", flat=True)[:MOST_RESENT])
    for job in due.filter(Q(sent_at=None) | Q(pk__in=oldest, sent_at__lt=stale)).order_by("id"):
        if not services.send(job):
            return


def keep_sweeping(stop: threading.Event) -> None:
    while not stop.is_set():
        try:
            close_old_connections()
            sweep()
        except Exception:
            logger.exception("The sweep failed and will be repeated")
        stop.wait(INTERVAL_S)


def restart_local_broker() -> None:
    """Empties the serverless broker, which keeps every delivered message until it is purged."""
    if not settings.CELERY_BROKER_URL.startswith("sqla+"):
        return
    with app.connection_for_write() as connection:
        for queue in QUEUES:
            connection.default_channel.queue_purge(queue)
    Job.objects.filter(status=Job.Status.QUEUED).update(sent_at=None)
