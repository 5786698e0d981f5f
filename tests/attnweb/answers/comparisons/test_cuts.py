import html
import re

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from analysis.errors import InputError
from analysis.recordings.simulation import simulate_scores
from attnweb.answers.comparisons import jobs
from attnweb.study.jobs.models import Job
from attnweb.study.studies.services import create_study
from attnweb.study.videos.cuts import cuts_of
from attnweb.study.videos.models import Video
from attnweb.study.videos.services import add_video, delete_video, update_video
from tests.support import lessons
from tests.support.audiences import plant
from tests.support.jobs import drain


def cut_after(video, **more):
    return add_video(study=video.study, duration_s=30, previous_cut=video, **more)


def text_of(response):
    return html.unescape(response.text)


@pytest.mark.parametrize("gone", range(4))
def test_cuts_stay_together_and_in_order_when_any_is_deleted(video, gone):
    second = cut_after(video)
    cuts = [video, second, cut_after(second), cut_after(video)]
    assert [each.name for each in cuts[1:]] == [f"Lesson (cut {number})" for number in (2, 3, 4)]
    delete_video(cuts.pop(gone))
    assert cuts_of(cuts[-1]) == cuts
    assert cut_after(cuts[-1]).name not in [each.name for each in cuts]


def test_a_video_is_declared_a_cut_but_never_in_a_circle_or_of_another_study(video, owner):
    later = add_video(study=video.study, name="Uploaded later", duration_s=30)
    foreign = add_video(study=create_study(owner=owner, name="Other"), name="X", duration_s=30)
    owner.web.post(f"/videos/{later.pk}/compare/new-cut/", {"existing": video.pk})
    assert cuts_of(video) == [later, video]
    for previous, cause in [(video, "later cut"), (later, "itself"), (foreign, "same study")]:
        refusal = owner.api.patch(f"/api/v1/videos/{later.pk}/", {"previous_cut": previous.pk})
        assert refusal.status_code == 400 and cause in refusal.text
    refusal = owner.web.post(f"/videos/{video.pk}/compare/new-cut/", {"existing": foreign.pk})
    assert "no such video" in refusal.text
    owner.web.post(f"/videos/{video.pk}/compare/new-cut/", {"separate": ""})
    assert cuts_of(video) == [video]


def test_a_cut_with_no_viewers_leads_on_and_names_the_questions_it_lacks(video, owner, designer):
    video.questionnaires.create(study=video.study, name="Quiz on cut 1")
    address = f"/videos/{cut_after(video).pk}/compare/"
    assert "Match the segments" not in owner.web.get(address).text
    plant(video)  # Its dip is something to look for.
    page = text_of(owner.web.get(address))
    for part in ("has no viewers yet", "Match the segments", "“Quiz on cut 1” is asked only"):
        assert part in page
    assert "Invite viewers" in page and "Invite viewers" not in designer.web.get(address).text


def test_an_expired_link_brings_a_new_cut_no_viewers(video, owner):
    cut, link = cut_after(video), video.study.links.create()
    link.videos.add(cut)
    Video.objects.update(status="ready")
    address, said = f"/videos/{cut.pk}/compare/", "No invitation link shows it"
    assert said not in owner.web.get(address).text
    video.study.links.update(expires_at=timezone.now())
    assert said in owner.web.get(address).text


@pytest.mark.slow
@pytest.mark.parametrize("is_first_upload_newer", [False, True])
def test_every_way_in_reads_new_minus_old(video, designer, is_first_upload_newer):
    other = add_video(study=video.study, name="Other", duration_s=30)
    old, new = (other, video) if is_first_upload_newer else (video, other)
    update_video(new, previous_cut=old)
    plant(old)
    plant(new, simulate_scores(np.full(30, 0.7), 12, seed=1), prefix="q")
    for asked in (old, new):
        page = text_of(designer.web.get(f"/videos/{asked.pk}/compare/"))
        assert "The new cut held attention better overall." in page
        table = designer.api.get(re.search(r'href="([^"]+format=csv[^"]+)"', page)[1]).text
        assert table.splitlines()[1].startswith(f"{old},{new},")
        found = designer.api.get(f"/api/v1/videos/{asked.pk}/comparison/").json()
        assert found["second_video"] == new.pk and found["overall"]["mean"] > 0.1
    base, query = f"/api/v1/videos/{new.pk}/", {"other_video": old.pk}
    report = text_of(designer.api.get(f"{base}report/", query | {"compare": True}))
    assert "The new cut held attention better" in report
    # As released: the video that is named second is the second side.
    found = designer.api.get(f"{base}comparison/", query).json()
    assert (found["first_name"], found["second_name"]) == (new.name, old.name)
    assert found["overall"]["mean"] < -0.1 and "new cut held attention better" in found["headline"]


