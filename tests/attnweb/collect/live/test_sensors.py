"""What a link says that it collects, and that it stores nothing else."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from attnweb.collect.links.services import create_link, set_consent, update_protocol
from attnweb.collect.links.wording import HEADSET_CONSENT
from attnweb.study.viewings.models import Recording
from tests.support import live
from tests.support.visits import Person

LINKS = "/api/v1/links/"
EEG, BEAT = [[0, 0, "qqoEgAIANkc="]], [[0, 4, "Fjw="]]


@pytest.mark.parametrize(
    ("sent", "stored"),
    [
        ({}, ("required", False, 0)),
        ({"sensor": "required"}, ("required", True, 0)),
        ({"sensor": "offered", "strap": False, "probes": 5}, ("offered", False, 5)),
        ({"sensor": "none", "strap": True}, ("none", False, 0)),
    ],
)
def test_a_client_that_names_no_sensor_gets_a_headset_link(owner, study, film, sent, stored):
    set_consent(study=study, text="Hello", organiser="HR", contact="x7012", retention="A year")
    link = owner.api.post(LINKS, {"study": study.pk, "videos": [film.pk]} | sent).json()

    assert (link["sensor"], link["strap"], link["probes"]) == stored
    assert owner.api.patch(f"{LINKS}{link['id']}/", link).status_code == 200
    assert "cannot be changed" in owner.api.patch(f"{LINKS}{link['id']}/", {"probes": 1}).text


@pytest.mark.parametrize("wrong", [{"sensor": "maybe"}, {"probes": -1}, {"probes": 21}])
def test_a_wrong_choice_is_refused(owner, study, film, wrong):
    answer = owner.api.post(LINKS, {"study": study.pk, "videos": [film.pk]} | wrong)

    assert (answer.status_code, answer.json().keys()) == (400, wrong.keys())


def test_the_form_starts_without_a_sensor_and_tells_of_the_law(owner, study, film):
    page = owner.web.get(f"/studies/{study.pk}/links/measure/")

    assert page.context["form"]["sensor"].value() == "none"
    assert "data protection officer" in page.text


@pytest.mark.parametrize(
    ("collects", "allowed"),
    [
        ({}, {"headset", "own"}),
        ({"sensor": "required"}, {"headset", "own", "strap", "both"}),
        ({"sensor": "offered"}, {"headset", "own", "strap", "both", "nothing"}),
        ({"sensor": "offered", "strap": False}, {"headset", "own", "nothing"}),
        ({"sensor": "none"}, {"nothing"}),
    ],
)
def test_the_server_takes_only_what_the_link_collects(study, film, collects, allowed):
    person = Person(create_link(study=study, videos=[film], **collects))
    sent = {
        "headset": ("mindwave", EEG), "own": ("own", []), "strap": ("strap", BEAT),
        "both": ("mindwave", EEG + BEAT), "nothing": ("none", []), "mislabelled": ("none", EEG),
        "eeg as strap": ("strap", EEG), "strap as own": ("own", BEAT),
    }  # fmt: skip

    taken = set()
    for number, (name, (device, packets)) in enumerate(sent.items()):
        entry = live.chunks_of(None)[0] | {"number": number, "device": device, "packets": packets}
        taken |= {name} if person.put(entry).status_code == 204 else set()

    assert (taken, person.visit.chunks.count()) == (allowed, len(allowed))


def test_without_a_sensor_there_is_no_replay_and_no_file(study, film, owner):
    update_protocol(study, replay=True)
    person = Person(create_link(study=study, videos=[film], sensor="none"))
    person.send([live.chunks_of(None)[0] | {"device": "none"}]).finish()

    receipt = person.web.get(person.base).text
    refused = person.web.post(person.base, {"files": SimpleUploadedFile("eeg.csv", b"1\n2\n")})

    assert "Thank you" in receipt
    assert "headset" not in receipt
    assert "takes no file" in refused.text
    added = {"session": person.visit.session_id, "file": SimpleUploadedFile("eeg.csv", b"1\n2\n")}
    assert "no body signal" in owner.api.post("/api/v1/recordings/", added, "multipart").text
    assert not Recording.objects.exists()


@pytest.mark.parametrize(
    ("collects", "said", "unsaid"),
    [
        ({}, ["About 7 minutes", "EEG"], ["heart", "where your mind", "phone"]),
        ({"sensor": "offered"}, ["About 2 minutes, or 7", "EEG", "heart rate", "phone"], []),
        ({"sensor": "none", "probes": 2}, ["No signal", "where your mind"], ["EEG", "heart"]),
    ],
)
def test_the_first_page_says_what_it_takes_and_collects(study, film, collects, said, unsaid):
    link = create_link(study=study, videos=[film], **collects)

    page = Client().get(link.get_absolute_url()).text

    assert [words for words in said + unsaid if words in page] == said
    kept = Person(link).visit.collects
    assert kept
    assert all(sentence.replace("'", "&#x27;") in page for sentence in kept)


def test_a_text_that_claims_a_headset_is_replaced_only_if_nobody_wrote_it(owner, study, film):
    set_consent(study=study, text=HEADSET_CONSENT)
    create_link(study=study, videos=[film])
    assert study.consents.count() == 1
    create_link(study=study, videos=[film], sensor="none")
    assert "EEG" not in study.consents.last().text
    assert "Check the text" not in owner.web.get(f"/studies/{study.pk}/links/").text

    own = set_consent(study=study, text="We record your EEG.")
    link = create_link(study=study, videos=[film], sensor="none")

    assert study.consents.last() == own
    assert "Check the text" in owner.web.get(f"/studies/{study.pk}/links/").text
    assert "No signal from your body" in Client().get(link.get_absolute_url()).text


def test_each_visit_keeps_probe_times_of_its_own(study, film):
    link = create_link(study=study, videos=[film], sensor="none", probes=3)
    people = [Person(link) for _ in range(5)]

    plans = [[each.web.get(each.base).context["plan"] for each in people] for _ in range(2)]

    assert plans[0] == plans[1]
    assert len({tuple(plan["probes_s"]) for plan in plans[0]}) > 1


@pytest.mark.parametrize(
    ("method", "needed"), [("default", False), ("ecg", True), ("fusion", True)]
)
def test_a_strap_is_calibrated_only_for_a_method_that_scores_it(study, film, method, needed):
    study.method, study.method_settings = method, {}
    study.save()
    person = Person(create_link(study=study, videos=[film], sensor="required"))

    assert person.web.get(person.base).context["plan"]["calibrates_strap"] is needed
