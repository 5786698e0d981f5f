from collections import Counter
from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from attnweb.collect.links.models import Link
from attnweb.collect.links.services import create_link, set_consent
from attnweb.collect.live.models import Visit
from attnweb.study.studies.services import create_study
from tests.support.live import chunks_of
from tests.support.visits import Person

API = "/api/v1"


def test_only_researchers_of_the_study_reach_its_links_and_viewings(
    study, film, link, person, owner, researcher, designer, outsider
):
    visit, consent = person.visit, study.consents.get()
    note = visit.notes.create(text="Coughed", at=timezone.now())
    routes = [
        f"links/{link.pk}/", f"consents/{consent.pk}/", f"protocols/{study.pk}/",
        f"observer-notes/{note.pk}/",
        *(f"visits/{visit.pk}/{end}" for end in ("", "live/", "score/", "log/")),
    ]  # fmt: skip
    pages = [
        f"/visits/{visit.pk}/", f"/links/{link.pk}/revoke/", f"/studies/{study.pk}/live/",
        *(f"/studies/{study.pk}/links/{end}" for end in ("", "links.csv", "protocol/")),
    ]  # fmt: skip
    bodies = {
        "links/": {"study": study.pk, "videos": [film.pk]},
        "consents/": {"study": study.pk, "text": "New"},
        "observer-notes/": {"visit": visit.pk, "kind": "on_task"},
    }
    for user, status, on_create in [
        (outsider, 404, 400), (designer, 403, 403), (researcher, 200, 201), (owner, 200, 201)
    ]:  # fmt: skip
        assert {user.api.get(f"{API}/{route}").status_code for route in routes} == {status}
        assert {user.web.get(page).status_code for page in pages} == {status}
        for route in (*bodies, "visits/"):
            assert bool(user.api.get(f"{API}/{route}").json()["results"]) == (status == 200)
        for route, body in bodies.items():
            assert user.api.post(f"{API}/{route}", body).status_code == on_create
        assert (
            user.api.patch(f"{API}/protocols/{study.pk}/", {"replay": True}).status_code == status
        )
        assert user.api.post(f"{API}/links/{link.pk}/revoke/").status_code == status
    assert {Client().get(page).status_code for page in pages} == {302}


def test_links_and_clips_need_playable_videos_of_their_own_study(
    owner, study, video, film, add_film
):
    foreign = add_film("Foreign", create_study(owner=owner, name="Other"))
    past = (timezone.now() - timedelta(days=1)).isoformat()
    links, protocol = f"{API}/links/", f"{API}/protocols/{study.pk}/"

    for fields, cause in [
        ({"videos": [foreign.pk]}, "another study"),
        ({"videos": [video.pk]}, "no file"),
        ({"videos": []}, "empty"),
        ({"videos": [film.pk], "expires_at": past}, "has passed"),
    ]:
        assert cause in owner.api.post(links, {"study": study.pk} | fields).text
    assert "two different" in owner.api.patch(protocol, {"dull_clip": film.pk}).text
    clips = {"dull_clip": film.pk, "engaging_clip": foreign.pk}
    assert "another study" in owner.api.patch(protocol, clips).text
    assert not Link.objects.exists()


def test_consent_is_stored_with_the_version_that_was_shown(study, link, person):
    set_consent(study=study, text="A <b>second</b> text")
    assert set_consent(study=study, text="A <b>second</b> text\r\n").version == 2
    url, web = link.get_absolute_url(), Client()

    stale = web.post(url, person.form | {"agree": "on", "attempt": "another"})
    unticked = web.post(url, {"consent": study.consents.last().pk})

    assert "has just changed" in stale.text
    assert "A &lt;b&gt;second" in stale.text
    assert "tick the box" in unticked.text
    assert study.participants.count() == 1
    assert (person.visit.consent.version, Person(link).visit.consent.version) == (1, 2)
    assert timezone.now() - person.visit.consented_at < timedelta(minutes=5)


def test_a_double_click_makes_one_participant(study, link, person):
    again = person.web.post(link.get_absolute_url(), person.form | {"agree": "on"})

    assert (again.url, study.participants.count()) == (person.base, 1)


def test_a_personal_link_is_one_persons_and_goes_on_where_they_were(owner, study, film):
    form = {"kind": "personal", "videos": [film.pk], "codes": "K7, K8\nK7", "count": 1, "days": 3}
    owner.web.post(f"/studies/{study.pk}/links/", form)
    link = study.links.get(participant__code="K7")

    person = Person(link)

    assert person.visit.participant.code == "K7"
    assert Client().get(link.get_absolute_url()).url == person.base
    table = owner.web.get(f"/studies/{study.pk}/links/links.csv").text.splitlines()
    assert [row.split(",")[0] for row in table[1:]] == ["K7", "K8", "P003"]


def test_videos_are_assigned_at_random_in_balance_and_clips_alternate(study, add_film):
    link = create_link(study=study, videos=[add_film(name) for name in "ABC"])

    visits = [Person(link).visit for _ in range(30)]

    rounds = [tuple(visit.video.name for visit in visits[at : at + 3]) for at in range(0, 30, 3)]
    assert all(sorted(names) == ["A", "B", "C"] for names in rounds)
    assert len(set(rounds)) > 1
    orders = [visit.dull_first for visit in visits if visit.video.name == "A"]
    assert orders in ([True, False] * 5, [False, True] * 5)


def test_those_who_left_before_the_video_hold_no_place(study, add_film):
    link = create_link(study=study, videos=[add_film("A"), add_film("B")])
    stayed, left = Person(link), Person(link)
    stayed.send(chunks_of(None, length_s=1)).finish()
    Visit.objects.update(consented_at=timezone.now() - timedelta(hours=2))

    assert Person(link).visit.video == left.visit.video
    assert Counter(Visit.objects.values_list("video", flat=True))[stayed.visit.video_id] == 1


@pytest.mark.parametrize("revoked", [False, True])
def test_an_expired_link_lets_people_finish_and_a_revoked_one_does_not(
    owner, link, person, revoked
):
    if revoked:
        owner.web.post(f"/links/{link.pk}/revoke/")
    else:
        Link.objects.update(expires_at=timezone.now())

    late = Client().post(link.get_absolute_url(), person.form | {"agree": "on", "attempt": "x"})

    assert (late.status_code, Visit.objects.count()) == (410, 1)
    assert person.web.get(f"{person.base}media/video/").status_code == (410 if revoked else 200)
    assert person.put(chunks_of(None)[0]).status_code == (410 if revoked else 204)
    assert person.visit.withdrawal_token in person.web.get(person.base).text
