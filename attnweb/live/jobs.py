from attnweb.jobs.kinds import job_kind
from attnweb.jobs.lease import Lease
from attnweb.live.models import Visit
from attnweb.live.sealing import seal
from attnweb.observer.notes import place_notes


# A class finishes together, and their pages should not wait for the study's lock behind this.
@job_kind("seal_viewing", settle_s=2)
def seal_viewing(lease: Lease) -> None:
    if visit := Visit.objects.filter(pk=lease.params["visit_id"]).first():
        runs = seal(visit, lease)
        with lease.saving():
            place_notes(visit, runs)
