import re
from datetime import timedelta
from pathlib import Path

import numpy as np
import pytest
from django.template import Context, Template
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.html import strip_tags

from analysis.audience.captions import Cue, write_vtt
from analysis.audience.moments import Moment
from analysis.recordings.simulation import simulate_scores
from attnweb.answers.moments.observing import observe
from attnweb.answers.moments.services import remove_captions, set_captions
from attnweb.answers.segments import sweeping
from attnweb.answers.segments.models import SceneCuts
from attnweb.study.jobs import runner
from attnweb.study.jobs.models import Job
from attnweb.study.jobs.services import enqueue
from attnweb.study.videos.measuring import measure
from attnweb.study.videos.services import add_video, delete_video
from tests.support import files, films
from tests.support.audiences import plant
from tests.support.jobs import drain

MOVING = "testsrc2=s=96x54:r=5:d=150"
PLANTED = (
    f"{MOVING},select='not(between(t,20.1,79.9))',fps=5;"
    "sine=r=8000:d=150,volume=0:enable='between(t,90,102)'"
)


def add(study, path, graph=None):
    if graph:
        films.ffmpeg("-filter_complex", graph, *films.H264, path)
    return add_video(study=study, files=[path if graph else files.write_video(path, 3)])


def caption(video, folder, fast=()):
    cues = [Cue(s, s + 2, "word " * (9 if s in fast else 5)) for s in range(0, 150, 2)]
    (folder / "captions.vtt").write_text(write_vtt(cues))
    set_captions(video=video, files=[folder / "captions.vtt"])


def told(user, video, **query):
    response = user.api.get(f"/api/v1/videos/{video.pk}/observations/", query)
    return response.content.decode() if query else response.json()


def shown(video):
    video.refresh_from_db()
    page = Template("{% load observations %}{% video_observations video %}")
    return " ".join(strip_tags(page.render(Context({"video": video}))).split())


def measuring(**filters):
    return Job.objects.filter(kind="find_scene_cuts", **filters)


def test_a_planted_still_silence_and_fast_speech_are_observed(study, designer, outsider, tmp_path):
    video = add(study, tmp_path / "planted.mp4", PLANTED)
    assert told(designer, video)["state"] == "measuring" and "being measured" in shown(video)
    drain()
    caption(video, tmp_path, fast=range(110, 140))
    found = told(designer, video)["observations"]
    assert [each["kind"] for each in found] == ["still", "silence", "fast_speech"]
    times_s = [each[edge] for each in found for edge in ("start_s", "end_s")]
    assert times_s == pytest.approx([20, 80, 90, 102, 110, 140], abs=1)
    assert "planted,fast_speech,110,140,270,150,words a" in told(designer, video, format="csv")
    assert "Silence 12 s usually none Play 1:30–1:42" in shown(video)
    assert outsider.api.get(f"/api/v1/videos/{video.pk}/observations/").status_code == 404

    plant(video, simulate_scores(np.repeat([0.7, 0.2, 0.7], [50, 20, 80]), 12, seed=0))
    moments = designer.api.get(f"/api/v1/videos/{video.pk}/moments/").json()["moments"]
    [dip] = (each for each in moments if each["kind"] == "dip")
    assert [each["key"] for each in dip["observed"]["measures"] if each["stands_out"]] == ["still"]
    [suggestion] = dip["observed"]["suggestions"]
    assert suggestion["because"].startswith("still picture")

    [observed] = observe(video, [Moment("dip", 50, 140, -0.2, 0.001, 9, 12)])
    html = render_to_string("moments/observed.html", {"observed": observed})
    visible = re.sub("</summary>.*</details>|<.*?>", " ", html, flags=re.S).split()
    assert visible.count("Suggestion") == 2 and len(visible) <= 50

    remove_captions(video=video)
    assert len(told(designer, video)["observations"]) == 2 and "Add captions" in shown(video)


