from typing import TYPE_CHECKING

from attnweb.base.core.files import read_bytes
from attnweb.scoring.states.models import LiveModel
from attnweb.study.jobs.services import enqueue
from attnweb.study.studies.models import Study
from attnweb.study.studies.settings import settings_of

if TYPE_CHECKING:
    from analysis.methods.frozen import FrozenModel


def has_states(study: Study) -> bool:
    return settings_of(study).target != "attention"


def request_live_model(study: Study) -> None:
    if has_states(study) and not study.frozen_model:
        enqueue("train_live_model", study=study, title="Train the model for live states")


def live_model(study: Study) -> "FrozenModel | None":
    """None unless the study's method learns states or demand, and has had something to learn."""
    from analysis.methods.frozen import FrozenModel

    if not has_states(study):
        return None
    own = LiveModel.objects.filter(result__study=study, result__key=settings_of(study).key)
    file = study.frozen_model or next((model.file for model in own), None)
    try:
        return FrozenModel.from_bytes(read_bytes(file)) if file else None
    except FileNotFoundError:  # A worker is replacing it.
        return None
