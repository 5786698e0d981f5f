from attnweb.research.bench import computing
from attnweb.study.jobs import runner
from attnweb.study.studies.models import Participant
from attnweb.study.studies.services import create_study, delete_participant
from tests.support.bench import finish, holders_of, start
from tests.support.jobs import drain

CODE = "leaver-7Q"
RUNS = [
    ("evaluations", {}),
    ("sweeps", {"grid": {"steady_s": [0, 6]}}),
    ("selections", {"kind": "thresholds"}),
]


def leaver():
    Participant.objects.filter(code="p1").update(code=CODE)
    return Participant.objects.get(code=CODE)


def test_only_researchers_and_owners_reach_the_bench(study, owner, researcher, designer, outsider):
    api, web = f"/api/v1/studies/{study.pk}/", f"/studies/{study.pk}/bench/"
    routes = [("get", f"{api}{name}/") for name in ("method", "held-out-figures")]
    routes += [("get", f"{api}figure-comparison/"), ("patch", f"{api}method/")]
    routes += [("delete", f"{api}method/")]
    pages = [("get", web + name) for name in ("", "sweeps/", "tools/", "settings/", "compare/")]
    for route, fields in RUNS:
        url = start(owner, route, study, **fields)
        routes += [("get", url), ("get", f"{url}tables/figures/")]
        routes += [("post", f"{url}{a}/") for a in ("cancel", "retry", "repeat", "adopt", "score")]
        run = web + url.split("/")[-2]
        pages += [("get", f"{run}/"), ("get", f"{run}/delete/")]
        for user, status in ((designer, 403), (outsider, 404)):
            assert user.api.get(f"/api/v1/{route}/").json()["results"] == []
            assert user.api.delete(url).status_code == status
            assert user.web.post(f"{run}/act/", {"action": "cancel"}).status_code == status
            refused = user.api.post(f"/api/v1/{route}/", {"study": study.pk, **fields})
            assert refused.status_code == (403 if user is designer else 400)

    for user, allowed in [(researcher, {200, 400}), (designer, {403}), (outsider, {404})]:
        assert {getattr(user.api, verb)(url).status_code for verb, url in routes} == allowed
        assert {getattr(user.web, verb)(url).status_code for verb, url in pages} == allowed - {400}
    assert "Bench" not in designer.web.get(f"/studies/{study.pk}/").text
    assert "gf" in designer.api.get("/api/v1/bench/methods/").json()["presets"]


def test_another_studys_run_cannot_be_reached_through_ones_own(labelled, owner, outsider):
    _, run = finish(owner, "evaluations", labelled)
    own, pair = create_study(owner=outsider, name="Own"), {"first": run["id"], "second": run["id"]}

    assert outsider.web.get(f"/studies/{own.pk}/bench/{run['id']}/").status_code == 404
    assert outsider.api.get(f"/api/v1/studies/{own.pk}/figure-comparison/", pair).status_code == 404


def test_a_withdrawal_recomputes_runs_and_leaves_no_trace(labelled, owner, media):
    person = leaver()
    urls = [finish(owner, route, labelled, **fields)[0] for route, fields in RUNS]
    halted = start(owner, "sweeps", labelled, grid={"steady_s": [0, 3]})
    runner.run(owner.api.get(halted).json()["jobs"][0])
    owner.api.post(f"{halted}cancel/")
    assert {"Run", "Unit"} <= set(holders_of(CODE, media))

    owner.api.delete(f"/api/v1/participants/{person.pk}/")

    assert holders_of(CODE, media) == []
    drain()
    assert holders_of(CODE, media) == []
    evaluation, sweep, thresholds = (owner.api.get(url).json()["report"] for url in urls)
    assert evaluation["n_participants"] == len(sweep["nested"]["participants"]) == 3
    assert len(thresholds["recordings"]) == 3
    assert owner.api.get(halted).json()["status"] == "cancelled"


def test_a_withdrawal_during_an_evaluation_is_not_undone(labelled, owner, media, monkeypatch):
    leaving, evaluate = [leaver()], computing.evaluate

    def interrupted(*args, **options):
        report = evaluate(*args, **options)
        if leaving:
            delete_participant(leaving.pop())
        return report

    monkeypatch.setattr(computing, "evaluate", interrupted)
    _, run = finish(owner, "evaluations", labelled)

    assert run["report"]["n_participants"] == 3
    assert holders_of(CODE, media) == []
