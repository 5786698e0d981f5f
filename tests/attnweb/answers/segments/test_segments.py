import pytest

from attnweb.demo import lesson
from attnweb.study.videos import ffmpeg
from attnweb.study.videos.pictures import find_cuts_s
from attnweb.study.videos.services import add_video
from tests.support.audiences import plant
from tests.support.jobs import drain

SLIDES = (
    lesson.Slide("Welcome", "Hello.", 4, 0.5, "#27476e"),
    lesson.Slide(
        "Same ground, other words", "Only the text differs on this slide.", 5, 0.5, "#27476e"
    ),
    lesson.Slide("End", "Goodbye.", 4, 0.5, "#7a4a12"),
)


def test_scene_cuts_become_suggestions_and_then_segments(study, designer, outsider, tmp_path):
    lesson.write_video(tmp_path / "slides.mp4", SLIDES)
    video = add_video(study=study, files=[tmp_path / "slides.mp4"])
    drain()
    url, scenes = f"/api/v1/videos/{video.pk}/scene-cuts/", f"/videos/{video.pk}/segments/scenes/"
    assert designer.api.get(url).json()["times_s"] == pytest.approx([4, 9], abs=0.21)
    assert [user.api.post(url).status_code for user in (outsider, designer)] == [404, 202]
    drain()
    assert designer.api.get(url).json()["times_s"] == pytest.approx([4, 9], abs=0.21)
    video.segments.create(start_s=0, end_s=4, name="Welcome")
    assert outsider.web.post(scenes, {"accept": ""}).status_code == 404
    for _ in range(2):
        designer.web.post(scenes, {"accept": ""})
    assert [segment.name for segment in video.segments.all()] == ["Welcome", "Scene 2", "Scene 3"]


def test_steady_motion_is_no_cut(tmp_path):
    source = ["-f", "lavfi", "-i", "testsrc2=size=160x90:rate=10:duration=12,rotate=t*t/4"]
    assert ffmpeg.run([*source, str(tmp_path / "spin.mp4")], limit_s=60).ok
    assert find_cuts_s(tmp_path / "spin.mp4", name="Spin", duration_s=12) == []


def test_a_video_with_no_file_has_no_cuts_to_find(video, designer):
    response = designer.api.post(f"/api/v1/videos/{video.pk}/scene-cuts/")
    assert response.status_code == 400 and "no playable file" in response.json()["detail"]


def test_the_form_refuses_a_bad_span_and_keeps_what_was_typed(video, designer, outsider):
    url, typed = f"/videos/{video.pk}/segments/", {"start_s": "0:20", "end_s": "5", "name": "Mine"}
    page = designer.web.post(url, typed).content
    assert b"ends after it starts" in page and b'value="Mine"' in page
    designer.web.post(url, typed | {"end_s": "25,5"})
    segment = video.segments.get(start_s=20, end_s=25.5)
    assert outsider.web.post(f"{url}{segment.pk}/", typed).status_code == 404
    assert outsider.web.post(f"/segments/{segment.pk}/delete/").status_code == 404


def test_each_segment_gets_its_interval_and_a_safe_csv_row(video, designer):
    plant(video)
    video.segments.create(start_s=10, end_s=20, name="=SUM(A1)")
    url = f"/api/v1/videos/{video.pk}/segment-results/"
    estimate = designer.api.get(url).json()["segments"][0]["estimate"]
    assert 0.05 < estimate["lower"] < 0.2 < estimate["upper"] < 0.35 and estimate["n"] == 12
    assert b"Lesson,10.0,20.0,'=SUM(A1),," in designer.api.get(url, {"format": "csv"}).content
