"""What to measure and consent, and that an incomplete consent does not go live."""

import pytest
from django.test import Client

from attnweb.collect.links.models import Consent
from attnweb.collect.links.services import create_link, protocol_of

API = "/api/v1"
LACKS_ALL = "lacks an organiser, a contact and a retention period"
MEASURES = {"sensor": "offered", "probes": 2, "target_viewers": 12, "calibration_s": 30}


def test_the_three_steps_lead_to_a_link_that_collects_what_was_chosen(
    owner, study, film, details, invite
):
    pages = f"/studies/{study.pk}/links/"

    first = owner.web.post(f"{pages}measure/", MEASURES)
    text = owner.web.get(first.url).context["form"]["text"].value()
    second = owner.web.post(first.url, details | {"text": text})
    page = invite()

    link = study.links.get()
    assert (first.url, second.url) == (f"{pages}protocol/", pages)
    assert (link.sensor, link.strap, link.probes, link.videos.get()) == ("offered", False, 2, film)
    assert protocol_of(study).calibration_s == 30
    assert "0 of 12" in page.text
    assert all(said in Client().get(link.get_absolute_url()).text for said in details.values())


def test_a_change_of_measures_leaves_links_alone_and_says_so(owner, study, film, consent):
    old, pages = create_link(study=study, videos=[film]), f"/studies/{study.pk}/links/"
    assert owner.web.get(f"{pages}measure/").context["form"]["sensor"].value() == "required"

    owner.web.post(f"{pages}measure/", MEASURES | {"sensor": "none"})

    assert "with: headset required, no thought probes" in owner.web.get(f"{pages}measure/").text
    assert "New ones have no sensor, 2 thought probes" in owner.web.get(pages).text
    new = owner.api.post(f"{API}/links/", {"study": study.pk, "videos": [film.pk]}).json()
    assert (new["sensor"], new["probes"]) == ("none", 2)
    assert study.links.get(pk=old.pk).sensor == "required"


@pytest.mark.parametrize("wrong", [{"sensor": ""}, {"probes": 21}, {"target_viewers": 0}])
def test_a_wrong_measure_saves_nothing(owner, study, wrong):
    page = owner.web.post(f"/studies/{study.pk}/links/measure/", MEASURES | wrong)

    assert page.context["form"].errors.keys() == wrong.keys()
    assert protocol_of(study).sensor == ""


def test_placeholders_are_no_details():
    stand_ins = [
        "", " \t", "\u200b", "-", "...", "x", "XXX", "TBD", "tbc.", "n/a", "None", "[your name]",
        "<organiser>", "Dr {name}", "___ months", "To be decided", "Your name here", "??",
    ]  # fmt: skip
    real = ["HR", "Team <team@example.org>", "todo@example.org", "030 123456", "安全部", "Test lab"]

    counted = [t for t in stand_ins + real if "a contact" not in Consent(contact=t).missing]

    assert counted == real


@pytest.mark.parametrize("wrong", [{"organiser": " "}, {"contact": "TBD"}, {"retention": "12"}])
def test_a_detail_cannot_be_dropped(owner, study, consent, details, wrong):
    sent = details | {"text": "My own words"} | wrong

    page = owner.web.post(f"/studies/{study.pk}/links/protocol/", sent)
    answer = owner.api.post(f"{API}/consents/", sent | {"study": study.pk})

    assert page.context["form"].errors.keys() == wrong.keys()
    assert "My own words" in page.text
    assert "The consent needs" in answer.text
    assert study.consents.get() == consent


def test_details_are_versioned_and_carried_over(owner, study, consent, details):
    def post(**fields):
        return owner.api.post(
            f"{API}/consents/", {"study": study.pk, "text": "New"} | fields
        ).json()

    carried, changed = post(), post(retention="2 years")

    assert carried.items() >= (details | {"version": 2, "missing": []}).items()
    assert (changed["version"], post()["version"]) == (3, 3)
    assert [each.retention for each in study.consents.all()] == ["12 months"] * 2 + ["2 years"]


def test_the_page_makes_no_link_and_says_what_is_missing(owner, study, film, invite):
    assert LACKS_ALL in invite().text
    owner.api.post(f"{API}/consents/", {"study": study.pk, "text": "Hi", "organiser": "HR"})

    page = invite(kind="personal", count=2).text

    assert "lacks a contact and a retention period" in page
    assert "No link was made" in page
    assert "Make the invitation link" not in page
    assert (study.links.count(), study.participants.count()) == (0, 0)


@pytest.mark.parametrize(
    "newer", [{"sensor": "none"}, {"strap": True}, {"probes": 0}, {"id_parameter": "pid"}]
)
def test_the_api_refuses_newer_fields_until_consent_is_complete(owner, study, film, details, newer):
    body = {"study": study.pk, "videos": [film.pk]} | newer

    refused = owner.api.post(f"{API}/links/", body)
    owner.api.post(f"{API}/consents/", {"study": study.pk, "text": "Hi"} | details)

    assert (refused.status_code, LACKS_ALL in refused.text) == (400, True)
    assert owner.api.post(f"{API}/links/", body).json()["consent_missing"] == []
    assert study.links.count() == 1


@pytest.mark.parametrize("encoding", ["json", "multipart"])
def test_an_earlier_api_client_gets_a_working_link_and_a_warning(owner, study, film, encoding):
    link = owner.api.post(
        f"{API}/links/", {"study": study.pk, "videos": [film.pk]}, encoding
    ).json()

    assert link["consent_missing"] == ["an organiser", "a contact", "a retention period"]
    assert "I agree" in Client().get(link["url"]).text
    assert LACKS_ALL in owner.web.get(f"/studies/{study.pk}/links/").text
    assert owner.api.patch(f"{API}/links/{link['id']}/", link).status_code == 200
    assert LACKS_ALL in owner.api.patch(f"{API}/links/{link['id']}/", {"id_parameter": "p"}).text


def test_earlier_forms_still_post(owner, study, film):
    pages = f"/studies/{study.pk}/links/"
    old = {"text": "Old words", "calibration_s": 20, "dull_clip": "", "engaging_clip": ""}

    wrong = owner.web.post(f"{pages}protocol/", old | {"dull_clip": film.pk})
    short = owner.web.post(f"{pages}protocol/", old | {"calibration_s": 1})
    assert ("two different" in wrong.text, "equal to 5" in short.text) == (True, True)
    assert not study.consents.exists()
    saved = owner.web.post(f"{pages}protocol/", old | {"replay": "on"})
    made = owner.web.post(pages, {"kind": "open", "videos": [film.pk], "days": ""})

    assert (saved.url, made.url) == (pages, pages)
    assert (study.consents.get().text, protocol_of(study).replay) == ("Old words", True)
    assert study.links.get().sensor == "required"
