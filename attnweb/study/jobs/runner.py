"""Claims a job, runs it and records how it ended."""

import logging
import uuid
from datetime import timedelta

from django.conf import settings
from django.db import IntegrityError, transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from analysis.errors import InputError
from attnweb.study.jobs import services
from attnweb.study.jobs.kinds import all_kinds
from attnweb.study.jobs.lease import Lease, LeaseLostError, lease_end
from attnweb.study.jobs.models import Job

logger = logging.getLogger(__name__)

# A study that never stops uploading still gets curves.
LONGEST_COURTESY = timedelta(minutes=10)
RETRY_AFTER = timedelta(seconds=5)


def run(job_id: int) -> bool:
    """Runs the job if it is due and nobody else has it, so a repeated message does nothing."""
    lease = claim(job_id)
    if lease is None:
        return False
    _execute(lease)
    _wake_followers(lease.job)
    return True


def claim(job_id: int) -> Lease | None:
    waiting = Job.objects.filter(pk=job_id, status=Job.Status.QUEUED)
    job = waiting.first()
    if job is None or _must_wait(job):
        return None
    token = uuid.uuid4()
    try:
        with transaction.atomic():
            waiting.update(
                status=Job.Status.RUNNING,
                lease=token,
                lease_until=lease_end(),
                attempts=F("attempts") + 1,
            )
    except IntegrityError:
        return None  # The same work is running; its worker wakes this job when it ends.
    ours = Job.objects.filter(pk=job_id, lease=token).select_related("study").first()
    return Lease(ours) if ours else None


def _must_wait(job: Job) -> bool:
    if timezone.now() - job.queued_at > LONGEST_COURTESY and not job.attempts:
        return False
    before = job.study.jobs.filter(
        kind__in=all_kinds()[job.kind].waits_for, status__in=Job.UNFINISHED
    )
    return job.not_before > timezone.now() or before.exists()


def _execute(lease: Lease) -> None:
    try:
        with lease.kept_alive():
            all_kinds()[lease.job.kind].handler(lease)
    except LeaseLostError:
        logger.info("Job %s is no longer ours", lease.job.pk)
    except InputError as error:
        services.end(lease.held, Job.Status.FAILED, str(error))
    except Exception as error:
        logger.exception("Job %s broke", lease.job.pk)
        cause = f"It broke with {type(error).__name__}; the worker's log has the details."
        give_back(lease.held, attempts=lease.job.attempts, cause=cause)
    else:
        services.end(lease.held, Job.Status.DONE)


def give_back(job: QuerySet[Job], *, attempts: int, cause: str) -> None:
    """Tries a job again after a fault that may pass, up to the cap on attempts."""
    if attempts >= settings.JOB_MAX_ATTEMPTS:
        services.end(job, Job.Status.FAILED, f"Gave up after {attempts} attempts. {cause}")
    else:
        services.requeue(job, error=cause, not_before=timezone.now() + RETRY_AFTER * attempts)


def _wake_followers(job: Job) -> None:
    kinds = [name for name, kind in all_kinds().items() if job.kind in kind.waits_for]
    queued = Job.objects.filter(study_id=job.study_id, status=Job.Status.QUEUED)
    for follower in queued.filter(Q(key=job.key) | Q(kind__in=kinds)):
        services.send(follower)
