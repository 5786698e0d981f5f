"""A researcher goes through their own link, and nothing of it is stored."""

import json
import re

import pytest
from django.apps import apps
from django.core.cache import cache
from django.test import Client

from attnweb.collect.links.services import create_link, update_protocol
from attnweb.collect.speller.services import save_setting
from attnweb.study.questionnaires.services import create_questionnaire
from tests.support import live
from tests.support.visits import Person, whole_viewing

QUESTION = {"kind": "text", "text": "Why?", "required": True}


def everything(media):
    rows = {m._meta.label: list(m.objects.order_by("pk").values()) for m in apps.get_models()}
    return rows, {path: path.read_bytes() for path in media.rglob("*") if path.is_file()}


def plan_in(page):
    return json.loads(re.search(r'id="plan"[^>]*>(.*?)</script>', page.text)[1])


def address(page):
    return page.request["PATH_INFO"]


def skip(web, page):
    return web.get(re.search(r'id="skip" href="(.*?)"', page.text)[1])


@pytest.fixture
def asked(study):
    update_protocol(study, replay=True)
    save_setting(study=study, enabled=True)
    return [
        create_questionnaire(study=study, name=stage, stage=stage, questions=[QUESTION])
        for stage in ("before", "after")
    ]


def test_a_whole_rehearsal_changes_no_row_and_no_file(researcher, study, film, asked, media):
    sent_back = {"id_parameter": "PID", "completion_url": "http://127.0.0.1:9/done?id={id}"}
    link = create_link(study=study, videos=[film], sensor="required", probes=1, **sent_back)
    web, before, pages = researcher.web, everything(media), []

    def post(page, form):
        pages.append(web.post(address(page), form, follow=True))
        cache.clear()  # The next request may go to another process.
        return pages[-1]

    consent = web.get(f"/links/{link.pk}/rehearse/", follow=True)
    assert "tick the box" in post(consent, {}).text
    first = post(consent, {"agree": "on", "consent": study.consents.last().pk})
    assert "Please answer this question" in post(first, {"step": "before"}).text
    viewing = post(first, {f"questionnaire{asked[0].pk}-q1": "Because"})
    plan, base = plan_in(viewing), address(viewing)
    assert "Use the simulated headset" in viewing.text
    assert (len(plan["clips"]), plan["extras"][0]["name"]) == (4, "speller")
    assert web.get(f"{base}simulated/").content.startswith(b"\xaa\xaa")
    assert b"".join(web.get(f"{base}media/video/").streaming_content) == b"Ladders"
    recent = [entry | {"device": "simulated"} for entry in whole_viewing()[1][5::-1]]
    assert web.post(f"{base}fit/", recent, "application/json").json()["verdict"] == "good"
    assert "keeps no signal" in web.post(f"{base}speller/", {"count": ""}).text
    chunk = json.dumps(recent[0])
    assert web.put(f"{base}chunks/firstrun/0/", chunk).json() == {"gone": True}
    assert web.post(f"{base}finish/").status_code == 404
    last = web.get(plan["rehearsal"]["wearing"])
    replay = post(last, {f"questionnaire{asked[1].pk}-q1": "Because"})
    assert "How demanding was it?" in replay.text
    receipt = post(replay, {"ratings": '[[0, 5, "low"]]'})
    assert "done?id=example-id" in receipt.text
    assert 'href="http://127.0.0.1:9' not in receipt.text
    assert "takes no file" in post(receipt, {"files": ""}).text
    withdrawal = web.get(re.search(r"/take-part/withdraw/[\w-]+/", receipt.text)[0])
    assert "Your data is deleted" in post(withdrawal, {}).text

    assert all("Nothing is saved" in page.text for page in [consent, last, withdrawal, *pages])
    assert everything(media) == before
    assert not [name for name in web.cookies if name.startswith("viewing")]


@pytest.mark.parametrize(
    ("sensor", "headings"),
    [
        ("none", ["questions first", "Now watch", "questions to finish", "Thank you"]),
        ("offered", ["questions first", "have a sensor", "Now watch", "to finish", "demanding"]),
    ],
)
def test_skipping_ahead_passes_each_step(owner, study, film, asked, sensor, headings):
    link = create_link(study=study, videos=[film], code="K7", sensor=sensor)
    page = owner.web.get(f"/links/{link.pk}/rehearse/", follow=True)
    for heading in headings:
        page = skip(owner.web, page)
        assert heading in page.text
        assert ("simulated headset" in page.text) == (heading == "have a sensor")
    assert Person(link).visit.participant.code == "K7"


def test_only_the_studys_researchers_can_rehearse(owner, designer, outsider, link, add_film):
    start = f"/links/{link.pk}/rehearse/"
    assert [each.web.get(start).status_code for each in (designer, outsider)] == [403, 404]
    base = address(skip(owner.web, owner.web.get(start, follow=True)))
    for web in (designer.web, outsider.web, Client()):
        for rest in ("", "media/video/", "simulated/"):
            assert web.get(base + rest).status_code == 404
    other = base.replace(f"-{link.videos.get().pk}-viewing", f"-{add_film('Other').pk}-viewing")
    assert owner.web.get(other).status_code == 404


def test_a_real_viewer_is_never_offered_the_simulated_headset(owner, link):
    person = Person(link, web=owner.web)
    assert "simulated headset" not in person.web.get(person.base).text
    assert person.web.get(f"{person.base}simulated/").status_code == 404
    assert person.put(live.chunks_of(None)[0] | {"device": "simulated"}).status_code == 400
    assert person.web.post(f"{person.base}fit/").status_code == 405


@pytest.mark.parametrize("body", ["", "{}", "[1]", '[{"run": "firstrun"}]', '[{"run": []}]'])
def test_the_fit_check_refuses_what_is_not_chunks(owner, link, body):
    base = address(skip(owner.web, owner.web.get(f"/links/{link.pk}/rehearse/", follow=True)))
    assert owner.web.post(f"{base}fit/", body, "application/json").status_code == 400


def test_a_link_with_nothing_to_play_says_so(owner, study, link):
    study.videos.update(status="processing")
    assert (
        "no video that is ready" in owner.web.get(f"/links/{link.pk}/rehearse/", follow=True).text
    )
