"""Freezing, adding, applying and removing models."""

import uuid
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from django.db import transaction

from analysis.errors import InputError
from attnweb.base.core.files import (
    delete_with_files,
    discard,
    read_bytes,
    removed_on_failure,
    store,
)
from attnweb.scoring.frozen.models import Origin, SavedModel
from attnweb.scoring.results.frozen_model import check_may_score
from attnweb.study.jobs.models import Job
from attnweb.study.jobs.services import enqueue
from attnweb.study.studies.models import Study
from attnweb.study.studies.services import update_study
from attnweb.study.studies.settings import chosen_settings

if TYPE_CHECKING:
    from analysis.methods.frozen import FrozenModel

Source = SavedModel.Source
WITHDRAWN = "Data that trained this model has since been deleted, so it may no longer be used."


@transaction.atomic
def request_freeze(*, study: Study, name: str = "", **choice: Any) -> SavedModel:
    """`choice` is for `chosen_settings`."""
    study = study.lock()
    settings = chosen_settings(study, **choice)
    name = name or f"{settings.method.name} of {study}"[:120]
    saved = study.saved_models.create(name=name, source=Source.TRAINED, simulated=study.simulated)
    params = {"model": saved.pk, "settings": settings.to_dict()}
    saved.job = enqueue("freeze_model", study=study, title=f"Save the model {name}", **params)
    saved.save()
    return saved


def upload_model(*, study: Study, files: Sequence[Path], name: str = "") -> SavedModel:
    from analysis.methods.model_file import MAX_BYTES

    if len(files) != 1:
        raise InputError("Choose one model file.")
    with files[0].open("rb") as file:
        data = file.read(MAX_BYTES + 1)
    return _add(study, data, name or files[0].stem[:120], Source.UPLOADED)


def _add(study: Study, data: bytes, name: str, source: str) -> SavedModel:
    from analysis.methods.frozen import FrozenModel

    model = FrozenModel.from_bytes(data)
    file = store(data, study_id=study.pk, suffix=".json")
    with removed_on_failure(file), transaction.atomic():
        origin = _held_origin(model.origin)
        return study.lock().saved_models.create(
            name=name, source=source, origin=origin, file=file, **facts_of(model)
        )


def facts_of(model: "FrozenModel") -> dict[str, Any]:
    return {"about": model.describe(), "simulated": model.simulated}


def _held_origin(name: str) -> Origin | None:
    """Held until the commit, so that a withdrawal misses no copy. None if trained elsewhere."""
    try:
        origin = Origin.objects.select_for_update().filter(pk=uuid.UUID(name)).first()
    except ValueError:
        return None
    if origin and origin.withdrawn:
        raise InputError(WITHDRAWN)
    return origin


def file_of(saved: SavedModel) -> bytes:
    if saved.status == SavedModel.Status.WITHDRAWN:
        raise InputError(WITHDRAWN)
    try:
        if saved.file:
            return read_bytes(saved.file)
    except FileNotFoundError:
        raise InputError(f"{saved} was deleted just now.") from None
    raise InputError(f"{saved} is not ready: its status is {saved.status}.")


def apply_model(saved: SavedModel, *, study: Study) -> SavedModel:
    """Scores `study` with the model, and returns that study's own copy of it."""
    data = file_of(saved)
    check_may_score(study, simulated=saved.simulated)
    if saved.origin and saved.origin.sessions.filter(video__study=study).exists():
        raise InputError(
            f"{study} trained this model, so the model cannot score it fairly. "
            "Apply it to another study."
        )
    copy = saved if saved.study_id == study.pk else _copy_in(study, saved, data)
    file = store(data, study_id=study.pk, suffix=".json")
    with removed_on_failure(file), transaction.atomic():
        _held_origin(str(saved.origin_id))
        return _use(study.lock(), copy.pk, file)


def _copy_in(study: Study, saved: SavedModel, data: bytes) -> SavedModel:
    earlier = study.saved_models.filter(origin=saved.origin).first() if saved.origin else None
    if earlier and earlier.about == saved.about:
        return earlier
    return _add(study, data, saved.name, Source.APPLIED)


def _use(study: Study, pk: int, file: str) -> SavedModel:
    saved, before = study.saved_models.filter(pk=pk).first(), model_in_use(study)
    if saved is None:
        raise InputError("The model was deleted just now.")
    own = {"method": study.method, "method_settings": study.method_settings}
    saved.replaced, saved.scored_as = before.replaced if before else own, [*saved.scored_as, file]
    saved.save()
    settings = saved.about["settings"]
    saved.study = update_study(
        study, method=settings["name"][:80], method_settings=settings, frozen_model=file
    )
    return saved


def model_in_use(study: Study) -> SavedModel | None:
    return next((saved for saved in study.saved_models.all() if saved.in_use), None)


@transaction.atomic
def stop_using(saved: SavedModel) -> None:
    """The study trains itself again, with the settings that it had before."""
    study = saved.study.lock()
    if (current := model_in_use(study)) and current.pk == saved.pk:
        update_study(study, frozen_model="", **current.replaced)


@transaction.atomic
def delete_model(saved: SavedModel) -> None:
    """Copies in other studies stay."""
    erase(saved)
    Job.objects.filter(pk=saved.job_id or 0).delete()
    SavedModel.objects.filter(pk=saved.pk).delete()


def erase(saved: SavedModel) -> None:
    """Deletes the model's file and the curves that it scored, and leaves its name."""
    stop_using(saved)
    rows = SavedModel.objects.filter(pk=saved.pk)
    for file, scored_as in rows.values_list("file", "scored_as"):
        discard(file)
        for name in scored_as:
            delete_with_files(saved.study.results.filter(settings__frozen_model=name))
    rows.update(file="", about={}, scored_as=[])
