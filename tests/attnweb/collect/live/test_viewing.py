import json
from datetime import timedelta

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from analysis.recordings.browser.logfile import dump_log
from attnweb.collect.links.services import update_protocol
from attnweb.collect.live import chunks
from attnweb.collect.live.models import Visit
from attnweb.study.jobs.sweeper import sweep
from attnweb.study.questionnaires.services import create_questionnaire
from attnweb.study.studies.models import Study
from attnweb.study.viewings.loading import load_viewing
from attnweb.study.viewings.services import delete_session
from tests.support import files
from tests.support.jobs import drain
from tests.support.live import chunks_of
from tests.support.visits import VIDEO_AT_S, Person, whole_viewing


def samples_of(visit):
    return load_viewing(visit.session).recording.channels[0].samples


def after_a_long_silence():
    Visit.objects.update(heard_at=timezone.now() - timedelta(minutes=11))
    sweep()
    drain()


def test_chunks_may_come_twice_and_in_any_order_and_finishing_scores_them(owner, person):
    stream, entries = whole_viewing()

    person.send(entries[::-1] + entries[:3]).finish().finish()
    drain()

    session = person.visit.session
    assert np.array_equal(samples_of(person.visit), stream.signals_uv[0])
    assert session.plays == [pytest.approx([VIDEO_AT_S, 0, files.VIDEO_S], abs=0.02)]
    assert (session.low_start_s, session.high_end_s) == pytest.approx((2, 22), abs=0.02)
    score = np.array(owner.api.get(f"/api/v1/sessions/{session.pk}/trace/").json()["score"], float)
    assert np.nanmean(score[files.PLANTED == 1]) > np.nanmean(score[files.PLANTED == 0])
    assert not person.visit.chunks.exists()


def test_a_chunk_takes_few_queries_and_no_lock_on_the_study(person, django_assert_max_num_queries):
    with django_assert_max_num_queries(5) as asked:
        person.send(chunks_of(None)[:1])

    assert not [query for query in asked if "FOR NO KEY UPDATE" in query["sql"]]


def test_an_abandoned_viewing_keeps_what_it_has_and_can_go_on(person, media):
    stream, entries = whole_viewing()
    person.send(entries[:40])
    sweep()
    drain()
    assert person.visit.session is None

    after_a_long_silence()
    assert person.visit.session.status == "ready"
    assert person.visit.session.plays[0][2] == pytest.approx(40 - VIDEO_AT_S, abs=0.3)

    person.send(entries[38:-3]).finish()
    drain()
    n_files = len(list(media.rglob("*")))
    person.send(entries[-3:])
    after_a_long_silence()
    assert np.array_equal(samples_of(person.visit), stream.signals_uv[0])
    assert (person.visit.session.recordings.count(), len(list(media.rglob("*")))) == (1, n_files)


def test_leaving_before_the_video_makes_no_session_and_keeps_the_samples(owner, person):
    person.send(whole_viewing()[1][:5])

    after_a_long_silence()

    assert person.visit.session is None
    assert len(owner.api.get(f"/api/v1/visits/{person.visit.pk}/log/").text.splitlines()) == 6


def test_a_late_chunk_does_not_bring_a_deleted_session_back(person):
    entries = whole_viewing()[1]
    person.send(entries[:-3]).finish()
    delete_session(person.visit.session)

    person.send(entries[-3:])
    after_a_long_silence()

    assert (person.visit.session, person.visit.chunks.count()) == (None, 0)


@pytest.mark.parametrize(
    "damage",
    [
        {"version": 2},
        {"device": "toaster"},
        {"device": "simulated"},
        {"started_ms": float("nan")},
        {"number": 10**30},
        {"run": "UPPERCASE"},
        {"packets": [[0, 9, ""]]},
        {"packets": [[0, 0, "not base64!"]]},
        {"packets": [[0, 0, "AAAA" * 70_000]]},
        {"events": [[-1, "play", 0]]},
        {"events": [[0, "marker", "nul\0"]]},
    ],
)
def test_a_bad_chunk_is_refused_with_its_cause(person, damage):
    response = person.put(chunks_of(None)[0] | damage)

    assert (response.status_code, response.json()["invalid"]) == (400, True)
    assert not person.visit.chunks.exists()


