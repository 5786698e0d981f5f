from datetime import timedelta

import pytest
from django.utils import timezone

from attnweb.collect.live.models import Visit
from attnweb.collect.observer.models import Note
from attnweb.collect.observer.notes import notes_of
from attnweb.study.viewings.services import delete_session
from tests.support.jobs import drain
from tests.support.visits import VIDEO_AT_S, whole_viewing

NOTES = "/api/v1/observer-notes/"


def test_the_observer_sees_signal_and_a_score_that_follows_the_viewer(owner, person):
    url, entries = f"/api/v1/visits/{person.visit.pk}/", whole_viewing()[1]

    def score_at(second):
        person.send(entries[person.visit.chunks.count() : second])
        return owner.api.get(f"{url}score/").json()["score"]

    assert score_at(15) is None
    assert score_at(VIDEO_AT_S + 9) < score_at(VIDEO_AT_S + 19)
    Visit.objects.update(heard_at=timezone.now())
    live = owner.api.get(f"{url}live/").json()
    assert (live["stage"], live["video_s"], live["verdict"]) == ("video", 19, "good")
    assert len(live["signal_uv"]) > 5 * 512
    assert set(person.web.get(f"{person.base}fit/").json()) == {
        "verdict",
        "advice",
        "sensors",
        "blinks_s",
    }

    Visit.objects.update(heard_at=timezone.now() - timedelta(seconds=30))
    stale = owner.api.get(f"{url}live/").json() | owner.api.get(f"{url}score/").json()
    assert (stale["score"], stale["signal_uv"]) == (None, [])
    assert "Nothing has arrived for" in stale["warning"]


def test_notes_find_their_second_though_the_participant_was_offline(owner, person):
    entries = whole_viewing()[1]
    person.send(entries[:10])
    for ago_s, note in [(45, {"text": "Adjusts the band"}), (20, {"kind": "off_task"})]:
        owner.api.post(NOTES, {"visit": person.visit.pk, "ago_s": ago_s} | note)
    assert owner.api.post(NOTES, {"visit": person.visit.pk}).status_code == 400

    elapsed_s = (timezone.now() - Note.objects.last().at).total_seconds()
    person.put(entries[10], f"?now_ms={1000 * (VIDEO_AT_S + 12 + elapsed_s)}")
    person.send(entries[11:]).finish()
    drain()

    session = person.visit.session
    assert notes_of(session) == [(None, "Adjusts the band"), (pytest.approx(12, abs=1), "Off task")]
    delete_session(session)
    assert not Note.objects.exists()
