import pytest

from attnweb.collect.imports.models import Import
from tests.support import files
from tests.support.jobs import drain


@pytest.fixture
def load(owner, study):
    def load(path):
        with path.open("rb") as file:
            owner.web.post(f"/studies/{study.pk}/import/", {"files": file})
        drain()
        return owner.web.get(f"/studies/{study.pk}/import/").text

    return load


def test_a_zip_brings_videos_segments_participants_and_curves(load, study, owner, tmp_path):
    folder = files.write_study(tmp_path / "lesson", 2, with_video=True)
    (folder / "segments.csv").write_text("video,start_s,end_s,name,label\nLesson,10,20,Demo,high\n")

    load(files.zipped(folder))

    video = study.videos.get()
    assert (video.status, video.segments.get().label) == ("ready", "high")
    assert study.participants.get(code="p2").attributes == {"group": "even"}
    assert max(owner.api.get(f"/api/v1/videos/{video.pk}/ensemble/").json()["n"]) == 2
    assert not Import.objects.get().archive


def test_a_missing_file_is_named_and_a_second_import_adds_only_it(load, study, tmp_path):
    folder = files.write_study(tmp_path / "lesson", 3)
    (folder / "p2.edf").rename(tmp_path / "p2.edf")
    page = load(files.zipped(folder))
    assert "sessions.csv, line 3" in page
    assert "p2.edf" in page
    assert study.participants.count() == 2

    (tmp_path / "p2.edf").rename(folder / "p2.edf")
    load(files.zipped(folder))

    assert [session.recordings.count() for session in study.videos.get().sessions.all()] == [1] * 3


def test_a_file_that_is_no_zip_is_named_and_kept(load, tmp_path):
    (tmp_path / "study.zip").write_text("Not yet zipped.")

    assert "study.zip is neither" in load(tmp_path / "study.zip")
    assert Import.objects.get().archive.size == 15


def test_simulated_data_cannot_join_a_real_study(load, scored, study, tmp_path):
    folder = files.write_study(tmp_path / "made up", 5)
    (folder / "SIMULATED").touch()

    assert "cannot join a real study" in load(files.zipped(folder))
    assert study.participants.count() == 4
