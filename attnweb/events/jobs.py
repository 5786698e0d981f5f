from attnweb.events.models import EventAnalysis
from attnweb.jobs.kinds import job_kind
from attnweb.jobs.lease import Lease
from attnweb.results.jobs import PREPARING


@job_kind("analyse_events", waits_for=(*PREPARING, "find_scene_cuts"))
def analyse_events(lease: Lease) -> None:
    from attnweb.events.computing import compute

    if analysis := EventAnalysis.objects.filter(pk=lease.params["analysis_id"]).first():
        compute(analysis, lease)
