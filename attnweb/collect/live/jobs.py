from attnweb.collect.live.models import Visit
from attnweb.collect.live.sealing import Sealed, seal
from attnweb.study.jobs.kinds import job_kind
from attnweb.study.jobs.lease import Lease
from attnweb.study.studies import changes


# A class finishes together, and their pages should not wait for the study's lock behind this.
@job_kind("seal_viewing", settle_s=2)
def seal_viewing(lease: Lease) -> None:
    if visit := Visit.objects.filter(pk=lease.params["visit_id"]).first():
        runs = seal(visit, lease)
        with lease.saving():
            changes.announce(Sealed(visit, runs))
