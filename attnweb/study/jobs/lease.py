"""A worker's hold on a running job."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.db import DatabaseError, InterfaceError, connection, transaction
from django.db.models import QuerySet
from django.utils import timezone

from attnweb.base.core.files import removed_on_failure
from attnweb.study.jobs.models import Job
from attnweb.study.studies.models import Study

logger = logging.getLogger(__name__)


class LeaseLostError(Exception):
    """The job was cancelled, deleted or handed to another worker."""


def lease_end() -> datetime:
    return timezone.now() + timedelta(seconds=settings.JOB_LEASE_S)


class Lease:
    def __init__(self, job: Job) -> None:
        self.job = job
        self.study: Study = job.study
        self.params: dict[str, Any] = job.params

    @property
    def held(self) -> QuerySet[Job]:
        """The job's row, for as long as it is ours."""
        return Job.objects.filter(pk=self.job.pk, lease=self.job.lease, status=Job.Status.RUNNING)

    def superseded(self) -> bool:
        """Whether the same work has been asked for again since this job started."""
        return Job.objects.filter(key=self.job.key, status=Job.Status.QUEUED).exists()

    def report(self, progress: float) -> None:
        """Shows progress from 0 to 1, and stops a job that was cancelled."""
        self._renew(progress=progress)

    @contextmanager
    def saving(self, *new_files: str) -> Iterator[None]:
        """A transaction that only the job's present holder can enter.

        It holds the study too, so that nothing is deleted between a check and a write.
        `new_files` are deleted again if it does not commit.
        """
        with removed_on_failure(*new_files), transaction.atomic():
            list(Study.objects.select_for_update(no_key=True).filter(pk=self.study.pk))
            self._renew()
            yield

    @contextmanager
    def kept_alive(self) -> Iterator[None]:
        stop = threading.Event()
        thread = threading.Thread(target=self._keep_renewing, args=[stop], daemon=True)
        thread.start()
        try:
            yield
        finally:
            stop.set()
            thread.join()

    def _renew(self, **fields: float) -> None:
        if not self.held.update(lease_until=lease_end(), **fields):
            raise LeaseLostError

    def _keep_renewing(self, stop: threading.Event) -> None:
        while not stop.wait(settings.JOB_LEASE_S / 3):
            try:
                self.held.update(lease_until=lease_end())
            except (DatabaseError, InterfaceError) as error:
                logger.warning("Job %s could not renew its lease: %s", self.job.pk, error)
            finally:
                connection.close()
