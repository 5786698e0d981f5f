from django.core.files.uploadedfile import SimpleUploadedFile

from attnweb.study.questionnaires.findings import groupings, quiz_results
from attnweb.study.questionnaires.importing import import_answers
from attnweb.study.questionnaires.models import Submission
from attnweb.study.studies import changes
from attnweb.study.viewings.models import Session


def heard_submissions(monkeypatch):
    heard = []
    monkeypatch.setattr(changes, "announce", heard.append)
    return lambda: [change for change in heard if isinstance(change, Submission)]


def test_answers_are_announced_when_they_change(answer, monkeypatch):
    heard = heard_submissions(monkeypatch)

    for fold in ("Petal", "Petal", "Valley"):
        saved = answer("p1", rested="Yes", fold=fold)

    assert heard() == [saved, saved]


def test_an_import_for_viewers_without_a_sensor_is_announced_once(
    survey, video, viewer, monkeypatch
):
    first, second = (viewer(code).participant_id for code in ("p1", "p2"))
    Session.objects.update(expects_recording=False)
    heard = heard_submissions(monkeypatch)

    for _ in range(2):
        sheet = SimpleUploadedFile("a.csv", b"participant,rested,fold\np1,Yes,Petal\np2,No,Valley")
        import_answers(survey, file=sheet)

    assert [each.video for each in heard()] == [video]
    assert quiz_results(video)[0].right == {first: True, second: False}
    assert groupings(video)["Rested?"] == {first: "Yes", second: "No"}
