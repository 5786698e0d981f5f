"""A shared link that plays the moments, and nothing else of the video."""

import re

import numpy as np
import pytest
from django.test import Client

from analysis.audience import summary
from attnweb.answers.reports import clips
from attnweb.answers.reports.cutting import cut_clip
from attnweb.answers.reports.models import Clip
from attnweb.study.studies.services import update_study
from attnweb.study.videos.services import add_video, delete_video, update_video
from tests.support import films
from tests.support.audiences import plant
from tests.support.jobs import drain

LINKS = "/api/v1/shared-reports/"


@pytest.fixture(scope="module")
def film(tmp_path_factory):
    return films.numbered(tmp_path_factory.mktemp("film") / "a.mp4", seconds=30, beep_s=13)


@pytest.fixture
def watched(video, film):
    update_video(video, files=[film])
    drain()
    video.refresh_from_db()
    plant(video)
    return video


def make_link(user, video, **more):
    return user.api.post(LINKS, {"study": video.study_id, "video": video.pk, **more}).json()


def dip_of(link):
    return re.search(r'<video[^>]* src="([^"]+)"', Client().get(link["url"]).text)[1]


def test_a_link_plays_just_the_dip_until_it_is_revoked(watched, designer, media, tmp_path):
    link = make_link(designer, watched, plays_moments=True)
    address = dip_of(link)

    whole = Client().get(address)
    (tmp_path / "clip.mp4").write_bytes(data := whole.getvalue())
    assert films.shown(tmp_path / "clip.mp4")[1].tolist() == list(range(250, 500))
    assert films.beep_s(tmp_path / "clip.mp4") == pytest.approx(3, abs=0.05)
    part = Client().get(address, headers={"Range": "bytes=10-19"})
    assert (part.status_code, part.content) == (206, data[10:20])
    assert "no-store" in whole["Cache-Control"]
    policy = Client().get(link["url"])["Content-Security-Policy"]
    assert "default-src 'none'" in policy and "media-src 'self'" in policy
    stored = media / Clip.objects.get().file.name
    assert stored.exists()

    designer.api.delete(f"{LINKS}{link['id']}/")

    assert Client().get(address).status_code == 404
    assert not stored.exists()


def test_a_link_plays_nothing_else(study, watched, owner, film):
    playing, plain = make_link(owner, watched, plays_moments=True), make_link(owner, watched)
    address = dip_of(playing)
    other = add_video(study=study, name="Unreleased", files=[film])
    drain()
    plant(other, prefix="q")
    tokens = [each["url"].split("/")[-2] for each in (playing, plain)]

    page = Client().get(plain["url"])
    assert plain["plays_moments"] is False and "<video" not in page.text
    assert "media-src" not in page["Content-Security-Policy"]
    for wrong in (
        address.replace(*tokens),
        address.replace("10-20", "0-30"),
        address.replace("10-20", "9-20"),
        address.replace(f"/{watched.pk}/", f"/{other.pk}/"),
    ):
        assert wrong != address and Client().get(wrong).status_code == 404
    assert not Clip.objects.exists()


def test_a_clip_ends_with_its_moment_and_goes_with_its_video(study, watched, owner, media):
    address = dip_of(make_link(owner, watched, plays_moments=True))
    assert Client().head(address).status_code == 200

    update_study(study, min_viewers=20)
    assert Client().get(address).status_code == 404

    delete_video(watched)
    assert not Clip.objects.exists() and not list(media.rglob("*.mp4"))


def test_only_the_start_of_a_long_moment_plays(watched, owner, monkeypatch):
    monkeypatch.setattr(summary, "LONGEST_CLIP_S", 4)
    link = make_link(owner, watched, plays_moments=True)

    assert "This plays up to 0:14" in Client().get(link["url"]).text
    assert Client().get(dip_of(link).replace("10-14", "10-20")).status_code == 404


def test_a_clip_that_cannot_be_cut_is_tried_again(watched, owner, monkeypatch):
    address = dip_of(make_link(owner, watched, plays_moments=True))
    with monkeypatch.context() as patch:
        patch.setattr(clips, "cut_clip", lambda *_, **__: False)
        assert {Client().head(address).status_code for _ in range(5)} == {503}
    assert Client().head(address).status_code == 200


def test_a_clip_of_a_screen_recording_starts_with_the_slide_that_stood(tmp_path):
    source = films.slides(tmp_path / "slides.mp4", [0, 30, 360, 600])

    assert cut_clip(source, tmp_path / "clip.mp4", start_s=10, end_s=15, rate_hz=30)

    assert np.array_equal(films.shown(tmp_path / "clip.mp4")[1], [30] * 60 + [360] * 90)
