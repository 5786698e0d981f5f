from django.db.models import Q

from attnweb.research.bench import services
from attnweb.research.bench.models import Run
from attnweb.study.studies.models import Study


def forget(study: Study, session_ids: list[int]) -> None:
    """Reports, outcomes and errors can name a participant, so they go and are computed again.

    An unfinished run may have read a session that it has not yet noted, so it starts over too.
    """
    if not session_ids:
        return
    touched = study.bench_runs.filter(Q(sessions__in=session_ids) | Q(report__isnull=True))
    for run in services.with_jobs(study.bench_runs.filter(pk__in=touched.values("pk"))):
        wanted = run.status in (Run.Status.READY, Run.Status.RUNNING)
        services.jobs_of(run).delete()
        run.units.update(outcome=None, inputs="")
        run.sessions.clear()
        Run.objects.filter(pk=run.pk).update(report=None, inputs="")
        if wanted:
            services.queue_missing(Run.objects.get(pk=run.pk))
