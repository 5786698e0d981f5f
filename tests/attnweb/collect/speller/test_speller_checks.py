import numpy as np
import pytest

from analysis.recordings.browser.simulated import thinkgear_bytes
from attnweb.base.core.files import store
from attnweb.collect.links.services import create_link
from attnweb.collect.live.steps import extra_steps
from attnweb.collect.speller.models import SpellerCheck
from attnweb.collect.speller.services import save_setting
from attnweb.study.studies.services import delete_participant
from attnweb.study.videos.models import Video
from attnweb.study.viewings.services import delete_session
from tests.support import events, live
from tests.support.visits import Person


@pytest.fixture
def person(study):
    ready = {"status": Video.Status.READY, "original": store(b"film", study_id=study.pk)}
    film = study.videos.create(name="Ladders", duration_s=30, **ready)
    return Person(create_link(study=study, videos=[film]))


def spell(person, character):
    markers = events.speller_markers(character, 15, seed=1)
    onsets_s = events.answered(markers, character)
    signal_uv = events.with_responses(events.background_uv(42, 1, 512), onsets_s, 30, 512)
    data = thinkgear_bytes(signal_uv)
    stream = live.Stream(
        "mindwave", data, list(range(8, len(data) + 1, 8)), np.atleast_2d(signal_uv), 512
    )
    person.send(live.chunks_of(stream, [[1000 * m.time_s, "marker", m.label] for m in markers]))


def report(person, count):
    return person.web.post(f"{person.base}speller/", {"count": count})


def test_it_is_off_until_a_researcher_offers_it(owner, study, person):
    assert extra_steps(person.visit) == []
    assert report(person, 30).status_code == 400
    url = f"/api/v1/studies/{study.pk}/speller/"
    assert owner.api.patch(url, {"rounds": 1}).status_code == 400
    owner.api.patch(url, {"rounds": 20})
    assert owner.api.patch(url, {"enabled": True}).json() == {"enabled": True, "rounds": 20}
    assert extra_steps(person.visit)[0].settings["rounds"] == 20


def test_a_run_is_scored_once_and_goes_with_its_participant(owner, study, person):
    save_setting(study=study, enabled=True)
    assert "No signal" in report(person, 27).text
    spell(person, "R")
    assert report(person, "many").status_code == 400
    result = report(person, 27).json()
    assert (result["decoded"], result["response_found"]) == ("R", True)
    assert (result["true_count"], result["counting_error"]) == (30, 0.1)
    assert report(person, 30).json() == result
    assert extra_steps(person.visit) == []
    assert "(27 of 30)" in owner.web.get(f"/studies/{study.pk}/events/speller/").text
    table = owner.api.get(f"/api/v1/studies/{study.pk}/speller-checks/?format=csv").text
    assert "P001,Ladders,False,R,R,27,30,0.1,True" in table
    delete_participant(person.visit.participant)
    assert not SpellerCheck.objects.exists()
    assert report(person, 27).status_code == 404


def test_it_can_be_skipped(owner, study, person):
    owner.web.post(f"/studies/{study.pk}/events/speller/", {"enabled": "on", "rounds": 50})
    assert report(person, "").json()["skipped"]
    assert "Skipped" in owner.web.get(f"/studies/{study.pk}/events/speller/").text


def test_a_check_goes_with_its_session(study, person):
    save_setting(study=study, enabled=True)
    report(person, "")
    visit = person.visit
    visit.session = visit.video.sessions.create(participant=visit.participant)
    visit.save()
    assert SpellerCheck.objects.exists()
    delete_session(visit.session)
    assert not SpellerCheck.objects.exists()
