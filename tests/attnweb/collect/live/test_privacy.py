import pytest
from django.apps import apps
from django.db import connection
from django.test import Client

from attnweb.collect.links.services import create_link
from attnweb.scoring.results.models import Result
from attnweb.study.questionnaires.services import create_questionnaire
from tests.support.jobs import drain
from tests.support.live import chunks_of
from tests.support.visits import Person, whole_viewing

pytestmark = pytest.mark.slow


def test_a_link_opens_its_own_viewing_and_nothing_else(study, link, person, add_film):
    other = Person(create_link(study=study, videos=[add_film("Secret")]))
    visit, web = person.visit, person.web

    person.send(chunks_of(None, length_s=2))

    assert not other.visit.chunks.exists()
    assert b"".join(web.get(f"{person.base}media/video/").streaming_content) == b"Ladders"
    wrong_doors = [
        f"{person.base}media/{other.visit.video_id}/",
        f"{person.base}media/low/",
        f"{person.base}simulated/",
        f"/take-part/viewing/{link.token}/",
        f"/take-part/viewing/{visit.withdrawal_token}/",
        f"/take-part/viewing/{visit.pk}/",
        f"/take-part/withdraw/{link.token}/",
        f"/take-part/{visit.token}/",
    ]
    assert {web.get(url).status_code for url in wrong_doors} == {404}
    for url in (
        study.get_absolute_url(),
        f"/videos/{visit.video_id}/media/",
        f"/visits/{visit.pk}/",
    ):
        assert web.get(url).url.startswith("/login/")
    as_token = {"Authorization": f"Token {visit.token}"}
    assert web.get("/api/v1/visits/", headers=as_token).status_code == 401
    assert {name: c.value for name, c in web.cookies.items()} == {f"viewing-{link.pk}": visit.token}
    page = web.get(person.base).text
    assert not [word for word in (other.visit.token, "P002", "Secret", link.token) if word in page]


def test_public_pages_send_no_referrer_and_are_not_kept(link, person):
    withdrawal = f"/take-part/withdraw/{person.visit.withdrawal_token}/"
    for url in (link.get_absolute_url(), person.base, withdrawal, "/take-part/unknown/"):
        headers = Client().get(url).headers
        assert (headers["Referrer-Policy"], headers["Cache-Control"]) == ("no-referrer", "no-store")


def rows_and_files(media):
    """Everything stored, apart from the records of work done, which name nobody."""
    logs = ("jobs.Job", "audit.Entry", "sessions.Session")
    rows = {
        m._meta.label: m.objects.count() for m in apps.get_models() if m._meta.label not in logs
    }
    return rows, len([path for path in media.rglob("*") if path.is_file()])


def dump_of_every_table():
    with connection.cursor() as cursor:
        tables = connection.introspection.table_names()
        return repr(
            [(cursor.execute(f'SELECT * FROM "{t}"'), cursor.fetchall())[1] for t in tables]
        )


def test_after_withdrawal_no_file_or_row_holds_the_persons_data(owner, study, film, link, media):
    for seed in (1, 2):
        Person(link).send(whole_viewing(seed)[1]).finish()
    drain()
    ensemble = f"/api/v1/videos/{film.pk}/ensemble/"
    curve = owner.api.get(ensemble).json()["mean"]
    asked = create_questionnaire(
        study=study, name="Q", stage="before", questions=[{"kind": "text", "text": "Why?"}]
    )
    before = rows_and_files(media)
    person, prefix = (
        Person(create_link(study=study, videos=[film], code="K77")),
        f"questionnaire{asked.pk}",
    )
    person.web.get(person.base)
    person.web.post(person.base, {f"{prefix}-version": 1, f"{prefix}-q1": "Own words"}, follow=True)
    entries = whole_viewing(3)[1]
    person.send(entries[:-2]).finish()
    owner.api.post("/api/v1/observer-notes/", {"visit": person.visit.pk, "text": "Sneezed"})
    drain()
    person.send(entries[-2:])
    traces = ("K77", "Own words", "Sneezed", person.visit.token)
    assert all(word in dump_of_every_table() for word in traces)
    assert owner.api.get(ensemble).json()["mean"] != curve
    withdrawal = f"/take-part/withdraw/{person.visit.withdrawal_token}/"
    assert "Withdraw from this study?" in Client().get(withdrawal).text

    assert "Your data is deleted" in Client(enforce_csrf_checks=True).post(withdrawal).text

    assert not Result.objects.exists()
    drain()
    assert owner.api.get(ensemble).json()["mean"] == curve
    before[0]["studies.RetiredCode"] += 1  # A digest, so that K77 is not used again.
    assert rows_and_files(media) == before
    assert not [word for word in traces if word in dump_of_every_table()]
    assert person.put(entries[0]).json() == {"gone": True}
    assert Client().post(withdrawal).status_code == 404