def test_an_even_video_gets_none_after_its_conversion(study, designer, tmp_path, media):
    video = add(study, tmp_path / "even.mkv", f"{MOVING};sine=r=8000:d=150".replace("150", "60"))
    drain()
    caption(video, tmp_path)
    answer = told(designer, video)
    assert (answer["state"], answer["observations"], answer["notes"]) == ("measured", [], [])
    assert shown(video) == "Nothing stands out."
    delete_video(video)
    assert not [path for path in media.rglob("*") if path.is_file()]


def test_late_sound_and_a_held_last_slide_keep_the_videos_clock(tmp_path):
    sources = ["-f", "lavfi", "-i", "testsrc2=s=160x90:r=5:d=4", "-itsoffset", "6"]
    films.ffmpeg(*sources, "-f", "lavfi", "-i", "sine=d=4", *films.H264, tmp_path / "late.mkv")
    measured = measure(tmp_path / "late.mkv", name="Late", duration_s=60)
    assert (
        measured.change[:4].all() and not measured.change[5:].any() and len(measured.change) >= 10
    )
    assert np.argmax(measured.level_db > -40) == pytest.approx(60, abs=1)
    assert len(measured.level_db) == pytest.approx(100, abs=1)


def test_earlier_videos_are_measured_one_at_a_time_and_keep_their_cuts(study, designer, tmp_path):
    videos = [add(study, tmp_path / f"{name}.mp4") for name in "ab"]
    drain()
    SceneCuts.objects.filter(video=videos[0]).delete()
    SceneCuts.objects.update(measured="", times_s=[1.5])
    for _ in range(2):
        sweeping.sweep()
    assert measuring(status="queued").count() == 1
    drain()
    assert [told(designer, video)["state"] for video in videos] == ["measured"] * 2
    assert SceneCuts.objects.get(video=videos[1]).times_s == [1.5]
    assert "no sound track" in shown(videos[0])


def test_a_search_that_was_once_cancelled_does_not_stop_the_measuring(study, designer, tmp_path):
    video = add(study, tmp_path / "a.mp4")
    runner.run(Job.objects.get().pk)
    measuring().update(status="cancelled")
    designer.web.post(f"/videos/{video.pk}/segments/scenes/")
    drain()
    SceneCuts.objects.update(measured="")  # As an earlier release left it.
    sweeping.sweep()
    drain()
    assert told(designer, video)["state"] == "measured"


def test_a_failure_is_said_and_holds_nothing_up_and_is_not_repeated(study, designer, tmp_path):
    broken, fine = (add(study, tmp_path / f"{name}.mp4") for name in "ab")
    for job in Job.objects.order_by("id"):
        runner.run(job.pk)
    stored = Path(broken.original.path)
    stored.write_bytes(b"Damaged on the disk")
    drain()
    sweeping.sweep()
    assert [told(designer, each)["state"] for each in (broken, fine)] == ["failed", "measured"]
    assert "could not be measured" in shown(broken)
    assert sorted(job.status for job in measuring()) == ["done", "failed"]
    page = f"/videos/{broken.pk}/segments/"
    assert designer.web.get(page).context["measuring_failed"]
    stored.write_bytes((tmp_path / "a.mp4").read_bytes())
    designer.web.post(f"{page}scenes/")
    drain()
    assert told(designer, broken)["state"] == "measured"
    assert not designer.web.get(page).context["measuring_failed"]


def test_measuring_gives_way_to_a_conversion_that_waits(study, tmp_path):
    add(study, tmp_path / "long.mp4", "testsrc2=s=96x54:r=1:d=40")
    runner.run(Job.objects.get().pk)
    waiting = enqueue("convert_video", study=study, title="Convert", video_id=0)
    Job.objects.filter(pk=waiting.pk).update(not_before=timezone.now() - timedelta(minutes=1))
    runner.run(measuring().get().pk)
    assert not SceneCuts.objects.exists() and measuring(status="queued", pk__gt=waiting.pk)
    drain()
    assert SceneCuts.objects.exists()