def test_a_bad_progress_report_or_clock_costs_no_samples(person):
    state = {"stage": "nul\0", "video_s": float("inf"), "done": ["low"], "recalled": [[]], "x": 1}

    assert person.put(chunks_of(None)[0] | {"state": state}, "?now_ms=nan").status_code == 204
    assert person.visit.state == {"done": ["low"]}


def test_a_viewing_cannot_fill_the_disk(person, monkeypatch):
    monkeypatch.setattr(chunks, "MAX_VISIT_BYTES", 100)

    statuses = [person.put(entry).status_code for entry in chunks_of(None, length_s=1)]

    assert statuses == [204, 400]


def test_simulated_and_real_data_never_share_a_study(owner, study, film, person):
    entries = [entry | {"device": "simulated"} for entry in whole_viewing()[1][:6]]
    file = SimpleUploadedFile("p9.jsonl", dump_log(entries))
    fields = {"video": film.pk, "file": file, "video_start_s": 0}
    session = owner.api.post("/api/v1/sessions/", fields, format="multipart").json()["id"]
    drain()

    reason = owner.api.get(f"/api/v1/sessions/{session}/").json()["reason"]
    assert "simulated data cannot join a real study" in reason
    Study.objects.update(simulated=True)
    assert person.put(entries[0] | {"device": "mindwave"}).status_code == 400
    assert person.put(entries[0]).status_code == 204


def test_the_steps_come_in_order_and_the_replay_gives_labels(study, link):
    question = {"kind": "choice", "text": "Rested?", "choices": ["Yes", "No"], "required": True}
    asked = create_questionnaire(study=study, name="Before", stage="before", questions=[question])
    update_protocol(study, replay=True)
    person = Person(link)
    person.web.get(person.base)
    form = {"step": "before", f"questionnaire{asked.pk}-version": 1}

    assert "Please answer" in person.web.post(person.base, form).text
    assert person.put(chunks_of(None)[0]).status_code == 400
    assert person.web.get(f"{person.base}media/video/").status_code == 404
    assert person.web.post(f"{person.base}finish/").status_code == 400
    answered = person.web.post(
        person.base, form | {f"questionnaire{asked.pk}-q1": "Yes"}, follow=True
    )
    assert "Connect your headset" in answered.text
    person.send(chunks_of(None)).finish()
    assert "could not be saved" in person.web.post(person.base, {"ratings": "[[3"}).text
    person.web.post(person.base, {"step": "replay", "ratings": json.dumps([[0, 12, "high"]])})
    person.web.post(person.base, {"step": "replay", "ratings": "[]"})
    assert [(s.end_s, s.label) for s in person.visit.session.rated_segments] == [(12, "high")]
    assert "Thank you" in person.web.get(person.base).text


def test_a_file_without_the_right_clock_is_attached_and_placed_by_hand(owner, person, tmp_path):
    person.send(whole_viewing(own=True)[1]).finish()
    person.web.post(person.base, {"files": SimpleUploadedFile("notes.bin", b"\0\1 no recording")})
    drain()
    assert "not a recording" in person.web.get(person.base).text

    path = files.write_recording(tmp_path / "mine.edf")
    for _ in range(2):
        page = person.web.post(
            person.base, {"files": SimpleUploadedFile(path.name, path.read_bytes())}
        )
    placed = owner.api.post(f"/api/v1/visits/{person.visit.pk}/place/", {"video_start_s": 40})
    drain()

    session = person.visit.session
    assert "already been received" in page.text
    assert (placed.status_code, session.status) == (200, "ready")
    assert (session.plays, session.low_start_s, session.high_end_s) == ([[40, 0, 30]], 19, 39)
