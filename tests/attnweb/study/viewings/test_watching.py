"""Sessions with no recording, or with heart data alone, and what each viewer saw."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from analysis.errors import InputError
from analysis.recordings.actions import Action
from analysis.recordings.timeline import Play
from attnweb.study.studies.services import participant_for
from attnweb.study.viewings import intake, services
from attnweb.study.viewings.loading import load_viewing
from attnweb.study.viewings.models import Session
from attnweb.study.viewings.watching import lanes_in_words, watched
from tests.support import files
from tests.support.jobs import drain

ACTIONS = [[29, "lost", "Which <fold>?"], [2, "elsewhere", ""], [1, "paused", ""]]
DEMANDS = ("Add a recording to", "Save the times", "Calibration spans are", "no recording yet")


@pytest.fixture
def skipper(study, video):
    return services.create_session(
        participant=participant_for(study, "p1"),
        video=video,
        plays=[[0, 0, 3], [3, 27, 30]],
        actions=ACTIONS,
        expects_recording=False,
    )


def text_of(user, url):
    return " ".join(user.web.get(url).text.split())


@pytest.mark.parametrize(
    ("spans", "ended", "share", "words"),
    [
        ([(0.3, 99.2)], False, 0.99, "watched to the end"),
        ([(0, 60), (20, 100)], True, 1, "watched to the end"),
        ([(0, 10), (35, 100)], True, 0.75, "skipped 0:25 of the video"),
        ([(0, 5), (95, 100)], True, 0.1, "skipped most of the video"),
        ([(0, 5)], True, 0.05, "skipped most of the video"),
        ([(0, 70)], False, 0.7, "left at 1:10"),
        ([(0, 10), (20, 40), (0, 5)], False, 0.3, "skipped 0:10 of the video and left at 0:40"),
        ([], False, 0, "watched none of the video"),
    ],
)
def test_what_was_watched_in_words(spans, ended, share, words):
    seen = watched([Play(0, *span) for span in spans], [Action(100, "ended")] * ended, 100)

    assert (seen.share, str(seen)) == (share, words)


def test_lanes_are_named_briefly():
    keys = ["heart", "lost", "skipped", "watching", "wandering"]

    assert lanes_in_words(keys) == "what they did, what they said, heart"


def test_every_page_says_that_they_skipped_and_none_asks_for_a_recording(skipper, researcher):
    drain()
    pages = [
        f"/videos/{skipper.video_id}/recordings/",
        skipper.get_absolute_url(),
        skipper.participant.get_absolute_url(),
    ]

    texts = [text_of(researcher, url) for url in pages]

    assert all("Skipped most of the video" in text and "what they did" in text for text in texts)
    assert "20% of the video" in texts[1]
    assert [each for each in DEMANDS if each in texts[1]] == []
    assert "Save the times" not in texts[0]
    with pytest.raises(InputError, match="wore no sensor"):
        load_viewing(skipper)


def test_poor_eeg_still_counts_in_the_other_lanes_unless_a_researcher_says_no(
    skipper, researcher, tmp_path
):
    flat = tmp_path / "flat.csv"
    flat.write_text("time_s,Fp1_uV\n" + "".join(f"{n / 128},0\n" for n in range(128 * 10)))
    intake.add_recordings(skipper, files=[flat])
    drain()
    text = text_of(researcher, skipper.get_absolute_url())
    assert "Has no attention score, but still counts in: what they did" in text

    services.decide_inclusion(skipper, user=researcher, inclusion="exclude")
    drain()

    text = text_of(researcher, skipper.get_absolute_url())
    assert "Counts in no curve and no lane" in text
    assert "what they did" not in text


def test_heart_data_alone_is_asked_for_no_calibration(video, researcher, tmp_path):
    rates = "".join(f"{second},{70 + second % 5}\n" for second in range(60))
    (tmp_path / "p1.csv").write_text(f"time_s,heart_rate_bpm\n{rates}")
    (session,) = intake.add_sessions(
        video=video, files=[tmp_path / "p1.csv"], video_start_s=5
    ).sessions
    drain()

    page = text_of(researcher, session.get_absolute_url())
    listing = text_of(researcher, f"/videos/{video.pk}/recordings/")

    assert "need no calibration" in page and "ounts in: heart" in page
    assert f"s{session.pk}-video_start_s" in listing
    assert f"s{session.pk}-low_spans" not in listing


def test_the_api_gives_the_log_to_researchers_alone(skipper, owner, researcher, designer, outsider):
    url = f"/api/v1/sessions/{skipper.pk}/"
    fixed = {"plays": [], "actions": [], "lanes": ["heart"], "watched_share": 1}

    shown = researcher.api.patch(url, fixed).json()

    assert shown == owner.api.get(url).json()
    assert (shown["plays"], shown["actions"]) == (skipper.plays, ACTIONS)
    assert (shown["watched_share"], shown["expects_recording"], shown["lanes"]) == (0.2, False, [])
    assert [each.api.get(url).status_code for each in (designer, outsider)] == [403, 404]


def test_a_recording_makes_a_session_expect_one(video, researcher, tmp_path):
    def create(**fields):
        return researcher.api.post("/api/v1/sessions/", {"video": video.pk} | fields, "multipart")

    assert create().json()["expects_recording"] is True
    made = create(expects_recording=False).json()
    assert (made["expects_recording"], made["watched_share"]) == (False, None)
    url = f"/api/v1/sessions/{made['id']}/"

    file = SimpleUploadedFile("a.edf", files.write_recording(tmp_path / "a.edf", 1).read_bytes())
    researcher.api.post("/api/v1/recordings/", {"session": made["id"], "file": file}, "multipart")

    assert researcher.api.get(url).json()["expects_recording"] is True
    refused = researcher.api.patch(url, {"expects_recording": False})
    assert refused.status_code == 400 and "has a recording" in refused.text


def test_saying_whether_a_sensor_was_worn(skipper, owner, researcher, designer, outsider):
    url = f"/sessions/{skipper.pk}/sensor/"
    refused = [each.web.post(url, {"worn": ""}).status_code for each in (designer, outsider)]
    assert (refused, Session.objects.get().expects_recording) == ([403, 404], False)

    assert "Add a recording to" in researcher.web.post(url, {"worn": ""}, follow=True).text
    assert "Add a recording to" not in owner.web.post(url, follow=True).text


def test_the_story_lists_what_they_said_in_the_videos_order(skipper, researcher, designer):
    drain()
    url = f"/videos/{skipper.video_id}/viewers/{skipper.pk}/"

    text = text_of(researcher, url)

    probe = text.index("0:02</strong> Asked where their mind was: elsewhere.")
    assert probe < text.index("0:29</strong> Pressed") < text.index("<q>Which &lt;fold&gt;?</q>")
    assert 'id="lanes"' in text
    assert designer.web.get(url).status_code == 403
