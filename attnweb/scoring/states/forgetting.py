from attnweb.base.core.files import delete_with_files
from attnweb.scoring.states.models import LiveModel
from attnweb.scoring.states.services import request_live_model
from attnweb.study.studies.models import Study


def forget(study: Study, session_ids: list[int]) -> None:
    """The model may have learnt from sessions that came after its result."""
    if session_ids:
        delete_with_files(LiveModel.objects.filter(result__study=study))
        request_live_model(study)
