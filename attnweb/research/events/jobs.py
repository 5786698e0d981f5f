from attnweb.research.events.models import EventAnalysis
from attnweb.scoring.results.jobs import PREPARING
from attnweb.study.jobs.kinds import job_kind
from attnweb.study.jobs.lease import Lease


@job_kind("analyse_events", waits_for=(*PREPARING, "find_scene_cuts"))
def analyse_events(lease: Lease) -> None:
    from attnweb.research.events.computing import compute

    if analysis := EventAnalysis.objects.filter(pk=lease.params["analysis_id"]).first():
        compute(analysis, lease)
