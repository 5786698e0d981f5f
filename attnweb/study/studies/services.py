import zoneinfo
from typing import Any

from django.db import connection, transaction

from analysis.errors import InputError
from attnweb.base.accounts.models import User
from attnweb.base.core.files import delete_with_files, discard
from attnweb.study.studies import changes, codes
from attnweb.study.studies.models import Membership, Participant, Role, Study
from attnweb.study.studies.settings import keeps_first_default, settings_of


@transaction.atomic
def create_study(*, owner: User, **fields: Any) -> Study:
    study = Study(**fields)
    _check(study)
    study.save()
    Membership.objects.create(study=study, user=owner, role=Role.OWNER)
    return study


@transaction.atomic
def update_study(study: Study, *, whole_headset: bool = False, **fields: Any) -> Study:
    """Choosing another method drops tuned settings and a frozen model, unless they come along.

    A study that keeps the first default leaves it with `whole_headset`, or with other channels.
    """
    study = study.lock()
    before, model_before = settings_of(study), study.frozen_model.name
    if fields.get("method", study.method) != study.method:
        fields = {"method_settings": {}, "frozen_model": ""} | fields
    other_channels = fields.get("channels", study.channels) != study.channels
    if (whole_headset or other_channels) and keeps_first_default(study):
        fields = {"method_settings": {}} | fields
    for name, value in fields.items():
        setattr(study, name, value)
    _check(study)
    study.save()
    if model_before != study.frozen_model.name:
        discard(model_before)
    if settings_of(study) != before:
        changes.announce(study)
    return study


@transaction.atomic
def delete_study(study: Study) -> None:
    """Models that it trained go too, wherever they are: nobody could withdraw from them later."""
    changes.forget_study(study)
    delete_with_files(Study.objects.filter(pk=study.pk))
    transaction.on_commit(_empty_sqlite_log, robust=True)


def _check(study: Study) -> None:
    settings_of(study)
    if study.time_zone and study.time_zone not in zoneinfo.available_timezones():
        raise InputError(f"{study.time_zone!r} is no time zone. Use a name like Europe/Berlin.")


@transaction.atomic
def participant_for(study: Study, code: str = "") -> Participant:
    """The participant with this code, made if new. With no code, a new one gets the next number."""
    study.lock()
    return study.participants.filter(code=code).first() or add_participant(study=study, code=code)


@transaction.atomic
def add_participant(*, study: Study, code: str = "", **fields: Any) -> Participant:
    study.lock()
    code = code or codes.next_code(study)
    _check_free(study, code)
    return Participant.objects.create(study=study, code=code, **fields)


@transaction.atomic
def update_participant(participant: Participant, **fields: Any) -> Participant:
    study = participant.study.lock()
    # A form has already put its values on the instance.
    before = study.participants.values_list("code", flat=True).get(pk=participant.pk)
    if fields.get("code", before) != before:
        _check_free(study, fields["code"])
        codes.retire(study, before)
    for name, value in fields.items():
        setattr(participant, name, value)
    participant.save()
    return participant


def _check_free(study: Study, code: str) -> None:
    if study.participants.filter(code=code).exists():
        raise InputError(f"Another viewer already has the code {code}.")
    codes.check_new(study, code)


@transaction.atomic
def delete_participant(participant: Participant, *, withdrew: bool = False) -> None:
    """Deletes all of a person's data, and recomputes every result that used any of it.

    Their code is never generated again. If they `withdrew`, it cannot be typed or imported either.
    """
    changes.forget_sessions(participant.study, participant.sessions.all())
    codes.retire(participant.study, participant.code, withdrawn=withdrew)
    delete_with_files(Participant.objects.filter(pk=participant.pk))
    transaction.on_commit(_empty_sqlite_log, robust=True)


def _empty_sqlite_log() -> None:
    """The write-ahead log still has the pages from before a deletion."""
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)")
