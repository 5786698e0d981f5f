from dataclasses import replace

import pytest
from django.test import Client

from attnweb.answers.reports.services import share
from attnweb.base.core import public_links
from attnweb.collect.links.services import create_link
from attnweb.collect.live import services
from attnweb.collect.live.models import Visit


@pytest.mark.slow
def test_one_address_enrols_200_people_an_hour_on_one_link(study, film, link, person, client):
    def enrol(link, address="127.0.0.1"):
        form = {"agree": "on", "consent": person.form["consent"]}
        client.cookies.clear()
        return client.post(link.get_absolute_url(), form, REMOTE_ADDR=address)

    assert {enrol(link).status_code for _ in range(199)} == {302}
    refused = enrol(link)

    assert (refused.status_code, refused["Retry-After"]) == (429, "3600")
    assert study.participants.count() == 200
    assert person.web.get(person.base).status_code == 200
    assert enrol(link, "192.0.2.7").status_code == 302
    assert enrol(create_link(study=study, videos=[film])).status_code == 302


@pytest.mark.parametrize(
    "start", ["shared", "take-part", "take-part/viewing", "take-part/withdraw"]
)
def test_guessing_a_link_is_stopped(client, start):
    statuses = [client.get(f"/{start}/guess{number}/").status_code for number in range(31)]
    assert statuses == [404] * 30 + [429]


def test_each_public_link_has_a_limit_of_its_own(study, owner, link, client, monkeypatch):
    monkeypatch.setattr(public_links, "REQUESTS", replace(public_links.REQUESTS, most=2))
    for opened in (link, share(user=owner, study=study)):
        statuses = [client.get(opened.get_absolute_url()).status_code for _ in range(3)]
        assert statuses == [200, 200, 429]


def test_a_withdrawal_is_in_the_audit_log_once_and_names_nobody(study, owner, person):
    visit, clicked_twice = person.visit, Visit.objects.get()
    Client().get(f"/take-part/withdraw/{visit.withdrawal_token}/")
    assert not study.audit_entries.exists()

    Client().post(f"/take-part/withdraw/{visit.withdrawal_token}/")
    services.withdraw(clicked_twice)

    detail = f"participant {visit.participant_id} withdrew"
    entries = study.audit_entries.values_list("user", "action", "detail")
    assert list(entries) == [("", "deletion", detail)]
    assert detail in owner.web.get(f"/studies/{study.pk}/team/audit/").text
