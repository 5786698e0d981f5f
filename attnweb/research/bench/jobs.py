from attnweb.research.bench.models import Unit
from attnweb.research.bench.services import JOB_KIND
from attnweb.scoring.results.jobs import PREPARING
from attnweb.study.jobs.kinds import job_kind
from attnweb.study.jobs.lease import Lease


# The audience's curves come first: a long sweep must not hold them up.
@job_kind(JOB_KIND, waits_for=(*PREPARING, "analyse_study"))
def bench_unit(lease: Lease) -> None:
    from attnweb.research.bench.computing import compute

    units = Unit.objects.filter(pk=lease.params["unit"], run__report__isnull=True)
    if unit := units.select_related("run__study").first():
        compute(unit, lease)
