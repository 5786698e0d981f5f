import json

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from analysis.folder.scoring import folder_viewers
from analysis.folder.study import open_study
from analysis.methods.frozen import FrozenModel
from attnweb.collect.imports.folder import adopt_settings, load_folder
from attnweb.scoring.frozen.models import SavedModel
from attnweb.scoring.results import scoring
from attnweb.study.studies.models import Membership, Role, Study
from attnweb.study.studies.services import create_study, delete_participant, update_study
from tests.support import files
from tests.support.bench import finish, holders_of, label, start
from tests.support.jobs import drain

MODELS = "/api/v1/frozen-models/"


@pytest.fixture(scope="module")
def other_folder(tmp_path_factory):
    folder = files.write_study(tmp_path_factory.mktemp("folders") / "other", 2)
    for number in (1, 2):
        files.write_recording(folder / f"p{number}.edf", seed=10 + number)
    return folder


@pytest.fixture
def other(owner, other_folder):
    """A second analysed study of the owner's, with other people."""
    study = create_study(owner=owner, name="Sequel")
    with open_study(other_folder) as folder:
        load_folder(study, folder)
    drain()
    return study


@pytest.fixture
def model(study, scored, owner):
    """The address of a gf model of `study`."""
    label(scored)
    return finish(owner, "frozen-models", study, method="gf", name="First")[0]


def curve(user, study):
    drain()
    return user.api.get(f"/api/v1/videos/{study.videos.get().pk}/ensemble/").json()


def upload(user, study, content):
    sent = {"study": study.pk, "file": SimpleUploadedFile("copy.json", content)}
    return user.api.post(MODELS, sent, format="multipart")


def apply(user, url, study):
    answer = user.api.post(f"{url}apply/", {"study": study.pk})
    assert answer.status_code == 200, answer.text
    return f"{MODELS}{answer.json()['id']}/"


def is_frozen(ensemble):
    return any("saved model" in note for note in ensemble["notes"])


def test_a_model_scores_another_study_until_that_stops_using_it(model, other, other_folder, owner):
    update_study(other, method="gf")
    self_trained = curve(owner, other)
    update_study(other, method="dwt")

    copy = apply(owner, model, other)
    frozen = curve(owner, other)

    assert (frozen["method"], is_frozen(frozen), is_frozen(self_trained)) == ("gf", True, False)
    assert frozen["mean"] != self_trained["mean"]
    file = FrozenModel.from_bytes(owner.api.get(f"{model}file/").content)
    with open_study(other_folder) as folder:
        viewers, _ = folder_viewers(folder, file.method)
    traces, _ = file.score(viewers, file.method)
    expected = np.mean([trace.score for trace in traces.values()], axis=0)
    assert frozen["mean"] == pytest.approx(expected, abs=1e-4)
    assert not other.results.get(pk=frozen["result"]).training_sessions.exists()
    assert "A saved model scored this" in owner.web.get(other.videos.get().get_absolute_url()).text
    edit = owner.api.patch(f"/api/v1/studies/{other.pk}/method/", {"changes": {"k": 1}})
    assert "Stop using it" in edit.text

    assert not owner.api.post(f"{copy}stop/").json()["in_use"]
    after = curve(owner, other)
    assert (after["method"], is_frozen(after)) == ("dwt", False)
    assert other.results.filter(pk=frozen["result"]).exists()
    assert apply(owner, model, other) == copy


def test_a_downloaded_model_scores_alike_after_upload(model, other, owner):
    apply(owner, model, other)
    direct = curve(owner, other)
    content = owner.api.get(f"{model}file/").content
    page = f"/studies/{other.pk}/bench/models/"

    owner.web.post(f"{page}upload/", {"files": SimpleUploadedFile("copy.json", content)})
    added = other.saved_models.get(source="uploaded")
    owner.web.post(f"/frozen-models/{added.pk}/apply/", {"study": other.pk})

    uploaded = curve(owner, other)
    assert (uploaded["result"] != direct["result"], uploaded["mean"]) == (True, direct["mean"])
    assert "The saved model “copy”" in owner.web.get(page).text
    assert "holds the features of its training seconds" in owner.web.get(page).text


def test_bad_files_and_unfair_uses_are_refused(model, study, owner):
    content = owner.api.get(f"{model}file/").content
    altered = json.dumps(json.loads(content) | {"simulated": "no"}).encode()

    for bad in (b"\x80\x04pickle.", b"{}", content[:-40], altered):
        assert upload(owner, study, bad).status_code == 400
    assert SavedModel.objects.count() == 1
    assert "cannot score it fairly" in owner.api.post(f"{model}apply/").text


def test_a_study_with_no_sessions_has_nothing_to_freeze(study, owner):
    url, saved = finish(owner, "frozen-models", study)

    assert (saved["status"], "No viewing is usable" in saved["error"]) == ("failed", True)
    assert owner.api.get(f"{url}file/").status_code == 400


