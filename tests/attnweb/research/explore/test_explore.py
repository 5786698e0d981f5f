from attnweb.research.explore.models import Exploration
from attnweb.study.studies.services import delete_participant
from tests.support.jobs import drain

KINDS = ("feature-ranking", "label-map")


def test_only_researchers_of_the_study_explore_it(study, owner, researcher, designer, outsider):
    page, urls = (
        f"/studies/{study.pk}/features/",
        [f"/api/v1/studies/{study.pk}/{k}/" for k in KINDS],
    )
    for user, refusal in [(outsider, 404), (designer, 403)]:
        answers = [send(url) for url in urls for send in (user.api.get, user.api.post)]
        answers += [user.web.get(page), user.web.post(page, {"kind": "map"})]
        assert {answer.status_code for answer in answers} == {refusal}
    assert "Choose one of" in owner.web.post(page, {"kind": "other"}, follow=True).text
    assert not study.jobs.exists()
    assert {researcher.api.post(url).status_code for url in urls} == {202}
    drain()
    assert "POST here" in owner.api.get(urls[0]).json()["detail"]
    text = owner.web.get(page).text
    assert "Ranking features needs EEG" in text
    assert "The map needs EEG" in text


def test_findings_are_served_and_made_again_without_someone_who_withdraws(
    scored_with, study, owner
):
    scored_with("default")
    ranking, label_map = (f"/api/v1/studies/{study.pk}/{kind}/" for kind in KINDS)
    owner.api.post(ranking)
    owner.web.post(f"/studies/{study.pk}/features/", {"kind": "map"})
    drain()
    found = owner.api.get(ranking).json()
    # The simulated viewers' engagement changes theta, alpha and beta, and not gamma.
    assert found["features"][0]["band"] in ("theta", "alpha", "beta")
    assert found["accuracy"]["without_gamma"]["auc"] > 0.8
    assert owner.api.get(label_map).json()["balanced_accuracy"] > 0.65
    assert len(owner.api.get(f"{ranking}?format=csv").text.splitlines()) == 41
    assert owner.api.get(f"{label_map}?format=csv").text.startswith(
        "label,row,column,hits\r\nhigh,"
    )
    assert "Without gamma" in owner.web.get(f"/studies/{study.pk}/features/").text

    delete_participant(study.participants.get(code="p2"))
    assert not Exploration.objects.exists()
    drain()
    assert {owner.api.get(url).json()["n_participants"] for url in (ranking, label_map)} == {3}
