"""Runs queued jobs in the test's own process, through the same claim as a worker."""

from django.utils import timezone

from attnweb.study.jobs import runner
from attnweb.study.jobs.models import Job


def drain():
    """Runs jobs until none is queued. A job that breaks, and does not merely refuse, fails."""
    queued = Job.objects.filter(status=Job.Status.QUEUED)
    while ids := list(queued.order_by("id").values_list("pk", flat=True)):
        queued.update(not_before=timezone.now())
        ran = [runner.run(job_id) for job_id in ids]
        assert any(ran), "Every queued job waits for another."
        assert not Job.objects.filter(error__contains="It broke").exists(), "See the log below."
