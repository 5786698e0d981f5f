import pytest

from attnweb.study.studies.models import Study


def test_a_new_study_is_private_to_its_maker(owner, outsider):
    url = owner.web.post("/", {"name": "Fire safety"})["Location"]

    assert "Fire safety" in owner.web.get(url).text
    assert outsider.web.get(url).status_code == 404
    assert outsider.api.get("/api/v1/studies/").json()["results"] == []


def test_nothing_can_be_added_to_or_moved_into_anothers_study(study, video, owner, outsider):
    theirs = outsider.api.post("/api/v1/studies/", {"name": "Elsewhere"}).json()["id"]
    added = outsider.api.post("/api/v1/participants/", {"study": study.pk, "code": "X1"})
    moved = owner.api.patch(f"/api/v1/videos/{video.pk}/", {"study": theirs})

    assert (added.status_code, moved.status_code) == (400, 400)
    assert not study.participants.exists()


def test_lists_are_paged_and_filtered_by_study(study, owner):
    other = owner.api.post("/api/v1/studies/", {"name": "Other"}).json()["id"]
    for home, code in ((study.pk, "A"), (study.pk, "B"), (other, "C")):
        owner.api.post("/api/v1/participants/", {"study": home, "code": code})

    first = owner.api.get("/api/v1/participants/", {"study": study.pk, "page_size": 1}).json()
    second = owner.api.get(first["next"]).json()

    assert [page["results"][0]["code"] for page in (first, second)] == ["A", "B"]
    assert second["next"] is None


@pytest.mark.parametrize("change", [{"method": "telepathy"}, {"time_zone": "Mars/Olympus"}])
def test_an_unknown_setting_is_named(study, owner, change):
    response = owner.api.patch(f"/api/v1/studies/{study.pk}/", change)

    assert response.status_code == 400
    assert next(iter(change.values())) in response.json()["detail"]


def test_the_settings_page_changes_the_method_and_only_an_owner_the_smallest_audience(
    scored, study, researcher
):
    fields = {"name": "Renamed", "method": "dft", "min_viewers": 2}

    researcher.web.post(f"/studies/{study.pk}/settings/", fields)

    study.refresh_from_db()
    assert (study.name, study.method, study.min_viewers) == ("Renamed", "dft", 3)
    assert study.jobs.filter(status="queued").count() == 4


def test_deleting_a_study_deletes_its_files(scored, study, owner, researcher, media):
    url = f"/studies/{study.pk}/settings/delete/"
    assert researcher.web.post(url).status_code == 403
    assert any(path.is_file() for path in media.rglob("*"))

    owner.web.post(url)

    assert not Study.objects.exists()
    assert not any(path.is_file() for path in media.rglob("*"))
