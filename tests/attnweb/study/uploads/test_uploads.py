from pathlib import Path

import pytest

from attnweb.study.uploads.models import Upload
from attnweb.study.videos.models import Video

CONTENT = bytes(range(200))


@pytest.fixture
def upload(owner, study):
    fields = {"study": study.pk, "name": "../../lesson.mp4", "size": len(CONTENT)}
    return owner.api.post("/api/v1/uploads/", fields).json()["id"]


def send(user, upload, start, end):
    url = f"/api/v1/uploads/{upload}/parts/?offset={start}"
    return user.api.post(url, CONTENT[start:end], content_type="application/octet-stream")


def test_parts_can_be_repeated_or_skipped_and_the_file_arrives_whole(owner, study, upload, media):
    spans = [(0, 50), (0, 50), (120, 200), (50, 120), (120, 200)]

    received = [send(owner, upload, *span).json()["received"] for span in spans]
    owner.api.post("/api/v1/videos/", {"study": study.pk, "upload": [upload]})

    video = Video.objects.get()
    assert received == [50, 50, 50, 120, 200]
    assert (video.original_name, Path(video.original.path).read_bytes()) == ("lesson.mp4", CONTENT)
    assert not Upload.objects.exists()
    assert len([path for path in media.rglob("*") if path.is_file()]) == 1


def test_an_unfinished_upload_is_refused_and_can_go_on(owner, study, upload):
    send(owner, upload, 0, 50)

    response = owner.api.post("/api/v1/videos/", {"study": study.pk, "upload": [upload]})

    assert "only 50 of 200 bytes" in response.json()["detail"]
    assert owner.api.get(f"/api/v1/uploads/{upload}/").json()["received"] == 50


def test_an_upload_is_its_senders_alone(upload, researcher, outsider):
    assert [send(user, upload, 0, 50).status_code for user in (researcher, outsider)] == [404, 404]


@pytest.mark.parametrize(("size", "message"), [(0, "is empty"), (1 << 40, "larger than the limit")])
def test_a_size_beyond_the_limits_is_refused_before_any_byte(owner, study, size, message):
    response = owner.api.post(
        "/api/v1/uploads/", {"study": study.pk, "name": "a.edf", "size": size}
    )

    assert response.status_code == 400
    assert message in response.json()["detail"]