@pytest.fixture
def uploaded(study, designer, tmp_path):
    """An old cut with three segments, and a new one that swaps two and drops the third."""
    rng = np.random.default_rng(0)
    scenes = [lessons.scene(name, "slides", rng, 8) for name in ("Intro", "Steps", "Small print")]
    old = add_video(study=study, files=[lessons.film(tmp_path / "Lesson.mp4", scenes)])
    for name, (start_s, end_s) in lessons.spans(scenes).items():
        old.segments.create(start_s=start_s, end_s=end_s, name=name, label="low")
    captions = SimpleUploadedFile("a.srt", b"1\n00:00:01,000 --> 00:00:02,000\nHello\n")
    with lessons.film(tmp_path / "Lesson.mp4", scenes[1::-1]).open("rb") as film:
        designer.web.post(f"/videos/{old.pk}/compare/new-cut/", {"files": [film, captions]})
    return old.next_cuts.get()


def spans_of(video):
    return list(video.segments.values_list("name", "start_s", "end_s", "label"))


@pytest.mark.slow
def test_the_api_proposes_and_accepts_matches_without_labels(uploaded, designer):
    address = f"/api/v1/videos/{uploaded.pk}/matches/"
    assert designer.api.get(address).json()["status"] == "working"
    assert designer.api.post(address).status_code == 400
    drain()
    changes = [each["change"] for each in designer.api.get(address).json()["matches"]]
    assert changes == ["same", "same", "none"] and uploaded.captions.name == "a.srt"
    for _ in range(2):
        assert designer.api.post(address).status_code == 200
        assert spans_of(uploaded) == [("Steps", 0, 8, ""), ("Intro", 8, 16, "")]
    designer.api.delete(f"/api/v1/videos/{uploaded.pk}/captions/")
    assert designer.api.get(address).json()["status"] == "working"


@pytest.mark.slow
def test_a_match_is_adjusted_or_skipped_and_a_bad_time_saves_nothing(uploaded, designer):
    drain()
    address = f"/videos/{uploaded.pk}/compare/match/"
    inputs = re.findall(r'name="(form-[^"]+)" value="([^"]*)"', designer.web.get(address).text)
    sent = dict(inputs) | {"form-1-skip": "on", "form-0-start_s": "0:09,5"}
    for bad, cause in [("9:00", "after the end"), ("", "needs a start and an end"), ("x", "x")]:
        page = designer.web.post(address, sent | {"form-2-start_s": "1", "form-2-end_s": bad}).text
        assert re.search(f'role="alert"[^<]*{cause}', page) and 'value="0:09,5"' in page
        assert not spans_of(uploaded)
    designer.web.post(address, sent)
    assert spans_of(uploaded) == [("Intro", 9.5, 16, "")]


@pytest.mark.slow
def test_a_failed_alignment_is_said_and_not_asked_for_again(uploaded, designer, monkeypatch):
    def refuse(*_, **__):
        raise InputError("Unreadable.")

    monkeypatch.setattr(jobs, "thumbnails", refuse)
    drain()
    assert "could not be matched" in designer.web.get(f"/videos/{uploaded.pk}/compare/match/").text
    assert not Job.objects.filter(status__in=Job.UNFINISHED).exists()


def test_captions_alone_are_not_a_cut(video, designer):
    sent = {"files": SimpleUploadedFile("a.srt", b"1")}
    assert "Drop one video" in designer.web.post(f"/videos/{video.pk}/compare/new-cut/", sent).text
    assert Video.objects.count() == 1
