from django.core.files.uploadedfile import SimpleUploadedFile

from attnweb.study.questionnaires.models import Questionnaire, Submission
from attnweb.study.studies.services import create_study, participant_for
from attnweb.study.videos.services import add_video

API = "/api/v1"


def test_only_researchers_and_owners_get_in(
    study, survey, answer, owner, researcher, designer, outsider
):
    saved = answer("p1", rested="No")
    own, listed = f"/questionnaires/{survey.pk}/", f"/studies/{study.pk}/questionnaires/"
    parts = ["", "edit/", "delete/", "versions/", "paper/1/", "type-in/1/", "import/", "sheet/"]
    pages = [own + part for part in (*parts, "export/")] + [listed, f"{listed}add/"]
    pages += [f"/answers/{saved.pk}/", f"/answers/{saved.pk}/delete/"]
    routes = [f"{own}{part}" for part in ("", "versions/", "export/", "sheet/")]
    routes += [f"/answers/{saved.pk}/"]
    for user, status in [(owner, 200), (researcher, 200), (designer, 403), (outsider, 404)]:
        for page in pages:
            assert user.web.get(page).status_code == status, page
        for route in routes:
            assert user.api.get(API + route).status_code == status, route
        for route in ("/questionnaires/", "/answers/"):
            assert user.api.get(API + route).json()["count"] == (status == 200)


def test_others_change_nothing(study, video, survey, questions, answer, designer, outsider):
    saved = answer("p1", rested="No")
    viewing = {"participant": saved.participant_id, "video": video.pk, "answers": {}}
    bodies = {
        "questionnaires/": {"study": study.pk, "name": "New", "questions": questions},
        "questionnaires/published/": {"study": study.pk},
        "answers/": viewing | {"questionnaire": survey.pk},
    }
    for user, status, on_create in [(designer, 403, 403), (outsider, 404, 400)]:
        for route in (f"questionnaires/{survey.pk}/", f"answers/{saved.pk}/"):
            assert user.api.patch(f"{API}/{route}", {}).status_code == status
            assert user.api.delete(f"{API}/{route}").status_code == status
            assert user.web.post(f"/{route}delete/").status_code == status
        assert user.api.post(f"{API}/questionnaires/{survey.pk}/import/").status_code == status
        assert user.web.post(f"/studies/{study.pk}/questionnaires/published/").status_code == status
        for route, body in bodies.items():
            assert user.api.post(f"{API}/{route}", body).status_code == on_create
    assert (Questionnaire.objects.get(), Submission.objects.get()) == (survey, saved)


def test_a_designer_cannot_delete_answers_through_their_video(video, answer, designer):
    answer("p1", rested="No")
    video.sessions.all().delete()
    assert designer.api.delete(f"{API}/videos/{video.pk}/").status_code == 403
    assert designer.web.post(f"/videos/{video.pk}/edit/delete/").status_code == 403


def test_the_api_from_writing_to_deleting(study, video, questions, viewer, researcher):
    api = researcher.api
    made = api.post(
        f"{API}/questionnaires/", {"study": study.pk, "name": "S", "questions": questions}
    )
    made, url = made.json(), f"{API}/questionnaires/{made.json()['id']}/"
    body = {"questionnaire": made["id"], "participant": viewer("p1").participant_id}
    body |= {"video": video.pk, "answers": {"fold": "Petal", "slept": 7}}
    saved = api.post(f"{API}/answers/", body).json()
    assert (saved["version"], saved["right"]) == (1, {"fold": True})
    assert api.post(f"{API}/answers/", body).json() == saved
    assert api.post(f"{API}/answers/", body | {"answers": {"slept": 8}}).status_code == 400

    assert api.patch(url, made).json() == made
    made["questions"][3]["text"] = "Which came last?"
    assert api.patch(url, {"questions": made["questions"]}).json()["version"] == 2
    texts = [v["questions"][3]["text"] for v in api.get(f"{url}versions/").json()["results"]]
    assert texts == ["Which fold?", "Which came last?"]

    changed = api.patch(f"{API}/answers/{saved['id']}/", {"answers": {"fold": "Valley"}}).json()
    assert (changed["version"], changed["right"]) == (1, {"fold": False})
    sheet = {"file": SimpleUploadedFile("a.csv", b"participant,slept\np2,6"), "add_participants": 1}
    assert api.post(f"{url}import/", sheet, format="multipart").json()["added"] == 1
    assert len(api.post(f"{API}/questionnaires/published/", {"study": study.pk}).json()) == 2
    assert api.delete(f"{API}/answers/{saved['id']}/").status_code == 204
    assert Submission.objects.get().participant.code == "p2"
    assert api.delete(url).status_code == 204
    assert not Submission.objects.exists()


def test_the_api_refuses_bad_input(owner, video, survey, viewer):
    other = create_study(owner=owner, name="Other")
    elsewhere = add_video(study=other, name="Elsewhere", duration_s=5).pk
    body = {"questionnaire": survey.pk, "participant": viewer("p1").participant_id}
    for wrong in [
        {"participant": participant_for(other).pk},
        {"video": elsewhere},
        {"version": 2**62},
        *({"answers": {key: value}} for key, value in [("x", 1), ("slept", "nan"), ("words", [])]),
    ]:
        sent = body | {"video": video.pk, "answers": {}} | wrong
        assert owner.api.post(f"{API}/answers/", sent).status_code == 400, wrong
    for wrong in [
        {"video": elsewhere},
        {"study": other.pk},
        {"questions": []},
        {"questions": [{}]},
    ]:
        assert owner.api.patch(f"{API}/questionnaires/{survey.pk}/", wrong).status_code == 400


def test_typing_in_never_overwrites_but_correcting_does(video, survey, researcher):
    url, slept = f"/questionnaires/{survey.pk}/type-in/1/", f"questionnaire{survey.pk}-slept"
    paper = {"participant": "p1", "video": video.pk, slept: "7"}
    assert "no viewer “p1”" in researcher.web.post(url, paper).text
    assert researcher.web.post(url, paper | {"add_participants": "on"}).status_code == 302
    assert "already has answers" in researcher.web.post(url, paper | {slept: "8"}).text
    saved = Submission.objects.get()
    assert saved.answers == {"slept": 7}
    researcher.web.post(saved.get_absolute_url(), {slept: "8"})
    assert Submission.objects.get().answers == {"slept": 8}
    researcher.web.post(f"/answers/{saved.pk}/delete/")
    assert not Submission.objects.exists()


def test_saving_the_editor_untouched_makes_no_version(survey, answer, researcher):
    answer("p1", rested="No")
    url = f"/questionnaires/{survey.pk}/edit/"
    context = researcher.web.get(url).context
    forms = [context["form"], context["formset"].management_form, *context["formset"]]
    data = {f.html_name: f.value() for form in forms for f in form if f.value() is not None}
    assert researcher.web.post(url, data).status_code == 302
    assert survey.current.number == 1
    assert "from 1 to" in researcher.web.post(url, data | {"form-TOTAL_FORMS": 0}).text
