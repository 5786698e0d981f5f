from analysis.errors import InputError
from attnweb.base.core.files import delete_with_files, discard, store
from attnweb.scoring.results.jobs import PREPARING
from attnweb.scoring.states.models import LiveModel
from attnweb.scoring.states.services import has_states
from attnweb.study.jobs.kinds import job_kind
from attnweb.study.jobs.lease import Lease
from attnweb.study.studies.settings import settings_of


@job_kind("train_live_model", waits_for=(*PREPARING, "analyse_study"))
def train_live_model(lease: Lease) -> None:
    from analysis.methods.frozen import freeze
    from attnweb.scoring.results.scoring import check_still_there, study_viewers

    if not has_states(lease.study):
        return
    settings = settings_of(lease.study)
    viewers = study_viewers(lease, settings)
    try:
        model = freeze(viewers, settings.method)
    except InputError:
        return  # There is nothing to learn from yet, which the sessions' pages say.
    file = store(model.to_bytes(), study_id=lease.study.pk, suffix=".json")
    with lease.saving(file):
        check_still_there(viewers)
        delete_with_files(LiveModel.objects.filter(result__study=lease.study))
        if result := lease.study.results.filter(key=settings.key).first():
            LiveModel.objects.create(result=result, file=file)
        else:
            discard(file)
