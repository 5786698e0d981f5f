"""What scoring a study needs to know of its frozen model."""

from typing import TYPE_CHECKING

from analysis.errors import InputError
from attnweb.base.core.files import read_bytes
from attnweb.study.studies.models import Study
from attnweb.study.studies.settings import Settings

if TYPE_CHECKING:
    from analysis.methods.frozen import FrozenModel


def check_may_score(study: Study, *, simulated: bool) -> None:
    if simulated and not study.simulated:
        raise InputError(
            "This model was trained on simulated data, so it cannot score real people."
        )


def is_dropped(study: Study, settings: Settings) -> bool:
    """Whether `settings` name a model that the study has stopped using, which deletes its file."""
    using = Study.objects.filter(pk=study.pk, frozen_model=settings.frozen_model)
    return bool(settings.frozen_model) and not using.exists()


def model_for(study: Study, settings: Settings) -> "FrozenModel | None":
    from analysis.methods.frozen import FrozenModel

    if not settings.frozen_model:
        return None
    model = FrozenModel.from_bytes(read_bytes(study.frozen_model))
    check_may_score(study, simulated=model.simulated)
    return model
