"""A code that stood for one person never stands for another."""

from importlib import import_module

import pytest
from django.apps import apps

from analysis.errors import InputError
from analysis.folder.study import open_study
from attnweb.collect.imports.folder import load_folder
from attnweb.study.audit.services import record
from attnweb.study.studies.models import Participant, RetiredCode
from attnweb.study.studies.services import (
    create_study,
    delete_participant,
    delete_study,
    participant_for,
    update_participant,
)

PEOPLE = "/api/v1/participants/"


@pytest.mark.parametrize("withdrew", [True, False])
@pytest.mark.parametrize("gone", [[2], [0], [0, 1, 2]])
def test_a_generated_code_never_repeats(study, gone, withdrew):
    people = [participant_for(study) for _ in range(3)]
    for place in gone:
        delete_participant(people[place], withdrew=withdrew)
    assert [participant_for(study).code for _ in range(2)] == ["P004", "P005"]


def test_a_code_that_was_typed_or_renamed_is_not_generated_later(study):
    update_participant(participant_for(study), code="first")
    delete_participant(participant_for(study, "P002"))
    delete_participant(study.participants.get())
    assert participant_for(study).code == "P003"


def test_a_withdrawn_code_is_refused_however_it_comes(study, owner, video, study_folder):
    gone, other = participant_for(study, "p1"), participant_for(study, "other")
    assert owner.api.delete(f"{PEOPLE}{gone.pk}/?withdrew=true").status_code == 204
    for refusal in (
        owner.api.post(PEOPLE, {"study": study.pk, "code": "p1"}),
        owner.api.patch(f"{PEOPLE}{other.pk}/", {"code": "P1"}),
        owner.api.post("/api/v1/sessions/", {"video": video.pk, "code": "p1"}),
        owner.web.post(other.get_absolute_url(), {"code": "p1"}),
    ):
        assert "withdrew, so it cannot be used again" in refusal.text
    with open_study(study_folder) as folder:
        (problem,) = load_folder(study, folder)
    assert "p1 withdrew" in problem
    assert [each.code for each in study.participants.all()] == ["other", "p2", "p3", "p4"]
    assert participant_for(create_study(owner=owner, name="Another"), "p1").code == "p1"


def test_a_script_may_delete_someone_and_upload_them_again(study, owner):
    for code in ("P001", "P001", "anna", "anna"):
        made = owner.api.post(PEOPLE, {"study": study.pk, "code": code})
        assert made.status_code == 201
        assert owner.api.delete(f"{PEOPLE}{made.json()['id']}/").status_code == 204
    assert RetiredCode.objects.count() == 1, "Nothing need be kept of anna."


def test_the_code_itself_is_not_kept_and_its_digest_goes_with_the_study(study):
    delete_participant(participant_for(study, "anna-1987"), withdrew=True)
    assert "anna" not in str(RetiredCode.objects.values().get())
    delete_study(study)
    assert not RetiredCode.objects.exists()


def migrate_after(study, codes, gone):
    """The study as the first release left it. `gone` has the audit log's words, by code."""
    for person in [Participant.objects.create(study=study, code=code) for code in codes]:
        if person.code in gone:
            detail = gone[person.code].format(person.pk)
            record(study_id=study.pk, user="", action="deletion", detail=detail)
            person.delete()
    migration = import_module("attnweb.study.studies.migrations.0003_retired_codes")
    migration.retire_earlier_codes(apps, None)


def test_codes_that_went_before_the_upgrade_are_retired(study):
    gone = {
        "P002": "participant {} withdrew",
        "P004": "/participants/{}/delete/",
        "P005": PEOPLE + "{}/",
        "P006": "participant {} withdrew",
    }
    migrate_after(study, [f"P00{number}" for number in range(1, 7)], gone)
    assert participant_for(study).code == "P007"
    for code in ("P002", "P006"):
        with pytest.raises(InputError, match="withdrew"):
            participant_for(study, code)
    assert participant_for(study, "P004").code == "P004"


@pytest.mark.parametrize(
    ("codes", "gone", "following"),
    [
        (["P001", "P002"], [], "P003"),
        (["P002", "P003", "P004"], ["P004"], "P005"),
        (["anna", "P002"], ["P002"], "P003"),
    ],
)
def test_numbering_goes_on_after_the_upgrade(study, codes, gone, following):
    migrate_after(study, codes, dict.fromkeys(gone, "participant {} withdrew"))
    assert participant_for(study).code == following
