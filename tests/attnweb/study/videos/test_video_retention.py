import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from attnweb.collect.imports.services import import_folder
from attnweb.study.studies import changes
from attnweb.study.videos import services
from attnweb.study.videos.models import RetentionFile, Video
from attnweb.study.videos.retention import retention_of
from tests.support import files
from tests.support.jobs import drain

TABLE = b"seconds,share (%)\n0,104\n10,\n20,50\n"


def upload(user, video, content=TABLE, name="All.csv"):
    file = SimpleUploadedFile(name, content)
    return user.api.post(f"/api/v1/videos/{video.pk}/retention/", {"file": file}, "multipart")


def stored(media):
    return [path.read_bytes() for path in media.rglob("*") if path.is_file()]


@pytest.mark.parametrize("role", ["owner", "designer"])
def test_a_curve_is_set_replaced_and_removed(request, role, video, media, monkeypatch):
    user, url = request.getfixturevalue(role), f"/api/v1/videos/{video.pk}/retention/"
    heard = []
    monkeypatch.setattr(changes, "announce", lambda row: heard.append((row.video, row.name)))
    assert (user.api.get(url).status_code, retention_of(video)) == (404, None)

    assert upload(user, video, TABLE.replace(b"50", b"40"), "first.csv").status_code == 204
    assert upload(user, video).status_code == 204

    assert user.api.get(url).json() == {"name": "All.csv", "time_s": [0, 20], "share": [1.04, 0.5]}
    assert (retention_of(video).shares.tolist(), stored(media)) == ([1.04, 0.5], [TABLE])
    assert user.api.delete(url).status_code == 204
    assert (retention_of(video), stored(media)) == (None, [])
    assert heard == [(video, "first.csv"), (video, "All.csv"), (video, "All.csv")]


def test_an_outsider_can_neither_see_nor_change_it(video, designer, outsider, media):
    upload(designer, video)
    url = f"/api/v1/videos/{video.pk}/retention/"

    answers = [outsider.api.get(url), upload(outsider, video), outsider.api.delete(url)]
    answers.append(outsider.web.post(f"/videos/{video.pk}/retention/", {"remove": ""}))

    assert [answer.status_code for answer in answers] == [404] * 4
    assert stored(media) == [TABLE]


def test_the_form_keeps_the_old_curve_if_the_new_one_is_refused(video, designer, media):
    def send(content):
        data = {"files": SimpleUploadedFile("All.csv", content)}
        return designer.web.post(f"/videos/{video.pk}/retention/", data, follow=True).text

    assert "The retention curve is saved" in send(TABLE)
    assert "past the video" in send(TABLE.replace(b"20,", b"900,"))
    assert stored(media) == [TABLE]
    designer.web.post(f"/videos/{video.pk}/retention/", {"remove": ""})
    assert stored(media) == []


def test_it_is_deleted_with_its_video(video, designer, media):
    upload(designer, video)

    assert designer.api.delete(f"/api/v1/videos/{video.pk}/").status_code == 204
    assert (RetentionFile.objects.count(), stored(media)) == (0, [])


def test_a_video_of_unknown_length_is_refused(video, designer):
    Video.objects.update(duration_s=None)

    answer = upload(designer, video)

    assert answer.status_code == 400
    assert "is not known yet" in answer.text


def test_a_curve_that_no_longer_fits_is_kept_and_explained(video, designer):
    upload(designer, video)
    services.update_video(video, duration_s=10)

    assert retention_of(video) is None
    assert "runs to 20 s" in designer.web.get(f"/videos/{video.pk}/edit/").text
    services.update_video(video, duration_s=20)
    assert retention_of(video).times_s.tolist() == [0, 20]


def test_an_import_takes_it_before_the_videos_length_is_known(owner, tmp_path):
    (folder := tmp_path / "study").mkdir()
    files.write_video(folder / "lesson.mp4")
    (folder / "All.csv").write_bytes(TABLE)
    (folder / "videos.csv").write_text(
        "video,file,duration_s,retention\nLesson,lesson.mp4,,All.csv\nShort,,5,All.csv\n"
    )

    loaded = import_folder(folder, owner=owner)
    drain()

    assert retention_of(loaded.study.videos.get(name="Lesson")).times_s.tolist() == [0, 20]
    (problem,) = loaded.problems
    assert problem.startswith("Video Short: All.csv: it runs to 20 s")