def test_a_simulated_model_stays_marked_and_scores_no_real_study(study, scored, other, owner):
    Study.objects.filter(pk=study.pk).update(simulated=True)
    url, _ = finish(owner, "frozen-models", study)
    download = owner.api.get(f"{url}file/")

    added = upload(owner, other, download.content).json()

    assert "SIMULATED" in download["Content-Disposition"]
    assert added["simulated"]
    for each in (url, f"{MODELS}{added['id']}/"):
        assert "simulated data" in owner.api.post(f"{each}apply/", {"study": other.pk}).text
    Study.objects.filter(pk=other.pk).update(simulated=True)
    apply(owner, url, other)
    assert is_frozen(curve(owner, other))


def test_it_takes_a_researcher_of_both_studies(study, owner, researcher, designer, outsider):
    url, theirs = start(owner, "frozen-models", study), create_study(owner=outsider, name="Theirs")
    web = f"/frozen-models/{url.split('/')[-2]}/"

    for user, status in ((designer, 403), (outsider, 404)):
        answers = [user.api.get(url), user.api.get(f"{url}file/"), user.api.delete(url)]
        answers += [user.api.post(f"{url}{name}/") for name in ("apply", "stop")]
        answers += [user.web.post(f"{web}{name}/") for name in ("apply", "stop", "delete")]
        answers += [user.web.post(f"/studies/{study.pk}/bench/models/{x}") for x in ("", "upload/")]
        assert {answer.status_code for answer in answers} == {status}
        assert user.api.get(MODELS).json()["results"] == []
    assert researcher.api.get(url).status_code == 200
    assert researcher.web.post(f"{web}apply/", {"study": theirs.pk}).status_code == 404
    Membership.objects.create(study=theirs, user=researcher, role=Role.DESIGNER)
    assert researcher.web.post(f"{web}apply/", {"study": theirs.pk}).status_code == 403
    assert researcher.api.post(f"{url}apply/", {"study": theirs.pk}).status_code == 403


def test_a_withdrawal_deletes_every_copy_and_all_that_it_scored(model, study, other, owner, media):
    before, content = curve(owner, other), owner.api.get(f"{model}file/").content
    apply(owner, model, other)
    drain()
    apply(owner, f"{MODELS}{upload(owner, other, content).json()['id']}/", other)
    drain()
    owner.api.delete(model)
    assert (other.results.count(), len(holders_of("attnweb-model", media))) == (3, 3)

    delete_participant(study.participants.first())

    assert (other.results.count(), holders_of("attnweb-model", media)) == (1, [])
    assert curve(owner, other)["mean"] == before["mean"]
    assert [each["status"] for each in owner.api.get(MODELS).json()["results"]] == ["withdrawn"] * 2
    assert "a viewer withdraws" in owner.web.get(f"/studies/{other.pk}/bench/models/").text
    assert "has since been deleted" in upload(owner, other, content).text


def test_a_withdrawal_while_the_model_is_scoring_stops_that(
    model, study, other, owner, monkeypatch
):
    score_study = scoring.score_study

    def interrupted(viewers, method, frozen):
        if frozen:
            delete_participant(study.participants.first())
        return score_study(viewers, method, frozen=frozen)

    monkeypatch.setattr(scoring, "score_study", interrupted)
    apply(owner, model, other)

    assert not is_frozen(curve(owner, other))
    assert [each.method for each in other.results.all()] == ["default"]


def test_a_withdrawal_from_the_scored_study_leaves_the_model(model, other, owner):
    copy = apply(owner, model, other)
    drain()
    owner.api.post(f"{copy}stop/")
    apply(owner, model, other)
    drain()

    delete_participant(other.participants.first())

    ensemble = curve(owner, other)
    assert (is_frozen(ensemble), max(ensemble["n"])) == (True, 1)
    assert not other.jobs.filter(status="failed").exists()


def test_an_exported_study_keeps_its_model_until_the_source_is_deleted(
    model, study, other, owner, media, tmp_path
):
    apply(owner, model, other)
    frozen = curve(owner, other)
    export = owner.api.get(f"/api/v1/studies/{other.pk}/export/")
    (tmp_path / "other.zip").write_bytes(b"".join(export.streaming_content))
    third, fourth = (create_study(owner=owner, name=name) for name in ("Third", "Fourth"))

    with open_study(tmp_path / "other.zip") as folder:
        assert adopt_settings(third, folder) + load_folder(third, folder) == []
        assert curve(owner, third)["mean"] == frozen["mean"]
        owner.api.delete(f"/api/v1/studies/{study.pk}/")
        [problem] = adopt_settings(fourth, folder)

    assert "has since been deleted" in problem
    assert holders_of("attnweb-model", media) == []
    assert not is_frozen(curve(owner, third))
