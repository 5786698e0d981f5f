"""What a session gets from a viewing with no sensor, or with a strap."""

from datetime import timedelta

import numpy as np
import pytest
from django.utils import timezone

from analysis.recordings.listed import listed_times_s
from attnweb.collect.links.services import create_link
from attnweb.collect.live.models import Chunk, Visit
from attnweb.study.jobs.sweeper import sweep
from attnweb.study.viewings.loading import load_viewing
from attnweb.study.viewings.services import delete_session
from tests.support import files, live
from tests.support.jobs import drain
from tests.support.visits import VIDEO_AT_S, Person, whole_viewing

SAID = [[30_000, "lost", 7], [30_500, "comment", "Own words"]]
INTERVALS_S = 0.8 + 0.05 * np.sin(np.arange(66))


@pytest.fixture
def person(study, film):
    return Person(create_link(study=study, videos=[film], sensor="offered"))


def without_sensor(events, **run):
    return [entry | {"device": "none"} for entry in live.chunks_of(None, events, **run)]


def sealed(person):
    drain()
    return person.visit.session


def test_someone_who_skips_everything_has_no_plays(person):
    events = [[1000, "seek", 30.04], [1100, "ended", 30.04]]

    session = sealed(person.send(without_sensor(events)).finish())

    assert (session.plays, session.actions) == ([], [[files.VIDEO_S, "ended", ""]])
    assert (session.expects_recording, session.recordings.count()) == (False, 0)


def test_someone_who_leaves_is_sealed_and_their_words_go_with_their_session(person):
    person.send(without_sensor(live.played(23, 0, 7, "left") + SAID))
    Visit.objects.update(heard_at=timezone.now() - timedelta(minutes=11))
    sweep()

    session = sealed(person)

    assert (session.plays, session.actions) == ([[23, 0, 7]], [[7, "lost", "Own words"]])
    assert not session.expects_recording
    delete_session(session)
    assert not Chunk.objects.exists()


def test_a_headset_that_is_given_up_before_the_video_is_no_recording(person):
    later = {"run": "secondrun", "started_ms": live.STARTED_MS + 60_000}
    person.send(whole_viewing()[1][:5]).send(without_sensor(live.played(1, 0, 9), **later))

    session = sealed(person.finish())

    assert (session.expects_recording, session.recordings.count()) == (False, 0)
    assert session.actions == [[9, "paused", ""]]


def test_a_file_is_still_asked_for_after_going_on_without_it(person):
    later = {"run": "secondrun", "started_ms": live.STARTED_MS + 60_000}
    first, rest = whole_viewing(own=True)[1][:40], without_sensor(live.played(1, 17, 30), **later)

    person.send(first + [entry | {"state": {"video_s": 20}} for entry in rest]).finish()

    assert sealed(person).expects_recording
    assert "attach your recording" in person.web.get(person.base).text


def test_a_headset_and_a_strap_give_one_recording_without_the_viewers_words(owner, person):
    stream, entries = whole_viewing()
    entries[30]["events"] += SAID
    person.send(live.with_packets(entries, live.strap_packets(INTERVALS_S)))
    Visit.objects.update(heard_at=timezone.now())
    assert owner.api.get(f"/api/v1/visits/{person.visit.pk}/score/").json()["score"] is not None

    session = sealed(person.finish())

    viewing = load_viewing(session)
    (eeg,), (beats,) = viewing.recording.of_kind("eeg"), viewing.recording.of_kind("beats")
    assert np.array_equal(eeg.samples, stream.signals_uv[0])
    start_s = viewing.timeline.plays[0].recording_start_s
    assert start_s - eeg.start_s == pytest.approx(VIDEO_AT_S, abs=0.05)
    on_video_s = listed_times_s(beats)[1:] - start_s
    assert on_video_s == pytest.approx(
        np.cumsum(INTERVALS_S)[: len(on_video_s)] - VIDEO_AT_S, abs=0.2
    )
    assert len(on_video_s) >= len(INTERVALS_S) - 2
    assert session.actions == [[7, "lost", "Own words"], [files.VIDEO_S, "ended", ""]]
    assert not [m for m in viewing.recording.markers if "lost" in m.label or "Own" in m.label]


@pytest.mark.parametrize(
    ("interval_s", "flags", "verdict", "advice"),
    [
        (0.8, 0x16, "good", "75 beats a minute, and sends every beat"),
        (0.8, 0x00, "fair", "no single beats"),
        (0.8, 0x14, "poor", "no pulse"),
        (0.25, 0x16, "poor", "unlikely"),
    ],
)
def test_the_fit_check_judges_a_strap(person, interval_s, flags, verdict, advice):
    packets = live.strap_packets([interval_s] * 20, flags=flags)
    person.send(live.with_packets(live.chunks_of(None, length_s=4), packets, device="strap"))

    fit = person.web.get(f"{person.base}fit/").json()

    assert (fit["verdict"], advice in fit["advice"]) == (verdict, True)
    assert fit["sensors"] == [{"name": "Heart-rate strap", "verdict": verdict}]
