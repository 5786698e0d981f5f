"""Who becomes a new viewer: reopening a link, an id in the address, and a shared computer."""

import re
from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from attnweb.collect.links.services import create_link
from attnweb.collect.live.models import Visit
from tests.support import files
from tests.support.live import chunks_of
from tests.support.visits import Person

# Nothing is sent here: the tests only read the page's link to it.
DONE = "http://127.0.0.1:9/done?code={id}"
NOTHING_WORN = chunks_of(None)[0] | {"device": "none"}


@pytest.fixture
def link(study, film):
    return create_link(study=study, videos=[film], sensor="offered")


@pytest.fixture
def recruiting(study, film):
    fields = {"sensor": "offered", "id_parameter": "PID", "completion_url": DONE}
    return create_link(study=study, videos=[film], **fields)


def receipt_of(person, entry=NOTHING_WORN):
    return person.send([entry]).finish().web.get(person.base).text


def test_reopening_offers_to_carry_on_and_makes_nobody(study, link, person):
    address, second_tab = link.get_absolute_url(), person.form | {"agree": "on", "attempt": "new"}
    for page in (person.web.get(address), person.web.post(address, second_tab)):
        assert f'href="{person.base}">Carry on' in page.text
    assert person.web.post(address, person.form | {"agree": "on"}).url == person.base
    receipt_of(person)
    assert "You have already finished" in person.web.get(address).text
    assert study.participants.count() == 1


def test_someone_else_must_say_so_each_time(study, link, person):
    address = link.get_absolute_url()
    query = re.search(r'href="(\?someone_else=\w+)"', person.web.get(address).text)[1]
    second = Person(link, query, person.web)
    assert second.visit.participant.code == "P002"
    again = person.web.get(address + query).text
    assert (second.base in again, person.base in again) == (True, False)


def test_an_expired_link_still_offers_to_carry_on(link, person):
    link.expires_at = timezone.now() - timedelta(days=1)
    link.save()
    page = person.web.get(link.get_absolute_url()).text
    assert ("Carry on" in page, "someone else" in page) == (True, False)


def test_the_code_of_the_last_to_come_is_not_given_out_after_they_withdraw(link, person):
    person.web.post(f"/take-part/withdraw/{person.visit.withdrawal_token}/")
    assert Person(link, web=person.web).visit.participant.code == "P002"


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("", "is missing"),
        ("?PID=+", "is missing"),
        ("?PID={{%PROLIFIC_PID%}}", "placeholder"),
        ("?PID=%SURVEY_CODE%", "placeholder"),
        ("?PID=" + "a" * 129, "too long"),
        ("?PID=a%00b", "cannot be read"),
        ("?PID=a&PID=b", "more than one"),
    ],
)
def test_a_bad_id_gets_a_clear_page(study, recruiting, client, query, words):
    form = {"agree": "on", "consent": study.consents.last().pk}
    address = recruiting.get_absolute_url() + query
    for page in (client.get(address), client.post(address, form)):
        assert (page.status_code, words in page.text) == (400, True)
    assert not study.participants.exists()


def test_an_id_makes_one_viewer_and_opens_nothing_to_a_stranger(study, recruiting, client):
    address = recruiting.get_absolute_url() + "?PID=5f3a"
    assert "The id is deleted if you withdraw" in client.get(address).text
    person = Person(recruiting, "?PID={{%PROLIFIC_PID%}}&PID=5f3a")
    assert person.base in person.web.get(address).text
    strangers = person.form | {"agree": "on", "attempt": "their own"}
    for page in (client.get(address), client.post(address, strangers)):
        assert page.status_code == 409
        assert "/take-part/" not in page.text
    assert (study.participants.count(), client.cookies) == (1, {})
    assert Person(recruiting, "?PID=other", person.web).visit.participant.code == "P002"

    person.web.post(f"/take-part/withdraw/{person.visit.withdrawal_token}/")
    assert "5f3a" not in str(list(Visit.objects.values()))


def test_a_second_link_knows_an_id_only_in_the_browser_that_brought_it(
    study, film, recruiting, add_film, client
):
    person = Person(recruiting, "?PID=5f3a")
    same = create_link(study=study, videos=[film], id_parameter="PID")
    newer = create_link(study=study, videos=[film, add_film("New cut")], id_parameter="PID")
    assert client.get(newer.get_absolute_url() + "?PID=5f3a").status_code == 409
    assert person.base in person.web.get(same.get_absolute_url() + "?PID=5f3a").text
    second = Person(newer, "?PID=5f3a", person.web).visit
    assert (second.participant, second.video.name) == (person.visit.participant, "New cut")


def test_the_way_back_comes_last_and_after_the_withdrawal_address(recruiting):
    person = Person(recruiting, "?PID=a%26b")
    assert "127.0.0.1:9" not in person.web.get(person.base).text
    receipt = receipt_of(person)
    way_back = receipt.index('href="http://127.0.0.1:9/done?code=a%26b"')
    assert receipt.index(person.visit.withdrawal_token) < way_back


def test_someone_with_a_file_of_their_own_goes_back_once_it_has_arrived(recruiting, tmp_path):
    person = Person(recruiting, "?PID=5f3a")
    assert "/done?code" not in receipt_of(person, chunks_of(None)[0])
    with files.write_recording(tmp_path / "own.edf", seed=5).open("rb") as file:
        assert "/done?code=5f3a" in person.web.post(person.base, {"files": file}, follow=True).text


def test_a_shared_computer_keeps_nothing_of_the_team_or_the_viewer_before(owner, study, link):
    web, start = owner.web, f"/links/{link.pk}/next-viewer/"
    assert "Sign out and start" in web.get(start).text
    assert web.post(start).url == link.get_absolute_url()
    assert web.get(study.get_absolute_url()).url.startswith("/login/")
    first = Person(link, web=web)
    assert "Next viewer at this computer" in receipt_of(first)
    assert first.base not in web.get(link.get_absolute_url()).text
    web.force_login(owner)

    fresh = web.post(link.get_absolute_url(), {"next_viewer": ""}, follow=True).text

    assert ("Before you take part" in fresh, "P001" in fresh) == (True, False)
    assert web.get(study.get_absolute_url()).url.startswith("/login/")
    history = web.get(first.base)
    assert (history.status_code, first.visit.withdrawal_token in history.text) == (403, False)
    first.send([NOTHING_WORN | {"number": 1}])
    assert Person(link, web=web).visit.participant.code == "P002"
    assert "Thank you" in Client().get(first.base).text
    web.force_login(owner)
    assert "Thank you" in web.get(first.base).text


def test_only_a_researcher_makes_a_computer_shared(owner, designer, recruiting):
    start = f"/links/{recruiting.pk}/next-viewer/"
    assert designer.web.post(start).status_code == 403
    assert "Next viewer" not in receipt_of(Person(recruiting, "?PID=5f3a"))
    owner.web.post(start)
    receipt = receipt_of(Person(recruiting, web=owner.web))
    assert ("Next viewer" in receipt, "/done?code" in receipt) == (True, False)
