import numpy as np
import pytest

from attnweb import __version__
from attnweb.cli import main
from attnweb.scoring.results import features
from attnweb.scoring.results.models import Result
from attnweb.study.jobs.models import Job
from attnweb.study.viewings import intake
from tests.support import files
from tests.support.jobs import drain


def traces(user, video):
    found = user.api.get(f"/api/v1/videos/{video.pk}/traces/").json()["traces"]
    return {each["participant"]: np.array(each["score"], float) for each in found}


def test_the_api_gives_the_same_tables_as_analyze(scored, owner, study_folder, tmp_path):
    assert main(["analyze", str(study_folder), "--out", str(tmp_path / "out")]) == 0

    for name in ("ensemble", "traces"):
        served = owner.api.get(f"/api/v1/videos/{scored.pk}/{name}/?format=csv").text
        assert served.splitlines() == (tmp_path / "out" / f"{name}.csv").read_text().splitlines()


def test_a_result_records_what_it_takes_to_reproduce_it(scored, owner):
    (result,) = owner.api.get("/api/v1/results/").json()["results"]

    assert result["software_version"] == __version__
    assert result["settings"]["method_settings"]["name"] == "default"
    assert sorted(result["training_sessions"]) == [each.pk for each in scored.sessions.all()]


def test_a_burst_extracts_only_the_new_viewers_and_refits_once(scored, monkeypatch, tmp_path):
    extracted, extract = [], features.extract_features
    monkeypatch.setattr(
        features, "extract_features", lambda *a, **k: extracted.append(1) or extract(*a, **k)
    )
    Job.objects.all().delete()

    for seed in (5, 6, 7):
        path = files.write_recording(tmp_path / f"p{seed}.edf", seed)
        intake.add_sessions(video=scored, files=[path], **files.TIMES)
    drain()

    assert len(extracted) == 3
    assert Job.objects.filter(kind="analyse_study").count() == 1
    assert Result.objects.get().curves.get().traces.count() == 7


def test_labels_cannot_change_the_trace_of_the_only_viewer(video, owner, tmp_path):
    intake.add_sessions(
        video=video, files=[files.write_recording(tmp_path / "p1.edf")], **files.TIMES
    )
    drain()
    before = traces(owner, video)["p1"]

    for start_s, label in ((0, "high"), (10, "low"), (20, "high")):
        fields = {"video": video.pk, "start_s": start_s, "end_s": start_s + 10, "label": label}
        owner.api.post("/api/v1/segments/", fields)
    drain()

    assert Job.objects.filter(kind="analyse_study", status="done").count() == 2
    np.testing.assert_array_equal(traces(owner, video)["p1"], before)


@pytest.mark.parametrize("method", ["dft", "dwt", "gf"])
def test_another_method_rescores_and_the_earlier_result_stays(scored, study, owner, method):
    before, earlier = traces(owner, scored), Result.objects.get()

    owner.api.patch(f"/api/v1/studies/{study.pk}/", {"method": method})
    drain()

    url = f"/api/v1/videos/{scored.pk}/ensemble/"
    assert owner.api.get(url).json()["method"] == method
    assert owner.api.get(url, {"result": earlier.pk}).json()["method"] == "default"
    assert not np.allclose(traces(owner, scored)["p1"], before["p1"], equal_nan=True)


def test_a_channel_that_the_recordings_lack_is_named(scored, study, owner):
    owner.api.patch(f"/api/v1/studies/{study.pk}/", {"channels": "Oz"})
    drain()

    assert all("'Oz'" in session.reason for session in scored.sessions.all())
    assert owner.api.get(f"/api/v1/videos/{scored.pk}/ensemble/").status_code == 404


def test_deleting_a_participant_takes_them_out_of_every_result(scored, study, owner):
    owner.api.patch(f"/api/v1/studies/{study.pk}/", {"method": "dft"})
    drain()
    person = study.participants.get(code="p2")

    owner.api.delete(f"/api/v1/participants/{person.pk}/")

    assert not Result.objects.exists()
    drain()
    assert [result.training_sessions.count() for result in Result.objects.all()] == [3, 3]
    assert list(traces(owner, scored)) == ["p1", "p3", "p4"]


def test_a_result_stays_in_view_when_an_upgrade_changes_its_preset(scored, owner):
    Result.objects.update(key="of an earlier release")

    assert len(traces(owner, scored)) == 4
