"""Queueing, retrying and cancelling."""

import logging
from datetime import timedelta
from typing import Any

from django.db import IntegrityError, transaction
from django.db.models import QuerySet
from django.utils import timezone

from analysis.errors import InputError
from attnweb.base.core.digest import digest
from attnweb.celery import app
from attnweb.study.jobs.kinds import all_kinds
from attnweb.study.jobs.models import Job
from attnweb.study.studies.models import Study

logger = logging.getLogger(__name__)


@transaction.atomic
def enqueue(kind: str, *, study: Study, title: str, session: Any = None, **params: Any) -> Job:
    """Queues a job, unless the same one already waits. A worker is woken after the commit."""
    study.lock()
    key = digest([kind, study.pk, params])
    fields = {
        "study": study,
        "session": session,
        "kind": kind,
        "params": params,
        "title": title[:400],
        "not_before": timezone.now() + timedelta(seconds=all_kinds()[kind].settle_s),
    }
    # This locks a waiting job, so that no worker starts it before our changes are visible.
    job, _ = Job.objects.update_or_create(key=key, status=Job.Status.QUEUED, defaults=fields)
    transaction.on_commit(lambda: send(job))
    return job


def send(job: Job) -> bool:
    """Wakes a worker. If the broker is down the job stays queued, and the sweeper tries again."""
    delay_s = (job.not_before - timezone.now()).total_seconds()
    try:
        app.send_task(
            "attnweb.run_job",
            args=[job.pk],
            queue=all_kinds()[job.kind].queue,
            countdown=delay_s if delay_s > 0 else None,
        )
    except Exception as error:  # Each transport has errors of its own.
        logger.warning("Job %s waits for the broker: %s", job.pk, error)
        return False
    Job.objects.filter(pk=job.pk).update(sent_at=timezone.now())
    return True


def requeue(jobs: QuerySet[Job], **fields: Any) -> None:
    """Puts one job back in the queue, or lets it go if the same work already waits there."""
    fields |= {"lease": None, "lease_until": None, "progress": 0, "sent_at": None}
    try:
        with transaction.atomic():
            jobs.update(status=Job.Status.QUEUED, finished_at=None, **fields)
    except IntegrityError:
        end(jobs, Job.Status.CANCELLED, "A newer job does the same work.")


def end(jobs: QuerySet[Job], status: str, error: str = "") -> None:
    done = {"progress": 1.0} if status == Job.Status.DONE else {}
    jobs.update(
        status=status, error=error, lease=None, lease_until=None, finished_at=timezone.now(), **done
    )


def retry(job: Job) -> None:
    if not job.can_retry:
        raise InputError("Only a job that failed or was cancelled can be tried again.")
    now = timezone.now()
    same = Job.objects.filter(pk=job.pk, status=job.status)
    requeue(same, attempts=0, error="", queued_at=now, not_before=now)
    job.refresh_from_db()
    transaction.on_commit(lambda: send(job))


def cancel(jobs: QuerySet[Job]) -> None:
    """A running job stops when it next reports progress or tries to save."""
    end(jobs.filter(status__in=Job.UNFINISHED), Job.Status.CANCELLED)


def cancel_job(job: Job) -> None:
    cancel(Job.objects.filter(pk=job.pk))
