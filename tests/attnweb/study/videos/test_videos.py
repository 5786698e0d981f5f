from pathlib import Path

import pytest

from attnweb.study.videos import ffmpeg
from attnweb.study.videos.models import Video
from tests.support import files
from tests.support.jobs import drain


@pytest.fixture
def upload(owner, study):
    def upload(path):
        with path.open("rb") as file:
            owner.web.post(f"/studies/{study.pk}/videos/add/", {"files": file})
        drain()
        return Video.objects.get(original_name=path.name)

    return upload


@pytest.fixture
def playable(upload, tmp_path):
    return upload(files.write_video(tmp_path / "Safety briefing.mp4", seconds=4))


def test_a_playable_video_is_probed_and_not_converted(playable):
    assert (playable.name, playable.status, playable.duration_s) == ("Safety briefing", "ready", 4)
    assert not playable.converted


@pytest.mark.parametrize(
    ("name", "codec"), [("a.mp4", "libx265"), ("a.mkv", "libx264"), ("a.mov", "mpeg4")]
)
def test_what_browsers_cannot_play_is_converted_and_the_original_kept(
    upload, tmp_path, name, codec
):
    source = files.write_video(tmp_path / name, seconds=3, codec=codec)

    video = upload(source)

    info = ffmpeg.probe(Path(video.playable.path))
    assert (info.video_codec, info.content_type) == ("h264", "video/mp4")
    assert info.duration_s == pytest.approx(3, abs=0.5)
    assert Path(video.original.path).read_bytes() == source.read_bytes()


def test_a_file_that_is_no_video_is_named_and_kept(upload, owner, tmp_path):
    (tmp_path / "notes.mp4").write_text("Remember to record the video.")

    video = upload(tmp_path / "notes.mp4")

    assert "notes.mp4 is not a video" in owner.web.get(video.get_absolute_url()).text
    assert Path(video.original.path).read_text() == "Remember to record the video."


def test_a_video_cut_short_says_so_and_can_be_replaced(upload, owner, tmp_path):
    whole = files.write_video(tmp_path / "whole.mp4", seconds=4)
    (tmp_path / "cut.mp4").write_bytes(whole.read_bytes()[:3000])
    video = upload(tmp_path / "cut.mp4")
    assert "cut short" in video.error

    with whole.open("rb") as file:
        owner.web.post(f"/videos/{video.pk}/edit/", {"name": "Mended", "files": file})
    drain()

    assert Video.objects.get(name="Mended").status == "ready"


@pytest.mark.parametrize(
    "playlist",
    [
        "#EXTM3U\n#EXT-X-TARGETDURATION:4\n#EXTINF:4,\n{}\n#EXT-X-ENDLIST\n",
        "ffconcat version 1.0\nfile '{}'\n",
    ],
)
@pytest.mark.parametrize("name", ["lesson.mp4", "lesson.m3u8"])
def test_a_playlist_cannot_make_ffmpeg_open_another_file(tmp_path, playlist, name):
    from analysis.errors import InputError

    other = files.write_video(tmp_path / "other.ts", seconds=4)
    (tmp_path / name).write_text(playlist.format(other.name))

    with pytest.raises(InputError, match="not a video"):
        ffmpeg.probe(tmp_path / name)


@pytest.mark.parametrize(
    ("header", "wanted"),
    [
        ("bytes=10-19", slice(10, 20)),
        ("bytes=100-", slice(100, None)),
        ("bytes=-7", slice(-7, None)),
    ],
)
def test_ranges_are_served(playable, owner, header, wanted):
    whole = Path(playable.original.path).read_bytes()

    response = owner.web.get(f"/videos/{playable.pk}/media/", headers={"Range": header})

    span = range(len(whole))[wanted]
    assert (response.status_code, response.content) == (206, whole[wanted])
    assert response["Content-Range"] == f"bytes {span[0]}-{span[-1]}/{len(whole)}"


def test_the_file_is_served_to_members_alone(playable, designer, outsider, client):
    url = f"/videos/{playable.pk}/media/"

    assert designer.web.get(url).getvalue() == Path(playable.original.path).read_bytes()
    assert designer.web.get(url, headers={"Range": "bytes=99999999-"}).status_code == 416
    assert (outsider.web.get(url).status_code, client.get(url).status_code) == (404, 302)


@pytest.mark.parametrize(
    ("segment", "message"),
    [
        ({"start_s": 8, "end_s": 4}, "ends after it starts"),
        ({"start_s": 20, "end_s": 90}, "after the end"),
        ({"start_s": 5, "end_s": 15, "label": "high"}, "overlaps"),
    ],
)
def test_a_segment_that_cannot_be_is_refused(video, owner, segment, message):
    first = {"video": video.pk, "start_s": 0, "end_s": 10, "label": "Low"}
    assert owner.api.post("/api/v1/segments/", first).json()["label"] == "low"

    response = owner.api.post("/api/v1/segments/", {"video": video.pk} | segment)

    assert response.status_code == 400
    assert message in response.json()["detail"]


def test_deleting_is_offered_only_to_those_who_may(video, scored, designer, researcher):
    for user, status in ((designer, 403), (researcher, 200)):
        delete = f"/videos/{video.pk}/edit/delete/"
        assert user.web.get(delete).status_code == status
        assert (delete in user.web.get(f"/videos/{video.pk}/edit/").text) == (status == 200)
