import io

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from analysis.recordings.simulation import simulate_scores
from attnweb.answers.moments import findings
from attnweb.answers.moments.models import Finding
from attnweb.study.videos.services import update_video
from tests.support import files
from tests.support.audiences import plant
from tests.support.jobs import drain

SRT = b"1\n00:00:02,000 --> 00:00:04,000\nHello\n\n2\n00:00:12,000 --> 00:00:14,250\nA < B\n"


def upload(user, video, content=SRT):
    file = SimpleUploadedFile("talk.srt", content)
    return user.api.post(f"/api/v1/videos/{video.pk}/captions/", {"file": file}, "multipart")


def test_a_moment_comes_with_words_captions_and_frames(video, designer, outsider, tmp_path):
    update_video(video, files=[files.write_video(tmp_path / "lesson.mp4")])
    drain()
    plant(video)
    video.segments.create(start_s=9, end_s=21, name="Small print")
    assert upload(designer, video).status_code == 204
    found = designer.api.get(f"/api/v1/videos/{video.pk}/moments/").json()
    assert found["headline"].startswith("Attention was lowest from 0:10 to 0:20, during “Small")
    [dip] = (moment for moment in found["moments"] if moment["kind"] == "dip")
    assert (dip["n_agree"], dip["n_viewers"], dip["spoken"]) == (12, 12, "A < B")
    assert found["trust"]["calibration_auc"] == pytest.approx(0.8)
    first, again, other = (designer.api.get(dip["frames"][n]["url"]).content for n in (0, 0, 1))
    assert Image.open(io.BytesIO(first)).size == (480, 270)
    assert first == again != other and video.frames.count() == 2
    assert outsider.api.get(dip["frames"][0]["url"]).status_code == 404
    assert designer.api.get(f"/api/v1/videos/{video.pk}/frame/?second=99").status_code == 404
    table = designer.api.get(f"/api/v1/videos/{video.pk}/moments/?format=csv").content.decode()
    assert table.startswith("video,kind,start_s,end_s,effect,p_value") and "dip,10,20,-0.3" in table


def test_the_page_says_when_nothing_stands_out(video, designer):
    plant(video, simulate_scores(np.full(30, 0.5), 12, seed=0))
    assert b"Nothing stands out" in designer.web.get(video.get_absolute_url()).content


def test_findings_are_computed_once_and_go_when_someone_withdraws(video, owner, monkeypatch):
    sessions, url = plant(video), f"/api/v1/videos/{video.pk}/moments/"
    first = owner.api.get(url).json()
    monkeypatch.delattr(findings, "conclude")
    assert owner.api.get(url).json() == first and Finding.objects.count() == 1
    owner.api.delete(f"/api/v1/participants/{sessions[0].participant_id}/")
    assert not Finding.objects.exists()


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"Just a transcript", "no captions"), (SRT.replace(b"00:00:", b"01:00:"), "after the end")],
)
def test_bad_captions_are_refused_and_the_old_ones_kept(video, designer, content, cause):
    upload(designer, video)
    message = upload(designer, video, content).json()["detail"]
    assert "talk.srt" in message and cause in message
    track = designer.api.get(f"/api/v1/videos/{video.pk}/captions/").content.decode()
    assert "00:00:12.000 --> 00:00:14.250\nA &lt; B" in track


def test_captions_are_replaced_and_removed_with_their_files(video, designer, outsider, media):
    url = f"/api/v1/videos/{video.pk}/captions/"
    assert [upload(u, video).status_code for u in (designer, designer, outsider)] == [204, 204, 404]
    assert len(list(media.glob("studies/*/*"))) == 1
    assert outsider.web.post(f"/videos/{video.pk}/captions/", {"remove": ""}).status_code == 404
    assert [user.api.delete(url).status_code for user in (outsider, designer)] == [404, 204]
    assert designer.api.get(url).status_code == 404 and not list(media.glob("studies/*/*"))
