from dataclasses import replace

from analysis.errors import InputError
from attnweb.base.core.files import discard, store
from attnweb.scoring.frozen.models import Origin
from attnweb.scoring.frozen.services import facts_of
from attnweb.scoring.results.jobs import PREPARING
from attnweb.study.jobs.kinds import job_kind
from attnweb.study.jobs.lease import Lease
from attnweb.study.studies.settings import Settings


@job_kind("freeze_model", waits_for=PREPARING)
def freeze_model(lease: Lease) -> None:
    from analysis.methods.frozen import freeze
    from attnweb.scoring.results.scoring import check_still_there, study_viewers

    settings, origin = Settings(**lease.params["settings"]), Origin()
    viewers = study_viewers(lease, settings, progress_to=0.8)
    if not viewers:
        raise InputError(f"No viewing is usable with {settings.method.name}, so nothing can train.")
    model = freeze(viewers, settings.method)
    model = replace(model, simulated=lease.study.simulated, origin=origin.id.hex)
    file = store(model.to_bytes(), study_id=lease.study.pk, suffix=".json")
    with lease.saving(file):
        check_still_there(viewers)
        waiting = lease.study.saved_models.filter(pk=lease.params["model"], origin=None)
        if not waiting.exists():
            discard(file)
            return
        origin.save()
        origin.sessions.set([int(viewer.key) for viewer in viewers])
        waiting.update(origin=origin, file=file, **facts_of(model))
