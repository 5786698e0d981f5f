from dataclasses import asdict
from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from analysis.errors import InputError
from attnweb.collect.live.chunks import recording_of
from attnweb.collect.live.models import Visit
from attnweb.collect.speller.models import SpellerCheck, SpellerSetting
from attnweb.study.studies.models import Study

RESULT = (
    *("skipped", "character", "decoded", "reported_count", "true_count", "counting_error"),
    *("response_found", "auc", "p_value", "problem"),
)


def setting_of(study: Study) -> SpellerSetting:
    return SpellerSetting.objects.filter(study=study).first() or SpellerSetting(study=study)


def save_setting(*, study: Study, **fields: Any) -> SpellerSetting:
    return SpellerSetting.objects.update_or_create(study=study, defaults=fields)[0]


def checks_of(study: Study) -> QuerySet[SpellerCheck]:
    checks = SpellerCheck.objects.filter(visit__video__study=study)
    return checks.select_related("visit__participant", "visit__video__study")


def is_due(visit: Visit) -> bool:
    done = not visit.is_rehearsal and SpellerCheck.objects.filter(visit=visit).exists()
    return setting_of(visit.video.study).enabled and not done


def record_check(*, visit: Visit, reported_count: int | None) -> SpellerCheck:
    """With no count, it was skipped. A visit is scored once, and asking again gives that result."""
    if check := SpellerCheck.objects.filter(visit=visit).first():
        return check
    if visit.step != Visit.Step.VIEWING or not is_due(visit):
        raise InputError("This viewing has no speller check to do now.")
    fields = {"skipped": True} if reported_count is None else _scored(visit, reported_count)
    with transaction.atomic():
        visit.video.study.lock()
        visit.refresh_from_db()  # Raises if the participant has withdrawn meanwhile.
        return SpellerCheck.objects.get_or_create(visit=visit, defaults=fields)[0]


def _scored(visit: Visit, reported_count: int) -> dict[str, Any]:
    from analysis.events.speller import counting_error, score_speller

    recording = recording_of(visit)
    if recording is None:
        raise InputError("No signal has arrived from the headset.")
    spelling = score_speller(recording)
    error = counting_error(reported_count, spelling.true_count)
    return asdict(spelling) | {"reported_count": reported_count, "counting_error": error}
